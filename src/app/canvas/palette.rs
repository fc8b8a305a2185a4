//! The bar beside a canvas: shapes, tools, and what can be done with pictures and results.

use egui::{Button, Sense, vec2};

use super::CanvasTools;
use crate::Viewport;
use crate::app::access::Access;
use crate::app::system::key_names;
use crate::shape::Band;
use crate::spec::Shape;
use crate::transmogrify::{Canvas, Command, Host, Template};

pub(super) const WIDTH: f32 = 188.0;
const ICON: f32 = 52.0;
const GAP: f32 = 5.0;

/// A shape or a transmogrifier, with its outlines in the unit square.
pub(super) struct Entry {
    template: Template,
    outlines: Vec<Vec<egui::Vec2>>,
}

impl From<Template> for Entry {
    fn from(template: Template) -> Self {
        let bounds = template.bounds();
        let place = |point: glam::DVec2| {
            <[f32; 2]>::from(((point - bounds.center()) / bounds.size().max_element()).as_vec2()).into()
        };
        let outline = |shape: &Shape| {
            let ribs = Band::new(shape).outline;
            let edges = ribs.iter().map(|(_, rib)| rib[0]).chain(ribs.iter().rev().map(|(_, rib)| rib[2]));
            edges.chain([ribs[0].1[0]]).map(place).collect()
        };
        Self { outlines: template.shapes().map(outline).collect(), template }
    }
}

impl Entry {
    fn paint(&self, painter: &egui::Painter, center: egui::Pos2, size: f32, color: egui::Color32) {
        for pair in self.outlines.iter().flat_map(|outline| outline.windows(2)) {
            painter.line_segment([center + pair[0] * size, center + pair[1] * size], (1.5, color));
        }
    }

    /// A tap adds it where there is room, and a drag where it is dropped.
    fn ui(&self, ui: &mut egui::Ui, viewport: Viewport) -> Option<Command> {
        let response = ui.add(Button::new("").min_size(vec2(ICON, 46.0)).sense(Sense::click_and_drag()));
        self.paint(ui.painter(), response.rect.center(), 34.0, ui.visuals().text_color());
        let pointer = ui.input(|input| input.pointer.interact_pos());
        if let Some(pointer) = pointer.filter(|_| response.dragged()) {
            let above = ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Tooltip, response.id));
            self.paint(&above, pointer, 120.0, ui.visuals().hyperlink_color);
        }
        let on_canvas = |at: egui::Pos2| glam::vec2(at.x, at.y) * ui.pixels_per_point() / viewport.scale();
        let dropped =
            pointer.filter(|_| response.drag_stopped()).map(on_canvas).filter(|&at| viewport.rect().contains(at));
        let is_added = response.clicked() || response.drag_stopped();
        response.on_hover_text(self.template.name());
        is_added.then(|| Command::Add(self.template.clone(), dropped))
    }
}

/// Lays the bar out, and gives what was asked for.
pub(super) fn ui(
    ui: &mut egui::Ui,
    canvas: &Canvas,
    tools: &CanvasTools,
    viewport: Viewport,
    access: Access,
) -> Vec<Command> {
    let CanvasTools { presets, own, .. } = tools;
    let mut commands = Vec::new();
    ui.spacing_mut().item_spacing = vec2(GAP, GAP);
    ui.spacing_mut().button_padding.x = 2.0;
    let title = |ui: &mut egui::Ui, text: &str| {
        ui.add_space(4.0);
        ui.label(egui::RichText::new(text).small().weak());
    };
    title(ui, "Shapes");
    ui.horizontal_wrapped(|ui| commands.extend(presets.iter().chain(own).filter_map(|entry| entry.ui(ui, viewport))));

    for (name, buttons) in canvas.palette(if access == Access::Kiosk { Host::Kiosk } else { Host::Window }) {
        title(ui, name);
        ui.horizontal_wrapped(|ui| {
            for button in buttons {
                let is_kept = |entry: &Entry| matches!(&button.command, Some(Command::Keep(kept)) if kept.is_like(&entry.template));
                let is_on = button.is_on || own.iter().any(is_kept);
                let widget = Button::new(button.label).selected(is_on).min_size(vec2((3.0 * ICON + GAP) / 2.0, 36.0));
                let response = ui.add_enabled(button.command.is_some(), widget).on_hover_text(key_names(button.hint));
                commands.extend(button.command.filter(|_| response.clicked()));
            }
        });
    }
    commands
}
