//! When each of a morph's three stages plays: what leaves or divides, what moves, and what merges or enters.

use crate::spec::Timing;
use crate::timing::{Easing, Phase, ease, stage};

/// The share of a morph in which things fade, if they have no stage to themselves.
const QUICK_FADE: f32 = 0.16;
/// The share of a fade that a hurried move waits for. Halfway through the fade it has gone under a hundredth of its way.
const HURRIED_WAIT: f32 = 0.25;

/// What a first or last stage has to do. The more it is, the longer the stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Load {
    Nothing,
    /// An axis fades, or a shape shows its cells.
    Guides,
    /// Marks shrink, grow or divide.
    Marks,
    /// Rows fade. They share one draw with the rows that move, so they take as long as those.
    Rows,
}

impl Load {
    /// The length of its stage, where a plain move takes 1.
    fn length(self) -> f32 {
        match self {
            Self::Nothing => 0.0,
            Self::Guides => 0.24,
            Self::Marks => 0.42,
            Self::Rows => 1.0,
        }
    }
}

/// Whether marks move along both axes at once, or along one and then the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Together,
    XFirst,
    YFirst,
}

impl Order {
    /// How far marks have moved along x and along y.
    pub fn amounts(self, progress: f32, easing: Easing) -> [f32; 2] {
        let first = stage(progress, 0.0, 0.53);
        let second = stage(progress, 0.47, 1.0);
        let shares = match self {
            Self::Together => [progress; 2],
            Self::XFirst => [first, second],
            Self::YFirst => [second, first],
        };
        shares.map(|share| easing.apply(share))
    }
}

/// What the marks ask of a schedule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Demands {
    /// Of the first stage and of the last.
    pub loads: [Load; 2],
    /// The length of the move, where a plain one takes 1.
    pub travel: f32,
    pub order: Order,
    /// Whether marks leave and enter during the move, and not in stages of their own.
    pub hands_over: bool,
    /// Whether the move starts, slowly, while axes are still fading, and ends after the new ones have begun to show.
    pub is_hurried: bool,
}

/// Each stage's start and end, as shares of the morph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub leave: [f32; 2],
    pub travel: [f32; 2],
    pub enter: [f32; 2],
    pub order: Order,
    pub easing: Easing,
    hands_over: bool,
}

impl Schedule {
    pub fn new(demands: Demands, timing: Timing, easing: Easing) -> Self {
        let is_staged = timing == Timing::Staged;
        let [first, last] = demands.loads.map(|load| if is_staged { load.length() } else { 0.0 });
        let total = first + demands.travel + last;
        let share = |length: f32| if length > 0.0 { length / total } else { QUICK_FADE };
        let waited = if demands.is_hurried && demands.loads.iter().all(|&load| load <= Load::Guides) {
            HURRIED_WAIT
        } else {
            1.0
        };
        Self {
            leave: [0.0, share(first)],
            travel: [waited * first / total, 1.0 - waited * last / total],
            enter: [1.0 - share(last), 1.0],
            order: if is_staged { demands.order } else { Order::Together },
            easing,
            hands_over: demands.hands_over,
        }
    }

    /// How far the move has gone, before easing.
    pub fn progress(&self, blend: f32) -> f32 {
        stage(blend, self.travel[0], self.travel[1])
    }

    /// How much is left of the first chart, and how much has come of the second, before easing.
    pub fn presences(&self, blend: f32) -> [f32; 2] {
        [1.0 - stage(blend, self.leave[0], self.leave[1]), stage(blend, self.enter[0], self.enter[1])]
    }

    pub fn phase(&self, blend: f32) -> Phase {
        let [earlier, later] = self.presences(blend).map(ease);
        let travel = self.order.amounts(self.progress(blend), self.easing);
        Phase { leave: 1.0 - earlier, travel, enter: later, hands_over: self.hands_over }
    }
}
