//! From the old and the new items of an array to the old item that each new one continues.

use std::collections::VecDeque;

use hashbrown::HashMap;

use crate::document::Data;
use crate::formats::toml::write::inline;
use crate::syntax::Kind;

/// Items are paired if they are the same, then if their first entries are, and then by their neighbours.
pub fn origins(old: &[Data<'_>], new: &[Data<'_>]) -> Vec<Option<usize>> {
    let (mut origins, mut is_taken) = (vec![None; new.len()], vec![false; old.len()]);
    for identity in [whole, first_entry] {
        let mut free = HashMap::<String, VecDeque<usize>>::new();
        for (index, &item) in old.iter().enumerate().filter(|&(index, _)| !is_taken[index]) {
            if let Some(identity) = identity(item) {
                free.entry(identity).or_default().push_back(index);
            }
        }
        for (place, &item) in new.iter().enumerate() {
            let Some(indexes) =
                identity(item).filter(|_| origins[place].is_none()).and_then(|own| free.get_mut(&own))
            else {
                continue;
            };
            // Of equal items, one that has changed in its place must not shift the others.
            while old.len() == new.len() && indexes.len() > 1 && indexes[0] < place {
                indexes.pop_front();
            }
            origins[place] = indexes.pop_front().inspect(|&index| is_taken[index] = true);
        }
    }
    let mut next = 0;
    for origin in &mut origins {
        if origin.is_none() && is_taken.get(next) == Some(&false) {
            (*origin, is_taken[next]) = (Some(next), true);
        }
        next = origin.map_or(next, |index| index + 1);
    }
    origins
}

fn whole(item: Data<'_>) -> Option<String> {
    inline(item).ok()
}

fn first_entry(item: Data<'_>) -> Option<String> {
    let (key, value) = (item.kind() == Kind::Mapping).then(|| item.entries().next())??;
    Some(format!("{}={}", key.key_text(), whole(value)?))
}
