//! The colours that categories have had, so that new data does not change them.
//!
//! A chart deals its colours by rank or by name, and one more category could move them all. So every scene notes the
//! colours that it shows. A scene of newer data starts with those notes, and gives new categories the colours left over.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Color, Inks};

/// Past so many, the categories that are no longer on show are forgotten.
const MOST_REMEMBERED: usize = 256;

/// What is coloured: a kind of mark, and the column that names its categories.
pub(crate) type Colored<'a> = (&'static str, &'a str);

/// The colours of one column's categories, in one palette.
#[derive(Clone)]
struct Dealing {
    marks: &'static str,
    column: String,
    palette: Vec<Color>,
    /// Each with the version of the data in which it was last shown.
    colors: HashMap<String, (Color, u64)>,
}

/// Clones share their notes.
#[derive(Clone, Default)]
pub(crate) struct HeldColors {
    dealings: Arc<Mutex<Vec<Dealing>>>,
    /// How many times the data has changed. Until it has, colours are only noted.
    version: u64,
}

impl Dealing {
    fn note(&mut self, name: &str, color: Color, version: u64) -> Color {
        match self.colors.get_mut(name) {
            Some(noted) => *noted = (color, version),
            None => _ = self.colors.insert(name.into(), (color, version)),
        }
        color
    }

    /// The `usual` colour if no category has it, or else another that none has, or else that of one that has gone.
    fn spare(&mut self, usual: Color, version: u64) -> Option<Color> {
        let is_free = |color: &Color| self.colors.values().all(|(taken, _)| taken != color);
        if let Some(free) = [usual].into_iter().chain(self.palette.iter().copied()).find(is_free) {
            return Some(free);
        }
        let gone = self.colors.iter().filter(|(_, (_, shown))| shown + 1 < version);
        let name = gone.min_by_key(|(name, (_, shown))| (*shown, *name))?.0.clone();
        self.colors.remove(&name).map(|(color, _)| color)
    }
}

impl HeldColors {
    /// For a scene of newer data.
    pub fn next(&self) -> Self {
        let mut dealings = self.dealings.lock().unwrap_or_else(PoisonError::into_inner).clone();
        for dealing in dealings.iter_mut().filter(|dealing| dealing.colors.len() > MOST_REMEMBERED) {
            dealing.colors.retain(|_, (_, shown)| *shown == self.version);
        }
        Self { dealings: Arc::new(dealings.into()), version: self.version + 1 }
    }

    /// Whether an earlier version of the data had categories in this column.
    pub fn knows(&self, colored: Colored, inks: &Inks) -> bool {
        self.version > 0 && self.with(colored, inks, |dealing| !dealing.colors.is_empty())
    }

    fn with<T>(&self, (marks, column): Colored, inks: &Inks, act: impl FnOnce(&mut Dealing) -> T) -> T {
        let mut dealings = self.dealings.lock().unwrap_or_else(PoisonError::into_inner);
        let is_meant = |own: &Dealing| own.marks == marks && own.column == column && own.palette == inks.categories;
        let index = dealings.iter().position(is_meant).unwrap_or_else(|| {
            let palette = inks.categories.clone();
            dealings.push(Dealing { marks, column: column.into(), palette, colors: HashMap::new() });
            dealings.len() - 1
        });
        act(&mut dealings[index])
    }

    /// The colour of a category that would have the `usual` one in a new chart.
    pub fn color(&self, colored: Colored, name: &str, usual: Color, inks: &Inks) -> Color {
        self.with(colored, inks, |dealing| {
            let color = match dealing.colors.get(name) {
                _ if self.version == 0 => usual,
                Some(&(held, _)) => held,
                None => {
                    dealing.spare(usual, self.version).unwrap_or_else(|| inks.distinct(dealing.colors.len() as u64))
                }
            };
            dealing.note(name, color, self.version)
        })
    }

    /// The colours of a column with these `names`, where a new chart would give the `usual` ones. A new category gets
    /// none if all are taken.
    pub fn colors(
        &self,
        colored: Colored,
        names: &[String],
        usual: Vec<(String, Color)>,
        inks: &Inks,
    ) -> Vec<(String, Color)> {
        let (mut colors, dealt): (Vec<_>, Vec<_>) = usual.into_iter().partition(|(name, _)| inks.given(name).is_some());
        self.with(colored, inks, |dealing| {
            if self.version == 0 {
                dealing.colors.clear();
            }
            for name in names.iter().filter(|_| self.version > 0).filter(|name| inks.given(name).is_none()) {
                if let Some(&(held, _)) = dealing.colors.get(name).filter(|_| colors.len() < usize::from(u8::MAX) - 1) {
                    colors.push((name.clone(), dealing.note(name, held, self.version)));
                }
            }
            let is_first = dealing.colors.is_empty();
            for (name, usual) in dealt {
                let color = match () {
                    () if is_first => Some(usual),
                    () if dealing.colors.contains_key(&name) || colors.len() >= usize::from(u8::MAX) - 1 => None,
                    () => dealing.spare(usual, self.version),
                };
                colors.extend(color.map(|color| (name.clone(), dealing.note(&name, color, self.version))));
            }
        });
        colors
    }
}
