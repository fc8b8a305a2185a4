//! The ordinary controls, for people who know which chart they want.

use super::Explorer;
use crate::Error;
use crate::data::ColumnKind;
use crate::demonstrate::evidence::Evidence;
use crate::demonstrate::tasks::usual;
use crate::spec::{Board, BoardView, ExploreSpec, Show, Sort, Spec, Task};
use crate::stage::{Controls, choose};

const TASKS: [(Option<Task>, &str); 11] = [
    (None, "None"),
    (Some(Task::Anomalies), "Find anomalies"),
    (Some(Task::Clusters), "Find clusters"),
    (Some(Task::Correlation), "Find a correlation"),
    (Some(Task::Derived), "Work out a total"),
    (Some(Task::Distribution), "See a distribution"),
    (Some(Task::Extremum), "Find the largest"),
    (Some(Task::Filter), "Filter"),
    (Some(Task::Order), "Put in order"),
    (Some(Task::Range), "Find a range"),
    (Some(Task::Retrieve), "Read a value"),
];

impl Explorer {
    pub(super) fn panel(&self, spec: &mut Spec, ui: &mut dyn Controls) {
        let Show::Explore(explore) = &mut spec.show else { return };
        ui.section("Demonstrate", true, &mut |ui| {
            ui.text("Search", &mut explore.search);
            choose(ui, "Task", &mut explore.task, &TASKS);
            ui.toggle("Pause recommendations", &mut explore.paused);
            ui.row(&mut |ui| {
                if ui.button("Clear the demonstration") {
                    explore.path.iter_mut().rev().take(1).for_each(|board| board.shown.clear());
                }
                if !spec.chart.brushes.is_empty() && ui.button("Clear the filters") {
                    spec.chart.brushes.clear();
                }
            });
        });
        ui.section("Chart", true, &mut |ui| {
            let Some(board) = self.pick(ui) else { return };
            let columns = [&board.x, &board.y, &board.size].into_iter().flatten().cloned();
            let caption =
                [board.view.kind().title().to_owned()].into_iter().chain(columns).collect::<Vec<_>>().join(", ");
            let color = board.color.as_ref().map(|name| format!(", coloured by {name}")).unwrap_or_default();
            explore.path.push(Board { caption: Some(caption + &color), ..board });
        });
        ui.section("Path", false, &mut |ui| {
            self.saving.show(ui, "Save as plain charts", |path| {
                let story = explore.story();
                if story.steps.is_empty() {
                    return Err(Error::setting("no chart on the path has both of its axes yet"));
                }
                Spec { show: Show::Story(story), ..self.spec.clone() }.save(path)
            });
            if ui.button("Start again") {
                *explore = ExploreSpec::default();
            }
        });
    }

    /// The chart that the pickers ask for, if it is a new one.
    fn pick(&self, ui: &mut dyn Controls) -> Option<Board> {
        let (stats, before) = (&self.stats, self.board().plain());
        let mut board = before.clone();
        choose(ui, "View", &mut board.view, &BoardView::ALL.map(|(view, _)| (view, view.kind().title())));
        let mut column = |label: &str, name: &mut Option<String>, is_optional: bool, suits: &dyn Fn(usize) -> bool| {
            let columns = stats.columns.iter().filter(|&&column| suits(column) || stats.index(name) == Some(column));
            let named = columns.map(|&column| (Some(stats.name(column).to_owned()), stats.name(column)));
            choose(ui, label, name, &Vec::from_iter(is_optional.then_some((None, "None")).into_iter().chain(named)));
        };
        let is_axis = |column: usize| stats.makes_bars(column);
        let is_measure = |column: usize| stats.measures().any(|axis| axis.column == column);
        let is_number = |column: usize| is_measure(column) && stats.column(column).kind() == ColumnKind::Number;
        match before.view {
            BoardView::Scatter => {
                column("X axis", &mut board.x, true, &is_axis);
                column("Y axis", &mut board.y, true, &is_axis);
                column("Size", &mut board.size, true, &is_measure);
            }
            BoardView::Bar | BoardView::Pie => {
                column("Group by", &mut board.x, false, &is_axis);
                column("Add up", &mut board.y, true, &is_number);
            }
            BoardView::Line => {
                column("X axis", &mut board.x, true, &is_measure);
                column("Y axis", &mut board.y, false, &is_number);
            }
            BoardView::Table => {}
        }
        column("Colour", &mut board.color, true, &is_axis);
        if matches!(before.view, BoardView::Bar | BoardView::Pie) {
            let orders = [
                (None, "By name"),
                (Some(Sort::Descending), "Largest first"),
                (Some(Sort::Ascending), "Smallest first"),
            ];
            choose(ui, "Order", &mut board.sort, &orders);
        }
        if board.color != before.color {
            board.colors.clear();
        }
        if board.view != before.view {
            // With no columns that suit it, the view is refused, and the panel says what it lacks.
            let lacking = Board { x: None, y: None, size: None, sort: None, top: None, ..board.clone() };
            board =
                usual(stats, board.view).map_or(lacking, |change| change.applied(stats, &board, &Evidence::default()));
        }
        (board != before).then_some(board)
    }
}
