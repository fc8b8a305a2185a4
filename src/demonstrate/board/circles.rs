//! Where the circles are once a hand has moved, resized or painted some of them.

use std::f32::consts::TAU;

use glam::{Vec2, vec2};

use super::bars::Bar;
use super::pose::Pose;
use super::tools::radius_of;
use crate::demonstrate::evidence::Evidence;
use crate::layout::Rect;
use crate::marks::{Color, Piece, Rows};
use crate::spec::BoardView;
use crate::timing::lerp;

/// The least radius of a circle that has been picked out.
pub(super) const PICKED_RADIUS: f32 = 6.5;

/// A board with what was demonstrated on it.
#[derive(Clone, Copy)]
pub(super) struct Demonstrated<'a> {
    pub pose: &'a Pose,
    pub evidence: &'a Evidence,
    /// How far the marks have gone to where they were demonstrated.
    pub shown: f32,
}

/// A row's last piece as a circle of a board.
pub(super) fn circle_of(piece: Piece, pose: &Pose, row: usize) -> Piece {
    if let (Some(unit), true) = (pose.scatter.unit(row), pose.board.view == BoardView::Scatter && piece.bend > 0.0) {
        // A ring's own middle lies on its rim.
        return Piece::dot(pose.point(row, unit), piece.center.distance(pose.point(row, unit)), piece.color);
    }
    let radius = if piece.reach == Vec2::ZERO { piece.half_width } else { piece.half_width.min(pose.radius) };
    Piece::dot(piece.center, radius, piece.color)
}

impl<'a> Demonstrated<'a> {
    /// With all of its demonstrations in their places.
    pub fn whole(pose: &'a Pose, evidence: &'a Evidence) -> Self {
        Self { pose, evidence, shown: 1.0 }
    }

    /// Where a bar is, if it has been dragged or resized.
    pub fn changed_bar(&self, bar: &Bar) -> Option<Rect> {
        let (place, length) = (self.evidence.bars.get(&bar.name), self.evidence.lengths.get(&bar.name));
        place.or(length)?;
        let [first, last] = self.pose.all_bars(bar);
        let all = last - first;
        let [mut foot, mut tip] = self.pose.orientation.corners(bar.rect);
        if let Some(share) = place {
            let half = (tip.x - foot.x) / 2.0;
            foot.x = first.x + (all.x * share).max(half).min(all.x - half) - half;
            tip.x = foot.x + 2.0 * half;
        }
        if let Some(share) = length {
            tip.y = foot.y + all.y * share;
        }
        Some(bar.rect.mix(&self.pose.orientation.rect([foot, tip]), self.shown))
    }

    fn demonstrated_place(&self, row: usize) -> Option<Vec2> {
        let piled = self.evidence.piles.iter().enumerate().find_map(|(index, pile)| {
            let level = pile.iter().position(|&own| own == row)? as f32;
            let foot = self.pose.point(row, vec2((index + 1) as f32 / (self.evidence.piles.len() + 1) as f32, 0.25));
            let pitch = (2.0 * PICKED_RADIUS).min(self.pose.plot(row).height() * 0.7 / pile.len() as f32);
            Some(foot - Vec2::Y * level * pitch)
        });
        piled.or_else(|| Some(self.pose.point(row, *self.evidence.places.get(&row)?)))
    }

    /// A row as a circle, wherever it is now.
    pub fn circle(&self, row: usize) -> Option<Piece> {
        let pose = self.pose;
        let place = self.demonstrated_place(row);
        let own = pose.rows.of(row).last().map(|piece| circle_of(piece, pose, row));
        let mut own = own.or_else(|| Some(Piece::dot(place?, 0.0, pose.chart.color_of(row))))?;
        let carrier = pose.bars.iter().find(|bar| bar.rows.binary_search(&(row as u32)).is_ok());
        if let Some((bar, now)) = carrier.and_then(|bar| Some((bar.rect, self.changed_bar(bar)?))) {
            own.center = now.center() + (own.center - bar.center()) * now.size() / bar.size().max(Vec2::splat(0.1));
        }
        let (size, paint) = (self.evidence.sizes.get(&row), self.evidence.paints.get(&row));
        if place.is_none() && size.is_none() && paint.is_none() {
            return Some(own);
        }
        let radius = size.map_or(own.half_width.max(PICKED_RADIUS), |&size| radius_of(size));
        let color = paint.copied().unwrap_or_else(|| pose.chart.color_of(row));
        Some(own.mix(Piece::dot(place.unwrap_or(own.center), radius, color), self.shown))
    }

    /// The rows that are not as the board has them, in order: those that were changed, and those of dragged bars.
    pub fn displaced(&self) -> Vec<usize> {
        let dragged = self.pose.bars.iter().filter(|bar| self.pose.has_circles && self.changed_bar(bar).is_some());
        let mut rows =
            Vec::from_iter(dragged.flat_map(|bar| &bar.rows).map(|&row| row as usize).chain(self.evidence.rows()));
        rows.sort_unstable();
        rows.dedup();
        rows
    }
}

/// Some rows in order, each with the circle to draw in its place, or with none.
pub(super) type Changes = Vec<(usize, Option<Piece>)>;

pub(super) fn changed(rows: &Rows, changes: Changes) -> Rows {
    let own = rows.clone();
    Rows::new(rows.count, rows.parts, rows.crowding, move |row, part| {
        match changes.binary_search_by_key(&row, |change| change.0) {
            Ok(index) => changes[index].1.filter(|_| part + 1 == own.parts),
            Err(_) => own.piece(row, part),
        }
    })
}

/// An outline a little way outside a circle: whole, or in so many dashes.
pub(super) fn ring(circle: Piece, gap: f32, dashes: u8, color: Color) -> impl Iterator<Item = Piece> {
    let (radius, step) = (circle.half_width + gap, TAU / f32::from(dashes));
    (0..dashes).map(move |dash| {
        let start = step * f32::from(dash);
        let angles = [start, lerp(start, start + step, if dashes == 1 { 1.0 } else { 0.42 })];
        let color = color.faded(circle.color.opacity() * 4.0);
        Piece { cap: 1.0, ..Piece::wedge(circle.center, angles, [radius - 0.8, radius + 0.8], color) }
    })
}
