//! Between seconds since 1970 and the fields of a date, as in C's `struct tm`.
//!
//! Any year is taken, since a count of milliseconds makes one of five digits, and a field beyond its
//! range carries over into the next.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

const DAY: i64 = 86_400;
/// The calendar repeats itself, weekdays included, after 400 years.
const DAYS_IN_CYCLE: i64 = 146_097;
const EPOCH: Date = Date::constant(1970, 1, 1);

pub const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// The format that a conversion such as `%T` is short for.
pub fn expansion(conversion: char) -> Option<&'static str> {
    Some(match conversion {
        'c' => "%a %b %e %H:%M:%S %Y",
        'D' | 'x' => "%m/%d/%y",
        'F' => "%Y-%m-%d",
        'r' => "%I:%M:%S %p",
        'R' => "%H:%M",
        'T' | 'X' => "%H:%M:%S",
        _ => return None,
    })
}

/// Months, weekdays from Sunday, and days of the year count from 0.
#[derive(Clone, Copy, Default)]
pub struct BrokenDownTime {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub weekday: i64,
    pub day_of_year: i64,
}

impl BrokenDownTime {
    pub fn at(seconds: i64) -> Self {
        let (days, rest) = (seconds.div_euclid(DAY), seconds.rem_euclid(DAY));
        let date =
            EPOCH.saturating_add(jiff::SignedDuration::from_secs(days.rem_euclid(DAYS_IN_CYCLE) * DAY));
        Self {
            year: i64::from(date.year()) + 400 * days.div_euclid(DAYS_IN_CYCLE),
            month: i64::from(date.month()) - 1,
            day: date.day().into(),
            hour: rest / 3600,
            minute: rest / 60 % 60,
            second: rest % 60,
            weekday: date.weekday().to_sunday_zero_offset().into(),
            day_of_year: i64::from(date.day_of_year()) - 1,
        }
    }

    /// Each field must fit 32 bits.
    pub fn seconds(&self) -> i64 {
        let year = self.year + self.month.div_euclid(12);
        let first =
            Date::new(year.rem_euclid(400) as i16, self.month.rem_euclid(12) as i8 + 1, 1).unwrap_or(EPOCH);
        let days = year.div_euclid(400) * DAYS_IN_CYCLE + self.day - 1;
        first.duration_since(EPOCH).as_secs() + days * DAY + self.hour * 3600 + self.minute * 60 + self.second
    }
}

/// A time zone at one instant.
pub struct Zone {
    /// In seconds east of Greenwich.
    pub offset: i64,
    pub name: String,
}

impl Zone {
    pub fn universal() -> Self {
        Self { offset: 0, name: "GMT".to_owned() }
    }

    pub fn local_at(seconds: i64) -> Self {
        // In the far future, a zone's last rules repeat with the calendar.
        let cycle = DAYS_IN_CYCLE * DAY;
        let near = if seconds > cycle { cycle + seconds % cycle } else { seconds };
        let instant = Timestamp::from_second(near).unwrap_or(Timestamp::MIN);
        let zone = TimeZone::system();
        let info = zone.to_offset_info(instant);
        Self { offset: info.offset().seconds().into(), name: info.abbreviation().to_owned() }
    }

    /// The instant at which local clocks show `time`.
    pub fn instant_of(time: &BrokenDownTime) -> i64 {
        let seconds = time.seconds();
        seconds - Self::local_at(seconds - Self::local_at(seconds).offset).offset
    }
}
