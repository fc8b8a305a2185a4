//! The question that is asked before unsaved work is left.

use egui::{Key, Modifiers};

use super::gallery::Choice;
use super::transport::pressed;

/// Where the user wants to go.
pub(super) enum Exit {
    Quit,
    Gallery,
    Open(Choice),
}

pub(super) enum Answer {
    Save,
    Discard,
    Stay,
}

pub(super) fn ask(context: &egui::Context) -> Option<Answer> {
    let modal = egui::Modal::new(egui::Id::unique("leaving")).frame(egui::Frame::window(&context.global_style())).show(
        context,
        |ui| {
            ui.heading("This canvas has changes that are not saved");
            ui.add_space(10.0);
            let answers = [
                ("Save… (S)", Key::S, Answer::Save),
                ("Discard (D)", Key::D, Answer::Discard),
                ("Keep working", Key::Escape, Answer::Stay),
            ];
            let given = |ui: &mut egui::Ui| {
                let mut chosen = None;
                for (label, key, answer) in answers {
                    if ui.button(label).clicked() || pressed(context, Modifiers::NONE, key) {
                        chosen = Some(answer);
                    }
                }
                chosen
            };
            ui.horizontal_wrapped(given).inner
        },
    );
    modal.inner
}
