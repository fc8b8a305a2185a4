//! Specs as TOML files.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::origin::Origin;
use super::{Brush, ChartSpec, Look, MorphSpec, PixelplexSpec, Playback, Show, Source, Spec, Step, is_default};
use crate::files::Loader;
use crate::overwriting::Guard;
use crate::whole_file::WholeFile;
use crate::{Error, Result, demo};

/// The newest version of the format. Every version has a fixture in `tests/fixtures/stories`.
const VERSION: u32 = 3;

/// A relative path as `./a/b`. Every system reads those slashes, and only Windows reads its backslashes.
fn portable(relative: &Path) -> PathBuf {
    let mut path = OsString::from(".");
    for name in relative {
        path.push("/");
        path.push(name);
    }
    path.into()
}

/// A vizmorph story: its data, and either steps or one table for a single scene.
#[derive(Default, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
struct Story {
    /// The version of the format.
    #[schemars(range(min = 1, max = VERSION))]
    version: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    data: Source,
    morph: Option<MorphSpec>,
    animate: Option<super::AnimateSpec>,
    pixelplex: Option<PixelplexSpec>,
    transmogrify: Option<super::CanvasSpec>,
    explore: Option<super::ExploreSpec>,
    handles: Option<super::HandlesSpec>,
    #[serde(default, skip_serializing_if = "is_default")]
    chart: ChartSpec,
    #[serde(default, skip_serializing_if = "is_default")]
    look: Look,
    #[serde(default, skip_serializing_if = "is_default")]
    playback: Playback,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schemars(with = "Vec<Step>")]
    step: Vec<toml::Spanned<Step>>,
}

/// The JSON Schema of story files.
#[cfg(not(browser))]
pub(crate) fn schema() -> serde_json::Value {
    // Editors of TOML know this draft best.
    schemars::generate::SchemaSettings::draft07().into_generator().into_root_schema_for::<Story>().into()
}

impl Spec {
    /// Reads a story file. Paths in it count from its own folder. `demo:NAME` is a story that is built in.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(path.as_ref()).map(|(spec, _)| spec)
    }

    /// Like `open`, with a warning if the file's encoding had to be guessed.
    pub(crate) fn read(path: &Path) -> Result<(Self, Option<String>)> {
        let fault = |cause| Error::Story { path: path.to_owned(), cause };
        let (text, guessed) = match demo::name_in(path) {
            Some(name) => (demo::story(name).map_err(fault)?, None),
            None => {
                let bytes = std::fs::read(path).map_err(|error| fault(error.to_string()))?;
                crate::data::decode(bytes).map_err(|error| fault(error.to_string()))?
            }
        };
        let mut spec = parse(&text).map_err(fault)?;
        spec.paths().for_each(|file| *file = path.parent().unwrap_or(Path::new("")).join(&*file));
        if demo::name_in(path).is_none() {
            // A house style may name files of its own.
            spec.look = Look { style: spec.look.style.clone(), ..spec.look.styled(&Loader::default())? };
            spec.origin = Origin::of(&spec, path);
        }
        let warn =
            |encoding| format!("{} was read as {encoding}; if letters look wrong, save it as UTF-8", path.display());
        Ok((spec, guessed.map(warn)))
    }

    /// Writes a story file. Data in or under its folder is named by a relative path, so the two can move together.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        Guard::of(self).check_story(path)?;
        let whole = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let folder = whole(path).parent().map(Path::to_owned).unwrap_or_default();
        let mut spec = self.clone();
        for file in spec.paths() {
            *file = whole(file).strip_prefix(&folder).map_or_else(|_| whole(file), portable);
        }
        let text = spec.to_story()?;
        WholeFile::write(path, |out| out.write_all(text.as_bytes()))
    }

    /// The text of a story file, with paths as they are. `str::parse` reads it back.
    pub fn to_story(&self) -> Result<String> {
        let Self { source: data, show, chart, look, playback, .. } = self.clone();
        let mut story = Story { version: VERSION, data, chart, look, playback, ..Story::default() };
        match show {
            Show::Story(steps) => {
                story.step = steps.steps.into_iter().map(|step| toml::Spanned::new(0..0, step)).collect()
            }
            Show::Explore(explore) => story.explore = Some(explore),
            Show::Handles(handles) => story.handles = Some(handles),
            Show::Morph(morph) => story.morph = Some(morph),
            Show::Animate(animate) => story.animate = Some(animate),
            Show::Pixelplex(pixelplex) => story.pixelplex = Some(pixelplex),
            Show::Transmogrify(canvas) => story.transmogrify = Some(canvas),
        }
        toml::to_string(&story).map_err(|error| Error::setting(format!("the scene cannot be a story ({error})")))
    }

    /// The files that it refers to, but for the demo data and standard input.
    pub fn paths(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.paths_and_standard_input().filter(|file| file.as_os_str() != "-")
    }

    /// Like `paths`, with `-` among them if it reads that.
    pub(super) fn paths_and_standard_input(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let is_read = |file: &&mut PathBuf| !file.as_os_str().is_empty() && demo::name_in(file).is_none();
        let mut files = vec![self.source.read.nodes.as_mut(), self.chart.regions.as_mut()];
        files.push(Some(&mut self.source.file));
        match &mut self.show {
            Show::Transmogrify(canvas) => files = canvas.images.iter_mut().map(|image| image.file.as_mut()).collect(),
            Show::Pixelplex(sampling) => files.push(sampling.map.regions.as_mut()),
            Show::Story(story) => {
                for Step { data, chart, regions, .. } in &mut story.steps {
                    files.push(regions.as_mut());
                    files.extend(data.iter_mut().flat_map(|Source { file, read }| [Some(file), read.nodes.as_mut()]));
                    files.extend(chart.iter_mut().map(|chart| chart.regions.as_mut()));
                }
            }
            _ => {}
        }
        files.into_iter().chain(self.look.files()).flatten().filter(is_read)
    }
}

impl std::str::FromStr for Spec {
    type Err = Error;

    /// Reads the text of a story. Paths in it stay as they are.
    fn from_str(text: &str) -> Result<Self> {
        parse(text).map_err(|cause| Error::Story { path: "the story".into(), cause })
    }
}

fn parse(text: &str) -> Result<Spec, String> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    /// Tells a hold that was written from one that was left out.
    #[derive(Deserialize)]
    struct Holds {
        #[serde(default)]
        step: Vec<Hold>,
    }
    #[derive(Deserialize)]
    struct Hold {
        hold: Option<f64>,
    }
    let is_toml = toml::from_str::<toml::Table>(text).is_ok();
    let text = &if is_toml { text.to_owned() } else { super::pasted::tidied(text) };
    // The version comes first, so that a newer story is not blamed for fields that are unknown here.
    let Versioned { version } = toml::from_str(text).map_err(|error| error.to_string())?;
    if !(1..=VERSION).contains(&version) {
        return Err(format!(
            "it is a version {version} story, and this vizmorph reads up to {VERSION}; update vizmorph"
        ));
    }
    let Story {
        data, morph, animate, pixelplex, transmogrify, explore, handles, mut chart, look, playback, step, ..
    } = toml::from_str(text).map_err(|error| error.to_string())?;
    // Version 1 read every time in UTC, and its brushes must go on selecting the same instants.
    chart.brushes_in_utc |= version == 1 && chart.brushes.iter().any(|brush| matches!(brush, Brush::Text(_)));
    let holds: Holds = toml::from_str(text).map_err(|error| error.to_string())?;
    let complete = |(step, written): (toml::Spanned<Step>, Hold)| {
        let line = text.bytes().take(step.span().start).filter(|&byte| byte == b'\n').count() + 1;
        let mut step = Step { line: super::steps::Line(Some(line)), ..step.into_inner() };
        if written.hold.is_none() {
            step.hold_for_caption();
        }
        step
    };
    let steps = (!step.is_empty()).then(|| Show::Story(step.into_iter().zip(holds.step).map(complete).collect()));
    let mut shows = [
        steps,
        morph.map(Show::Morph),
        animate.map(Show::Animate),
        pixelplex.map(Show::Pixelplex),
        transmogrify.map(Show::Transmogrify),
        explore.map(Show::Explore),
        handles.map(Show::Handles),
    ]
    .into_iter()
    .flatten();
    match (shows.next(), shows.next()) {
        (Some(show), None)
            if data.file.as_os_str().is_empty() && !matches!(show, Show::Transmogrify(_) | Show::Handles(_)) =>
        {
            Err("a chart needs a [data] table that names its `file`".into())
        }
        (Some(show), None) => Ok(Spec { source: data, chart, look, playback, ..Spec::of(show) }),
        _ => {
            Err("a story needs [[step]] tables, or one table for a single scene, such as [morph] or [pixelplex]".into())
        }
    }
}
