//! The bar beside a canvas: shapes, tools, and what can be done with pictures and results.

use egui::{Button, Sense, vec2};

use super::{CanvasTools, Command};
use crate::app::access::Access;
use crate::app::system::{is_wayland, key_names};
use crate::shape::Band;
use crate::spec::Shape;
use crate::transmogrify::{Canvas, Tool};

pub(super) const WIDTH: f32 = 188.0;
const ICON: f32 = 52.0;
const GAP: f32 = 5.0;
const TOOLS: [(Tool, &str, &str); 4] = [
    (Tool::Trace, "Trace", "Trace on free space, and move and link shapes"),
    (Tool::Sides, "Two sides", "Draw a double trace, one side after the other"),
    (Tool::Curve, "Curve", "Tap out a Bezier curve"),
    (Tool::Pictures, "Pictures", "Move pictures, and pan"),
];

/// A shape with its outline in the unit square.
pub(super) struct Entry {
    shape: Shape,
    outline: Vec<egui::Vec2>,
}

impl From<Shape> for Entry {
    fn from(shape: Shape) -> Self {
        let Band { outline, bounds, .. } = Band::new(&shape);
        let edges = outline.iter().map(|(_, rib)| rib[0]).chain(outline.iter().rev().map(|(_, rib)| rib[2]));
        let place = |point: glam::DVec2| {
            <[f32; 2]>::from(((point - bounds.center()) / bounds.size().max_element()).as_vec2()).into()
        };
        Self { outline: edges.chain([outline[0].1[0]]).map(place).collect(), shape }
    }
}

impl Entry {
    fn paint(&self, painter: &egui::Painter, center: egui::Pos2, size: f32, color: egui::Color32) {
        for pair in self.outline.windows(2) {
            painter.line_segment([center + pair[0] * size, center + pair[1] * size], (1.5, color));
        }
    }

    /// A tap adds it where there is room, and a drag where it is dropped.
    fn ui(&self, ui: &mut egui::Ui) -> Option<Command> {
        let response = ui.add(Button::new("").min_size(vec2(ICON, 46.0)).sense(Sense::click_and_drag()));
        self.paint(ui.painter(), response.rect.center(), 34.0, ui.visuals().text_color());
        let pointer = ui.input(|input| input.pointer.interact_pos());
        if let Some(pointer) = pointer.filter(|_| response.dragged()) {
            let above = ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Tooltip, response.id));
            self.paint(&above, pointer, 120.0, ui.visuals().hyperlink_color);
        }
        let dropped = pointer.filter(|_| response.drag_stopped()).map(|pointer| pointer * ui.pixels_per_point());
        let is_added = response.clicked() || response.drag_stopped();
        response.on_hover_text(self.shape.name());
        is_added.then(|| Command::AddShape(self.shape.clone(), dropped))
    }
}

/// Lays the bar out, and gives what was asked for.
pub(super) fn ui(ui: &mut egui::Ui, canvas: &mut Canvas, tools: &CanvasTools, access: Access) -> Vec<Command> {
    let CanvasTools { presets, own, .. } = tools;
    let mut commands = Vec::new();
    ui.spacing_mut().item_spacing = vec2(GAP, GAP);
    ui.spacing_mut().button_padding.x = 2.0;
    let title = |ui: &mut egui::Ui, text: &str| {
        ui.add_space(4.0);
        ui.label(egui::RichText::new(text).small().weak());
    };
    title(ui, "Shapes");
    ui.horizontal_wrapped(|ui| commands.extend(presets.iter().chain(own).filter_map(|entry| entry.ui(ui))));

    let mut group = |name: &str, buttons: Vec<(&str, &str, bool, Option<Command>)>| {
        title(ui, name);
        ui.horizontal_wrapped(|ui| {
            for (label, hint, is_on, command) in buttons {
                let button = Button::new(label).selected(is_on).min_size(vec2((3.0 * ICON + GAP) / 2.0, 36.0));
                let is_clicked = ui.add_enabled(command.is_some(), button).on_hover_text(key_names(hint)).clicked();
                commands.extend(command.filter(|_| is_clicked));
            }
        });
    };
    let mut tools =
        TOOLS.map(|(tool, label, hint)| (label, hint, canvas.tool() == tool, Some(Command::Use(tool)))).to_vec();
    tools.push(("Magnet", "Snap new traces to the edges in the picture", *canvas.magnet(), Some(Command::Magnet)));
    group("Draw", tools);
    if access != Access::Kiosk {
        let open = if is_wayland() { "From a file" } else { "From a file, or drop one on the window" };
        let sources = vec![
            ("Open…", open, false, Some(Command::Open)),
            ("Paste", "From the clipboard", false, Some(Command::Paste)),
            ("Screen", "Capture the screen in three seconds", false, Some(Command::Capture)),
        ];
        group("Add a picture", sources);
    }

    let shape = canvas.selected_shape();
    let straighten = canvas.has_selection().then_some(Command::Straighten);
    let freeze = canvas.selected_result().map(Command::Freeze);
    let mut selection = vec![
        match shape {
            None if canvas.has_selection() => ("Use whole", "Lay a rectangle on the whole picture", false, straighten),
            _ => ("Straighten", "Link it to a rectangle of its own length", false, straighten),
        },
        ("Freeze", "Turn the result into a picture, to warp it again", false, freeze),
    ];
    if access != Access::Kiosk {
        let is_kept = own.iter().any(|entry| shape.is_some_and(|shape| super::is_alike(shape, &entry.shape)));
        let keep = shape.cloned().map(Command::Keep);
        selection.push(("Keep", "Keep the shape in the palette, or take it out", is_kept, keep));
    }
    let delete = canvas.may_remove_selected().then_some(Command::Delete);
    selection.push(("Delete", "Remove it from the canvas", false, delete));
    group("Selection", selection);

    let undo = ("Undo", "Ctrl+Z", false, Some(Command::Step { is_back: true }));
    let redo = ("Redo", "Ctrl+Y", false, Some(Command::Step { is_back: false }));
    let copy = ("Copy", "Copy the selected result, or all of them", false, Some(Command::Copy));
    let fit = ("Fit", "Show everything", false, Some(Command::Fit));
    let fullscreen = ("Full screen", "F11", false, Some(Command::Fullscreen));
    let restart = ("Start over", "Clear away what has been added", false, Some(Command::Restart));
    let buttons =
        if access == Access::Kiosk { vec![undo, redo, fit, restart] } else { vec![undo, redo, copy, fit, fullscreen] };
    group("Canvas", buttons);
    commands
}
