//! Frames of a canvas: its pictures and their warps.

use glam::{DAffine2, DVec2};
use image::RgbaImage;

use super::camera::Camera;
use super::{Canvas, arranged};
use crate::marks::{Color, Flight, Frame, Inks, Marks, Raster, Shared, Side, Viewport, WarpCell, Warped};
use crate::shape::Bounds;
use crate::spec::{Animation, Framing, Image, Link};
use crate::stage::{Moment, Stage};
use crate::timing::ease;
use crate::transmogrify::fit::Lifted;
use crate::transmogrify::strip::{self, Strip};
use crate::transmogrify::warp::Tolerance;
use crate::{Error, Renderer, Result};

/// How far a cell may stray from its shape, in pixels of the source and of the frame.
const SLIP: f64 = 0.25;

/// An image as one frame sees it. A live one may change meanwhile.
#[derive(Clone)]
pub(super) struct ImageSnapshot {
    bounds: Bounds,
    raster: Raster<Color>,
    opacity: f32,
}

impl ImageSnapshot {
    fn of(image: &Image) -> Option<Self> {
        Some(Self { bounds: image.bounds(), raster: image.pixels()?.raster.clone(), opacity: image.opacity as f32 })
    }

    fn texel(&self) -> DVec2 {
        self.bounds.size() / self.raster.extent().as_dvec2()
    }

    /// How each of its sides ends, for a source within `read`.
    fn sides(&self, read: Bounds, all: &[Self]) -> [Side; 4] {
        let (own, hair) = (self.bounds, 0.01 * self.texel().x);
        let side = |axis: usize, is_far: bool| {
            let depth = |place: f64| if is_far { own.max[axis] - place } else { place - own.min[axis] };
            let reached = if is_far { read.max[axis] } else { read.min[axis] };
            let carries_on = |other: &Self| {
                let facing = if is_far { other.bounds.min[axis] } else { other.bounds.max[axis] };
                depth(facing).abs() < hair && other.bounds.grown(hair).touches(own)
            };
            match depth(reached) > -hair {
                true => Side::Unreached,
                false if all.iter().any(carries_on) => Side::Joined,
                false => Side::Smooth,
            }
        };
        [side(0, false), side(1, false), side(0, true), side(1, true)]
    }

    fn warped(&self, cells: Shared<WarpCell>, camera: Camera) -> Warped {
        Warped {
            corner: self.bounds.min.as_vec2(),
            texel: self.texel().as_vec2(),
            opacity: self.opacity,
            ..flat(self.raster.clone(), cells, camera)
        }
    }

    pub(super) fn in_place(&self, camera: Camera) -> Warped {
        self.warped(strip::carried(self.bounds, DAffine2::IDENTITY), camera)
    }

    /// Without the text that has been lifted off it.
    fn mended(&self, lifted: Option<&Lifted>) -> Self {
        let own = lifted.filter(|own| own.picture == self.raster.texels.id());
        own.map_or_else(|| self.clone(), |own| Self { bounds: own.place, raster: own.mended.clone(), ..*self })
    }
}

/// Cells at rest, with the picture at the origin.
pub(super) fn flat(raster: Raster<Color>, cells: Shared<WarpCell>, camera: Camera) -> Warped {
    Warped {
        raster,
        corner: glam::Vec2::ZERO,
        texel: glam::Vec2::ONE,
        sides: [Side::Unreached; 4],
        cells,
        flight: Flight::default(),
        origin: camera.origin.as_vec2(),
        zoom: camera.zoom as f32,
        opacity: 1.0,
    }
}

fn tolerance(texel: f64, camera: Camera, frame: &Frame) -> Tolerance {
    // In steps of two, so that zooming seldom cuts new cells.
    let pixel = (1e-4 - (camera.zoom * f64::from(frame.viewport.scale())).log2()).floor().exp2();
    Tolerance { source: SLIP * texel, destination: SLIP * pixel }
}

fn paint_strip(
    strip: &mut Strip,
    time: f64,
    opacity: f32,
    pictures: &[ImageSnapshot],
    camera: Camera,
    frame: &mut Frame,
) {
    let read = strip.from.bounds;
    let under: Vec<&ImageSnapshot> = pictures.iter().filter(|picture| picture.bounds.overlap(read) > 0.0).collect();
    let Some(texel) = under.iter().map(|picture| picture.texel().min_element()).reduce(f64::min) else { return };
    let (cells, flight) = strip.at(time, tolerance(texel, camera, frame));
    for picture in under {
        let (sides, opacity) = (picture.sides(read, pictures), picture.opacity * opacity);
        let warped = Warped { sides, opacity, flight: flight.clone(), ..picture.warped(cells.clone(), camera) };
        frame.push(frame.viewport.rect(), Marks::Warped(warped));
    }
}

impl Canvas {
    pub(super) fn paint(&mut self, Moment { viewport, seconds }: Moment) -> Frame {
        let inks = Inks::of(&self.spec.look);
        let steps = self.steps();
        let played = (seconds / self.duration()).clamp(0.0, 1.0) * steps.len() as f64;
        // Below 0 before a step, from 0 to 1 in it, and above 1 after it.
        let time_in = |step: u32| played - steps.partition_point(|&earlier| earlier < step) as f64;
        let is_shown = |image: &&Image| time_in(image.step) >= 0.0;
        let pictures: Vec<_> = self.doc.images.iter().filter(is_shown).filter_map(ImageSnapshot::of).collect();
        let times: Vec<f64> = self.doc.links.iter().map(|link| time_in(link.step).min(1.0)).collect();
        let is_replaced = |link: &Link| link.until.is_some_and(|until| time_in(until) >= 0.0);
        let shown: Vec<usize> = (0..times.len()).filter(|&link| !is_replaced(&self.doc.links[link])).collect();
        let is_alone = self.doc.framing == Framing::Results;
        let mut frame = Frame::new(viewport, if is_alone { Color::default() } else { inks.background });

        if is_alone || (self.spec.look.bare && !self.editor.is_on) {
            let in_pixels =
                Camera { origin: DVec2::ZERO, zoom: f64::from(viewport.scale()).recip(), room: viewport.rect() };
            let camera = if is_alone { in_pixels } else { Camera::fitting(self.bare_view(&times), viewport.rect()) };
            for link in shown.into_iter().filter(|&link| times[link] >= 0.0) {
                self.paint_link(link, times[link], &pictures, camera, &mut frame);
            }
            return frame;
        }
        let camera = self.camera(viewport);
        for picture in &pictures {
            let mut warped = picture.in_place(camera);
            // A picture steps back while a part of it is in flight, which would else be lost against it.
            let leaving = self.geometry.strips.iter().zip(&times).filter(|(strip, _)| strip.leaves(picture.bounds));
            let nearness = leaving.map(|(_, &time)| ease(6.0 * time.min(1.0 - time) as f32)).fold(0.0, f32::max);
            warped.opacity *= 1.0 - 0.65 * nearness;
            frame.push(viewport.rect(), Marks::Warped(warped));
        }
        self.paint_under_results(&times, camera, &inks, &mut frame);
        // A link that has not set off shows only what is under it already.
        for link in shown.into_iter().filter(|&link| times[link] > 0.0) {
            self.paint_link(link, times[link], &pictures, camera, &mut frame);
        }
        self.paint_over_results(&times, camera, &inks, &mut frame);
        self.paint_loupes(&pictures, camera, &inks, &mut frame);
        frame
    }

    /// Both ends of every link. It widens for as long as a flight swings outside them.
    fn bare_view(&self, times: &[f64]) -> Bounds {
        let reaches = self.geometry.strips.iter().zip(times).enumerate().map(|(link, (strip, &time))| {
            let ends = strip.from.bounds.union(self.geometry.result(link));
            if let Some(own) = self.geometry.arrangement(link) {
                return ends.union(own.reach());
            }
            let is_flying = time > 0.0 && time < 1.0;
            if is_flying { ends.union(strip.tween().reach(&strip.from, &strip.to, Some(time))) } else { ends }
        });
        reaches.reduce(Bounds::union).filter(|_| self.doc.view.is_none()).unwrap_or_else(|| self.view())
    }

    fn paint_link(&mut self, link: usize, time: f64, pictures: &[ImageSnapshot], camera: Camera, frame: &mut Frame) {
        let Link { opacity, animation, .. } = self.doc.links[link];
        let (opacity, time) = (opacity as f32, if animation == Animation::None { 1.0 } else { time });
        let Some(own) = self.geometry.arrangement_mut(link) else {
            return paint_strip(&mut self.geometry.strips[link], time, opacity, pictures, camera, frame);
        };
        let mended = Vec::from_iter(pictures.iter().map(|picture| picture.mended(own.reading.lifted.as_ref())));
        for index in 0..own.pieces.len() {
            let from = own.pieces[index].strip.from.clone();
            let mut flying = own.bar_in_flight(index, time).map(|shape| Strip::new(from, shape, Animation::None));
            let piece = &mut own.pieces[index];
            let strip = flying.as_mut().unwrap_or(&mut piece.strip);
            let Some(color) = piece.fill else {
                paint_strip(strip, time, opacity, &mended, camera, frame);
                continue;
            };
            let raster = self.paints.get(color, || Raster { size: [1; 2], texels: vec![color].into() });
            let (cells, flight) = strip.at(time, tolerance(own.reading.texel, camera, frame));
            frame.push(frame.viewport.rect(), Marks::Warped(Warped { flight, opacity, ..flat(raster, cells, camera) }));
        }
        arranged::paint_labels(own, time, opacity, camera, frame);
        if !self.spec.look.bare {
            arranged::paint_numbers(own, time, &Inks::of(&self.spec.look), camera, frame);
        }
    }

    /// What one shape shows, or else all the results, on a transparent background, with its place on the canvas.
    /// It has more pixels than the canvas there if its sources have, but no side is longer than `largest`.
    pub(super) fn render_result(
        &mut self,
        shape: Option<usize>,
        largest: f64,
        renderer: &mut Renderer,
    ) -> Result<(RgbaImage, Bounds)> {
        let is_wanted = |link: &usize| shape.is_none_or(|shape| self.doc.links[*link].to == shape);
        let links: Vec<usize> = self.doc.live_links().map(|(link, _)| link).filter(is_wanted).collect();
        let strips = || links.iter().map(|&link| &self.geometry.strips[link]);
        let bounds = links.iter().map(|&link| self.geometry.result(link)).reduce(Bounds::union);
        let bounds =
            bounds.ok_or_else(|| Error::setting("there is no result yet; drag from one shape to another first"))?;
        let texel = self.doc.images.iter().map(|image| image.scale).fold(f64::INFINITY, f64::min);
        let detail = strips().map(|strip| (strip.from.area() / strip.to.area()).sqrt() / texel).fold(1.0, f64::max);
        let density = detail.round().min(4.0).min(largest / (bounds.size().max_element() + 2.0));
        let corner = (bounds.min * density + 1e-3).floor();
        let size = (bounds.max * density - corner - 1e-3).ceil().as_uvec2();

        let mut frame = Frame::new(Viewport::new(size.x, size.y).with_scale(1.0), Color::default());
        let pictures: Vec<_> = self.doc.images.iter().filter_map(ImageSnapshot::of).collect();
        let room = frame.viewport.rect();
        for link in links {
            self.paint_link(link, 1.0, &pictures, Camera { origin: -corner, zoom: density, room }, &mut frame);
        }
        Ok((renderer.start_image(&frame)?.finish()?, Bounds::sized(corner / density, size.as_dvec2() / density)))
    }
}
