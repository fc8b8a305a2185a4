//! From what the user has picked to a scene. All this runs on another thread.

use std::path::{Path, PathBuf};

use super::keeper::Kept;
use super::workspace::Profile;
use crate::data::{Dataset, Progress};
use crate::files::Loader;
use crate::spec::{CanvasSpec, Image, MorphSpec, Show, Source, Spec, ViewKind};
use crate::{Result, Scene, Theme};

/// What the user has picked.
#[derive(Clone)]
pub(crate) enum Choice {
    Scene(Box<Spec>),
    File(Box<Source>),
    Kept(Kept),
}

pub(super) struct Opened {
    pub scene: Scene,
    /// Whether the scene was chosen for the user, who will want the controls.
    pub is_suggested: bool,
    /// Work that is being restored, with its steps.
    pub kept: Option<(Kept, Option<Spec>)>,
}

pub(super) fn is_story(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

impl From<Scene> for Opened {
    fn from(scene: Scene) -> Self {
        Self { scene, is_suggested: false, kept: None }
    }
}

impl Choice {
    pub fn file(file: impl Into<PathBuf>) -> Self {
        Self::File(Source { file: file.into(), ..Source::default() }.into())
    }

    pub fn name(&self) -> PathBuf {
        match self {
            Self::Scene(spec) => match &spec.show {
                Show::Transmogrify(canvas) => {
                    canvas.images.iter().find_map(|image| image.file.clone()).unwrap_or("canvas".into())
                }
                _ => spec.source.file.clone(),
            },
            Self::File(source) => source.file.clone(),
            Self::Kept(kept) => kept.origin.clone(),
        }
    }

    pub(super) fn open(self, theme: Theme, progress: &Progress) -> Result<Opened> {
        let load = |spec: &Spec| Scene::load_by(spec, &Loader::watched(progress));
        match self {
            Self::Scene(spec) => load(&spec).map(Into::into),
            Self::File(source) if is_story(&source.file) => load(&Spec::open(&source.file)?).map(Into::into),
            Self::File(source) => Ok(Opened { is_suggested: true, ..suggested(*source, theme, progress)?.into() }),
            Self::Kept(kept) => {
                let documents = kept.read()?;
                Ok(Opened { scene: load(&documents.state)?, is_suggested: true, kept: Some((kept, documents.talk)) })
            }
        }
    }
}

pub(super) fn canvas_of(image: Image, theme: Theme) -> Result<Scene> {
    let mut canvas = CanvasSpec::default();
    canvas.add_image(image);
    let mut spec = Spec::transmogrify(canvas);
    spec.look.theme = theme;
    Scene::load(&spec)
}

fn suggested(source: Source, theme: Theme, progress: &Progress) -> Result<Scene> {
    let loaded = crate::demo::read(&source.file, &source.read, progress)?;
    let mut spec = Spec { source, ..Spec::morph("", ViewKind::Table, ViewKind::Parallel) };
    spec.look.theme = theme;
    match &loaded.dataset {
        // Read again with its bytes, so that a saved canvas holds the file as small as it came.
        Dataset::Image(_) => return canvas_of(Image::open(&spec.source.file)?, theme),
        Dataset::Graph(_) => spec.show = Show::Morph(MorphSpec::new(ViewKind::NodeLink, ViewKind::Parallel)),
        Dataset::Hierarchy(_) => spec.show = Show::Morph(MorphSpec::new(ViewKind::Sunburst, ViewKind::Treemap)),
        Dataset::Table(table) => {
            let (step, chart) = Profile::of(table).first_chart();
            let mut first = Spec { show: Show::Story([step].into_iter().collect()), chart, ..spec.clone() };
            // Any table can be shown as a table, so a guess that fails costs nothing.
            spec.show = Show::Story([crate::spec::Step::new(ViewKind::Table)].into_iter().collect());
            let mut plain = Scene::new(loaded, &spec)?;
            first.chart.columns = plain.spec().chart.columns;
            return Ok(plain.builder()(&first).unwrap_or(plain));
        }
        _ => {}
    }
    Scene::new(loaded, &spec)
}
