//! Several views in a row. Each step morphs from the one before it, perhaps plays through time, and then holds.

use std::ops::Range;

use glam::vec2;

use super::distinct;
use super::legs::{Leg, Planner};
use super::pair::Pair;
use crate::chart::{Chart, Setting, unheeded};
use crate::data::Column;
use crate::files::Loader;
use crate::marks::{Align, Font, Frame, Label, Sheet, Viewport};
use crate::spec::{ChartSpec, Look, Show, Spec, StorySpec};
use crate::stage::{Controls, Cue, Input, Moment, Reaction, Selected, Stage};
use crate::timing::stage;
use crate::{Error, Result};

const CAPTION: Font = Font::regular(17.0);
pub(crate) const CAPTION_BAND: f32 = 58.0;
const CAPTION_FADE_SECONDS: f64 = 0.3;

pub(super) struct Story {
    spec: Spec,
    story: StorySpec,
    legs: Vec<Leg>,
    cue: Option<Cue>,
}

/// In pixels. Every step has room for a caption if any has one.
pub(crate) fn caption_height(story: &StorySpec, look: &Look, viewport: Viewport) -> u32 {
    let has_captions = !look.bare && story.steps.iter().any(|step| step.caption.is_some());
    if has_captions { (CAPTION_BAND * viewport.scale()) as u32 } else { 0 }
}

impl Story {
    pub fn new(chart: Chart, spec: &Spec, story: &StorySpec, loader: &Loader) -> Result<Self> {
        if story.steps.is_empty() {
            return Err(Error::setting("a story needs at least one step"));
        }
        let mut planner = Planner { story: &chart, spec, loader, legs: Vec::new(), before: None, charts: Vec::new() };
        for (index, step) in story.steps.iter().enumerate() {
            planner.add(index, step).map_err(|error| step.blame(index, &error))?;
        }
        let legs = planner.legs;
        Ok(Self { spec: Spec { chart: chart.settings, ..spec.clone() }, story: story.clone(), legs, cue: None })
    }

    fn own_seconds(&self) -> f64 {
        self.legs.last().map_or(0.0, |leg| leg.end).max(0.001)
    }

    /// The frame, less the band of the captions.
    fn stage_viewport(&self, viewport: Viewport) -> Viewport {
        let band = caption_height(&self.story, &self.spec.look, viewport);
        Viewport::new(viewport.width(), viewport.height().saturating_sub(band)).with_scale(viewport.scale())
    }

    /// The step that is on show, the moment within its morph, and the time in the story's own seconds.
    fn locate(&self, at: Moment) -> (usize, Moment, f64) {
        let now = (at.seconds / self.duration()).clamp(0.0, 1.0) * self.own_seconds();
        let index = self.legs.iter().position(|leg| now < leg.end || now == 0.0).unwrap_or(self.legs.len() - 1);
        (index, Moment { viewport: self.stage_viewport(at.viewport), seconds: now - self.legs[index].start }, now)
    }

    pub fn pair(&mut self, at: Moment) -> (&mut Pair, Moment) {
        let (index, moment, _) = self.locate(at);
        (&mut self.legs[index].pair, moment)
    }

    /// Gives the story's settings to every step.
    fn share(&mut self, spec: &Spec) -> Result<()> {
        for leg in &mut self.legs {
            let mut own = Spec { look: spec.look.clone(), ..leg.pair.spec() };
            if leg.is_shared {
                own.chart = leg.settings(&spec.chart);
            }
            leg.pair.adopt(&own).map_err(|error| self.story.steps[leg.step].blame(leg.step, &error))?;
        }
        Ok(())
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
        let (leg, index) = (&self.legs[index], self.legs[index].step);
        let Some(Some(text)) = caption(index) else { return };
        let own = || self.legs.iter().filter(|other| other.step == index);
        let [start, end] =
            [own().next().map_or(0.0, |first| first.start), own().next_back().map_or(0.0, |last| last.end)];
        let changes = |other: usize| caption(other).is_some_and(|other| other != Some(text));
        let fade = |seconds: f64, changes: bool| {
            if changes { stage((seconds / CAPTION_FADE_SECONDS) as f32, 0.0, 1.0) } else { 1.0 }
        };
        let opacity = fade(now - start, changes(index.wrapping_sub(1))) * fade(end - now, changes(index + 1));
        let room = frame.viewport.rect();
        let font = if CAPTION.width(text) > 1.8 * (room.width() - 48.0) { Font::regular(12.0) } else { CAPTION };
        let (lines, mut sheet) =
            (font.wrapped(text, room.width() - 48.0, if font == CAPTION { 2 } else { 3 }), Sheet::default());
        for (line, text) in lines.iter().enumerate() {
            let y = stage_bottom.midpoint(room.bottom) - 8.0
                + font.size * 1.3 * (line as f32 - (lines.len() - 1) as f32 / 2.0);
            sheet.label(Label::new(
                text,
                font,
                vec2(room.center().x, y),
                Align::Middle,
                leg.pair.chart.inks.text.faded(opacity),
            ));
        }
        frame.push_sheet(room, sheet);
    }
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
        self.change(spec.clone())?;
        // Brushes come back resolved.
        if let [leg] = &self.legs[..]
            && leg.is_plain()
        {
            self.spec.chart.clone_from(&leg.pair.chart.settings);
        }
        Ok(true)
    }

    fn duration(&self) -> f64 {
        self.spec.playback.duration.unwrap_or(self.own_seconds())
    }

    fn frame(&mut self, at: Moment) -> Frame {
        let (index, moment, now) = self.locate(at);
        let mut frame = Frame { viewport: at.viewport, ..self.legs[index].pair.frame(moment) };
        if !self.spec.look.bare {
            self.draw_caption(index, now, moment.viewport.rect().bottom, &mut frame);
        }
        frame
    }

    fn input(&mut self, input: Input, at: Moment) -> Reaction {
        let (index, moment, _) = self.locate(at);
        let stretch = self.duration() / self.own_seconds();
        let is_alone = self.legs.len() == 1;
        let Leg { pair, start, arrival, .. } = &mut self.legs[index];
        let reaction = pair.input(input, moment);
        self.cue = pair.cue().map(|cue| Cue { seconds: (*start + cue.seconds).min(*arrival) * stretch, ..cue });
        // A window edits a story one step at a time, as a story of its own.
        if is_alone && self.legs[0].is_plain() {
            self.spec.chart.clone_from(&self.legs[0].pair.chart.settings);
        }
        reaction
    }

    fn glide(&mut self, elapsed: f32, at: Moment) -> bool {
        let (_, moment, _) = self.locate(at);
        self.legs.iter_mut().fold(false, |moved, leg| leg.pair.glide(elapsed, moment) | moved)
    }

    fn release(&mut self) {
        self.legs.iter_mut().for_each(|leg| leg.pair.release());
    }

    fn cue(&mut self) -> Option<Cue> {
        self.cue.take()
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, at: Moment) {
        let (index, moment, _) = self.locate(at);
        self.legs[index].pair.controls(spec, ui, moment);
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        distinct(self.legs.iter().flat_map(|leg| leg.pair.gestures()))
    }

    fn ends(&self) -> Option<[String; 2]> {
        if let [only] = &self.legs[..] {
            return only.pair.ends();
        }
        Some([self.story.steps.first()?, self.story.steps.last()?].map(|step| step.view.kind.title().to_owned()))
    }

    fn holds(&self) -> Vec<Range<f64>> {
        let steps = self.legs.chunk_by(|a, b| a.step == b.step).filter_map(<[Leg]>::last);
        // A step that moves no mark changes its look as it holds.
        let reached =
            |leg: &Leg| leg.arrival.max(leg.start + leg.pair.duration() * f64::from(leg.step > 0)).min(leg.end);
        let stretch = self.duration() / self.own_seconds();
        let hold = |leg: &Leg| reached(leg) * stretch..(leg.end - CAPTION_FADE_SECONDS).max(reached(leg)) * stretch;
        steps.map(hold).collect()
    }

    fn columns(&self) -> Option<Vec<String>> {
        Some(self.legs.iter().filter_map(|leg| leg.pair.columns()).flatten().collect())
    }

    fn step_at(&self, seconds: f64) -> usize {
        self.legs[self.locate(Moment { viewport: Viewport::default(), seconds }).0].step
    }

    fn time_label(&self, seconds: f64) -> Option<String> {
        let (index, moment, _) = self.locate(Moment { viewport: Viewport::default(), seconds });
        self.legs[index].pair.time_label(moment.seconds)
    }

    fn warnings(&self) -> Vec<String> {
        let heeded: Vec<Setting> = self.legs.iter().flat_map(|leg| leg.pair.heeds()).collect();
        let mut ignored = unheeded(&Setting::given(&self.legs[0].pair.chart, &self.spec.chart), &heeded, "any step");
        for Leg { pair, step, .. } in &self.legs {
            let leaf = pair.nearer(1.0);
            let mut own = ChartSpec::default();
            leaf.view.overrides.apply(&mut own);
            ignored.extend(unheeded(&Setting::given(&leaf.chart, &own), &leaf.heeds(), &format!("step {}", step + 1)));
        }
        distinct(self.legs.iter().flat_map(|leg| leg.pair.notes()).chain(ignored))
    }

    fn selection(&self) -> Option<Selected<'_>> {
        self.legs[0].pair.selection()
    }

    fn values(&mut self, at: Moment) -> Option<Vec<Column>> {
        let (index, moment, _) = self.locate(at);
        self.legs[index].pair.values(moment)
    }
}
