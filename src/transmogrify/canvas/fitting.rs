//! A tap that fits a shape to a chart, shapes that snap to one, and the chips that offer what to do with it.

use glam::{DVec2, Vec2, vec2};

use super::camera::Camera;
use super::palette::Command;
use super::{Canvas, Item};
use crate::layout::Rect;
use crate::marks::{Align, Font, Inks, Label, Sheet};
use crate::shape::{Band, Form};
use crate::spec::{Labels, Layout, Shape};
use crate::transmogrify::fit::{self, Pictures};

/// All in points: how far from a line a tap may fall, and how far from a fit a trace may be let go.
const TAP_REACH: f64 = 12.0;
const SNAP_REACH: f64 = 28.0;
const CHIP_HEIGHT: f32 = 44.0;
const CHIP_GAP: f32 = 8.0;
const CHIP_TEXT: f32 = 15.0;
const NO_FIT: &str = "No pie, band or line fits there. Draw its shape with a finger instead";

/// A button on the canvas, under the shape that it is about.
pub(super) struct Chip {
    pub rect: Rect,
    label: &'static str,
    pub command: Command,
}

impl Canvas {
    pub(super) fn tap_on_picture(&mut self, point: DVec2, camera: Camera) {
        let pictures = Pictures::of(&self.doc.images);
        match fit::fit(&pictures, point, TAP_REACH / camera.zoom) {
            Some(shape) => match self.doc.shapes.iter().position(|own| *own == shape) {
                Some(known) => self.select_shape(known),
                None => self.add_selected(shape),
            },
            None => {
                self.select(self.image_at(point).map(Item::Image));
                self.editor.notice = pictures.at(point).map(|_| NO_FIT.into());
            }
        }
    }

    /// The fit of the same kind that a shape lies near.
    pub(super) fn fit_near(&self, shape: &Shape, camera: Camera) -> Option<Shape> {
        let (band, pictures) = (Band::new(shape), Pictures::of(&self.doc.images));
        let (middle, own) = (band.point(0.5, 0.5), band.bounds);
        let (found, reach) = match shape.form {
            Form::Ring { outer, .. } => (fit::fit_round(&pictures, own.center())?, 0.45 * outer),
            Form::Double(_) => (fit::fit_area(&pictures, middle)?, SNAP_REACH / camera.zoom),
            Form::Trace { .. } => {
                (fit::fit_line(&pictures, middle, SNAP_REACH / camera.zoom)?, SNAP_REACH / camera.zoom)
            }
            _ => return None,
        };
        let other = Band::new(&found).bounds;
        let is_near = (other.min - own.min).abs().max((other.max - own.max).abs()).max_element() < reach;
        is_near.then_some(Shape { flips: shape.flips, ..found })
    }

    /// Links a source to a new destination in a layout, and shows both.
    pub(super) fn arrange(&mut self, from: usize, layout: Layout) -> crate::Result<()> {
        let link = self.edit(|doc| doc.add_destination(from, layout, Labels::Level))?;
        self.add_link(link);
        // With room under it for a chip.
        let mut view = self.everything();
        view.max.y += 0.12 * view.size().y;
        self.doc.view = Some(super::camera::stored(view));
        Ok(())
    }

    /// Works out the layouts that suit the selected shape, once it has been let go.
    pub(super) fn follow_selection(&mut self) {
        let shape = self.selected_shape().filter(|_| self.editor.holds.is_empty());
        if let Some(shape) = shape.filter(|&shape| self.editor.suited.as_ref().is_none_or(|(known, _)| known != shape))
        {
            self.editor.suited = Some((shape.clone(), self.doc.layouts_for(shape)));
        }
    }

    /// What would make the selected shape comparable, and has not been done.
    pub(super) fn offers(&self) -> Vec<(&'static str, &'static str, Command)> {
        let Some(Item::Shape(index)) = self.editor.selected else { return Vec::new() };
        if self.doc.is_filled(index) {
            let has_values = self.editor.exhibit.is_none() && !self.readings(Some(index)).is_empty();
            return Vec::from_iter(has_values.then_some((
                "Values",
                "The estimated numbers, as a table",
                Command::Values,
            )));
        }
        let suited = self.editor.suited.iter().filter(|(shape, _)| *shape == self.doc.shapes[index]);
        let is_new = |layout: &&Layout| self.doc.links.iter().all(|link| (link.from, link.layout) != (index, **layout));
        let offer = |&layout: &Layout| {
            let (_, _, label, hint) = Layout::ALL.into_iter().find(|own| own.0 == layout)?;
            Some((label, hint, Command::Arrange(index, layout)))
        };
        suited.flat_map(|(_, layouts)| layouts).filter(is_new).filter_map(offer).collect()
    }

    pub(super) fn chips(&self, camera: Camera) -> Vec<Chip> {
        let Some(Item::Shape(index)) = self.editor.selected else { return Vec::new() };
        let results =
            self.doc.live_links().filter(|(_, link)| link.to == index).map(|(link, _)| self.geometry.result(link));
        let bounds = results.fold(self.geometry.band(index).bounds, crate::shape::Bounds::union);
        let offers = self.offers();
        let width = |label: &str| Font::bold(CHIP_TEXT).width(label).max(36.0) + 36.0;
        let half = vec2(offers.iter().map(|own| width(own.0) + CHIP_GAP).sum::<f32>() - CHIP_GAP, CHIP_HEIGHT) / 2.0;
        let under = camera.to_screen(glam::dvec2(bounds.center().x, bounds.max.y)) + vec2(0.0, 16.0 + half.y);
        let mut corner = camera.kept_in_view(under, half) - half;
        let chip = |(label, _, command): (&'static str, _, Command)| {
            let half = vec2(width(label), CHIP_HEIGHT) / 2.0;
            let rect = Rect::around(corner + half, half);
            corner.x = rect.right + CHIP_GAP;
            Chip { rect, label, command }
        };
        offers.into_iter().map(chip).collect()
    }

    pub(super) fn chip_at(&self, at: Vec2, camera: Camera) -> Option<Command> {
        self.chips(camera).into_iter().find(|chip| chip.rect.contains(at)).map(|chip| chip.command)
    }

    pub(super) fn paint_chips(&self, camera: Camera, inks: &Inks, sheet: &mut Sheet) {
        for Chip { rect, label, .. } in self.chips(camera) {
            sheet.outlined(rect, CHIP_HEIGHT / 2.0, inks.text, inks.background);
            sheet.label(Label::new(label, Font::bold(CHIP_TEXT), rect.center(), Align::Middle, inks.background));
        }
    }
}
