//! The questions that are asked before unsaved work, or a file that is being written, is left.

use egui::{Key, Modifiers};

use super::opening::Choice;
use super::transport::pressed;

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
type Reply = (&'static str, Key, Answer);

const STAY: Reply = ("Keep working", Key::Escape, Answer::Stay);

pub(super) fn ask_about_work(context: &egui::Context, can_be_kept: bool) -> Option<Answer> {
    let later = can_be_kept.then_some(("Keep for later (K)", Key::K, Answer::Later));
    let answers =
        [Some(("Save… (S)", Key::S, Answer::Save)), later, Some(("Discard (D)", Key::D, Answer::Discard)), Some(STAY)];
    ask(context, "There are changes that are not saved", answers.into_iter().flatten())
}

pub(super) fn ask_about_exports(context: &egui::Context) -> Option<Answer> {
    let answers = [("Stop and quit (D)", Key::D, Answer::Discard), STAY];
    ask(context, "The window will close once its files are written", answers)
}

fn ask(context: &egui::Context, question: &str, answers: impl IntoIterator<Item = Reply>) -> Option<Answer> {
    let modal = egui::Modal::new(egui::Id::unique("leaving")).frame(egui::Frame::window(&context.global_style()));
    let shown = modal.show(context, |ui| {
        ui.heading(question);
        ui.add_space(10.0);
        let given = |ui: &mut egui::Ui| {
            let is_given =
                |(label, key, _): &Reply| ui.button(*label).clicked() || pressed(context, Modifiers::NONE, *key);
            answers.into_iter().filter(is_given).last().map(|(.., answer)| answer)
        };
        ui.horizontal_wrapped(given).inner
    });
    // The key that answers must not also be typed into the dialog that it opens.
    let is_text = |event: &egui::Event| matches!(event, egui::Event::Text(_));
    shown.inner.inspect(|_| context.input_mut(|input| input.events.retain(|event| !is_text(event))))
}
