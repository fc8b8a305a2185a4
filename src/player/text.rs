//! What a front end can set as text of its own: the title, the captions, and the numbers for a screen reader.

use super::{Player, ValueTable};
use crate::spec::states::step_of;
use crate::stage::Moment;

impl Player {
    /// The scene's title, or else a few words on what it shows.
    pub fn title(&self) -> String {
        self.scene().spec().page_title()
    }

    /// The caption of each step.
    pub fn captions(&self) -> impl Iterator<Item = Option<&str>> {
        self.talk.states.iter().map(|state| step_of(state)?.caption.as_deref())
    }

    /// The caption of the step on show.
    pub fn caption(&self) -> Option<&str> {
        self.captions().nth(self.step())?
    }

    /// How many pixels at the bottom of the frame hold captions, for an embedder that sets its own text over them.
    pub fn caption_height(&self) -> u32 {
        let steps = self.talk.states.iter().filter(|state| !state.look.bare).filter_map(|state| step_of(state));
        crate::morph::caption_height(steps, self.moment().viewport)
    }

    /// Leaves so many pixels for captions, for an embedder whose own text needs more room. With 0 no caption is
    /// drawn, and with `None` they get the room that they need.
    pub fn set_caption_height(&mut self, pixels: Option<u32>) {
        self.caption_band = pixels;
    }

    /// How many pixels make a point of the chart's text.
    pub fn text_scale(&self) -> f32 {
        self.moment().viewport.scale()
    }

    /// The numbers of the chart on show, with the reader's edits. `None` if it is no chart, or shows no mark.
    pub fn value_table(&mut self) -> Option<ValueTable> {
        let moment = self.moment();
        self.shown.scene.stage.value_table(moment)
    }

    /// The numbers of a step once it has been reached. Steps count from 0.
    pub fn value_table_of_step(&mut self, step: usize) -> Option<ValueTable> {
        let seconds = self.scene().stops().get(step)? * self.scene().duration();
        let moment = Moment { seconds, ..self.moment() };
        self.main_mut().scene.stage.value_table(moment)
    }
}
