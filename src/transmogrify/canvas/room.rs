//! Keeps a canvas that nobody tidies from growing for ever: the oldest of what visitors added gives way to the newest.

use super::{Canvas, Item};
use crate::spec::Image;

/// How much may be added to what the canvas began with.
const ADDED_SHAPES: usize = 40;
const ADDED_LINKS: usize = 20;
const ADDED_PICTURES: usize = 4;
const CURVE_POINTS: usize = 32;
/// The longest side of a frozen picture, in pixels.
pub(super) const LARGEST_FROZEN: f64 = 1536.0;

/// What the canvas began with.
pub(super) struct Exhibit {
    shapes: usize,
    links: usize,
    pictures: Vec<Image>,
}

impl Exhibit {
    fn has(&self, image: &Image) -> bool {
        self.pictures.iter().any(|picture| picture.has_content_of(image))
    }
}

impl Canvas {
    /// Limits what can be added from now on, and protects the pictures that are there.
    pub fn confine(&mut self) {
        let doc = &self.doc;
        self.editor.exhibit =
            Some(Exhibit { shapes: doc.shapes.len(), links: doc.links.len(), pictures: doc.images.clone() });
    }

    pub fn may_remove_selected(&self) -> bool {
        match (self.editor.selected, &self.editor.exhibit) {
            (Some(Item::Image(index)), Some(exhibit)) => !exhibit.has(&self.doc.images[index]),
            (selected, _) => selected.is_some(),
        }
    }

    pub(super) fn make_room(&mut self) {
        while let Some(item) = self.surplus() {
            self.remove(item);
        }
        let Some(exhibit) = &self.editor.exhibit else { return };
        let oldest_link = exhibit.links;
        let surplus_links = self.doc.links.len().saturating_sub(oldest_link + ADDED_LINKS);
        if surplus_links > 0 {
            self.edit(|doc| drop(doc.links.drain(oldest_link..oldest_link + surplus_links)));
        }
        if self.editor.tool == super::Tool::Curve {
            self.editor.sketch.drain(..self.editor.sketch.len().saturating_sub(CURVE_POINTS));
        }
    }

    /// The oldest added shape that nobody holds, or the lowest added picture, if there are too many.
    fn surplus(&self) -> Option<Item> {
        let exhibit = self.editor.exhibit.as_ref()?;
        let shapes = exhibit.shapes..self.doc.shapes.len();
        if shapes.len() > ADDED_SHAPES {
            let is_free = |&shape: &usize| self.editor.holds.iter().all(|hold| hold.shape() != Some(shape));
            return shapes.into_iter().find(is_free).map(Item::Shape);
        }
        let added: Vec<usize> = (0..self.doc.images.len()).filter(|&at| !exhibit.has(&self.doc.images[at])).collect();
        (added.len() > ADDED_PICTURES).then(|| Item::Image(added[0]))
    }
}
