//! A node-link diagram becomes parallel coordinates (Salako, Hagen and Tominski, section 3).
//!
//! Links give way to two axes, each dot becomes a line between them, the other axes unfold like an accordion,
//! and the labels arrive. Each node has its own delay and up to three stages, which are uploaded once as keyframes.
//! Nodes that are too many to follow go straight to their lines, as in the general route.

mod design;
mod keyframes;

use std::sync::Arc;

use glam::vec2;

use self::design::{ALIGNMENT_SECONDS, Design, Journey};
use self::keyframes::Keyframes;
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use super::node_link::{Diagram, NodeLink};
use super::pairing::Pairing;
use super::parallel::{GESTURES, Gestures, Lines, Painter, Plot, line_style};
use super::row_marks::RowMarks;
use super::table_parallel::{line_rows, plain_plot};
use crate::chart::{Chart, LayoutKey, Legend, Place, Scope, Setting, Unshown};
use crate::guides::TITLE;
use crate::marks::{Align, Frame, Label, Pace, Rows, Sheet, Viewport};
use crate::message::Message;
use crate::spec::{ChartSpec, LineForm, StageOrder, StaggerBy, Strategy, Timing};
use crate::stage::{Controls, Input, Reaction, choose};
use crate::timing::{ease, lerp, stage};
use crate::{Error, Result};

const ACCORDION_SECONDS: f32 = 2.0;
/// The labels arrive during the last of the movement, so they add no time to the study's.
const ENRICHMENT_SECONDS: f32 = 0.5;
const HANDOVER_SECONDS: f32 = 0.15;
/// Each becomes a line across the whole frame.
const MOST_NODES: usize = 12_000;

struct DotsToLines {
    nodes: NodeLink,
    lines: Lines,
    marks: RowMarks,
    gestures: Gestures,
    delays: Latest<LayoutKey, Arc<[f32]>>,
    keyframes: Latest<LayoutKey, Arc<Keyframes>>,
    pairings: Latest<LayoutKey, Pairing>,
}

/// When the phases end, in seconds.
struct Timeline {
    transformed: f32,
    finished: f32,
}

/// Each row's cluster, which is its colour if categories colour it, and how many there are.
fn clusters(chart: &Chart) -> (impl Fn(usize) -> usize + '_, usize) {
    let column = chart.color_column().map(|index| chart.column_at(index));
    let (codes, names) = column.and_then(|column| column.as_codes()).unwrap_or_default();
    let count = names.len() + usize::from(names.is_empty() || column.is_some_and(|column| column.missing() > 0));
    (move |row: usize| codes.get(row).map_or(0, |&code| (code as usize).min(count - 1)), count)
}

impl Timeline {
    fn new(chart: &Chart, timing: Timing) -> Self {
        let design = Design::new(&chart.settings.dots, timing);
        let transformed = ALIGNMENT_SECONDS + design.seconds() + design.delays(chart.rows(), clusters(chart).1)[2];
        Self { transformed, finished: transformed + if chart.axes.len() > 2 { ACCORDION_SECONDS } else { 0.0 } }
    }
}

pub(super) fn build(chart: &Chart) -> Result<Box<dyn Figure>> {
    let (lines, marks, gestures, delays, keyframes, pairings) = Default::default();
    let nodes = NodeLink::new(chart)?;
    Ok(Box::new(DotsToLines { nodes, lines, marks, gestures, delays, keyframes, pairings }))
}

impl DotsToLines {
    /// The time in the figure's own seconds, and its phases.
    fn now(Scope { chart, place }: Scope) -> (f32, Timeline) {
        let timeline = Timeline::new(chart, place.timing);
        (place.blend * timeline.finished, timeline)
    }

    /// The first two axes span the frame. The others wait, folded up behind the second.
    fn plot(scope: Scope) -> Plot {
        let ((now, timeline), mut plot) = (Self::now(scope), plain_plot(scope.chart, scope.place));
        let unfolded = ease(stage(now, timeline.transformed, timeline.finished - 0.2));
        if plot.slots.len() > 2 && unfolded < 1.0 {
            let right = plot.slots[plot.slots.len() - 1].home.min(plot.body.right);
            for slot in &mut plot.slots[1..] {
                slot.home = lerp(right, slot.home, unfolded);
            }
            plot.settle(scope.chart);
        }
        plot
    }

    fn journeys(&self, scope: Scope) -> impl Fn(usize) -> Option<Journey> + Send + Sync + use<> {
        let (chart, dots) = (scope.chart.clone(), self.nodes.drawing(scope));
        let plot = Self::plot(Scope { place: Place { blend: 0.0, ..scope.place }, ..scope });
        let styles = [false, true].map(|is_selected| line_style(&chart, &plot, is_selected));
        move |row| {
            let ends = [plot.point(&chart, &plot.slots[0], row)?, plot.point(&chart, &plot.slots[1], row)?];
            let (width, line_opacity) = styles[usize::from(chart.is_selected(row))];
            let Diagram { centers, radius, .. } = &dots.diagram;
            Some(Journey { dot: centers[row], radius: *radius, ends, width, color: chart.color_of(row), line_opacity })
        }
    }

    fn delays(&self, scope: Scope, design: Design) -> Arc<[f32]> {
        let (chart, journey) = (scope.chart, self.journeys(scope));
        self.delays.get(scope.key(), || {
            let (cluster_of, count) = clusters(chart);
            let key = |row: usize| match (design.stagger, journey(row)) {
                (StaggerBy::Distance, Some(journey)) => (0, journey.dot.distance(design.landing(&journey)).to_bits()),
                (StaggerBy::Cluster, _) => (cluster_of(row), u32::from(!chart.axes[0].places[row])),
                _ => (0, u32::from(!chart.axes[0].places[row])),
            };
            let mut order: Vec<usize> = (0..chart.rows()).collect();
            order.sort_by_cached_key(|&row| key(row));
            let [per_node, per_cluster, _] = design.delays(chart.rows(), count);
            let mut delays = vec![0.0; chart.rows()];
            for (rank, row) in order.into_iter().enumerate() {
                delays[row] = per_node * rank as f32 + per_cluster * cluster_of(row) as f32;
            }
            delays.into()
        })
    }

    /// Every node on its way. One that has no line fades where it stands.
    fn travelling(&mut self, scope: Scope) -> Rows {
        let (design, seconds) =
            (Design::new(&scope.chart.settings.dots, scope.place.timing), Self::now(scope).0 - ALIGNMENT_SECONDS);
        let (journey, delays, dots) = (self.journeys(scope), self.delays(scope, design), self.nodes.rows(scope));
        let count = scope.chart.rows();
        Rows::new(count, 3, count as f32 / MOST_NODES as f32, move |row, part| match journey(row) {
            Some(journey) => Some(design.pieces(&journey, seconds - delays[row])[part]),
            None => dots.piece(row, 0).filter(|_| part == 0).map(|dot| dot.faded(1.0 - stage(seconds, 0.0, 1.0))),
        })
    }

    fn draw_travelling(&mut self, scope: Scope, frame: &mut Frame) {
        let chart = scope.chart;
        let design = Design::new(&chart.settings.dots, scope.place.timing);
        let (now, timeline) = Self::now(scope);
        let seconds = now - ALIGNMENT_SECONDS;
        let dots = self.nodes.rows(scope);
        if chart.rows() > MOST_NODES {
            let mut plot = Self::plot(Scope { place: Place { blend: 0.0, ..scope.place }, ..scope });
            plot.slots.truncate(2);
            let width = plot.frame.width();
            let pairing = self.pairings.get(scope.key(), || Pairing::new([dots, line_rows(chart, plot)], width));
            let length = timeline.transformed - ALIGNMENT_SECONDS;
            let pace = Pace { stagger: 1.0 - design.seconds() / length, ..Pace::default() };
            let crowding = chart.rows() as f32 / MOST_NODES as f32;
            return self.marks.draw_moving([chart; 2], &pairing, crowding, (stage(seconds, 0.0, length), pace), frame);
        }
        let journey = self.journeys(scope);
        let delays = self.delays(scope, design);
        // One that has no line fades where it stands.
        let fading = |row, seconds| Some([1.0 - stage(seconds, 0.0, 1.0), 0.0, 0.0]).zip(dots.piece(row, 0));
        let pieces = |row: usize, seconds: f32| match journey(row) {
            Some(journey) => Some(design.pieces(&journey, seconds)),
            None => fading(row, seconds).map(|(opacities, dot)| opacities.map(|opacity| dot.faded(opacity))),
        };
        let build = || Keyframes::new(design.seconds(), &delays, &Vec::from_iter(chart.drawing_order()), pieces).into();
        self.keyframes.get(scope.key(), build).draw(seconds, frame);
    }

    /// The bare axes, until their labels take over.
    fn draw_axes(chart: &Chart, plot: &Plot, unlabelled: f32, sheet: &mut Sheet) {
        for slot in &plot.slots {
            let is_folded = slot.axis > 1 && slot.x - plot.slots[slot.axis - 1].x < 1.0;
            let line = plot.viewport.rule(vec2(slot.x, plot.top), vec2(slot.x, plot.bottom), 1.0);
            sheet.fill(line, chart.inks.text.faded(if is_folded { 0.0 } else { 0.75 }));
            if slot.axis < 2 {
                let name = TITLE.shortened(chart.name_of_axis(&chart.axes[slot.axis]), slot.room - 6.0);
                let at = vec2(slot.x, plot.header.bottom - 8.0);
                sheet.label(Label::new(name, TITLE, at, Align::Middle, chart.inks.text.faded(unlabelled)));
            }
        }
    }
}

impl Figure for DotsToLines {
    fn rows(&mut self, scope: Scope) -> Rows {
        match Self::now(scope) {
            (now, _) if now <= ALIGNMENT_SECONDS => self.nodes.rows(scope),
            (now, timeline) if now < timeline.transformed => self.travelling(scope),
            _ => line_rows(scope.chart, Self::plot(scope)),
        }
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let (chart, (now, timeline), plot) = (scope.chart, Self::now(scope), Self::plot(scope));
        let aligned = ease(stage(now, 0.0, ALIGNMENT_SECONDS));
        let enriched = stage(now, timeline.finished - ENRICHMENT_SECONDS, timeline.finished);
        self.nodes.draw_setting(scope, 1.0 - aligned, layers);
        layers.annotate(chart, aligned * (1.0 - enriched.powi(3)), |_, over| {
            Self::draw_axes(chart, &plot, 1.0 - enriched, over)
        });

        let handed_over = stage(now, timeline.transformed - HANDOVER_SECONDS, timeline.transformed);
        let (mut travelling, mut arrived) = (Frame::clear(plot.viewport), Frame::clear(plot.viewport));
        if handed_over < 1.0 {
            self.draw_travelling(scope, &mut travelling);
        }
        if handed_over > 0.0 {
            self.lines.draw(chart, &plot, scope.place.is_morphing(), &mut arrived);
        }
        layers.own_rows().append(travelling, 1.0 - handed_over.powi(2));
        layers.own_rows().append(arrived, handed_over);
        layers.is_exact = chart.rows() <= MOST_NODES && (handed_over == 0.0 || Lines::are_plain(chart));
        if enriched > 0.0 {
            let mut labels = Frame::clear(plot.viewport);
            layers.remarks.extend(Painter::new(chart, &plot).finish(&mut labels));
            layers.over.append(labels, enriched);
        }
        layers.follows = enriched.powi(3);
    }

    fn follows_columns(&self) -> bool {
        true
    }

    fn designed_seconds(&self, chart: &Chart, timing: Timing) -> Option<f32> {
        Some(Timeline::new(chart, timing).finished)
    }
}

impl Description for DotsToLines {
    fn columns(&self, chart: &Chart) -> Vec<usize> {
        self.nodes.columns(chart)
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        chart.color_legends(chart.is_dense())
    }

    fn notes(&self, chart: &Chart) -> Vec<Message> {
        [self.nodes.notes(chart), chart.axis_warnings(None)].concat()
    }

    fn check(&self, chart: &Chart) -> Result<()> {
        if chart.axes.len() < 2 {
            return Err(Error::setting("dots need two axes to become lines between; name at least two columns"));
        }
        chart.check_axes()
    }

    fn unshown(&self, chart: &Chart) -> Unshown {
        Unshown::leaving(&chart.axes)
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let is_own = |setting: &Setting| {
            setting.declared.topic == crate::settings::Topic::Dots || setting.is(&ChartSpec::max_lines)
        };
        let own = Setting::given(chart, &chart.settings).into_iter().filter(is_own);
        own.chain(Setting::of_axes(chart, &Vec::from_iter(chart.axes.iter().map(|axis| axis.column)))).collect()
    }
}

impl Interaction for DotsToLines {
    fn input(&mut self, input: Input, chart: &mut Chart, place: Place) -> Option<Reaction> {
        let has_arrived = place.blend >= 1.0;
        has_arrived.then(|| {
            if let Some(column) = self.gestures.handle(input, chart, &|chart| plain_plot(chart, place)) {
                chart.flip(column);
            }
            Reaction { pause: false, cursor: self.gestures.cursor }
        })
    }

    fn glide(&mut self, elapsed: f32, chart: &mut Chart, _: Place) -> bool {
        chart.glide(elapsed, &self.gestures.dragged_columns())
    }

    fn controls(&self, _: &Chart, settings: &mut ChartSpec, ui: &mut dyn Controls) {
        fn option<T: Copy + PartialEq>(ui: &mut dyn Controls, label: &str, value: &mut Option<T>, all: &[(T, &str)]) {
            let options = all.iter().map(|&(option, name)| (Some(option), name));
            choose(ui, label, value, &[(None, "as the timing has it")].into_iter().chain(options).collect::<Vec<_>>());
        }
        let dots = &mut settings.dots;
        ui.section("Dots to lines", true, &mut |ui| {
            option(ui, "Strategy", &mut dots.strategy, &Strategy::ALL);
            option(ui, "Line", &mut dots.line, &LineForm::ALL);
            option(ui, "Order", &mut dots.order, &StageOrder::ALL);
        });
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        GESTURES.into()
    }
}
