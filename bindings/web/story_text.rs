//! What a page sets as real text beside the canvas: the captions, and the numbers for screen readers.

use vizmorph::player::ValueTable;
use vizmorph::spec::PageLayout;
use wasm_bindgen::prelude::*;

use crate::Engine;

/// A `ValueTable`, with its rows one after another.
#[wasm_bindgen(getter_with_clone)]
pub struct Numbers {
    pub caption: String,
    pub header: Vec<String>,
    pub cells: Vec<String>,
}

impl From<ValueTable> for Numbers {
    fn from(table: ValueTable) -> Self {
        Self { caption: table.caption, header: table.header, cells: table.rows.concat() }
    }
}

#[wasm_bindgen]
impl Engine {
    pub fn title(&self) -> String {
        self.player.title()
    }

    /// Of each step. One that has none gives an empty text.
    pub fn captions(&self) -> Vec<String> {
        self.player.captions().map(|caption| caption.unwrap_or_default().to_owned()).collect()
    }

    #[wasm_bindgen(js_name = captionHeight)]
    pub fn caption_height(&self) -> u32 {
        self.player.caption_height()
    }

    #[wasm_bindgen(js_name = setCaptionHeight)]
    pub fn set_caption_height(&mut self, pixels: Option<u32>) {
        self.player.set_caption_height(pixels);
    }

    /// Device pixels to a point of the chart's text.
    #[wasm_bindgen(js_name = textScale)]
    pub fn text_scale(&self) -> f32 {
        self.player.text_scale()
    }

    #[wasm_bindgen(js_name = canScroll)]
    pub fn can_scroll(&self) -> bool {
        self.player.scene().spec().can_scroll()
    }

    #[wasm_bindgen(js_name = asksToScroll)]
    pub fn asks_to_scroll(&self) -> bool {
        self.player.scene().spec().playback.page_layout == PageLayout::Scroll
    }

    /// In seconds.
    pub fn duration(&self) -> f64 {
        self.player.scene().duration()
    }

    /// The position at which each step starts to give way to the next.
    pub fn departures(&self) -> Vec<f64> {
        self.player.scene().departures()
    }

    /// Of a step, or without one, of the chart on show.
    pub fn numbers(&mut self, step: Option<usize>) -> Option<Numbers> {
        match step {
            Some(step) => self.player.value_table_of_step(step),
            None => self.player.value_table(),
        }
        .map(Numbers::from)
    }
}
