//! The selected rows as a table that can be sorted. Only the rows in sight are laid out.

use egui::{Align2, Rect, Sense, vec2};
use rayon::prelude::*;

use crate::data::Column;
use crate::layout::{CellFormat, Scale, counted};
use crate::marks::Font;
use crate::stage::Selected;

const LINE: f32 = 24.0;
/// Past this many rows, a scroll area's 32 bits could not tell one from the next.
const PAGE: usize = 200_000;
const CELL: Font = Font::regular(13.0);

/// The column, and whether the greatest comes first.
type Order = Option<(usize, bool)>;

#[derive(Default)]
pub(super) struct RowTable {
    pub is_open: bool,
    order: Order,
    /// With a hash of the selection, and the order that they are in.
    rows: Option<((u64, Order), Vec<u32>)>,
    /// Of each column, with its width.
    formats: Vec<(CellFormat, f32)>,
    page: usize,
}

/// Missing values come last, either way.
pub(super) fn sort(rows: &mut Vec<u32>, column: &Column, is_descending: bool) {
    let mut ranks = vec![0.0; column.as_codes().map_or(0, |(_, names)| names.len())];
    if let Scale::Category { codes } = Scale::of(column) {
        codes.into_iter().zip(0..).for_each(|(code, rank)| ranks[code as usize] = f64::from(rank));
    }
    let key =
        |row: usize| column.as_codes().map_or(column.number(row), |(codes, _)| ranks.get(codes[row] as usize).copied());
    let signed =
        |&row: &u32| (key(row as usize).map_or(f64::INFINITY, |key| if is_descending { -key } else { key }), row);
    let mut keyed: Vec<(f64, u32)> = rows.par_iter().map(signed).collect();
    keyed.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    *rows = keyed.into_iter().map(|(_, row)| row).collect();
}

fn measured(column: &Column) -> (CellFormat, f32) {
    let format = CellFormat::of(column);
    let cells = (0..column.rows()).step_by(column.rows() / 200 + 1).filter_map(|row| format.cell(column, row));
    let widest = cells.map(|cell| CELL.width(&cell)).fold(CELL.width(column.name()) + 18.0, f32::max);
    (format, widest.min(240.0) + 20.0)
}

impl RowTable {
    pub fn show(&mut self, context: &egui::Context, selected: Selected, area: Rect) {
        if !self.is_open {
            self.rows = None;
            return;
        }
        let columns = selected.table.columns();
        if self.formats.len() != columns.len() {
            self.formats = columns.iter().map(measured).collect();
        }
        // New data is another table.
        let chosen = (std::ptr::from_ref(selected.table), selected.table.rows(), selected.mask, selected.kept);
        let hash = std::hash::BuildHasher::hash_one(&foldhash::fast::FixedState::default(), chosen);
        let key = (hash, self.order.filter(|(column, _)| *column < columns.len()));
        if self.rows.as_ref().is_none_or(|(own, _)| *own != key) {
            let mut rows = Vec::from_iter(selected.rows().map(|row| row as u32));
            key.1.into_iter().for_each(|(column, is_descending)| sort(&mut rows, &columns[column], is_descending));
            (self.rows, self.page) = (Some((key, rows)), 0);
        }
        let Some((_, rows)) = &self.rows else { return };
        let window = egui::Window::new(counted(rows.len(), "row")).id(egui::Id::unique("rows")).collapsible(false);
        let width = self.formats.iter().map(|(_, width)| width).sum::<f32>().min(area.width() - 120.0) + 50.0;
        let window =
            window.open(&mut self.is_open).default_size([width, 400.0]).default_pos(area.min + vec2(40.0, 60.0));
        window.show(context, |ui| {
            if rows.len() > PAGE {
                let pages = egui::Slider::new(&mut self.page, 0..=(rows.len() - 1) / PAGE)
                    .custom_formatter(|page, _| format!("{}", page + 1.0));
                ui.add(pages.text(format!("Page, of {} each", counted(PAGE, "row"))));
            }
            let page = rows.chunks(PAGE).nth(self.page).unwrap_or_default();
            egui::ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
                ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
                ui.horizontal(|ui| header(ui, columns, &self.formats, &mut self.order));
                egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, LINE, page.len(), |ui, lines| {
                    lines.for_each(|index| line(ui, columns, &self.formats, page[index] as usize, index % 2 == 1));
                });
            });
        });
    }
}

fn cell(ui: &egui::Ui, text: &str, rect: Rect, format: CellFormat) {
    let rect = rect.shrink2(vec2(8.0, 0.0));
    let align = if format.is_figures() { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER };
    let font = egui::FontId::proportional(CELL.size);
    ui.painter().text(
        align.pos_in_rect(&rect),
        align,
        CELL.shortened(text, rect.width()),
        font,
        ui.visuals().text_color(),
    );
}

fn header(ui: &mut egui::Ui, columns: &[Column], formats: &[(CellFormat, f32)], order: &mut Order) {
    for (index, (column, &(format, width))) in columns.iter().zip(formats).enumerate() {
        let (rect, response) = ui.allocate_exact_size(vec2(width, 36.0), Sense::click());
        ui.painter().rect_filled(rect.shrink(1.0), 4, ui.style().interact(&response).weak_bg_fill);
        let own = order.filter(|(own, _)| *own == index).map(|(_, is_descending)| is_descending);
        cell(ui, &format!("{}{}", column.name(), own.map_or("", |own| if own { " ↓" } else { " ↑" })), rect, format);
        if response.clicked() {
            *order = Some((index, own == Some(false)));
            ui.ctx().request_repaint();
        }
    }
}

fn line(ui: &mut egui::Ui, columns: &[Column], formats: &[(CellFormat, f32)], row: usize, is_shaded: bool) {
    let (mut rect, _) =
        ui.allocate_exact_size(vec2(formats.iter().map(|(_, width)| width).sum(), LINE), Sense::hover());
    if is_shaded {
        ui.painter().rect_filled(rect, 0, ui.visuals().panel_fill);
    }
    for (column, &(format, width)) in columns.iter().zip(formats) {
        rect.set_width(width);
        if ui.is_rect_visible(rect) {
            cell(ui, &format.cell(column, row).unwrap_or_default(), rect, format);
        }
        rect = rect.translate(vec2(width, 0.0));
    }
}
