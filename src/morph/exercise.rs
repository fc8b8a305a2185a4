//! The tracking exercise in a window: a mark flashes, the morph plays, and the user picks that mark out.
//!
//! Its targets, and the rule for a right answer, are those of `vizmorph study`.

use glam::{Vec2, vec2};

use crate::marks::{Align, Font, Frame, Inks, Label, Marks, Piece, Runs, Sheet, Viewport, sides};
use crate::tracking::{Company, Footprint, Form, Target, TargetPool};

const FLASH_SECONDS: f32 = 2.4;
const FLASHES: f32 = 4.0;
/// In points. A click that is farther from every mark is no answer.
const REACH: f32 = 20.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Phase {
    #[default]
    NotBegun,
    /// With the seconds that it has lasted.
    Flashing(f32),
    Following,
    Revealing(f32),
}

#[derive(Default)]
pub(super) struct Exercise {
    phase: Phase,
    /// Whether each answer so far was right.
    answers: Vec<bool>,
    /// With the frame that it is for. It holds `None` if no mark is at both ends.
    pool: Option<(Viewport, Option<TargetPool>)>,
    /// Whether to play from the start, or to wait there.
    pub cue: Option<bool>,
}

impl Exercise {
    pub fn suits(&self, viewport: Viewport) -> bool {
        self.pool.as_ref().is_some_and(|(known, _)| *known == viewport)
    }

    /// Marks have other neighbours in a frame of another size, so the round starts again.
    pub fn set_pool(&mut self, viewport: Viewport, pool: Option<TargetPool>) {
        self.pool = Some((viewport, pool));
        self.phase = Phase::NotBegun;
    }

    /// Lone and crowded targets take turns.
    pub fn target(&self) -> Option<(&TargetPool, &Target)> {
        let pool = self.pool.as_ref()?.1.as_ref()?;
        let round = self.answers.len() - usize::from(matches!(self.phase, Phase::Revealing(_)));
        let targets = pool.targets(Company::BOTH[round % 2]);
        Some((pool, &targets[round / 2 % targets.len()]))
    }

    /// Says whether anything is flashing.
    pub fn tick(&mut self, elapsed: f32) -> bool {
        self.phase = match self.phase {
            _ if self.target().is_none() => return false,
            Phase::Following => return false,
            Phase::Flashing(seconds) if seconds < FLASH_SECONDS => Phase::Flashing(seconds + elapsed),
            Phase::Revealing(seconds) if seconds < FLASH_SECONDS => Phase::Revealing(seconds + elapsed),
            Phase::Flashing(_) => {
                self.cue = Some(true);
                Phase::Following
            }
            Phase::NotBegun | Phase::Revealing(_) => {
                self.cue = Some(false);
                Phase::Flashing(0.0)
            }
        };
        true
    }

    /// `at` is in points.
    pub fn answer(&mut self, at: Vec2, scale: f32) {
        let verdict = self.target().and_then(|(pool, target)| pool.is_picked(target, at * scale, REACH * scale));
        if let Some(is_right) = verdict.filter(|_| self.phase == Phase::Following) {
            self.answers.push(is_right);
            self.phase = Phase::Revealing(0.0);
        }
    }

    pub fn draw(&self, has_arrived: bool, inks: &Inks, frame: &mut Frame) {
        let (whole, scale) = (frame.viewport.rect(), frame.viewport.scale());
        let flashing = self.target().and_then(|(pool, target)| match self.phase {
            Phase::Flashing(seconds) => Some((&target.start, seconds)),
            Phase::Revealing(seconds) => Some((&pool.answers[target.answer], seconds)),
            _ => None,
        });
        if let Some((mark, seconds)) = flashing {
            let brightness = ((seconds / FLASH_SECONDS).min(1.0) * FLASHES * std::f32::consts::PI).sin().abs();
            let pieces = highlight(&mark.footprint, scale, inks).into_iter().map(|piece| piece.faded(brightness));
            frame.push(whole, Marks::Pieces(Runs::still(pieces).into()));
        }
        let at = vec2(whole.center().x, whole.bottom - 14.0);
        let label = Label::new(self.instruction(has_arrived), Font::bold(16.0), at, Align::Middle, inks.accent);
        let mut sheet = Sheet::default();
        sheet.backed_label(label, inks.background);
        frame.push_sheet(whole, sheet);
    }

    fn instruction(&self, has_arrived: bool) -> String {
        let right = self.answers.iter().filter(|&&is_right| is_right).count();
        let score = format!("{right} of {} right", self.answers.len());
        match self.phase {
            Phase::NotBegun if self.pool.is_some() && self.target().is_none() => "No mark is in both charts".into(),
            Phase::NotBegun => String::new(),
            Phase::Flashing(_) => "Remember the flashing mark".into(),
            Phase::Following if has_arrived => "Click where it is now".into(),
            Phase::Following => "Follow it".into(),
            Phase::Revealing(_) if self.answers.last() == Some(&true) => format!("Yes. {score}"),
            Phase::Revealing(_) => format!("No, it was this one. {score}"),
        }
    }
}

/// A ring round a dot, a stroke along a line, or an edge round a shape.
fn highlight(footprint: &Footprint, scale: f32, inks: &Inks) -> Vec<Piece> {
    let stroke = |[from, to]: [Vec2; 2], width: f32| Piece::segment(from / scale, to / scale, width, inks.text);
    let of_form = |form: &Form| match form {
        Form::Capsule { ends: [from, to], radius } if from == to => {
            vec![Piece::ring(Vec2::from(*from) / scale, radius / scale + 3.0, 3.0, inks.text)]
        }
        Form::Capsule { ends, radius } => vec![stroke(ends.map(Vec2::from), 2.0 * radius / scale + 3.0)],
        Form::Outline { rings } => rings.iter().flat_map(|ring| sides(ring)).map(|side| stroke(side, 3.0)).collect(),
    };
    footprint.forms().flat_map(of_form).collect()
}
