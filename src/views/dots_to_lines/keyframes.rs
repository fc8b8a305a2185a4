//! The nodes' ways as moves that the shader plays. Each stage is cut into legs that are short enough to be straight.

use super::design::STAGE_SECONDS;
use crate::marks::{Frame, Keyframe, Marks, Move, Pace, Piece, Pieces, Runs};
use crate::timing::{Easing, uneased};

/// In eased time. Parts have faded in by the second, and start to fade out at the last but one.
const KNOTS: [f32; 6] = [0.0, 0.05, 0.3, 0.55, 0.8, 1.0];

pub(super) struct Keyframes {
    /// For each stage, its legs.
    stages: Vec<Vec<Runs<Move>>>,
    longest_delay: f32,
}

impl Keyframes {
    /// `pieces` is given a row and the seconds since it set off.
    pub fn new(
        seconds: f32,
        delays: &[f32],
        rows: &[usize],
        pieces: impl Fn(usize, f32) -> Option<[Piece; 3]>,
    ) -> Self {
        let longest_delay = delays.iter().copied().fold(0.0, f32::max);
        let leg = |stage: usize, knots: &[f32]| {
            let [start, end] = [knots[0], knots[1]].map(|knot| (stage as f32 + uneased(knot)) * STAGE_SECONDS);
            Runs::moving(rows.iter().flat_map(|&row| {
                let rank = delays[row] / longest_delay.max(1e-9);
                let ends = pieces(row, start).zip(pieces(row, end)).into_iter();
                ends.flat_map(move |(from, to)| {
                    from.into_iter().zip(to).map(move |(from, to)| Move::straight(from, to, rank))
                })
            }))
        };
        let stage = |stage| KNOTS.windows(2).map(|knots| leg(stage, knots)).collect();
        Self { stages: (0..(seconds / STAGE_SECONDS) as usize).map(stage).collect(), longest_delay }
    }

    /// So many seconds after the first node set off.
    pub fn draw(&self, seconds: f32, frame: &mut Frame) {
        let length = STAGE_SECONDS + self.longest_delay;
        let pace = Pace { stagger: self.longest_delay / length, easing: Easing::Smooth };
        for (stage, legs) in self.stages.iter().enumerate() {
            let progress = (seconds - stage as f32 * STAGE_SECONDS) / length;
            for (leg, runs) in legs.iter().enumerate() {
                let moving = [KNOTS[leg], KNOTS[leg + 1]];
                let is_outermost = [stage + leg == 0, stage + 1 == self.stages.len() && leg + 1 == legs.len()];
                let shown = [0, 1].map(|end| if is_outermost[end] { Keyframe::ALWAYS.shown[end] } else { moving[end] });
                if (is_outermost[0] || progress >= 0.0) && (is_outermost[1] || progress <= 1.0) {
                    let pieces = Pieces { progress, pace, keyframe: Keyframe { moving, shown }, ..runs.clone().into() };
                    frame.push(frame.viewport.rect(), Marks::Pieces(pieces));
                }
            }
        }
    }
}
