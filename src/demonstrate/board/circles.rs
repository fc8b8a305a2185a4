//! Draws the rows. Those that a hand has changed are few, and are placed anew for each frame. The rest are uploaded
//! once, and the shader moves them.

use std::f32::consts::TAU;

use glam::{Affine2, Vec2, vec2};

use super::pose::{Bar, Pose};
use super::tools::radius_of;
use crate::demonstrate::evidence::Evidence;
use crate::marks::{Color, Frame, Marks, Move, Pace, Piece, Pieces, Runs};
use crate::spec::BoardView;
use crate::stage::Memo;
use crate::timing::{ease, lerp};
use crate::views::{Pairing, RowMarks};

/// The least radius of a circle that has been picked out.
pub(super) const PICKED_RADIUS: f32 = 6.5;

/// A board with what was demonstrated on it, perhaps on its way to another.
#[derive(Clone, Copy)]
pub(super) struct Tableau<'a> {
    pub from: &'a Pose,
    pub evidence: &'a Evidence,
    /// How far the marks have gone to where they were demonstrated.
    pub shown: f32,
    pub to: &'a Pose,
    /// Before easing.
    pub morph: f32,
}

impl Tableau<'_> {
    /// A board at rest, with all of its demonstrations.
    pub fn still<'a>(pose: &'a Pose, evidence: &'a Evidence) -> Tableau<'a> {
        Tableau { from: pose, evidence, shown: 1.0, to: pose, morph: 0.0 }
    }

    /// The pose that the rows are nearer to.
    pub fn nearer(&self) -> &Pose {
        if self.morph > 0.5 { self.to } else { self.from }
    }

    /// How far a bar has been dragged.
    pub fn shift(&self, bar: &Bar) -> Option<f32> {
        let (left, width) = self.from.bar_span();
        let (place, half) = (width * self.evidence.bars.get(&bar.name)?, bar.rect.width() / 2.0);
        Some((left + place.max(half).min(width - half) - bar.rect.center().x) * self.shown)
    }

    fn demonstrated_place(&self, row: usize) -> Option<Vec2> {
        let piled = self.evidence.piles.iter().enumerate().find_map(|(index, pile)| {
            let (level, area) = (pile.iter().position(|&own| own == row)? as f32, self.from.area);
            let foot = self.from.point(vec2((index + 1) as f32 / (self.evidence.piles.len() + 1) as f32, 0.25));
            Some(foot - Vec2::Y * level * (2.0 * PICKED_RADIUS).min(area.height() * 0.7 / pile.len() as f32))
        });
        piled.or_else(|| Some(self.from.point(*self.evidence.places.get(&row)?)))
    }

    /// A row as a circle, wherever it is now.
    pub fn circle(&self, row: usize) -> Option<Piece> {
        let circle_in = |pose: &Pose| {
            let piece = pose.rows.of(row).last()?;
            if let (Some(unit), true) =
                (pose.scatter.unit(row), pose.board.view == BoardView::Scatter && piece.bend > 0.0)
            {
                // A ring's own middle lies on its rim.
                return Some(Piece::dot(pose.point(unit), piece.center.distance(pose.point(unit)), piece.color));
            }
            let radius = if piece.reach == Vec2::ZERO { piece.half_width } else { piece.half_width.min(pose.radius) };
            Some(Piece::dot(piece.center, radius, piece.color))
        };
        let (place, own) = (self.demonstrated_place(row), circle_in(self.from));
        let own = own.or_else(|| Some(Piece::dot(place?, 0.0, self.from.chart.color_of(row))))?;
        let carried = self.from.bars.iter().filter(|bar| bar.rows.binary_search(&(row as u32)).is_ok());
        let own =
            Piece { center: own.center + Vec2::X * carried.filter_map(|bar| self.shift(bar)).sum::<f32>(), ..own };
        let (size, paint) = (self.evidence.sizes.get(&row), self.evidence.paints.get(&row));
        let mut circle = own;
        if place.is_some() || size.is_some() || paint.is_some() {
            let radius = size.map_or(own.half_width.max(PICKED_RADIUS), |&size| radius_of(size));
            let color = paint.copied().unwrap_or_else(|| self.from.chart.color_of(row));
            circle = own.mix(Piece::dot(place.unwrap_or(own.center), radius, color), self.shown);
        }
        Some(circle.mix(circle_in(self.to).unwrap_or(circle.faded(0.0)), ease(self.morph)))
    }
}

/// The ids of both ends, the rows that are left out, and the bits of each bar's shift.
type Key = ([u64; 2], Vec<usize>, Vec<Option<u32>>);

#[derive(Default)]
pub(super) struct Circles {
    moves: Memo<Key, Runs<Move>>,
    /// By the id of the rows and the bar's place among the others.
    bars: Memo<(u64, usize, Vec<usize>), Runs<Move>>,
    marks: RowMarks,
}

impl Circles {
    /// Every row that has not been changed.
    pub fn draw_rest(&mut self, scene: &Tableau, frame: &mut Frame) {
        let (Tableau { from, to, morph, .. }, clip) = (*scene, frame.viewport.rect());
        if from.rows.is_dense() || to.rows.is_dense() {
            // One dot among so many cannot be seen, so the changed rows need not be taken out.
            match morph > 0.0 && morph < 1.0 {
                true => {
                    let pairing = Pairing::new([from.rows.clone(), to.rows.clone()], clip.width());
                    let crowding = pairing.crowding(to.chart.rows());
                    self.marks.draw_moving(
                        [&from.chart, &to.chart],
                        &pairing,
                        crowding,
                        (morph, Pace::default()),
                        frame,
                    )
                }
                false => self.marks.draw(&scene.nearer().chart, &scene.nearer().rows, frame),
            }
            return;
        }
        if morph == 0.0 && from.rows.solids.is_some() {
            return self.marks.draw(&from.chart, &from.rows, frame);
        }
        let changed = if morph < 1.0 { scene.evidence.rows() } else { Vec::new() };
        // At rest, a dragged bar's circles are drawn with the bar, so that the drag uploads nothing.
        let shifts =
            from.bars.iter().map(|bar| scene.shift(bar).map(|shift| if morph > 0.0 { shift } else { f32::NAN }));
        let shifts: Vec<Option<f32>> = shifts.collect();
        let key =
            ([from.rows.id(), to.rows.id()], changed.clone(), shifts.iter().map(|by| by.map(f32::to_bits)).collect());
        let runs = self.moves.get(key, || {
            let mut offsets = vec![0.0; from.chart.rows()];
            for (bar, shift) in from.bars.iter().zip(&shifts) {
                bar.rows.iter().for_each(|&row| offsets[row as usize] = shift.unwrap_or(0.0));
            }
            let rows =
                to.chart.drawing_order().filter(|&row| changed.binary_search(&row).is_err() && !offsets[row].is_nan());
            Runs::moving(rows.flat_map(|row| moves([from, to], row, offsets[row])))
        });
        self.moves.sweep();
        frame.push(clip, Marks::Pieces(Pieces { progress: morph, ..runs.into() }));
    }

    /// The circles of a bar that has been dragged.
    pub fn draw_bar(&mut self, scene: &Tableau, index: usize, shift: f32, frame: &mut Frame) {
        let (pose, changed) = (scene.from, scene.evidence.rows());
        let runs = self.bars.get((pose.rows.id(), index, changed.clone()), || {
            let rows = pose.bars[index].rows.iter().map(|&row| row as usize);
            Runs::still(rows.filter(|row| changed.binary_search(row).is_err()).flat_map(|row| pose.rows.of(row)))
        });
        let placement = Affine2::from_translation(Vec2::X * shift);
        frame.push(frame.viewport.rect(), Marks::Pieces(Pieces { placement, ..runs.into() }));
    }

    pub fn end_frame(&mut self) {
        self.bars.sweep();
    }
}

/// A row's pieces on their way. One that has no place at one end fades where it stands.
fn moves(poses: [&Pose; 2], row: usize, shift: f32) -> impl Iterator<Item = Move> {
    let parts = poses[0].rows.parts.max(poses[1].rows.parts);
    (0..parts).filter_map(move |part| {
        let [from, to] = poses.map(|pose| {
            // Where a row has fewer pieces, the others grow out of its last one.
            let piece = pose.rows.piece(row, part.min(pose.rows.parts - 1))?;
            Some(if part < pose.rows.parts { piece } else { piece.faded(0.0) })
        });
        let from = from.map(|piece| Piece { center: piece.center + Vec2::X * shift, ..piece });
        let (from, to) = (from.or(to.map(|to| to.faded(0.0)))?, to.or(from.map(|from| from.faded(0.0)))?);
        Some(Move { from, to, rank: 0.0 })
    })
}

/// An outline a little way outside a circle: whole, or in so many dashes.
pub(super) fn ring(circle: Piece, gap: f32, dashes: u8, color: Color) -> impl Iterator<Item = Piece> {
    let (radius, step) = (circle.half_width + gap, TAU / f32::from(dashes));
    (0..dashes).map(move |dash| {
        let start = step * f32::from(dash);
        let angles = [start, lerp(start, start + step, if dashes == 1 { 1.0 } else { 0.42 })];
        let color = color.faded(circle.color.opacity() * 4.0);
        Piece { cap: 1.0, ..Piece::wedge(circle.center, angles, [radius - 0.8, radius + 0.8], color) }
    })
}
