//! Keeps the names of imported schemes apart.

use std::collections::{HashMap, HashSet};

use crate::color::{Colors, Scheme};
use crate::words::numbered;

/// The schemes that a fragment has so far. Of two with one name Terminal would keep only one.
#[derive(Default)]
pub struct SchemeNames {
    taken: HashMap<String, Colors>,
    /// For each wanted name, so that many schemes of one name take linear time.
    searches: HashMap<String, Search>,
}

/// How far "name", "name 2" and so on have been tried.
#[derive(Default)]
struct Search {
    last_number: usize,
    /// The colors of the schemes that have those names.
    seen: HashSet<Colors>,
}

impl SchemeNames {
    pub fn of<'a>(schemes: impl Iterator<Item = &'a Scheme>) -> Self {
        let taken = schemes.map(|scheme| (scheme.name.clone(), scheme.colors));
        Self {
            taken: taken.collect(),
            searches: HashMap::new(),
        }
    }

    /// The scheme under a free name, or `None` if it is there already.
    pub fn admit(&mut self, scheme: &Scheme) -> Option<Scheme> {
        let colors = scheme.colors;
        let search = self.searches.entry(scheme.name.clone()).or_default();
        while !search.seen.contains(&colors) {
            search.last_number += 1;
            let name = numbered(&scheme.name, " ", search.last_number);
            if let Some(&other) = self.taken.get(&name) {
                search.seen.insert(other);
                continue;
            }
            self.taken.insert(name.clone(), colors);
            search.seen.insert(colors);
            return Some(Scheme { name, colors });
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::Rgb;

    #[test]
    fn schemes_of_one_name_are_numbered_and_one_that_is_there_is_left_out() {
        let scheme = |name: &str, gray| Scheme {
            name: name.into(),
            colors: Colors::from_fn(|_| Rgb([gray; 3])),
        };
        let mut names = SchemeNames::of([scheme("A", 0), scheme("A 3", 3)].iter());
        let mut admit = |gray| names.admit(&scheme("A", gray)).map(|scheme| scheme.name);
        assert_eq!(admit(1).as_deref(), Some("A 2"));
        assert_eq!(admit(3), None);
        assert_eq!(admit(4).as_deref(), Some("A 4"));
        assert_eq!(admit(1), None);
        assert_eq!(admit(0), None);
    }
}
