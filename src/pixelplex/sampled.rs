//! The map, the treemap and the graph as figures. Each lays itself out once, and draws its own samples for each frame.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glam::Vec2;

use crate::Result;
use crate::chart::{Chart, Legend, Scope, Setting};
use crate::guides::Tooltip;
use crate::layout::Rect;
use crate::marks::{Frame, Rows, Viewport};
use crate::message::Message;
use crate::morph::Builder;
use crate::spec::{ChartSpec, PixelplexSpec};
use crate::stage::{Controls, Steps};
use crate::views::{Description, Figure, Interaction, Layers};

/// What one panel is drawn from.
pub(super) struct Setup {
    pub sampling: PixelplexSpec,
    pub chart: Chart,
}

impl Setup {
    pub fn seed(&self) -> u64 {
        self.chart.structure.seed
    }

    /// The times to fade in, hang and fade out, scaled if there is a rate so that `period` comes that often.
    pub fn paced(&self, period: f64) -> [f64; 3] {
        let PixelplexSpec { fade_in, hang, fade_out, rate, .. } = self.sampling;
        [fade_in, hang, fade_out].map(|time| rate.map_or(time, |rate| time / (rate * period)))
    }
}

/// What changes from one frame to the next.
#[derive(Clone, Copy, Default)]
pub(super) struct Instant {
    pub seconds: f64,
    pub pointer: Option<Vec2>,
    /// Whether the frame is for a window, where it must not wait for the disk.
    pub is_live: bool,
}

/// What a scene and the figures of its panels tell each other, since a route passes on neither time nor sampling.
#[derive(Default)]
pub(super) struct Exchange {
    pub sampling: PixelplexSpec,
    pub now: Instant,
    /// What the last frame found under the pointer.
    pub tooltip: Option<Tooltip>,
    /// Whether something that the last frame lacked is on its way.
    pub is_waiting: bool,
}

#[derive(Clone, Default)]
pub(super) struct SharedExchange(Arc<Mutex<Exchange>>);

impl SharedExchange {
    pub fn lock(&self) -> MutexGuard<'_, Exchange> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What a view has to say about one frame.
pub(super) struct Remarks {
    /// For the line under the title.
    pub note: String,
    pub tip: Option<Tooltip>,
    pub is_waiting: bool,
}

pub(super) trait SampledView: Send + 'static {
    /// Whatever depends on the size or the settings, and caches of it. It is made anew when either changes.
    type Layout: Send;

    /// The settings that change it, beside those that change every view.
    fn heeds(&self, chart: &Chart) -> Vec<Setting>;

    /// Takes on another selection or look.
    fn follow(&mut self, setup: &Setup) -> Result<()>;

    fn legends(&self, setup: &Setup) -> Vec<Legend>;

    fn lay_out(&self, setup: &Setup, viewport: Viewport, body: Rect) -> Self::Layout;

    /// Where each row lies, for a lasso or a tap to find it.
    fn rows(&self, layout: &Self::Layout) -> Rows;

    fn draw(&mut self, setup: &Setup, layout: &mut Self::Layout, now: Instant, frame: &mut Frame) -> Remarks;

    fn controls(&self, layout: Option<&Self::Layout>, sampling: &mut PixelplexSpec, ui: &mut dyn Controls);

    fn warnings(&self, chart: &Chart) -> Vec<Message>;
}

struct Sampled<V: SampledView> {
    view: V,
    setup: Setup,
    layout: Option<((Viewport, Rect), V::Layout)>,
    exchange: SharedExchange,
}

/// Builds the view that `new` makes, for each panel.
pub(super) fn builder<V: SampledView>(
    exchange: &SharedExchange,
    new: impl Fn(&Setup) -> Result<V> + Send + Sync + 'static,
) -> Builder {
    let exchange = exchange.clone();
    Arc::new(move |chart| {
        let setup = Setup { sampling: exchange.lock().sampling.clone(), chart: chart.clone() };
        Ok(Box::new(Sampled { view: new(&setup)?, setup, layout: None, exchange: exchange.clone() }))
    })
}

impl<V: SampledView> Sampled<V> {
    fn laid_out(&mut self, Scope { chart, place }: Scope) -> (&mut V, &Setup, &mut V::Layout) {
        self.follow(chart);
        let sampling = self.exchange.lock().sampling.clone();
        let room = (place.viewport, place.body);
        self.layout.take_if(|(laid_out_in, _)| *laid_out_in != room || sampling != self.setup.sampling);
        self.setup.sampling = sampling;
        let (_, layout) = self.layout.get_or_insert_with(|| (room, self.view.lay_out(&self.setup, room.0, room.1)));
        (&mut self.view, &self.setup, layout)
    }
}

impl<V: SampledView> Figure for Sampled<V> {
    fn follow(&mut self, chart: &Chart) {
        let has_changed = chart.revision != self.setup.chart.revision;
        self.setup.chart = chart.clone();
        // The view was built of these very rows and columns, so no selection or look can be refused.
        if has_changed && self.view.follow(&self.setup).is_ok() {
            self.layout = None;
        }
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let (view, _, layout) = self.laid_out(scope);
        view.rows(layout)
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let mut now = self.exchange.lock().now;
        now.pointer = now.pointer.filter(|&at| scope.frame().contains(at));
        let (view, setup, layout) = self.laid_out(scope);
        let Remarks { note, tip, is_waiting } = view.draw(setup, layout, now, layers.own_rows());
        // What is true of one panel would be taken for all of them.
        layers.remarks.extend((!scope.chart.is_panel()).then_some(note));
        layers.follows = 1.0;
        let mut exchange = self.exchange.lock();
        exchange.tooltip = tip.or(exchange.tooltip.take());
        exchange.is_waiting |= is_waiting;
    }
}

impl<V: SampledView> Description for Sampled<V> {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        Vec::new()
    }

    fn legends(&self, _: &Chart, _: Viewport) -> Vec<Legend> {
        self.view.legends(&self.setup)
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        self.view.heeds(chart)
    }

    fn notes(&self, chart: &Chart) -> Vec<Message> {
        self.view.warnings(chart)
    }
}

impl<V: SampledView> Interaction for Sampled<V> {
    fn controls(&self, _: &Chart, _: &mut ChartSpec, ui: &mut dyn Controls) {
        self.view.controls(self.layout.as_ref().map(|(_, layout)| layout), &mut self.exchange.lock().sampling, ui);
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
