//! The bands and strips of a canvas, each kept for as long as its shapes stay the same.

use std::sync::Arc;

use crate::shape::Band;
use crate::spec::{CanvasSpec, Shape};
use crate::transmogrify::strip::Strip;

#[derive(Default)]
pub(super) struct Geometry {
    /// One for each shape.
    bands: Vec<(Arc<Shape>, Arc<Band>)>,
    /// One for each link.
    pub strips: Vec<Strip>,
}

impl Geometry {
    pub fn band(&self, shape: usize) -> &Band {
        &self.bands[shape].1
    }

    pub fn bands(&self) -> impl Iterator<Item = &Band> {
        self.bands.iter().map(|(_, band)| band.as_ref())
    }

    /// Saves the next `follow` from making a band again.
    pub fn offer(&mut self, shape: &Shape, band: Band) {
        self.bands.push((Arc::new(shape.clone()), Arc::new(band)));
    }

    pub fn follow(&mut self, doc: &CanvasSpec) {
        let kept = |shape: &Shape| self.bands.iter().find(|(known, _)| **known == *shape).cloned();
        let made = |shape: &Shape| (Arc::new(shape.clone()), Arc::new(Band::new(shape)));
        self.bands = doc.shapes.iter().map(|shape| kept(shape).unwrap_or_else(|| made(shape))).collect();
        let mut old = std::mem::take(&mut self.strips);
        for link in &doc.links {
            let (from, to) = (&self.bands[link.from].1, &self.bands[link.to].1);
            let is_same = |strip: &Strip| {
                Arc::ptr_eq(&strip.from, from) && Arc::ptr_eq(&strip.to, to) && strip.animation == link.animation
            };
            let kept = old.iter().position(is_same).map(|at| old.swap_remove(at));
            self.strips.push(kept.unwrap_or_else(|| Strip::new(from.clone(), to.clone(), link.animation)));
        }
    }
}
