//! The row under the chart: tools, search, filters and texts. What can be done with a selection floats over the chart.

use egui::Button;

use super::chips::{chips, narrow};
use super::{Sight, Workspace};
use crate::layout::{count, counted};
use crate::spec::{Brush, ChartSpec, Spec};
use crate::stage::Tool;

const TOOLS: [(Tool, &str, &str); 3] = [
    (Tool::Pan, "Pan", "Drag to move the chart"),
    (Tool::Box, "Box", "Drag a box to select rows"),
    (Tool::Lasso, "Lasso", "Draw round rows to select them"),
];

/// Says whether it was removed.
fn chip(ui: &mut egui::Ui, words: &str) -> bool {
    let short = crate::marks::Font::regular(14.0).shortened(words, 240.0);
    let chip =
        Button::new(format!("{short}  ×")).corner_radius(18).fill(ui.visuals().selection.bg_fill.gamma_multiply(0.5));
    ui.add(chip).on_hover_text(format!("{words}\nClick to remove")).clicked()
}

fn search(ui: &mut egui::Ui, brushes: &mut Vec<Brush>) {
    let of = |brush: &Brush| if let Brush::Search { search } = brush { Some(search.clone()) } else { None };
    let mut text = brushes.iter().find_map(of).unwrap_or_default();
    if ui.add(egui::TextEdit::singleline(&mut text).hint_text("Search").desired_width(130.0).margin(8)).changed() {
        *brushes = Vec::from_iter((!text.trim().is_empty()).then(|| Brush::search(text)));
    }
}

fn chart_chips(ui: &mut egui::Ui, chart: &mut ChartSpec, sight: &Sight) {
    let Some(selected) = sight.scene.stage.selection() else { return };
    let mut removed = Vec::new();
    for (words, places) in chips(&chart.filters, selected.table) {
        removed.extend(chip(ui, &words).then_some(places).into_iter().flatten());
    }
    removed.into_iter().rev().for_each(|place| drop(chart.filters.remove(place)));
    if (chart.zoom.is_some() || !chart.domains.is_empty()) && chip(ui, "Zoomed") {
        (chart.zoom, chart.domains) = (None, Vec::new());
    }
    chart.trim.take_if(|_| chip(ui, "Outliers hidden"));
    if !chart.highlight.is_empty() && chip(ui, &counted(chart.highlight.len(), "pin")) {
        chart.highlight.clear();
    }
}

impl Workspace {
    /// It fills a row from the right, where the player has put its own buttons.
    pub fn toolbar(&mut self, ui: &mut egui::Ui, state: &mut Spec, sight: &mut Sight) {
        let is_chart = sight.view().is_some();
        if is_chart {
            self.texts.buttons(ui, state);
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            for (tool, name, hint) in TOOLS.into_iter().filter(|_| is_chart) {
                if ui.add(Button::new(name).selected(self.tool == tool)).on_hover_text(hint).clicked() {
                    self.tool = tool;
                }
            }
            search(ui, &mut state.chart.brushes);
            ui.style_mut().always_scroll_the_only_direction = true;
            egui::ScrollArea::horizontal().show(ui, |ui| chart_chips(ui, &mut state.chart, sight));
        });
    }

    pub fn selection_bar(&mut self, context: &egui::Context, chart: &mut ChartSpec, sight: &Sight) {
        let Some(selected) = sight.scene.stage.selection() else { return };
        self.rows.show(context, selected, sight.area);
        if chart.brushes.is_empty() {
            return;
        }
        let (rows, all) = (selected.count(), crate::stage::Selected { mask: None, ..selected }.count());
        let area = egui::Area::new(egui::Id::unique("selection")).pivot(egui::Align2::CENTER_BOTTOM);
        area.fixed_pos(sight.area.center_bottom() - egui::vec2(0.0, 2.0)).show(context, |ui| {
            egui::Frame::popup(ui.style()).inner_margin(4).corner_radius(10).show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.add_space(6.0);
                    ui.strong(format!("{} selected", count(rows)));
                    for (label, keeps, left) in [("Keep only these", true, rows), ("Drop these", false, all - rows)] {
                        if ui
                            .add_enabled(left > 0, Button::new(label))
                            .on_disabled_hover_text("It would leave no rows")
                            .clicked()
                        {
                            narrow(chart, keeps);
                        }
                    }
                    self.rows.is_open ^= ui.add(Button::new("Read them").selected(self.rows.is_open)).clicked();
                    if ui.button("Clear").clicked() {
                        chart.brushes.clear();
                    }
                });
            });
        });
    }
}
