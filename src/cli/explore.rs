//! `vizmorph explore`, and the flags that it shares with `vizmorph suggest`.

use super::flags::Given;
use super::run::{Call, DataFlags};
use crate::spec::{Board, BoardView, ExploreSpec, Gesture, Show, Spec, Task, View};
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct ExploreArgs {
    #[command(flatten)]
    demonstration: DemonstrationFlags,
    /// Mark the rows whose text holds any of these
    #[arg(long, value_name = "TEXT,TEXT", default_value = "", hide_default_value = true)]
    search: String,
    #[command(flatten)]
    data: DataFlags,
}

#[derive(clap::Args)]
pub(super) struct DemonstrationFlags {
    /// The chart to start from, such as scatter:X,Y or bar:GROUP [default: loose circles]
    #[arg(long, value_name = "VIEW", value_parser = board)]
    view: Option<Board>,
    /// Colour a row, counted from 0, by name or as #rrggbb (repeatable)
    #[arg(long, value_name = "ROW=COLOR", value_parser = gesture("paint"))]
    paint: Vec<Gesture>,
    /// Resize a row; 0.5 is the usual size, and it takes two rows (repeatable)
    #[arg(long, value_name = "ROW=0..1", value_parser = gesture("resize"))]
    resize: Vec<Gesture>,
    /// Put a row at a place in the plot, from 0 to 1 with y up (repeatable)
    #[arg(long = "move", value_name = "ROW=X,Y", value_parser = gesture("move"))]
    moves: Vec<Gesture>,
    /// Pile these rows up (repeatable)
    #[arg(long, value_name = "ROW,ROW,...", value_parser = gesture("stack"))]
    stack: Vec<Gesture>,
    /// Drag a bar to a place, from 0 at the left end to 1 at the right (repeatable)
    #[arg(long, value_name = "NAME=X", value_parser = gesture("move-bar"))]
    move_bar: Vec<Gesture>,
    /// Give a bar a length, from 0 to 1 for that of the longest (repeatable)
    #[arg(long, value_name = "NAME=LENGTH", value_parser = gesture("resize-bar"))]
    resize_bar: Vec<Gesture>,
    /// Recommend views for anomalies, clusters, correlation, derived, distribution, extremum, filter, order, range or retrieve
    #[arg(long, value_name = "TASK", value_parser = task)]
    pub task: Option<Task>,
}

fn gesture(verb: &'static str) -> impl Fn(&str) -> Result<Gesture> + Clone {
    move |text| format!("{verb} {text}").parse()
}

/// The paper's longer names, such as `find-anomalies` and `compute derived value`, are taken too.
fn task(text: &str) -> Result<Task> {
    let text = text.to_lowercase();
    let words: Vec<&str> = text.split([' ', '-', '_']).collect();
    let others = [
        (Task::Anomalies, "anomaly"),
        (Task::Anomalies, "outliers"),
        (Task::Clusters, "cluster"),
        (Task::Correlation, "correlate"),
        (Task::Extremum, "extrema"),
        (Task::Order, "sort"),
    ];
    let found = Task::ALL.into_iter().chain(others).find(|(_, name)| words.contains(name));
    let names = || Task::ALL.map(|(_, name)| name).join(", ");
    found.map(|(task, _)| task).ok_or_else(|| Error::setting(format!("the tasks are {}", names())))
}

fn board(text: &str) -> Result<Board> {
    let View { kind, columns, .. } = text.parse()?;
    let view = BoardView::ALL.into_iter().map(|(view, _)| view).find(|view| view.kind() == kind);
    let column = |index: usize| columns.get(index).cloned();
    let (view, x, y) = match (view, columns.len()) {
        (Some(view @ BoardView::Line), 1) => (view, None, column(0)),
        (Some(view @ BoardView::Scatter), 0..=3)
        | (Some(view @ (BoardView::Bar | BoardView::Pie | BoardView::Line)), 1..=2)
        | (Some(view @ BoardView::Table), 0) => (view, column(0), column(1)),
        _ => {
            let forms = "scatter[:X,Y,SIZE], bar:GROUP[,VALUE], pie:GROUP[,VALUE], line:[TIME,]VALUE or table";
            return Err(Error::setting(format!("a board starts from {forms}")));
        }
    };
    Ok(Board { view, x, y, size: column(2), ..Board::default() })
}

impl DemonstrationFlags {
    /// The first chart, with all the gestures as one demonstration.
    pub fn board(&self) -> Board {
        let gestures =
            [&self.stack[..], &self.moves, &self.resize, &self.paint, &self.move_bar, &self.resize_bar].concat();
        Board {
            shown: Vec::from_iter((!gestures.is_empty()).then_some(gestures)),
            ..self.view.clone().unwrap_or_default()
        }
    }
}

impl ExploreArgs {
    pub fn call(self, given: &Given) -> Result<Call> {
        let (path, task) = (vec![self.demonstration.board()], self.demonstration.task);
        let explore = ExploreSpec { path, task, search: self.search, ..ExploreSpec::default() };
        self.data.call(Spec::of(Show::Explore(explore)), given)
    }
}
