//! Several views in a row. Each step morphs from the one before it, perhaps plays through time, and then holds.
//!
//! Only the first morph and those near the moment on show stay laid out, so memory does not grow with the steps.

use std::cell::Cell;
use std::ops::Range;
use std::task::Poll;

use super::captions::{caption_height, draw_caption};
use super::legs::{Leg, Planner, Summary, most_laid_out};
use super::pair::Pair;
use super::{ValueTable, distinct};
use crate::chart::{Chart, Setting, unheeded};
use crate::data::Column;
use crate::files::Loader;
use crate::marks::typeset::Typeface;
use crate::marks::{Frame, Inks, Viewport};
use crate::message::Message;
use crate::spec::{Look, Show, Spec, StorySpec};
use crate::stage::{Controls, Cue, Input, Moment, Reaction, Selected, Stage, Tool};
use crate::task::Task;
use crate::timing::{ease, stage};
use crate::tracking::{Snapshot, Tracing};
use crate::{Error, Result};

const CAPTION_FADE_SECONDS: f64 = 0.3;

pub(super) struct Story {
    spec: Spec,
    story: StorySpec,
    legs: Vec<Leg>,
    most_laid_out: usize,
    /// A leg that is being laid out beforehand, with one of its frames.
    preparing: Option<Task<(usize, Pair, Frame)>>,
    /// The leg that was last prepared, and the size that it was prepared for.
    prepared: Option<(usize, Viewport)>,
    tool: Tool,
    cue: Option<Cue>,
    /// The height of the captions' band in pixels, with the frame that it is for.
    band: Cell<Option<(Viewport, u32)>>,
}

impl Story {
    pub fn new(chart: Chart, spec: &Spec, story: &StorySpec, loader: &Loader) -> Result<Self> {
        if story.steps.is_empty() {
            return Err(Error::setting("a story needs at least one step"));
        }
        let mut planner = Planner { story: &chart, spec, loader, legs: Vec::new(), before: None, charts: Vec::new() };
        for (index, step) in story.steps.iter().enumerate() {
            planner.add(index, step).map_err(|error| story.blame(index, error))?;
        }
        let legs = planner.legs;
        Ok(Self {
            most_laid_out: most_laid_out(&chart),
            spec: Spec { chart: chart.settings, ..spec.clone() },
            story: story.clone(),
            legs,
            preparing: None,
            prepared: None,
            tool: Tool::default(),
            cue: None,
            band: Cell::default(),
        })
    }

    fn own_seconds(&self) -> f64 {
        self.legs.last().map_or(0.0, |leg| leg.end).max(0.001)
    }

    /// The frame, less the band of the captions.
    fn stage_viewport(&self, viewport: Viewport) -> Viewport {
        let known = self.band.get().filter(|(known, _)| *known == viewport).map(|(_, band)| band);
        let band = known.unwrap_or_else(|| caption_height(self.story.steps.iter(), viewport));
        self.band.set(Some((viewport, band)));
        let band = if self.spec.look.bare { 0 } else { band };
        Viewport::new(viewport.width(), viewport.height().saturating_sub(band)).with_scale(viewport.scale())
    }

    /// The step that is on show, the moment within its morph, and the time in the story's own seconds.
    fn locate(&self, at: Moment) -> (usize, Moment, f64) {
        let now = (at.seconds / self.duration()).clamp(0.0, 1.0) * self.own_seconds();
        let index = self.legs.iter().position(|leg| now < leg.end || now == 0.0).unwrap_or(self.legs.len() - 1);
        (index, Moment { viewport: self.stage_viewport(at.viewport), seconds: now - self.legs[index].start }, now)
    }

    /// The morph on show, and the moment within it.
    pub fn pair(&mut self, at: Moment) -> Option<(&mut Pair, Moment)> {
        let (index, moment, _) = self.locate(at);
        Some((self.laid_out(index)?, moment))
    }

    /// A leg's morph. It was built once before from the same recipe, so it cannot be refused.
    fn laid_out(&mut self, index: usize) -> Option<&mut Pair> {
        if self.legs[index].pair.is_none() {
            self.finish_preparing();
        }
        if self.legs[index].pair.is_none() {
            self.keep(index, self.legs[index].recipe.lay_out(&self.spec.look).ok()?);
        }
        self.legs[index].pair.as_mut()
    }

    fn finish_preparing(&mut self) {
        if let Some(Ok((index, pair, _))) = self.preparing.take().map(Task::join) {
            self.keep(index, pair);
        }
    }

    /// Keeps a leg's morph, and lets go of those farthest from it.
    fn keep(&mut self, index: usize, pair: Pair) {
        self.legs[index].pair = Some(pair);
        // The first says which rows the story has.
        let mut others = Vec::from_iter((1..self.legs.len()).filter(|&own| self.legs[own].pair.is_some()));
        others.sort_by_key(|own| own.abs_diff(index));
        others.into_iter().skip(self.most_laid_out - 1).for_each(|own| self.legs[own].pair = None);
    }

    pub fn pairs_mut(&mut self) -> impl Iterator<Item = &mut Pair> {
        self.legs.iter_mut().filter_map(|leg| leg.pair.as_mut())
    }

    /// The morph on show if it is laid out, as it is once a frame of it has been drawn.
    fn shown(&self, at: Moment) -> Option<(&Pair, Moment)> {
        let (index, moment, _) = self.locate(at);
        Some((self.legs[index].pair.as_ref()?, moment))
    }

    /// Gives the story's settings to every step that is laid out.
    fn share(&mut self, spec: &Spec) -> Result<()> {
        self.finish_preparing();
        for leg in &mut self.legs {
            let settings = leg.is_shared.then(|| leg.settings(&spec.chart));
            let Some(pair) = &mut leg.pair else { continue };
            let own = pair.spec();
            let own = Spec { look: spec.look.clone(), chart: settings.unwrap_or(own.chart), ..own };
            pair.adopt(&own).map_err(|error| self.story.blame(leg.step, error))?;
            leg.summary = Summary { seconds: leg.summary.seconds, ..Summary::of(pair) };
        }
        Ok(())
    }

    /// A window edits a story one step at a time, as a story of its own, which then has the settings of that step's chart.
    fn take_settings_of_only_step(&mut self) {
        if let [leg @ Leg { pair: Some(pair), .. }] = &self.legs[..]
            && leg.is_plain()
        {
            self.spec.chart.clone_from(&pair.chart.settings);
        }
    }

    /// Takes on new settings. After an error it is as it was.
    fn change(&mut self, spec: Spec) -> Result<()> {
        let shared = self.share(&spec);
        match shared {
            Ok(()) => self.spec = spec,
            Err(_) => self.share(&self.spec.clone())?,
        }
        shared
    }

    fn draw_caption(&self, index: usize, now: f64, stage_bottom: f32, frame: &mut Frame) {
        let caption = |index: usize| self.story.steps.get(index).map(|step| step.caption.as_deref());
        let index = self.legs[index].step;
        let Some(Some(text)) = caption(index) else { return };
        let own = || self.legs.iter().filter(|other| other.step == index);
        let [start, end] =
            [own().next().map_or(0.0, |first| first.start), own().next_back().map_or(0.0, |last| last.end)];
        let changes = |other: usize| caption(other).is_some_and(|other| other != Some(text));
        let fade = |seconds: f64, changes: bool| {
            if changes { stage((seconds / CAPTION_FADE_SECONDS) as f32, 0.0, 1.0) } else { 1.0 }
        };
        let opacity = fade(now - start, changes(index.wrapping_sub(1))) * fade(end - now, changes(index + 1));
        let ink = Inks::of(&Look { background_color: Some(frame.background), ..Look::default() }).text;
        draw_caption(text, stage_bottom, ink.faded(opacity), frame);
    }

    /// A leg's frame, over the end of the one before while it cuts from that.
    fn frame_of(&mut self, index: usize, moment: Moment) -> Option<Frame> {
        let own = self.laid_out(index)?.frame(moment);
        let amount = (moment.seconds / self.legs[index].summary.seconds) as f32;
        if !self.legs[index].is_cut || amount >= 1.0 {
            return Some(own);
        }
        let earlier = self.laid_out(index - 1)?.frame(Moment { seconds: f64::INFINITY, ..moment });
        let mut frame = Frame::new(moment.viewport, earlier.background.mix(own.background, ease(amount)));
        // What both have, such as a source line, stays.
        let common = earlier.common_with(&own);
        [earlier, own].into_iter().zip(cut_opacities(amount)).for_each(|(own, opacity)| frame.append(own, opacity));
        frame.append(common, stage(amount.min(1.0 - amount), 0.0, 0.3));
        Some(frame)
    }
}

/// Of the earlier chart and of the later one, so far through a cut.
fn cut_opacities(amount: f32) -> [f32; 2] {
    [1.0 - ease(stage(amount, 0.0, 0.65)), ease(stage(amount, 0.35, 1.0))]
}

impl Stage for Story {
    fn spec(&self) -> Spec {
        Spec { show: Show::Story(self.story.clone()), ..self.spec.clone() }
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let is_same_story = matches!(&spec.show, Show::Story(story) if *story == self.story);
        if !is_same_story || spec.playback.seed != self.spec.playback.seed || spec.chart.columns.is_empty() {
            return Ok(false);
        }
        // A recipe holds its chart's settings, so a story that lets legs go takes only another look.
        if self.legs.len() > self.most_laid_out && spec.chart != self.spec.chart {
            return Ok(false);
        }
        self.change(spec.clone())?;
        // Brushes come back resolved.
        self.take_settings_of_only_step();
        Ok(true)
    }

    fn duration(&self) -> f64 {
        self.spec.playback.duration.unwrap_or(self.own_seconds())
    }

    fn frame(&mut self, at: Moment) -> Frame {
        let (index, moment, now) = self.locate(at);
        let Some(frame) = self.frame_of(index, moment) else {
            return Frame::new(at.viewport, Inks::of(&self.spec.look).background);
        };
        let mut frame = Frame { viewport: at.viewport, ..frame };
        if moment.viewport.height() < at.viewport.height() {
            self.draw_caption(index, now, moment.viewport.rect().bottom, &mut frame);
        }
        frame
    }

    fn input(&mut self, input: Input, at: Moment) -> Reaction {
        let (index, moment, _) = self.locate(at);
        let stretch = self.duration() / self.own_seconds();
        let (Leg { start, arrival, .. }, tool) = (&self.legs[index], self.tool);
        let (start, arrival) = (*start, *arrival);
        // What was pointed at in another step must not come back with that step.
        for (_, leg) in self.legs.iter_mut().enumerate().filter(|(other, _)| *other != index) {
            leg.pair.iter_mut().for_each(|pair| pair.forget_pointer());
        }
        let Some(pair) = self.laid_out(index) else { return Reaction::default() };
        pair.set_tool(tool);
        let reaction = pair.input(input, moment);
        self.cue = pair.cue().map(|cue| Cue { seconds: (start + cue.seconds).min(arrival) * stretch, ..cue });
        self.take_settings_of_only_step();
        reaction
    }

    fn set_tool(&mut self, tool: Tool) {
        self.tool = tool;
    }

    fn glide(&mut self, elapsed: f32, at: Moment) -> bool {
        let (_, moment, _) = self.locate(at);
        self.pairs_mut().fold(false, |moved, pair| pair.glide(elapsed, moment) | moved)
    }

    fn prepare_next(&mut self, at: Moment) -> Poll<Option<Frame>> {
        let (index, moment, _) = self.locate(at);
        let next = index + 1;
        if self.preparing.is_none() && next < self.legs.len() && self.prepared != Some((next, moment.viewport)) {
            self.prepared = Some((next, moment.viewport));
            let (recipe, look) = (self.legs[next].recipe.clone(), self.spec.look.clone());
            let mut kept = self.legs[next].pair.take();
            let typeface = Typeface::current();
            self.preparing = Some(Task::aside(move || {
                typeface.make_current();
                let mut pair = kept.take().map_or_else(|| recipe.lay_out(&look), Ok)?;
                // These frames fill the caches that playing would.
                let duration = pair.duration();
                let [_, middle, _] =
                    [1.0, 0.5, 0.02].map(|share| pair.frame(Moment { seconds: share * duration, ..moment }));
                Ok((next, pair, middle))
            }));
        }
        match Task::poll(&mut self.preparing) {
            Some(Ok((index, pair, frame))) => {
                self.keep(index, pair);
                Poll::Ready(Some(frame))
            }
            _ if self.preparing.is_some() => Poll::Pending,
            _ => Poll::Ready(None),
        }
    }

    fn release(&mut self) {
        self.pairs_mut().for_each(Pair::release);
    }

    fn cue(&mut self) -> Option<Cue> {
        self.cue.take()
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, at: Moment) {
        self.shown(at).into_iter().for_each(|(pair, moment)| pair.controls(spec, ui, moment));
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        distinct(self.legs.iter().flat_map(|leg| leg.summary.gestures.clone()))
    }

    fn ends(&self) -> Option<[String; 2]> {
        if let [only] = &self.legs[..] {
            return only.pair.as_ref()?.ends();
        }
        Some([self.story.steps.first()?, self.story.steps.last()?].map(|step| step.view.kind.title().to_owned()))
    }

    fn holds(&self) -> Vec<Range<f64>> {
        let steps = self.legs.chunk_by(|a, b| a.step == b.step).filter_map(<[Leg]>::last);
        // A step that moves no mark changes its look as it holds.
        let reached =
            |leg: &Leg| leg.arrival.max(leg.start + leg.summary.seconds * f64::from(leg.step > 0)).min(leg.end);
        let stretch = self.duration() / self.own_seconds();
        let hold = |leg: &Leg| reached(leg) * stretch..(leg.end - CAPTION_FADE_SECONDS).max(reached(leg)) * stretch;
        steps.map(hold).collect()
    }

    fn columns(&self) -> Option<Vec<String>> {
        Some(self.legs.iter().flat_map(|leg| leg.summary.columns.clone()).collect())
    }

    fn step_at(&self, seconds: f64) -> usize {
        self.legs[self.locate(Moment { viewport: Viewport::default(), seconds }).0].step
    }

    fn time_label(&self, seconds: f64) -> Option<String> {
        let (pair, moment) = self.shown(Moment { viewport: Viewport::default(), seconds })?;
        pair.time_label(moment.seconds)
    }

    fn seconds_at(&mut self, time: &str) -> Result<f64> {
        let mut refusal = Error::setting("no step of this story has a time");
        for index in (0..self.legs.len()).filter(|&index| self.legs[index].recipe.has_time()).collect::<Vec<_>>() {
            match self.laid_out(index).map(|pair| pair.seconds_at(time)) {
                Some(Ok(seconds)) => {
                    let Leg { start, arrival, .. } = self.legs[index];
                    return Ok((start + seconds).min(arrival) * self.duration() / self.own_seconds());
                }
                Some(Err(error)) => refusal = error,
                None => {}
            }
        }
        Err(refusal)
    }

    fn warnings(&self) -> Vec<Message> {
        let summaries = || self.legs.iter().map(|leg| &leg.summary);
        // A gesture may have given a leg that is on show more settings than it was summed up with.
        let live = self.legs.iter().filter_map(|leg| leg.pair.as_ref()).flat_map(|pair| pair.heeds());
        let heeded = Vec::from_iter(summaries().flat_map(|own| own.heeded.clone()).chain(live));
        let given = self.legs[0].pair.as_ref().map(|pair| Setting::given(&pair.chart, &self.spec.chart));
        let of_story =
            unheeded(&[given.unwrap_or_default(), self.spec.look.particular_settings()].concat(), &heeded, "any step");
        let keeps = |step: usize| matches!(&self.spec.show, Show::Story(story) if story.steps[step].keep);
        let of_steps = self.legs.iter().flat_map(|leg| {
            // What a step only keeps has had its effect on another.
            let excused = if keeps(leg.step) { &heeded[..] } else { &[] };
            unheeded(&leg.summary.unheeded, excused, &format!("step {}", leg.step + 1))
        });
        distinct(summaries().flat_map(|own| own.notes.clone()).chain(of_story).chain(of_steps))
    }

    fn selection(&self) -> Option<Selected<'_>> {
        self.legs[0].pair.as_ref()?.selection()
    }

    /// During a cut, its marks are those of the chart that is seen more.
    fn snapshot(&mut self, at: Moment, tracing: Tracing) -> Option<Snapshot> {
        let (mut index, mut moment, _) = self.locate(at);
        let amount = if self.legs[index].is_cut { moment.seconds / self.legs[index].summary.seconds } else { 1.0 };
        let [earlier, later] = cut_opacities(amount as f32);
        if earlier > later {
            index -= 1;
            moment.seconds = f64::INFINITY;
        }
        let mut snapshot = self.laid_out(index)?.snapshot(moment, tracing)?;
        snapshot.marks.iter_mut().for_each(|mark| mark.opacity *= earlier.max(later));
        snapshot.cuts = self.legs[..=index].iter().filter(|leg| leg.is_cut).count();
        Some(snapshot)
    }

    fn values(&mut self, at: Moment) -> Option<Vec<Column>> {
        let (pair, moment) = self.pair(at)?;
        pair.values(moment)
    }

    fn value_table(&mut self, at: Moment) -> Option<ValueTable> {
        let (pair, moment) = self.pair(at)?;
        pair.value_table(moment)
    }
}
