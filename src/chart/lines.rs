//! Which line of a series each row is on, and what the lines are called.

use std::sync::Arc;

use super::keys::key_name;
use super::time::When;
use super::{Chart, Keys, Measure};
use crate::marks::{Color, Key, Member, Shared};

#[derive(Clone)]
pub(crate) struct Lines {
    /// Each row's line.
    pub of_rows: Shared<u32>,
    /// If keys make the lines: the columns that tell them apart. A table that was wide has none.
    key: Option<Arc<[usize]>>,
    /// How many lines keys or categories make.
    pub count: usize,
    /// Those that have a name at their end, in the order of the file.
    pub named: Arc<[(u32, String)]>,
    /// The colour of each of those, where no column gives colours.
    colors: Arc<[Color]>,
}

impl Lines {
    /// Those of the keys, or else of the colour. Categories that share the grey still have a line each.
    pub(super) fn new(chart: &Chart, x: Option<usize>, measure: Measure) -> Self {
        let of_colors = || match chart.color_column().and_then(|column| chart.column_at(column).as_codes()) {
            Some((codes, _)) => codes.to_vec(),
            None if chart.coloring.names.is_empty() => vec![0; chart.rows()],
            None => (0..chart.rows()).map(|row| chart.coloring.code(row).into()).collect(),
        };
        match keyed(chart, x, measure) {
            Some((keys, columns)) => Self {
                count: keys.len(),
                of_rows: keys.of_rows.into(),
                key: Some(columns.into()),
                named: Arc::default(),
                colors: Arc::default(),
            },
            None => {
                let mut of_rows: Vec<u32> = of_colors();
                // Rows with no category make the last line.
                let last = of_rows.iter().copied().filter(|&line| line != u32::MAX).max().unwrap_or(0);
                of_rows.iter_mut().for_each(|line| *line = (*line).min(last + 1));
                let count = of_rows.iter().max().map_or(0, |&last| last as usize + 1);
                Self { of_rows: of_rows.into(), key: None, count, named: Arc::default(), colors: Arc::default() }
            }
        }
    }

    /// Names the lines that stand out, and then those whose rows reach the highest `value`.
    #[must_use]
    pub(super) fn with_names(self, chart: &Chart, value: impl Fn(usize) -> Option<f64>) -> Self {
        /// Of categories. Keys have as many as there are colours, since each that is named has one.
        const MOST_NAMES: usize = 24;
        // Panels are too narrow for names, and share a legend.
        if self.count < 2 || (!self.are_keyed() && chart.settings.split.is_some()) {
            return self;
        }
        let mut peaks = vec![None; self.count];
        for (row, value) in (0..chart.rows()).filter_map(|row| Some((row, value(row)?))) {
            let peak = peaks[self.of_rows[row] as usize].get_or_insert((value, row));
            peak.0 = peak.0.max(value);
        }
        let mut peaks = Vec::from_iter(peaks.into_iter().flatten());
        let count = peaks.len();
        let is_wanted = |row: usize| match chart.coloring.is_plain() {
            true => {
                !chart.look.colors.is_empty()
                    && self.name(chart, row).is_some_and(|own| chart.inks.assigned(&own).is_some())
            }
            false => !chart.coloring.is_other(row),
        };
        peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
        peaks.sort_by_cached_key(|&(_, row)| !is_wanted(row));
        let highest = peaks.into_iter().take(if self.are_keyed() { chart.inks.categories.len() } else { MOST_NAMES });
        let mut named =
            Vec::from_iter(highest.map(|(_, row)| (self.of_rows[row], self.name(chart, row).unwrap_or_default())));
        named.sort();
        let column = self.columns().first().map_or("", |&column| chart.column_at(column).name());
        let color = |(slot, (_, name)): (usize, &(u32, String))| {
            chart.held_color(("lines", column), name, chart.inks.category(slot, named.len()))
        };
        let colors = named.iter().enumerate().map(color).collect();
        Self { named: named.into(), colors, count, ..self }
    }

    #[must_use]
    pub(super) fn of_part(&self, rows: &[u32]) -> Self {
        Self { of_rows: rows.iter().map(|&row| self.of_rows[row as usize]).collect(), ..self.clone() }
    }

    /// Those of the key that tell them apart.
    pub fn columns(&self) -> &[usize] {
        self.key.as_deref().unwrap_or_default()
    }

    pub fn are_keyed(&self) -> bool {
        self.key.is_some()
    }

    /// That of a row's line: its key, or else its category.
    pub fn name(&self, chart: &Chart, row: usize) -> Option<String> {
        let whole = chart.whole();
        let file_row = whole.file_row(chart.whole_rows().map_or(row, |rows| rows[row] as usize));
        let Some(key) = self.key.as_deref() else {
            let category = whole.structure.table.columns()[whole.color_column()?].text(file_row);
            return Some(category.unwrap_or_else(|| "missing".into()));
        };
        match key {
            columns if columns == whole.key => Some(whole.name_of_file_row(file_row)),
            columns => key_name(&whole.structure.table, columns, file_row),
        }
    }

    /// Where no column gives colours, each named line has one, and the others are grey.
    pub fn color_of(&self, chart: &Chart, row: usize) -> Color {
        self.color_by_name(chart, row).filter(|_| chart.is_selected(row)).unwrap_or_else(|| chart.color_of(row))
    }

    /// `None` if a column colours the rows, or if no line has a name.
    fn color_by_name(&self, chart: &Chart, row: usize) -> Option<Color> {
        if self.named.is_empty() || !chart.coloring.is_plain() {
            return None;
        }
        let inks = &chart.inks;
        Some(match self.named.iter().position(|(line, _)| *line == self.of_rows[row]) {
            Some(slot) => inks.given(&self.named[slot].1).unwrap_or(self.colors[slot]),
            None => inks.of_others().unwrap_or(inks.context),
        })
    }

    /// Whether a row's line has a colour of its own, whatever is selected.
    pub fn has_own_color(&self, chart: &Chart, row: usize) -> bool {
        let other = chart.inks.of_others().unwrap_or(chart.inks.context);
        let color = || self.color_by_name(chart, row).unwrap_or_else(|| chart.coloring.of(row));
        !chart.coloring.is_other(row) && (self.named.is_empty() || color().opaque() != other.opaque())
    }

    /// Whether a row's line is drawn in front, and not among the others.
    pub fn stands_out(&self, chart: &Chart, row: usize) -> bool {
        chart.is_selected(row) && self.has_own_color(chart, row)
    }

    /// What a morph knows a row's line by.
    pub fn key_of(&self, chart: &Chart, row: usize) -> Key {
        let member = |column: &str| Member::new(column, &self.name(chart, row).unwrap_or_default());
        self.level(chart).map(member).into_iter().collect()
    }

    /// The column that tells the lines apart, if there are several.
    pub fn level<'a>(&self, chart: &'a Chart) -> Option<&'a str> {
        let column = self.columns().first().copied().or(chart.color_column().filter(|_| !chart.coloring.is_ramp()));
        column.map(|column| chart.column_at(column).name()).or(self.are_keyed().then_some("\0key"))
    }
}

/// The lines that the chart's keys make, with the columns that tell them apart.
fn keyed(chart: &Chart, x: Option<usize>, measure: Measure) -> Option<(Keys, Vec<usize>)> {
    let time = chart.time_column()?;
    let color = chart.color_column().filter(|_| !chart.coloring.is_ramp());
    let are_events = chart.settings.window.is_some() || chart.settings.cumulative;
    let mut columns = Vec::from_iter(chart.key.iter().copied().filter(|&own| Some(own) != x));
    if columns.is_empty() && (!chart.key.is_empty() || color.is_some() || are_events) {
        return None;
    }
    let of_file = chart.keys(&columns)?;
    let codes = (0..chart.rows()).map(|row| of_file.of_rows[chart.file_row(row)]).collect();
    let keys = Keys::of_codes(codes, of_file.len());
    // A row of a wide table that stays at one place along x is a point of a curve, and no line of its own.
    let stays = |x: usize| x != time && keys.clone().and(Keys::of(&chart.table, &[x]).of_rows).len() == keys.len();
    if columns.is_empty() && x.is_some_and(stays) {
        return None;
    }
    let others = Vec::from_iter(x.filter(|&own| own != time).into_iter().chain(chart.split_column()));
    let points = if others.is_empty() { keys.clone() } else { keys.and(Keys::of(&chart.table, &others).of_rows) };
    if !points.repeat_within(&When::ranks_of(chart.column_at(time))) {
        // A mean or a count of one row each is not what was meant. It is of all the keys together.
        return (!measure.is_explicit && measure.column.is_some()).then_some((keys, columns));
    }
    // A key that is in two colours at once is two lines.
    let Some(color) = color.filter(|own| !columns.contains(own)) else { return Some((keys, columns)) };
    columns.push(color);
    Some((keys.and(Keys::of_column(chart.column_at(color)).of_rows), columns))
}
