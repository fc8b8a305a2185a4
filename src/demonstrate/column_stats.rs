//! What the intent functions need to know about the columns. Each fact costs one pass over the rows, once.

use std::sync::{Arc, OnceLock};

use crate::chart::{Axis, Binning, Chart, Groups, Measure, few_values};
use crate::data::{Column, ColumnKind, Inputs};
use crate::files::Loader;
use crate::layout::CellFormat;
use crate::morph::{Builder, Leaf};
use crate::settings::Settings;
use crate::spec::{Board, BoardView, ChartSpec, Gesture, Spec, ViewKind};
use crate::views::Scatter;
use crate::{Error, Result};

const MOST_CATEGORIES: usize = 10;

/// A column's rows in the groups that would be its bars.
pub(super) struct Grouping {
    pub names: Vec<String>,
    pub members: Vec<Vec<u32>>,
    pub of_row: Vec<u32>,
}

pub(super) struct ColumnStats {
    /// With the filters, but with no colours: those belong to each board.
    pub chart: Chart,
    /// The columns that may be recommended and are shown in detail.
    pub columns: Vec<usize>,
    formats: Vec<OnceLock<CellFormat>>,
    value_counts: Vec<OnceLock<Option<usize>>>,
    groupings: Vec<OnceLock<Grouping>>,
}

impl ColumnStats {
    /// Where a scatterplot has a row along one side, from 0 to 1, if a column puts it there.
    pub fn home(&self, board: &Board, row: usize, side: usize) -> Option<f32> {
        let axis = self.chart.axis_of(self.index([&board.x, &board.y][side])?).ok()?;
        let axis = if side == 0 { axis.level() } else { axis };
        axis.unit(row).map(|unit| axis.directed(unit))
    }

    pub fn new(inputs: &Inputs, spec: &Spec) -> Result<Self> {
        fn unknown<T>(count: usize) -> Vec<OnceLock<T>> {
            std::iter::repeat_with(OnceLock::new).take(count).collect()
        }
        let mut chart = Chart::for_any_view(inputs, spec, &Loader::default())?;
        chart.edit(|settings| settings.color = None);
        let count = chart.table.columns().len();
        let columns = match spec.chart.columns.is_empty() {
            true => (0..count).collect(),
            false => chart.axes.iter().map(|axis| axis.column).collect(),
        };
        let (formats, value_counts, groupings) = (unknown(count), unknown(count), unknown(count));
        Ok(Self { chart, columns, formats, value_counts, groupings })
    }

    pub fn column(&self, column: usize) -> &Column {
        &self.chart.table.columns()[column]
    }

    pub fn name(&self, column: usize) -> &str {
        self.column(column).name()
    }

    pub fn index(&self, name: &Option<String>) -> Option<usize> {
        self.chart.table.index_of(name.as_ref()?).ok()
    }

    /// A value as people read it, unless it is missing.
    pub fn cell(&self, column: usize, row: usize) -> Option<String> {
        self.formats[column].get_or_init(|| CellFormat::of(self.column(column))).cell(self.column(column), row)
    }

    /// A number that is the same for equal values, and only for those. A missing value has none.
    pub fn value(&self, column: usize, row: usize) -> Option<u64> {
        let column = self.column(column);
        match column.as_codes() {
            Some((codes, names)) => Some(codes[row].into()).filter(|&code| code < names.len() as u64),
            // Adding zero makes -0 the same as 0.
            None => column.number(row).map(|value| (value + 0.0).to_bits()),
        }
    }

    /// The columns of numbers and times that vary.
    pub fn measures(&self) -> impl Iterator<Item = &Axis> {
        self.chart.axes.iter().filter(|axis| self.chart.column(axis).range().is_some_and(|(min, max)| min < max))
    }

    /// How many different values a column has. `None` for numbers that have more than a few.
    pub fn value_count(&self, column: usize) -> Option<usize> {
        *self.value_counts[column].get_or_init(|| {
            let column = self.column(column);
            column.as_codes().map(|(_, names)| names.len()).or_else(|| Some(few_values(column)?.len()))
        })
    }

    /// At most min(10, n / 2) different values, whatever their type. A constant tells no rows apart, so is left out.
    pub fn is_categorical(&self, column: usize) -> bool {
        self.value_count(column).is_some_and(|count| (2..=MOST_CATEGORIES.min(self.chart.rows() / 2)).contains(&count))
    }

    /// Whether it makes more than one bar, and is not a column of names or identifiers.
    pub fn makes_bars(&self, column: usize) -> bool {
        self.is_categorical(column)
            || self.measures().any(|axis| axis.column == column)
            || (self.column(column).kind() == ColumnKind::Category && self.value_count(column) > Some(1))
    }

    pub fn grouping(&self, column: usize) -> &Grouping {
        self.groupings[column].get_or_init(|| {
            // Settings that this column cannot take leave it no groups, and so nothing to recommend.
            let (groups, outside) = match Groups::new(&self.chart, column, &Binning::of(&self.chart.settings)) {
                Ok(groups) => (groups.groups, groups.outside),
                Err(_) => (Vec::new(), (0..self.chart.rows() as u32).collect()),
            };
            let outside = (!outside.is_empty()).then(|| ("outside".to_owned(), outside));
            let groups = groups.into_iter().map(|group| (group.name, group.rows.to_vec())).chain(outside);
            let (names, members): (Vec<_>, Vec<Vec<u32>>) = groups.unzip();
            let mut of_row = vec![0; self.chart.rows()];
            for (group, rows) in (0..).zip(&members) {
                rows.iter().for_each(|&row| of_row[row as usize] = group);
            }
            Grouping { names, members, of_row }
        })
    }

    /// The length of each bar of a column's grouping.
    pub fn lengths(&self, column: usize, value: Option<usize>) -> Vec<f64> {
        let length = |rows: &Vec<u32>| Measure::sum_of(value).of(&self.chart, rows).unwrap_or(0.0);
        self.grouping(column).members.iter().map(length).collect()
    }

    /// A board's columns as a scatterplot, which may lack its axes.
    pub fn scatter(&self, board: &Board, chart: &Chart) -> Result<Scatter> {
        Scatter::new(chart, [&board.x, &board.y, &board.size].map(|name| self.index(name)))
    }

    /// A board as a figure of this chart. A scatterplot's is built apart from its view, since it may lack its axes.
    pub fn leaf(&self, board: &Board, chart: &Chart) -> Result<Leaf> {
        let columns = [&board.x, &board.y, &board.size].map(|name| self.index(name));
        let scatter: Builder = Arc::new(move |chart| Ok(Box::new(Scatter::new(chart, columns)?)));
        let lack = if board.view == BoardView::Line { "y" } else { "x" };
        match (board.view, board.as_view()) {
            (BoardView::Scatter, _) => Leaf::still(chart, &ViewKind::Scatter.into(), Some(scatter)),
            (_, Some(view)) => Leaf::still(chart, &view, None),
            _ => Err(Error::setting(format!("the {} view needs a column for {lack}", board.view.kind().name()))),
        }
    }

    /// A board whose gestures name file rows, with the rows that the chart counts in their place.
    pub fn counting_kept_rows(&self, mut board: Board) -> Result<Board> {
        let last = self.chart.structure.table.rows() - 1;
        for row in board.shown.iter_mut().flatten().flat_map(Gesture::rows_mut) {
            let cause =
                if *row > last { format!("rows count from 0 to {last}") } else { "a filter leaves it out".into() };
            *row = self.chart.row_of(*row).ok_or_else(|| Error::setting(format!("there is no row {row}; {cause}")))?;
        }
        Ok(board)
    }

    /// The inverse.
    pub fn counting_file_rows(&self, mut board: Board) -> Board {
        board.shown.iter_mut().flatten().flat_map(Gesture::rows_mut).for_each(|row| *row = self.chart.file_row(*row));
        board
    }

    /// Refuses a board that names a column or a bar that there is not.
    pub fn check(&self, board: &Board) -> Result<()> {
        for name in [&board.x, &board.y, &board.size, &board.color].into_iter().flatten() {
            self.chart.axis_of(self.chart.table.index_of(name)?)?;
        }
        if let Some(top) = board.top {
            ChartSpec { top: Some(top), ..ChartSpec::default() }.check_declared()?;
        }
        self.leaf(board, &self.chart)?;
        self.check_gestures(board)
    }

    pub fn check_gestures(&self, board: &Board) -> Result<()> {
        for gesture in board.shown.iter().flatten() {
            gesture.check()?;
            let (Gesture::MoveBar(name, _) | Gesture::ResizeBar(name, _)) = gesture else { continue };
            let column = self.index(&board.x).filter(|_| board.view == BoardView::Bar);
            let bars = setting!("view").with_value("bar:COLUMN");
            let refusal = || {
                Error::setting(message!["only a bar chart has bars to move or resize"; "start from one with ", bars])
            };
            let names = &self.grouping(column.ok_or_else(refusal)?).names;
            if !names.contains(name) {
                let some = names[..names.len().min(20)].join(", ");
                return Err(Error::setting(format!("there is no bar called '{name}'; there are {some}")));
            }
        }
        Ok(())
    }
}
