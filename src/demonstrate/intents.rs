//! The seven intent functions of the paper, and one for the lengths of bars. Each looks at all the evidence, and votes for the changes that would explain it.

use super::change::{Change, Vote};
use super::column_stats::ColumnStats;
use super::evidence::Evidence;
use crate::data::ColumnKind;
use crate::layout::counted;
use crate::spec::{Board, BoardView, Gesture, Sort};

/// How far a hand may be expected to miss, as a share of an axis. It sets how fast runners-up lose weight.
const SLOPPINESS: f64 = 0.12;
/// How far a hand strays sideways from a straight drag, as a share of an axis.
const TREMBLE: f32 = 0.04;
const LEAST_WEIGHT: f64 = 0.1;
const MOST_FITS: usize = 5;
const MOST_SCATTERPLOTS: usize = 8;
/// Sizes that are further than this from a column's values, on average, say nothing about it.
const WORST_SIZE_FIT: f64 = 0.5;
/// The same for the lengths of bars, which a hand sets more exactly.
const WORST_LENGTH_FIT: f64 = 0.25;
/// The weight of a stack whose values are in one bin of an axis, but not equal.
const SAME_BIN: f64 = 0.6;

pub(super) struct Case<'a> {
    pub stats: &'a ColumnStats,
    pub board: &'a Board,
    pub evidence: &'a Evidence,
}

pub(super) struct Intent {
    pub answers: fn(&Gesture) -> bool,
    /// Best first.
    pub votes: fn(&Case) -> Vec<Vote>,
}

/// Where two recommendations are equally relevant, the more deliberate gesture comes first.
pub(super) const INTENTS: [Intent; 8] = [
    Intent { answers: moves, votes: bar_chart },
    Intent { answers: |gesture| matches!(gesture, Gesture::MoveBar(..)), votes: sort },
    Intent { answers: |gesture| matches!(gesture, Gesture::ResizeBar(..)), votes: length },
    Intent { answers: moves, votes: scatterplot },
    Intent { answers: |gesture| matches!(gesture, Gesture::Paint(..) | Gesture::Reset(_)), votes: color },
    Intent { answers: |gesture| matches!(gesture, Gesture::Resize(..) | Gesture::Reset(_)), votes: size },
    Intent { answers: moves, votes: |case| axis(case, 0) },
    Intent { answers: moves, votes: |case| axis(case, 1) },
];

fn moves(gesture: &Gesture) -> bool {
    matches!(gesture, Gesture::Move(..) | Gesture::Stack(_) | Gesture::Reset(_))
}

struct Fit {
    column: usize,
    weight: f64,
    /// The root mean square of the differences.
    miss: f64,
}

impl Fit {
    fn percent(&self) -> String {
        format!("{:.0}%", (self.miss * 100.0).ceil().max(1.0))
    }
}

/// The columns whose normalized values have the least sum of squared differences from `shown`, best first.
///
/// Only the demonstrated rows take part: the others would always vote for the column that placed them.
/// A column that lacks a value for one of these rows could not show it, and is passed over.
fn fits(stats: &ColumnStats, shown: &[(usize, f32)], is_place: bool) -> Vec<Fit> {
    let errors = stats.measures().filter(|_| !shown.is_empty()).filter_map(|axis| {
        let unit = |row: usize| axis.unit(row).map(|unit| if is_place { axis.directed(unit) } else { unit });
        let squares = shown.iter().map(|&(row, wanted)| Some(f64::from(unit(row)? - wanted).powi(2)));
        Some((axis.column, squares.sum::<Option<f64>>()?))
    });
    ranked(errors.collect(), shown.len())
}

/// Best first, from each column's sum of squared differences over so many marks.
fn ranked(mut errors: Vec<(usize, f64)>, marks: usize) -> Vec<Fit> {
    errors.sort_by(|a, b| a.1.total_cmp(&b.1));
    let fit = |&(column, error): &(usize, f64)| Fit {
        column,
        // Its likelihood beside that of the best.
        weight: ((errors[0].1 - error) / (2.0 * SLOPPINESS.powi(2))).exp(),
        miss: (error / marks as f64).sqrt(),
    };
    errors.iter().map(fit).collect()
}

fn close_fits(fits: Vec<Fit>) -> impl Iterator<Item = Fit> {
    fits.into_iter().take(MOST_FITS).filter(|fit| fit.weight >= LEAST_WEIGHT)
}

fn place_fits(case: &Case, side: usize) -> Vec<Fit> {
    fits(case.stats, &Vec::from_iter(case.evidence.places.iter().map(|(&row, place)| (row, place[side]))), true)
}

/// Functions 1 and 2.
fn axis(case: &Case, side: usize) -> Vec<Vote> {
    let circles = match case.evidence.places.len() {
        1 => "moved circle".into(),
        count => format!("{count} moved circles"),
    };
    let vote = |fit: Fit| {
        let (name, miss, extent) = (case.stats.name(fit.column), fit.percent(), ["width", "height"][side]);
        let reason = format!("{name} matches the {circles} to about {miss} of the {extent}");
        Vote { change: [Change::X, Change::Y][side](fit.column), weight: fit.weight, reason }
    };
    // Circles that stayed where a column has them ask for no other.
    let has_left = |(&row, place): (&usize, &glam::Vec2)| {
        case.stats.home(case.board, row, side).is_none_or(|home| (home - place[side]).abs() > TREMBLE)
    };
    let is_asked = case.board.view == BoardView::Scatter && case.evidence.places.iter().any(has_left);
    close_fits(place_fits(case, side)).filter(|_| is_asked).map(vote).collect()
}

/// Condition I, that the rows of each group share a value, and condition II, that no two groups share one.
fn separates(groups: &[Vec<usize>], value: impl Fn(usize) -> Option<u64>) -> bool {
    let shared = |rows: &Vec<usize>| value(rows[0]).filter(|&first| rows.iter().all(|&row| value(row) == Some(first)));
    let values: Option<Vec<u64>> = groups.iter().map(shared).collect();
    values.is_some_and(|values| !values.is_empty() && (1..values.len()).all(|at| !values[..at].contains(&values[at])))
}

/// Those of the columns whose values set the groups apart, with the values as text. The rarer the values, the less
/// likely it is that they were shared by chance, so those come first.
fn explaining(stats: &ColumnStats, groups: &[Vec<usize>], allows: impl Fn(usize) -> bool) -> Vec<(usize, String)> {
    let explains = |&column: &usize| separates(groups, |row| stats.value(column, row)) && allows(column);
    let mut columns: Vec<usize> = stats.columns.iter().copied().filter(explains).collect();
    columns.sort_by_cached_key(|&column| {
        let grouping = stats.grouping(column);
        groups.iter().map(|rows| grouping.members[grouping.of_row[rows[0]] as usize].len()).sum::<usize>()
    });
    let values = |column| Vec::from_iter(groups.iter().filter_map(|rows| stats.cell(column, rows[0]))).join(", ");
    columns.into_iter().map(|column| (column, values(column))).collect()
}

/// Function 3.
fn bar_chart(&Case { stats, board, evidence }: &Case) -> Vec<Vote> {
    let stacks = if board.view == BoardView::Scatter { evidence.stacks() } else { Vec::new() };
    let is_horizontal = stacks.iter().all(|stack| evidence.is_horizontal(stack));
    let change = if is_horizontal { Change::HorizontalBar } else { Change::Bar };
    let vote = |column: usize, values: &str, weight: f64| {
        let reason = match &stacks[..] {
            [rows] => format!("The {} stacked circles all have {} {values}", rows.len(), stats.name(column)),
            _ => format!("Each stack has one {} of its own: {values}", stats.name(column)),
        };
        Vote { change: change(column), weight, reason }
    };
    let equal = explaining(stats, &stacks, |column| stats.makes_bars(column));
    let mut votes: Vec<Vote> = equal.iter().map(|(column, values)| vote(*column, values, 1.0)).collect();
    // Circles that were picked by eye from one stretch of an axis seldom have exactly the same value.
    for column in [&board.x, &board.y].into_iter().filter_map(|name| stats.index(name)).filter(|_| !stacks.is_empty()) {
        let grouping = stats.grouping(column);
        let bin = |row: usize| stats.value(column, row).map(|_| grouping.of_row[row].into());
        let is_new = votes.iter().all(|vote| vote.change != change(column));
        if is_new && stats.makes_bars(column) && separates(&stacks, bin) {
            let bins = stacks.iter().map(|rows| grouping.names[grouping.of_row[rows[0]] as usize].as_str());
            votes.push(vote(column, &Vec::from_iter(bins).join(", "), SAME_BIN));
        }
    }
    votes
}

/// Function 4.
fn scatterplot(case: &Case) -> Vec<Vote> {
    let circles = case.evidence.places.len();
    if case.board.view == BoardView::Scatter || circles < 2 {
        return Vec::new();
    }
    let [across, up] = [0, 1].map(|side| Vec::from_iter(place_fits(case, side).into_iter().take(MOST_FITS)));
    let pairs = across.iter().flat_map(|x| up.iter().filter(|y| y.column != x.column).map(move |y| (x, y)));
    let mut pairs: Vec<(&Fit, &Fit)> = pairs.collect();
    let error = |(x, y): &(&Fit, &Fit)| (x.miss.powi(2) + y.miss.powi(2)) * circles as f64;
    pairs.sort_by(|a, b| error(a).total_cmp(&error(b)));
    let vote = |pair @ (x, y): &(&Fit, &Fit)| {
        let (across, up) = (x.percent(), y.percent());
        let reason = format!("The {circles} circles pulled out would move about {across} across and {up} up or down");
        let change = Change::View { view: BoardView::Scatter, x: Some(x.column), y: Some(y.column), sort: None };
        Vote { change, weight: ((error(&pairs[0]) - error(pair)) / (2.0 * SLOPPINESS.powi(2))).exp(), reason }
    };
    pairs.iter().take(MOST_SCATTERPLOTS).map(vote).filter(|vote| vote.weight >= LEAST_WEIGHT).collect()
}

/// Function 5.
fn sort(&Case { stats, board, evidence }: &Case) -> Vec<Vote> {
    let Some(column) = stats.index(&board.x).filter(|_| board.view == BoardView::Bar) else { return Vec::new() };
    let (names, lengths) = (&stats.grouping(column).names, stats.lengths(column, stats.index(&board.y)));
    let longest = lengths.iter().copied().fold(f64::MIN, f64::max);
    if lengths.iter().all(|&length| length == longest) {
        return Vec::new();
    }
    // An end is the place of the first bar or of the last, but is never too narrow to hit.
    let end = (1.0 / names.len() as f32).clamp(0.04, 0.4);
    let [first, last] = if board.top.is_some() { ["top", "bottom"] } else { ["left", "right"] };
    let vote = |(name, _): (&String, _)| {
        let (sort, side) = match *evidence.bars.get(name)? {
            place if place <= end => (Sort::Descending, first),
            place if place >= 1.0 - end => (Sort::Ascending, last),
            _ => return None,
        };
        let reason = format!("The longest bar, {name}, was dragged to the {side} end");
        Some(Vote { change: Change::Sort(sort), weight: 1.0, reason })
    };
    names.iter().zip(lengths).filter(|&(_, length)| length == longest).find_map(vote).into_iter().collect()
}

/// The columns whose totals would make the resized bars so long, beside the longest bar.
fn length(&Case { stats, board, evidence }: &Case) -> Vec<Vote> {
    let Some(group) = stats.index(&board.x).filter(|_| board.view == BoardView::Bar) else { return Vec::new() };
    let names = &stats.grouping(group).names;
    let is_amount = |&column: &usize| column != group && stats.column(column).kind() == ColumnKind::Number;
    let error = |column: usize| {
        let lengths = stats.lengths(group, Some(column));
        let longest = lengths.iter().copied().fold(0.0, f64::max);
        let miss = |(name, length): (&String, f64)| Some(f64::from(*evidence.lengths.get(name)?) - length / longest);
        let squares = names.iter().zip(lengths).filter_map(miss).map(|miss| miss * miss);
        (longest > 0.0).then(|| (column, squares.sum()))
    };
    let errors = stats.measures().map(|axis| axis.column).filter(is_amount).filter_map(error);
    let bars = counted(evidence.lengths.len(), "resized bar");
    let vote = |fit: Fit| {
        let reason = format!("The totals of {} match the {bars} to about {}", stats.name(fit.column), fit.percent());
        Vote { change: Change::Length(fit.column), weight: fit.weight, reason }
    };
    let fits = close_fits(ranked(errors.collect(), evidence.lengths.len()));
    fits.filter(|fit| fit.miss <= WORST_LENGTH_FIT).map(vote).collect()
}

/// Function 6.
fn size(&Case { stats, board, evidence }: &Case) -> Vec<Vote> {
    let shown = Vec::from_iter(evidence.sizes.iter().map(|(&row, &size)| (row, size)));
    if board.view != BoardView::Scatter || shown.len() < 2 {
        return Vec::new();
    }
    let vote = |fit: Fit| {
        let (name, miss) = (stats.name(fit.column), fit.percent());
        let reason = format!("The sizes of the {} resized circles follow {name} to about {miss}", shown.len());
        Vote { change: Change::Size(fit.column), weight: fit.weight, reason }
    };
    close_fits(fits(stats, &shown, false)).filter(|fit| fit.miss <= WORST_SIZE_FIT).map(vote).collect()
}

/// Function 7.
fn color(&Case { stats, evidence, .. }: &Case) -> Vec<Vote> {
    let groups: Vec<Vec<usize>> = evidence.color_groups().into_iter().map(|(_, rows)| rows).collect();
    let vote = |(column, values): (usize, String)| {
        let name = stats.name(column);
        let reason = match &groups[..] {
            [rows] if rows.len() == 1 => format!("The painted circle has {name} {values}"),
            [rows] => format!("The {} painted circles all have {name} {values}", rows.len()),
            _ => format!("Each of the {} colours has one {name} of its own: {values}", groups.len()),
        };
        Vote { change: Change::Color(column), weight: 1.0, reason }
    };
    explaining(stats, &groups, |column| stats.is_categorical(column)).into_iter().map(vote).collect()
}
