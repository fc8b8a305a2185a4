//! Finds the chart under a tap, and reads it: its shape, its parts and its text.
//!
//! All of it is classic image processing on the picture's own pixels. `round` looks for a pie, a ring or a rose, `area`
//! for a band of a stacked area chart, and `line` for a line or a route, in that order.

mod area;
mod centers;
mod edge;
mod line;
mod parts;
mod picture;
mod round;
mod text;

use glam::DVec2;

pub(super) use self::parts::{Part, is_filled, parts};
use self::picture::dominant;
pub(super) use self::picture::{Picture, Pictures, Rgb, apart, as_color, as_rgb};
pub(super) use self::text::{Lifted, Sprite, lift};
use crate::shape::{Band, Form};
use crate::spec::{Image, Shape};

impl Shape {
    /// The pie, ring, band or line that the images have at a point, or `None` if nothing fits there.
    ///
    /// A pie or a ring starts at the boundary of the part that lies at 12 o'clock. A band is a double trace, and a line
    /// a trace.
    pub fn fitted(images: &[Image], point: [f64; 2]) -> Option<Self> {
        fit(&Pictures::of(images), point.into(), 0.0)
    }
}

/// A line may lie `reach` from the point, and always a few of its picture's pixels.
pub(super) fn fit(pictures: &Pictures, point: DVec2, reach: f64) -> Option<Shape> {
    fit_round(pictures, point).or_else(|| fit_area(pictures, point)).or_else(|| fit_line(pictures, point, reach))
}

pub(super) fn fit_round(pictures: &Pictures, point: DVec2) -> Option<Shape> {
    let picture = pictures.at(point)?;
    let found = round::find(picture, picture.to_pixels(point))?;
    let rounded = |value: f64| (value * 100.0).round() / 100.0;
    let [inner, outer] = [found.inner, found.outer].map(|radius| rounded(f64::from(radius) * picture.texel));
    let center = picture.to_canvas(found.center).map(rounded);
    let ring = |turn: f64| Shape::from(Form::Ring { center, inner, outer, turn }).checked().ok();
    let band = Band::new(&ring(0.0)?);
    let parts = parts(&band, pictures);
    let seam = parts.first().filter(|_| parts.len() > 1).map_or(0.0, |first| first.span[0]);
    // The short bars of a rose say less exactly where they start.
    let seam = if seam.abs() < 0.008 && !is_filled(&band, pictures) { 0.0 } else { seam };
    ring(rounded(360.0 * seam) + 0.0)
}

pub(super) fn fit_area(pictures: &Pictures, point: DVec2) -> Option<Shape> {
    let picture = pictures.at(point)?;
    let sides = area::find(picture, picture.to_pixels(point))?;
    let sides = sides.map(|side| side.into_iter().map(|at| picture.to_canvas(at)).collect());
    Shape::from(Form::Double(crate::shape::curve::simplified(sides, 0.4 * picture.texel))).checked().ok()
}

pub(super) fn fit_line(pictures: &Pictures, point: DVec2, reach: f64) -> Option<Shape> {
    use crate::shape::curve::{length, resampled, simplified, smoothed};
    let picture = pictures.at(point)?;
    let found = line::find(picture, picture.to_pixels(point), (reach / picture.texel) as f32)?;
    let points = Vec::from_iter(found.points.iter().map(|&at| picture.to_canvas(at)));
    let even = resampled(&points, (length(&points) / picture.texel) as usize + 1);
    let [points] = simplified([smoothed(&even, 1.5)], 0.3 * picture.texel);
    // It takes in some of the ground on both sides.
    let width = (f64::from(found.width * 6.0).max(f64::from(picture.grain) * 28.0) * picture.texel).round().max(1.0);
    Shape::from(Form::Trace { width, points }).checked().ok()
}

/// The colour of most of a shape's spine, if it has one.
pub(super) fn color_along(band: &Band, pictures: &Pictures) -> Option<Rgb> {
    let colors = Vec::from_iter((0..100).filter_map(|step| pictures.color(band.point(f64::from(step) / 100.0, 0.5))));
    dominant(&colors, 20.0).filter(|(_, count)| *count > 40).map(|(color, _)| color)
}
