//! What Python is told of the commands, the views and the messages, in its own terms.

use clap::{ArgAction, CommandFactory};
use serde_json::{Value as Json, json};

use super::{Arguments, flags};
use crate::Error;
use crate::message::{Message, Severity};
use crate::settings::{Kind, Setting};
use crate::spec::{Channel, Role, Step, ViewKind};

/// A flag's name or a setting's as a keyword. Python keeps `from` for itself.
pub(super) fn keyword_of(name: &str) -> String {
    if name == "from" { "from_".into() } else { name.replace('-', "_") }
}

/// How Python writes a setting in a message.
pub(super) fn as_keyword(setting: &Setting) -> String {
    match (setting.declared.word(), setting.value.as_ref().or(setting.column.as_ref())) {
        ("output", _) => "save()".into(),
        (name, Some(number)) if number.parse::<u32>().is_ok() => format!("{}={number}", keyword_of(name)),
        (name, Some(text)) => format!("{}={}", keyword_of(name), json!(text)),
        (name, None) => format!("{}=", keyword_of(name)),
    }
}

/// An error as Python words it, after the keyword that is to blame.
pub fn explain(error: &Error) -> String {
    let message = error.message();
    let blamed = message.at_fault.as_ref().map(|setting| format!("{}: ", as_keyword(setting)));
    blamed.unwrap_or_default() + &message.worded(as_keyword)
}

/// Each message as Python words it, and whether it is only a note.
pub(super) fn remarks(messages: &[Message]) -> Vec<(String, bool)> {
    messages.iter().map(|message| (message.worded(as_keyword), message.severity == Severity::Note)).collect()
}

/// The settings that a step of a story can have.
pub(super) fn of_steps() -> Vec<(Setting, Kind)> {
    let mut found = Vec::new();
    Step::new(ViewKind::Table).visit_all(&mut |setting, field| found.push((setting.clone(), field.describe())));
    found
}

fn describe_setting((setting, kind): (Setting, Kind)) -> Json {
    let is_repeatable = matches!(kind, Kind::Several(_));
    let kind = if let Kind::Several(item) = kind { *item } else { kind };
    let choices =
        if let Kind::Choice(choices) = &kind { choices.iter().map(|own| own.get_name()).collect() } else { Vec::new() };
    let kind = match kind {
        Kind::Switch => "switch",
        Kind::Integer => "integer",
        Kind::Number => "number",
        _ => "text",
    };
    json!({
        "name": keyword_of(setting.declared.word()), "help": flags::help_of(setting.declared), "kind": kind,
        "form": setting.declared.form, "choices": choices, "is_repeatable": is_repeatable, "is_setting": true,
    })
}

fn describe_flag(flag: &clap::Arg) -> Option<Json> {
    Some(json!({
        "name": keyword_of(flag.get_long()?),
        "help": flag.get_help().map(ToString::to_string).unwrap_or_default(),
        "kind": if flag.get_action().takes_values() { "text" } else { "switch" },
        "form": flag.get_value_names().map_or("", |names| names[0].as_str()),
        "choices": Vec::from_iter(flag.get_possible_values().iter().map(|own| own.get_name().to_owned())),
        "is_repeatable": matches!(flag.get_action(), ArgAction::Append),
        "is_setting": false,
    }))
}

/// The keywords of a command, of `story` or of `step`, as a JSON list.
pub fn keywords(command: &str) -> String {
    let all = Arguments::command();
    let own = all.find_subcommand(if command == "story" { "morph" } else { command });
    let settings = if command == "step" { of_steps() } else { flags::offered(command) };
    let own = own.into_iter().flat_map(|own| own.get_arguments()).filter_map(describe_flag);
    Json::from_iter(own.chain(settings.into_iter().map(describe_setting))).to_string()
}

/// The views, as a JSON list.
pub fn views() -> String {
    let describe = |kind: ViewKind| {
        let view = kind.declared();
        let is_measure = |channel: &&Channel| matches!(channel.role, Role::Measure(_));
        let measure = view.channels.iter().find(is_measure);
        let places = view.channels.iter().filter(|own| !is_measure(own) && own.role != Role::Size).count();
        json!({
            "name": view.name, "title": view.title, "form": kind.form(), "reduces": view.reduces, "places": places,
            "has_measure": measure.is_some(), "needs_measure": measure.is_some_and(|own| !own.is_optional),
            "has_axes": kind.has_role(Role::Axes),
        })
    };
    Json::from_iter(ViewKind::ALL.map(describe)).to_string()
}
