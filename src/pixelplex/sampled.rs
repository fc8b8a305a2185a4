//! What the map, the treemap and the graph have in common: a heading, a pointer, and a layout that is kept.

use std::ops::RangeInclusive;

use glam::Vec2;

use super::USUAL_SECONDS;
use crate::Result;
use crate::chart::{Chart, Legend, Setting, unheeded};
use crate::guides::{Heading, Tooltip};
use crate::interact::{Motion, Pointers};
use crate::layout::Rect;
use crate::marks::{Frame, Sheet, Viewport};
use crate::spec::{PixelplexSpec, Show, Spec};
use crate::stage::{Controls, Cursor, Input, Moment, Reaction, Selected, Stage, Steps};

/// A spec that has been checked, and its chart.
pub(super) struct Setup {
    /// Its `show` is not kept up to date.
    pub spec: Spec,
    pub sampling: PixelplexSpec,
    pub chart: Chart,
}

impl Setup {
    /// The same data with another spec.
    pub fn with(&self, spec: &Spec, sampling: &PixelplexSpec) -> Result<Self> {
        sampling.check()?;
        let mut chart = self.chart.clone();
        chart.update(spec.chart.clone(), &spec.look)?;
        Ok(Self { spec: spec.clone(), sampling: sampling.clone(), chart })
    }

    /// What the chart leaves out, and the flags that a view which heeds only these has no use for.
    pub fn warnings(&self, heeded: &[Setting]) -> Vec<String> {
        let shown = "this view";
        let foreign =
            self.sampling.foreign_flags().into_iter().map(|flag| format!("--{flag} has no effect on {shown}"));
        [
            self.chart.warnings(),
            unheeded(&Setting::given(&self.chart, &self.spec.chart), heeded, shown),
            foreign.collect(),
        ]
        .concat()
    }

    pub fn seed(&self) -> u64 {
        self.spec.playback.seed
    }

    /// The times to fade in, hang and fade out, scaled if there is a rate so that `period` comes that often.
    pub fn paced(&self, period: f64) -> [f64; 3] {
        let PixelplexSpec { fade_in, hang, fade_out, rate, .. } = self.sampling;
        [fade_in, hang, fade_out].map(|time| rate.map_or(time, |rate| time / (rate * period)))
    }
}

/// One look at a view.
#[derive(Clone, Copy)]
pub(super) struct Glance {
    pub seconds: f64,
    pub pointer: Option<Vec2>,
    /// In a window, where a frame must not wait for the disk.
    pub is_live: bool,
}

/// The words that go with a frame.
pub(super) struct Caption {
    pub note: String,
    pub tip: Option<Tooltip>,
}

pub(super) trait SampledView: Send + 'static {
    /// Whatever depends on the viewport or the setting, and caches of it. It is made anew when either changes.
    type Layout: Send;

    const GESTURES: &'static [(&'static str, &'static str)];

    /// The settings that change it, beside filters and brushes.
    fn heeds(&self, chart: &Chart) -> Vec<Setting>;

    /// For other settings of the same rows. `false` asks to be built anew. After that or an error it is as it was.
    fn adopt(&mut self, old: &Setup, new: &Setup) -> Result<bool>;

    fn legends(&self, setup: &Setup) -> Vec<Legend>;

    fn lay_out(&self, setup: &Setup, viewport: Viewport, body: Rect) -> Self::Layout;

    fn draw(&mut self, setup: &Setup, layout: &mut Self::Layout, glance: Glance, frame: &mut Frame) -> Caption;

    /// The settings after a click here, if it would do anything.
    fn click(&self, _: &Setup, _: &mut Self::Layout, _at: Vec2, _seconds: f64) -> Option<PixelplexSpec> {
        None
    }

    /// Whether something that the last frame lacked is on its way.
    fn is_waiting(&self) -> bool {
        false
    }

    fn controls(&self, layout: Option<&Self::Layout>, spec: &mut Spec, ui: &mut dyn Controls, seconds: f64);

    fn warnings(&self) -> Vec<String>;
}

pub(super) struct Sampled<V: SampledView> {
    view: V,
    setup: Setup,
    layout: Option<(Viewport, V::Layout)>,
    /// Why this view is shown, if it was not asked for.
    remark: Option<String>,
    pointer: Option<Vec2>,
    presses: Pointers<()>,
    is_live: bool,
}

impl<V: SampledView> Sampled<V> {
    pub fn boxed(view: V, setup: Setup, remark: Option<String>) -> Box<dyn Stage> {
        Box::new(Self {
            view,
            setup,
            layout: None,
            remark,
            pointer: None,
            presses: Pointers::default(),
            is_live: false,
        })
    }

    fn clicked(&mut self, at: Vec2, seconds: f64) -> Option<PixelplexSpec> {
        self.view.click(&self.setup, &mut self.layout.as_mut()?.1, at, seconds)
    }
}

impl<V: SampledView> Stage for Sampled<V> {
    fn spec(&self) -> Spec {
        Spec { show: Show::Pixelplex(self.setup.sampling.clone()), ..self.setup.spec.clone() }
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let Show::Pixelplex(sampling) = &spec.show else { return Ok(false) };
        let setup = self.setup.with(spec, sampling)?;
        let is_same = sampling.view == self.setup.sampling.view && setup.chart.has_rows_of(&self.setup.chart);
        let is_adopted = is_same && self.view.adopt(&self.setup, &setup)?;
        if is_adopted {
            (self.setup, self.layout) = (setup, None);
        }
        Ok(is_adopted)
    }

    fn duration(&self) -> f64 {
        self.setup.spec.playback.duration.unwrap_or(USUAL_SECONDS)
    }

    fn is_endless(&self) -> bool {
        true
    }

    fn frame(&mut self, Moment { viewport, seconds }: Moment) -> Frame {
        let (setup, whole) = (&self.setup, viewport.rect());
        let (look, legends) = (&setup.spec.look, self.view.legends(setup));
        let heading = Heading { title: look.title.as_deref(), legends: &legends, viewport };
        self.layout.take_if(|(laid_out_in, _)| *laid_out_in != viewport);
        let lay_out = || (viewport, self.view.lay_out(setup, viewport, Heading::body_for(look, &legends, viewport)));
        let (_, layout) = self.layout.get_or_insert_with(lay_out);
        let mut frame = Frame::new(viewport, setup.chart.inks.background);
        let glance = Glance { seconds, pointer: self.pointer, is_live: std::mem::take(&mut self.is_live) };
        let caption = self.view.draw(setup, layout, glance, &mut frame);
        if !look.bare {
            let mut words = Sheet::default();
            let chart = &setup.chart;
            let narrowed =
                (chart.selection.is_some() || chart.rows() < chart.structure.table.rows()).then(|| chart.note());
            heading.draw(
                &Vec::from_iter(narrowed.into_iter().chain([caption.note])).join("  ·  "),
                &chart.inks,
                &mut words,
            );
            frame.push_sheet(whole, words);
        }
        if let Some((tip, pointer)) = caption.tip.zip(self.pointer) {
            tip.draw(pointer, &setup.chart.inks, &mut frame);
        }
        frame
    }

    fn input(&mut self, input: Input, moment: Moment) -> Reaction {
        match input {
            Input::Hover(at) | Input::Drag { at, .. } => self.pointer = Some(at),
            Input::Press { id, at } => {
                self.pointer = Some(at);
                self.presses.press(id, at, ());
            }
            Input::Leave | Input::Cancel { .. } => self.pointer = None,
            _ => {}
        }
        if let Some(Motion::Tap(tap)) = self.presses.follow(input)
            && let Some(sampling) = self.clicked(tap.start, moment.seconds)
        {
            // What a click asks for came from the view, so only a mistake in it could be refused.
            self.adopt(&Spec { show: Show::Pixelplex(sampling), ..self.spec() }).ok();
        }
        let can_click = self.pointer.is_some_and(|at| self.clicked(at, moment.seconds).is_some());
        Reaction { cursor: if can_click { Cursor::Hand } else { Cursor::Arrow }, ..Reaction::default() }
    }

    fn glide(&mut self, elapsed: f32, _: Moment) -> bool {
        // Only a window glides in short steps, and it does so before each frame.
        self.is_live = elapsed < 1.0;
        self.is_live && self.view.is_waiting()
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, at: Moment) {
        self.view.controls(self.layout.as_ref().map(|(_, layout)| layout), spec, ui, at.seconds);
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        V::GESTURES.into()
    }

    fn warnings(&self) -> Vec<String> {
        let ignored = self.setup.warnings(&self.view.heeds(&self.setup.chart));
        self.remark.iter().cloned().chain(self.view.warnings()).chain(ignored).collect()
    }

    fn columns(&self) -> Option<Vec<String>> {
        Some(self.setup.chart.names_with([]))
    }

    fn selection(&self) -> Option<Selected<'_>> {
        Some(self.setup.chart.selected())
    }
}

/// A slider for a setting that follows the data, at `usual`, until it is moved.
pub(super) fn optional_slider(
    ui: &mut dyn Controls,
    label: &str,
    value: &mut Option<f64>,
    usual: f64,
    range: RangeInclusive<f64>,
    steps: Steps,
) {
    let before = value.unwrap_or(usual).clamp(*range.start(), *range.end());
    let mut after = before;
    ui.slider(label, &mut after, range, steps);
    // A slider may round what it is shown.
    if (after - before).abs() > 0.006 {
        *value = Some(after);
    }
}
