//! Views for a task, from the guidelines and results of Saket, Endert and Demiralp's study of five basic charts.

use super::change::{Change, Vote};
use super::column_stats::ColumnStats;
use crate::chart::Axis;
use crate::data::ColumnKind;
use crate::spec::BoardView::{self, Bar, Line, Pie, Scatter, Table};
use crate::spec::{Sort, Task};

/// What each place in a ranking costs in relevance.
const STEP: f64 = 0.15;
/// Columns are chosen from a sample, so that the answer does not wait for the size of the table.
const SAMPLE: usize = 1000;
const MOST_COMPARED: usize = 24;

const DEFAULT_BAR: (BoardView, &str) = (Bar, "Bars are read well in every task");
const DEFAULT_SCATTER: (BoardView, &str) = (Scatter, "A scatterplot is a safe choice in every task");
const AS_GOOD_TABLE: (BoardView, &str) = (Table, "A table does about as well as bars here, and people like it");
const AS_GOOD_PIE: (BoardView, &str) = (Pie, "With few wedges, a pie does about as well as bars here");

/// Best first. Views that did badly are left out: lines where exact values are read, and pies for patterns.
fn ranking(task: Task) -> &'static [(BoardView, &'static str)] {
    match task {
        Task::Anomalies => &[
            (Scatter, "Odd rows stand apart, and are found quickly and accurately"),
            (Bar, "Bars show odd values quickly and accurately too"),
        ],
        Task::Clusters => &[
            (Pie, "Groups are counted fastest as wedges"),
            (Bar, "Groups are also easy to tell apart as bars"),
            DEFAULT_SCATTER,
            AS_GOOD_TABLE,
        ],
        Task::Correlation => &[
            (Line, "A trend is judged most accurately from a line"),
            (Scatter, "A cloud of points shows a trend nearly as well"),
            DEFAULT_BAR,
        ],
        Task::Distribution => &[
            (Bar, "Bars are read well in every task, and people prefer them for this one"),
            (Line, "Spread is judged accurately from a line"),
            DEFAULT_SCATTER,
        ],
        Task::Extremum => &[
            (Bar, "The largest is found fastest and most accurately among bars"),
            DEFAULT_SCATTER,
            AS_GOOD_TABLE,
            AS_GOOD_PIE,
        ],
        Task::Order => &[(Bar, "Bars are the easiest marks to rank"), DEFAULT_SCATTER, AS_GOOD_TABLE, AS_GOOD_PIE],
        Task::Retrieve => &[
            (Table, "An exact value is read fastest and most accurately from a table"),
            DEFAULT_BAR,
            DEFAULT_SCATTER,
            AS_GOOD_PIE,
        ],
        Task::Derived | Task::Filter | Task::Range => &[DEFAULT_BAR, DEFAULT_SCATTER, AS_GOOD_TABLE, AS_GOOD_PIE],
    }
}

/// Pearson's r over a sample of the rows that have both values, unless either is constant there.
fn correlation(x: &Axis, y: &Axis) -> Option<f64> {
    let rows = (0..x.places.len()).step_by(x.places.len().div_ceil(SAMPLE).max(1));
    let points: Vec<_> = rows.filter_map(|row| Some(glam::vec2(x.unit(row)?, y.unit(row)?).as_dvec2())).collect();
    let mean = points.iter().sum::<glam::DVec2>() / points.len() as f64;
    let apart = || points.iter().map(|point| point - mean);
    let spread = apart().map(|apart| apart * apart).sum::<glam::DVec2>().element_product().sqrt();
    (spread > 1e-12).then(|| apart().map(|apart| apart.x * apart.y).sum::<f64>() / spread)
}

/// The columns that suit each part of a chart.
struct Cast {
    /// The first two measures, or for a correlation the two that are most strongly related.
    pair: Option<[usize; 2]>,
    value: Option<usize>,
    group: Option<usize>,
    time: Option<usize>,
}

impl Cast {
    fn new(stats: &ColumnStats, task: Task) -> Self {
        let kind = |column: usize| stats.column(column).kind();
        let mut measures: Vec<&Axis> = stats.measures().collect();
        measures.sort_by_key(|axis| stats.is_categorical(axis.column));
        measures.truncate(MOST_COMPARED);
        let pairs = measures.iter().enumerate().flat_map(|(at, x)| measures[at + 1..].iter().map(move |y| [*x, *y]));
        let strength = |[x, y]: [&Axis; 2]| {
            let is_coarse = stats.is_categorical(x.column) || stats.is_categorical(y.column);
            Some((!is_coarse, correlation(x, y)?.abs().to_bits(), [x.column, y.column]))
        };
        let pair = match task {
            Task::Correlation => pairs.filter_map(strength).max().map(|(.., pair)| pair),
            _ => pairs.take(1).map(|pair| pair.map(|axis| axis.column)).next(),
        };
        // A time belongs along the bottom.
        let pair = pair.map(|[x, y]| if kind(y) == ColumnKind::Time { [y, x] } else { [x, y] });
        let first = |wanted: ColumnKind| measures.iter().map(|axis| axis.column).find(|&column| kind(column) == wanted);
        let groups = stats.columns.iter().copied().filter(|&column| stats.makes_bars(column));
        let group = groups.min_by_key(|&column| {
            let count = stats.value_count(column);
            (!stats.is_categorical(column), kind(column) != ColumnKind::Category, count.is_none(), count == Some(2))
        });
        Self { pair, value: first(ColumnKind::Number), group, time: first(ColumnKind::Time) }
    }

    /// `None` if the table lacks the columns that the view needs.
    fn change(&self, stats: &ColumnStats, view: BoardView, task: Task) -> Option<Change> {
        let trend = self.pair.filter(|&[_, y]| stats.column(y).kind() == ColumnKind::Number);
        let (x, y) = match (view, task) {
            (Scatter, _) => self.pair.map(|[x, y]| (Some(x), Some(y)))?,
            (Line | Bar, Task::Correlation) => trend.map(|[x, y]| (Some(x), Some(y)))?,
            (Line, _) => (self.time, Some(self.value?)),
            (Bar, Task::Anomalies | Task::Distribution | Task::Filter | Task::Range) => {
                (Some(self.value.or(self.group)?), None)
            }
            (Bar, Task::Derived) => (Some(self.group?), self.value),
            (Bar | Pie, _) => (Some(self.group?), None),
            (Table, _) => (None, None),
        };
        let is_ranked = matches!((view, task), (Bar | Pie, Task::Extremum | Task::Order));
        Some(Change::View { view, x, y, sort: is_ranked.then_some(Sort::Descending) })
    }
}

pub(super) fn votes(stats: &ColumnStats, task: Task) -> Vec<Vote> {
    votes_for(ranking(task), stats, task)
}

/// A table has no circles to demonstrate with, so it is offered the other views unasked.
pub(super) fn votes_from_table(stats: &ColumnStats) -> Vec<Vote> {
    let views = [
        (Scatter, "Each row becomes a circle that can be moved"),
        (Bar, "The rows are counted in groups"),
        (Pie, "The groups are shares of the whole"),
        (Line, "One column's values are joined in order"),
    ];
    votes_for(&views, stats, Task::Clusters)
}

/// The views are ranked best first, and the task chooses their columns.
fn votes_for(views: &[(BoardView, &str)], stats: &ColumnStats, task: Task) -> Vec<Vote> {
    let cast = Cast::new(stats, task);
    let vote = |(place, &(view, reason)): (usize, &(BoardView, &str))| {
        Some(Vote { change: cast.change(stats, view, task)?, weight: 1.0 - STEP * place as f64, reason: reason.into() })
    };
    views.iter().enumerate().filter_map(vote).collect()
}

/// A view with the columns that suit it, for a picker.
pub(super) fn usual(stats: &ColumnStats, view: BoardView) -> Option<Change> {
    Cast::new(stats, Task::Clusters).change(stats, view, Task::Clusters)
}
