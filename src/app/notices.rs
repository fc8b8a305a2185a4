//! What the window has to say, in a corner and in its own words.

use std::time::Duration;

use crate::Error;
use crate::message::Message;
use crate::settings::Setting;

struct Notice {
    text: String,
    is_failure: bool,
    /// On egui's clock, once it has been shown.
    until: Option<f64>,
}

#[derive(Default)]
pub(super) struct Notices(Vec<Notice>);

/// A message in the window's words. Advice to give a setting is left out, since it may have no control.
pub(super) fn plainly(message: &Message) -> String {
    message.worded_without_advice(|setting: &Setting| {
        let name = setting.declared.word().replace('_', " ").replace("color", "colour");
        setting.value.iter().chain(&setting.column).fold(name, |name, own| format!("{name} '{own}'"))
    })
}

impl Notices {
    pub fn tell(&mut self, text: impl Into<String>) {
        self.add(text.into(), false);
    }

    /// It stays until it is clicked, or until an edit goes through.
    pub fn fail(&mut self, error: &Error) {
        self.add(plainly(&error.message()), true);
    }

    /// Like `fail`, after words that say what follows from the error.
    pub fn fail_with(&mut self, consequence: &str, error: &Error) {
        self.add(plainly(&error.message().within(consequence)), true);
    }

    fn add(&mut self, text: String, is_failure: bool) {
        self.0.retain(|notice| notice.text != text);
        self.0.drain(..self.0.len().saturating_sub(3));
        self.0.push(Notice { text, is_failure, until: None });
    }

    pub fn forget_failures(&mut self) {
        self.0.retain(|notice| !notice.is_failure);
    }

    pub fn ui(&mut self, ui: &mut egui::Ui) {
        let now = ui.input(|input| input.time);
        self.0.retain_mut(|Notice { text, is_failure, until }| {
            let left = *until.get_or_insert(now + 3.0 + 0.05 * text.len() as f64) - now;
            let color = if *is_failure { ui.visuals().error_fg_color } else { ui.visuals().text_color() };
            let label = egui::Label::new(egui::RichText::new(&*text).color(color)).wrap().sense(egui::Sense::click());
            let is_dismissed = super::style::card(ui, |ui| ui.add(label).clicked());
            if !*is_failure {
                ui.ctx().request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
            }
            !is_dismissed && (*is_failure || left > 0.0)
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::spec::ChartSpec;

    #[test]
    fn a_message_loses_its_advice_on_settings_and_keeps_all_else() {
        for (message, plain) in [
            (message!["the period is 1 year"; ChartSpec::period, " sets another"], "the period is 1 year"),
            (message![ChartSpec::bin_width, " is idle"; "it needs numbers"], "bin width is idle; it needs numbers"),
            (message!["there is no column '--color; x'"], "there is no column '--color; x'"),
        ] {
            assert_eq!(super::plainly(&message), plain);
        }
    }
}
