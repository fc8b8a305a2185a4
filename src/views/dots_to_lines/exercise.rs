//! The tracking exercise: a dot flashes, the morph plays, and the user picks its line (section 4 of the paper).

use crate::random::hash;

const FLASH_SECONDS: f32 = 2.4;
const FLASHES: f32 = 4.0;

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
    node: usize,
    pub cue: Option<(f32, bool)>,
}

impl Exercise {
    /// `nodes` gives those that have a line. Says whether anything is flashing.
    pub fn tick(&mut self, elapsed: f32, seed: u64, nodes: impl FnOnce() -> Vec<usize>) -> bool {
        self.phase = match self.phase {
            Phase::Following => return false,
            Phase::Flashing(seconds) if seconds < FLASH_SECONDS => Phase::Flashing(seconds + elapsed),
            Phase::Revealing(seconds) if seconds < FLASH_SECONDS => Phase::Revealing(seconds + elapsed),
            Phase::Flashing(_) => {
                self.cue = Some((0.0, true));
                Phase::Following
            }
            Phase::NotBegun | Phase::Revealing(_) => {
                let nodes = nodes();
                let pick = hash(seed, self.answers.len() as u64) as usize % nodes.len().max(1);
                self.node = nodes.get(pick).copied().unwrap_or(0);
                self.cue = Some((0.0, false));
                Phase::Flashing(0.0)
            }
        };
        true
    }

    /// `is_near` says whether a node's line is where the user pointed. Lines that coincide are all right.
    pub fn answer(&mut self, is_near: impl FnOnce(usize) -> bool) {
        if self.phase == Phase::Following {
            self.answers.push(is_near(self.node));
            self.phase = Phase::Revealing(0.0);
        }
    }

    /// The node that is flashing, and how brightly.
    pub fn flash(&self) -> Option<(usize, f32)> {
        let (Phase::Flashing(seconds) | Phase::Revealing(seconds)) = self.phase else { return None };
        Some((self.node, ((seconds / FLASH_SECONDS).min(1.0) * FLASHES * std::f32::consts::PI).sin().abs()))
    }

    pub fn instruction(&self, has_arrived: bool) -> Option<String> {
        let score =
            format!("{} of {} right", self.answers.iter().filter(|&&is_right| is_right).count(), self.answers.len());
        Some(match self.phase {
            Phase::NotBegun => return None,
            Phase::Flashing(_) => "Remember the flashing dot".into(),
            Phase::Following if has_arrived => "Click its line".into(),
            Phase::Following => "Follow it".into(),
            Phase::Revealing(_) if self.answers.last() == Some(&true) => format!("Yes. {score}"),
            Phase::Revealing(_) => format!("No, it was this one. {score}"),
        })
    }
}
