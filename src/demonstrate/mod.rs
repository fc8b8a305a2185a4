//! Charts by demonstration (Saket et al.): a person changes a few marks, and is offered the charts that match.
//!
//! Gestures add up to `evidence`. The `intents` turn that into votes for a `change`, and the `tally` counts them.
//! None of these knows any geometry, so `vizmorph suggest` and the `board` give the same answers.

mod board;
mod change;
mod column_stats;
mod evidence;
mod handles;
mod intents;
mod save_field;
mod tally;
mod tasks;
#[cfg(test)]
mod tests;

use serde::Serialize;

use self::change::Change;
use self::column_stats::ColumnStats;
use crate::Result;
use crate::data::Inputs;
use crate::spec::{Board, ExploreSpec, HandlesSpec, Sort, Spec, Task};
use crate::stage::Stage;

pub(crate) fn build(inputs: &Inputs, spec: &Spec, explore: &ExploreSpec) -> Result<Box<dyn Stage>> {
    Ok(Box::new(board::Explorer::new(inputs, spec, explore)?))
}

pub(crate) fn build_handles(spec: &Spec, handles: &HandlesSpec) -> Result<Box<dyn Stage>> {
    Ok(Box::new(handles::Practice::new(spec, handles)?))
}

/// A recommendation, as `vizmorph suggest` prints it.
#[derive(Debug, Serialize)]
pub(crate) struct Suggestion {
    pub change: &'static str,
    pub column: Option<String>,
    pub view: &'static str,
    pub relevance: f64,
    pub reason: String,
    pub title: String,
    /// The axes and the order of the chart that accepting it gives.
    x: Option<String>,
    y: Option<String>,
    order: Option<Sort>,
    /// How many horizontal bars it has, if its bars are horizontal.
    top: Option<usize>,
}

/// What a board would recommend, best first.
pub(crate) fn suggest(inputs: &Inputs, spec: &Spec, board: &Board, task: Option<Task>) -> Result<Vec<Suggestion>> {
    let stats = ColumnStats::new(inputs, spec)?;
    let board = &stats.counting_kept_rows(board.clone())?;
    stats.check(board)?;
    let describe = |tally::Recommendation { change, relevance, reason, board }| Suggestion {
        change: change.kind(),
        column: match change {
            Change::Sort(_) => board.x.clone(),
            _ => change.column().map(|column| stats.name(column).to_owned()),
        },
        view: board.view.kind().name(),
        relevance: (relevance * 1e4).round() / 1e4,
        reason,
        title: change.title(&stats),
        x: board.x,
        y: board.y,
        order: board.sort,
        top: board.top,
    };
    Ok(tally::recommend(&stats, board, task).into_iter().map(describe).collect())
}
