//! How wide a table's columns are, and where a pose puts them and its rows.

use crate::chart::Chart;
use crate::data::Column;
use crate::guides::TITLE;
use crate::layout::{CellFormat, Rect, count};
use crate::marks::Font;
use crate::timing::{ease, lerp, stage};
use crate::views::by_column::Pose;
use crate::views::parallel::{Plot, RowBand, Scrollbar};

pub(super) const CELL: Font = Font::figures(12.5);
pub(super) const ROW_NUMBER: Font = Font::figures(11.0);
pub(super) const ROW_HEIGHT: f32 = 24.0;
const WIDEST_TEXT: f32 = 190.0;
const LEAST_NAME: f32 = 110.0;
/// Between the texts of neighbouring cells, at least.
const PADDING: f32 = 12.0;

/// The widths of a table's texts.
pub(super) struct Sizes {
    /// Of each axis's cells.
    cells: Vec<f32>,
    titles: Vec<f32>,
    number: f32,
    /// Of the rows' names, if they are not among the axes.
    name: Option<f32>,
}

/// A plot in some pose, with what only its table needs.
pub(super) struct Layout {
    pub plot: Plot,
    /// Where the row numbers end, and where the names start and end.
    pub number_right: f32,
    pub names: Option<(f32, f32)>,
    /// The left and right edges of the numbers and names together.
    pub lead: (f32, f32),
    pub lead_opacity: f32,
    /// Of each axis: the width of its text, and how much of that there is room to show.
    pub cells: Vec<(f32, f32)>,
}

fn text_width(column: &Column, format: CellFormat, chart: &Chart) -> f32 {
    let (rows, notation) = (chart.rows(), chart.words.notation(column.name()));
    let sample = (0..rows).step_by(rows.div_ceil(150).max(1)).filter_map(|row| chart.words.cell(format, column, row));
    let ends = column
        .range()
        .into_iter()
        .flat_map(|(min, max)| [min, max])
        .map(|value| notation.write(value, || format.padded(value)));
    sample.chain(ends).map(|text| CELL.width(&text)).fold(8.0, f32::max).min(WIDEST_TEXT)
}

impl Sizes {
    pub fn new(chart: &Chart) -> Self {
        // Columns keep their widths through time.
        let chart = if chart.now().is_some() { chart.whole() } else { chart };
        let name = chart.label.filter(|&label| chart.axes.iter().all(|axis| axis.column != label)).map(|label| {
            let column = &chart.table.columns()[label];
            text_width(column, CellFormat::of(column), chart).max(TITLE.width(chart.words.of_column(column)).min(100.0))
        });
        let title_width = |name: &str| {
            if TITLE.width(name) > 94.0 { TITLE.two_line_width(name).min(130.0) } else { TITLE.width(name) }
        };
        Self {
            cells: chart.axes.iter().map(|axis| text_width(chart.column(axis), axis.format, chart)).collect(),
            titles: chart.axes.iter().map(|axis| title_width(chart.name_of_axis(axis))).collect(),
            number: ROW_NUMBER.width(&count(chart.whole().file_row(chart.whole().rows() - 1))).max(10.0),
            name,
        }
    }

    /// The width of the names and of each column. Titles are cut short before the table is made to scroll.
    fn widths(&self, room: f32, must_fit: bool) -> (f32, Vec<f32>) {
        let least: Vec<f32> = self.cells.iter().map(|cell| cell.max(26.0) + PADDING).collect();
        let full: Vec<f32> = least.iter().zip(&self.titles).map(|(least, title)| least.max(title + PADDING)).collect();
        let (least_sum, full_sum): (f32, f32) = (least.iter().sum(), full.iter().sum());
        let room = room - self.number - PADDING;
        let name = self.name.map_or(0.0, |name| name + PADDING);
        // The names always have room to be read.
        if least_sum + name.min(LEAST_NAME) > room {
            return (name.min(room * 0.2), if must_fit { least } else { full });
        }
        let name = name.min(room - least_sum).min((room - full_sum).max(room * 0.16));
        let room = room - name;
        let count = full.len() as f32;
        let widths = least.iter().zip(&full).map(|(&least, &full)| match room - full_sum {
            // Spare room goes mostly to the narrow columns.
            spare if spare >= 0.0 => {
                lerp(full + spare / count, room / count, (spare / full_sum).min(1.0) * 0.6).max(full)
            }
            _ => lerp(least, full, (room - least_sum) / (full_sum - least_sum)),
        });
        let widths: Vec<f32> = widths.collect();
        let fit = room / widths.iter().sum::<f32>();
        (name, widths.iter().map(|width| width * fit).collect())
    }

    /// Whether the table must compress before its columns can become axes.
    pub fn needs_squeeze(&self, chart: &Chart, plot: &Plot) -> bool {
        let is_wide = || {
            let (name, widths) = self.widths(plot.body.width(), true);
            self.number + PADDING + name + widths.iter().sum::<f32>() > plot.body.width() + 0.5
        };
        is_long(chart, plot) || (must_fit(chart) && is_wide())
    }

    /// Takes plain parallel coordinates back to a pose.
    pub fn layout(&self, chart: &Chart, mut plot: Plot, pose: &Pose) -> Layout {
        let squeeze = if self.needs_squeeze(chart, &plot) { ease(pose.squeeze) } else { 0.0 };
        let (spread, body) = (ease(pose.spread), plot.body);
        place_rows(chart, &mut plot, squeeze);

        let (name, widths) = self.widths(body.width(), must_fit(chart));
        let (lead, total) = (self.number + PADDING + name, widths.iter().sum::<f32>());
        let shrink =
            if must_fit(chart) { lerp(1.0, ((body.width() - lead) / total).clamp(0.001, 1.0), squeeze) } else { 1.0 };
        let travel = (lead + total * shrink - body.width()).max(0.0);
        let left = body.left - travel * chart.settings.scroll as f32;
        let mut edge = left + lead;
        let mut cells = Vec::new();
        for ((slot, axis), (width, &text)) in plot.slots.iter_mut().zip(&chart.axes).zip(widths.iter().zip(&self.cells))
        {
            let (progress, width) = (pose.columns[axis.column], width * shrink);
            slot.home = lerp(edge + width / 2.0, slot.home, spread);
            slot.room = lerp(width, slot.room, spread);
            slot.open = ease(stage(progress, 0.0, 0.3));
            slot.slide = ease(stage(progress, 0.22, 1.0));
            slot.clearing = (text / 2.0 + 5.0).min(slot.room * 0.45) * (1.0 - slot.open);
            cells.push((text, stage(slot.room - text, 0.0, 5.0)));
            edge += width;
        }
        plot.slant *= squeeze.max(spread);
        let axes_travel = plot.scrollbars.iter().find(|bar| !bar.is_upright).map_or(0.0, |bar| bar.travel as f32);
        let opacity = lerp((travel > 0.5).into(), (axes_travel > 0.5).into(), spread);
        plot.scroll_sideways(chart, lerp(travel, axes_travel, spread), opacity);
        plot.settle(chart);

        // The names leave to the left, as fast as the first axis takes their room.
        let left = left - lead * spread;
        let number_right = left + self.number + 2.0;
        let names = (name > 0.0).then_some((number_right + PADDING, left + lead));
        let lead_opacity = 1.0 - stage(spread, 0.0, 0.4);
        Layout { plot, number_right, names, lead: (left, left + lead), lead_opacity, cells }
    }
}

fn must_fit(chart: &Chart) -> bool {
    chart.settings.fit_columns || chart.look.bare
}

fn is_long(chart: &Chart, plot: &Plot) -> bool {
    chart.rows().saturating_sub(1) as f32 * ROW_HEIGHT + 2.0 > plot.height()
}

/// Zooms out from the rows that are scrolled into view to all of them.
fn place_rows(chart: &Chart, plot: &mut Plot, squeeze: f32) {
    let (rows, height) = (chart.rows_stood_for() as f64, f64::from(ROW_HEIGHT));
    let top = f64::from(plot.clip.top.max(plot.top + 2.0 - ROW_HEIGHT / 2.0));
    plot.squeeze = squeeze;
    if !is_long(chart, plot) {
        plot.rows = RowBand { top, pitch: height };
        plot.packed = plot.rows;
        return;
    }
    let in_view = (f64::from(plot.clip.bottom) - top).max(height) / height;
    let last_top_row = (rows - in_view).max(0.0);
    let top_row = chart.settings.top_row.min(last_top_row);
    if squeeze < 1.0 {
        // An even zoom multiplies the rows in view by the same factor in each moment.
        let pitch = height * (plot.packed.pitch / height).powf(squeeze.into());
        let gained = (1.0 / pitch - 1.0 / height) / (1.0 / plot.packed.pitch - 1.0 / height);
        let gained = if gained.is_finite() { gained } else { squeeze.into() };
        let top = top + (plot.packed.top - top) * f64::from(squeeze) - top_row * (1.0 - gained) * pitch;
        plot.rows = RowBand { top, pitch };
    }
    let x = plot.body.right.midpoint(plot.frame.right);
    plot.scrollbars.extend((last_top_row > 0.0 && squeeze < 0.3 && !chart.look.bare).then(|| Scrollbar {
        track: Rect { left: x - 3.5, right: x + 3.5, ..plot.clip },
        is_upright: true,
        shown: (in_view / rows) as f32,
        position: (top_row / last_top_row) as f32,
        travel: last_top_row * height,
        last: last_top_row,
        opacity: 1.0 - squeeze / 0.3,
    }));
}
