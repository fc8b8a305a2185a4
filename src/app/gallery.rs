//! The first screen: a card for each built-in scene, and a way to open a file.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};

use egui::{ColorImage, TextureHandle, vec2};

use super::task::{POLL, Task};
use crate::gallery::{Entry, entries};
use crate::spec::Spec;
use crate::{Gpu, Renderer, Scene, Theme, Viewport};

const CARD_WIDTH: f32 = 340.0;
const GAP: f32 = 22.0;

/// What the user has picked.
pub(super) enum Choice {
    Scene(Box<Spec>),
    File(PathBuf),
}

pub(super) struct Gallery {
    entries: Vec<Entry>,
    /// They are drawn on another thread, in order. An entry that fails has none, and says why when it is opened.
    thumbnails: Vec<Option<TextureHandle>>,
    arriving: Receiver<Option<ColorImage>>,
    browsing: Option<Task<Option<PathBuf>>>,
    path: String,
}

impl Gallery {
    pub fn new(gpu: &Gpu, theme: Theme) -> Self {
        let (sender, arriving) = channel();
        let gpu = gpu.clone();
        std::thread::spawn(move || {
            let mut renderer = Renderer::new(&gpu);
            for Entry { mut spec, poster, .. } in entries(theme) {
                spec.look.title = None;
                let viewport = Viewport::new(768, 432).with_scale(0.9);
                let image = Scene::load(&spec).and_then(|mut scene| scene.render(&mut renderer, viewport, poster));
                if sender.send(image.ok().map(|image| ColorImage::from_rgba_unmultiplied([768, 432], &image))).is_err()
                {
                    break;
                }
            }
        });
        Self { entries: entries(theme), thumbnails: Vec::new(), arriving, browsing: None, path: String::new() }
    }

    pub fn ui(&mut self, ui: &mut egui::Ui, failure: Option<&str>) -> Option<Choice> {
        let context = ui.ctx().clone();
        let upload = |image| context.load_texture("thumbnail", image, egui::TextureOptions::LINEAR);
        self.thumbnails.extend(self.arriving.try_iter().map(|image| image.map(upload)));
        if self.thumbnails.len() < self.entries.len() {
            context.request_repaint_after(POLL * 3);
        }
        let mut choice = Task::take_finished(&mut self.browsing, &context)
            .and_then(|picked| picked.ok().flatten())
            .map(Choice::File);
        egui::CentralPanel::no_frame().show(ui, |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                egui::Frame::NONE.inner_margin(28).show(ui, |ui| {
                    choice = self.header(ui).or(choice.take());
                    if let Some(failure) = failure {
                        ui.colored_label(ui.visuals().error_fg_color, failure);
                    }
                    ui.add_space(12.0);
                    choice = self.cards(ui).or(choice.take());
                });
            });
        });
        choice
    }

    fn header(&mut self, ui: &mut egui::Ui) -> Option<Choice> {
        ui.label(egui::RichText::new("vizmorph").size(26.0));
        let row = ui.horizontal_wrapped(|ui| {
            ui.weak(match super::system::is_wayland() {
                true => "Pick a scene, or open a file of your own.",
                false => "Pick a scene, or drop a file of your own on this window.",
            });
            if ui.button("Open a file…").clicked() && self.browsing.is_none() {
                let dialog = rfd::AsyncFileDialog::new().pick_file();
                self.browsing =
                    Some(Task::spawn(move || Ok(pollster::block_on(dialog).map(|file| file.path().to_owned()))));
            }
            let field = ui.add(egui::TextEdit::singleline(&mut self.path).hint_text("or type its path").margin(8));
            field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
        });
        (row.inner && !self.path.trim().is_empty()).then(|| Choice::File(self.path.trim().into()))
    }

    fn cards(&self, ui: &mut egui::Ui) -> Option<Choice> {
        let across = ((ui.available_width() + GAP) / (CARD_WIDTH + GAP)).floor().max(1.0);
        let width = ((ui.available_width() + GAP) / across - GAP).max(40.0);
        let mut choice = None;
        ui.spacing_mut().item_spacing = vec2(GAP, GAP * 0.8);
        for first in (0..self.entries.len()).step_by(across as usize) {
            ui.horizontal(|ui| {
                for (index, entry) in self.entries.iter().enumerate().skip(first).take(across as usize) {
                    if card(ui, entry, self.thumbnails.get(index).and_then(Option::as_ref), width) {
                        choice = Some(Choice::Scene(Box::new(entry.spec.clone())));
                    }
                }
            });
        }
        choice
    }
}

/// Says whether it was clicked.
fn card(ui: &mut egui::Ui, entry: &Entry, thumbnail: Option<&TextureHandle>, width: f32) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(width, width * 9.0 / 16.0 + 52.0), egui::Sense::click());
    let picture = egui::Rect::from_min_size(rect.min, vec2(width, width * 9.0 / 16.0));
    let (visuals, painter) = (ui.visuals(), ui.painter_at(rect));
    match thumbnail {
        Some(thumbnail) => egui::Image::new(thumbnail).corner_radius(8).paint_at(ui, picture),
        None => drop(painter.rect_filled(picture, 8, visuals.panel_fill)),
    }
    let is_lit = response.hovered() || response.has_focus();
    let outline = if is_lit { egui::Stroke::new(2.0, visuals.hyperlink_color) } else { visuals.window_stroke };
    painter.rect_stroke(picture, 8, outline, egui::StrokeKind::Inside);
    for (text, size, below, color) in
        [(entry.title, 16.0, 8.0, visuals.text_color()), (entry.summary, 13.0, 30.0, visuals.weak_text_color())]
    {
        painter.text(
            picture.left_bottom() + vec2(2.0, below),
            egui::Align2::LEFT_TOP,
            text,
            egui::FontId::proportional(size),
            color,
        );
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}
