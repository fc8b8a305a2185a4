//! The bands, strips and arrangements of a canvas, each kept for as long as what it is made of stays the same.

use std::sync::Arc;

use crate::marks::Color;
use crate::shape::{Band, Bounds};
use crate::spec::{CanvasSpec, Labels, Link, Shape};
use crate::transmogrify::arrange::{Arrangement, Reading};
use crate::transmogrify::fit::Pictures;
use crate::transmogrify::strip::Strip;

#[derive(Default)]
pub(super) struct Geometry {
    /// One for each shape.
    bands: Vec<(Arc<Shape>, Arc<Band>)>,
    /// One for each link.
    pub strips: Vec<Strip>,
    /// One for each link that does more than stretch its source, with that link.
    arrangements: Vec<Option<(Link, Arrangement)>>,
    /// The colour of our own text.
    pub ink: Color,
    /// While a shape is dragged, the text under it is not lifted anew.
    pub is_hurried: bool,
}

impl Geometry {
    pub fn band(&self, shape: usize) -> &Band {
        &self.bands[shape].1
    }

    pub fn bands(&self) -> impl Iterator<Item = &Band> {
        self.bands.iter().map(|(_, band)| band.as_ref())
    }

    pub fn arrangement(&self, link: usize) -> Option<&Arrangement> {
        self.arrangements[link].as_ref().map(|(_, own)| own)
    }

    pub fn arrangement_mut(&mut self, link: usize) -> Option<&mut Arrangement> {
        self.arrangements[link].as_mut().map(|(_, own)| own)
    }

    /// What a link shows once it has landed.
    pub fn result(&self, link: usize) -> Bounds {
        self.arrangement(link).map_or(self.strips[link].to.bounds, |own| own.bounds)
    }

    /// All that a link passes over in flight.
    pub fn reach(&self, link: usize) -> Bounds {
        self.arrangement(link).map_or_else(|| self.strips[link].reach(), Arrangement::reach)
    }

    /// Saves the next `follow` from making a band again.
    pub fn offer(&mut self, shape: &Shape, band: Band) {
        self.bands.push((Arc::new(shape.clone()), Arc::new(band)));
    }

    pub fn follow(&mut self, doc: &CanvasSpec) {
        let kept = |shape: &Shape| self.bands.iter().find(|(known, _)| **known == *shape).cloned();
        let made = |shape: &Shape| (Arc::new(shape.clone()), Arc::new(Band::new(shape)));
        self.bands = doc.shapes.iter().map(|shape| kept(shape).unwrap_or_else(|| made(shape))).collect();
        let strips = std::mem::take(&mut self.strips);
        let mut old = Vec::from_iter(strips.into_iter().zip(std::mem::take(&mut self.arrangements)));
        let readings = Vec::from_iter(old.iter().flat_map(|(_, own)| own).map(|(_, own)| own.reading.clone()));
        let pictures = Pictures::of(&doc.images);
        for link in &doc.links {
            let ((shape, from), (_, to)) = (&self.bands[link.from], &self.bands[link.to]);
            let is_same = |(strip, _): &(Strip, _)| {
                Arc::ptr_eq(&strip.from, from) && Arc::ptr_eq(&strip.to, to) && strip.animation == link.animation
            };
            let kept = old.iter().position(is_same).map(|at| old.swap_remove(at));
            let (strip, before) = kept.unwrap_or_else(|| (Strip::new(from.clone(), to.clone(), link.animation), None));
            let ink = (link.labels == Labels::Level).then_some(self.ink);
            let still_holds = |own: &&Arc<Reading>| {
                let has_its_text = own.ink == ink || (self.is_hurried && own.ink.is_none());
                Arc::ptr_eq(&own.given, from) && own.layout == link.layout && own.pictures == pictures && has_its_text
            };
            let arrange = || {
                let read =
                    || Reading::new(link, shape, from.clone(), &pictures, ink.filter(|_| !self.is_hurried)).into();
                let reading = readings.iter().find(still_holds).cloned().unwrap_or_else(read);
                let before = before.filter(|(known, own)| known == link && Arc::ptr_eq(&own.reading, &reading));
                before.unwrap_or_else(|| (*link, Arrangement::new(link, reading, to)))
            };
            self.arrangements.push((!link.is_plain()).then(arrange));
            self.strips.push(strip);
        }
    }
}
