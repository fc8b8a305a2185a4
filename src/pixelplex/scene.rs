//! The scene of sampling: a chart at rest, as any morph has one, with samples that come and go over it.

use super::rows::{self, RowSampler};
use super::sampled::{Instant, SharedExchange};
use crate::Result;
use crate::chart::{Chart, Place, Scope, Setting, unheeded};
use crate::interact::{Motion, Pointers};
use crate::marks::{Density, Frame, Viewport};
use crate::message::Message;
use crate::morph::{Builder, Leaf, Pair};
use crate::settings::{Invalidates, Settings, Topic};
use crate::spec::{Backdrop, ChartSpec, PixelplexSpec, PixelplexView, Show, Spec, Timing};
use crate::stage::{Controls, Cursor, Input, Moment, Reaction, Selected, Stage, Tool};
use crate::views::parallel::{Plot, density};

/// How long an export runs, unless it is told.
const USUAL_SECONDS: f64 = 10.0;

pub(super) struct Sampling {
    /// As it was given. Edits since then are in `sampling` and in the pair's chart.
    spec: Spec,
    sampling: PixelplexSpec,
    pair: Pair,
    /// For a view that draws its own samples. Any other has its rows sampled.
    builder: Option<Builder>,
    exchange: SharedExchange,
    rows: RowSampler,
    now: Instant,
    presses: Pointers<()>,
    /// Why this view is shown, if it was not asked for.
    remark: Option<Message>,
}

fn pair_of(mut chart: Chart, sampling: &PixelplexSpec, builder: Option<Builder>) -> Result<Pair> {
    chart.sampled = Some(sampling.sample);
    Pair::of_leaves(None, Leaf::still(&chart, &sampling.chart_view(), builder)?)
}

impl Sampling {
    /// The figures that a `builder` makes must have this `exchange`.
    pub fn new(
        chart: Chart,
        spec: &Spec,
        builder: Option<Builder>,
        exchange: SharedExchange,
        remark: Option<Message>,
    ) -> Result<Self> {
        let sampling = exchange.lock().sampling.clone();
        Ok(Self {
            pair: pair_of(chart, &sampling, builder.clone())?,
            spec: spec.clone(),
            rows: RowSampler::default(),
            now: Instant::default(),
            presses: Pointers::default(),
            sampling,
            builder,
            exchange,
            remark,
        })
    }

    fn leaf(&self) -> &Leaf {
        self.pair.nearer(1.0)
    }

    /// Takes on settings of the same data, the same view and the same regions. After an error it is as it was.
    fn change(&mut self, spec: &Spec, sampling: &PixelplexSpec) -> Result<()> {
        sampling.check()?;
        let mut chart = self.pair.chart.clone();
        chart.update(spec.chart.clone(), &spec.look)?;
        chart.sampled = Some(sampling.sample);
        let has_backdrop = |own: &PixelplexSpec| own.sample > 0;
        if sampling.change_invalidates(&self.sampling, Invalidates::Marks)
            || has_backdrop(sampling) != has_backdrop(&self.sampling)
        {
            self.exchange.lock().sampling = sampling.clone();
            let pair = pair_of(chart, sampling, self.builder.clone());
            self.exchange.lock().sampling = self.sampling.clone();
            self.pair = pair?;
        } else {
            self.pair.share(chart)?;
        }
        self.exchange.lock().sampling = sampling.clone();
        self.spec = spec.clone();
        self.sampling = sampling.clone();
        self.rows = RowSampler::default();
        Ok(())
    }

    /// The settings after a click here on a graph, if it would change where samples grow from.
    fn clicked(&mut self, at: glam::Vec2, moment: Moment) -> Option<PixelplexSpec> {
        if self.sampling.view != PixelplexView::Graph {
            return None;
        }
        let row = self.pair.row_at(at, super::graph::REACH, moment);
        let id = row.and_then(|row| self.pair.chart.structure.table.columns()[0].text(row));
        let origin = id.filter(|id| Some(id) != self.sampling.graph.grow_from.as_ref());
        let mut sampling = PixelplexSpec { cleared_at: moment.seconds, ..self.sampling.clone() };
        (std::mem::replace(&mut sampling.graph.grow_from, origin) != sampling.graph.grow_from).then_some(sampling)
    }

    /// A view that draws its own samples answers the pointer and taps itself. Its pair zooms, pans and selects.
    fn point(&mut self, mut input: Input, moment: Moment) -> Cursor {
        match input {
            Input::Hover(at) | Input::Drag { at, .. } => self.now.pointer = Some(at),
            Input::Press { id, at } => {
                self.now.pointer = Some(at);
                self.presses.press(id, at, ());
            }
            Input::Leave | Input::Cancel { .. } => self.now.pointer = None,
            _ => {}
        }
        if let (Some(Motion::Tap(tap)), Input::Release { id, .. }) = (self.presses.follow(input), input) {
            input = Input::Cancel { id };
            if let Some(sampling) = self.clicked(tap.start, moment) {
                // The node came from the view, so it cannot be refused.
                self.change(&self.spec(), &sampling).ok();
            }
        }
        let cursor = self.pair.input(if let Input::Hover(_) = input { Input::Leave } else { input }, moment).cursor;
        let can_click = self.now.pointer.is_some_and(|at| self.clicked(at, moment).is_some());
        if can_click && cursor == Cursor::Arrow { Cursor::Hand } else { cursor }
    }

    fn fingerprint(&mut self, viewport: Viewport) -> u64 {
        let leaf = self.pair.leaves_mut().swap_remove(0);
        let rows = leaf.rows_at_rest(viewport);
        self.rows.fingerprint(&leaf.chart, rows, self.sampling.view)
    }
}

impl Stage for Sampling {
    fn spec(&self) -> Spec {
        let mut chart = self.pair.chart.settings.clone();
        // A map takes the columns for its categories, so those that a chart would choose must not be filled in.
        if self.builder.is_some() {
            chart.columns.clone_from(&self.spec.chart.columns);
        }
        Spec { show: Show::Pixelplex(self.sampling.clone()), chart, ..self.spec.clone() }
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let Show::Pixelplex(sampling) = &spec.show else { return Ok(false) };
        let is_same_view = sampling.view == self.sampling.view && spec.playback.seed == self.spec.playback.seed;
        let has_same_regions =
            sampling.map.regions == self.sampling.map.regions && sampling.map.layer == self.sampling.map.layer;
        let has_same_categories = self.builder.is_none() || spec.chart.columns == self.spec.chart.columns;
        if !(is_same_view && has_same_regions && has_same_categories) {
            return Ok(false);
        }
        self.change(spec, sampling).map(|()| true)
    }

    fn duration(&self) -> f64 {
        self.spec.playback.duration.unwrap_or(USUAL_SECONDS)
    }

    fn is_endless(&self) -> bool {
        true
    }

    fn frame(&mut self, at: Moment) -> Frame {
        if self.builder.is_none() {
            let leaf = self.pair.leaves_mut().swap_remove(0);
            let rows = leaf.rows_at_rest(at.viewport);
            let (chart, body) = (leaf.chart.clone(), leaf.window(at.viewport));
            return self.pair.frame_with(at, &mut |layers| {
                self.rows.draw(&chart, rows.clone(), &self.sampling, at.seconds, body, layers);
            });
        }
        {
            let mut exchange = self.exchange.lock();
            exchange.now = Instant { seconds: at.seconds, ..self.now };
            exchange.is_waiting = false;
        }
        self.now.is_live = false;
        let chart = &self.pair.chart;
        let is_narrowed = chart.selection.is_some() || chart.rows() < chart.structure.table.rows();
        let plain_note = (!is_narrowed).then(|| format!("{}  ·  ", chart.note()));
        let mut frame = self.pair.frame_with(at, &mut |layers| {
            // The view counts its own nodes, files or regions, which says more than a count of rows.
            if let Some(own) = plain_note.as_ref().and_then(|plain| layers.caption.note.strip_prefix(plain)) {
                layers.caption.note = own.to_owned();
            }
        });
        if let Some((tooltip, pointer)) = self.exchange.lock().tooltip.take().zip(self.now.pointer) {
            tooltip.draw(pointer, &self.pair.chart.inks, &mut frame);
        }
        frame
    }

    fn set_tool(&mut self, tool: Tool) {
        self.pair.set_tool(tool);
    }

    fn input(&mut self, input: Input, at: Moment) -> Reaction {
        if self.builder.is_some() {
            return Reaction { pause: false, cursor: self.point(input, at) };
        }
        let is_watched =
            self.sampling.background == Backdrop::Ghosts && !matches!(input, Input::Hover(_) | Input::Leave);
        let before = is_watched.then(|| (self.fingerprint(at.viewport), self.pair.chart.settings.clone()));
        let cursor = self.pair.input(input, at).cursor;
        // The ghosts were of another picture, and redrawing a long past at every move would stall a drag.
        if let Some((fingerprint, settings)) = before
            && (fingerprint != self.fingerprint(at.viewport)
                || settings.change_invalidates(&self.pair.chart.settings, Invalidates::Pose))
        {
            self.sampling.cleared_at = at.seconds;
        }
        Reaction { pause: false, cursor }
    }

    fn glide(&mut self, elapsed: f32, at: Moment) -> bool {
        // Only a window glides in short steps, and it does so before each frame.
        self.now.is_live = elapsed < 1.0;
        self.pair.glide(elapsed, at) || (self.now.is_live && self.exchange.lock().is_waiting)
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, at: Moment) {
        let Show::Pixelplex(sampling) = &mut spec.show else { return };
        if self.builder.is_none() {
            return rows::controls(sampling, ui, at.seconds);
        }
        // The figure's controls edit the settings in the exchange.
        std::mem::swap(&mut self.exchange.lock().sampling, sampling);
        self.leaf().figure.controls(&self.pair.chart, &mut spec.chart, ui);
        std::mem::swap(&mut self.exchange.lock().sampling, sampling);
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        let own: &[_] = match self.sampling.view {
            PixelplexView::Map => &[("Point at a region", "See its name and shares")],
            PixelplexView::Treemap => &[("Point at a tile or a glyph", "See its path and size")],
            PixelplexView::Graph => &[
                ("Point at a node", "See its name and its edges"),
                ("Click a node", "Grow the sample outward from it"),
                ("Click it again, or empty space", "Sample the whole graph again"),
            ],
            // A click on a title flips its axis here, as one on its arrow does.
            _ => return self.pair.gestures().into_iter().filter(|(action, _)| *action != "Click a title").collect(),
        };
        [own, &[("Drag", "Pan, or select with the box or the lasso"), ("Wheel or pinch", "Zoom")]].concat()
    }

    fn warnings(&self) -> Vec<Message> {
        let leaf = self.leaf();
        let of_rows = [PixelplexSpec::sample, PixelplexSpec::background];
        let heeded = match self.builder {
            Some(_) => [leaf.figure.heeds(&leaf.chart), leaf.heeds_of_look(), vec![ChartSpec::zoom]].concat(),
            None => [leaf.heeds(), of_rows.into(), super::DURATIONS.into()].concat(),
        };
        let mut given = Setting::given(&leaf.chart, &self.spec().chart);
        given.extend(leaf.chart.look.particular_settings());
        given.extend(self.sampling.given().into_iter().filter(|own| own.declared.topic != Topic::None));
        let ignored = unheeded(&given, &heeded, "this view");
        crate::morph::distinct(self.remark.iter().cloned().chain(self.pair.notes()).chain(ignored))
    }

    fn columns(&self) -> Option<Vec<String>> {
        self.pair.columns()
    }

    fn selection(&self) -> Option<Selected<'_>> {
        self.pair.selection()
    }

    fn density(&self, viewport: Viewport) -> Option<Density> {
        let Leaf { chart, .. } = self.leaf();
        let place =
            Place { viewport, body: self.leaf().own_body(viewport), blend: 1.0, timing: Timing::Basic, gathers: false };
        let has_one_plot = self.sampling.view == PixelplexView::Parallel && chart.settings.split.is_none();
        has_one_plot.then(|| density(chart, &Plot::new(Scope { chart, place })))
    }
}
