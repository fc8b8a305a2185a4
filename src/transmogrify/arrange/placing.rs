//! The size and the place of a new destination. Results of one layout stand together, on one scale, to be compared.

use std::sync::Arc;

use glam::{DVec2, dvec2};

use super::{Arrangement, Reading, bars, labels};
use crate::marks::Color;
use crate::shape::{Band, Bounds, Form};
use crate::spec::{CanvasSpec, Framing, Labels, Layout, Link, Shape};
use crate::transmogrify::fit::{self, Pictures};
use crate::{Error, Result};

/// In pixels, round results that are shown alone.
pub(in crate::transmogrify) const MARGIN: f64 = 16.0;

impl CanvasSpec {
    fn reading(&self, link: &Link) -> Arc<Reading> {
        let shape = &self.shapes[link.from];
        Reading::new(link, shape, Band::new(shape).into(), &Pictures::of(&self.images), Some(Color::default())).into()
    }

    /// What a link shows once it has landed, with its labels.
    fn extent(&self, link: &Link) -> Bounds {
        Arrangement::new(link, self.reading(link), &Band::new(&self.shapes[link.to]).into()).bounds
    }

    /// The layouts that make a shape comparable, the likeliest first.
    pub(crate) fn layouts_for(&self, shape: &Shape) -> Vec<Layout> {
        let (band, pictures) = (Band::new(shape), Pictures::of(&self.images));
        match shape.form {
            _ if pictures.at(band.point(0.5, 0.5)).is_none() => vec![],
            Form::Ring { .. } if fit::is_filled(&band, &pictures) => vec![Layout::Bars, Layout::Unrolled],
            Form::Ring { .. } => vec![Layout::Unrolled],
            Form::Double(_) => vec![Layout::Flat, Layout::Stretched],
            Form::Trace { .. } | Form::Bezier { .. } => vec![Layout::Stretched, Layout::Hung],
            _ => vec![],
        }
    }

    fn size_of_bars(&self, reading: &Reading, last: Option<&Link>) -> DVec2 {
        // Beside a large picture, the bars of a small pie must still be seen.
        let least =
            self.image_bounds().filter(|_| self.framing == Framing::Canvas).map_or(0.0, |all| 0.4 * all.size().y);
        let own = (0.8 * reading.source.bounds.size().max_element()).max(least).max(160.0 * reading.texel);
        let on_its_scale = |last: &Link| {
            let most = self.reading(&Link { labels: Labels::Warped, ..*last }).most_percent();
            Band::new(&self.shapes[last.to]).width / most * reading.most_percent()
        };
        let count = reading.parts.len() as f64;
        let widest = labels::of_parts(reading).iter().flatten().map(|(_, sprite)| sprite.size.x).fold(0.0, f64::max);
        let slot = (widest / bars::LABEL).max(own * (1.3 / count).clamp(0.14, 0.3)).min(3.0 * own / count);
        dvec2((slot * count).round(), last.map_or(own.round(), on_its_scale))
    }

    /// At the origin, but for a flat band, which keeps its x.
    fn destination(&self, link: &Link, reading: &Reading, last: Option<&Link>) -> Result<Shape> {
        let source = &self.shapes[link.from];
        let lacks = |what: &str| Error::setting(format!("the {} lies on no {what}", source.name()));
        match link.layout {
            Layout::Bars if reading.parts.is_empty() => Err(lacks("colour to cut into bars")),
            Layout::Bars => Ok(Shape::rect(DVec2::ZERO, self.size_of_bars(reading, last))),
            Layout::Flat => {
                let profile = reading.profile.as_ref().ok_or_else(|| lacks("picture to lay flat"))?;
                Ok(Shape::rect(dvec2(profile.left(), 0.0), profile.size()))
            }
            Layout::Hung => {
                let Band { length, width, .. } = Band::new(source);
                let corner = dvec2(width - length, length - width) / 2.0;
                Ok(Form::Rect { corner, size: dvec2(length, width), turn: 90.0 }.into())
            }
            _ => Ok(source.straightened()),
        }
    }

    /// Adds a destination that suits a source and a layout, where there is room. Gives the link to add.
    pub(crate) fn add_destination(&mut self, from: usize, layout: Layout, labels: Labels) -> Result<Link> {
        let link = Link { layout, labels, ..Link::new(from, self.shapes.len()) };
        let last = self.live_links().map(|(_, link)| *link).filter(|own| own.layout == layout).last();
        let reading = self.reading(&link);
        let shape = self.destination(&link, &reading, last.as_ref())?.checked()?;
        let frame = Band::new(&shape).bounds;
        let own = Arrangement::new(&link, reading, &Band::new(&shape).into()).bounds;
        let results = self.live_links().map(|(_, link)| self.extent(link)).reduce(Bounds::union);
        let is_alone = self.framing == Framing::Results;
        let gap = if is_alone { MARGIN } else { 0.04 * self.image_bounds().unwrap_or(own).size().max_element() };
        let under = |others: Bounds| others.max.y + gap - own.min.y;
        let shift = match (last.map(|last| (Band::new(&self.shapes[last.to]).bounds, self.extent(&last))), layout) {
            (Some((other, around)), Layout::Bars) => {
                dvec2(around.max.x + 2.0 * gap - own.min.x, other.max.y - frame.max.y)
            }
            (Some((other, around)), Layout::Hung) => dvec2(around.max.x + gap / 2.0 - own.min.x, other.min.y),
            (_, Layout::Flat) if is_alone => dvec2(0.0, results.map_or(0.0, under)),
            (_, Layout::Flat) => dvec2(0.0, self.occupied().reduce(Bounds::union).map_or(0.0, under)),
            (Some((other, around)), _) => dvec2(other.min.x, under(around)),
            (None, Layout::Stretched) if is_alone => dvec2(0.0, results.map_or(0.0, under)),
            (None, _) if is_alone => dvec2(MARGIN - own.min.x, results.map_or(MARGIN - own.min.y, under)).round(),
            (None, _) => self.room_beside(own),
        };
        self.add_shape(shape.shifted(shift).checked()?);
        Ok(link)
    }

    /// Moves results that are shown alone down, until the tallest of their bars is in the frame.
    pub(crate) fn lower_bars_into_frame(&mut self) {
        let is_bars = |link: &&Link| link.layout == Layout::Bars;
        let top = self.links.iter().filter(is_bars).map(|link| self.extent(link).min.y).fold(MARGIN, f64::min);
        for link in self.links.iter().filter(is_bars) {
            self.shapes[link.to] = self.shapes[link.to].shifted(dvec2(0.0, (MARGIN - top).floor()));
        }
    }
}
