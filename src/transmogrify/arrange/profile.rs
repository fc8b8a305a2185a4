//! A source as the top and the bottom that it has in each column of its picture.

use glam::{DVec2, dvec2};

use crate::shape::{Band, Form, Rib};
use crate::spec::Shape;
use crate::transmogrify::fit::Picture;

pub(in crate::transmogrify) struct Profile {
    /// The first column, as its picture counts them.
    first: i32,
    /// Where that column starts on the canvas, and how wide each is.
    left: f64,
    texel: f64,
    spans: Vec<[f64; 2]>,
}

/// The two sides of a double trace are taken as they were given, since its band smooths their peaks away.
fn outline(shape: &Shape, band: &Band) -> Vec<DVec2> {
    let side = |side: usize| Vec::from_iter(band.outline.iter().map(|(_, rib)| rib[side]));
    let [there, back] = if let Form::Double(sides) = &shape.form { sides.clone() } else { [side(0), side(2)] };
    there.iter().chain(back.iter().rev()).chain(there.first()).copied().collect()
}

impl Profile {
    /// `None` if it is under two columns wide.
    pub(super) fn of(shape: &Shape, band: &Band, picture: &Picture) -> Option<Self> {
        let outline = outline(shape, band);
        // The first column whose middle lies at or past a place.
        let column =
            |x: f64| (((x - picture.bounds.min.x) / picture.texel - 0.5).ceil() as i32).clamp(0, picture.size.x);
        let columns = || outline.iter().map(|point| column(point.x));
        let (first, end) = (columns().min()?, columns().max()?);
        let left = picture.bounds.min.x + f64::from(first) * picture.texel;
        let mut spans = vec![[f64::INFINITY, f64::NEG_INFINITY]; (end - first) as usize];
        for edge in outline.windows(2) {
            for index in column(edge[0].x.min(edge[1].x)) - first..column(edge[0].x.max(edge[1].x)) - first {
                let x = left + (f64::from(index) + 0.5) * picture.texel;
                let y = edge[0].lerp(edge[1], (x - edge[0].x) / (edge[1].x - edge[0].x)).y;
                let [top, bottom] = &mut spans[index as usize];
                (*top, *bottom) = (top.min(y), bottom.max(y));
            }
        }
        (spans.len() > 1).then_some(Self { first, left, texel: picture.texel, spans })
    }

    /// Its width, and its greatest height.
    pub(super) fn size(&self) -> DVec2 {
        let tallest = self.spans.iter().map(|[top, bottom]| bottom - top).fold(self.texel, f64::max);
        dvec2(self.spans.len() as f64 * self.texel, tallest)
    }

    pub(super) fn left(&self) -> f64 {
        self.left
    }

    /// Each column and its height, in the picture's pixels.
    pub(super) fn heights(&self) -> Vec<[f64; 2]> {
        (self.first..).zip(&self.spans).map(|(x, [top, bottom])| [x.into(), (bottom - top) / self.texel]).collect()
    }

    /// For each side of each column: its share of the width, its top and its bottom.
    fn sides(&self) -> impl Iterator<Item = [f64; 3]> {
        let count = self.spans.len();
        (0..=count).map(move |side| {
            let [before, after] = [side.max(1) - 1, side.min(count - 1)].map(|index| self.spans[index]);
            let [top, bottom] = [0, 1].map(|edge| before[edge].midpoint(after[edge]));
            [side as f64 / count as f64, top.min(bottom - 0.01 * self.texel), bottom]
        })
    }

    pub(super) fn in_place(&self) -> Vec<Rib> {
        let width = self.size().x;
        let rib =
            |[u, top, bottom]: [f64; 3]| [top, top.midpoint(bottom), bottom].map(|y| dvec2(self.left + u * width, y));
        self.sides().map(rib).collect()
    }

    /// Standing on a destination's lower edge, with its tallest column as tall as that.
    pub(super) fn within(&self, to: &Band) -> Vec<Rib> {
        let tallest = self.size().y;
        let rib = |[u, top, bottom]: [f64; 3]| {
            [1.0, 0.5, 0.0].map(|share| to.point(u, 1.0 - share * (bottom - top) / tallest))
        };
        self.sides().map(rib).collect()
    }
}
