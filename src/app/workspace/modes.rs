//! A chart, its rows sampled through time, and a board to demonstrate on: three ways to show the same rows.

use super::{Sight, Workspace, as_step, step_of};
use crate::spec::{Board, BoardView, ExploreSpec, PixelplexSpec, Show, Spec, View, ViewKind};

/// Each as it was left.
#[derive(Default)]
pub(super) struct Modes {
    chart: Option<Show>,
    sampling: PixelplexSpec,
    explore: Option<ExploreSpec>,
}

/// The nearest that a board comes to a chart.
fn board_of(view: &View, state: &Spec) -> Board {
    let mut board = Board { color: state.chart.color.clone(), ..Board::default() };
    let kind = BoardView::ALL.into_iter().map(|(own, _)| own).find(|own| own.kind() == view.kind);
    let column = |index: usize| view.columns.get(index).filter(|name| state.chart.columns.contains(name)).cloned();
    if let Some(kind @ (BoardView::Scatter | BoardView::Bar | BoardView::Pie)) = kind.filter(|_| column(0).is_some()) {
        (board.view, board.x, board.y, board.size) = (kind, column(0), column(1), column(2));
    }
    board
}

impl Modes {
    /// The plain chart that is nearest to sampling or to a board. If it `returns`, the one that was left will do.
    pub fn chart_for(&self, state: &Spec, returns: bool) -> Option<Spec> {
        let left = self.chart.clone().filter(|_| returns).map(|show| Spec { show, ..state.clone() });
        let Show::Explore(explore) = &state.show else {
            return left.or(Some(as_step(state, ViewKind::Parallel.into())));
        };
        let board = explore.path.last()?;
        let mut plain = match board.as_view() {
            Some(view) if explore.path.len() > 1 || left.is_none() => as_step(state, view),
            _ => left.or(returns.then(|| as_step(state, ViewKind::Table.into())))?,
        };
        (plain.chart.color, plain.chart.sort) = (board.color.clone(), board.sort);
        Some(plain)
    }
}

impl Workspace {
    pub(super) fn mode_tabs(&mut self, ui: &mut egui::Ui, state: &mut Spec, sight: &mut Sight) {
        let before = match state.show {
            Show::Pixelplex(_) => 1,
            Show::Explore(_) => 2,
            _ => 0,
        };
        let (mut mode, is_of_table) = (before, sight.scene.is_of_table());
        ui.horizontal(|ui| {
            let tabs = [
                ("Chart", "Any view of the rows"),
                ("Sample", "Sample the rows through time"),
                ("Demonstrate", "Move the marks, and be offered charts"),
            ];
            for (index, (name, hint)) in tabs.into_iter().enumerate().take(if is_of_table { 3 } else { 2 }) {
                if ui.add(egui::Button::new(name).selected(mode == index)).on_hover_text(hint).clicked() {
                    mode = index;
                }
            }
        });
        if mode == before {
            return;
        }
        let view = sight.view();
        match &state.show {
            Show::Pixelplex(sampling) => self.modes.sampling = sampling.clone(),
            Show::Explore(explore) => self.modes.explore = Some(explore.clone()),
            show => self.modes.chart = Some(show.clone()),
        }
        *state = self.modes.chart_for(state, true).filter(|_| before > 0).unwrap_or_else(|| state.clone());
        match mode {
            1 => state.show = Show::Pixelplex(self.modes.sampling.clone()),
            2 => {
                let view = view.or(step_of(state).map(|step| step.view.clone())).unwrap_or(ViewKind::Table.into());
                let board = board_of(&view, state);
                let mut explore =
                    self.modes.explore.clone().unwrap_or(ExploreSpec { path: Vec::new(), ..Default::default() });
                if explore.path.last().is_none_or(|last| last.as_view() != board.as_view() && board.as_view().is_some())
                {
                    explore.path.push(board);
                }
                state.show = Show::Explore(explore);
            }
            _ => {}
        }
        // Each scene derives columns of its own from a graph, a hierarchy or regions.
        if !is_of_table {
            state.chart = Default::default();
        }
    }
}
