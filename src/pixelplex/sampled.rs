//! What the map, the treemap and the graph have in common: a heading, a pointer, and a layout that is kept.

use std::ops::RangeInclusive;

use glam::Vec2;

use super::USUAL_SECONDS;
use super::tip::Tip;
use crate::Result;
use crate::layout::Rect;
use crate::marks::{Frame, Heading, Inks, Legend, Sheet, Viewport};
use crate::spec::{PixelplexSpec, Show, Spec};
use crate::stage::{Controls, Cursor, Input, Moment, Reaction, Stage, Steps};

/// A press that moves further than this, in points, is not a click.
const CLICK_SLOP: f32 = 8.0;

/// A spec that has been checked, and its colours.
pub(super) struct Setting {
    /// Its `show` is not kept up to date.
    pub spec: Spec,
    pub sampling: PixelplexSpec,
    pub inks: Inks,
}

impl Setting {
    pub fn new(spec: &Spec, sampling: &PixelplexSpec) -> Result<Self> {
        sampling.check()?;
        Ok(Self {
            spec: spec.clone(),
            sampling: sampling.clone(),
            inks: Inks::new(spec.look.theme, &spec.look.palette),
        })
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
    pub tip: Option<Tip>,
}

pub(super) trait View: Send + 'static {
    /// Whatever depends on the viewport or the setting, and caches of it. It is made anew when either changes.
    type Layout: Send;

    const GESTURES: &'static [(&'static str, &'static str)];
    /// The data flags that it heeds.
    const FLAGS: &'static [&'static str];

    /// `false` asks to be built anew. After that or an error it is as it was.
    fn adopt(&mut self, old: &Setting, new: &Setting) -> Result<bool>;

    fn legends(&self, setting: &Setting) -> Vec<Legend>;

    fn lay_out(&self, setting: &Setting, viewport: Viewport, body: Rect) -> Self::Layout;

    fn draw(&mut self, setting: &Setting, layout: &mut Self::Layout, glance: Glance, frame: &mut Frame) -> Caption;

    /// The settings after a click here, if it would do anything.
    fn click(&self, _: &Setting, _: &Self::Layout, _at: Vec2, _seconds: f64) -> Option<PixelplexSpec> {
        None
    }

    /// Whether something that the last frame lacked is on its way.
    fn is_waiting(&self) -> bool {
        false
    }

    fn controls(&self, layout: Option<&Self::Layout>, spec: &mut Spec, ui: &mut dyn Controls, seconds: f64);

    fn warnings(&self) -> Vec<String>;
}

pub(super) struct Sampled<V: View> {
    view: V,
    setting: Setting,
    layout: Option<(Viewport, V::Layout)>,
    /// Why this view is shown, if it was not asked for.
    remark: Option<String>,
    pointer: Option<Vec2>,
    pressed: Option<(u64, Vec2)>,
    is_live: bool,
}

impl<V: View> Sampled<V> {
    pub fn boxed(view: V, setting: Setting, remark: Option<String>) -> Box<dyn Stage> {
        Box::new(Self { view, setting, layout: None, remark, pointer: None, pressed: None, is_live: false })
    }

    fn clicked(&self, at: Vec2, seconds: f64) -> Option<PixelplexSpec> {
        self.view.click(&self.setting, &self.layout.as_ref()?.1, at, seconds)
    }
}

impl<V: View> Stage for Sampled<V> {
    fn spec(&self) -> Spec {
        Spec { show: Show::Pixelplex(self.setting.sampling.clone()), ..self.setting.spec.clone() }
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let Show::Pixelplex(sampling) = &spec.show else { return Ok(false) };
        let setting = Setting::new(spec, sampling)?;
        let is_adopted = sampling.view == self.setting.sampling.view && self.view.adopt(&self.setting, &setting)?;
        if is_adopted {
            (self.setting, self.layout) = (setting, None);
        }
        Ok(is_adopted)
    }

    fn duration(&self) -> f64 {
        self.setting.spec.playback.duration.unwrap_or(USUAL_SECONDS)
    }

    fn is_endless(&self) -> bool {
        true
    }

    fn frame(&mut self, Moment { viewport, seconds }: Moment) -> Frame {
        let (setting, whole) = (&self.setting, viewport.rect());
        let (look, legends) = (&setting.spec.look, self.view.legends(setting));
        let heading = Heading { title: look.title.as_deref(), legends: &legends, viewport };
        self.layout.take_if(|(laid_out_in, _)| *laid_out_in != viewport);
        let (_, layout) = self.layout.get_or_insert_with(|| {
            let body = if look.bare { whole } else { heading.body() };
            let body = Rect { right: body.right.max(body.left + 1.0), bottom: body.bottom.max(body.top + 1.0), ..body };
            (viewport, self.view.lay_out(setting, viewport, body))
        });
        let mut frame = Frame::new(viewport, setting.inks.background);
        let glance = Glance { seconds, pointer: self.pointer, is_live: std::mem::take(&mut self.is_live) };
        let caption = self.view.draw(setting, layout, glance, &mut frame);
        let (mut words, mut card) = (Sheet::default(), Sheet::default());
        if !look.bare {
            heading.draw(&caption.note, &setting.inks, &mut words);
        }
        if let Some((tip, pointer)) = caption.tip.zip(self.pointer) {
            tip.draw(pointer, whole, &setting.inks, &mut card);
        }
        frame.push_sheet(whole, words);
        frame.push_sheet(whole, card);
        frame
    }

    fn input(&mut self, input: Input, moment: Moment) -> Reaction {
        match input {
            Input::Hover(at) | Input::Drag { at, .. } => self.pointer = Some(at),
            Input::Press { id, at } => (self.pointer, self.pressed) = (Some(at), Some((id, at))),
            Input::Release { id, at } => {
                let is_click =
                    self.pressed.take().is_some_and(|(own, from)| own == id && from.distance(at) < CLICK_SLOP);
                if let Some(sampling) = self.clicked(at, moment.seconds).filter(|_| is_click) {
                    // What a click asks for came from the view, so only a mistake in it could be refused.
                    self.adopt(&Spec { show: Show::Pixelplex(sampling), ..self.spec() }).ok();
                }
            }
            Input::Leave | Input::Cancel { .. } => (self.pointer, self.pressed) = (None, None),
            _ => {}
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
        let chart = &self.setting.spec.chart;
        let given = [
            ("--columns", !chart.columns.is_empty()),
            ("--color", chart.color.is_some()),
            ("--label", chart.label.is_some()),
            ("--weight", chart.weight.is_some()),
            ("--highlight", !chart.highlight.is_empty()),
            ("--log", !chart.log.is_empty()),
            ("--flip", !chart.flip.is_empty()),
            ("--brush", !chart.brushes.is_empty()),
        ];
        let unheeded = given.into_iter().filter(|(flag, is_given)| *is_given && !V::FLAGS.contains(flag));
        let unheeded = unheeded.map(|(flag, _)| format!("{flag} has no effect on this view"));
        self.remark.iter().cloned().chain(self.view.warnings()).chain(unheeded).collect()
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
