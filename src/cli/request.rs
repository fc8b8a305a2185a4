//! A call from Python. Its settings come as JSON, and reach the spec as they are, through no command line.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, FromArgMatches};
use serde::Deserialize;
use serde_json::{Map, Value as Json};

use super::flags::{Given, offered};
use super::keywords::{as_keyword, keyword_of, of_steps, remarks};
use super::run::Call;
use super::{Arguments, Command, inspect};
use crate::data::{Loaded, Progress};
use crate::files::Loader;
use crate::settings::{Kind, Setting, Settings, Topic};
use crate::spec::{Show, Source, Spec, Step};
use crate::update::NewData;
use crate::{Compute, Error, Export, Files, Renderer, Result, Scene};

/// What one of Python's functions was called with.
#[derive(Deserialize)]
pub struct Request {
    command: String,
    files: Vec<String>,
    /// A setting has any JSON. A flag of the command's own has a list of texts, or an empty one if it is a switch.
    keywords: Map<String, Json>,
    /// Each has the keywords of settings, and its other fields as a story writes them.
    #[serde(default)]
    steps: Option<Vec<Map<String, Json>>>,
    #[serde(default)]
    reduced: bool,
}

/// Takes the values of these settings out of the keywords.
fn take_settings(keywords: &mut Map<String, Json>, settings: Vec<(Setting, Kind)>) -> Result<Given> {
    let take = |(setting, _): (Setting, Kind)| {
        keywords.remove(&keyword_of(setting.declared.word())).map(|value| (setting, value))
    };
    let given = Given(settings.into_iter().filter_map(take).collect());
    given.check().map(|()| given)
}

fn step_of(mut fields: Map<String, Json>) -> Result<Step> {
    let given = take_settings(&mut fields, of_steps())?;
    let has_hold = fields.contains_key("hold");
    let mut step: Step = serde_json::from_value(fields.into()).map_err(|error| Error::setting(error.to_string()))?;
    given.apply_to(|visitor| step.visit_all(visitor))?;
    if !has_hold {
        step.hold_for_caption();
    }
    Ok(step)
}

/// Why clap refused the command's own flags, with each as its keyword.
fn refusal(error: &clap::Error, command: &clap::Command) -> Error {
    let keywords = |kind: ContextKind| {
        let usages = match error.get(kind) {
            Some(ContextValue::String(usage)) => std::slice::from_ref(usage),
            Some(ContextValue::Strings(usages)) => usages,
            _ => &[],
        };
        let named = command.get_arguments().filter(|flag| usages.contains(&flag.to_string()));
        Vec::from_iter(named.filter_map(|flag| Some(keyword_of(flag.get_long()?) + "="))).join(", ")
    };
    let [invalid, prior] = [ContextKind::InvalidArg, ContextKind::PriorArg].map(keywords);
    Error::setting(match (std::error::Error::source(error), error.get(ContextKind::ValidValue)) {
        (Some(cause), _) => format!("{invalid}: {cause}"),
        (_, Some(choices)) => format!("{invalid}: give one of {choices}"),
        _ if !prior.is_empty() => format!("{invalid} cannot go with {prior}"),
        _ => format!("{invalid} is needed too"),
    })
}

impl Request {
    /// Reads what Python has sent.
    pub fn from_json(json: &str) -> Result<Self> {
        serde_json::from_str(json).map_err(|error| Error::setting(error.to_string()))
    }

    fn parse(&self) -> Result<(Command, Given)> {
        let mut own = self.keywords.clone();
        let given = take_settings(&mut own, offered(&self.command))?;
        let name = if self.command == "story" { "morph" } else { &self.command };
        let mut words = vec!["vizmorph".to_owned(), name.to_owned()];
        for (keyword, texts) in &own {
            let flag = format!("--{}", keyword.trim_end_matches('_').replace('_', "-"));
            match texts.as_array().filter(|texts| !texts.is_empty()) {
                Some(texts) => words.extend(texts.iter().filter_map(Json::as_str).map(|text| format!("{flag}={text}"))),
                None => words.push(flag),
            }
        }
        words.extend(["--".to_owned()].iter().chain(&self.files).cloned());
        let mut all = Arguments::command();
        all.build();
        let parsed = all.try_get_matches_from_mut(words).and_then(|matches| Arguments::from_arg_matches(&matches));
        let arguments = parsed.map_err(|error| refusal(&error, all.find_subcommand(name).unwrap_or(&all)))?;
        Ok((arguments.command.ok_or_else(|| Error::setting("name a command"))?, given))
    }

    fn call(&self, files: &Files) -> Result<Call> {
        let (command, given) = self.parse()?;
        let mut call = match command {
            Command::Chart(arguments) => arguments.call(&given)?,
            Command::Morph(arguments) => arguments.call(&given)?,
            Command::Animate(arguments) => arguments.call(&given)?,
            Command::Pixelplex(arguments) => arguments.call(&given)?,
            Command::Explore(arguments) => arguments.call(&given)?,
            Command::Play(arguments) => arguments.call(&given)?,
            Command::Transmogrify(arguments) => {
                arguments.check()?;
                arguments.call(&given, &Loader { files: Some(files.clone()), ..Loader::default() })?
            }
            _ => return Err(Error::setting("this command has no scene")),
        };
        if let Some(steps) = &self.steps {
            call.spec.show = Show::Story(steps.iter().cloned().map(step_of).collect::<Result<_>>()?);
        }
        call.spec.chart.reduced |= self.reduced;
        // Nothing that Python shows can be scrolled sideways. A story says for itself whether it is.
        call.spec.chart.fit_columns |= !["play", "transmogrify"].contains(&self.command.as_str());
        call.spec.playback.check_declared().map(|()| call)
    }

    /// The scene that it asks for, and where that should aggregate. Pictures may be among the `files`.
    pub fn spec(&self, files: &Files) -> Result<(Spec, Compute)> {
        self.call(files).map(|call| (call.spec, call.flags.compute))
    }

    /// Builds that scene. Gives what the user should know of it too, each with whether it is only a note.
    /// Categories keep the colours that they had in an `earlier` scene.
    pub fn load(
        &self,
        spec: &Spec,
        files: Files,
        earlier: Option<&Scene>,
        progress: &Progress,
    ) -> Result<(Scene, Vec<(String, bool)>)> {
        let colors = earlier.map(|earlier| earlier.loader.colors.next()).unwrap_or_default();
        let loader = Loader { files: Some(files), colors, ..Loader::watched(progress) };
        let scene = Scene::load_by(spec, &loader).map_err(|error| {
            let mut message = error.message();
            // Only a morph calls its views `from` and `to`.
            let end =
                message.at_fault.as_mut().filter(|own| own.declared.topic == Topic::Ends && self.command != "morph");
            end.into_iter().for_each(|end| *end = setting!("view"));
            error.explained_by(message)
        })?;
        let remarks = remarks(&scene.messages());
        Ok((scene, remarks))
    }

    /// Opens the window, or writes the benchmark, that it asks for. Its story is one that Python has just written.
    pub fn run(&self) -> Result<()> {
        let call = self.call(&Files::new().and_disk())?;
        super::run::scene(Call { spec: call.spec.without_origin(), ..call })
    }

    /// What `inspect` or `suggest` prints as JSON. `read` is given the file that it names, and how to read that.
    pub fn report(&self, read: impl FnOnce(&Source) -> Result<Loaded>) -> Result<String> {
        match self.parse()? {
            (Command::Suggest(arguments), given) => {
                let spec = arguments.spec(&given)?;
                Ok(serde_json::json!(arguments.suggestions(&read(&spec.source)?.dataset.into(), &spec)?).to_string())
            }
            (Command::Inspect(arguments), given) => {
                let loaded = read(&super::source(arguments.file, &given)?)?;
                let mut json = Vec::new();
                inspect::print(&loaded, true, as_keyword, &mut json)
                    .map_err(Error::writing(Path::new("the report")))?;
                Ok(String::from_utf8_lossy(&json).into_owned())
            }
            _ => Err(Error::setting("this command has no report")),
        }
    }
}

/// Reads a file, or the data that is built in.
pub fn read(source: &Source, progress: &Progress) -> Result<Loaded> {
    crate::demo::read(&source.file, &source.read, progress)
}

/// Replaces a scene's data, or adds rows to it. Gives what the user should know, each with whether it is only a note.
pub fn change_data(scene: &mut Scene, data: Loaded, appends: bool) -> Result<Vec<(String, bool)>> {
    let mut new = NewData::default();
    match appends {
        true => new.append(&scene.inputs, data).map(drop)?,
        false => new.replace(&scene.inputs, crate::files::parts(data))?,
    }
    scene.take_in(&new).map(|()| remarks(&scene.messages()))
}

/// Runs an export. Gives what the user should know of it, each with whether it is only a note.
pub fn export(export: Export, scene: &mut Scene, renderer: &mut Renderer) -> Result<Vec<(String, bool)>> {
    export.write(scene, renderer).map(|messages| remarks(&messages))
}

/// A scene's tracks, and what the user should know of them.
pub fn tracks(scene: &mut Scene) -> Result<(crate::data::Table, Vec<(String, bool)>)> {
    scene.noted_tracks().map(|(table, note)| (table, remarks(note.as_slice())))
}

/// What `--score` writes, and what the user should know of it.
pub fn score(scene: &mut Scene) -> Result<(String, Vec<(String, bool)>)> {
    scene.score_report().map(|(report, note)| (report.to_string(), remarks(note.as_slice())))
}

/// What a load is doing once the reading is over, such as "Laying out".
pub fn stage_of(progress: &Progress) -> Option<&'static str> {
    progress.stage()
}

/// Saves a scene as a story. `written` has a temporary file for each name of data in memory, which is moved beside it.
/// With `is_as_read`, the file of its own data holds the table as it was read, and needs no options.
pub fn save_story(scene: &Scene, path: &Path, written: &HashMap<PathBuf, PathBuf>, is_as_read: bool) -> Result<()> {
    let beside = |file: &PathBuf| path.with_file_name(file.file_name().unwrap_or_default());
    let guard = scene.guard();
    guard.check_story(path)?;
    written.values().try_for_each(|file| guard.check(&beside(file)))?;
    for file in written.values() {
        std::fs::rename(file, beside(file)).map_err(Error::writing(&beside(file)))?;
    }
    let mut spec = scene.spec();
    if is_as_read {
        spec.source.read = Default::default();
    }
    spec.paths().for_each(|file| *file = written.get(file).map_or_else(|| file.clone(), beside));
    spec.save(path)
}
