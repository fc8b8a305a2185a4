//! A spec with its data, ready to be drawn at any time.

use std::any::Any;
use std::path::Path;
use std::time::Duration;

use web_time::Instant;

use crate::chart::Chart;
use crate::data::{DataError, Inputs, Loaded, Progress, Table, mentioned_date_parts, write_csv};
use crate::dress::Dress;
use crate::files::{Files, Loader};
use crate::marks::Frame;
use crate::message::{Message, texts};
use crate::overwriting::Guard;
use crate::settings::Settings;
use crate::spec::{Show, Spec};
use crate::stage::{Moment, Selected, Stage};
use crate::transmogrify::{self, Canvas};
use crate::whole_file::WholeFile;
use crate::{Counts, Error, Renderer, Result, Viewport, demonstrate, morph, pixelplex};

/// A spec with its data. Positions in it run from 0, at the start, to 1, at the end.
pub struct Scene {
    pub(crate) stage: Box<dyn Stage>,
    pub(crate) inputs: Inputs,
    pub(crate) loader: Loader,
    pub(crate) dress: Dress,
    reading_warnings: Vec<Message>,
    /// How long its file took to read, if it did that itself.
    pub(crate) reading_time: Option<Duration>,
}

fn build(inputs: &Inputs, spec: &Spec, earlier: Option<&Chart>, loader: &Loader) -> Result<Box<dyn Stage>> {
    spec.playback.check_declared()?;
    match &spec.show {
        Show::Morph(_) | Show::Animate(_) | Show::Story(_) => morph::build(inputs, spec, earlier, loader),
        Show::Pixelplex(sampling) => pixelplex::build(inputs, spec, sampling, loader),
        Show::Transmogrify(canvas) => transmogrify::build(inputs, spec, canvas, loader),
        Show::Explore(explore) => demonstrate::build(inputs, spec, explore),
        Show::Handles(handles) => demonstrate::build_handles(spec, handles),
    }
}

impl Scene {
    /// Reads the spec's file and builds the scene.
    pub fn load(spec: &Spec) -> Result<Self> {
        Self::load_with_progress(spec, &Progress::default())
    }

    /// Like [`load`](Self::load), and keeps `progress` up to date for another thread to watch.
    pub fn load_with_progress(spec: &Spec, progress: &Progress) -> Result<Self> {
        Self::load_by(spec, &Loader::watched(progress)).map_err(Error::public)
    }

    /// Builds the scene from files in memory. It reads the disk only if they allow it.
    pub fn load_from(spec: &Spec, files: &Files) -> Result<Self> {
        Self::load_from_with_progress(spec, files, &Progress::default())
    }

    /// Like [`load_from`](Self::load_from), and keeps `progress` up to date for another thread to watch.
    pub fn load_from_with_progress(spec: &Spec, files: &Files, progress: &Progress) -> Result<Self> {
        Self::load_by(spec, &Loader { files: Some(files.clone()), ..Loader::watched(progress) }).map_err(Error::public)
    }

    /// Loads with errors that a front end can word.
    pub(crate) fn load_by(spec: &Spec, loader: &Loader) -> Result<Self> {
        let mut warnings = spec.warnings_of_files_outside();
        if let Show::Transmogrify(_) = spec.show {
            return Self::of((Inputs::Nothing, warnings), spec, None, loader);
        }
        let start = Instant::now();
        let (inputs, of_reading) = loader.read(&spec.source.file, &spec.read_options())?;
        warnings.extend(of_reading);
        Ok(Self { reading_time: Some(start.elapsed()), ..Self::of((inputs, warnings), spec, None, loader)? })
    }

    /// A scene of data that is already in memory, such as a [`Table`]. No file is read, so [`Spec::of`] can make its spec.
    pub fn new(data: impl Into<Loaded>, spec: &Spec) -> Result<Self> {
        Self::new_by(data.into(), spec, &Loader::default()).map_err(Error::public)
    }

    /// Like `new`, with a loader that may be watched.
    pub(crate) fn new_by(data: Loaded, spec: &Spec, loader: &Loader) -> Result<Self> {
        loader.progress.prepare();
        Self::of(crate::files::parts(data), spec, None, loader)
    }

    pub(crate) fn of(
        (inputs, reading_warnings): (Inputs, Vec<Message>),
        spec: &Spec,
        earlier: Option<&Chart>,
        loader: &Loader,
    ) -> Result<Self> {
        let styled = Spec { look: spec.look.styled(loader)?, ..spec.clone() };
        let dress = Dress::default().changed(&styled.look, loader)?;
        dress.typeface.make_current();
        let stage = build(&inputs, &styled, earlier, loader)?;
        loader.progress.finish();
        let mut loader = loader.unwatched();
        loader.guard.add_inputs(spec);
        Ok(Self { stage, inputs, loader, dress, reading_warnings, reading_time: None })
    }

    /// Another scene of the same data, which the two share.
    pub fn with_spec(&self, spec: &Spec) -> Result<Self> {
        Self::of((self.inputs.clone(), self.reading_warnings.clone()), spec, None, &self.loader).map_err(Error::public)
    }

    /// Builds scenes on any thread, from what this one has worked out. One of another file is read.
    pub(crate) fn builder(&mut self) -> impl Fn(&Spec) -> Result<Self> + Send + use<> {
        let read = (self.inputs.clone(), self.reading_warnings.clone());
        let (source, loader) = (self.spec().source, self.loader.clone());
        let start = Moment { viewport: Viewport::default(), seconds: 0.0 };
        let has_one_file =
            !matches!(self.spec().show, Show::Story(story) if story.steps.iter().any(|own| own.data.is_some()));
        let chart = self.pair(start).filter(|_| has_one_file).map(|(pair, _)| pair.chart.clone());
        move |spec| match spec.source == source {
            true => Self::of(read.clone(), spec, chart.as_ref(), &loader),
            false => Self::load_by(spec, &loader),
        }
    }

    /// The morph on show, if it is a chart, and the moment within that.
    pub(crate) fn pair(&mut self, at: Moment) -> Option<(&mut morph::Pair, Moment)> {
        self.dress.typeface.make_current();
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
        self.glide_to(spec).map_err(Error::public)?;
        self.settle(Moment { viewport: self.viewport(), seconds: self.duration() });
        Ok(())
    }

    /// Changes the spec, and leaves the marks to glide to their new places.
    pub(crate) fn glide_to(&mut self, spec: &Spec) -> Result<()> {
        spec.playback.check_declared()?;
        let spec = &Spec { look: spec.look.styled(&self.loader)?, ..spec.clone() };
        let dress = self.dress.changed(&spec.look, &self.loader)?;
        dress.typeface.make_current();
        if dress.typeface != self.dress.typeface || self.names_new_date_part(spec) || !self.stage.adopt(spec)? {
            self.stage = build(&self.inputs, spec, None, &self.loader)?;
        }
        self.dress = dress;
        Ok(())
    }

    /// A stage has only the date parts that it was built with.
    fn names_new_date_part(&self, spec: &Spec) -> bool {
        let wanted = mentioned_date_parts(&spec.texts());
        !wanted.is_empty() && {
            let known = mentioned_date_parts(&self.spec().texts());
            wanted.iter().any(|part| !known.contains(part))
        }
    }

    /// Ends every glide at once.
    pub(crate) fn settle(&mut self, at: Moment) {
        // Each call finishes at least one stage of a glide. A scene that waits for a file may never say that it has.
        _ = (0..64).any(|_| !self.stage.glide(1e3, at));
    }

    /// The scene, if it is a canvas, which has tools of its own in a window.
    pub(crate) fn canvas(&mut self) -> Option<&mut Canvas> {
        (self.stage.as_mut() as &mut dyn Any).downcast_mut()
    }

    pub(crate) fn is_of_table(&self) -> bool {
        matches!(self.inputs, Inputs::Table(_))
    }

    /// Its length in seconds.
    pub fn duration(&self) -> f64 {
        self.stage.duration()
    }

    /// The position at which each step of a story has been reached. Any other scene has just its end.
    pub fn stops(&self) -> Vec<f64> {
        let stops = Vec::from_iter(self.stage.holds().iter().map(|hold| hold.start / self.duration()));
        if stops.is_empty() { vec![1.0] } else { stops }
    }

    /// The position at which each of those steps starts to give way to the next.
    pub fn departures(&self) -> Vec<f64> {
        let departures = Vec::from_iter(self.stage.holds().iter().map(|hold| hold.end / self.duration()));
        if departures.is_empty() { vec![1.0] } else { departures }
    }

    /// The first position at which an animation or a story shows this time of its data, such as `1990` or `2024-05-31`.
    pub fn position_of(&mut self, time: &str) -> Result<f64> {
        Ok(self.stage.seconds_at(time).map_err(Error::public)? / self.duration())
    }

    /// The size that the spec asks for.
    pub fn viewport(&self) -> Viewport {
        self.spec().playback.viewport()
    }

    /// What the user should know: what was guessed in reading, and what is not drawn.
    pub fn warnings(&self) -> Vec<String> {
        texts(&self.messages())
    }

    pub(crate) fn messages(&self) -> Vec<Message> {
        [self.reading_warnings.clone(), self.stage.warnings()].concat()
    }

    pub(crate) fn frame(&mut self, viewport: Viewport, position: f64) -> Frame {
        self.frame_at(self.moment(viewport, position))
    }

    /// The moment's viewport has been scaled for the look already.
    pub(crate) fn frame_at(&mut self, at: Moment) -> Frame {
        self.dress.typeface.make_current();
        let mut frame = self.stage.frame(at);
        self.dress.draw_logo(&mut frame);
        frame
    }

    pub(crate) fn moment(&self, viewport: Viewport, position: f64) -> Moment {
        let position = if position.is_nan() { 0.0 } else { position.clamp(0.0, 1.0) };
        Moment { viewport: self.dress.scaled(viewport), seconds: position * self.duration() }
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
        renderer
            .count(&density.ok_or_else(|| Error::setting("only sampled parallel coordinates have counts"))?, viewport)
    }

    /// The rows that the filters keep and the brushes select, in order, as the data counts them.
    pub fn selected_rows(&self) -> impl Iterator<Item = usize> + '_ {
        self.stage.selection().into_iter().flat_map(Selected::rows)
    }

    /// The rows that it was made of: a table, a graph's nodes or a hierarchy's leaves.
    pub fn table(&self) -> Option<&Table> {
        self.stage.selection().map(|selected| selected.table)
    }

    /// Writes the selected rows as CSV, with a header and every column. `-` is standard output.
    pub fn save_selected(&self, path: impl AsRef<Path>) -> Result<()> {
        let selected = self.stage.selection().ok_or_else(|| Error::setting("this scene has no rows to select"))?;
        self.guard().check(path.as_ref())?;
        WholeFile::write(path.as_ref(), |out| write_csv(selected.table, selected.rows(), out))
    }

    /// The numbers behind a frame: a row for each mark, in the order of the axis. Between two views, they are those
    /// of the nearer one.
    ///
    /// Bars, wedges and tiles have `label` and `value`, and bins `from` and `to` as well. Dots have `label`, `x` and `y`.
    pub fn values(&mut self, position: f64) -> Result<Table> {
        let moment = self.moment(self.viewport(), position);
        let cause = match self.canvas() {
            Some(_) => "this canvas has no values; only bars, a flat band and an unrolled pie are measured",
            None => "this scene is not a chart, so it has no values",
        };
        let columns = self.stage.values(moment).ok_or_else(|| Error::setting(cause))?;
        Table::new(columns).map_err(|error| match error {
            DataError::NoRows => Error::setting("the chart shows no mark, so it has no values"),
            other => other.into(),
        })
    }

    /// Writes the [`values`](Self::values) at a position as CSV. `-` is standard output.
    pub fn save_values(&mut self, path: impl AsRef<Path>, position: f64) -> Result<()> {
        let values = self.values(position)?;
        self.guard().check(path.as_ref())?;
        WholeFile::write(path.as_ref(), |out| write_csv(&values, 0..values.rows(), out))
    }

    /// The guard of every file that it reads, or read before an edit.
    pub(crate) fn guard(&self) -> Guard {
        let mut guard = self.loader.guard.clone();
        guard.add_inputs(&self.spec());
        guard
    }
}
