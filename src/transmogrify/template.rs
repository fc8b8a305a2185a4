//! What the palette lays on a canvas: a shape, or a whole transmogrifier.

use crate::shape::{Band, Bounds};
use crate::spec::{Link, Shape};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Template {
    /// The only shape, or the source.
    pub shape: Shape,
    /// The destination, and the link to it. That link's indices and steps mean nothing here.
    pub destination: Option<(Shape, Link)>,
}

impl From<Shape> for Template {
    fn from(shape: Shape) -> Self {
        Self { shape, destination: None }
    }
}

impl Template {
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        [&self.shape].into_iter().chain(self.destination.iter().map(|(shape, _)| shape))
    }

    pub fn bounds(&self) -> Bounds {
        self.shapes().map(|shape| Band::new(shape).bounds).reduce(Bounds::union).unwrap_or_default()
    }

    #[cfg(feature = "app")]
    pub fn name(&self) -> String {
        Vec::from_iter(self.shapes().map(Shape::name)).join(" to ")
    }

    /// Whether two differ only in place and size.
    #[cfg(feature = "app")]
    pub fn is_like(&self, other: &Self) -> bool {
        let samples = |template: &Self| {
            let bounds = template.bounds();
            let of_shape = |shape: &Shape| {
                let band = Band::new(shape);
                let place = |u: f64, v: f64| (band.point(u, v) - bounds.center()) / bounds.size().max_element();
                [0.0, 0.15, 0.4, 0.55, 0.8, 1.0].map(|u| [place(u, 0.0), place(u, 1.0)]).concat()
            };
            Vec::from_iter(template.shapes().flat_map(of_shape))
        };
        self.name() == other.name() && samples(self).into_iter().zip(samples(other)).all(|(a, b)| a.distance(b) < 0.004)
    }
}
