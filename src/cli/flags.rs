//! The flags that come from the declarations of settings, and how their values reach a spec.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches};
use serde_json::Value as Json;

use crate::files::Loader;
use crate::settings::{Declaration, Kind, Setting, Settings, Topic, Visitor, refuse_rivals};
use crate::spec::{ChartSpec, Look, MorphSpec, Playback, Spec};
use crate::{Error, Result};

/// Whether a command has a flag for a setting. `story` is Python's, which has no command line.
fn offers(command: &str, setting: &Setting) -> bool {
    let commands: &[&str] = match setting.declared.topic {
        _ if command == "suggest" && [ChartSpec::columns, ChartSpec::log].contains(setting) => return true,
        _ if *setting == Playback::page_layout => &["animate", "play", "story"],
        _ if *setting == Playback::follow => &["open", "chart", "morph", "animate", "pixelplex", "play", "story"],
        Topic::Output if ["compare", "study"].contains(&command) => return *setting != Playback::hold,
        Topic::None => &[],
        Topic::Ends => &["morph"],
        Topic::Motion | Topic::Dots => &["chart", "morph", "story"],
        Topic::Sampling | Topic::Map | Topic::Treemap | Topic::Graph => &["pixelplex"],
        Topic::Time => &["animate", "play", "story"],
        Topic::Views => &["chart", "morph", "animate", "play", "story"],
        Topic::Data | Topic::Chart | Topic::Wording => {
            &["chart", "morph", "animate", "pixelplex", "explore", "play", "story"]
        }
        Topic::Output | Topic::Look => {
            &["chart", "morph", "animate", "pixelplex", "explore", "play", "story", "transmogrify"]
        }
        Topic::Reading => &["chart", "morph", "animate", "pixelplex", "explore", "story", "open", "inspect", "suggest"],
    };
    commands.contains(&command)
}

/// The settings that a command offers, each with its type.
pub(super) fn offered(command: &str) -> Vec<(Setting, Kind)> {
    let mut found: Vec<(Setting, Kind)> = Vec::new();
    let mut spec = if command == "pixelplex" { Spec::pixelplex("") } else { Spec::of(MorphSpec::default()) };
    spec.visit_all(&mut |setting, field| {
        if offers(command, setting) && !found.iter().any(|(known, _)| known.is(setting)) {
            found.push((setting.clone(), field.describe()));
        }
    });
    found
}

/// A setting's doc comment as help, with its default.
pub(super) fn help_of(declared: &Declaration) -> String {
    let doc = declared.doc.trim().replace('`', "");
    let has_default = !declared.default.is_empty() && !declared.is_required;
    if has_default { format!("{doc} By default it is {}.", declared.default) } else { doc }
}

/// A setting's flag, without its dashes.
fn long_name(declared: &Declaration) -> String {
    declared.word().replace('_', "-")
}

/// `taken` has the names of all the command's settings. Each of those wins over an alias, as `--layer` does over `--sheet`'s.
fn flag_of(declared: &'static Declaration, kind: Kind, taken: &[String]) -> Arg {
    let heading = match declared.topic {
        Topic::Ends | Topic::Motion | Topic::Sampling => None,
        Topic::Dots => Some("From node-link to parallel (each overrides what --timing chooses)".into()),
        Topic::Reading => Some("Reading the file".into()),
        Topic::Wording => Some("Look".into()),
        topic => Some(format!("{topic:?}").into()),
    };
    let flag = Arg::new(declared.name)
        .long(long_name(declared))
        .aliases(declared.aliases.iter().filter(|alias| !taken.iter().any(|name| name == *alias)))
        .help(help_of(declared))
        .help_heading(clap::builder::Resettable::<clap::builder::Str>::from(heading))
        .hide_short_help(declared.is_rare)
        .required(declared.is_required);
    let form = if declared.form.is_empty() { declared.name.to_uppercase() } else { declared.form.into() };
    let valued = |flag: Arg| {
        let flag = flag.value_name(form).value_parser(clap::value_parser!(std::ffi::OsString));
        flag.allow_negative_numbers(true).allow_hyphen_values(declared.may_start_with_dash)
    };
    match kind {
        Kind::Switch => flag.action(ArgAction::SetTrue),
        Kind::Choice(choices) => valued(flag).value_parser(PossibleValuesParser::new(choices)),
        Kind::Several(_) => valued(flag).action(ArgAction::Append).help(help_of(declared) + " Repeatable."),
        _ => valued(flag),
    }
}

/// Adds to a subcommand the flags of the settings that it offers.
pub(super) fn with_settings(command: clap::Command) -> clap::Command {
    let mut settings = offered(command.get_name());
    settings.sort_by_key(|(setting, _)| setting.declared.topic as u8);
    let taken = Vec::from_iter(settings.iter().map(|(setting, _)| long_name(setting.declared)));
    // Help lists the headings in the order of their first flags, so the command's own come first.
    command.args(settings.into_iter().map(|(setting, kind)| flag_of(setting.declared, kind, &taken)))
}

/// How the command line writes a setting in a message. A value is quoted so that it can be pasted into a shell.
pub(super) fn as_flag(setting: &Setting) -> String {
    let flag = format!("--{}", long_name(setting.declared));
    let is_plain = |value: &str| value.chars().all(|letter| letter.is_alphanumeric() || "_.-=:,".contains(letter));
    match (&setting.value, &setting.column) {
        (Some(value), _) if is_plain(value) => format!("{flag} {value}"),
        (Some(text), _) | (_, Some(text)) => format!("{flag} '{}'", text.replace('\'', r"'\''")),
        _ => flag,
    }
}

/// Settings with their values as they were given: as the text of flags, or as Python's JSON.
#[derive(Default)]
pub(super) struct Given(pub Vec<(Setting, Json)>);

impl Given {
    pub fn from_flags(command: &str, matches: &ArgMatches) -> Self {
        let mut given = Vec::new();
        for (setting, _) in offered(command) {
            let name = setting.declared.name;
            if matches.value_source(name) == Some(clap::parser::ValueSource::CommandLine) {
                let json = |text: &std::ffi::OsStr| text.to_str().map_or_else(|| serde_json::json!(text), Json::from);
                given.extend(matches.get_raw(name).into_iter().flatten().map(|text| (setting.clone(), json(text))));
            }
        }
        Self(given)
    }

    pub fn has(&self, setting: &Setting) -> bool {
        self.0.iter().any(|(own, _)| own.is(setting))
    }

    /// Refuses what cannot be read, and settings that cannot go together, before any file is opened.
    pub fn check(&self) -> Result<()> {
        refuse_rivals(&Vec::from_iter(self.0.iter().map(|(setting, _)| setting.clone())))?;
        self.apply_to(|visitor| Spec::of(MorphSpec::default()).visit_all(visitor))?;
        self.apply_to(|visitor| Spec::pixelplex("").visit_all(visitor))
    }

    /// Overrides the settings that hold one value, and adds to those that hold several.
    pub fn apply(&self, spec: &mut Spec) -> Result<()> {
        // A house style lies over a story's look, and under the flags beside it.
        let mut own = Look::default();
        self.apply_to(|visitor| own.visit_all(visitor))?;
        if let Some(file) = &own.style {
            spec.look = Look::of_style(file, &Loader::default())?.laid_over(&spec.look);
        }
        let style = spec.look.style.clone();
        self.apply_to(|visitor| spec.visit_all(visitor))?;
        spec.look.style = style;
        Ok(())
    }

    /// Like `apply`, for whatever `visit` hands its settings from.
    pub fn apply_to(&self, visit: impl FnOnce(&mut Visitor)) -> Result<()> {
        let mut outcome = Ok(());
        visit(&mut |setting, field| {
            let declared = setting.declared;
            if self.0.iter().any(|(own, _)| own.declared.replaces.contains(&declared.name)) {
                field.reset();
            }
            for (_, value) in self.0.iter().filter(|(own, _)| own.is(setting) && own.declared.topic == declared.topic) {
                if let Err(cause) = field.assign(value, declared) {
                    let text = value.as_str().map_or_else(|| value.to_string(), |text| format!("'{text}'"));
                    let refusal = message![format!("invalid value {text} for "), setting.clone(), ": ", cause];
                    outcome = Err(Error::setting(refusal));
                }
            }
        });
        outcome
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    /// clap checks this only in a debug build, where it panics.
    #[test]
    fn no_command_has_two_flags_of_one_name() {
        for command in crate::cli::with_settings().get_subcommands() {
            let mut names = HashSet::new();
            for flag in command.get_arguments() {
                for name in flag.get_long().into_iter().chain(flag.get_all_aliases().unwrap_or_default()) {
                    assert!(names.insert(name), "{} has --{name} twice", command.get_name());
                }
            }
        }
    }
}
