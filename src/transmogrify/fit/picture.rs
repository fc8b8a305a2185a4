//! The pictures of a canvas as colours to look up, and how colours are compared.

use std::sync::Arc;

use glam::{DVec2, IVec2, Vec2, Vec3};

use crate::marks::Color;
use crate::shape::Bounds;
use crate::spec::{Image, Pixels};

/// Red, green and blue, from 0 to 255.
pub(in crate::transmogrify) type Rgb = Vec3;

/// The greatest difference in any channel.
#[inline]
pub(in crate::transmogrify) fn apart(a: Rgb, b: Rgb) -> f32 {
    (a - b).abs().max_element()
}

/// How far a colour is from every blend of two others, as the pixels of a smooth edge between them are.
pub(super) fn apart_from_blends(color: Rgb, [a, b]: [Rgb; 2]) -> f32 {
    let along = (color - a).dot(b - a) / a.distance_squared(b).max(1.0);
    apart(color, a.lerp(b, along.clamp(0.0, 1.0)))
}

/// The mean of the largest set of colours that lie within a tolerance of one of them, and how many those are.
pub(super) fn dominant(colors: &[Rgb], tolerance: f32) -> Option<(Rgb, usize)> {
    const MOST_TRIED: usize = 48;
    let near = |own: Rgb| colors.iter().copied().filter(move |&other| apart(own, other) <= tolerance);
    let best = colors.iter().copied().step_by(colors.len() / MOST_TRIED + 1).max_by_key(|&own| near(own).count())?;
    let count = near(best).count();
    Some((near(best).sum::<Rgb>() / count as f32, count))
}

pub(super) fn median(values: impl Iterator<Item = f32>) -> Option<f32> {
    let mut values = Vec::from_iter(values);
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f32::total_cmp).1)
}

pub(in crate::transmogrify) fn as_color(rgb: Rgb) -> Color {
    let [red, green, blue] = rgb.to_array().map(|channel| channel.round() as u8);
    Color::rgb(red, green, blue)
}

pub(in crate::transmogrify) fn as_rgb(color: Color) -> Rgb {
    Rgb::from_slice(&color.to_rgba().map(f32::from))
}

/// One picture. Places in it are in its own pixels, whose centres lie at +0.5.
#[derive(Clone, PartialEq)]
pub(in crate::transmogrify) struct Picture {
    pub pixels: Arc<Pixels>,
    pub bounds: Bounds,
    pub size: IVec2,
    /// The size of one of its pixels on the canvas.
    pub texel: f64,
    /// About how many pixels its thinnest lines are wide, as far as its size tells.
    pub grain: f32,
}

impl Picture {
    fn of(image: &Image) -> Option<Self> {
        let (pixels, bounds) = (image.pixels()?, image.bounds());
        let size = pixels.raster.extent().as_ivec2();
        let grain = (size.max_element() as f32 / 1400.0).clamp(1.0, 3.0);
        Some(Self { pixels, bounds, size, texel: bounds.size().x / f64::from(size.x), grain })
    }

    pub fn to_pixels(&self, point: DVec2) -> Vec2 {
        ((point - self.bounds.min) / self.bounds.size() * self.size.as_dvec2()).as_vec2()
    }

    pub fn to_canvas(&self, point: Vec2) -> DVec2 {
        self.bounds.min + point.as_dvec2() / self.size.as_dvec2() * self.bounds.size()
    }

    pub fn contains(&self, point: Vec2) -> bool {
        point.cmpge(Vec2::ZERO).all() && point.cmplt(self.size.as_vec2()).all()
    }

    /// A pixel as it is stored. Past the picture's sides, the nearest one.
    #[inline]
    pub fn stored(&self, x: i32, y: i32) -> Color {
        let (x, y) = (x.clamp(0, self.size.x - 1), y.clamp(0, self.size.y - 1));
        self.pixels.raster.texels[y as usize * self.size.x as usize + x as usize]
    }

    /// The same, as it looks on white.
    #[inline]
    pub fn pixel(&self, x: i32, y: i32) -> Rgb {
        let [red, green, blue, alpha] = self.stored(x, y).to_rgba().map(f32::from);
        Rgb::splat(255.0).lerp(Rgb::new(red, green, blue), alpha / 255.0)
    }

    #[inline]
    pub fn nearest(&self, point: Vec2) -> Rgb {
        self.pixel(point.x as i32, point.y as i32)
    }

    #[inline]
    pub fn bilinear(&self, point: Vec2) -> Rgb {
        let corner = (point - 0.5).floor();
        let (x, y, share) = (corner.x as i32, corner.y as i32, point - 0.5 - corner);
        let row = |y: i32| self.pixel(x, y).lerp(self.pixel(x.saturating_add(1), y), share.x);
        row(y).lerp(row(y.saturating_add(1)), share.y)
    }

    /// The colours on a grid of so many places a side, within a square.
    pub fn around(&self, center: Vec2, radius: f32, side: i32) -> Vec<Rgb> {
        let offset =
            |index: i32| Vec2::new((index % side) as f32, (index / side) as f32) / (side - 1) as f32 * 2.0 - 1.0;
        (0..side * side).map(|index| self.nearest(center + offset(index) * radius)).collect()
    }
}

/// From back to front.
#[derive(Clone, PartialEq)]
pub(in crate::transmogrify) struct Pictures(Vec<Picture>);

impl Pictures {
    pub fn of(images: &[Image]) -> Self {
        Self(images.iter().filter_map(Picture::of).collect())
    }

    /// The one in front.
    pub fn at(&self, point: DVec2) -> Option<&Picture> {
        self.0.iter().rfind(|picture| picture.bounds.contains(point))
    }

    /// The one that covers most of a box.
    pub fn under(&self, bounds: Bounds) -> Option<&Picture> {
        let overlapping = self.0.iter().filter(|picture| picture.bounds.overlap(bounds) > 0.0);
        overlapping.max_by(|a, b| a.bounds.overlap(bounds).total_cmp(&b.bounds.overlap(bounds)))
    }

    /// `None` off the pictures.
    pub fn color(&self, point: DVec2) -> Option<Rgb> {
        self.at(point).map(|picture| picture.nearest(picture.to_pixels(point)))
    }
}
