//! The route between any two figures. A `Plan` moves what they share, while the rest of each figure fades in its turn.

use std::sync::Arc;

use super::join::Join;
use super::leaf::Leaf;
use super::plan::{self, End, Plan, Request};
use super::route::{Route, Stop};
use crate::Result;
use crate::marks::{Frame, Rows, Viewport};
use crate::settings::Setting;
use crate::spec::{MarkKind, MorphSpec, ViewKind, pairs};
use crate::stage::Memo;
use crate::timing::ease;
use crate::tracking::Tracked;
use crate::views::{Layers, MarkSet, RowMarks};

/// The ids of the rows at both ends, and the followed rows. Nothing else changes a plan.
type PlanKey = ([u64; 2], [Vec<usize>; 2]);

pub(super) struct General {
    pub stops: [Stop; 2],
    morph: MorphSpec,
    join: Option<Join>,
    plans: Memo<PlanKey, Arc<Plan>>,
    /// With the bits of the blend, so that a halted route keeps its identity.
    halted: Memo<(PlanKey, u32), Rows>,
    counted: RowMarks,
}

fn leaves(stops: &[Stop; 2]) -> [&Leaf; 2] {
    stops.each_ref().map(|stop| stop.route.ends()[1])
}

/// Whether one line becomes a line for each colour along the same axis, or the other way round.
fn divides_line([from, to]: [&Leaf; 2]) -> bool {
    let is_single = |leaf: &Leaf| leaf.chart.coloring.is_plain() && leaf.chart.key.is_empty();
    let has_colors = |leaf: &Leaf| !leaf.chart.coloring.names.is_empty();
    [from, to].iter().all(|leaf| leaf.view.kind == ViewKind::Line && leaf.chart.settings.split.is_none())
        && from.view.columns.len() > 1
        && from.view.columns.first() == to.view.columns.first()
        && (is_single(from) && has_colors(to) || is_single(to) && has_colors(from))
}

impl General {
    pub fn new(stops: [Stop; 2], morph: &MorphSpec) -> Result<Self> {
        let join = Join::new(leaves(&stops).map(|leaf| &leaf.chart))?;
        Ok(Self::joined_by(stops, morph, join))
    }

    /// `join` matches the rows of the two, unless they are of one file.
    pub fn joined_by(mut stops: [Stop; 2], morph: &MorphSpec, join: Option<Join>) -> Self {
        let kinds = leaves(&stops).map(|leaf| leaf.view.kind);
        for (end, stop) in stops.iter_mut().enumerate() {
            if let Route::Leaf(leaf) = &mut stop.route {
                leaf.gathers = !pairs::is_grouped(kinds[1 - end]);
            }
        }
        Self {
            join,
            stops,
            morph: morph.clone(),
            plans: Memo::default(),
            halted: Memo::default(),
            counted: RowMarks::default(),
        }
    }

    pub fn seconds(&self) -> f32 {
        plan::seconds(leaves(&self.stops), self.morph.timing)
    }

    /// Moves in another way between the same two figures.
    pub fn set_motion(&mut self, morph: &MorphSpec) {
        self.morph = morph.clone();
        self.plans = Memo::default();
        self.halted = Memo::default();
        self.counted = RowMarks::default();
    }

    pub fn moves_marks(&mut self, viewport: Viewport) -> bool {
        self.plan(viewport).1.moves_marks()
    }

    /// The settings of its morph that make no difference to it.
    pub fn idle_settings(&mut self, viewport: Viewport) -> Vec<Setting> {
        if self.morph.path.is_none() && self.morph.stagger_by.is_none() {
            return Vec::new();
        }
        self.plan(viewport).1.idle_settings(&self.morph)
    }

    /// The shapes that move, where they are by now. `None` if rows move.
    pub fn tracked(&mut self, viewport: Viewport, blend: f32) -> Option<Vec<Tracked>> {
        self.plan(viewport).1.tracked(blend, viewport.scale())
    }

    /// Where a file row of the first stop is among the rows of the route.
    pub fn joined(&self, file_row: usize) -> usize {
        self.join.as_ref().map_or(file_row, |join| join.place(file_row))
    }

    /// How far the marks that stay have moved, on the whole.
    pub fn travel(&mut self, viewport: Viewport, blend: f32) -> f32 {
        if blend <= 0.0 || blend >= 1.0 { blend.clamp(0.0, 1.0) } else { self.plan(viewport).1.travel(blend) }
    }

    /// The stop that is on show at a blend, unless that is between the two.
    pub fn stop_at(&mut self, blend: f32) -> Option<&mut Stop> {
        (blend <= 0.0 || blend >= 1.0).then(|| &mut self.stops[usize::from(blend >= 1.0)])
    }

    fn plan(&mut self, viewport: Viewport) -> (PlanKey, Arc<Plan>) {
        let rows = self.stops.each_mut().map(|stop| stop.route.rows(viewport, stop.blend));
        let key =
            (rows.each_ref().map(Rows::id), leaves(&self.stops).map(|leaf| leaf.chart.settings.highlight.clone()));
        let plan = self.plans.get(key.clone(), || {
            let kinds = leaves(&self.stops).map(|leaf| leaf.view.kind);
            let divides_line = divides_line(leaves(&self.stops));
            let ends = [0, 1].map(|end| {
                let Stop { route, blend } = &mut self.stops[end];
                let join = self.join.as_ref().filter(|_| end == 0);
                let axes = route
                    .leaf_at(viewport, *blend)
                    .map(|(leaf, blend)| leaf.axis_lines(viewport, blend))
                    .unwrap_or_default();
                let marks = match (kinds[end], kinds[1 - end].declared().marks) {
                    (ViewKind::Line, other) if other != MarkKind::Areas && !divides_line => Vec::new(),
                    (ViewKind::Scatter | ViewKind::Swarm | ViewKind::Map, MarkKind::Regions) => {
                        let chart = route.leaf_at(viewport, *blend).map(|(leaf, _)| leaf.shown().0);
                        let chart = chart.filter(|chart| chart.rows() <= plan::MOST_BLOCKS);
                        Vec::from_iter(chart.map(|chart| MarkSet::of_dots(chart, &rows[end], viewport.rect()).into()))
                    }
                    _ => route.marks(viewport, *blend),
                };
                let rows = join.map_or(rows[end].clone(), |join| join.rows(rows[end].clone()));
                End { rows, axes, marks, layers: route.layers(viewport, *blend, 1.0) }
            });
            let request =
                Request { leaves: leaves(&self.stops), morph: &self.morph, join: self.join.as_ref(), viewport };
            Plan::new(ends, &request).into()
        });
        self.plans.sweep();
        (key, plan)
    }

    pub fn rows(&mut self, viewport: Viewport, blend: f32) -> Rows {
        let is_joined = self.join.is_some() && blend <= 0.0;
        if let Some(stop) = self.stop_at(blend).filter(|_| !is_joined) {
            return stop.route.rows(viewport, stop.blend);
        }
        let (key, plan) = self.plan(viewport);
        let rows = self.halted.get((key, blend.to_bits()), || plan.rows(blend, self.join.as_ref()));
        self.halted.sweep();
        rows
    }

    pub fn marks(&mut self, viewport: Viewport, blend: f32) -> Vec<Arc<MarkSet>> {
        match self.stop_at(blend) {
            Some(stop) => stop.route.marks(viewport, stop.blend),
            None => self.plan(viewport).1.marks(blend),
        }
    }

    pub fn layers(&mut self, viewport: Viewport, blend: f32, presence: f32) -> Layers {
        if let Some(stop) = self.stop_at(blend) {
            return stop.route.layers(viewport, stop.blend, presence);
        }
        let (_, plan) = self.plan(viewport);
        let mut layers =
            Layers { is_exact: !plan.is_dense() && !plan.moves_marks(), ..Layers::new(viewport, ease(presence)) };
        let shown = self.stops.each_mut().map(|stop| stop.route.leaves_mut().pop().map(|leaf| leaf.shown().0));
        let [Some(from), Some(to)] = shown else { return layers };
        let order = || {
            let [earlier, later] = [from, to].map(|chart| chart.drawing_order().map(|row| chart.file_row(row)));
            [earlier.map(|row| self.join.as_ref().map_or(row, |join| join.place(row))).collect(), later.collect()]
        };
        let moving = plan.draw(blend, [from.whole(), to.whole()], order, &mut self.counted, &mut layers);

        let is_update = self.join.as_ref().is_some_and(|join| join.is_update);
        if is_update {
            let nearer = &mut self.stops[usize::from(blend > 0.5)];
            let near = nearer.route.layers(viewport, nearer.blend, 1.0);
            layers.ground.append(near.ground, f32::from(!plan.moves_marks()));
            layers.over.append(near.over, 1.0);
            layers.follows = near.follows;
        }
        let mut carried = 1.0;
        for (stop, presence) in self.stops.iter_mut().zip(plan.presences(blend)).filter(|(_, own)| *own > 0.0) {
            let near = stop.route.layers(viewport, stop.blend, presence);
            // Where the pieces do not look like the rows, one gives way to the other, in the same place.
            if !plan.moves_marks() && (plan.is_dense() || !near.is_exact) {
                layers.own_rows().append(near.rows.unwrap_or(Frame::clear(viewport)), near.opacity);
                // Counts that are drawn twice over would darken, and shapes that are both half there would pale.
                carried = 1.0 - near.opacity.powi(if plan.is_dense() { 1 } else { 3 });
                layers.is_exact = false;
            }
            if is_update {
                continue;
            }
            // The only ground of a chart of groups is the inner rings of a sunburst, which move with its marks.
            if !plan.moves_marks() {
                layers.ground.append(near.ground, near.opacity);
            }
            layers.over.append(near.over, near.opacity);
            layers.follows = near.follows * near.opacity;
        }
        layers.own_rows().append(moving, carried);
        layers
    }
}
