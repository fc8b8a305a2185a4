//! The numbers behind a chart as text, under the names that the chart gives them, for a screen reader.
//!
//! They are the columns of `--values`, whose fixed names such as `x` and `value` suit a program but tell a listener nothing.

use super::leaf::Leaf;
use crate::chart::{AS_SHARES, Playing};
use crate::data::Column;
use crate::layout::{CellFormat, count, counted};
use crate::spec::{Bars, ViewKind, pairs};

/// More cannot be listened to, and would slow a page down.
const MOST_ROWS: usize = 500;
const MOST_COLUMNS: usize = 24;

/// The numbers of a chart as text, with a row for each mark.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ValueTable {
    /// The kind of chart, its time if it has one, and how much of it the table holds.
    pub caption: String,
    /// The name of each column. The first column names the marks.
    pub header: Vec<String>,
    /// At most 500, written in the chart's number formats. A missing value is an empty cell.
    pub rows: Vec<Vec<String>>,
}

/// What the columns of one figure's values are called.
struct Titles {
    label: String,
    value: String,
    x: String,
    y: String,
    size: String,
    color: String,
    is_percent: bool,
    /// Whether the values have the data's own columns, as those of a table do.
    are_of_data: bool,
}

impl Titles {
    fn of(leaf: &Leaf) -> Self {
        let (chart, kind) = (&leaf.chart, leaf.view.kind);
        let name = |column: usize| chart.column_at(column).name().to_owned();
        let columns = leaf.figure.columns(chart);
        let channel = |index: usize| columns.get(index).copied().map(name).unwrap_or_default();
        let [x, y] = match kind {
            ViewKind::Map => [0, 1].map(channel),
            _ => leaf.figure.titles(chart).map(|title| title.trim_end_matches(" (log)").to_owned()),
        };
        let (label, value) = match leaf.figure.playing(chart) {
            _ if kind == ViewKind::Box => (x.clone(), y.clone()),
            Playing::Aggregated { groups, measure } => {
                (Vec::from_iter(groups.into_iter().map(name)).join(" / "), measure.title(chart))
            }
            Playing::Stepped => ("Name".into(), "Size".into()),
            _ => (chart.label.map_or("Row".into(), name), String::new()),
        };
        Self {
            label,
            value,
            x,
            y,
            size: channel(2),
            color: chart.color_column().map(name).unwrap_or_default(),
            is_percent: kind == ViewKind::Bar && chart.settings.bars == Some(Bars::Percent),
            are_of_data: pairs::has_axes([kind; 2]) || kind == ViewKind::NodeLink,
        }
    }

    /// `None` for a column that only a program needs, such as the edges of a bin whose label has them too.
    fn of_column(&self, name: &str) -> Option<String> {
        let of_box = |part: &str| format!("{}, {part}", self.value);
        let title = match name {
            "label" => self.label.clone(),
            _ if self.are_of_data => name.to_owned(),
            "row" | "from" | "to" | "x from" | "x to" | "y from" | "y to" => return None,
            "value" if self.is_percent => format!("{}{AS_SHARES}", self.value),
            "value" | "amount" => self.value.clone(),
            "x" => self.x.clone(),
            "y" => self.y.clone(),
            "size" => self.size.clone(),
            "color" => self.color.clone(),
            "q1" => of_box("lower quartile"),
            "median" => of_box("median"),
            "q3" => of_box("upper quartile"),
            "low" => of_box("lower whisker"),
            "high" => of_box("upper whisker"),
            "key" => "Series".into(),
            _ => String::new(),
        };
        Some(if title.is_empty() { capitalized(name) } else { title })
    }
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A column's heading and its cells.
type TextColumn = (String, Vec<String>);

impl Leaf {
    /// `None` if it shows no mark.
    pub fn value_table(&self) -> Option<ValueTable> {
        let (values, titles) = (self.values(), Titles::of(self));
        let marks = values.first().map(Column::rows).filter(|&rows| rows > 0)?;
        let listed = Vec::from_iter(0..marks.min(MOST_ROWS) as u32);
        let text_of = |column: &Column| Some(self.text_column(column, titles.of_column(column.name())?, &listed));
        let has_no_estimate = |column: &Column| column.name() == "estimated" && column.range() == Some((0.0, 0.0));
        let mut columns = Vec::from_iter(values.iter().filter(|column| !has_no_estimate(column)).filter_map(text_of));
        // The label of a heat map's tile only joins its x and y, and that of an unnamed point on a line repeats its x.
        let x = values.iter().find(|column| column.name() == "x").and_then(text_of);
        if self.view.kind == ViewKind::Heatmap || x.is_some_and(|(_, cells)| cells == columns[0].1) {
            columns.remove(0);
        }
        let mut columns = super::distinct(columns);
        let all_columns = columns.len();
        columns.truncate(MOST_COLUMNS);

        let time = self.run.as_ref().map(|run| run.timeline.when.label(run.now));
        let rows = match listed.len() < marks {
            true => format!("the first {} of {}", count(listed.len()), counted(marks, "row")),
            false => counted(marks, "row"),
        };
        let cut = (columns.len() < all_columns).then(|| format!("the first {MOST_COLUMNS} of {all_columns} columns"));
        let parts = [Some(self.view.kind.title().to_owned()), time, Some(rows), cut];
        Some(ValueTable {
            caption: Vec::from_iter(parts.into_iter().flatten()).join(", "),
            rows: (0..listed.len()).map(|row| columns.iter().map(|(_, cells)| cells[row].clone()).collect()).collect(),
            header: columns.into_iter().map(|(heading, _)| heading).collect(),
        })
    }

    /// A row's own value gets no more decimals than in its tooltip, which are all that a large page holds.
    fn cell_format(&self, listed: &Column) -> CellFormat {
        let table = &self.chart.structure.table;
        let whole = table.index_of(listed.name()).ok().filter(|_| !pairs::is_grouped(self.view.kind));
        match (CellFormat::shown(listed), whole.map(|index| CellFormat::shown(&table.columns()[index]))) {
            (CellFormat::Fixed { decimals, grouped }, Some(CellFormat::Fixed { decimals: most, .. })) => {
                CellFormat::Fixed { decimals: decimals.min(most), grouped }
            }
            (CellFormat::Scientific { .. }, Some(fixed @ CellFormat::Fixed { .. })) => fixed,
            (own, _) => own,
        }
    }

    /// Some rows of a column, with the name and the number format that the look gives to its title.
    fn text_column(&self, column: &Column, title: String, rows: &[u32]) -> TextColumn {
        let words = &self.chart.words;
        let column = column.of_rows(rows).renamed(title.clone());
        let format = self.cell_format(&column);
        let cells = (0..rows.len()).map(|row| words.cell(format, &column, row).unwrap_or_default());
        // A look may leave an axis without a title, but a column needs one.
        (Some(words.name(&title)).filter(|name| !name.is_empty()).unwrap_or(title), cells.collect())
    }
}
