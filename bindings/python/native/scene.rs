//! A scene, shared with whichever thread is at work on it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use vizmorph::bindings::Request;
use vizmorph::spec::{ChartSpec, Show, Spec, Step};
use vizmorph::{Compute, Error, Export, Files, Renderer, Result, Viewport};

use crate::sources::{Batch, Source};
use crate::work::{Watch, watched};

/// Opening a device takes longer than most frames do, so scenes share a renderer.
fn with_renderer<T>(compute: Compute, draw: impl FnOnce(&mut Renderer) -> Result<T>) -> Result<T> {
    static KEPT: Mutex<Option<(Compute, Renderer)>> = Mutex::new(None);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let mut renderer = match kept.take().filter(|(own, _)| *own == compute) {
        Some((_, renderer)) => renderer,
        None => Renderer::headless()?.with_compute(compute),
    };
    let outcome = draw(&mut renderer);
    *kept = (!matches!(outcome, Err(Error::Device(_)))).then_some((compute, renderer));
    outcome
}

/// What no flag of `morph` can say: steps, and settings of the chart. Both are JSON, as in a story. A list of settings
/// adds to the chart's own, as a flag would.
fn add_story(spec: &mut Spec, steps: Option<&str>, chart: &str) -> serde_json::Result<()> {
    if let Some(steps) = steps {
        let mut parsed: Vec<Step> = serde_json::from_str(steps)?;
        let written: Vec<serde_json::Value> = serde_json::from_str(steps)?;
        for (step, fields) in parsed.iter_mut().zip(written) {
            if fields.get("hold").is_none() {
                step.hold_for_caption();
            }
        }
        spec.show = Show::Story(parsed.into_iter().collect());
    }
    let mut settings = serde_json::to_value(&spec.chart)?;
    for (name, value) in serde_json::from_str::<serde_json::Map<_, _>>(chart)? {
        match (&mut settings[name], value) {
            (serde_json::Value::Array(own), serde_json::Value::Array(more)) => own.extend(more),
            (own, value) => *own = value,
        }
    }
    settings.as_object_mut().into_iter().for_each(|settings| settings.retain(|_, value| !value.is_null()));
    spec.chart = serde_json::from_value::<ChartSpec>(settings)?;
    Ok(())
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Output {
    at: Option<f64>,
    strip: Option<usize>,
    size: Option<[u32; 2]>,
    fps: Option<f64>,
    interactive: bool,
    transparent: bool,
}

#[pyclass(frozen)]
pub struct Scene {
    scene: Arc<Mutex<vizmorph::Scene>>,
    compute: Compute,
    #[pyo3(get)]
    duration: f64,
    #[pyo3(get)]
    stops: Vec<f64>,
    #[pyo3(get)]
    warnings: Vec<String>,
    #[pyo3(get)]
    rows: usize,
}

fn viewport(scene: &vizmorph::Scene, size: Option<[u32; 2]>) -> Viewport {
    size.map_or_else(|| scene.viewport(), |[width, height]| Viewport::new(width, height))
}

impl Scene {
    fn work<T: Send + 'static>(
        &self,
        on_progress: &Bound<PyAny>,
        work: impl FnOnce(&mut vizmorph::Scene, &Watch) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let scene = self.scene.clone();
        watched(on_progress, move |watch| work(&mut scene.lock().unwrap_or_else(PoisonError::into_inner), watch))
    }

    fn draw<T: Send + 'static>(
        &self,
        on_progress: &Bound<PyAny>,
        draw: impl FnOnce(&mut vizmorph::Scene, &mut Renderer, &Watch) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let compute = self.compute;
        self.work(on_progress, move |scene, watch| with_renderer(compute, |renderer| draw(scene, renderer, watch)))
    }
}

#[pymethods]
impl Scene {
    /// `sources` are the data in memory, by the names that the words and the steps give them.
    #[new]
    fn new(
        words: Vec<String>,
        sources: HashMap<String, Source>,
        steps: Option<String>,
        chart: String,
        on_progress: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let asks_for = |place: &str| words.iter().any(|word| word.strip_prefix("--compute=") == Some(place));
        let places = [(Compute::Cpu, "cpu"), (Compute::Gpu, "gpu")];
        let compute = places.into_iter().find(|(_, name)| asks_for(name)).map_or(Compute::Auto, |(own, _)| own);
        watched(on_progress, move |watch| {
            let (mut files, mut unread) = (Files::new().and_disk(), Vec::new());
            for (name, source) in sources {
                match source {
                    Source::File(bytes) => files = files.with(name, &bytes[..]),
                    other => unread.push((name, other)),
                }
            }
            let mut spec = Request::parse(&words)?.spec(&files)?;
            add_story(&mut spec, steps.as_deref(), &chart).map_err(|error| Error::Setting(error.to_string()))?;
            for (name, source) in unread {
                let options = if spec.source.file == *name { spec.source.read.clone() } else { Default::default() };
                files = files.with_data(&name, source.read(&name, &options, watch)?);
            }
            let scene = vizmorph::Scene::load_from_with_progress(&spec, &files, &watch.reading)?;
            let (duration, stops, warnings) = (scene.duration(), scene.stops(), scene.warnings());
            let rows = scene.table().map_or(0, |table| table.rows());
            Ok(Self { scene: Arc::new(scene.into()), compute, duration, stops, warnings, rows })
        })
    }

    /// Its width, its height and its pixels.
    fn frame(&self, at: f64, size: Option<[u32; 2]>, on_progress: &Bound<PyAny>) -> PyResult<(u32, u32, Vec<u8>)> {
        self.draw(on_progress, move |scene, renderer, _| {
            let image = scene.render(renderer, viewport(scene, size), at)?;
            Ok((image.width(), image.height(), image.into_raw()))
        })
    }

    /// The same for the counts, as 32-bit floats.
    fn counts(&self, size: Option<[u32; 2]>, on_progress: &Bound<PyAny>) -> PyResult<(usize, usize, Vec<u8>)> {
        self.draw(on_progress, move |scene, renderer, _| {
            let counts = scene.counts(renderer, viewport(scene, size))?;
            Ok((counts.width, counts.height, counts.values.iter().flat_map(|count| count.to_ne_bytes()).collect()))
        })
    }

    fn values(&self, at: f64, on_progress: &Bound<PyAny>) -> PyResult<Batch> {
        self.work(on_progress, move |scene, _| Batch::of(&scene.values(at)?, None))
    }

    fn selected_rows(&self, on_progress: &Bound<PyAny>) -> PyResult<Vec<u8>> {
        self.work(on_progress, |scene, _| {
            Ok(scene.selected_rows().flat_map(|row| (row as u32).to_ne_bytes()).collect())
        })
    }

    /// Those of a list of 32-bit numbers.
    fn take(&self, rows: &[u8], on_progress: &Bound<PyAny>) -> PyResult<Batch> {
        let rows = Vec::from_iter(rows.as_chunks().0.iter().map(|&row| u32::from_ne_bytes(row)));
        self.work(on_progress, move |scene, _| {
            let table = scene.table().filter(|table| rows.iter().all(|&row| (row as usize) < table.rows()));
            Batch::of(table.ok_or(Error::Setting("this scene has no such rows".into()))?, Some(&rows))
        })
    }

    /// Gives what the user should know.
    fn export(&self, path: PathBuf, output: Output, on_progress: &Bound<PyAny>) -> PyResult<Vec<String>> {
        self.draw(on_progress, move |scene, renderer, watch| {
            let mut export = Export::to(path).on_progress(|done, frames| watch.has_drawn(done, frames));
            export = output.at.into_iter().fold(export, Export::at);
            export = output.strip.into_iter().fold(export, Export::strip);
            export = output.size.map(|_| viewport(scene, output.size)).into_iter().fold(export, Export::viewport);
            export = if output.interactive { export.interactive() } else { export };
            export = if output.transparent { export.transparent() } else { export };
            let Some(fps) = output.fps else { return export.run(scene, renderer) };
            let mut spec = scene.spec();
            spec.playback.fps = Some(fps);
            export.run(&mut scene.with_spec(&spec)?, renderer)
        })
    }

    /// Writes a story, in which data from memory has these paths in place of its names.
    fn save_story(&self, path: PathBuf, paths: HashMap<PathBuf, PathBuf>, on_progress: &Bound<PyAny>) -> PyResult<()> {
        self.work(on_progress, move |scene, _| {
            let mut spec = scene.spec();
            spec.paths().for_each(|file| *file = paths.get(file).unwrap_or(file).clone());
            spec.save(path)
        })
    }

    fn bundle(&self, on_progress: &Bound<PyAny>) -> PyResult<Vec<u8>> {
        self.draw(on_progress, |scene, renderer, watch| Ok(scene.bundle(renderer, &mut || watch.goes_on())?.bytes))
    }
}
