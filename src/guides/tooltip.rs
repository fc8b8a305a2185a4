//! A card beside the pointer that says what lies under it.

use glam::{Vec2, vec2};

use crate::chart::Chart;
use crate::layout::{CellFormat, Rect};
use crate::marks::{Align, Color, Font, Frame, Inks, Label, ShapeState, Sheet};

const TITLE: Font = Font::bold(12.0);
const TEXT: Font = Font::regular(12.0);
const LINE_HEIGHT: f32 = 17.0;
const PADDING: f32 = 8.0;
const SWATCH_ROOM: f32 = 14.0;
const MOST_COLUMNS: usize = 10;

pub(crate) struct Tooltip {
    pub title: String,
    /// Each a name and a value, perhaps after a swatch.
    lines: Vec<(Option<Color>, String, String)>,
}

impl Tooltip {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), lines: Vec::new() }
    }

    /// A file row's name, and what it has in these columns and in that of its colour.
    pub fn of_row(chart: &Chart, row: usize, columns: &[usize]) -> Self {
        let columns = &columns[..columns.len().min(MOST_COLUMNS)];
        let color = chart.color_column().filter(|own| !columns.contains(own));
        let columns = columns.iter().copied().chain(color).filter(|&column| Some(column) != chart.label);
        columns.fold(Self::new(chart.name_of_file_row(row)), |tooltip, index| {
            let swatch =
                chart.row_of(row).filter(|_| chart.color_column() == Some(index)).map(|row| chart.coloring.of(row));
            let column = &chart.structure.table.columns()[index];
            // Through time, a mark's values are not those of the row that stands for it.
            let (values, at) = chart.row_of(row).map_or((column, row), |own| (chart.column_at(index), own));
            let cell = chart.words.cell(CellFormat::shown(column), values, at);
            tooltip.with(swatch, chart.words.of_column(column), cell.unwrap_or_else(|| "missing".into()))
        })
    }

    #[must_use]
    pub fn with(mut self, swatch: Option<Color>, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.lines.push((swatch, name.into(), value.into()));
        self
    }

    /// With the lines of another after its own.
    #[must_use]
    pub fn followed_by(mut self, other: Self) -> Self {
        self.lines.extend(other.lines);
        self
    }

    pub fn draw(&self, pointer: Vec2, inks: &Inks, frame: &mut Frame) {
        let whole = frame.viewport.rect();
        let room = (whole.width() - 4.0 * PADDING).min(420.0);
        let titles = TITLE.wrapped(&self.title, room, 2);
        let most_lines = (((whole.height() - 2.0 * PADDING) / LINE_HEIGHT) as usize).saturating_sub(titles.len());
        let lines = &self.lines[..self.lines.len().min(most_lines)];
        let indent = |swatch: &Option<Color>| swatch.map_or(0.0, |_| SWATCH_ROOM);
        let widths =
            lines.iter().map(|(swatch, name, value)| indent(swatch) + TEXT.width(name) + 16.0 + TEXT.width(value));
        let width = widths.chain(titles.iter().map(|title| TITLE.width(title))).fold(0.0, f32::max).min(room);
        let size = vec2(width + 2.0 * PADDING, LINE_HEIGHT * (titles.len() + lines.len()) as f32 + PADDING);
        let after = pointer + 14.0;
        let before = pointer - 10.0 - size;
        let corner = Vec2::select((after + size).cmple(whole.size()), after, before).max(Vec2::splat(2.0)).round();
        let start = |line: usize| corner + vec2(PADDING, PADDING / 2.0 + LINE_HEIGHT * (line as f32 + 0.5));

        let mut sheet = Sheet::default();
        sheet.outlined(Rect::around(corner + size / 2.0, size / 2.0), 6.0, inks.background, inks.context);
        for (line, title) in titles.iter().enumerate() {
            sheet.label(Label::new(title, TITLE, start(line), Align::Start, inks.text));
        }
        for (line, (swatch, name, value)) in (titles.len()..).zip(lines) {
            let value = TEXT.shortened(value, (width - TEXT.width(name) - 8.0).max(width * 0.6));
            let name = TEXT.shortened(name, width - indent(swatch) - TEXT.width(&value) - 8.0);
            sheet.shape(ShapeState::dot(start(line) + vec2(4.5, 0.0), 4.5, swatch.unwrap_or_default()));
            sheet.label(Label::new(name, TEXT, start(line) + vec2(indent(swatch), 0.0), Align::Start, inks.muted));
            sheet.label(Label::new(value, TEXT, start(line) + vec2(width, 0.0), Align::End, inks.text));
        }
        frame.push_sheet(whole, sheet);
    }
}
