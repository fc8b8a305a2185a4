//! From what the user has picked to a scene. All this runs on another thread.

use std::path::{Path, PathBuf};

use super::keeper::Kept;
use super::workspace::Profile;
use crate::data::{Dataset, Loaded, Progress};
use crate::files::Loader;
use crate::follower::Follower;
use crate::overwriting::Guard;
use crate::spec::origin::legible;
use crate::spec::{CanvasSpec, Image, MorphSpec, Show, Source, Spec, ViewKind};
use crate::{Error, Result, Scene, Theme};

/// What the user has picked.
#[derive(Clone)]
pub(crate) enum Choice {
    Scene(Box<Spec>),
    File(Box<Source>),
    /// A file whose appended rows join its chart.
    Followed(Box<Source>),
    Kept(Kept),
    /// A story that may read whatever it names.
    Allowed(Box<Spec>),
}

/// What comes of opening a choice.
pub(super) enum Arrival {
    Opened(Box<Opened>),
    /// A story that names files outside its folder. The user must allow that first.
    Question(Box<Spec>),
}

impl From<Scene> for Arrival {
    fn from(scene: Scene) -> Self {
        Self::Opened(Box::new(scene.into()))
    }
}

pub(super) struct Opened {
    pub scene: Scene,
    /// Whether the scene was chosen for the user, who will want the controls.
    pub is_suggested: bool,
    /// Work that is being restored, with its steps.
    pub kept: Option<(Kept, Option<Spec>)>,
    /// Brings the rows that are appended to its file.
    pub follower: Option<Follower>,
}

pub(super) fn is_story(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

impl From<Scene> for Opened {
    fn from(scene: Scene) -> Self {
        Self { scene, is_suggested: false, kept: None, follower: None }
    }
}

impl Choice {
    pub fn file(file: impl Into<PathBuf>) -> Self {
        Self::File(Source { file: file.into(), ..Source::default() }.into())
    }

    pub fn name(&self) -> PathBuf {
        match self {
            Self::Scene(spec) | Self::Allowed(spec) => match &spec.show {
                Show::Transmogrify(canvas) => {
                    canvas.images.iter().find_map(|image| image.file.clone()).unwrap_or("canvas".into())
                }
                _ => spec.source.file.clone(),
            },
            Self::File(source) | Self::Followed(source) => source.file.clone(),
            Self::Kept(kept) => kept.origin.clone(),
        }
    }

    pub(super) fn open(self, theme: Theme, progress: &Progress) -> Result<Arrival> {
        let load = |spec: &Spec| Scene::load_by(spec, &Loader::watched(progress));
        let opened = match self {
            Self::Scene(spec) if !spec.files_outside().is_empty() => return Ok(Arrival::Question(spec)),
            Self::Scene(spec) | Self::Allowed(spec) if spec.playback.follow => {
                let (scene, follower) = Follower::load(&spec, progress)?;
                Opened { follower: Some(follower), ..scene.into() }
            }
            Self::Scene(spec) | Self::Allowed(spec) => load(&spec)?.into(),
            Self::File(source) if is_story(&source.file) => {
                return Self::Scene(Spec::open(&source.file)?.into()).open(theme, progress);
            }
            Self::Followed(source) if is_story(&source.file) => {
                let mut spec = Spec::open(&source.file)?;
                spec.playback.follow = true;
                return Self::Scene(spec.into()).open(theme, progress);
            }
            Self::File(source) => {
                let loaded = crate::demo::read(&source.file, &source.read, progress)?;
                Opened { is_suggested: true, ..suggested(loaded, first_spec(*source, theme), progress)?.into() }
            }
            Self::Followed(source) => {
                let (loaded, follower) = Follower::open(&source, progress)?;
                let mut spec = first_spec(*source, theme);
                spec.playback.follow = true;
                Opened { is_suggested: true, follower: Some(follower), ..suggested(loaded, spec, progress)?.into() }
            }
            Self::Kept(kept) => {
                let documents = kept.read()?;
                Opened { is_suggested: true, kept: Some((kept, documents.talk)), ..load(&documents.state)?.into() }
            }
        };
        Ok(Arrival::Opened(opened.into()))
    }
}

/// Reads a story again that was changed elsewhere. Of files outside its folder it may name only those that are `known`.
pub(super) fn reread(story: &Path, known: &Guard) -> Result<Spec> {
    let spec = Spec::open(story)?;
    let new =
        Vec::from_iter(spec.files_outside().iter().filter(|file| !known.has_data(file)).map(|file| legible(file)));
    if new.is_empty() {
        return Ok(spec);
    }
    let cause = format!("{} now reads from outside its folder: {}", story.display(), new.join(", "));
    Err(Error::setting(message![cause; "open it again to allow that"]))
}

pub(super) fn canvas_of(image: Image, theme: Theme) -> Result<Scene> {
    let mut canvas = CanvasSpec::default();
    canvas.add_image(image);
    let mut spec = Spec::transmogrify(canvas);
    spec.look.theme = theme;
    Scene::load(&spec)
}

/// The spec of a file before a chart has been chosen for it.
fn first_spec(source: Source, theme: Theme) -> Spec {
    let mut spec = Spec { source, ..Spec::morph("", ViewKind::Table, ViewKind::Parallel) };
    spec.look.theme = theme;
    spec
}

fn suggested(loaded: Loaded, mut spec: Spec, progress: &Progress) -> Result<Scene> {
    match &loaded.dataset {
        // Read again with its bytes, so that a saved canvas holds the file as small as it came.
        Dataset::Image(_) => return canvas_of(Image::open(&spec.source.file)?, spec.look.theme),
        Dataset::Graph(_) => spec.show = Show::Morph(MorphSpec::new(ViewKind::NodeLink, ViewKind::Parallel)),
        Dataset::Hierarchy(_) => spec.show = Show::Morph(MorphSpec::new(ViewKind::Sunburst, ViewKind::Treemap)),
        Dataset::Table(table) => {
            let (step, chart) = Profile::of(table).first_chart();
            let mut first = Spec { show: Show::Story([step].into_iter().collect()), chart, ..spec.clone() };
            // Any table can be shown as a table, so a guess that fails costs nothing.
            spec.show = Show::Story([crate::spec::Step::new(ViewKind::Table)].into_iter().collect());
            let mut plain = Scene::new_by(loaded, &spec, &Loader::watched(progress))?;
            progress.prepare();
            first.chart.columns = plain.spec().chart.columns;
            return Ok(plain.builder()(&first).unwrap_or(plain));
        }
        _ => {}
    }
    Scene::new_by(loaded, &spec, &Loader::watched(progress))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_story_that_is_changed_while_open_gains_no_file_outside_its_folder() {
        let folder = tempfile::tempdir().unwrap();
        let story = folder.path().join("theirs/s.toml");
        std::fs::create_dir(folder.path().join("theirs")).unwrap();
        let write_story = |data: &str| {
            std::fs::write(story.with_file_name(data), "name,pay\nAda,7\n").unwrap();
            std::fs::write(&story, format!("version = 3\ndata.file = '{data}'\n[[step]]\nview = 'table'")).unwrap();
        };
        write_story("../allowed.csv");
        let Ok(Arrival::Question(spec)) = Choice::file(&story).open(Theme::default(), &Progress::default()) else {
            panic!("it did not ask");
        };
        let known = Scene::load(&spec).unwrap().guard();
        assert!(reread(&story, &known).is_ok());
        write_story("own.csv");
        assert!(reread(&story, &known).is_ok());
        write_story("../private.csv");
        assert!(reread(&story, &known).unwrap_err().to_string().contains("private.csv"));
    }
}
