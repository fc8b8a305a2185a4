//! What the window has to say, in a corner and in its own words.

use std::time::Duration;

/// The controls that stand for flags.
const CONTROLS: [(&str, &str); 5] =
    [("--color", "Colour"), ("--split", "Split"), ("--key", "Key"), ("--time", "Time"), ("--size", "size")];

struct Notice {
    text: String,
    is_failure: bool,
    /// On egui's clock, once it has been shown.
    until: Option<f64>,
}

#[derive(Default)]
pub(super) struct Notices(Vec<Notice>);

/// A message without its advice on flags, which are of no use in a window.
pub(super) fn plainly(message: &str) -> String {
    let is_flag = |word: &str| {
        word.trim_start_matches(['(', '`']).strip_prefix("--").is_some_and(|rest| rest.starts_with(char::is_lowercase))
    };
    let is_advice = |clause: &&str| clause.split(' ').any(is_flag) || clause.contains("`vizmorph ");
    let message = message.trim_start_matches("note: ");
    let form = message
        .find(", as in ")
        .filter(|&at| message[at..].contains(':') && message.ends_with(|end: char| end == ']' || end.is_uppercase()));
    let clauses =
        message[..form.unwrap_or(message.len())].split_inclusive("; ").flat_map(|own| own.split_inclusive(". "));
    let kept: String =
        clauses.enumerate().filter(|(index, clause)| *index == 0 || !is_advice(clause)).map(|(_, own)| own).collect();
    let kept = kept.trim_end_matches([' ', ';']);
    let aside = kept.rfind(" (").filter(|&at| kept.ends_with(')') && is_advice(&&kept[at..]));
    let word = |word: &str| match CONTROLS.iter().find(|(flag, _)| *flag == word) {
        Some((_, control)) => (*control).to_owned(),
        None if is_flag(word) => word.replacen("--", "", 1).replace('-', " "),
        None => word.to_owned(),
    };
    Vec::from_iter(kept[..aside.unwrap_or(kept.len())].split(' ').map(word)).join(" ")
}

impl Notices {
    pub fn tell(&mut self, text: impl AsRef<str>) {
        self.add(text.as_ref(), false);
    }

    /// It stays until it is clicked, or until an edit goes through.
    pub fn fail(&mut self, error: impl ToString) {
        self.add(&error.to_string(), true);
    }

    fn add(&mut self, text: &str, is_failure: bool) {
        let text = plainly(text);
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
    #[test]
    fn messages_lose_their_flags_and_keep_their_causes() {
        for (message, plain) in [
            ("not drawn as axes: Title (text). --columns chooses them", "not drawn as axes: Title (text)."),
            (
                "--bin-width has no effect on any step; it needs numbers",
                "bin width has no effect on any step; it needs numbers",
            ),
            ("--color has no effect on any step", "Colour has no effect on any step"),
            ("note: the period is 1 year; --period sets another", "the period is 1 year"),
            ("3 lines were skipped above the table (--skip-rows)", "3 lines were skipped above the table"),
            ("the map view needs longitudes, as in map:LONGITUDE,LATITUDE[,SIZE]", "the map view needs longitudes"),
            ("Saved /data/a--b.csv (3 rows)", "Saved /data/a--b.csv (3 rows)"),
        ] {
            assert_eq!(super::plainly(message), plain);
        }
    }
}
