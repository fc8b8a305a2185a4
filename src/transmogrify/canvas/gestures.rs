//! Fingers and the mouse on the canvas. Each `Hold` is one hand's gesture, so several people can work at once.

use glam::{DVec2, Vec2};

use super::camera::Camera;
use super::handles::{Handle, dragged};
use super::hold::{Act, Finger, Hold};
use super::{Canvas, Item, Tool};
use crate::Viewport;
use crate::interact::SLOP;
use crate::shape::Form;
use crate::spec::Shape;
use crate::stage::{Cursor, Input, Reaction};

/// Both in points: how near a handle must be hit, and how far one hand spans.
const HANDLE_REACH: f32 = 16.0;
const HAND: f32 = 260.0;
/// How far fingers on free space go before it is settled what they mean.
const DECIDING: f32 = 30.0;
/// How far apart the fingers of two hands may start a pinch.
const WIDEST_PINCH: f32 = 900.0;

pub(super) const HELP: [(&str, &str); 13] = [
    ("Tap a pie, a band or a line", "Fit a shape to it"),
    ("Drag on free space", "Trace a shape"),
    ("Two fingers side by side", "Draw a double trace"),
    ("Drag from a shape to another", "Link them. A result is frozen first"),
    ("Drag a shape, or its top left grip", "Move it. The grip never links"),
    ("Two fingers on a shape, or its top right grip", "Turn and scale it"),
    ("White, blue and red dots", "Control points, width, and density along the spine"),
    ("Pinch on free space, or the wheel", "Zoom"),
    ("Three fingers, or the right or middle button", "Pan"),
    ("Arrow keys", "Nudge the selected shape by a pixel, or with Shift by ten"),
    ("0", "Show everything"),
    ("M", "Magnet: snap traces to edges"),
    ("Delete", "Remove the selection"),
];

/// Whether two young strokes, too far apart for one hand, go straight toward each other or apart.
fn pinches_with(own: &Hold, other: &Hold) -> bool {
    let is_young = |hold: &Hold, least: f32| {
        matches!(hold.act, Act::Stroke(_)) && (least..4.0 * DECIDING).contains(&hold.travel())
    };
    is_young(own, DECIDING) && is_young(other, SLOP) && {
        let [first, second] = [&own.fingers[0], &other.fingers[0]];
        let between = second.start - first.start;
        let [going, coming] = [first, second].map(|own| (own.at - own.start).normalize().dot(between.normalize()));
        between.length() < WIDEST_PINCH && going * coming < -0.7
    }
}

impl Canvas {
    pub(super) fn gesture(&mut self, input: Input, viewport: Viewport) -> Reaction {
        if !matches!(input, Input::Drag { .. }) {
            self.catch_up(viewport);
        }
        let camera = self.camera(viewport);
        let mut cursor = Cursor::Arrow;
        match input {
            Input::Hover(at) | Input::Press { at, .. } | Input::Drag { at, .. } | Input::Release { at, .. }
                if !at.is_finite() => {}
            Input::Hover(at) if self.chip_at(at, camera).is_some() || self.handle_at(at, camera).is_some() => {
                cursor = Cursor::Hand
            }
            Input::Hover(at) if self.editor.tool == Tool::Pictures || self.grabs(at, camera).is_some() => {
                cursor = Cursor::Grab
            }
            Input::Hover(_) => cursor = Cursor::Crosshair,
            Input::Press { id, at } => {
                self.lift(id, false, viewport);
                self.press(Finger { id, start: at, at }, camera);
            }
            Input::Drag { id, at } => self.drag(id, at, viewport),
            Input::Release { id, at } => {
                self.drag(id, at, viewport);
                self.catch_up(viewport);
                self.lift(id, true, viewport);
            }
            Input::Cancel { id } => self.lift(id, false, viewport),
            Input::Scroll { at, by } => self.move_view(at, at + by, 1.0, viewport),
            Input::Steer { at, by, factor } => self.move_view(at, at + by, factor, viewport),
            Input::Secondary(_) => self.finish_sketch(viewport),
            Input::Leave => {}
        }
        self.follow_selection();
        Reaction { cursor, ..Reaction::default() }
    }

    fn handle_at(&self, at: Vec2, camera: Camera) -> Option<(usize, Handle, DVec2)> {
        let distance = |found: &(usize, Handle, DVec2)| camera.to_screen(found.2).distance(at);
        let of_shape =
            |&shape: &usize| self.handles(shape, camera).into_iter().map(move |(handle, place)| (shape, handle, place));
        let handles = self.editor.lit.iter().flat_map(of_shape).filter(|found| distance(found) < HANDLE_REACH);
        handles.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// The smallest shape under a point, so that none can hide another.
    fn shape_at(&self, at: Vec2, camera: Camera, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let is_hit = |&shape: &usize| {
            is_wanted(shape) && self.geometry.band(shape).contains(camera.to_canvas(at), 10.0 / camera.zoom)
        };
        let area = |shape: &usize| self.geometry.band(*shape).area();
        (0..self.doc.shapes.len()).rev().filter(is_hit).min_by(|a, b| area(a).total_cmp(&area(b)))
    }

    /// The other tools draw over shapes, or reach under them.
    fn grabs(&self, at: Vec2, camera: Camera) -> Option<usize> {
        self.shape_at(at, camera, |_| self.editor.tool == Tool::Trace)
    }

    pub(super) fn image_at(&self, point: DVec2) -> Option<usize> {
        self.doc.images.iter().rposition(|image| image.bounds().contains(point))
    }

    pub(super) fn select_shape(&mut self, index: usize) {
        self.select(Some(Item::Shape(index)));
        if !self.editor.lit.contains(&index) {
            self.editor.lit.push(index);
        }
    }

    /// Other people's shapes stay lit for as long as they are held.
    pub(super) fn select(&mut self, item: Option<Item>) {
        self.editor.lit = self.editor.holds.iter().filter_map(Hold::shape).collect();
        self.editor.selected = item;
    }

    fn press(&mut self, finger: Finger, camera: Camera) {
        let (at, point) = (finger.at, camera.to_canvas(finger.at));
        self.editor.notice = None;
        if let Some(command) = self.chip_at(at, camera) {
            return self.editor.holds.push(Hold::new(finger, Act::Chip(command)));
        }
        let (handle, shape) = (self.handle_at(at, camera), self.grabs(at, camera));
        let touched = handle.map(|(shape, ..)| shape).or(shape);
        let is_near = |hold: &Hold| hold.fingers.iter().any(|other| other.at.distance(at) < HAND);
        let joins = |hold: &Hold| match hold.act {
            Act::Shape { index, .. } | Act::Handle { index, .. } => touched.map_or_else(
                || self.geometry.band(index).bounds.contains(point) && is_near(hold),
                |touched| touched == index,
            ),
            Act::Image { index, .. } => self.image_at(point) == Some(index),
            Act::Stroke(_) | Act::Pair { is_settled: false, .. } => {
                touched.is_none() && is_near(hold) && hold.travel() < DECIDING
            }
            Act::View => touched.is_none() && is_near(hold),
            Act::Pair { .. } | Act::Chip(_) | Act::Spent => false,
        };
        if let Some(joined) = self.editor.holds.iter().position(joins) {
            let mut hold = self.editor.holds.remove(joined);
            hold.fingers.push(finger);
            hold.act = match hold.act {
                Act::Stroke(_) => {
                    Act::Pair { sides: [0, 1].map(|at| vec![camera.to_canvas(hold.fingers[at].at)]), is_settled: false }
                }
                Act::Pair { .. } => Act::View,
                Act::Shape { index, first, .. } | Act::Handle { index, first, .. } => Act::moving(index, first, false),
                other => other,
            };
            return self.regrip(hold);
        }
        let act = match (handle, shape, self.editor.tool) {
            (Some((index, handle, place)), ..) => {
                Act::Handle { index, first: self.doc.shapes[index].clone(), handle, place }
            }
            (_, Some(index), _) => Act::moving(index, self.doc.shapes[index].clone(), true),
            (.., Tool::Pictures) => {
                let image = self.image_at(point);
                self.select(image.map(Item::Image));
                let first = image.map(|index| (index, self.doc.images[index].clone()));
                first.map_or(Act::View, |(index, first)| Act::Image { index, base: first.clone(), first })
            }
            _ => Act::Stroke(vec![point]),
        };
        touched.into_iter().for_each(|index| self.select_shape(index));
        self.editor.holds.push(Hold::new(finger, act));
    }

    /// Carries on from how things are now, after a finger has come or gone.
    fn regrip(&mut self, mut hold: Hold) {
        hold.fingers.iter_mut().for_each(|finger| finger.start = finger.at);
        match &mut hold.act {
            Act::Shape { index, base, .. } => *base = self.doc.shapes[*index].clone(),
            Act::Image { index, base, .. } => *base = self.doc.images[*index].clone(),
            _ => {}
        }
        self.editor.holds.push(hold);
    }

    fn take_hold(&mut self, id: u64) -> Option<(Hold, usize)> {
        let finger_of = |hold: &Hold| hold.fingers.iter().position(|finger| finger.id == id);
        let (at, finger) = self.editor.holds.iter().enumerate().find_map(|(at, hold)| Some((at, finger_of(hold)?)))?;
        Some((self.editor.holds.remove(at), finger))
    }

    /// A shape that would have no area stays as it last was.
    pub(super) fn reshape(&mut self, index: usize, shape: Shape) {
        if self.doc.shapes[index] != shape
            && let Ok(band) = shape.checked_band()
        {
            self.geometry.offer(&shape, band);
            self.edit(|doc| doc.shapes[index] = shape);
        }
    }

    fn drag(&mut self, id: u64, at: Vec2, viewport: Viewport) {
        let Some((mut hold, finger)) = self.take_hold(id) else { return };
        let (camera, before) = (self.camera(viewport), hold.spread(|finger| finger.at));
        hold.fingers[finger].at = at;
        hold.has_moved |= hold.travel() > SLOP;
        let travel = hold.travel();
        let (start, now) = (hold.spread(|finger| finger.start), hold.spread(|finger| finger.at));
        let scaling = |from: f32| if from > 1.0 { now.1 / from } else { 1.0 };
        // Stops lie where a drag to another shape is apt to begin, so one that is pulled off its shape lets go.
        if let Act::Handle { index, first, handle: Handle::Stop(_), .. } = &hold.act
            && !self.geometry.band(*index).contains(camera.to_canvas(at), f64::from(2.0 * DECIDING) / camera.zoom)
        {
            hold.act = Act::moving(*index, first.clone(), true);
        }
        if matches!(hold.act, Act::Chip(_)) && travel > DECIDING {
            hold.act = Act::Stroke(vec![camera.to_canvas(start.0)]);
        }
        if let Some(other) = self.editor.holds.iter().position(|other| pinches_with(&hold, other)) {
            hold.fingers.append(&mut self.editor.holds.remove(other).fingers);
            let (start, now) = (hold.spread(|finger| finger.start), hold.spread(|finger| finger.at));
            self.move_view(start.0, now.0, now.1 / start.1, viewport);
            return self.editor.holds.push(Hold { act: Act::View, ..hold });
        }
        match &mut hold.act {
            Act::Stroke(points) => points.push(camera.to_canvas(at)),
            Act::Pair { sides, is_settled } => {
                sides.iter_mut().zip(&hold.fingers).for_each(|(side, finger)| side.push(camera.to_canvas(finger.at)));
                if !*is_settled && travel > DECIDING {
                    *is_settled = true;
                    // Fingers that trace go the same way, and fingers that pinch go apart or together.
                    if (now.1 - start.1).abs() > 0.8 * now.0.distance(start.0) {
                        self.move_view(start.0, now.0, scaling(start.1), viewport);
                        hold.act = Act::View;
                    }
                }
            }
            Act::View => self.move_view(before.0, now.0, scaling(before.1), viewport),
            _ if !hold.has_moved => {}
            Act::Shape { .. } | Act::Handle { .. } => hold.is_ahead = true,
            Act::Image { index, base, .. } => {
                let (middle, scale) =
                    (camera.to_canvas(start.0), (base.scale * f64::from(scaling(start.1))).clamp(1e-3, 1e3));
                let corner = camera.to_canvas(now.0) + (DVec2::from(base.at) - middle) * scale / base.scale;
                self.edit(|doc| doc.place_image(*index, corner, scale, 8.0 / camera.zoom));
            }
            Act::Chip(_) | Act::Spent => {}
        }
        self.editor.holds.push(hold);
    }

    /// Brings shapes to where their fingers are. That is dear, so it is done once a frame, however many moves came.
    pub(super) fn catch_up(&mut self, viewport: Viewport) {
        let mut holds = std::mem::take(&mut self.editor.holds);
        for hold in holds.iter_mut().filter(|hold| hold.is_ahead) {
            hold.is_ahead = false;
            self.geometry.is_hurried = true;
            self.follow(hold, self.camera(viewport));
        }
        self.editor.holds = holds;
    }

    fn follow(&mut self, hold: &mut Hold, camera: Camera) {
        let motion = hold.motion(camera);
        match &mut hold.act {
            Act::Shape { index, first, base, may_link, target } => {
                let Finger { start, at, .. } = hold.fingers[0];
                // A shape that it lay on from the start is only its ground.
                let is_other =
                    |other: usize| other != *index && !self.geometry.band(other).contains(camera.to_canvas(start), 0.0);
                *target =
                    self.shape_at(at, camera, |other| *may_link && is_other(other) && self.doc.may_link(*index, other));
                self.reshape(*index, if target.is_some() { first.clone() } else { base.moved(motion) });
            }
            Act::Handle { index, first, handle, place } => {
                let to = motion.transform_point2(*place);
                // A spiral's end may be wound round and round, so it goes on from where it is.
                let is_wound = matches!((&first.form, *handle), (Form::Spiral { .. }, Handle::Point(_)));
                let shape = if is_wound { &self.doc.shapes[*index] } else { first };
                self.reshape(*index, dragged(shape, *handle, *place, to));
            }
            _ => {}
        }
    }

    /// A finger that was not `meant` to lift takes its gesture back.
    fn lift(&mut self, id: u64, is_meant: bool, viewport: Viewport) {
        let Some((mut hold, finger)) = self.take_hold(id) else { return };
        let (camera, at) = (self.camera(viewport), hold.fingers.remove(finger).at);
        let was_hurried = std::mem::take(&mut self.geometry.is_hurried);
        let is_put_down = hold.has_moved && hold.fingers.is_empty();
        match (std::mem::replace(&mut hold.act, Act::Spent), is_meant) {
            (Act::Stroke(points), true) => {
                if !self.stroke(&points, viewport) {
                    self.tap_on_picture(camera.to_canvas(at), camera);
                }
            }
            (Act::Chip(command), true) => self.run(command, viewport),
            (Act::Shape { index, target: None, .. } | Act::Handle { index, handle: Handle::Grip, .. }, true)
                if is_put_down =>
            {
                let fitted = (!self.doc.is_filled(index)).then(|| self.fit_near(&self.doc.shapes[index], camera));
                fitted.flatten().into_iter().for_each(|shape| self.reshape(index, shape));
            }
            (Act::Pair { sides, .. }, true) => self.double_stroke(sides, camera),
            (Act::Shape { index, target: Some(target), .. }, true) => self.link(index, target),
            (Act::Shape { index, first, .. } | Act::Handle { index, first, .. }, false) => self.reshape(index, first),
            (Act::Image { index, first, .. }, false) => self.edit(|doc| doc.images[index] = first),
            (Act::Stroke(_) | Act::Pair { .. } | Act::Chip(_), false) => {}
            (going_on, _) => hold.act = going_on,
        }
        if was_hurried {
            self.geometry.follow(&self.doc);
        }
        if !hold.fingers.is_empty() {
            self.regrip(hold);
        }
    }

    /// The lines that are being drawn.
    pub(super) fn strokes(&self) -> Vec<Vec<DVec2>> {
        let of_hold = |hold: &Hold| match &hold.act {
            Act::Stroke(points) if self.editor.tool != Tool::Curve => vec![points.clone()],
            Act::Pair { sides, .. } => sides.to_vec(),
            _ => Vec::new(),
        };
        self.editor.holds.iter().flat_map(of_hold).chain([self.sketched()]).collect()
    }

    /// The ends of the links that would be made if their fingers were lifted now.
    pub(super) fn pending_links(&self, camera: Camera) -> Vec<[DVec2; 2]> {
        let is_linking = |hold: &&Hold| matches!(hold.act, Act::Shape { target: Some(_), .. });
        let ends = |hold: &Hold| [hold.fingers[0].start, hold.fingers[0].at].map(|at| camera.to_canvas(at));
        self.editor.holds.iter().filter(is_linking).map(ends).collect()
    }

    pub(super) fn is_link_target(&self, shape: usize) -> bool {
        self.editor.holds.iter().any(|hold| matches!(hold.act, Act::Shape { target, .. } if target == Some(shape)))
    }
}
