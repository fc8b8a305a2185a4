//! Controls that are made from a setting's declaration, so that a new setting needs none of its own.

use egui::{Id, Key, TextEdit, Ui};
use serde::Serialize;
use serde_json::Value as Json;

use crate::Error;
use crate::app::file_picker::{FilePicker, Purpose};
use crate::app::notices::Notices;
use crate::app::panel::Panel;
use crate::app::transport::hold_keys;
use crate::settings::{Kind, Setting, Settings};
use crate::stage::{Controls, choose};

#[derive(Default)]
pub(super) struct Form {
    /// The field that is being typed in, with its text so far.
    typing: Option<(Id, String)>,
    files: FilePicker,
    /// The field that a file is being picked for.
    browsing: Option<Id>,
    picked: Option<String>,
}

/// What a setting is called in the window.
fn label(setting: &Setting) -> String {
    let words = setting.declared.name.trim_end_matches("_color").replace('_', " ").replace("color", "colour");
    words[..1].to_uppercase() + &words[1..]
}

/// What an empty field for a value of this form says.
fn example(form: &str) -> &'static str {
    match form {
        "COLOR" => "ivory or #fff8f0",
        "COLOR,..." => "teal, #990f3d",
        "TAG" => "de-DE",
        _ => "",
    }
}

fn text_of(value: &Json) -> String {
    match value {
        Json::Null => String::new(),
        Json::String(text) => text.clone(),
        Json::Array(items) => Vec::from_iter(items.iter().map(text_of)).join(", "),
        other => other.to_string(),
    }
}

/// Gives a setting a value, in any form that a keyword may have. Empty text takes its value away.
pub(super) fn assign(settings: &mut (impl Settings + Clone), setting: &Setting, value: &Json, notices: &mut Notices) {
    let (mut edited, mut outcome) = (settings.clone(), Ok(()));
    edited.visit_all(&mut |own, field| {
        if own.is(setting) {
            field.reset();
            outcome = if value == "" { Ok(()) } else { field.assign(value, own.declared) };
        }
    });
    let outcome = outcome.map_err(|cause| Error::setting(format!("{}: {cause}", label(setting))));
    match outcome.and_then(|()| edited.check_declared()) {
        Ok(()) => *settings = edited,
        Err(error) => notices.fail(&error),
    }
}

impl Form {
    /// Takes in a file that has been picked. Call it once a frame.
    pub fn poll(&mut self, context: &egui::Context) {
        let file = self.files.poll(context).pop();
        self.picked = file.map(|file| file.to_string_lossy().into_owned()).or(self.picked.take());
    }

    /// Asks for a file, which `take_file` gives to whoever has the same id.
    pub fn ask_for_file(&mut self, id: Id) {
        (self.browsing, self.picked) = (Some(id), None);
        self.files.ask(Purpose::Open);
    }

    pub fn take_file(&mut self, id: Id) -> Option<String> {
        self.picked.take_if(|_| self.browsing == Some(id))
    }

    /// A field for one line. It gives a new text once that is finished. Escape leaves it as it was.
    pub fn line(&mut self, ui: &mut Ui, id: Id, written: &str, hint: &str) -> Option<String> {
        let typed = self.typing.take_if(|(own, _)| *own == id);
        let mut text = typed.map_or_else(|| written.to_owned(), |(_, text)| text);
        let field =
            ui.add(TextEdit::singleline(&mut text).id(id).hint_text(hint).desired_width(f32::INFINITY).margin(8));
        if field.has_focus() {
            // Another field may still have to learn that it has lost the keyboard.
            self.typing.get_or_insert((id, text));
            return None;
        }
        field.lost_focus().then(|| hold_keys(ui.ctx()))?;
        let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
        (!is_cancelled && text.trim() != written).then(|| text.trim().to_owned())
    }

    /// A line for a path, with a button to browse.
    pub fn file(&mut self, ui: &mut Ui, id: Id, written: &str, hint: &str) -> Option<String> {
        let row = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if ui.button("…").on_hover_text("Choose a file").clicked() {
                self.ask_for_file(id);
            }
            self.line(ui, id, written, hint)
        });
        row.inner.or_else(|| self.take_file(id))
    }

    /// The control that suits a setting's type.
    pub fn setting<S: Settings + Serialize + Clone>(
        &mut self,
        ui: &mut Ui,
        settings: &mut S,
        setting: &Setting,
        notices: &mut Notices,
    ) {
        let mut kind = Kind::Text;
        settings.visit_all(&mut |own, field| {
            if own.is(setting) {
                kind = field.describe();
            }
        });
        let value = serde_json::to_value(&*settings).unwrap_or_default()[setting.declared.key()].take();
        let control = ui.scope(|ui| self.control(ui, setting, kind, &value));
        control.response.on_hover_text(setting.declared.doc.trim().replace('`', ""));
        control.inner.into_iter().for_each(|value| assign(settings, setting, &value, notices));
    }

    fn control(&mut self, ui: &mut Ui, setting: &Setting, kind: Kind, value: &Json) -> Option<Json> {
        let (label, form, id) = (label(setting), setting.declared.form, Id::unique(setting.declared.name));
        let (written, mut items) = (text_of(value), value.as_array().cloned().unwrap_or_default());
        let mut panel = Panel(ui);
        let edited = match &kind {
            Kind::Switch => {
                let mut is_on = *value == true;
                panel.toggle(&label, &mut is_on);
                return (is_on != (*value == true)).then_some(is_on.into());
            }
            Kind::Choice(choices) => {
                let names = choices.iter().map(|own| (own.get_name(), own.get_name()));
                let mut chosen = written.as_str();
                choose(&mut panel, &label, &mut chosen, &Vec::from_iter([("", "None")].into_iter().chain(names)));
                return (chosen != written).then(|| chosen.into());
            }
            Kind::Several(inner) if let Kind::Choice(choices) = &**inner => {
                panel.row(&mut |ui| {
                    ui.remark(&label);
                    for name in choices.iter().map(|own| own.get_name()) {
                        super::pickers::listed(ui, name, name.into(), &mut items);
                    }
                });
                return (items != value.as_array().cloned().unwrap_or_default()).then(|| items.into());
            }
            Kind::Several(_) if !form.contains(',') => return self.lines(ui, setting, items),
            _ if form.contains("FILE") || form == "SHAPES" => {
                panel.labelled(&label, |ui| self.file(ui, id, &written, &form.to_lowercase().replace('|', " or ")))
            }
            _ => panel.labelled(&label, |ui| self.line(ui, id, &written, example(form))),
        };
        edited.map(Json::from)
    }

    /// A line for each item of a list that is text, and one for another.
    fn lines(&mut self, ui: &mut Ui, setting: &Setting, mut items: Vec<Json>) -> Option<Json> {
        items.push("".into());
        let (hint, mut is_edited) = (setting.declared.form.to_lowercase(), false);
        for (index, item) in items.iter_mut().filter(|item| item.is_string()).enumerate() {
            let (label, id) =
                (if index == 0 { label(setting) } else { String::new() }, Id::unique(setting.declared.name));
            if let Some(text) = Panel(ui).labelled(&label, |ui| self.line(ui, id.with(index), &text_of(item), &hint)) {
                (*item, is_edited) = (text.into(), true);
            }
        }
        items.retain(|item| item != "");
        is_edited.then(|| items.into())
    }
}
