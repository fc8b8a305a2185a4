//! The marks of a morph at one moment, for tracks and scores. They come from the shapes and pieces that are drawn.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::leaf::Leaf;
use super::route::Route;
use crate::chart::Chart;
use crate::data::Table;
use crate::marks::{Color, Key, Viewport, id_of};
use crate::random::hash;
use crate::spec::{MarkKind, pairs};
use crate::stage::Memo;
use crate::tracking::{Footprint, MarkId, Snapshot, Tracing, Tracked};
use crate::views::{Mark, MarkSet, shows_cells};

/// What the group that stands for all the smaller ones is called.
const REST: &str = "(other)";

/// The file rows that were sampled of a table, by its address and the bits of the share. The table is held so that no
/// other can take its address.
pub(super) type Samples = Memo<(usize, u64), (Arc<Table>, Arc<[usize]>)>;

/// A shape, named after the groups that it is in at one end of a morph or at both.
pub(super) fn tracked_shape<'a>(
    keys: impl Iterator<Item = &'a Key>,
    chart: &Chart,
    footprint: Footprint,
    color: Color,
) -> Tracked {
    let mut members = Vec::new();
    for member in keys.flat_map(Key::members) {
        members.extend((!members.contains(&member)).then_some(member));
    }
    let name = |index: usize| Some(&*members[index].name).filter(|name| !name.is_empty()).unwrap_or(REST);
    let label = Vec::from_iter((0..members.len()).map(name)).join(" / ");
    let level = chart.color_column().map(|column| id_of(chart.column_at(column).name()));
    let group = members.iter().rposition(|member| Some(member.level) == level).map_or("", name).into();
    Tracked { id: MarkId::Key(label.clone()), label, group, footprint, opacity: color.opacity() }
}

/// Two columns may have a group of the same name. Its later shapes get a number.
fn tell_apart(marks: &mut [Tracked]) {
    let mut counts = HashMap::<MarkId, usize>::new();
    for mark in marks {
        let count = *counts.entry(mark.id.clone()).and_modify(|count| *count += 1).or_insert(1);
        if count > 1 {
            mark.id = MarkId::Key(format!("{} #{count}", mark.id));
        }
    }
}

/// The bars, wedges or tiles of a figure. `None` if it draws its rows.
fn shapes_of(leaf: &mut Leaf, viewport: Viewport, blend: f32) -> Option<Vec<Tracked>> {
    if !pairs::is_grouped(leaf.view.kind) || shows_cells(&leaf.chart) || leaf.has_two_views() {
        return None;
    }
    let track = |set: &MarkSet, mark: &Mark| {
        let rings = mark.contour.as_ref().map(|contour| &contour.rings[..]);
        let footprint = Footprint::of_shape(set.coordinates, mark.extent, rings, viewport.scale())?;
        Some(tracked_shape([&mark.key.inside(set.chart.panel_member())].into_iter(), &set.chart, footprint, mark.color))
    };
    let sets = leaf.marks(viewport, blend);
    Some(sets.iter().flat_map(|set| set.marks.iter().filter_map(|mark| track(set, mark))).collect())
}

impl Route {
    pub fn snapshot(&mut self, viewport: Viewport, blend: f32, tracing: Tracing, samples: &mut Samples) -> Snapshot {
        let shapes = match self {
            Self::General(general) if !tracing.keeps_shapes_whole => general.tracked(viewport, blend),
            _ => self.leaf_at(viewport, blend).and_then(|(leaf, blend)| shapes_of(leaf, viewport, blend)),
        };
        let (mut marks, share) = match shapes {
            Some(shapes) => (shapes, 1.0),
            None => self.tracked_rows(viewport, blend, tracing, samples),
        };
        tell_apart(&mut marks);
        let frame = viewport.rect().map(|points| points * viewport.scale());
        marks.retain(|mark| mark.opacity > 0.0 && mark.footprint.bounds.distance(&frame) < 0.0);
        Snapshot { marks, share, cuts: 0 }
    }

    /// With the share of the rows that they are.
    fn tracked_rows(
        &mut self,
        viewport: Viewport,
        blend: f32,
        tracing: Tracing,
        samples: &mut Samples,
    ) -> (Vec<Tracked>, f64) {
        let rows = self.rows(viewport, blend);
        let leaves = self.ends();
        let are_strokes = leaves.iter().any(|leaf| leaf.view.kind.declared().marks == MarkKind::Strokes);
        let share = tracing.share_of(leaves[0].chart.rows_on_show().max(leaves[1].chart.rows_on_show()), are_strokes);
        let shown = Vec::from_iter(self.leaves_mut().into_iter().map(|leaf| sample_of(leaf, share, samples)));
        samples.sweep();
        // By their places among the rows of the route: the end that names them, and their file rows there.
        let mut wanted = BTreeMap::new();
        for (end, sample) in [&shown[0], &shown[shown.len() - 1]].into_iter().enumerate() {
            wanted.extend(sample.iter().map(|&row| (self.identity(end, row), (end, row))));
        }
        let charts = self.ends().map(|leaf| &leaf.chart);
        let track = |(place, (end, row)): (usize, (usize, usize))| {
            let pieces = Vec::from_iter(rows.of(place).filter(|piece| !piece.color.is_invisible()));
            let chart = charts[end];
            let colored = chart.color_column().filter(|_| !chart.coloring.names.is_empty());
            Some(Tracked {
                footprint: Footprint::of_pieces(&pieces, viewport.scale())?,
                id: chart.key_across_files(row).map_or(MarkId::Row(place), MarkId::Key),
                label: chart.name_of_file_row(row),
                group: colored.and_then(|column| chart.structure.table.columns()[column].text(row)).unwrap_or_default(),
                opacity: pieces.iter().map(|piece| piece.color.opacity()).fold(0.0, f32::max),
            })
        };
        (wanted.into_iter().filter_map(track).collect(), share)
    }
}

/// A share of the file rows that a figure shows. Whether a mark is taken depends on the seed and that mark alone, so
/// every frame has the same ones.
fn sample_of(leaf: &mut Leaf, share: f64, samples: &mut Samples) -> Arc<[usize]> {
    let chart = leaf.shown().0.clone();
    let key = (Arc::as_ptr(&chart.table) as usize, share.to_bits());
    let sample = || {
        let is_taken = |&row: &usize| {
            let draw = hash(chart.structure.seed, chart.key_across_files(row).map_or(row as u64, id_of));
            draw as f64 <= share * u64::MAX as f64
        };
        let mut rows = Vec::from_iter((0..chart.rows()).map(|row| leaf.identity(chart.file_row(row))).filter(is_taken));
        rows.sort_unstable();
        rows.dedup();
        (chart.table.clone(), rows.into())
    };
    samples.get(key, sample).1
}
