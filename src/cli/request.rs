//! The commands, for another language to call with its own data. Its keywords are the flags, so the two cannot drift.

use std::path::Path;

use clap::{ArgAction, CommandFactory, Parser};
use serde::Serialize;

use super::{Arguments, Command, inspect};
use crate::data::{Loaded, Progress};
use crate::files::Loader;
use crate::spec::{Source, Spec};
use crate::{Error, Files, Result};

#[derive(Serialize)]
struct Flag {
    name: String,
    help: String,
    /// What its value looks like. `None` for a switch.
    form: Option<String>,
    choices: Vec<String>,
    is_repeatable: bool,
}

/// The flags of a command, as a JSON list.
pub fn flags(command: &str) -> String {
    let describe = |flag: &clap::Arg| {
        let names = flag.get_value_names().map(|names| names[0].to_string());
        Some(Flag {
            name: flag.get_long()?.to_owned(),
            help: flag.get_help().map(ToString::to_string).unwrap_or_default(),
            form: flag.get_action().takes_values().then(|| names.unwrap_or_default()),
            choices: flag.get_possible_values().iter().map(|own| own.get_name().to_owned()).collect(),
            is_repeatable: matches!(flag.get_action(), ArgAction::Append),
        })
    };
    let all = Arguments::command();
    let flags = Vec::from_iter(
        all.find_subcommand(command).into_iter().flat_map(|own| own.get_arguments()).filter_map(describe),
    );
    serde_json::json!(flags).to_string()
}

/// The views, each with the columns that it takes and its name in a sentence.
pub fn views() -> Vec<(String, &'static str)> {
    super::view_flags::view_forms().into()
}

/// One command line, parsed.
pub struct Request(Command);

impl Request {
    /// The first word is the command.
    pub fn parse(words: &[String]) -> Result<Self> {
        let refusal = |error: clap::Error| {
            // Its tips and usage are for a terminal.
            let text = error.render().to_string();
            let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            Error::setting(Vec::from_iter(cause.split_whitespace()).join(" "))
        };
        let arguments = Arguments::try_parse_from(["vizmorph".to_owned()].iter().chain(words)).map_err(refusal)?;
        arguments.command.map(Self).ok_or_else(|| Error::setting("name a command"))
    }

    /// The scene that it asks for, or for `inspect` and `suggest` just its data. Pictures may be among the `files`.
    pub fn spec(self, files: &Files) -> Result<Spec> {
        let call = match self.0 {
            Command::Chart(arguments) => arguments.call(),
            Command::Morph(arguments) => arguments.call()?,
            Command::Animate(arguments) => arguments.call(),
            Command::Pixelplex(arguments) => arguments.call()?,
            Command::Explore(arguments) => arguments.call(),
            Command::Play(arguments) => arguments.call()?,
            Command::Transmogrify(arguments) => {
                arguments.check()?;
                arguments.call(&Loader { files: Some(files.clone()), ..Loader::default() })?
            }
            Command::Suggest(arguments) => return Ok(arguments.spec()),
            Command::Inspect(arguments) => {
                let source = Source { read: arguments.read.options(), file: arguments.file };
                return Ok(Spec { source, ..Spec::pixelplex("") });
            }
            _ => return Err(Error::setting("this command has no scene")),
        };
        call.spec.playback.check().map(|()| call.spec)
    }

    /// What `inspect` or `suggest` prints with `--json`.
    pub fn report(self, loaded: Loaded) -> Result<String> {
        if let Command::Suggest(arguments) = self.0 {
            arguments.check()?;
            return Ok(serde_json::json!(arguments.suggestions(&loaded.dataset.into())?).to_string());
        }
        let mut json = Vec::new();
        inspect::print(&loaded, true, &mut json).map_err(Error::writing(Path::new("the report")))?;
        Ok(String::from_utf8_lossy(&json).into_owned())
    }
}

/// Reads a file, or the data that is built in.
pub fn read(source: &Source, progress: &Progress) -> Result<Loaded> {
    crate::demo::read(&source.file, &source.read, progress)
}
