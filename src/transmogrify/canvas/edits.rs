//! Changes to a canvas that are more than a drag: linking, adding, freezing and removing.

use glam::{DVec2, Vec2, dvec2};

use super::room::LARGEST_FROZEN;
use super::{Canvas, Item};
use crate::shape::{Band, Bounds, FARTHEST};
use crate::spec::{CanvasSpec, Image, Link, Shape};
use crate::stage::{Cue, Stage};
use crate::transmogrify::Template;
use crate::{Renderer, Result, Viewport};

/// The longer side of a shape from the palette, in points.
const NEW_SHAPE: f64 = 240.0;
/// The longest side of a result that is frozen, saved or copied.
const LARGEST_RESULT: f64 = 8192.0;

impl CanvasSpec {
    pub(super) fn shows_result(&self, shape: usize) -> bool {
        self.live_links().any(|(_, link)| link.to == shape)
    }

    /// Whether a result lies in it, live or frozen.
    pub(super) fn is_filled(&self, shape: usize) -> bool {
        self.links.iter().any(|link| link.to == shape)
    }

    /// A result that is dragged over another link's shape is being laid on it, not linked to it.
    pub(super) fn may_link(&self, from: usize, to: usize) -> bool {
        !self.shows_result(from) || self.live_links().all(|(_, link)| link.from != to && link.to != to)
    }

    fn remove(&mut self, item: Item) {
        match item {
            Item::Image(index) => drop(self.images.remove(index)),
            Item::Shape(index) => {
                self.shapes.remove(index);
                self.links.retain(|link| link.from != index && link.to != index);
                let ends = self.links.iter_mut().flat_map(|link| [&mut link.from, &mut link.to]);
                ends.for_each(|end| *end -= usize::from(*end > index));
            }
        }
    }

    /// Moves an image. Within `snap` of another's edge it lies against it, so that one source can span both.
    pub(super) fn place_image(&mut self, index: usize, corner: DVec2, scale: f64, snap: f64) {
        (self.images[index].at, self.images[index].scale) =
            (corner.clamp(-DVec2::splat(FARTHEST), DVec2::splat(FARTHEST)).into(), scale);
        let own = self.images[index].bounds();
        let others = self.images.iter().enumerate().filter(|&(at, _)| at != index).map(|(_, other)| other.bounds());
        let near: Vec<Bounds> = others.filter(|other| other.grown(snap).touches(own)).collect();
        for axis in 0..2 {
            let gaps = near.iter().flat_map(|other| [other.min - own.max, other.max - own.min, other.min - own.min]);
            let least =
                gaps.map(|gap| gap[axis]).filter(|gap| gap.abs() < snap).min_by(|a, b| a.abs().total_cmp(&b.abs()));
            self.images[index].at[axis] += least.unwrap_or(0.0);
        }
    }

    pub(in crate::transmogrify) fn occupied(&self) -> impl Iterator<Item = Bounds> + '_ {
        self.images.iter().map(Image::bounds).chain(self.shapes.iter().map(|shape| Band::new(shape).bounds))
    }

    /// The shapes, moved as one to where there is room.
    pub(crate) fn beside_the_rest(&self, shapes: &[Shape]) -> Vec<Shape> {
        let own = shapes.iter().map(|shape| Band::new(shape).bounds).reduce(Bounds::union);
        let shift = own.map(|own| self.room_beside(own)).unwrap_or_default();
        shapes.iter().map(|shape| shape.shifted(shift)).collect()
    }

    /// What takes a box to the right of all that is there or below it, whichever makes the better picture.
    pub(in crate::transmogrify) fn room_beside(&self, own: Bounds) -> DVec2 {
        let Some(rest) = self.occupied().reduce(Bounds::union) else { return DVec2::ZERO };
        let apart = (rest.size() + own.size()) / 2.0 + 0.07 * rest.size().max_element();
        let [right, below] = [DVec2::X, DVec2::Y].map(|way| rest.center() + way * apart);
        let shrinking =
            |center| (rest.union(Bounds::centered(center, own.size())).size() / dvec2(16.0, 9.0)).max_element();
        let center = if shrinking(right) <= shrinking(below) { right } else { below };
        (center - own.center()).round()
    }
}

impl Canvas {
    /// Links two shapes, and plays the link.
    pub(super) fn link(&mut self, from: usize, to: usize) {
        let again = self.doc.links.iter().find(|link| (link.from, link.to) == (from, to));
        self.add_link(again.copied().unwrap_or(Link::new(from, to)));
    }

    /// A live result is no picture, so those that the source lies on are frozen.
    pub(super) fn add_link(&mut self, link: Link) {
        let Link { from, to, .. } = link;
        let source = self.geometry.band(from);
        let spine = [0.1, 0.3, 0.5, 0.7, 0.9].map(|u| source.point(u, 0.5));
        let is_under = |&shape: &usize| {
            shape == from
                || (shape != to && spine.iter().filter(|&&at| self.geometry.band(shape).contains(at, 0.0)).count() > 1)
        };
        let under = Vec::from_iter(self.doc.live_links().map(|(_, link)| link.to).filter(is_under));
        if under.is_empty() && self.doc.images.iter().all(|image| image.bounds().overlap(source.bounds) == 0.0) {
            self.tell("That shape lies on no picture, so its warp is empty. Drag it onto one");
        }
        self.editor.to_freeze.extend(under);
        let after_links = self.steps().last().map_or(0, |last| last.saturating_add(1));
        // A frozen picture may have outlived its link, and must be there to be read.
        let step = self.doc.images.iter().map(|image| image.step).fold(after_links, u32::max);
        self.edit(|doc| {
            doc.links.retain(|other| (other.from, other.to) != (from, to));
            doc.links.push(Link { step, until: None, ..link });
        });
        self.select_shape(to);
        let seconds = self.duration() * (1.0 - 1.0 / self.steps().len().max(1) as f64);
        self.editor.cue = Some(Cue { seconds, plays: true });
    }

    /// Adds a shape or a transmogrifier at a handy size: about a point of the screen, or else where there is most room.
    pub fn add(&mut self, template: &Template, at: Option<Vec2>, viewport: Viewport) {
        const PLACES: u32 = 12;
        let (camera, own) = (self.camera(viewport), template.bounds());
        let seen = camera.sees(self.heading(viewport).body());
        let handy = NEW_SHAPE * template.shapes().count() as f64;
        let scale = (handy / camera.zoom).min(0.6 * seen.size().min_element()) / own.size().max_element();
        let size = own.size() * scale + 60.0 / camera.zoom;
        let occupied: Vec<Bounds> = self.doc.occupied().collect();
        let crowding = |center: &DVec2| {
            let covered: f64 = occupied.iter().map(|other| other.overlap(Bounds::centered(*center, size))).sum();
            covered + center.distance(seen.center()) / camera.zoom
        };
        let cell = |at: u32| glam::uvec2(at % PLACES, at / PLACES).as_dvec2();
        let place = |at: u32| seen.min + size / 2.0 + (seen.size() - size) * cell(at) / f64::from(PLACES - 1);
        let roomiest = (0..PLACES * PLACES).map(place).min_by(|a, b| crowding(a).total_cmp(&crowding(b)));
        let center = at.map(|at| camera.to_canvas(at)).or(roomiest).unwrap_or_default();
        let motion =
            glam::DAffine2::from_scale_angle_translation(DVec2::splat(scale), 0.0, center - own.center() * scale);
        let Ok(shape) = template.shape.moved(motion).checked() else { return };
        let fitted = at.and_then(|_| self.fit_near(&shape, camera));
        self.add_selected(fitted.unwrap_or(shape));
        if let Some((destination, link)) = &template.destination
            && let Ok(destination) = destination.moved(motion).checked()
        {
            let from = self.doc.shapes.len() - 1;
            let to = self.edit(|doc| doc.add_shape(destination));
            self.add_link(Link { from, to, ..*link });
        }
    }

    /// The selected shape, with its source if it shows a result.
    pub fn selected_template(&self) -> Option<Template> {
        let shape = self.selected_shape()?.clone();
        let result = self.selected_result();
        let link = self.doc.live_links().map(|(_, link)| *link).filter(|link| Some(link.to) == result).last();
        Some(match link {
            Some(link) => Template { shape: self.doc.shapes[link.from].clone(), destination: Some((shape, link)) },
            None => shape.into(),
        })
    }

    /// Adds a shape as it is, and selects it.
    pub(super) fn add_selected(&mut self, shape: Shape) {
        let index = self.edit(|doc| doc.add_shape(shape));
        // It is linked next, which only this tool does.
        self.editor.tool = super::Tool::Trace;
        self.select_shape(index);
    }

    /// Lays a picture beside the rest, and shows everything.
    pub fn add_image(&mut self, mut image: Image) {
        if let Some(rest) = self.doc.occupied().reduce(Bounds::union) {
            image.at = [rest.max.x.ceil() + (0.04 * rest.size().x).round(), rest.min.y.round()];
        }
        self.edit(|doc| doc.images.push(image));
        self.select(Some(Item::Image(self.doc.images.len() - 1)));
        self.fit();
    }

    /// Links the selected shape to a rectangle as long and as wide as it is. A selected picture gets a rectangle round it.
    pub fn straighten(&mut self) {
        match self.editor.selected {
            Some(Item::Shape(from)) => {
                let straight = self.doc.beside_the_rest(&[self.doc.shapes[from].straightened()]).remove(0);
                let Ok(straight) = straight.checked() else { return };
                let to = self.edit(|doc| doc.add_shape(straight));
                self.link(from, to);
                self.fit();
            }
            Some(Item::Image(image)) => self.add_selected(self.doc.images[image].bounds().shape()),
            None => {}
        }
    }

    /// Moves the selected shape by so many canvas pixels. Says whether there is one.
    pub fn nudge(&mut self, by: DVec2) -> bool {
        let Some(Item::Shape(index)) = self.editor.selected else { return false };
        self.reshape(index, self.doc.shapes[index].shifted(by));
        true
    }

    pub fn selected_shape(&self) -> Option<&Shape> {
        if let Some(Item::Shape(index)) = self.editor.selected { self.doc.shapes.get(index) } else { None }
    }

    /// The selected shape, if it shows a result.
    pub fn selected_result(&self) -> Option<usize> {
        let Some(Item::Shape(index)) = self.editor.selected else { return None };
        self.doc.shows_result(index).then_some(index)
    }

    pub fn remove_selected(&mut self) {
        if let Some(item) = self.editor.selected.filter(|_| self.may_remove_selected()) {
            self.remove(item);
        }
    }

    /// Other people's gestures go on.
    pub(super) fn remove(&mut self, item: Item) {
        self.edit(|doc| doc.remove(item));
        let editor = &mut self.editor;
        let renumbered = |shape: usize| Item::Shape(shape).without(item).map(Item::index);
        editor.selected = editor.selected.and_then(|selected| selected.without(item));
        editor.to_freeze = editor.to_freeze.iter().copied().filter_map(renumbered).collect();
        editor.lit = editor.lit.iter().copied().filter_map(renumbered).collect();
        editor.holds.retain_mut(|hold| hold.survives(item));
    }

    /// The selected result, or else all of them, on a transparent background.
    pub fn result(&mut self, renderer: &mut Renderer) -> Result<image::RgbaImage> {
        Ok(self.render_result(self.selected_result(), LARGEST_RESULT, renderer)?.0)
    }

    /// Turns what a shape shows into a picture under it, which other shapes can then take as their source.
    /// Its links still play, and the picture takes their place as the last of them lands.
    pub(super) fn freeze(&mut self, shape: usize, renderer: &mut Renderer) -> Result<()> {
        let largest = if self.editor.exhibit.is_some() { LARGEST_FROZEN } else { LARGEST_RESULT };
        let (pixels, place) = self.render_result(Some(shape), largest, renderer)?;
        let scale = place.size().x / f64::from(pixels.width());
        let mut frozen = Image::from(pixels);
        frozen.at = place.min.into();
        frozen.scale = scale;
        // A shape may be far vaster than a picture can be.
        frozen.load()?;
        let fills = |link: &Link| link.to == shape && !link.is_frozen();
        let last_step = self.doc.links.iter().filter(|link| fills(link)).map(|link| link.step).max();
        let landed = last_step.unwrap_or(0).saturating_add(1);
        frozen.step = landed;
        self.edit(|doc| {
            doc.images.push(frozen);
            doc.links.iter_mut().filter(|link| fills(link)).for_each(|link| link.until = Some(landed));
        });
        // Its handles would lie over the picture.
        if self.editor.selected == Some(Item::Shape(shape)) {
            self.select(None);
        }
        Ok(())
    }
}
