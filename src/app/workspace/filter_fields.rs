//! Filters as text: the field in which one is typed, and the chips, each of which opens into such a field.

use egui::{Button, Key, TextEdit};

use super::chips::{chip_text, chips, with_chip_text};
use crate::app::notices::Notices;
use crate::app::style::focused_field;
use crate::app::transport::hold_keys;
use crate::chart::kept_rows;
use crate::data::Table;
use crate::spec::{Brush, ChartSpec};

const HELP: &str = "Keep some rows: type a filter and press Enter\n\
    delay >= 180\ncountry != World\nprice = 10..20\nweekday(date) = Sat|Sun";

#[derive(Default)]
pub(super) struct FilterFields {
    /// A new filter, so far.
    typed: String,
    /// The filters of the chip that is open, and its text so far.
    open: Option<(Vec<Brush>, String)>,
    wants_focus: bool,
}

/// Gives the chart these filters, or else says why it cannot have them. Says whether it has.
fn try_filters(filters: Vec<Brush>, chart: &mut ChartSpec, table: &Table, notices: &mut Notices) -> bool {
    let filtered = ChartSpec { filters, ..chart.clone() };
    kept_rows(table, &filtered).map(|_| *chart = filtered).inspect_err(|error| notices.fail(error)).is_ok()
}

fn chip_button<'a>(ui: &egui::Ui, words: &str) -> Button<'a> {
    let short = crate::marks::Font::regular(14.0).shortened(&words.replace('\n', " "), 240.0).to_string();
    Button::new(short).fill(ui.visuals().selection.bg_fill.gamma_multiply(0.5))
}

/// A chip that can only be removed. Says whether it was.
pub(super) fn removable_chip(ui: &mut egui::Ui, words: &str) -> bool {
    let chip = chip_button(ui, words).right_text("×").corner_radius(18);
    ui.add(chip).on_hover_text(format!("{words}\nClick to remove")).clicked()
}

/// Says whether its words were clicked, and whether its cross was.
fn editable_chip(ui: &mut egui::Ui, words: &str) -> (bool, bool) {
    let gap = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 1.0);
    let left = chip_button(ui, words).corner_radius(egui::CornerRadius { nw: 18, sw: 18, ne: 0, se: 0 });
    let opens = ui.add(left).on_hover_text(format!("{words}\nClick to edit")).clicked();
    ui.spacing_mut().item_spacing.x = gap;
    let right = chip_button(ui, "×").corner_radius(egui::CornerRadius { nw: 0, sw: 0, ne: 18, se: 18 });
    (opens, ui.add(right).on_hover_text("Remove this filter").clicked())
}

impl FilterFields {
    /// A filter that is refused stays in the field, to be corrected.
    pub fn new_filter(&mut self, ui: &mut egui::Ui, chart: &mut ChartSpec, table: &Table, notices: &mut Notices) {
        let field = TextEdit::singleline(&mut self.typed).hint_text("Filter").desired_width(130.0).margin(8);
        let field = ui.add(field).on_hover_text(HELP);
        let text = self.typed.trim();
        if !field.lost_focus() || !ui.input(|input| input.key_pressed(Key::Enter)) || text.is_empty() {
            return;
        }
        hold_keys(ui.ctx());
        let filters = chart.filters.iter().cloned().chain([Brush::Text(text.into())]).collect();
        if try_filters(filters, chart, table, notices) {
            self.typed.clear();
        } else {
            field.request_focus();
        }
    }

    pub fn chips(&mut self, ui: &mut egui::Ui, chart: &mut ChartSpec, table: &Table, notices: &mut Notices) {
        let filters = chart.filters.clone();
        for (words, places) in chips(&filters, table) {
            let brushes = Vec::from_iter(places.iter().map(|&place| filters[place].clone()));
            let Some(before) = chip_text(&brushes, table) else {
                if removable_chip(ui, &words) {
                    chart.filters = with_chip_text(&filters, &places, "");
                }
                continue;
            };
            if self.open.as_ref().is_none_or(|(open, _)| *open != brushes) {
                match editable_chip(ui, &words) {
                    (_, true) => chart.filters = with_chip_text(&filters, &places, ""),
                    (true, _) => (self.open, self.wants_focus) = (Some((brushes, before)), true),
                    _ => {}
                }
            } else if let Some(text) = self.finished_text(ui) {
                let is_taken =
                    text == before || try_filters(with_chip_text(&filters, &places, &text), chart, table, notices);
                if !is_taken && ui.input(|input| input.key_pressed(Key::Enter)) {
                    (self.open, self.wants_focus) = (Some((brushes, text)), true);
                }
            }
        }
    }

    /// Shows the field of the open chip, and gives its text once that is finished. Escape leaves the chip as it was.
    fn finished_text(&mut self, ui: &mut egui::Ui) -> Option<String> {
        let (_, text) = self.open.as_mut()?;
        let id = egui::Id::unique("open chip");
        let letters = text.chars().count();
        hold_keys(ui.ctx());
        let field = TextEdit::singleline(text).desired_width(240.0).min_size(egui::vec2(240.0, 0.0));
        let is_opening = self.wants_focus;
        let field = focused_field(ui, id, field, letters, &mut self.wants_focus);
        if is_opening {
            field.scroll_to_me(None);
        }
        if self.wants_focus || ui.memory(|memory| memory.has_focus(id)) {
            return None;
        }
        let (_, text) = self.open.take()?;
        (!ui.input(|input| input.key_pressed(Key::Escape))).then_some(text)
    }
}
