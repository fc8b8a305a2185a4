//! The standard shapes, which the palette offers and which a bare name of a destination asks for.

use std::f64::consts::{PI, TAU};

use glam::{DAffine2, DVec2, dvec2};

use crate::shape::{Band, Form};
use crate::spec::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PresetShape {
    Rect,
    Quad,
    Circle,
    Ring,
    Spiral,
}

impl PresetShape {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Rect, "rect"),
        (Self::Quad, "quad"),
        (Self::Circle, "circle"),
        (Self::Ring, "ring"),
        (Self::Spiral, "spiral"),
    ];

    /// About `2 * radius` across, with its bounds at the origin.
    pub fn shape(self, radius: f64) -> Shape {
        let (center, turn) = (DVec2::splat(radius), 0.0);
        Shape::from(match self {
            Self::Rect => Form::Rect { corner: DVec2::ZERO, size: dvec2(2.4, 1.3) * radius, turn },
            Self::Quad => {
                Form::Quad([[0.0, 0.0], [2.2, 0.4], [2.2, 1.3], [0.0, 1.7]].map(|at| DVec2::from(at) * radius))
            }
            Self::Circle => Form::Ring { center, inner: 0.0, outer: radius, turn },
            Self::Ring => Form::Ring { center, inner: 0.4 * radius, outer: radius, turn },
            Self::Spiral => Form::Spiral { center, radius, turns: 2.5, turn },
        })
    }

    /// One that stretches `source` little.
    pub fn suiting(self, source: &Shape) -> Shape {
        let Band { length, width, .. } = Band::new(source);
        let radius = (length * width / PI).sqrt().ceil();
        match self {
            Self::Rect => source.straightened(),
            Self::Ring if length / TAU > width => {
                let outer = (length / TAU + width / 2.0).ceil();
                Form::Ring { center: DVec2::splat(outer), inner: outer - width, outer, turn: 0.0 }.into()
            }
            _ => self.shape(radius),
        }
    }
}

impl Shape {
    pub(crate) fn shifted(&self, by: DVec2) -> Self {
        self.moved(DAffine2::from_translation(by))
    }

    /// For a shape at the origin.
    pub(crate) fn below(&self, others: &[Self]) -> Self {
        let bottom = others.iter().map(|other| Band::new(other).bounds.max.y.ceil() + 16.0).fold(0.0, f64::max);
        self.shifted(dvec2(0.0, bottom))
    }
}
