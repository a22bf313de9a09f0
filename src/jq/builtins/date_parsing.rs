//! `strptime`: from text and a format to the fields of a date, as the GNU C library reads them in English.
//!
//! As there, a zone is read and has no effect, and a field that the format does not give stays zero.

use std::ops::RangeInclusive;

use super::calendar::{BrokenDownTime, MONTHS, WEEKDAYS, Zone, expansion};

/// What jq shows for a weekday and a day of the year that cannot be known.
const NO_WEEKDAY: i64 = 8;
const NO_DAY_OF_YEAR: i64 = 367;

/// The date, and what follows it after a blank.
pub fn parse<'t>(text: &'t str, format: &str) -> Option<(BrokenDownTime, &'t str)> {
    let time = BrokenDownTime {
        year: 1900,
        weekday: NO_WEEKDAY,
        day_of_year: NO_DAY_OF_YEAR,
        ..BrokenDownTime::default()
    };
    let mut reader = DateReader { rest: text, time, ..DateReader::default() };
    reader.read(format)?;
    (reader.rest.is_empty() || reader.rest.starts_with(is_blank)).then(|| (reader.finish(), reader.rest))
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}

#[derive(Default)]
struct DateReader<'t> {
    rest: &'t str,
    time: BrokenDownTime,
    century: Option<i64>,
    has_short_year: bool,
    has_month: bool,
    /// Whether a year, a month or a day was given, from which the weekday follows.
    has_date: bool,
    has_clock_hour: bool,
    is_afternoon: bool,
    /// A week of the year, and the weekday that starts it.
    week: Option<(i64, i64)>,
}

impl DateReader<'_> {
    fn read(&mut self, format: &str) -> Option<()> {
        let mut format = format.chars();
        while let Some(c) = format.next() {
            match c {
                '%' => self
                    .convert(format.find(|c| !matches!(c, '_' | '-' | '^' | '#' | '0'..='9' | 'E' | 'O'))?)?,
                _ if is_blank(c) => self.skip_blanks(),
                _ => self.rest = self.rest.strip_prefix(c)?,
            }
        }
        Some(())
    }

    fn convert(&mut self, conversion: char) -> Option<()> {
        match conversion {
            'a' | 'A' => self.time.weekday = self.name(&WEEKDAYS)?,
            'b' | 'B' | 'h' => self.time.month = self.name(&MONTHS)?,
            'C' => self.century = Some(self.number(0..=99)?),
            'd' | 'e' => self.time.day = self.number(1..=31)?,
            'g' => _ = self.number(0..=99)?,
            'G' => _ = self.digits(usize::MAX)?,
            'H' | 'k' => (self.time.hour, self.has_clock_hour) = (self.number(0..=23)?, false),
            'I' | 'l' => (self.time.hour, self.has_clock_hour) = (self.number(1..=12)? % 12, true),
            'j' => self.time.day_of_year = self.number(1..=366)? - 1,
            'm' => self.time.month = self.number(1..=12)? - 1,
            'M' => self.time.minute = self.number(0..=59)?,
            'n' | 't' => self.skip_blanks(),
            'p' => self.is_afternoon = self.name(&["AM", "PM"])? == 1,
            's' => {
                let seconds = self.digits(usize::MAX).filter(|&seconds| seconds < 1 << 55)?;
                self.time = BrokenDownTime::at(seconds + Zone::local_at(seconds).offset);
            }
            'S' => self.time.second = self.number(0..=61)?,
            'u' => self.time.weekday = self.number(1..=7)? % 7,
            'U' | 'W' => self.week = Some((self.number(0..=53)?, i64::from(conversion == 'W'))),
            'V' => _ = self.number(0..=53)?,
            'w' => self.time.weekday = self.number(0..=6)?,
            'y' => (self.time.year, self.has_short_year) = (1969 + (self.number(0..=99)? + 31) % 100, true),
            'Y' => (self.time.year, self.has_short_year) = (self.number(0..=9999)?, false),
            'z' => self.offset()?,
            'Z' => self.rest = self.rest.trim_start_matches(is_blank).trim_start_matches(|c| !is_blank(c)),
            '%' => self.rest = self.rest.strip_prefix('%')?,
            _ => self.read(expansion(conversion)?)?,
        }
        self.has_month |= "bBhm".contains(conversion);
        self.has_date |= "bBhmCdeyY".contains(conversion);
        Some(())
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start_matches(is_blank);
    }

    /// The number of a name, which may be cut to three letters.
    fn name(&mut self, names: &[&str]) -> Option<i64> {
        let starts =
            |name: &&str| self.rest.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
        let spelling =
            |name: &str| [name, name.get(..3).unwrap_or(name)].into_iter().find(starts).map(str::len);
        let (number, length) = (0..).zip(names).find_map(|(number, name)| Some((number, spelling(name)?)))?;
        self.rest = &self.rest[length..];
        Some(number)
    }

    fn digits(&mut self, most: usize) -> Option<i64> {
        let (digits, rest) =
            self.rest.split_at(self.rest.bytes().take(most).take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        digits.parse().ok()
    }

    /// Takes digits for as long as another could keep the number in its range.
    fn number(&mut self, range: RangeInclusive<i64>) -> Option<i64> {
        self.skip_blanks();
        let mut number = self.digits(1)?;
        for _ in 0..range.end().ilog10() {
            let digit = (number * 10 <= *range.end()).then(|| self.digits(1)).flatten();
            number = digit.map_or(number, |digit| number * 10 + digit);
        }
        range.contains(&number).then_some(number)
    }

    /// `Z`, `+01`, `+0130` or `+01:30`.
    fn offset(&mut self) -> Option<()> {
        self.skip_blanks();
        if let Some(rest) = self.rest.strip_prefix('Z') {
            self.rest = rest;
            return Some(());
        }
        let count = |text: &str| text.bytes().take(2).take_while(u8::is_ascii_digit).count();
        self.rest = &self.rest.strip_prefix(['+', '-']).filter(|hours| count(hours) == 2)?[2..];
        self.rest = self.rest.strip_prefix(':').filter(|minutes| count(minutes) > 0).unwrap_or(self.rest);
        (count(self.rest) == 0 || (count(self.rest) == 2 && self.digits(2)? < 60)).then_some(())
    }

    /// Works out the fields that follow from those given.
    fn finish(&self) -> BrokenDownTime {
        let mut time = self.time;
        time.hour += if self.has_clock_hour && self.is_afternoon { 12 } else { 0 };
        if let Some(century) = self.century {
            time.year = century * 100 + if self.has_short_year { time.year % 100 } else { 0 };
        }
        let new_year = BrokenDownTime { year: time.year, day: 1, ..BrokenDownTime::default() };
        let week = self.week.filter(|_| time.weekday != NO_WEEKDAY);
        if let Some((week, first)) = week.filter(|_| time.day_of_year == NO_DAY_OF_YEAR) {
            let start = (7 - (BrokenDownTime::at(new_year.seconds()).weekday - first)) % 7;
            time.day_of_year = start + (week - 1) * 7 + (time.weekday - first + 7) % 7;
        }
        let needs_weekday = self.has_date && time.weekday == NO_WEEKDAY;
        if time.day_of_year != NO_DAY_OF_YEAR && (needs_weekday || week.is_some()) {
            let date = BrokenDownTime::at(BrokenDownTime { day: time.day_of_year + 1, ..new_year }.seconds());
            // A day that the year does not have is left to carry over from its first or its last month.
            let month = if date.year == time.year {
                date.month
            } else if date.year < time.year {
                0
            } else {
                11
            };
            let day = time.day_of_year + 1
                - BrokenDownTime::at(BrokenDownTime { month, ..new_year }.seconds()).day_of_year;
            time.month = if self.has_month { time.month } else { month };
            time.day = if time.day == 0 { day } else { time.day };
        }
        let midnight = BrokenDownTime { month: time.month, day: time.day, ..new_year }.seconds();
        if needs_weekday {
            time.weekday = BrokenDownTime::at(midnight).weekday;
        }
        if self.has_date && time.day_of_year == NO_DAY_OF_YEAR {
            time.day_of_year = (midnight - new_year.seconds()) / 86_400;
        }
        time
    }
}
