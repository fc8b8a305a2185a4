//! Measures how a value is brought to a target.

use crate::spec::{Encoding, Trial};

/// A value this near to the target is on it, in percentage points.
const TARGET_BAND: f64 = 2.0;
/// A hand that trembles by less than this has not turned back.
const TREMOR: f64 = 1.5;
pub(super) const START: f64 = 100.0;

pub(super) struct Meter {
    pub trial: Trial,
    /// 1 or -1, once the value has moved.
    heading: Option<f64>,
    /// The furthest that it has gone that way.
    furthest: f64,
    has_entered: bool,
}

impl Meter {
    pub fn new(encoding: Encoding, target: f64) -> Self {
        let trial = Trial { encoding, target, response: START, seconds: 0.0, re_entries: 0, direction_changes: 0 };
        Self { trial, heading: None, furthest: START, has_entered: false }
    }

    pub fn has_moved(&self) -> bool {
        self.heading.is_some()
    }

    pub fn note(&mut self, value: f64) {
        let trial = &mut self.trial;
        let (before, now) = (trial.response - trial.target, value - trial.target);
        // A quick hand passes through the target between two events.
        if before.abs() > TARGET_BAND && (now.abs() <= TARGET_BAND || before * now < 0.0) {
            trial.re_entries += u32::from(std::mem::replace(&mut self.has_entered, true));
        }
        let step = value - self.furthest;
        if self.heading == Some(step.signum()) {
            self.furthest = value;
        } else if step.abs() > TREMOR {
            trial.direction_changes += u32::from(self.heading.replace(step.signum()).is_some());
            self.furthest = value;
        }
        trial.response = value;
    }
}
