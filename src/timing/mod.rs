//! Easing, stages and the playback clock.

mod clock;
#[cfg(not(browser))]
mod percentiles;

pub(crate) use clock::Clock;
#[cfg(not(browser))]
pub(crate) use percentiles::Percentiles;

/// Slow in, slow out. Twin: `ease` in `shaders/common.wgsl`.
pub(crate) fn ease(progress: f32) -> f32 {
    let t = progress.clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The inverse of `ease`, for a shader that eases what it is given.
pub(crate) fn uneased(eased: f32) -> f32 {
    0.5 - ((1.0 - 2.0 * eased).asin() / 3.0).sin()
}

/// How far `value` is through the stage from `start` to `end`, held at 0 before it and 1 after it.
pub(crate) fn stage(value: f32, start: f32, end: f32) -> f32 {
    if value >= end {
        1.0
    } else if value <= start {
        0.0
    } else {
        (value - start) / (end - start)
    }
}

/// Linear interpolation that is exact at both ends.
pub(crate) fn lerp(from: f32, to: f32, amount: f32) -> f32 {
    from * (1.0 - amount) + to * amount
}

/// How far each stage of a morph has gone, from 0 to 1, after easing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Phase {
    pub leave: f32,
    /// Along x and along y. Marks may move along one and then the other.
    pub travel: [f32; 2],
    pub enter: f32,
    /// Whether marks leave and enter during the move, so that their names must stay until halfway.
    pub hands_over: bool,
}

impl Phase {
    /// How much is seen of what only the first chart has, and of what only the second has.
    pub fn presences(self) -> [f32; 2] {
        [1.0 - self.leave, self.enter]
    }

    pub fn mean_travel(self) -> f32 {
        self.travel[0].midpoint(self.travel[1])
    }
}

/// Moves `value` toward `goal` by at most `step`. Says whether it moved.
pub(crate) fn approach(value: &mut f32, goal: f32, step: f32) -> bool {
    let moved = *value != goal;
    *value = if (goal - *value).abs() <= step { goal } else { *value + step.copysign(goal - *value) };
    moved
}

/// The evenly spaced positions of `count` frames, the first at 0 and the last at 1. A lone frame shows the end.
pub(crate) fn frame_positions(count: usize) -> impl ExactSizeIterator<Item = f64> + Clone {
    (0..count).map(move |index| if count == 1 { 1.0 } else { index as f64 / (count - 1) as f64 })
}

choices! {
    /// How a movement speeds up and slows down.
    #[derive(Default)]
    Easing {
        /// Slowly at both ends.
        #[default]
        Smooth = "smooth",
        /// At one speed.
        Linear = "linear",
        /// Slowly at the start.
        In = "in",
        /// Slowly at the end.
        Out = "out",
    }
}

impl Easing {
    /// Of t, its square and its cube, which is how a shader takes it.
    pub(crate) fn factors(self) -> [f32; 3] {
        match self {
            Self::Smooth => [0.0, 3.0, -2.0],
            Self::Linear => [1.0, 0.0, 0.0],
            Self::In => [0.0, 0.0, 1.0],
            Self::Out => [3.0, -3.0, 1.0],
        }
    }

    pub(crate) fn apply(self, progress: f32) -> f32 {
        let (t, [linear, square, cube]) = (progress.clamp(0.0, 1.0), self.factors());
        t * (linear + t * (square + t * cube))
    }
}
