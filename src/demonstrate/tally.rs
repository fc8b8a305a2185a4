//! The recommendation table. It is counted anew from a board's demonstrations, so a new board starts at nothing.

use super::change::{Change, Vote};
use super::column_stats::ColumnStats;
use super::evidence::Evidence;
use super::intents::{Case, INTENTS};
use super::tasks;
use crate::spec::{Board, BoardView, Task};

const LEAST_RELEVANCE: f64 = 0.3;

pub(super) struct Recommendation {
    pub change: Change,
    /// From 0.3 to 1.
    pub relevance: f64,
    pub reason: String,
    /// What accepting it gives.
    pub board: Board,
}

/// Best first.
pub(super) fn recommend(stats: &ColumnStats, board: &Board, task: Option<Task>) -> Vec<Recommendation> {
    let (mut evidence, mut table) = (Evidence::default(), INTENTS.map(|_| Vec::<Vote>::new()));
    for demonstration in &board.shown {
        demonstration.iter().for_each(|gesture| evidence.add(gesture));
        for (intent, counted) in INTENTS.iter().zip(&mut table) {
            if !demonstration.iter().any(intent.answers) {
                continue;
            }
            // A change that gets no vote now has been contradicted, and loses the votes that it had.
            let mut votes = (intent.votes)(&Case { stats, board, evidence: &evidence });
            for vote in &mut votes {
                vote.weight += counted.iter().find(|old| old.change == vote.change).map_or(0.0, |old| old.weight);
            }
            *counted = votes;
        }
    }
    let (present, mut recommendations) = (board.plain(), Vec::new());
    // Each kind is normalized by itself. Otherwise the four moves that build a stack would hide its one vote.
    let views = match task {
        Some(task) => tasks::votes(stats, task),
        None if board.view == BoardView::Table => tasks::votes_from_table(stats),
        None => Vec::new(),
    };
    for votes in [views].into_iter().chain(table) {
        let most = votes.iter().map(|vote| vote.weight).fold(0.0, f64::max);
        for Vote { change, weight, reason } in votes {
            let (relevance, board) = (weight / most, change.applied(stats, board, &evidence));
            if relevance >= LEAST_RELEVANCE && board != present {
                recommendations.push(Recommendation { change, relevance, reason, board });
            }
        }
    }
    recommendations.sort_by(|a, b| b.relevance.total_cmp(&a.relevance));
    recommendations
}
