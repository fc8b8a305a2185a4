//! Views by picture and name. The pictures are real charts of data that is built in.

use std::sync::mpsc::{Receiver, channel};

use egui::{ColorImage, Response, TextureHandle, Ui, vec2};

use crate::app::task::POLL;
use crate::spec::{Spec, View, ViewKind};
use crate::{Gpu, Renderer, Scene, Theme, Viewport};

/// The everyday views. The first two rows of them are always on show.
const FIRST: [ViewKind; 13] = {
    use ViewKind::*;
    [Scatter, Bar, Line, Pie, Heatmap, Swarm, Map, Table, Area, Stream, Choropleth, Box, Donut]
};
const PICTURE: [u32; 2] = [140, 80];
const ACROSS: usize = 4;

#[derive(Default)]
pub(super) struct ViewPicker {
    shows_all: bool,
    /// In the order of `kinds`.
    pictures: Vec<Option<TextureHandle>>,
    arriving: Option<(Theme, Receiver<Option<ColorImage>>)>,
}

fn kinds() -> impl Iterator<Item = ViewKind> {
    FIRST.into_iter().chain(ViewKind::ALL.into_iter().filter(|kind| !FIRST.contains(kind)))
}

fn example(kind: ViewKind) -> Spec {
    let mut spec = kind.example();
    // These are little more than their text and their rules.
    spec.look.bare = !matches!(kind, ViewKind::Table | ViewKind::Splom | ViewKind::Hyperbox);
    spec
}

fn draw_pictures(gpu: Gpu, theme: Theme) -> Receiver<Option<ColorImage>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut renderer = Renderer::new(&gpu);
        let picture = |mut spec: Spec| {
            spec.look.theme = theme;
            let viewport = Viewport::new(PICTURE[0], PICTURE[1]).with_scale(0.4);
            let image = Scene::load(&spec).and_then(|mut scene| scene.render(&mut renderer, viewport, 1.0)).ok()?;
            Some(ColorImage::from_rgba_unmultiplied(PICTURE.map(|side| side as usize), &image))
        };
        kinds().map(example).map(picture).try_for_each(|picture| sender.send(picture)).ok();
    });
    receiver
}

impl ViewPicker {
    /// `view_for` gives the view of a kind, or `None` if the data has none. Gives the one that was picked.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        current: ViewKind,
        theme: Theme,
        gpu: &Gpu,
        view_for: impl Fn(ViewKind) -> Option<View>,
    ) -> Option<View> {
        self.arriving.take_if(|(own, _)| *own != theme).into_iter().for_each(|_| self.pictures.clear());
        let (_, arriving) = self.arriving.get_or_insert_with(|| (theme, draw_pictures(gpu.clone(), theme)));
        let upload = |image| ui.ctx().load_texture("view", image, egui::TextureOptions::LINEAR);
        self.pictures.extend(arriving.try_iter().map(|image| image.map(upload)));
        if self.pictures.len() < ViewKind::ALL.len() {
            ui.ctx().request_repaint_after(POLL * 3);
        }
        let is_shown = |&(index, kind): &(usize, ViewKind)| self.shows_all || index < 2 * ACROSS || kind == current;
        let shown = Vec::from_iter(kinds().enumerate().filter(is_shown));
        let (mut picked, width) = (None, (ui.available_width() - 12.0) / ACROSS as f32);
        for row in shown.chunks(ACROSS) {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                for &(index, kind) in row {
                    let (view, picture) = (view_for(kind), self.pictures.get(index).and_then(Option::as_ref));
                    let tile =
                        ui.add_enabled_ui(view.is_some(), |ui| tile(ui, kind, picture, kind == current, width)).inner;
                    let tile = tile.on_disabled_hover_text(match kind {
                        ViewKind::Map => "It needs columns that are called longitude and latitude",
                        ViewKind::NodeLink => "It needs a file of nodes and links",
                        _ => "This table has no columns that suit it",
                    });
                    picked = view.filter(|_| tile.clicked() && kind != current).or(picked.take());
                }
            });
        }
        let more =
            egui::Button::new(if self.shows_all { "Fewer views" } else { "More views" }).frame_when_inactive(false);
        self.shows_all ^= ui.add_sized([ui.available_width(), 28.0], more.small()).clicked();
        picked
    }
}

fn tile(ui: &mut Ui, kind: ViewKind, picture: Option<&TextureHandle>, is_current: bool, width: f32) -> Response {
    let visuals = ui.visuals().clone();
    let font = egui::FontId::proportional(11.5);
    let mut name = egui::text::LayoutJob::simple(kind.title().into(), font, visuals.text_color(), width);
    name.halign = egui::Align::Center;
    let (name, inner) =
        (ui.painter().layout_job(name), vec2(width - 6.0, (width - 6.0) * PICTURE[1] as f32 / PICTURE[0] as f32));
    let (rect, response) = ui.allocate_exact_size(vec2(width, inner.y + name.size().y + 9.0), egui::Sense::click());
    if is_current || response.hovered() || response.has_focus() {
        let fill = if is_current { visuals.selection.bg_fill } else { visuals.widgets.hovered.weak_bg_fill };
        ui.painter().rect_filled(rect, 6, fill);
    }
    let frame = egui::Rect::from_min_size(rect.min + vec2(3.0, 3.0), inner);
    picture.into_iter().for_each(|picture| egui::Image::new(picture).corner_radius(4).paint_at(ui, frame));
    ui.painter().galley(frame.center_bottom() + vec2(0.0, 3.0), name, visuals.text_color());
    response
}
