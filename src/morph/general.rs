//! The route between any two figures. Each row's pieces move, axes become the other's, and the rest gives way.

use super::join::Join;
use super::route::{Route, Stop};
use crate::Result;
use crate::chart::Chart;
use crate::marks::{Frame, Marks, Move, Pace, Pieces, Rows, Runs, Viewport};
use crate::spec::{MorphSpec, Timing, ViewKind};
use crate::stage::Memo;
use crate::timing::{ease, stage};
use crate::views::{Layers, Pairing, RowMarks};

const USUAL_STAGGER: f32 = 0.25;

pub(super) struct General {
    pub stops: [Stop; 2],
    morph: MorphSpec,
    join: Option<Join>,
    /// These three are by the ids of the rows at both ends.
    plans: Memo<[u64; 2], Plan>,
    moves: Memo<[u64; 2], Runs<Move>>,
    /// With the bits of the blend, so that a halted route keeps its identity.
    halted: Memo<([u64; 2], u32), Rows>,
    marks: RowMarks,
}

#[derive(Clone)]
struct Plan {
    pairing: Pairing,
    crowding: f32,
    pace: Pace,
}

impl Plan {
    fn ids(&self) -> [u64; 2] {
        self.pairing.ends.each_ref().map(Rows::id)
    }
}

fn charts(stops: &[Stop; 2]) -> [&Chart; 2] {
    stops.each_ref().map(|stop| &stop.route.ends()[1].chart)
}

impl General {
    pub fn new(mut stops: [Stop; 2], morph: &MorphSpec) -> Result<Self> {
        let kinds = stops.each_ref().map(|stop| stop.route.ends()[1].view.kind);
        for stop in &mut stops {
            if let Route::Leaf(leaf) = &mut stop.route {
                leaf.gathers = kinds[0] != kinds[1];
            }
        }
        let join = Join::new(charts(&stops))?;
        let (plans, moves, halted, marks) = Default::default();
        Ok(Self { stops, morph: morph.clone(), join, plans, moves, halted, marks })
    }

    fn is_staged(&self) -> bool {
        self.morph.timing == Timing::Staged
    }

    pub fn seconds(&self) -> f32 {
        if self.is_staged() { 3.5 } else { 2.0 }
    }

    /// Where a file row of the first stop is among the rows of the route.
    pub fn joined(&self, file_row: usize) -> usize {
        self.join.as_ref().and_then(|join| join.places.get(file_row)).map_or(file_row, |&place| place as usize)
    }

    /// How far the rows have moved, before easing.
    fn progress(&self, blend: f32) -> f32 {
        let wait = if self.is_staged() { 0.1 } else { 0.0 };
        stage(blend, wait, 1.0 - wait)
    }

    /// How far the rows that stay have moved, on the whole.
    pub fn travel(&mut self, viewport: Viewport, blend: f32) -> f32 {
        if blend <= 0.0 || blend >= 1.0 {
            return blend.clamp(0.0, 1.0);
        }
        let plan = self.plan(viewport);
        plan.pace.at(self.progress(blend), plan.pairing.stayers.unwrap_or(0.5))
    }

    fn plan(&mut self, viewport: Viewport) -> Plan {
        let [from, to] = self.stops.each_mut().map(|stop| stop.route.rows(viewport, stop.blend));
        let is_staged = self.is_staged();
        let plan = self.plans.get([from.id(), to.id()], || {
            let from = self.join.as_ref().map_or(from.clone(), |join| join.rows(from.clone()));
            let mut pairing = Pairing { ends: [from, to.clone()], width: viewport.rect().width(), stayers: None };
            let [from, to] = [&self.morph.from, &self.morph.to];
            let is_same_view = (from.kind, &from.columns) == (to.kind, &to.columns);
            let [own, other] = charts(&self.stops);
            let keeps_others =
                own.settings.filters != other.settings.filters || from.overrides.time != to.overrides.time;
            // Rows keep pace with the ticks of an axis that they stay on.
            let mut stagger = if is_staged && !is_same_view { USUAL_STAGGER } else { 0.0 };
            if is_staged && self.morph.stagger.is_none() && (is_same_view || keeps_others || self.join.is_some()) {
                (stagger, pairing.stayers) = match pairing.fates() {
                    [true, true] => (0.6, Some(0.5)),
                    [true, false] => (0.45, Some(1.0)),
                    [false, true] => (0.45, Some(0.0)),
                    [false, false] => (stagger, None),
                };
            }
            let stagger = self.morph.stagger.map_or(stagger, |own| own as f32);
            let crowding = pairing.crowding(own.rows_on_show().max(other.rows_on_show()));
            Plan { pairing, crowding, pace: Pace { stagger, easing: self.morph.easing.unwrap_or_default() } }
        });
        self.plans.sweep();
        plan
    }

    pub fn rows(&mut self, viewport: Viewport, blend: f32) -> Rows {
        if blend >= 1.0 || (blend <= 0.0 && self.join.is_none()) {
            let stop = &mut self.stops[usize::from(blend >= 1.0)];
            return stop.route.rows(viewport, stop.blend);
        }
        let plan = self.plan(viewport);
        let progress = self.progress(blend);
        let rows = self.halted.get((plan.ids(), blend.to_bits()), || {
            let Plan { pairing, crowding, pace } = plan;
            Rows::new(pairing.ends[0].count, pairing.parts(), crowding, move |row, part| {
                let Move { from, to, rank } = pairing.movement(row, part, pairing.rank(row))?;
                Some(from.mix(to, pace.at(progress, rank)))
            })
        });
        self.halted.sweep();
        rows
    }

    pub fn layers(&mut self, viewport: Viewport, blend: f32, presence: f32) -> Layers {
        if blend <= 0.0 || blend >= 1.0 {
            let stop = &mut self.stops[usize::from(blend >= 1.0)];
            return stop.route.layers(viewport, stop.blend, presence);
        }
        let plan = self.plan(viewport);
        let travel = self.travel(viewport, blend);
        let is_dense = plan.crowding > 1.0;
        let mut layers = Layers { is_exact: !is_dense, ..Layers::new(viewport, ease(presence)) };
        let [(earlier, from), (caption, to)] = self.stops.each_mut().map(|stop| stop.guides(viewport));
        (layers.caption, layers.earlier) = (caption, Some((earlier, blend)));
        let has_grids = !from.is_empty() && from.len() == to.len();
        layers.grids.extend(from.iter().zip(&to).filter(|_| has_grids).map(|(from, to)| from.mix(to, travel)));
        // Other guides stay too, if both ends have the same kind. A table's text must go, since its rows close up.
        let kind = self.morph.to.kind;
        let keeps_guides = from.is_empty() && to.is_empty() && self.morph.from.kind == kind && kind != ViewKind::Table;
        for (stop, gone) in self.stops.iter_mut().zip([travel, 1.0 - travel]).filter(|_| keeps_guides) {
            let own = stop.route.layers(viewport, stop.blend, 1.0);
            layers.ground.append(own.ground, 1.0 - gone * gone);
            layers.over.append(own.over, 1.0 - gone * gone);
            layers.follows = own.follows * (1.0 - stage(blend.min(1.0 - blend), 0.0, 0.2));
        }

        let stop_presence = 1.0 - stage(blend.min(1.0 - blend), 0.0, if self.is_staged() { 0.2 } else { 0.16 });
        let stop = &mut self.stops[usize::from(blend > 0.5)];
        let mut carried = 1.0;
        if stop_presence > 0.0 {
            let mut near = stop.route.layers(viewport, stop.blend, stop_presence);
            // Where the pieces do not look like the rows, one gives way to the other, in the same place.
            if is_dense || !near.is_exact {
                layers.own_rows().append(near.rows.unwrap_or(Frame::clear(viewport)), near.opacity);
                // Counts that are drawn twice over would darken, and shapes that are both half there would pale.
                carried = 1.0 - near.opacity.powi(if is_dense { 1 } else { 3 });
                layers.is_exact = false;
            }
            if !has_grids {
                near.grids.iter_mut().for_each(|grid| grid.opacity *= near.opacity);
                layers.grids = near.grids;
            }
            if !keeps_guides {
                layers.ground.append(near.ground, near.opacity);
                layers.over.append(near.over, near.opacity);
                layers.follows = near.follows * near.opacity;
            }
        }
        let moving = self.draw_moving(viewport, &plan, self.progress(blend));
        layers.own_rows().append(moving, carried);
        layers
    }

    fn draw_moving(&mut self, viewport: Viewport, plan: &Plan, progress: f32) -> Frame {
        let mut frame = Frame::clear(viewport);
        let Plan { pairing, crowding, pace } = plan;
        if *crowding > 1.0 {
            self.marks.draw_moving(charts(&self.stops), pairing, *crowding, (progress, *pace), &mut frame);
            return frame;
        }
        let mut moves = std::mem::take(&mut self.moves);
        let runs = moves.get(plan.ids(), || {
            let [from, to] = self.stops.each_mut().map(|stop| {
                let last = stop.route.leaves_mut().pop().map(|leaf| leaf.shown().0);
                Vec::from_iter(last.iter().flat_map(|chart| chart.drawing_order().map(|row| chart.file_row(row))))
            });
            let staying: std::collections::HashSet<usize> = to.iter().copied().collect();
            let leaving = from.into_iter().map(|row| self.joined(row)).filter(|row| !staying.contains(row));
            Runs::moving(leaving.chain(to).flat_map(|row| {
                let rank = pairing.rank(row);
                (0..pairing.parts()).filter_map(move |part| pairing.movement(row, part, rank))
            }))
        });
        moves.sweep();
        self.moves = moves;
        frame.push(viewport.rect(), Marks::Pieces(Pieces { progress, pace: *pace, ..runs.into() }));
        frame
    }
}
