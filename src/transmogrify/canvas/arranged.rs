//! Draws what an arrangement has beside its pieces: the labels that ride on them, and our own numbers.

use super::camera::Camera;
use super::paint::flat;
use crate::marks::{Align, Flight, Font, Frame, Inks, Label, Marks, ShapeState, Sheet, Warped};
use crate::timing::ease;
use crate::transmogrify::arrange::{Arrangement, Numeral};
use crate::transmogrify::strip;

/// The last share of a flight, in which its numbers fade in.
const ARRIVAL: f64 = 0.12;
/// In points. Larger text would not fit the atlas.
const LARGEST_TEXT: f64 = 200.0;

pub(super) fn paint_labels(own: &Arrangement, time: f64, opacity: f32, camera: Camera, frame: &mut Frame) {
    let Some(lifted) = &own.reading.lifted else { return };
    for passenger in &own.passengers {
        let sprite = &lifted.sprites[passenger.label];
        let ride = passenger.ride(sprite, own, time);
        let cells = strip::carried(sprite.place, ride.motion);
        let inked = ride.inked;
        for (raster, share) in [(&sprite.raster, 1.0 - inked * inked), (&own.reading.inked[passenger.label], inked)] {
            let warped = Warped {
                corner: sprite.place.min.as_vec2(),
                texel: sprite.place.size().as_vec2() / raster.extent().as_vec2(),
                flight: Flight { progress: 1.0, ..Flight::default() },
                opacity: opacity * ride.opacity * share,
                ..flat(raster.clone(), cells.clone(), camera)
            };
            if warped.opacity > 0.0 {
                frame.push(frame.viewport.rect(), Marks::Warped(warped));
            }
        }
    }
}

pub(super) fn paint_numbers(own: &Arrangement, time: f64, inks: &Inks, camera: Camera, frame: &mut Frame) {
    let shown = ease(((time - 1.0) / ARRIVAL + 1.0) as f32);
    if shown <= 0.0 {
        return;
    }
    let mut sheet = Sheet::default();
    for [from, to] in own.rules.iter().map(|rule| rule.map(|point| camera.to_screen(point))) {
        sheet.shape(ShapeState::line(from, to, 1.2, inks.muted));
    }
    for Numeral { text, center, size } in &own.numerals {
        // In half points, so that a zoom does not fill the atlas.
        let font = Font::regular(((2.0 * size * camera.zoom).round() / 2.0).clamp(1.0, LARGEST_TEXT) as f32);
        sheet.label(Label::new(text, font, camera.to_screen(*center), Align::Middle, inks.text));
    }
    frame.push_faded_sheet(sheet, shown);
}
