//! The scene: a canvas of pictures, shapes and links, and in a window the editor of it.

mod arranged;
mod camera;
mod controls;
mod edits;
mod fitting;
mod geometry;
mod gestures;
mod handles;
mod hold;
mod loupe;
mod marks;
mod paint;
mod palette;
mod room;
mod sketch;
#[cfg(test)]
mod tests;
mod values;

use std::collections::VecDeque;
use std::time::Duration;

use glam::{DVec2, Vec2, dvec2};
use web_time::Instant;

use self::camera::Camera;
use self::geometry::Geometry;
use self::hold::Hold;
pub(crate) use self::palette::{Command, Host};
use self::room::Exhibit;
use self::sketch::Tool;
use super::arrange::Reading;
use super::vector;
use crate::data::Inputs;
use crate::files::Loader;
use crate::guides::Heading;
use crate::marks::{Color, Frame, Raster, Viewport};
use crate::shape::Bounds;
use crate::spec::{CanvasSpec, Framing, Image, Layout, Link, Shape, Show, Spec};
use crate::stage::{Controls, Cue, Input, Memo, Moment, Reaction, Stage};
use crate::{Error, Result};

const SECONDS_A_STEP: f64 = 3.0;

/// Something that can be selected, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Item {
    Shape(usize),
    Image(usize),
}

impl Item {
    /// What it is called once another has been removed. `None` if it was that one.
    fn without(self, removed: Self) -> Option<Self> {
        match (self, removed) {
            _ if self == removed => None,
            (Self::Shape(own), Self::Shape(gone)) if own > gone => Some(Self::Shape(own - 1)),
            (Self::Image(own), Self::Image(gone)) if own > gone => Some(Self::Image(own - 1)),
            _ => Some(self),
        }
    }

    fn index(self) -> usize {
        let (Self::Shape(index) | Self::Image(index)) = self;
        index
    }
}

/// What a window adds to a canvas. None of it is saved.
#[derive(Default)]
struct Editor {
    is_on: bool,
    tool: Tool,
    /// What the panel is about.
    selected: Option<Item>,
    /// The shapes that show their handles. Each person at a table has one.
    lit: Vec<usize>,
    holds: Vec<Hold>,
    /// The points of a curve so far, or the first side of a double trace.
    sketch: Vec<DVec2>,
    cue: Option<Cue>,
    /// Results that have become sources, and must be frozen by whoever has a renderer.
    to_freeze: Vec<usize>,
    /// The layouts that suit the shape that was last selected.
    suited: Option<(Shape, Vec<Layout>)>,
    /// In place of the hint.
    notice: Option<String>,
    /// For the window or the page to carry out.
    requests: VecDeque<Command>,
    /// In a kiosk.
    exhibit: Option<Exhibit>,
}

pub(crate) struct Canvas {
    /// All but the canvas itself, which is `doc`.
    spec: Spec,
    doc: CanvasSpec,
    geometry: Geometry,
    editor: Editor,
    /// Single pixels, for washes of colour.
    paints: Memo<Color, Raster<Color>>,
    /// When the screen was last grabbed for an export, and for which time.
    last_grab: Option<(Instant, f64)>,
}

pub(crate) fn build(inputs: &Inputs, spec: &Spec, doc: &CanvasSpec, loader: &Loader) -> Result<Box<dyn Stage>> {
    let mut doc = doc.clone();
    doc.images.iter_mut().try_for_each(|image| image.load_by(loader))?;
    if let (Inputs::Picture(picture), []) = (inputs, doc.images.as_slice()) {
        doc.add_image(Image::holding(picture.as_ref().into()));
    }
    Ok(Box::new(Canvas::new(spec, doc)?))
}

impl Canvas {
    fn new(spec: &Spec, doc: CanvasSpec) -> Result<Self> {
        let (geometry, editor, paints) = Default::default();
        let mut canvas =
            Self { spec: spec.clone(), doc: CanvasSpec::default(), geometry, editor, paints, last_grab: None };
        canvas.take(spec, doc).map(|()| canvas)
    }

    fn take(&mut self, spec: &Spec, mut doc: CanvasSpec) -> Result<()> {
        doc.load()?;
        let editor = &mut self.editor;
        // Indices may have shifted.
        if doc.shapes.len() < self.doc.shapes.len() || doc.images.len() < self.doc.images.len() {
            (editor.selected, editor.to_freeze, editor.lit, editor.holds) = Default::default();
        }
        if let Some(Item::Image(index)) = &mut editor.selected {
            *index = doc.images.iter().position(|image| *image == self.doc.images[*index]).unwrap_or(*index);
        }
        if editor.is_on {
            doc.framing = Framing::Canvas;
        }
        self.spec = Spec { show: Show::Transmogrify(CanvasSpec::default()), ..spec.clone() };
        self.doc = doc;
        self.geometry.ink = spec.look.theme.text();
        self.geometry.follow(&self.doc);
        Ok(())
    }

    /// Changes the canvas, and holds the view still meanwhile.
    fn edit<T>(&mut self, change: impl FnOnce(&mut CanvasSpec) -> T) -> T {
        self.doc.view = Some(camera::stored(self.view()));
        let result = change(&mut self.doc);
        self.geometry.follow(&self.doc);
        result
    }

    /// The part of the canvas that must be on show.
    fn view(&self) -> Bounds {
        let Some([x, y, width, height]) = self.doc.view else { return self.everything() };
        Bounds::sized(dvec2(x, y), dvec2(width, height))
    }

    fn everything(&self) -> Bounds {
        let shapes = self.geometry.bands().map(|band| band.bounds);
        let shown =
            |link: usize| if self.editor.is_on { self.geometry.result(link) } else { self.geometry.reach(link) };
        let all = shapes.chain((0..self.doc.links.len()).map(shown)).chain(self.doc.image_bounds());
        all.reduce(Bounds::union).unwrap_or(Bounds::sized(DVec2::ZERO, dvec2(1280.0, 720.0)))
    }

    fn heading(&self, viewport: Viewport) -> Heading<'_> {
        Heading { look: &self.spec.look, legends: &[], viewport }
    }

    fn camera(&self, viewport: Viewport) -> Camera {
        Camera::fitting(self.view(), self.heading(viewport).body())
    }

    /// The steps that links play in, rising.
    fn steps(&self) -> Vec<u32> {
        let mut steps: Vec<u32> = self.doc.links.iter().map(|link| link.step).collect();
        steps.sort_unstable();
        steps.dedup();
        steps
    }

    /// All of the results.
    fn results(&self) -> Option<Bounds> {
        self.doc.live_links().map(|(link, _)| self.geometry.result(link)).reduce(Bounds::union)
    }

    /// The size that holds the results, where they are shown alone.
    fn size(&self) -> Option<[u32; 2]> {
        let results = self.results().filter(|_| self.doc.framing == Framing::Results);
        let has_margin = self.doc.links.iter().any(|link| !matches!(link.layout, Layout::Stretched | Layout::Flat));
        let results = results.map(|results| results.grown(if has_margin { super::arrange::MARGIN } else { 0.0 }));
        // A ring's samples may overshoot its radius by a rounding error.
        let holding = results.map(|results| (results.max - 1e-3).ceil().max(DVec2::ONE).as_uvec2().into());
        self.spec.playback.size.or(holding)
    }

    /// An export of a live picture keeps pace with the clock, and grabs the screen for each frame.
    fn grab_for_export(&mut self, seconds: f64) {
        if !self.is_live() {
            return;
        }
        if let Some((then, last)) = self.last_grab {
            let interval = Duration::from_secs_f64((seconds - last).clamp(0.0, 10.0));
            std::thread::sleep(interval.saturating_sub(then.elapsed()));
        }
        self.last_grab = Some((Instant::now(), seconds));
        self.doc.images.iter().filter_map(Image::feed).for_each(|feed| feed.refresh());
    }
}

/// What a window may do beside passing on `Input`s.
impl Canvas {
    /// Shows the shapes' handles and links, and takes gestures.
    pub fn start_editing(&mut self) {
        (self.editor.is_on, self.doc.framing) = (true, Framing::Canvas);
    }

    pub fn is_live(&self) -> bool {
        self.doc.images.iter().any(|image| image.feed().is_some())
    }

    /// Where a place on the canvas is shown, in points.
    pub fn on_screen(&self, place: DVec2, viewport: Viewport) -> Vec2 {
        self.camera(viewport).to_screen(place)
    }

    /// Takes the canvas under one point to another, and zooms about it.
    fn move_view(&mut self, from: Vec2, to: Vec2, factor: f32, viewport: Viewport) {
        if let Some(view) = self.camera(viewport).moved(self.view(), from, to, factor) {
            self.doc.view = Some(camera::stored(view));
        }
    }

    pub fn fit(&mut self) {
        self.doc.view = Some(camera::stored(self.everything()));
    }
}

impl Stage for Canvas {
    fn spec(&self) -> Spec {
        let mut spec = Spec { show: Show::Transmogrify(self.doc.clone()), ..self.spec.clone() };
        spec.playback.size = self.size();
        spec
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let Show::Transmogrify(doc) = &spec.show else { return Ok(false) };
        self.take(spec, doc.clone()).map(|()| true)
    }

    fn duration(&self) -> f64 {
        self.spec.playback.duration.unwrap_or(SECONDS_A_STEP * self.steps().len().max(1) as f64)
    }

    fn frame(&mut self, at: Moment) -> Frame {
        if self.editor.is_on {
            self.catch_up(at.viewport);
            self.doc.images.iter().filter_map(Image::feed).for_each(|feed| feed.refresh_soon());
        } else {
            self.grab_for_export(at.seconds);
        }
        if self.is_live() {
            self.geometry.follow(&self.doc);
        }
        self.paint(at)
    }

    fn input(&mut self, input: Input, at: Moment) -> Reaction {
        self.gesture(input, at.viewport)
    }

    fn glide(&mut self, _: f32, _: Moment) -> bool {
        false
    }

    fn cue(&mut self) -> Option<Cue> {
        self.editor.cue.take()
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, _: Moment) {
        if let Show::Transmogrify(doc) = &mut spec.show {
            self.panel(doc, ui);
        }
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        gestures::HELP.to_vec()
    }

    fn warnings(&self) -> Vec<crate::message::Message> {
        let images = &self.doc.images;
        let mut warnings: Vec<_> =
            images.iter().filter_map(Image::pixels).flat_map(|pixels| pixels.warnings.clone()).collect();
        warnings.extend(images.iter().filter_map(|image| image.feed()?.failure()));
        for (link, strip) in self.doc.links.iter().zip(&self.geometry.strips) {
            if !images.iter().any(|image| image.bounds().overlap(strip.from.bounds) > 0.0) {
                let name = self.doc.shapes[link.from].name();
                warnings.push(format!("the source {name} lies on no image, so its warp is empty"));
            }
            if let Some(size) = self.size().filter(|_| self.doc.framing == Framing::Results) {
                let frame = Bounds::sized(DVec2::ZERO, glam::UVec2::from(size).as_dvec2()).grown(1.0);
                if frame.union(strip.to.bounds) != frame {
                    let name = self.doc.shapes[link.to].name();
                    warnings.push(format!("the destination {name} reaches outside the {}x{} output", size[0], size[1]));
                }
            }
        }
        warnings.into_iter().map(Into::into).chain(self.notes_on_values()).collect()
    }

    fn values(&mut self, _: Moment) -> Option<Vec<crate::data::Column>> {
        Reading::values(&self.readings(None))
    }

    #[cfg(not(browser))]
    fn svg(&self) -> Option<Result<(String, Vec<String>)>> {
        // Vector mode only stretches, and always sets its text level.
        if self.doc.links.iter().any(|link: &Link| link.layout != Layout::Stretched) {
            return None;
        }
        let Some(results) = self.results() else {
            return Some(Err(Error::setting("there is no warp to write as SVG; link two shapes first")));
        };
        let page = self.size().filter(|_| self.doc.framing == Framing::Results);
        let page = page.map_or(results, |size| Bounds::sized(DVec2::ZERO, glam::UVec2::from(size).as_dvec2()));
        Some(vector::document(&self.doc, page, self.spec.look.title.as_deref()))
    }
}
