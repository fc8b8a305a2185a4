//! `--follow` with no window: a still and the tables of values are written again whenever rows are appended.

use super::terminal;
use crate::follower::{Batch, Follower};
use crate::update::NewData;
use crate::{Result, Scene};

/// Calls `write` after each change, until the input ends. Rows that the chart cannot take wait for the next ones.
pub(super) fn keep_writing(
    scene: &mut Scene,
    follower: &Follower,
    mut write: impl FnMut(&mut Scene) -> Result<()>,
) -> Result<()> {
    let mut waiting = NewData::default();
    let mut outcome = Ok(());
    while let Some(batches) = follower.wait() {
        for Batch { rows, warnings } in batches {
            terminal::warn(&warnings);
            match rows.map(|rows| waiting.append(&scene.inputs, rows.into())) {
                Some(Ok(warnings)) => terminal::warn(warnings),
                Some(Err(error)) => terminal::say(&format!("warning: some new rows were left out: {error}")),
                None => {}
            }
        }
        if waiting.is_empty() {
            continue;
        }
        let had_failed = outcome.is_err();
        outcome = scene.take_in(&waiting);
        match &outcome {
            Ok(()) => {
                waiting = NewData::default();
                write(scene)?;
            }
            Err(error) => {
                waiting.compact(&scene.spec());
                if !had_failed {
                    terminal::warn(&[error.message().within("the chart stays as it was until more rows come")]);
                }
            }
        }
    }
    outcome
}
