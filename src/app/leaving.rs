//! The questions that the window asks: before it leaves unsaved work or an unfinished export, and before a story
//! reads files outside its folder.

use std::path::{Path, PathBuf};

use egui::{Key, Modifiers};

use super::opening::Choice;
use super::transport::pressed;
use crate::layout::counted;
use crate::spec::origin::legible;

/// Where the user wants to go.
pub(super) enum Exit {
    Quit,
    Gallery,
    Open(Choice),
}

#[derive(Clone, Copy)]
pub(super) enum Answer {
    Save,
    /// The work is offered again in the gallery.
    Later,
    Discard,
    Stay,
}

/// A button's label, its key, and what it answers.
type Reply<T = Answer> = (&'static str, Key, T);

const STAY: Reply = ("Keep working", Key::Escape, Answer::Stay);

pub(super) fn ask_about_work(context: &egui::Context, can_be_kept: bool) -> Option<Answer> {
    let later = can_be_kept.then_some(("Keep for later (K)", Key::K, Answer::Later));
    let answers =
        [Some(("Save… (S)", Key::S, Answer::Save)), later, Some(("Discard (D)", Key::D, Answer::Discard)), Some(STAY)];
    ask(context, "There are changes that are not saved", |_| (), answers.into_iter().flatten())
}

pub(super) fn ask_about_exports(context: &egui::Context) -> Option<Answer> {
    let answers = [("Stop and quit (D)", Key::D, Answer::Discard), STAY];
    ask(context, "The window will close once its files are written", |_| (), answers)
}

/// Says whether the story may read these files.
pub(super) fn ask_about_files(context: &egui::Context, story: &Path, files: &[PathBuf]) -> Option<bool> {
    let name = legible(story.file_name().unwrap_or_default().as_ref());
    let details = |ui: &mut egui::Ui| {
        ui.set_width(620.0_f32.min(context.content_rect().width() - 48.0));
        egui::ScrollArea::vertical().max_height(context.content_rect().height() * 0.4).show(ui, |ui| {
            for file in files {
                ui.add(egui::Label::new(egui::RichText::new(legible(file)).strong()).wrap());
            }
        });
        ui.add_space(6.0);
        ui.label("What you export or save may hold their contents, even where nothing of them shows.");
    };
    let answers = [("Allow and open (O)", Key::O, true), ("Do not open", Key::Escape, false)];
    let question = format!("{name} reads {} outside its folder", counted(files.len(), "file"));
    ask(context, &question, details, answers)
}

fn ask<T>(
    context: &egui::Context,
    question: &str,
    details: impl FnOnce(&mut egui::Ui),
    answers: impl IntoIterator<Item = Reply<T>>,
) -> Option<T> {
    let modal = egui::Modal::new(egui::Id::unique("leaving")).frame(egui::Frame::window(&context.global_style()));
    let shown = modal.show(context, |ui| {
        ui.heading(question);
        details(ui);
        ui.add_space(10.0);
        let given = |ui: &mut egui::Ui| {
            let is_given =
                |(label, key, _): &Reply<T>| ui.button(*label).clicked() || pressed(context, Modifiers::NONE, *key);
            answers.into_iter().filter(is_given).last().map(|(.., answer)| answer)
        };
        ui.horizontal_wrapped(given).inner
    });
    // The key that answers must not also be typed into the dialog that it opens.
    let is_text = |event: &egui::Event| matches!(event, egui::Event::Text(_));
    shown.inner.inspect(|_| context.input_mut(|input| input.events.retain(|event| !is_text(event))))
}
