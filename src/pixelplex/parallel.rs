//! Paramation: sampled rows fade in over parallel coordinates, hang, and fade to grey (section 4.3 of the paper).

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use glam::vec2;

use super::USUAL_SECONDS;
use super::population::Population;
use super::pulse::Pulse;
use super::sampled::Setup;
use crate::Result;
use crate::chart::{Axis, Chart, Legend, Place, Scope, Setting, Unshown};
use crate::guides::Heading;
use crate::layout::count;
use crate::marks::{
    Color, Density, End, Form, Frame, Ghosts, Marks, Particle, Particles, Placement, Shared, Sheet, Strands, Tone,
    Viewport,
};
use crate::spec::{Backdrop, PixelplexSpec, PixelplexView, Show, Spec, Timing};
use crate::stage::{Controls, Input, Memo, Moment, Reaction, Selected, Stage, Steps, choose};
use crate::views::parallel::{GESTURES, Gestures, Lines, Painter, Plot, density, strand};

/// The ids of the population, the colours and the two axes, the crowding, and the batch's first birth.
type BatchKey = ([u64; 5], u64);

pub(super) struct Paramation {
    spec: Spec,
    sampling: PixelplexSpec,
    chart: Chart,
    unshown: Unshown,
    /// With the ids of the selection and the weights that it was made from.
    population: ([Option<u64>; 2], Population),
    gestures: Gestures,
    lines: Lines,
    batches: Memo<BatchKey, Shared<Particle>>,
}

fn population_key(chart: &Chart) -> [Option<u64>; 2] {
    [
        chart.selection.as_ref().map(|selection| selection.mask.id()),
        chart.weights.as_ref().map(|weights| weights.amounts.id()),
    ]
}

fn population_of(chart: &Chart) -> ([Option<u64>; 2], Population) {
    let weights = chart.weights.as_ref().map(|weights| {
        // Whole weights are that many tickets. Others are measured in sixteenths of the lightest.
        let one = 1.0 / weights.unit;
        let is_whole = one >= 1.0 && weights.amounts.iter().all(|&amount| f64::from(amount) % one == 0.0);
        (weights.amounts.clone(), if is_whole { one } else { (weights.lightest / weights.unit / 16.0).max(1.0) })
    });
    let mask = chart.selection.as_ref().map(|selection| selection.mask.clone());
    (population_key(chart), Population::new(chart.rows(), mask, weights))
}

impl Paramation {
    pub fn new(Setup { spec, sampling, chart }: Setup) -> Result<Self> {
        chart.check_axes()?;
        let (gestures, lines, batches) = Default::default();
        Ok(Self {
            spec,
            sampling,
            unshown: Unshown::leaving(&chart.axes),
            population: population_of(&chart),
            chart,
            gestures,
            lines,
            batches,
        })
    }

    fn follow_selection(&mut self) {
        if self.population.0 != population_key(&self.chart) {
            self.population = population_of(&self.chart);
        }
    }

    fn legends(chart: &Chart) -> Vec<Legend> {
        chart.color_legends(chart.is_dense()).into_iter().chain(chart.followed_legend()).collect()
    }

    fn plot(chart: &Chart, viewport: Viewport) -> Plot {
        let body = Heading::body_for(&chart.look, &Self::legends(chart), viewport);
        Plot::new(Scope { chart, place: Place { viewport, body, blend: 1.0, timing: Timing::Basic, gathers: false } })
    }

    fn pulse(&self) -> Pulse {
        Pulse::new(&self.sampling, self.population.1.size())
    }

    fn draw_sample(&mut self, plot: &Plot, seconds: f64, frame: &mut Frame) {
        let (chart, population, pulse) = (&self.chart, &self.population.1, self.pulse());
        // A busy sample is drawn more finely.
        let crowding = (40.0 * plot.height() / 560.0 / pulse.alive.max(1) as f32).min(1.0);
        let (width, opacity) = (0.9 + 0.7 * crowding.sqrt(), crowding.powf(0.3));
        for gap in plot.gaps() {
            let (left, right) = (&chart.axes[gap.left.axis], &chart.axes[gap.right.axis]);
            let span = plot.span(&gap, plot.rows);
            let place = |end: End| Placement {
                origin: vec2(end.x, end.offset),
                spread: vec2(0.0, end.per_value),
                ..Placement::POINTS
            };
            let placements = [span.left, span.right].map(place);
            for batch in pulse.batches(seconds) {
                let first = batch.births.start;
                let key = (
                    [
                        population.id(),
                        chart.coloring.palette.id(),
                        left.places.id(),
                        right.places.id(),
                        crowding.to_bits().into(),
                    ],
                    first,
                );
                let line = |index: u64| {
                    let row = population.draw(self.spec.playback.seed, index);
                    let color =
                        if chart.coloring.is_plain() { chart.inks.distinct(index) } else { chart.coloring.of(row) };
                    // A row that lacks a value keeps its place in the batch, unseen.
                    let ends = strand(left, right, row, color).map(|strand| (strand.left, strand.right));
                    let ((from, to), opacity) = ends.map_or(((0.0, 0.0), 0.0), |ends| (ends, opacity));
                    let line = Particle::line(vec2(0.0, from), vec2(0.0, to), width, color.faded(opacity));
                    Particle { birth: pulse.birth_since(first, index), ..line }
                };
                let instances = self.batches.get(key, || batch.births.map(line).collect());
                let lines =
                    Particles::new(Form::Strand, instances, Some(pulse.life(seconds, first, chart.inks.context)));
                frame.push(
                    plot.clip_of(chart, &gap),
                    Marks::Particles(Particles { shown: batch.shown, placements, ..lines }),
                );
            }
        }
        self.batches.sweep();
    }

    /// The draws that have left a ghost. It is laid down as its line starts to fade, hidden beneath it.
    fn ghost_lines(&self, seconds: f64) -> Range<u64> {
        let (pulse, cleared_at) = (self.pulse(), self.sampling.cleared_at);
        let first = if cleared_at > 0.0 && cleared_at <= seconds { pulse.retired_by(cleared_at) } else { 0 };
        // After one round of the population there is nothing new to add.
        first..pulse.retired_by(seconds).min(first + self.population.1.size())
    }

    fn ghosts(&self, plot: &Plot, seconds: f64) -> Ghosts {
        let (population, seed) = (self.population.1.clone(), self.spec.playback.seed);
        let axis = |index: usize| self.chart.axes[index].clone();
        let gaps: Vec<(Axis, Axis, _)> = plot
            .gaps()
            .iter()
            .map(|gap| (axis(gap.left.axis), axis(gap.right.axis), plot.span(gap, plot.rows)))
            .collect();
        let mut key = DefaultHasher::new();
        (population.id(), seed).hash(&mut key);
        for (left, right, span) in &gaps {
            let ends = [span.left, span.right].map(|end| [end.x, end.offset, end.per_value].map(f32::to_bits));
            (left.places.id(), right.places.id(), ends).hash(&mut key);
        }
        let strands = move |draws: Range<u64>| {
            let rows: Vec<usize> = draws.map(|index| population.draw(seed, index)).collect();
            let strands = gaps.iter().map(|(left, right, span)| {
                let instances = rows.iter().filter_map(|&row| strand(left, right, row, Color::hex(0xffffff))).collect();
                Strands { instances, span: *span, width: 1.0, opacity: 1.0 }
            });
            strands.collect()
        };
        let lines = self.ghost_lines(seconds);
        // Counting some that are yet to come keeps the first few ghosts faint.
        let total = (lines.end - lines.start) as f32 + 900.0;
        let tone = Tone::new(self.chart.inks.backdrop, total, 2.0);
        Ghosts { key: key.finish(), lines, strands: Arc::new(strands), tone }
    }
}

impl Stage for Paramation {
    fn spec(&self) -> Spec {
        Spec { show: Show::Pixelplex(self.sampling.clone()), chart: self.chart.settings.clone(), ..self.spec.clone() }
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let Show::Pixelplex(sampling) = &spec.show else { return Ok(false) };
        if sampling.view != PixelplexView::Parallel {
            return Ok(false);
        }
        sampling.check()?;
        let mut chart = self.chart.clone();
        chart.update(spec.chart.clone(), &spec.look)?;
        if !chart.has_rows_of(&self.chart) {
            return Ok(false);
        }
        if !chart.has_layout_of(&self.chart) {
            chart.check_axes()?;
            self.unshown = Unshown::leaving(&chart.axes);
        }
        self.chart = chart;
        self.gestures.cancel();
        self.follow_selection();
        (self.spec, self.sampling, self.batches) = (spec.clone(), sampling.clone(), Memo::default());
        Ok(true)
    }

    fn duration(&self) -> f64 {
        self.spec.playback.duration.unwrap_or(USUAL_SECONDS)
    }

    fn is_endless(&self) -> bool {
        true
    }

    fn frame(&mut self, at: Moment) -> Frame {
        let plot = Self::plot(&self.chart, at.viewport);
        let mut frame = Frame::new(at.viewport, self.chart.inks.background);
        let mut remark = format!("{} sampled at a time", count(self.pulse().alive as usize));
        if self.sampling.background == Backdrop::Ghosts {
            let ghosts = self.ghosts(&plot, at.seconds);
            remark += &format!(", {} so far", count((ghosts.lines.end - ghosts.lines.start) as usize));
            let clip =
                plot.gaps().iter().fold(plot.clip, |clip, gap| clip.intersection(&plot.clip_of(&self.chart, gap)));
            frame.push(clip, Marks::Ghosts(ghosts));
        } else {
            self.lines.draw(&self.chart, &plot, self.sampling.sample > 0, &mut frame);
        }
        self.draw_sample(&plot, at.seconds, &mut frame);
        let in_view = Painter::new(&self.chart, &plot).finish(&mut frame);
        let Chart { look, inks, .. } = &self.chart;
        if !look.bare {
            let is_sampled = self.sampling.sample > 0;
            let remarks = self.unshown.remarks(&self.chart).chain(in_view).chain(is_sampled.then_some(remark));
            let note: Vec<_> = [self.chart.note()].into_iter().chain(remarks).collect();
            let mut legends = Self::legends(&self.chart);
            legends.iter_mut().for_each(|legend| legend.fill_in(&frame));
            let mut sheet = Sheet::default();
            Heading { title: look.title.as_deref(), legends: &legends, viewport: at.viewport }.draw(
                &note.join("  ·  "),
                inks,
                &mut sheet,
            );
            frame.push_sheet(at.viewport.rect(), sheet);
        }
        frame
    }

    fn input(&mut self, input: Input, at: Moment) -> Reaction {
        let picture = |chart: &Chart| crate::spec::ChartSpec { highlight: Vec::new(), ..chart.settings.clone() };
        let before = picture(&self.chart);
        self.chart.focus_on(Heading::swatch_under(input, &self.chart.look, &Self::legends(&self.chart), at.viewport));
        if let Some(column) = self.gestures.handle(input, &mut self.chart, &|chart| Self::plot(chart, at.viewport)) {
            self.chart.flip(column);
        }
        self.follow_selection();
        // The ghosts were of another chart, and redrawing a long past at every move would stall the drag.
        let is_dragging = matches!(input, Input::Drag { .. }) && !self.gestures.dragged_columns().is_empty();
        if self.sampling.background == Backdrop::Ghosts && (is_dragging || picture(&self.chart) != before) {
            self.sampling.cleared_at = at.seconds;
        }
        Reaction { pause: false, cursor: self.gestures.cursor }
    }

    fn glide(&mut self, elapsed: f32, _: Moment) -> bool {
        self.chart.glide(elapsed, &self.gestures.dragged_columns())
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, at: Moment) {
        let Show::Pixelplex(sampling) = &mut spec.show else { return };
        ui.section("Sampling", true, &mut |ui| {
            let (before, mut sample) = (sampling.clone(), sampling.sample as f64);
            ui.slider("Rows at a time", &mut sample, 0.0..=2000.0, Steps::Count);
            sampling.sample = sample as usize;
            ui.slider("Fade in, s", &mut sampling.fade_in, 0.0..=5.0, Steps::Even);
            ui.slider("Hang, s", &mut sampling.hang, 0.05..=10.0, Steps::Even);
            ui.slider("Fade out, s", &mut sampling.fade_out, 0.0..=5.0, Steps::Even);
            // A faster pace would rewrite the past with many more ghosts than were seen.
            let has_new_pace = *sampling != before;
            choose(
                ui,
                "Behind",
                &mut sampling.background,
                &[(Backdrop::Density, "All rows"), (Backdrop::Ghosts, "Ghosts so far")],
            );
            if (sampling.background == Backdrop::Ghosts && ui.button("Clear ghosts")) || has_new_pace {
                sampling.cleared_at = at.seconds;
            }
        });
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        GESTURES.into()
    }

    fn warnings(&self) -> Vec<String> {
        let columns: Vec<usize> = self.chart.axes.iter().map(|axis| axis.column).collect();
        let common = vec![Setting::Columns, Setting::Label, Setting::Weight, Setting::Highlight, Setting::MaxLines];
        let heeded = [common, Setting::of_color(&self.chart), Setting::of_axes(&self.chart, &columns)].concat();
        let setup = Setup { spec: self.spec(), sampling: self.sampling.clone(), chart: self.chart.clone() };
        [self.chart.axis_warnings(None), setup.warnings(&heeded)].concat()
    }

    fn columns(&self) -> Option<Vec<String>> {
        Some(self.chart.names_with(self.chart.axes.iter().map(|axis| axis.column)))
    }

    fn selection(&self) -> Option<Selected<'_>> {
        Some(self.chart.selected())
    }

    fn density(&self, viewport: Viewport) -> Option<Density> {
        Some(density(&self.chart, &Self::plot(&self.chart, viewport)))
    }
}
