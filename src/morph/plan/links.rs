//! Finds the coarsest things that two charts of groups share.
//!
//! Marks are sorted into buckets by the groupings that both charts have. In a bucket:
//!
//! - one mark at each end moves whole;
//! - one mark divides into several, or several merge into one;
//! - several marks at both ends are cut into a block for each pair that shares rows, as in a Sankey diagram;
//! - marks with nothing at the other end leave, or enter.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use indexmap::IndexMap;

use crate::marks::Key;
use crate::morph::join::Join;
use crate::views::{Level, Mark, MarkSet};

/// All the marks of one end of a morph, numbered through its panels.
pub(super) struct Marks {
    pub sets: Vec<Arc<MarkSet>>,
    /// Each mark's set, and its index there.
    places: Vec<(usize, usize)>,
    /// Each with the member of its panel.
    pub keys: Vec<Key>,
}

/// A mark at each end, or at one, with how much of each the link takes beside the mark's other links.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub marks: [Option<usize>; 2],
    pub weights: [f64; 2],
}

impl Marks {
    pub fn new(sets: Vec<Arc<MarkSet>>) -> Self {
        let places_in = |(set, own): (usize, &Arc<MarkSet>)| (0..own.marks.len()).map(move |mark| (set, mark));
        let places = Vec::from_iter(sets.iter().enumerate().flat_map(places_in));
        let key = |&(set, mark): &(usize, usize)| sets[set].marks[mark].key.inside(sets[set].chart.panel_member());
        Self { keys: places.iter().map(key).collect(), places, sets }
    }

    pub fn set_index(&self, mark: usize) -> usize {
        self.places[mark].0
    }

    pub fn set(&self, mark: usize) -> &MarkSet {
        &self.sets[self.places[mark].0]
    }

    pub fn mark(&self, mark: usize) -> &Mark {
        &self.set(mark).marks[self.places[mark].1]
    }

    /// The mark that holds a file row, and the row as that mark's chart counts it.
    pub fn home_of(&self, file_row: usize) -> Option<(usize, usize)> {
        self.sets.iter().enumerate().find_map(|(index, set)| {
            let row = set.chart.row_of(file_row)?;
            let first = self.places.partition_point(|place| place.0 < index);
            Some((first + set.cell(row)?.mark as usize, row))
        })
    }

    fn levels(&self) -> BTreeMap<u64, Level> {
        let of_panel = self.sets[0].chart.panel_member().map(|panel| Level::with_id(panel.level));
        let own = self.sets.iter().flat_map(|set| set.levels.iter().copied());
        of_panel.into_iter().chain(own).map(|level| (level.id, level)).collect()
    }

    fn groups_of(&self, level: u64) -> BTreeSet<u64> {
        let members = self.keys.iter().flat_map(Key::members);
        members.filter(|member| member.level == level).map(|member| member.group).collect()
    }
}

/// The levels at which a group's name means the same at both ends.
fn shared_levels(ends: &[Marks; 2]) -> BTreeSet<u64> {
    let [from, to] = ends.each_ref().map(|end| &end.sets[0].chart);
    let has_same_rows = from.structure.has_rows_of(&to.structure)
        && from.settings.filters == to.settings.filters
        && from.now() == to.now();
    let [own, other] = ends.each_ref().map(Marks::levels);
    let is_shared = |id: &u64| {
        let Some(levels) = own.get(id).zip(other.get(id)).map(<[&Level; 2]>::from) else { return false };
        let [before, after] = ends.each_ref().map(|end| end.groups_of(*id));
        let common = before.intersection(&after).count();
        let is_outermost = ends.iter().any(|end| end.sets[0].levels.first().is_some_and(|level| level.id == *id));
        let is_binned = levels.iter().any(|level| level.is_binned);
        if has_same_rows && (is_binned || levels.iter().any(|level| level.has_rest)) {
            // The rows tell which bins overlap, and which groups go into the rest.
            before == after
        } else if is_binned {
            2 * common >= before.len().min(after.len()).max(1)
        } else {
            // A bar that is coloured by year is still the same bar in another year.
            common > 0 || is_outermost
        }
    };
    own.keys().copied().filter(is_shared).collect()
}

/// Every mark is in at least one link. A mark's links are in the order of the marks at their other ends.
pub(super) fn links(ends: &[Marks; 2], join: Option<&Join>) -> Vec<Link> {
    let shared = shared_levels(ends);
    let are_alike = ends.iter().all(|end| end.levels().len() == shared.len());
    let mut buckets = IndexMap::<Key, [Vec<usize>; 2]>::new();
    for (end, marks) in ends.iter().enumerate() {
        for (mark, key) in marks.keys.iter().enumerate() {
            let key = key.canonical(|level| shared.contains(&level));
            buckets.entry(key).or_default()[end].push(mark);
        }
    }
    let mut links = Vec::new();
    let mut unrelated = [Vec::new(), Vec::new()];
    for [from, to] in buckets.into_values() {
        let link = |marks: [Option<usize>; 2]| Link { marks, weights: [1.0; 2] };
        match (&from[..], &to[..]) {
            (_, []) => links.extend(from.iter().map(|&mark| link([Some(mark), None]))),
            ([], _) => links.extend(to.iter().map(|&mark| link([None, Some(mark)]))),
            (&[from], &[to]) => links.push(link([Some(from), Some(to)])),
            // Only their signs tell these apart.
            _ if are_alike => {
                let twin = |end: usize, mark: usize| {
                    let key = ends[end].keys[mark].canonical(|_| true);
                    [&to, &from][end]
                        .iter()
                        .copied()
                        .find(|&other| ends[1 - end].keys[other].canonical(|_| true) == key)
                };
                links.extend(from.iter().map(|&mark| link([Some(mark), twin(0, mark)])));
                links.extend(to.iter().filter(|&&mark| twin(1, mark).is_none()).map(|&mark| link([None, Some(mark)])));
            }
            (&[whole], parts) => links.extend(parts.iter().map(|&part| part_link(ends, 0, whole, part))),
            (parts, &[whole]) => links.extend(parts.iter().map(|&part| part_link(ends, 1, whole, part))),
            _ => {
                unrelated[0].extend(from);
                unrelated[1].extend(to);
            }
        }
    }
    if !unrelated[0].is_empty() {
        links.extend(links_by_rows(ends, &unrelated, join));
    }
    links.sort_by_key(|link| link.marks.map(|mark| mark.unwrap_or(usize::MAX)));
    links
}

/// Between a `whole` mark at one `end` and a `part` of it at the other. The part is weighed by the whole's measure.
fn part_link(ends: &[Marks; 2], end: usize, whole: usize, part: usize) -> Link {
    let outer = ends[end].set(whole);
    let inner = ends[1 - end].set(part);
    let rows = &ends[1 - end].mark(part).rows;
    let mut link = Link { marks: [Some(part); 2], weights: [1.0; 2] };
    link.marks[end] = Some(whole);
    link.weights[end] = if Arc::ptr_eq(&outer.chart.structure, &inner.chart.structure) {
        rows.iter().map(|&row| outer.measure.part_of(&inner.chart, row).abs()).sum()
    } else {
        rows.len() as f64
    };
    link
}

/// A link for each pair of these marks that shares rows, and one for the rows that only one end has.
fn links_by_rows(ends: &[Marks; 2], marks: &[Vec<usize>; 2], join: Option<&Join>) -> Vec<Link> {
    const NONE: u32 = u32::MAX;
    let file_rows = ends[1].sets[0].chart.structure.table.rows();
    // By file row: its mark at the second end, and its row in that mark's chart.
    let mut homes = vec![[NONE; 2]; file_rows];
    for &mark in &marks[1] {
        let chart = &ends[1].set(mark).chart;
        for &row in ends[1].mark(mark).rows.iter() {
            homes[chart.file_row(row as usize)] = [mark as u32, row];
        }
    }
    let mut weights = HashMap::<[u32; 2], [f64; 2], foldhash::fast::FixedState>::default();
    let later_weight =
        |[mark, row]: [u32; 2]| if mark == NONE { 0.0 } else { ends[1].set(mark as usize).weight_of(row) };
    for &mark in &marks[0] {
        let set = ends[0].set(mark);
        for &row in ends[0].mark(mark).rows.iter() {
            let file_row = set.chart.file_row(row as usize);
            let place = join.map_or(file_row, |join| join.place(file_row));
            let home = homes.get_mut(place).map_or([NONE; 2], |home| std::mem::replace(home, [NONE; 2]));
            let sums = weights.entry([mark as u32, home[0]]).or_default();
            sums[0] += set.weight_of(row);
            sums[1] += later_weight(home);
        }
    }
    for home in homes.into_iter().filter(|home| home[0] != NONE) {
        weights.entry([NONE, home[0]]).or_default()[1] += later_weight(home);
    }
    let link = |(marks, weights): ([u32; 2], [f64; 2])| Link {
        marks: marks.map(|mark| (mark != NONE).then_some(mark as usize)),
        weights,
    };
    weights.into_iter().map(link).collect()
}
