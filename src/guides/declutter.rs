//! Keeps moving text readable: no label is printed over another, or runs out of the frame.

use glam::Vec2;

use super::KeyedLabel;
use crate::layout::Rect;
use crate::marks::Label;
use crate::timing::{lerp, stage};

/// Fades each label that meets an earlier one, or the edge of the frame. At a `strength` of 0 it changes nothing.
/// The fade follows the distance, so the picture stays continuous in time.
pub(crate) fn declutter<'a>(labels: impl Iterator<Item = &'a mut KeyedLabel>, frame: Rect, strength: f32) {
    let mut placed: Vec<Placed> = Vec::new();
    for label in labels.filter(|label| label.opacity() > 0.0) {
        let boxes = Vec::from_iter(label.lines.iter().map(Label::corners));
        let bounds = Rect::holding(boxes.iter().flatten().copied());
        let room = frame.intersection(&label.clip);
        let margins =
            [bounds.left - room.left, bounds.top - room.top, room.right - bounds.right, room.bottom - bounds.bottom];
        let mut visibility = stage(margins.into_iter().fold(f32::MAX, f32::min), -0.5, 1.0);
        for other in placed.iter().filter(|other| other.bounds.distance(&bounds) < CLEAR) {
            let gaps = boxes.iter().flat_map(|own| other.boxes.iter().map(move |theirs| gap(own, theirs)));
            let nearness = 1.0 - stage(gaps.fold(f32::MAX, f32::min), 0.0, CLEAR);
            visibility = visibility.min(1.0 - nearness * (other.opacity * 4.0).min(1.0));
        }
        label.fade(lerp(1.0, visibility, strength));
        placed.push(Placed { boxes, bounds, opacity: label.opacity() });
    }
}

/// In points. Labels that are so far apart leave each other alone.
const CLEAR: f32 = 1.2;

struct Placed {
    boxes: Vec<[Vec2; 4]>,
    bounds: Rect,
    opacity: f32,
}

/// The widest gap between two turned boxes along any of their sides. It is negative if they overlap.
pub(crate) fn gap(a: &[Vec2; 4], b: &[Vec2; 4]) -> f32 {
    let along = |direction: Vec2| {
        let [own, other] = [a, b].map(|corners| corners.map(|corner| corner.dot(direction)));
        let least = |places: [f32; 4]| places.into_iter().fold(f32::MAX, f32::min);
        let greatest = |places: [f32; 4]| places.into_iter().fold(f32::MIN, f32::max);
        (least(own) - greatest(other)).max(least(other) - greatest(own))
    };
    let directions = [a, b].map(|corners| (corners[3] - corners[0]).normalize_or(Vec2::Y));
    directions.into_iter().flat_map(|direction| [direction, direction.perp()]).map(along).fold(f32::MIN, f32::max)
}
