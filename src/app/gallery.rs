//! The first screen: ways to open a file, unsaved work, and a card for each built-in scene.

use std::path::PathBuf;

use egui::{TextureHandle, vec2};

use super::file_picker::{FilePicker, Purpose};
use super::keeper::{self, Kept};
use super::notices::Notices;
use super::opening::Choice;
use super::previews::Previews;
use super::system::is_wayland;
use crate::gallery::{Entry, SECTIONS, entries};
use crate::{Gpu, Theme};

const CARD_WIDTH: f32 = 340.0;
const GAP: f32 = 22.0;

pub(super) struct Gallery {
    entries: Vec<Entry>,
    previews: Previews,
    files: FilePicker,
    path: String,
    recent: Vec<PathBuf>,
    kept: Vec<Kept>,
    shows_all_kept: bool,
}

/// Gives the answer, if there is one: whether to restore the work.
pub(super) fn offer(ui: &mut egui::Ui, kept: &Kept, notices: &mut Notices) -> Option<bool> {
    ui.label(kept.label()).on_hover_text(kept.origin.display().to_string());
    let restores = ui.add(egui::Button::new("Restore").selected(true)).clicked();
    let discards = ui.button("Discard").clicked() && kept.discard().map_err(|error| notices.fail(&error)).is_ok();
    (restores || discards).then_some(restores)
}

impl Gallery {
    pub fn new(gpu: &Gpu, theme: Theme) -> Self {
        Self {
            entries: entries(theme),
            previews: Previews::new(gpu, theme),
            files: FilePicker::default(),
            path: String::new(),
            recent: Vec::new(),
            kept: Vec::new(),
            shows_all_kept: false,
        }
        .refreshed()
    }

    /// With the files and the work that there are now.
    pub fn refreshed(self) -> Self {
        Self { recent: super::recent::list(), kept: keeper::list(), path: String::new(), ..self }
    }

    pub fn ui(&mut self, ui: &mut egui::Ui, failure: Option<&str>, notices: &mut Notices) -> Option<Choice> {
        let picked = self.files.poll(ui.ctx()).pop().map(Choice::file);
        let page = |ui: &mut egui::Ui| {
            let typed = self.header(ui);
            failure.into_iter().for_each(|failure| drop(ui.colored_label(ui.visuals().error_fg_color, failure)));
            [typed, self.own_files(ui, notices), self.cards(ui)].into_iter().flatten().next()
        };
        let scrolled = |ui: &mut egui::Ui| egui::Frame::NONE.inner_margin(28).show(ui, page).inner;
        let panel = egui::CentralPanel::no_frame()
            .show(ui, |ui| egui::ScrollArea::vertical().auto_shrink(false).show(ui, scrolled));
        panel.inner.inner.or(picked)
    }

    fn header(&mut self, ui: &mut egui::Ui) -> Option<Choice> {
        ui.label(egui::RichText::new("vizmorph").size(26.0));
        let row = ui.horizontal_wrapped(|ui| {
            if ui.button("Open a file…").clicked() {
                self.files.ask(Purpose::Open);
            }
            let field = ui.add(egui::TextEdit::singleline(&mut self.path).hint_text("or type its path").margin(8));
            ui.weak(if is_wayland() { "or pick a scene" } else { "or drop it on this window, or pick a scene" });
            let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            // If the path is wrong, the next keys are to correct it.
            is_entered.then(|| field.request_focus()).is_some()
        });
        (row.inner && !self.path.trim().is_empty()).then(|| Choice::file(self.path.trim()))
    }

    fn own_files(&mut self, ui: &mut egui::Ui, notices: &mut Notices) -> Option<Choice> {
        let mut choice = None;
        if !self.recent.is_empty() {
            ui.horizontal_wrapped(|ui| {
                ui.weak("Recent");
                for path in &self.recent {
                    let name = ui.button(path.file_name().unwrap_or_default().to_string_lossy());
                    if name.on_hover_text(path.display().to_string()).clicked() {
                        choice = Some(Choice::file(path));
                    }
                }
            });
        }
        let shown = if self.shows_all_kept { usize::MAX } else { 3 };
        for kept in self.kept.clone().into_iter().take(shown) {
            match ui.horizontal_wrapped(|ui| offer(ui, &kept, notices)).inner {
                Some(true) => choice = Some(Choice::Kept(kept)),
                Some(false) => self.kept = keeper::list(),
                None => {}
            }
        }
        self.shows_all_kept |= self.kept.len() > shown && ui.button("Older unsaved work").clicked();
        choice
    }

    fn cards(&mut self, ui: &mut egui::Ui) -> Option<Choice> {
        let across = ((ui.available_width() + GAP) / (CARD_WIDTH + GAP)).floor().max(1.0);
        let width = ((ui.available_width() + GAP) / across - GAP).max(40.0);
        let (mut choice, mut pointed) = (None, None);
        ui.add_space(8.0);
        ui.spacing_mut().item_spacing = vec2(GAP, GAP * 0.6);
        let numbered = Vec::from_iter(self.entries.iter().enumerate());
        for section in numbered.chunk_by(|a, b| a.1.section() == b.1.section()) {
            ui.label(egui::RichText::new(SECTIONS[section[0].1.section()]).size(20.0));
            for row in section.chunks(across as usize) {
                ui.horizontal(|ui| {
                    for &(index, entry) in row {
                        let card = card(ui, entry, self.previews.picture(index), width);
                        pointed = pointed.or(card.hovered().then_some(index));
                        choice = choice.take().or(card.clicked().then(|| Choice::Scene(entry.spec.clone().into())));
                    }
                });
            }
        }
        self.previews.follow(ui.ctx(), pointed.filter(|_| choice.is_none()), self.entries.len());
        choice
    }
}

fn card(ui: &mut egui::Ui, entry: &Entry, thumbnail: Option<&TextureHandle>, width: f32) -> egui::Response {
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
        let at = picture.left_bottom() + vec2(2.0, below);
        painter.text(at, egui::Align2::LEFT_TOP, text, egui::FontId::proportional(size), color);
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}
