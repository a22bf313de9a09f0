//! From a wrong name and the right ones to the one that was most likely meant.

/// Longer names are not compared, since the cost is quadratic in their length.
const LONGEST_NAME: usize = 80;

/// Case and separators are the commonest slips, so they do not count.
fn folded(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, '-' | '_' | ' ')).flat_map(char::to_lowercase).collect()
}

/// Whether `wrong` is `right` with one slip of the keyboard.
#[cfg(feature = "validate")]
pub fn is_slip(wrong: &str, right: &str) -> bool {
    wrong.len().max(right.len()) <= LONGEST_NAME
        && strsim::osa_distance(&folded(wrong), &folded(right)) <= usize::from(right.len() > 3)
}

fn sorted_words(name: &str) -> Vec<&str> {
    let mut words: Vec<&str> = name.split(['-', '_']).collect();
    words.sort_unstable();
    words
}

/// The name that `wrong` is most likely a misspelling, an abbreviation or a reordering of. Another
/// version number is none of these.
pub fn nearest<'a>(wrong: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let is_name = wrong.len() <= LONGEST_NAME && wrong.contains(char::is_alphabetic);
    let written = is_name.then(|| folded(wrong))?;
    let near = names.filter(|name| name.len() <= LONGEST_NAME && *name != wrong).filter_map(|name| {
        let right = folded(name);
        let (shorter, longer) = (written.len().min(right.len()), written.len().max(right.len()));
        let distance = strsim::osa_distance(&written, &right);
        let is_abbreviated = (right.starts_with(&written) || written.starts_with(&right))
            && shorter >= 4
            && 2 * shorter >= longer;
        let is_misspelt = distance <= (longer / 4).max(usize::from(shorter > 2)).min(3);
        (is_misspelt || is_abbreviated || sorted_words(wrong) == sorted_words(name))
            .then_some((distance, name))
    });
    near.min_by_key(|&(distance, _)| distance).map(|(_, name)| name)
}
