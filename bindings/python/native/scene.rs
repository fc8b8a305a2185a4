//! A scene, shared with whichever thread is at work on it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use vizmorph::bindings::{self, Request};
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

#[derive(FromPyObject)]
enum NewData {
    InMemory(Source),
    Path(PathBuf),
}

/// What the user should know, each with whether it is only a note.
type Remarks = Vec<(String, bool)>;

#[pyclass(frozen)]
pub struct Scene {
    scene: Arc<Mutex<vizmorph::Scene>>,
    compute: Compute,
    #[pyo3(get)]
    duration: f64,
    #[pyo3(get)]
    stops: Vec<f64>,
    #[pyo3(get)]
    fps: Option<f64>,
    #[pyo3(get)]
    remarks: Remarks,
    #[pyo3(get)]
    rows: usize,
    /// What its story calls its data.
    #[pyo3(get)]
    file: String,
}

fn viewport(scene: &vizmorph::Scene, size: Option<[u32; 2]>) -> Viewport {
    size.map_or_else(|| scene.viewport(), |[width, height]| Viewport::new(width, height))
}

impl Scene {
    fn of(shared: Arc<Mutex<vizmorph::Scene>>, compute: Compute, remarks: Remarks) -> Self {
        let scene = shared.lock().unwrap_or_else(PoisonError::into_inner);
        let spec = scene.spec();
        Self {
            scene: shared.clone(),
            compute,
            duration: scene.duration(),
            stops: scene.stops(),
            fps: spec.playback.fps,
            remarks,
            rows: scene.table().map_or(0, |table| table.rows()),
            file: spec.source.file.to_string_lossy().into_owned(),
        }
    }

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
    /// `sources` are the data in memory, by the names that the request gives them. It keeps the colours of `earlier`.
    #[new]
    fn new(
        request: String,
        sources: HashMap<String, Source>,
        earlier: Option<PyRef<Self>>,
        on_progress: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let earlier = earlier.map(|earlier| earlier.scene.clone());
        watched(on_progress, move |watch| {
            let (mut files, mut unread) = (Files::new().and_disk(), Vec::new());
            for (name, source) in sources {
                match source {
                    Source::File(bytes) => files = files.with(name, &bytes[..]),
                    other => unread.push((name, other)),
                }
            }
            let request = Request::from_json(&request)?;
            let (spec, compute) = request.spec(&files)?;
            for (name, source) in unread {
                let options = if spec.source.file == *name { spec.source.read.clone() } else { Default::default() };
                files = files.with_data(&name, source.read(&name, &options, watch)?);
            }
            let earlier = earlier.as_ref().map(|earlier| earlier.lock().unwrap_or_else(PoisonError::into_inner));
            let (scene, remarks) = request.load(&spec, files, earlier.as_deref(), &watch.reading)?;
            Ok(Self::of(Arc::new(scene.into()), compute, remarks))
        })
    }

    /// Replaces its data or adds rows to it, and gives the handle to use from now on.
    fn change_data(&self, data: NewData, appends: bool, on_progress: &Bound<PyAny>) -> PyResult<Self> {
        let remarks = self.work(on_progress, move |scene, watch| {
            let mut source = scene.spec().source;
            let loaded = match data {
                NewData::InMemory(data) => data.read("the new data", &source.read, watch)?,
                NewData::Path(path) => {
                    source.file = path;
                    bindings::read(&source, &watch.reading)?
                }
            };
            bindings::change_data(scene, loaded, appends)
        })?;
        Ok(Self::of(self.scene.clone(), self.compute, remarks))
    }

    /// All the rows that it was made of.
    fn table(&self, on_progress: &Bound<PyAny>) -> PyResult<Batch> {
        self.work(on_progress, |scene, _| {
            Batch::of(scene.table().ok_or(Error::Setting("this scene has no rows".into()))?, None)
        })
    }

    fn position_of(&self, time: String, on_progress: &Bound<PyAny>) -> PyResult<f64> {
        self.work(on_progress, move |scene, _| scene.position_of(&time))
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

    fn tracks(&self, on_progress: &Bound<PyAny>) -> PyResult<(Batch, Remarks)> {
        self.work(on_progress, |scene, _| {
            let (table, remarks) = bindings::tracks(scene)?;
            Ok((Batch::of(&table, None)?, remarks))
        })
    }

    /// As JSON.
    fn score(&self, on_progress: &Bound<PyAny>) -> PyResult<(String, Remarks)> {
        self.work(on_progress, |scene, _| bindings::score(scene))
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
    fn export(&self, path: PathBuf, output: Output, on_progress: &Bound<PyAny>) -> PyResult<Remarks> {
        self.draw(on_progress, move |scene, renderer, watch| {
            let mut export = Export::to(path).on_progress(|done, frames| watch.has_drawn(done, frames));
            export = output.at.into_iter().fold(export, Export::at);
            export = output.strip.into_iter().fold(export, Export::strip);
            export = output.size.map(|_| viewport(scene, output.size)).into_iter().fold(export, Export::viewport);
            export = if output.interactive { export.interactive() } else { export };
            export = if output.transparent { export.transparent() } else { export };
            let Some(fps) = output.fps else { return bindings::export(export, scene, renderer) };
            let mut spec = scene.spec();
            spec.playback.fps = Some(fps);
            bindings::export(export, &mut scene.with_spec(&spec)?, renderer)
        })
    }

    /// Writes a story. Data from memory is in these temporary files, which are moved beside it.
    fn save_story(
        &self,
        path: PathBuf,
        paths: HashMap<PathBuf, PathBuf>,
        is_as_read: bool,
        on_progress: &Bound<PyAny>,
    ) -> PyResult<()> {
        self.work(on_progress, move |scene, _| bindings::save_story(scene, &path, &paths, is_as_read))
    }

    fn bundle(&self, on_progress: &Bound<PyAny>) -> PyResult<Vec<u8>> {
        self.draw(on_progress, |scene, renderer, watch| Ok(scene.bundle(renderer, &mut || watch.goes_on())?.bytes))
    }
}
