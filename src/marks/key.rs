//! What a mark stands for, so that it can be found again in another chart.

use std::hash::{BuildHasher, Hash};

/// A number that stands for a name. It is the same in every chart of one process.
pub(crate) fn id_of(name: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(name)
}

/// One group of one way to group the rows, such as Japan among the origins.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Member {
    /// The id of the column that the rows are grouped by.
    pub level: u64,
    /// The id of the group's name.
    pub group: u64,
    /// It is empty for the group that stands for all the smaller ones.
    pub name: std::sync::Arc<str>,
}

impl Member {
    pub fn new(column: &str, group: &str) -> Self {
        Self { level: id_of(column), group: id_of(group), name: group.into() }
    }
}

/// The groups that all of a mark's rows are in, the outermost first: its panel, then its bar, then its colour.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Key(Vec<Member>);

impl Key {
    pub fn members(&self) -> &[Member] {
        &self.0
    }

    /// The key of a subgroup. A column counts once, so bars that are coloured by their own names keep their keys.
    #[must_use]
    pub fn with(mut self, members: impl IntoIterator<Item = Member>) -> Self {
        for member in members {
            if self.0.iter().all(|own| own.level != member.level) {
                self.0.push(member);
            }
        }
        self
    }

    /// The same key within a panel, if there is one.
    #[must_use]
    pub fn inside(&self, panel: Option<Member>) -> Self {
        Self::from_iter(panel).with(self.0.iter().cloned())
    }

    /// Whether this is the key of `group`, or of one of its subgroups.
    pub fn is_within(&self, group: &Self) -> bool {
        group.0.iter().all(|member| self.0.contains(member))
    }

    /// The members of some levels, in an order that does not depend on how the chart nests them.
    #[must_use]
    pub fn canonical(&self, keeps_level: impl Fn(u64) -> bool) -> Self {
        let mut members = Vec::from_iter(self.0.iter().filter(|member| keeps_level(member.level)).cloned());
        members.sort_unstable();
        Self(members)
    }
}

impl FromIterator<Member> for Key {
    fn from_iter<I: IntoIterator<Item = Member>>(members: I) -> Self {
        Self::default().with(members)
    }
}
