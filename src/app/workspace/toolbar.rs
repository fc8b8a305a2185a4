//! The row under the chart: tools, search, filters and texts. And what can be done with a selection.

use egui::Button;

use super::chips::narrow;
use super::filter_fields::removable_chip;
use super::{Sight, Workspace};
use crate::layout::{count, counted};
use crate::spec::{Brush, ChartSpec, Spec};
use crate::stage::{Selected, Tool};

const TOOLS: [(Tool, &str, &str); 3] = [
    (Tool::Pan, "Pan", "Drag to move the chart"),
    (Tool::Box, "Box", "Drag a box to select rows"),
    (Tool::Lasso, "Lasso", "Draw round rows to select them"),
];

fn search(ui: &mut egui::Ui, brushes: &mut Vec<Brush>) {
    let of = |brush: &Brush| if let Brush::Search { search } = brush { Some(search.clone()) } else { None };
    let mut text = brushes.iter().find_map(of).unwrap_or_default();
    if ui.add(egui::TextEdit::singleline(&mut text).hint_text("Search").desired_width(130.0).margin(8)).changed() {
        *brushes = Vec::from_iter((!text.trim().is_empty()).then(|| Brush::search(text)));
    }
}

/// For what narrows a chart, beside its filters.
fn other_chips(ui: &mut egui::Ui, chart: &mut ChartSpec) {
    if (chart.zoom.is_some() || !chart.domains.is_empty()) && removable_chip(ui, "Zoomed") {
        (chart.zoom, chart.domains) = (None, Vec::new());
    }
    chart.trim.take_if(|_| removable_chip(ui, "Outliers hidden"));
    if !chart.highlight.is_empty() && removable_chip(ui, &counted(chart.highlight.len(), "pin")) {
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
            for (tool, name, hint) in TOOLS {
                if ui.add(Button::new(name).selected(self.tool == tool)).on_hover_text(hint).clicked() {
                    self.tool = tool;
                }
            }
            search(ui, &mut state.chart.brushes);
            let Some(Selected { table, .. }) = sight.scene.stage.selection() else { return };
            self.filters.new_filter(ui, &mut state.chart, table, sight.notices);
            ui.style_mut().always_scroll_the_only_direction = true;
            egui::ScrollArea::horizontal().show(ui, |ui| {
                self.filters.chips(ui, &mut state.chart, table, sight.notices);
                other_chips(ui, &mut state.chart);
            });
        });
    }

    /// At the foot of the panel, while there is a selection.
    pub fn selection_panel(&mut self, ui: &mut egui::Ui, chart: &mut ChartSpec, sight: &Sight) {
        let Some(selected) = sight.scene.stage.selection() else { return };
        self.rows.show(ui.ctx(), selected, sight.area);
        if chart.brushes.is_empty() {
            return;
        }
        let (rows, all) = (selected.count(), Selected { mask: None, ..selected }.count());
        let fill = ui.visuals().selection.bg_fill.gamma_multiply(0.35);
        let frame = egui::Frame::NONE.inner_margin(8).corner_radius(8).fill(fill);
        let panel = egui::Panel::bottom("selection").exact_size(96.0).resizable(false).show_separator_line(false);
        panel.frame(frame).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    ui.button("Clear").clicked().then(|| chart.brushes.clear());
                    self.rows.is_open ^= ui.add(Button::new("Read").selected(self.rows.is_open)).clicked();
                    ui.centered_and_justified(|ui| ui.label(format!("{} selected", count(rows))));
                });
            });
            ui.columns_const(|columns: &mut [egui::Ui; 2]| {
                let choices = [("Keep only these", true, rows), ("Drop these", false, all - rows)];
                for (ui, (label, keeps, left)) in columns.iter_mut().zip(choices) {
                    let button =
                        ui.vertical_centered_justified(|ui| ui.add_enabled(left > 0, Button::new(label))).inner;
                    if button.on_disabled_hover_text("It would leave no rows").clicked() {
                        narrow(chart, selected.table, keeps);
                    }
                }
            });
        });
    }
}
