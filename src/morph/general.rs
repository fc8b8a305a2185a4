//! The route between any two figures. One's axes and labels leave, each row's pieces move, and the other's arrive.

use super::route::Stop;
use crate::chart::Chart;
use crate::marks::{Frame, Marks, Move, Pace, Pieces, Rows, Runs, Viewport};
use crate::spec::{MorphSpec, Timing};
use crate::stage::Memo;
use crate::timing::{ease, stage};
use crate::views::{Caption, Layers, Pairing, RowMarks};

const USUAL_STAGGER: f64 = 0.25;

pub(super) struct General {
    pub stops: [Stop; 2],
    timing: Timing,
    pace: Pace,
    moves: Memo<[u64; 2], Runs<Move>>,
    marks: RowMarks,
    /// By the ids of both ends and the bits of the blend, so that a halted route keeps its identity.
    halted: Memo<([u64; 2], u32), Rows>,
}

fn charts(stops: &[Stop; 2]) -> [&Chart; 2] {
    stops.each_ref().map(|stop| &stop.route.leaves()[0].chart)
}

impl General {
    pub fn new(stops: [Stop; 2], morph: &MorphSpec) -> Self {
        let stagger = morph.stagger.unwrap_or(if morph.timing == Timing::Staged { USUAL_STAGGER } else { 0.0 }) as f32;
        let pace = Pace { stagger, easing: morph.easing.unwrap_or_default() };
        Self {
            stops,
            timing: morph.timing,
            pace,
            moves: Memo::default(),
            marks: RowMarks::default(),
            halted: Memo::default(),
        }
    }

    pub fn seconds(&self) -> f32 {
        if self.timing == Timing::Staged { 3.5 } else { 2.0 }
    }

    /// How far the rows have moved, before easing.
    fn progress(&self, blend: f32) -> f32 {
        let wait = if self.timing == Timing::Staged { 0.1 } else { 0.0 };
        stage(blend, wait, 1.0 - wait)
    }

    fn pairing(&mut self, viewport: Viewport) -> (Pairing, f32) {
        let ends = self.stops.each_mut().map(|stop| stop.route.rows(viewport, stop.blend));
        let pairing = Pairing { ends, width: viewport.rect().width() };
        let crowding = pairing.crowding(charts(&self.stops).map(Chart::rows).into_iter().max().unwrap_or(0));
        (pairing, crowding)
    }

    pub fn rows(&mut self, viewport: Viewport, blend: f32) -> Rows {
        if blend <= 0.0 || blend >= 1.0 {
            let stop = &mut self.stops[usize::from(blend >= 1.0)];
            return stop.route.rows(viewport, stop.blend);
        }
        let (pairing, crowding) = self.pairing(viewport);
        let progress = self.progress(blend);
        let pace = self.pace;
        let rows = self.halted.get((pairing.ends.each_ref().map(Rows::id), blend.to_bits()), || {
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
        let (pairing, crowding) = self.pairing(viewport);
        let is_dense = crowding > 1.0;
        let fade = if self.timing == Timing::Staged { 0.2 } else { 0.16 };
        let stop = &mut self.stops[usize::from(blend > 0.5)];
        let stop_presence = 1.0 - stage(blend.min(1.0 - blend), 0.0, fade);
        let mut layers = Layers { is_exact: !is_dense, ..Layers::new(viewport, ease(presence)) };
        let mut carried = 1.0;
        if stop_presence > 0.0 {
            let near = stop.route.layers(viewport, stop.blend, stop_presence);
            // Where the pieces do not look like the rows, one gives way to the other, in the same place.
            if is_dense || !near.is_exact {
                layers.own_rows().append(near.rows.unwrap_or(Frame::clear(viewport)), near.opacity);
                // Counts that are drawn twice over would darken, and shapes that are both half there would pale.
                carried = 1.0 - near.opacity.powi(if is_dense { 1 } else { 3 });
                layers.is_exact = false;
            }
            layers.ground.append(near.ground, near.opacity);
            layers.over.append(near.over, near.opacity);
            layers.follows = near.follows * near.opacity;
        }
        layers.caption = self.caption(viewport, blend);
        let moving = self.draw_moving(viewport, &pairing, crowding, self.progress(blend));
        layers.own_rows().append(moving, carried);
        layers
    }

    /// A note or a legend that both ends share stays as it is.
    fn caption(&mut self, viewport: Viewport, blend: f32) -> Caption {
        let [from, to] = self.stops.each_mut().map(|stop| stop.caption(viewport));
        let are_shared = [from.note == to.note, from.legends == to.legends];
        let mut caption = if blend > 0.5 { to } else { from };
        for (opacity, _) in caption.opacities.iter_mut().zip(are_shared).filter(|(_, is_shared)| !is_shared) {
            *opacity *= stage((blend - 0.5).abs(), 0.02, 0.2);
        }
        caption
    }

    fn draw_moving(&mut self, viewport: Viewport, pairing: &Pairing, crowding: f32, progress: f32) -> Frame {
        let mut frame = Frame::clear(viewport);
        let [from, to] = charts(&self.stops);
        if crowding > 1.0 {
            self.marks.draw_moving([from, to], pairing, crowding, (progress, self.pace), &mut frame);
            return frame;
        }
        let runs = self.moves.get(pairing.ends.each_ref().map(Rows::id), || {
            let leaving = from.drawing_order().map(|row| from.file_row(row)).filter(|&row| to.row_of(row).is_none());
            Runs::moving(leaving.chain(to.drawing_order().map(|row| to.file_row(row))).flat_map(|row| {
                let rank = pairing.rank(row);
                (0..pairing.parts()).filter_map(move |part| pairing.movement(row, part, rank))
            }))
        });
        self.moves.sweep();
        frame.push(viewport.rect(), Marks::Pieces(Pieces { progress, pace: self.pace, ..runs.into() }));
        frame
    }
}
