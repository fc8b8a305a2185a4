//! The things that can be recommended, and what each does to a board.

use super::column_stats::ColumnStats;
use super::evidence::Evidence;
use crate::spec::{Board, BoardView, Sort};

/// More would leave their names no room.
const MOST_HORIZONTAL_BARS: usize = 25;

/// Columns are given by index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    X(usize),
    Y(usize),
    Size(usize),
    Color(usize),
    Bar(usize),
    HorizontalBar(usize),
    /// The column that bars add up.
    Length(usize),
    Sort(Sort),
    View {
        view: BoardView,
        x: Option<usize>,
        y: Option<usize>,
        sort: Option<Sort>,
    },
}

/// What one demonstration says for a change.
pub(super) struct Vote {
    pub change: Change,
    /// 1, or less for a runner-up.
    pub weight: f64,
    pub reason: String,
}

impl Change {
    pub fn kind(self) -> &'static str {
        match self {
            Self::X(_) => "x",
            Self::Y(_) => "y",
            Self::Size(_) => "size",
            Self::Color(_) => "color",
            Self::Bar(_) | Self::HorizontalBar(_) => "bar",
            Self::Length(_) => "length",
            Self::Sort(_) => "sort",
            Self::View { .. } => "view",
        }
    }

    pub fn column(self) -> Option<usize> {
        match self {
            Self::X(column)
            | Self::Y(column)
            | Self::Size(column)
            | Self::Color(column)
            | Self::Bar(column)
            | Self::HorizontalBar(column)
            | Self::Length(column) => Some(column),
            Self::View { x, y, .. } => x.or(y),
            Self::Sort(_) => None,
        }
    }

    pub fn title(self, stats: &ColumnStats) -> String {
        let name = |column: usize| stats.name(column);
        match self {
            Self::X(column) => format!("{} on the x axis", name(column)),
            Self::Y(column) => format!("{} on the y axis", name(column)),
            Self::Size(column) => format!("Size by {}", name(column)),
            Self::Color(column) => format!("Colour by {}", name(column)),
            Self::Bar(column) => format!("Bars by {}", name(column)),
            Self::HorizontalBar(column) => format!("Horizontal bars by {}", name(column)),
            Self::Length(column) => format!("Length by total {}", name(column)),
            Self::Sort(Sort::Descending) => "Sort, longest first".into(),
            Self::Sort(Sort::Ascending) => "Sort, shortest first".into(),
            Self::View { view, x, y, .. } => match (view, x.map(name), y.map(name)) {
                (BoardView::Scatter, Some(x), Some(y)) => format!("{y} against {x}"),
                (_, Some(x), Some(y)) => format!("{} of {y} by {x}", view.kind().title()),
                (_, Some(only), None) | (_, None, Some(only)) => format!("{} of {only}", view.kind().title()),
                (_, None, None) => view.kind().title().into(),
            },
        }
    }

    /// The board that accepting it gives.
    pub fn applied(self, stats: &ColumnStats, board: &Board, evidence: &Evidence) -> Board {
        let (name, mut next) = (|column: usize| stats.name(column).to_owned(), board.plain());
        match self {
            Self::X(column) | Self::Y(column) => {
                let (own, other) =
                    if self == Self::X(column) { (&mut next.x, &mut next.y) } else { (&mut next.y, &mut next.x) };
                let before = own.replace(name(column));
                // A column against itself shows nothing, so the axes trade places.
                if own == other && before != *own {
                    *other = before;
                }
            }
            Self::Size(column) => next.size = Some(name(column)),
            Self::Color(column) => {
                if next.color.replace(name(column)) != next.color {
                    next.colors.clear();
                }
                let grouping = stats.grouping(column);
                for (&row, &color) in &evidence.paints {
                    next.colors.retain(|_, own| *own != color);
                    next.colors.insert(grouping.names[grouping.of_row[row] as usize].clone(), color);
                }
            }
            Self::Bar(column) => {
                let bars = Self::View { view: BoardView::Bar, x: Some(column), y: None, sort: None };
                return bars.applied(stats, board, evidence);
            }
            Self::HorizontalBar(column) => {
                let top = Some(stats.grouping(column).names.len().clamp(1, MOST_HORIZONTAL_BARS));
                return Board { top, ..Self::Bar(column).applied(stats, board, evidence) };
            }
            Self::Length(column) => next.y = Some(name(column)),
            Self::Sort(sort) => next.sort = Some(sort),
            Self::View { view, x, y, sort } => {
                // Circles that are counted must all be alike.
                let size = next.size.take().filter(|_| view == BoardView::Scatter);
                next = Board { view, x: x.map(name), y: y.map(name), size, sort, top: None, ..next };
            }
        }
        next
    }
}
