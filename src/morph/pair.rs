//! The scene of one morph: a route, played, pointed at and edited.

use super::arrival::{self, Arrival};
use super::exercise::Exercise;
use super::general::General;
use super::leaf::{Leaf, rank_colors};
use super::newcomers::Newcomers;
use super::pins::{Pin, pins};
use super::pointing::Hand;
use super::route::{Route, Stop};
use super::tracing::Samples;
use super::{ValueTable, best_plan, distinct, motion_controls, picture};
use crate::chart::{Chart, Setting, unheeded};
use crate::data::Column;
use crate::layout::Rect;
use crate::marks::{Frame, Rows};
use crate::message::Message;
use crate::settings::Settings;
use crate::spec::{AnimateSpec, DotsSpec, MorphSpec, Note, Show, Spec, Timing, View, pairs};
use crate::stage::{Controls, Cue, Input, Moment, Reaction, Selected, Stage, Tool};
use crate::timing::lerp;
use crate::tracking::{Snapshot, TargetPool, Tracing};
use crate::views::Layers;
use crate::{Error, Result};

pub(crate) struct Pair {
    spec: Spec,
    morph: MorphSpec,
    /// What all its figures share.
    pub chart: Chart,
    pub(super) route: Route,
    pub(super) blends: [f32; 2],
    pins: Vec<Pin>,
    pub(super) hand: Hand,
    cue: Option<Cue>,
    pub(super) arrival: Option<Arrival>,
    pub(super) newcomers: Newcomers,
    /// Which plan was chosen for it, and which of its settings make no difference.
    notes_on_motion: Vec<Message>,
    samples: Samples,
    pub(super) exercise: Option<Exercise>,
}

impl Pair {
    pub fn new(chart: Chart, spec: &Spec, morph: &MorphSpec) -> Result<Self> {
        Self::between(&chart.clone(), chart, spec, morph)
    }

    /// The `earlier` chart may be of another file.
    pub fn between(earlier: &Chart, chart: Chart, spec: &Spec, morph: &MorphSpec) -> Result<Self> {
        morph.check_declared()?;
        if chart.settings.dots.track && morph.from == morph.to {
            return Err(Error::setting(message![DotsSpec::track, " needs a morph between two views"]));
        }
        let is_auto = morph.timing == Timing::Auto;
        let planned = MorphSpec { timing: if is_auto { Timing::Staged } else { morph.timing }, ..morph.clone() };
        let (mut route, blends) = Route::plan([earlier, &chart], &planned)?;
        // The plan is chosen for one size, so that it stays the same as a window is resized.
        let viewport = spec.playback.viewport();
        let mut notes_on_motion = Vec::new();
        if let Route::General(general) = &mut route {
            let pair = format!("this morph from {} to {}", morph.from.kind.name(), morph.to.kind.name());
            notes_on_motion = unheeded(&general.idle_settings(viewport), &[], &pair);
        }
        if is_auto {
            notes_on_motion.extend(best_plan::choose(&mut route, blends, morph, viewport));
        }
        Ok(Self { notes_on_motion, ..Self::along(route, blends, chart, spec, morph)? })
    }

    /// A figure at rest, or with an `earlier` one, the morph from that with everything at once.
    pub fn of_leaves(earlier: Option<Leaf>, leaf: Leaf) -> Result<Self> {
        let from = earlier.as_ref().unwrap_or(&leaf).view.clone();
        let morph = MorphSpec { timing: Timing::Basic, ..MorphSpec::new(from, leaf.view.clone()) };
        let chart = leaf.chart.clone();
        let end = Stop::at(leaf);
        let (route, blends) = match earlier {
            Some(earlier) => (Route::General(General::new([Stop::at(earlier), end], &morph)?.into()), [0.0, 1.0]),
            None => (end.route, [end.blend; 2]),
        };
        Self::along(route, blends, chart, &Spec::of(morph.clone()), &morph)
    }

    fn along(mut route: Route, blends: [f32; 2], chart: Chart, spec: &Spec, morph: &MorphSpec) -> Result<Self> {
        hold(&mut route, morph.axes.as_deref())?;
        Ok(Self {
            pins: pins(&mut route)?,
            spec: spec.clone(),
            morph: morph.clone(),
            exercise: chart.settings.dots.track.then(Exercise::default),
            chart,
            route,
            blends,
            hand: Hand::default(),
            cue: None,
            arrival: None,
            newcomers: Newcomers::default(),
            notes_on_motion: Vec::new(),
            samples: Samples::default(),
        })
    }

    /// Its figures, from the start to the end.
    pub fn leaves_mut(&mut self) -> Vec<&mut Leaf> {
        self.route.leaves_mut()
    }

    /// The pieces of its rows, by file row.
    pub fn rows(&mut self, at: Moment) -> Rows {
        self.route.rows(at.viewport, self.blend(at.seconds))
    }

    /// Its frame, after `add` has changed the layers.
    pub fn frame_with(&mut self, at: Moment, add: &mut dyn FnMut(&mut Layers)) -> Frame {
        let blend = self.blend(at.seconds);
        let hovered = self.chart.hovered.map(|(row, _)| row);
        let shows_newcomers = self.place_newcomers(at);
        let mut add = |layers: &mut Layers| {
            add(layers);
            if shows_newcomers {
                self.newcomers.draw(layers);
            }
        };
        let mut draw =
            |route: &mut Route, blend| picture::frame(route, at.viewport, blend, &mut self.pins, hovered, &mut add);
        let mut frame = match &mut self.arrival {
            Some(arrival) => arrival.with(&mut self.route, blend, draw),
            None => draw(&mut self.route, blend),
        };
        self.hand.draw(&self.chart.inks, &mut frame);
        self.exercise.iter().for_each(|own| own.draw(at.seconds >= self.duration(), &self.chart.inks, &mut frame));
        frame
    }

    pub fn blend(&self, seconds: f64) -> f32 {
        let progress = (seconds / self.duration()).clamp(0.0, 1.0) as f32;
        // The general route eases its own move.
        let easing = self.morph.easing.filter(|_| matches!(self.route, Route::Leaf(_)));
        lerp(self.blends[0], self.blends[1], easing.map_or(progress, |easing| easing.apply(progress)))
    }

    pub(super) fn cue_blend(&mut self, blend: f32, plays: bool) {
        let progress = (blend - self.blends[0]) / (self.blends[1] - self.blends[0]);
        if progress.is_finite() {
            self.cue = Some(Cue { seconds: f64::from(progress.clamp(0.0, 1.0)) * self.duration(), plays });
        }
    }

    /// Gives every figure the shared chart. After an error they are all as they were.
    pub fn share(&mut self, chart: Chart) -> Result<()> {
        let shared = self.route.leaves_mut().into_iter().try_for_each(|leaf| leaf.follow(&chart));
        match shared {
            Ok(()) => self.chart = chart,
            Err(_) => self.route.leaves_mut().into_iter().try_for_each(|leaf| leaf.follow(&self.chart))?,
        }
        shared
    }

    /// The figure that the rows are nearer to.
    pub fn nearer(&self, blend: f32) -> &Leaf {
        self.route.ends()[usize::from(blend > 0.5)]
    }

    /// The nearer figure, at the time of its data that the moment shows.
    fn leaf_of_values(&mut self, at: Moment) -> &Leaf {
        let blend = self.blend(at.seconds);
        if let Route::Leaf(leaf) = &mut self.route {
            leaf.place(at.viewport, blend);
        }
        self.nearer(blend)
    }

    /// What its figures chose or left out.
    pub fn notes(&self) -> Vec<Message> {
        let leaves = self.route.leaves();
        let own = leaves.iter().flat_map(|leaf| leaf.notes());
        self.chart
            .structure
            .notes
            .iter()
            .cloned()
            .map(Message::note)
            .chain(own)
            .chain(self.notes_on_motion.clone())
            .collect()
    }

    pub fn heeds(&self) -> Vec<Setting> {
        self.route.leaves().into_iter().flat_map(Leaf::heeds).collect()
    }

    /// Lets its rows come from where another's are, which is of no more use afterwards.
    pub fn arrive_from(&mut self, earlier: &mut Self, seconds: f64) {
        let blend = earlier.blend(seconds);
        let from = match earlier.arrival.take() {
            Some(arrival) => arrival.halted(&mut earlier.route, blend),
            None => Stop::new(arrival::take(&mut earlier.route), blend),
        };
        self.arrival = Arrival::new(from, &mut self.route, &self.chart);
    }

    /// The view that the rows are nearer to, with the columns that it has chosen for itself.
    pub fn view(&self, seconds: f64) -> View {
        let is_later = seconds > self.duration() / 2.0;
        let leaf = self.route.ends()[usize::from(is_later)];
        let mut view = View::from(if is_later { self.morph.to.kind } else { self.morph.from.kind });
        view.columns.clone_from(&leaf.view.columns);
        if view.columns.is_empty() && !pairs::has_axes([view.kind; 2]) && !view.kind.shows_structure(&leaf.chart) {
            let mut columns = leaf.figure.columns(&leaf.chart);
            columns.truncate(columns.len() - usize::from(leaf.chart.settings.split.is_some() && columns.len() > 1));
            view.columns = columns.into_iter().map(|own| leaf.chart.column_at(own).name().into()).collect();
        }
        view
    }

    /// The notes that are on show, each with what it points at and its card.
    pub fn cards(&self) -> impl Iterator<Item = (&Note, (glam::Vec2, Rect))> {
        self.pins.iter().filter_map(|pin| Some((&pin.note, pin.card?)))
    }

    /// Whether its rows are on their way from another chart, so that none can be pointed at.
    pub(super) fn is_arriving(&self) -> bool {
        self.arrival.as_ref().is_some_and(|arrival| !arrival.is_of_new_data)
    }

    /// Says whether a mark is flashing.
    fn run_exercise(&mut self, elapsed: f32, at: Moment) -> bool {
        let Some(mut exercise) = self.exercise.take() else { return false };
        if !exercise.suits(at.viewport) {
            let [start, end, whole] = [(0, false), (1, false), (1, true)].map(|(end, is_whole)| {
                self.route.snapshot(at.viewport, self.blends[end], Tracing::for_targets(is_whole), &mut self.samples)
            });
            exercise.set_pool(at.viewport, TargetPool::new([&start, &end], whole, self.chart.structure.seed));
        }
        let is_flashing = exercise.tick(elapsed);
        self.cue = exercise.cue.take().map(|plays| Cue { seconds: 0.0, plays }).or(self.cue);
        self.exercise = Some(exercise);
        is_flashing
    }

    fn is_animation(&self) -> bool {
        matches!(self.spec.show, Show::Animate(_))
    }
}

fn hold(route: &mut Route, axes: Option<&[String]>) -> Result<()> {
    route.leaves_mut().into_iter().try_for_each(|leaf| {
        leaf.forget_rows();
        leaf.figure.hold(&leaf.chart, axes)
    })
}

impl Stage for Pair {
    fn spec(&self) -> Spec {
        let (leaves, mut morph) = (self.route.leaves(), self.morph.clone());
        morph.axes = leaves.iter().find_map(|leaf| leaf.figure.held(&leaf.chart));
        // Dragging an axis reorders the columns that a view names.
        for (view, leaf) in [(&mut morph.from, leaves[0]), (&mut morph.to, leaves[leaves.len() - 1])] {
            if view.columns.len() == leaf.view.columns.len()
                && view.columns.iter().all(|name| leaf.view.columns.contains(name))
            {
                view.columns = leaf.view.columns.clone();
            }
        }
        morph.to.overrides.time.take_if(|_| self.is_animation());
        let show = if self.is_animation() { Show::Animate(AnimateSpec::new(morph.to)) } else { Show::Morph(morph) };
        Spec { show, chart: self.chart.settings.clone(), ..self.spec.clone() }
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let (morph, own) = match (&spec.show, self.spec().show) {
            (Show::Morph(morph), Show::Morph(own)) => (morph.clone(), own),
            (Show::Animate(animate), Show::Animate(own)) => (animate.as_morph(), own.as_morph()),
            _ => return Ok(false),
        };
        let morph = &morph;
        if self.chart.structure.seed != spec.playback.seed || spec.chart.columns.is_empty() {
            return Ok(false);
        }
        let mut chart = self.chart.clone();
        chart.update(spec.chart.clone(), &spec.look)?;
        if (MorphSpec { axes: morph.axes.clone(), ..own }) != *morph || spec.chart.dots != self.chart.settings.dots {
            rank_colors(&mut chart, spec)?;
            *self = Self::new(chart, spec, &morph.sharing_columns())?;
            return Ok(true);
        }
        morph.axes.iter().flatten().try_for_each(|name| chart.table.index_of(name).map(drop))?;
        self.share(chart)?;
        self.spec = spec.clone();
        hold(&mut self.route, morph.axes.as_deref()).map(|()| true)
    }

    fn duration(&self) -> f64 {
        self.spec.playback.duration.unwrap_or_else(|| (f64::from(self.route.seconds()) * 100.0).round() / 100.0)
    }

    fn frame(&mut self, at: Moment) -> Frame {
        self.frame_with(at, &mut |_| {})
    }

    fn set_tool(&mut self, tool: Tool) {
        self.hand.navigation.tool = tool;
    }

    fn input(&mut self, input: Input, at: Moment) -> Reaction {
        let has_arrived = at.seconds >= self.duration();
        // Hovering would give the answer of an exercise away.
        match (&mut self.exercise, input) {
            (None, _) => return self.handle(input, at),
            (Some(exercise), Input::Release { at: point, .. }) if has_arrived => {
                exercise.answer(point, at.viewport.scale())
            }
            _ => {}
        }
        Reaction::default()
    }

    fn glide(&mut self, elapsed: f32, at: Moment) -> bool {
        let (blend, is_one_figure) = (self.blend(at.seconds), matches!(self.route, Route::Leaf(_)));
        let mut moved = self.arrival.is_some() | self.newcomers.glide(elapsed);
        if self.arrival.take_if(|arrival| !arrival.glide(elapsed)).is_some() && is_one_figure {
            self.route.leaves_mut().into_iter().for_each(|leaf| leaf.gathers = false);
        }
        for leaf in self.route.leaves_mut() {
            let own = pairs::blend_of(leaf.view.kind);
            let place = leaf.place(at.viewport, if is_one_figure { blend } else { own });
            if leaf.figure.glide(elapsed, &mut leaf.chart, place) {
                leaf.forget_rows();
                moved = true;
            }
        }
        moved | self.run_exercise(elapsed, at)
    }

    fn release(&mut self) {
        self.forget_tapped();
        // Letting go forgets the rows, and a million take long to place again.
        if self.route.leaves().iter().any(|leaf| leaf.figure.held(&leaf.chart).is_some()) {
            // It names no column, so it cannot fail.
            hold(&mut self.route, None).ok();
        }
    }

    fn cue(&mut self) -> Option<Cue> {
        self.cue.take()
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, at: Moment) {
        if let Show::Morph(morph) = &mut spec.show {
            motion_controls(morph, morph.is_of_graph(), ui);
            if morph.from != morph.to {
                ui.toggle("Tracking exercise", &mut spec.chart.dots.track);
            }
        }
        let leaf = self.nearer(self.blend(at.seconds));
        leaf.figure.controls(&leaf.chart, &mut spec.chart, ui);
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        let leaves = self.route.leaves();
        let common = leaves.iter().flat_map(|leaf| super::pointing::gestures(leaf.view.kind));
        distinct(common.chain(leaves.iter().flat_map(|leaf| leaf.figure.gestures())))
    }

    fn ends(&self) -> Option<[String; 2]> {
        let times = self.time_label(0.0).zip(self.time_label(self.duration())).map(Into::into);
        times.or(Some([&self.morph.from, &self.morph.to].map(|view| view.kind.title().to_owned())))
    }

    fn columns(&self) -> Option<Vec<String>> {
        let leaves = self.route.leaves();
        Some(leaves.iter().flat_map(|leaf| leaf.chart.names_with(leaf.figure.columns(&leaf.chart))).collect())
    }

    fn time_label(&self, seconds: f64) -> Option<String> {
        let blend = self.blend(seconds);
        let run = self.nearer(blend).run.as_ref()?;
        Some(run.timeline.when.label(run.time_at(blend)))
    }

    fn seconds_at(&mut self, time: &str) -> Result<f64> {
        let run = self.nearer(1.0).run.as_ref();
        let run = run.ok_or_else(|| Error::setting("this scene does not play through a column of times"))?;
        let [wanted, _] = run.timeline.when.parse(time)?;
        let [first, last] = run.span;
        let share = if wanted == last { 1.0 } else { (wanted - first) / (last - first) };
        if !(0.0..=1.0).contains(&share) {
            return Err(Error::setting(format!("no step shows the time '{time}'")));
        }
        // Easing never turns back, so halving finds the moment.
        let mut bounds = [0.0, self.duration()];
        while share > 0.0 && share < 1.0 && bounds[1] - bounds[0] > 1e-9 {
            let middle = bounds[0].midpoint(bounds[1]);
            bounds[usize::from(self.blend(middle) >= share as f32)] = middle;
        }
        Ok(bounds[usize::from(share > 0.0)])
    }

    fn warnings(&self) -> Vec<Message> {
        let views = distinct([&self.morph.from, &self.morph.to].map(|view| view.kind.name())).join(" or ");
        let given = [Setting::given(&self.chart, &self.chart.settings), self.chart.look.particular_settings()].concat();
        let mut ignored = unheeded(&given, &self.heeds(), &format!("the {views} view"));
        if self.morph.stagger.is_some() && matches!(self.route, Route::Leaf(_)) {
            ignored.extend(unheeded(&[MorphSpec::stagger], &[], "a pair with a design of its own"));
        }
        if !matches!(self.route, Route::General(_)) {
            let mut idle = self.morph.given();
            let is_idle = |own: &Setting| match own {
                own if own.is(&MorphSpec::timing) => {
                    self.morph.timing == Timing::Auto && self.notes_on_motion.is_empty()
                }
                own => !self.morph.is_of_graph() && [MorphSpec::path, MorphSpec::stagger_by].contains(own),
            };
            idle.retain(is_idle);
            ignored.extend(unheeded(&idle, &[], &format!("the {views} view")));
        }
        let is_held = |leaf: &&Leaf| leaf.figure.held(&leaf.chart).is_some();
        if self.morph.axes.is_some() && !self.route.leaves().iter().any(is_held) {
            ignored.extend(unheeded(&[MorphSpec::axes], &[], &format!("the {views} view, or on panels")));
        }
        distinct(self.notes().into_iter().chain(ignored))
    }

    fn selection(&self) -> Option<Selected<'_>> {
        Some(self.chart.selected())
    }

    fn snapshot(&mut self, at: Moment, tracing: Tracing) -> Option<Snapshot> {
        let blend = self.blend(at.seconds);
        Some(self.route.snapshot(at.viewport, blend, tracing, &mut self.samples))
    }

    fn values(&mut self, at: Moment) -> Option<Vec<Column>> {
        Some(self.leaf_of_values(at).values())
    }

    fn value_table(&mut self, at: Moment) -> Option<ValueTable> {
        self.leaf_of_values(at).value_table()
    }
}
