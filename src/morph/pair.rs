//! The scene of one morph: a route, played, pointed at and edited.

use std::cell::Cell;

use glam::Vec2;

use super::distinct;
use super::general::General;
use super::leaf::Leaf;
use super::picture;
use super::pins::{Pin, pins};
use super::route::{Route, Stop};
use crate::chart::{Chart, Setting, chart_controls, unheeded};
use crate::data::Column;
use crate::guides::{Heading, Tooltip};
use crate::interact::{Motion, Picker, Pointers, toggle};
use crate::marks::{Frame, Viewport};
use crate::spec::{AnimateSpec, MorphSpec, Show, Spec, Timing, View, ViewKind};
use crate::stage::{Controls, Cue, Input, Moment, Reaction, Selected, Stage, choose};
use crate::timing::lerp;
use crate::views;
use crate::{Error, Result};

pub(super) struct Pair {
    spec: Spec,
    morph: MorphSpec,
    /// What all its figures share.
    pub chart: Chart,
    pub route: Route,
    blends: [f32; 2],
    pins: Vec<Pin>,
    /// Each holds the blend at which it came down.
    presses: Pointers<f32>,
    picker: Picker,
    tooltip: Option<(Vec2, Tooltip)>,
    cue: Option<Cue>,
    /// When a view was picked in the panel. The next morph starts from wherever the rows were then.
    picked_at: Cell<Option<f64>>,
}

impl Pair {
    pub fn new(chart: Chart, spec: &Spec, morph: &MorphSpec) -> Result<Self> {
        Self::between(&chart.clone(), chart, spec, morph)
    }

    /// The `earlier` chart may be of another file.
    pub fn between(earlier: &Chart, chart: Chart, spec: &Spec, morph: &MorphSpec) -> Result<Self> {
        morph.check()?;
        if chart.settings.dots.track && (morph.from.kind, morph.to.kind) != (ViewKind::NodeLink, ViewKind::Parallel) {
            return Err(Error::setting("the tracking exercise needs --from node-link --to parallel"));
        }
        let (mut route, blends) = Route::plan([earlier, &chart], morph)?;
        hold(&mut route, morph.axes.as_deref())?;
        let (presses, picker, tooltip, cue, picked_at) = Default::default();
        Ok(Self {
            pins: pins(&mut route)?,
            spec: spec.clone(),
            morph: morph.clone(),
            chart,
            route,
            blends,
            presses,
            picker,
            tooltip,
            cue,
            picked_at,
        })
    }

    pub fn blend(&self, seconds: f64) -> f32 {
        let progress = (seconds / self.duration()).clamp(0.0, 1.0) as f32;
        // The general route eases each row by itself.
        let easing = self.morph.easing.filter(|_| matches!(self.route, Route::Leaf(_)));
        lerp(self.blends[0], self.blends[1], easing.map_or(progress, |easing| easing.apply(progress)))
    }

    fn cue_blend(&mut self, blend: f32, plays: bool) {
        let progress = (blend - self.blends[0]) / (self.blends[1] - self.blends[0]);
        if progress.is_finite() {
            self.cue = Some(Cue { seconds: f64::from(progress.clamp(0.0, 1.0)) * self.duration(), plays });
        }
    }

    /// Gives every figure the shared chart. After an error they are all as they were.
    fn share(&mut self, chart: Chart) -> Result<()> {
        let shared = self.route.leaves_mut().into_iter().try_for_each(|leaf| leaf.follow(&chart));
        match shared {
            Ok(()) => self.chart = chart,
            Err(_) => self.route.leaves_mut().into_iter().try_for_each(|leaf| leaf.follow(&self.chart))?,
        }
        shared
    }

    /// Passes on to the others what a gesture has changed in the figure on show.
    fn spread_edits(&mut self, viewport: Viewport, blend: f32) {
        let Some((leaf, _)) = self.route.leaf_at(viewport, blend) else { return };
        let (settings, mut chart) = (leaf.shared_settings(&self.chart), self.chart.clone());
        // An edit that another figure cannot take is undone.
        if settings != chart.settings {
            chart.update(settings, &self.chart.look).and_then(|()| self.share(chart)).ok();
        }
    }

    /// The figure that the rows are nearer to.
    pub fn nearer(&self, blend: f32) -> &Leaf {
        self.route.ends()[usize::from(blend > 0.5)]
    }

    fn row_at(&mut self, pointer: Vec2, reach: f32, at: Moment) -> Option<usize> {
        let rows = self.route.rows(at.viewport, self.blend(at.seconds));
        let pinned = Vec::from_iter(self.chart.settings.highlight.iter().map(|&row| self.route.identity(1, row)));
        // A row that only an earlier file has cannot be named or pinned.
        self.picker.row_at(&rows, pointer, reach, &pinned).filter(|&row| row < self.chart.structure.table.rows())
    }

    fn hover(&mut self, pointer: Vec2, at: Moment) {
        let blend = self.blend(at.seconds);
        let row = self.row_at(pointer, 8.0, at);
        let is_of_file = |leaf: &&Leaf| std::sync::Arc::ptr_eq(&leaf.chart.structure, &self.chart.structure);
        let naming = Some(self.nearer(blend)).filter(is_of_file).unwrap_or(self.nearer(1.0));
        let of_row = row.map(|row| naming.describe_row(row));
        let of_mark = self.route.leaf_at(at.viewport, blend).and_then(|(leaf, blend)| {
            let place = leaf.place(at.viewport, blend);
            leaf.describe(pointer, place)
        });
        self.chart.hovered = row.map(|row| (row, pointer));
        self.tooltip = of_row.into_iter().chain(of_mark).reduce(Tooltip::followed_by).map(|tooltip| (pointer, tooltip));
    }

    fn tap(&mut self, pointer: Vec2, at: Moment) {
        if let Some(row) = self.row_at(pointer, 5.0, at) {
            let mut chart = self.chart.clone();
            let pinned = chart.settings.highlight.iter().copied().find(|&own| self.route.identity(1, own) == row);
            chart.edit(|settings| toggle(&mut settings.highlight, pinned.unwrap_or(row)));
            self.share(chart).ok();
        } else if let Some((leaf, blend)) = self.route.leaf_at(at.viewport, self.blend(at.seconds)) {
            let place = leaf.place(at.viewport, blend);
            leaf.figure.tap(pointer, &mut leaf.chart, place);
        }
    }

    fn point(&mut self, input: Input, at: Moment) {
        match (input, self.presses.follow(input)) {
            (Input::Hover(pointer), _) => self.hover(pointer, at),
            (Input::Press { id, at: pointer }, _) => self.presses.press(id, pointer, self.blend(at.seconds)),
            (_, Some(Motion::Tap(press))) => self.tap(press.start, at),
            (_, Some(Motion::Drag(_, press))) => {
                if let Route::Leaf(leaf) = &self.route
                    && !leaf.is_playing()
                    && let Some(pull) = leaf.figure.pull()
                {
                    self.cue_blend(press.target + pull.dot(press.at - press.start), false);
                }
            }
            _ => {}
        }
    }

    /// What its figures chose or left out.
    pub fn notes(&self) -> Vec<String> {
        let leaves = self.route.leaves();
        let own = leaves.iter().flat_map(|leaf| leaf.notes());
        self.chart.structure.notes.iter().map(|note| format!("note: {note}")).chain(own).collect()
    }

    pub fn heeds(&self) -> Vec<Setting> {
        self.route.leaves().into_iter().flat_map(Leaf::heeds).collect()
    }

    /// Starts again toward another view. If the rows were on their way, they set off from where they are.
    fn redirect(&mut self, mut next: Self, seconds: f64) -> Result<()> {
        let blend = self.blend(seconds);
        let is_held = self.route.leaves().iter().any(|leaf| leaf.figure.held(&leaf.chart).is_some());
        if is_held || !self.blends.contains(&blend) {
            let to = Stop::at(&next.chart, &next.morph.to, next.morph.timing)?;
            let from = Stop::new(std::mem::replace(&mut self.route, next.route), blend);
            // Rows that are already moving do not wait for anything to leave.
            let at_once = MorphSpec { timing: Timing::Basic, ..next.morph.clone() };
            (next.route, next.blends) = (Route::General(General::new([from, to], &at_once)?.into()), [0.0, 1.0]);
        }
        *self = Self { cue: Some(Cue { seconds: 0.0, plays: true }), ..next };
        Ok(())
    }

    fn is_animation(&self) -> bool {
        matches!(self.spec.show, Show::Animate(_))
    }

    /// A button for each view. Gives the one that was pressed.
    fn pick_view(&self, ui: &mut dyn Controls) -> Option<ViewKind> {
        let mut picked = None;
        let is_offered =
            |&(kind, ..): &(ViewKind, &str, &str)| kind != ViewKind::NodeLink || self.chart.structure.graph.is_some();
        ui.row(&mut |ui| {
            picked = ViewKind::ALL.into_iter().filter(is_offered).filter(|(_, name, _)| ui.button(name)).last()
        });
        picked.map(|(kind, ..)| kind)
    }

    /// The panel, but for the choice of views.
    pub fn figure_controls(&self, spec: &mut Spec, ui: &mut dyn Controls, at: Moment) {
        let leaf = self.nearer(self.blend(at.seconds));
        leaf.figure.controls(&leaf.chart, &mut spec.chart, ui);
        chart_controls(&self.chart.table, &mut spec.chart, ui);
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
        let picked_at = self.picked_at.take();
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
        if (MorphSpec { axes: morph.axes.clone(), ..own }) != *morph
            || spec.chart.dots.track != self.chart.settings.dots.track
        {
            let next = Self::new(chart, spec, &morph.sharing_columns(views::is_designed))?;
            match picked_at {
                Some(seconds) => self.redirect(next, seconds)?,
                None => *self = next,
            }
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
        let (blend, hovered) = (self.blend(at.seconds), self.chart.hovered.map(|(row, _)| row));
        let mut frame = picture::frame(&mut self.route, at.viewport, blend, &self.pins, hovered);
        if let Some((pointer, tooltip)) = &self.tooltip {
            tooltip.draw(*pointer, &self.chart.inks, &mut frame);
        }
        frame
    }

    fn input(&mut self, input: Input, at: Moment) -> Reaction {
        let blend = self.blend(at.seconds);
        (self.chart.hovered, self.tooltip) = (None, None);
        let nearer = self.nearer(blend);
        let swatch = Heading::swatch_under(input, &nearer.chart.look, &nearer.legends(at.viewport), at.viewport);
        self.route.leaves_mut().into_iter().for_each(|leaf| leaf.focus_on(swatch));
        if swatch.is_some() {
            return Reaction::default();
        }
        // A figure knows all the rows, and not those of the moment, so it is not asked what is pointed at.
        let takes_input = |(leaf, _): &(&mut Leaf, f32)| leaf.run.is_none() || !matches!(input, Input::Hover(_));
        let reaction = self.route.leaf_at(at.viewport, blend).filter(takes_input).and_then(|(leaf, blend)| {
            let place = leaf.place(at.viewport, blend);
            let reaction = leaf.figure.input(input, &mut leaf.chart, place)?;
            leaf.forget_rows();
            Some(reaction)
        });
        if reaction.is_none() {
            self.route.leaves_mut().into_iter().for_each(|leaf| leaf.chart.hovered = None);
            self.point(input, at);
        }
        self.spread_edits(at.viewport, blend);
        reaction.unwrap_or_default()
    }

    fn glide(&mut self, elapsed: f32, at: Moment) -> bool {
        let (blend, is_one_figure) = (self.blend(at.seconds), matches!(self.route, Route::Leaf(_)));
        let (mut moved, mut cue) = (false, None);
        for leaf in self.route.leaves_mut() {
            let own = views::blend_of(leaf.view.kind);
            let place = leaf.place(at.viewport, if is_one_figure { blend } else { own });
            if leaf.figure.glide(elapsed, &mut leaf.chart, place) {
                leaf.forget_rows();
                moved = true;
            }
            cue = leaf.figure.cue().or(cue);
        }
        cue.into_iter().for_each(|(blend, plays)| self.cue_blend(blend, plays));
        moved
    }

    fn release(&mut self) {
        // Letting go names no column, so it cannot fail.
        hold(&mut self.route, None).ok();
    }

    fn cue(&mut self) -> Option<Cue> {
        self.cue.take()
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, at: Moment) {
        if let Show::Animate(animate) = &mut spec.show {
            ui.section("View", true, &mut |ui| {
                self.pick_view(ui).into_iter().for_each(|kind| animate.view = kind.into())
            });
            return self.figure_controls(spec, ui, at);
        }
        let Show::Morph(morph) = &mut spec.show else { return };
        ui.section("Morph to", true, &mut |ui| {
            if let Some(kind) = self.pick_view(ui) {
                let near = if at.seconds > self.duration() / 2.0 { &morph.to } else { &morph.from };
                (morph.from, morph.to, morph.axes) = (near.clone(), View::from(kind), None);
                spec.chart.dots.track = false;
                self.picked_at.set(Some(at.seconds));
            }
            choose(ui, "Timing", &mut morph.timing, &[(Timing::Staged, "In stages"), (Timing::Basic, "All at once")]);
        });
        self.figure_controls(spec, ui, at);
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        let own = self.route.leaves().into_iter().flat_map(|leaf| leaf.figure.gestures());
        distinct(
            [
                ("Point at a row", "Show its values"),
                ("Click a row", "Pin it, or let it go"),
                ("Point at a legend entry", "Bring its rows forward"),
            ]
            .into_iter()
            .chain(own),
        )
    }

    fn ends(&self) -> Option<[String; 2]> {
        let times = self.time_label(0.0).zip(self.time_label(self.duration())).map(Into::into);
        times.or(Some([&self.morph.from, &self.morph.to].map(|view| view.kind.title().to_owned())))
    }

    fn time_label(&self, seconds: f64) -> Option<String> {
        let blend = self.blend(seconds);
        let run = self.nearer(blend).run.as_ref()?;
        Some(run.timeline.when.label(run.time_at(blend)))
    }

    fn warnings(&self) -> Vec<String> {
        let views = distinct([&self.morph.from, &self.morph.to].map(|view| view.kind.name())).join(" or ");
        let mut ignored =
            unheeded(&Setting::given(&self.chart, &self.chart.settings), &self.heeds(), &format!("the {views} view"));
        if self.morph.stagger.is_some() && matches!(self.route, Route::Leaf(_)) {
            ignored.push("--stagger has no effect on a pair with a design of its own".into());
        }
        if self.morph.axes.is_some() && self.route.leaves().iter().all(|leaf| leaf.figure.held(&leaf.chart).is_none()) {
            ignored.push(format!("--axes has no effect on the {views} view, or on panels"));
        }
        distinct(self.notes().into_iter().chain(ignored))
    }

    fn selection(&self) -> Option<Selected<'_>> {
        Some(self.chart.selected())
    }

    fn values(&mut self, at: Moment) -> Option<Vec<Column>> {
        let blend = self.blend(at.seconds);
        if let Route::Leaf(leaf) = &mut self.route {
            leaf.place(at.viewport, blend);
        }
        Some(self.nearer(blend).values())
    }
}
