//! A spec with its data, ready to be drawn at any time.

use std::any::Any;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::data::{DataError, Loaded, Progress, Table, write_csv};
use crate::marks::Frame;
use crate::spec::{Show, Source, Spec};
use crate::stage::{Inputs, Moment, Selected, Stage};
use crate::transmogrify::{self, Canvas};
use crate::whole_file::WholeFile;
use crate::{Counts, Error, Renderer, Result, Viewport, demo, demonstrate, morph, pixelplex};

/// A spec with its data. Positions in it run from 0, at the start, to 1, at the end.
pub struct Scene {
    pub(crate) stage: Box<dyn Stage>,
    inputs: Inputs,
    reading_warnings: Vec<String>,
    /// How long its file took to read, if it did that itself.
    pub(crate) reading_time: Option<Duration>,
}

fn build(inputs: &Inputs, spec: &Spec, progress: &Progress) -> Result<Box<dyn Stage>> {
    spec.playback.check()?;
    match &spec.show {
        Show::Morph(_) | Show::Animate(_) | Show::Story(_) => morph::build(inputs, spec, None, progress),
        Show::Pixelplex(sampling) => pixelplex::build(inputs, spec, sampling, progress),
        Show::Transmogrify(canvas) => transmogrify::build(inputs, spec, canvas),
        Show::Explore(explore) => demonstrate::build(inputs, spec, explore),
        Show::Handles(handles) => demonstrate::build_handles(spec, handles),
    }
}

impl Scene {
    /// Reads the spec's file and builds the scene.
    pub fn load(spec: &Spec) -> Result<Self> {
        Self::load_with_progress(spec, &Progress::default())
    }

    /// The same, for another thread to watch.
    pub fn load_with_progress(spec: &Spec, progress: &Progress) -> Result<Self> {
        if let Show::Transmogrify(_) = spec.show {
            let inputs = Inputs::Nothing;
            return Ok(Self {
                stage: build(&inputs, spec, progress)?,
                inputs,
                reading_warnings: Vec::new(),
                reading_time: None,
            });
        }
        let Source { file, read } = &spec.source;
        let read = if spec.show.wants_hierarchy() { read.preferring_listing(file) } else { read.clone() };
        let start = Instant::now();
        let loaded = demo::read(file, &read, progress)?;
        Ok(Self { reading_time: Some(start.elapsed()), ..Self::of(loaded, spec, progress)? })
    }

    /// A scene of data that is already in memory, such as a [`Table`]. The spec's file is not read.
    pub fn new(data: impl Into<Loaded>, spec: &Spec) -> Result<Self> {
        Self::of(data.into(), spec, &Progress::default())
    }

    fn of(Loaded { dataset, warnings, .. }: Loaded, spec: &Spec, progress: &Progress) -> Result<Self> {
        let inputs = Inputs::from(dataset);
        Ok(Self { stage: build(&inputs, spec, progress)?, inputs, reading_warnings: warnings, reading_time: None })
    }

    /// Another scene of the same data, which the two share.
    pub fn with_spec(&self, spec: &Spec) -> Result<Self> {
        let stage = build(&self.inputs, spec, &Progress::default())?;
        Ok(Self {
            stage,
            inputs: self.inputs.clone(),
            reading_warnings: self.reading_warnings.clone(),
            reading_time: None,
        })
    }

    /// Builds scenes on any thread, from what this one has worked out. One of another file is read.
    pub(crate) fn builder(&mut self) -> impl Fn(&Spec) -> Result<Self> + Send + use<> {
        let (inputs, reading_warnings, source) =
            (self.inputs.clone(), self.reading_warnings.clone(), self.spec().source);
        let start = Moment { viewport: Viewport::default(), seconds: 0.0 };
        let has_one_file =
            !matches!(self.spec().show, Show::Story(story) if story.steps.iter().any(|own| own.data.is_some()));
        let chart = self.pair(start).filter(|_| has_one_file).map(|(pair, _)| pair.chart.clone());
        move |spec| {
            let stage = match spec.show {
                _ if spec.source != source => return Self::load(spec),
                Show::Morph(_) | Show::Animate(_) | Show::Story(_) => spec
                    .playback
                    .check()
                    .and_then(|()| morph::build(&inputs, spec, chart.as_ref(), &Progress::default()))?,
                _ => build(&inputs, spec, &Progress::default())?,
            };
            Ok(Self { stage, inputs: inputs.clone(), reading_warnings: reading_warnings.clone(), reading_time: None })
        }
    }

    /// The morph on show, if it is a chart, and the moment within that.
    pub(crate) fn pair(&mut self, at: Moment) -> Option<(&mut morph::Pair, Moment)> {
        morph::pair_of(self.stage.as_mut(), at)
    }

    /// Takes another's place. Its rows glide from where those of this one were.
    pub(crate) fn give_way_to(&mut self, next: Self, at: Moment) {
        let mut earlier = std::mem::replace(self, next);
        if let (Some((pair, _)), Some((earlier, then))) = (self.pair(Moment { seconds: 0.0, ..at }), earlier.pair(at)) {
            pair.arrive_from(earlier, then.seconds);
        }
    }

    /// Fills the caches that playing would, so that its first frames are as quick as the rest.
    pub(crate) fn lay_out(&mut self, viewport: Viewport) {
        for position in [1.0, 0.5, 0.02, 0.0] {
            self.frame(viewport, position);
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.stage.selection().map_or(0, |selected| selected.table.rows())
    }

    /// The spec, with whatever was left open filled in.
    pub fn spec(&self) -> Spec {
        self.stage.spec()
    }

    /// Changes the spec, and recomputes only what depends on the change. The data is not read again.
    /// After an error the scene is as it was.
    pub fn set_spec(&mut self, spec: &Spec) -> Result<()> {
        self.glide_to(spec)?;
        let end = Moment { viewport: self.viewport(), seconds: self.duration() };
        // Each call finishes at least one stage of the glide.
        while self.stage.glide(1e3, end) {}
        Ok(())
    }

    /// Changes the spec, and leaves the marks to glide to their new places.
    pub(crate) fn glide_to(&mut self, spec: &Spec) -> Result<()> {
        spec.playback.check()?;
        if !self.stage.adopt(spec)? {
            self.stage = build(&self.inputs, spec, &Progress::default())?;
        }
        Ok(())
    }

    /// The scene, if it is a canvas, which has tools of its own in a window.
    pub(crate) fn canvas(&mut self) -> Option<&mut Canvas> {
        (self.stage.as_mut() as &mut dyn Any).downcast_mut()
    }

    pub(crate) fn is_of_table(&self) -> bool {
        matches!(self.inputs, Inputs::Table(_))
    }

    /// In seconds.
    pub fn duration(&self) -> f64 {
        self.stage.duration()
    }

    /// The size that the spec asks for.
    pub fn viewport(&self) -> Viewport {
        self.spec().playback.size.map_or_else(Viewport::default, |[width, height]| Viewport::new(width, height))
    }

    /// What the user should know: what was guessed in reading, and what is not drawn.
    pub fn warnings(&self) -> Vec<String> {
        [self.reading_warnings.clone(), self.stage.warnings()].concat()
    }

    pub(crate) fn frame(&mut self, viewport: Viewport, position: f64) -> Frame {
        self.stage.frame(self.moment(viewport, position))
    }

    fn moment(&self, viewport: Viewport, position: f64) -> Moment {
        let position = if position.is_nan() { 0.0 } else { position.clamp(0.0, 1.0) };
        Moment { viewport, seconds: position * self.duration() }
    }

    /// One frame as an image.
    pub fn render(&mut self, renderer: &mut Renderer, viewport: Viewport, position: f64) -> Result<image::RgbaImage> {
        renderer.start_image(&self.frame(viewport, position))?.finish()
    }

    /// Submits one frame to a texture of the renderer's device, and does not wait for it.
    ///
    /// The frame lies in the top left corner, and the rest is cleared to its background. The texture must be a render
    /// attachment with one sample. If its format is sRGB, it must list the plain format among its view formats.
    pub fn draw(
        &mut self,
        renderer: &mut Renderer,
        target: &wgpu::Texture,
        viewport: Viewport,
        position: f64,
    ) -> Result<()> {
        renderer.draw(&self.frame(viewport, position), target)
    }

    /// How many of the selected rows cross each pixel of sampled parallel coordinates.
    pub fn counts(&self, renderer: &mut Renderer, viewport: Viewport) -> Result<Counts> {
        let density = self.stage.density(viewport);
        renderer.count(&density.ok_or_else(|| Error::setting("only `pixelplex --view parallel` has counts"))?, viewport)
    }

    /// The rows that the filters keep and the brushes select, in order, as the data counts them.
    pub fn selected_rows(&self) -> impl Iterator<Item = usize> + '_ {
        self.stage.selection().into_iter().flat_map(Selected::rows)
    }

    /// Writes the selected rows as CSV, with a header and every column.
    pub fn save_selected(&self, path: impl AsRef<Path>) -> Result<()> {
        let selected = self.stage.selection().ok_or_else(|| Error::setting("this scene has no rows to select"))?;
        self.refuse_to_overwrite_data(path.as_ref())?;
        WholeFile::write(path.as_ref(), |out| write_csv(selected.table, selected.rows(), out))
    }

    /// The numbers behind a frame: a row for each mark, in the order of the axis. Between two views, they are those
    /// of the nearer one.
    ///
    /// Bars, wedges and tiles have `label` and `value`, and bins `from` and `to` as well. Dots have `label`, `x` and `y`.
    pub fn values(&mut self, position: f64) -> Result<Table> {
        let moment = self.moment(self.viewport(), position);
        let columns = self
            .stage
            .values(moment)
            .ok_or_else(|| Error::setting("this scene is not a chart, so it has no values"))?;
        Table::new(columns).map_err(|error| match error {
            DataError::NoRows => Error::setting("the chart shows no mark, so it has no values"),
            other => other.into(),
        })
    }

    /// Writes those as CSV.
    pub fn save_values(&mut self, path: impl AsRef<Path>, position: f64) -> Result<()> {
        let values = self.values(position)?;
        self.refuse_to_overwrite_data(path.as_ref())?;
        WholeFile::write(path.as_ref(), |out| write_csv(&values, 0..values.rows(), out))
    }

    pub(crate) fn refuse_to_overwrite_data(&self, path: &Path) -> Result<()> {
        let Ok(output) = path.canonicalize() else { return Ok(()) };
        if self.spec().paths().any(|input| input.canonicalize().is_ok_and(|input| input == output)) {
            return Err(Error::setting(format!(
                "{} is the data that is being drawn; write to another file",
                path.display()
            )));
        }
        Ok(())
    }
}
