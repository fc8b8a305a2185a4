//! The one shape that every view's rows are made of, so that any of them can become any other.
//!
//! A piece is a box along a spine that may bend, with ends that may be round. It is a dot when the spine has no
//! length, a line when it is thin, a cell when its ends are square, and a wedge when it bends.

use bytemuck::{Pod, Zeroable};
use glam::{Affine2, Vec2, vec2};

use super::{Color, Shared};
use crate::layout::Rect;
use crate::timing::{Easing, lerp};

/// Twin: `Piece` in `shaders/piece.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Piece {
    /// The middle of the spine.
    pub center: Vec2,
    /// Along the spine at its middle, and half as long as it. Blending this, and not an angle, moves a straight
    /// piece's ends in straight lines, so the segments of a row stay joined.
    pub reach: Vec2,
    pub half_width: f32,
    /// How far the spine turns clockwise from end to end, in radians. Never negative.
    pub bend: f32,
    /// 1 for round ends. At 0 it is a tile: square, and set slightly apart from its neighbours if it is large.
    pub cap: f32,
    pub color: Color,
}

/// sin(x) / x and (1 - cos(x)) / x: how far along and aside an arc of length 1 ends, if it turns by x.
fn arc(turn: f32) -> Vec2 {
    if turn.abs() < 0.01 { vec2(1.0, turn / 2.0) } else { vec2(turn.sin(), 2.0 * (turn / 2.0).sin().powi(2)) / turn }
}

impl Piece {
    pub fn dot(center: Vec2, radius: f32, color: Color) -> Self {
        Self { center, reach: Vec2::ZERO, half_width: radius, bend: 0.0, cap: 1.0, color }
    }

    pub fn segment(from: Vec2, to: Vec2, width: f32, color: Color) -> Self {
        Self { reach: (to - from) / 2.0, ..Self::dot(from.midpoint(to), width / 2.0, color) }
    }

    pub fn tile(rect: Rect, color: Color) -> Self {
        Self { reach: vec2(rect.width() / 2.0, 0.0), cap: 0.0, ..Self::dot(rect.center(), rect.height() / 2.0, color) }
    }

    /// A part of a ring. Angles run clockwise from 12 o'clock.
    pub fn wedge(hub: Vec2, [start, end]: [f32; 2], [inner, outer]: [f32; 2], color: Color) -> Self {
        let (along, radius) = (Vec2::from_angle(start.midpoint(end)), inner.midpoint(outer));
        let (center, reach) = (hub - along.perp() * radius, along * radius * (end - start) / 2.0);
        Self { center, reach, half_width: (outer - inner) / 2.0, bend: end - start, cap: 0.0, color }
    }

    /// The outline of a circle.
    pub fn ring(hub: Vec2, radius: f32, width: f32, color: Color) -> Self {
        let radii = [(radius - width / 2.0).max(0.0), radius + width / 2.0];
        Self { cap: 1.0, ..Self::wedge(hub, [0.0, std::f32::consts::TAU], radii, color) }
    }

    #[must_use]
    pub fn faded(self, opacity: f32) -> Self {
        Self { color: self.color.faded(opacity), ..self }
    }

    /// Its area is blended, not its width, so a cell that stretches into a line grows thin as it grows long.
    #[must_use]
    #[inline]
    pub fn mix(self, other: Self, amount: f32) -> Self {
        let length = |piece: &Self| piece.reach.length() + piece.half_width * piece.cap + 1e-3;
        let (own_weight, other_weight) = (length(&self) * (1.0 - amount), length(&other) * amount);
        let half_width = lerp(self.half_width, other.half_width, other_weight / (own_weight + other_weight));
        // Caps stay near the length that they have at the ends, or a dot would swell on its way to a tall bar.
        let caps = lerp(self.cap * self.half_width, other.cap * other.half_width, amount);
        Self {
            center: self.center.lerp(other.center, amount),
            reach: self.reach.lerp(other.reach, amount),
            half_width,
            bend: lerp(self.bend, other.bend, amount),
            cap: lerp(self.cap, other.cap, amount).min(1.5 * caps / half_width.max(1e-6)),
            color: self.color.mix(other.color, amount),
        }
    }

    /// A point in it, from -1 to 1 along the spine and outward across it.
    #[inline]
    pub fn point(&self, along: f32, across: f32) -> Vec2 {
        let direction = self.reach.normalize_or(Vec2::X);
        if self.bend == 0.0 {
            return self.center + self.reach * along - direction.perp() * self.half_width * across;
        }
        let turn = along * self.bend / 2.0;
        self.center + self.reach.rotate(arc(turn)) * along
            - direction.rotate(Vec2::from_angle(turn)).perp() * self.half_width * across
    }

    /// How far a point lies outside it.
    pub fn distance(&self, point: Vec2) -> f32 {
        let (length, direction) = (self.reach.length(), self.reach.normalize_or(Vec2::X));
        let mut local = vec2(direction.dot(point - self.center), direction.perp_dot(point - self.center));
        let mut half_length = length;
        if self.bend > 1e-4 && length > 0.0 {
            let radius = 2.0 * length / self.bend;
            let from_hub = vec2(local.x, radius - local.y);
            local = vec2(from_hub.x.atan2(from_hub.y) * from_hub.length(), radius - from_hub.length());
            half_length = self.bend / 2.0 * from_hub.length();
        }
        let round = self.cap * self.half_width;
        ((local.abs() - vec2(half_length, self.half_width - round)).max(Vec2::ZERO).length() - round).max(0.0)
    }

    /// The box round it, if its bend is slight.
    #[inline]
    pub fn bounds(&self) -> Rect {
        let direction = self.reach.normalize_or(Vec2::X);
        let girth = direction.perp().abs().lerp(Vec2::ONE, self.cap) * self.half_width;
        Rect::around(self.center, self.reach.abs() + girth)
    }

    #[inline]
    pub fn area(&self) -> f32 {
        (4.0 * self.reach.length() + std::f32::consts::PI * self.cap * self.half_width) * self.half_width
    }
}

/// Twin: `Move` in `shaders/pieces.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Move {
    pub from: Piece,
    pub to: Piece,
    /// Its place in the order of starting, from 0 to 1.
    pub rank: f32,
    /// How far its centre lies from the straight way when it is halfway. Its way is a parabola.
    pub bow: Vec2,
}

impl Move {
    pub fn straight(from: Piece, to: Piece, rank: f32) -> Self {
        Self { from, to, rank, bow: Vec2::ZERO }
    }

    pub fn still(piece: Piece) -> Self {
        Self::straight(piece, piece, 0.0)
    }

    /// The piece when it has gone so far, from 0 to 1.
    #[inline]
    pub fn at(&self, amount: f32) -> Piece {
        let piece = self.from.mix(self.to, amount);
        Piece { center: piece.center + 4.0 * amount * (1.0 - amount) * self.bow, ..piece }
    }
}

/// How a crowd of moves shares its time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Pace {
    /// The share of the time by which the last starts after the first.
    pub stagger: f32,
    pub easing: Easing,
}

impl Pace {
    /// How far a move has gone.
    pub fn at(&self, progress: f32, rank: f32) -> f32 {
        self.easing.apply(self.own_time(progress, rank))
    }

    /// Below 0 before a move starts, and past 1 after it ends.
    fn own_time(&self, progress: f32, rank: f32) -> f32 {
        (progress - rank * self.stagger) / (1.0 - self.stagger)
    }
}

/// Makes moves one leg of a longer way. Both ranges are in eased time, which runs on evenly before 0 and after 1.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Keyframe {
    /// When they move.
    pub moving: [f32; 2],
    /// When they are seen, from the first time to just before the second.
    pub shown: [f32; 2],
}

impl Keyframe {
    pub const ALWAYS: Self = Self { moving: [0.0, 1.0], shown: [-1e30, 1e30] };
}

/// Instances in runs, each with the number of straight steps that keeps its bends smooth. The most bent come first,
/// and otherwise the order is kept, so a parent in a hierarchy still lies under its children.
#[derive(Clone)]
pub(crate) struct Runs<T>(pub Vec<(u32, Shared<T>)>);

impl PartialEq for Runs<Move> {
    fn eq(&self, other: &Self) -> bool {
        let [own, other] =
            [self, other].map(|runs| runs.0.iter().map(|(_, moves)| bytemuck::cast_slice::<_, u8>(moves)));
        own.eq(other)
    }
}

const STEPS: [u32; 4] = [96, 24, 6, 1];

/// The index of the fewest `STEPS` that keep a bend smooth.
fn run_for(bend: f32) -> usize {
    /// In radians. It keeps the edge of a circle 700 pixels wide within a quarter of a pixel.
    const MOST_TURN: f32 = 0.07;
    STEPS.iter().rposition(|&steps| bend <= MOST_TURN * steps as f32).unwrap_or(0)
}

impl<T> Runs<T> {
    pub fn new(items: impl IntoIterator<Item = T>, bend: impl Fn(&T) -> f32) -> Self {
        let mut runs = STEPS.map(|steps| (steps, Vec::new()));
        for item in items {
            runs[run_for(bend(&item))].1.push(item);
        }
        let filled = runs.into_iter().filter(|(_, items)| !items.is_empty());
        Self(filled.map(|(steps, items)| (steps, items.into())).collect())
    }
}

impl Runs<Move> {
    pub fn moving(moves: impl IntoIterator<Item = Move>) -> Self {
        let is_seen = |step: &Move| !(step.from.color.is_invisible() && step.to.color.is_invisible());
        Self::new(moves.into_iter().filter(is_seen), |step| step.from.bend.max(step.to.bend))
    }

    pub fn still(pieces: impl IntoIterator<Item = Piece>) -> Self {
        Self::moving(pieces.into_iter().map(Move::still))
    }

    /// Like `still`, but drawn in the order given whatever their bends, for pieces that pass over each other.
    pub fn in_order(pieces: impl IntoIterator<Item = Piece>) -> Self {
        let moves: Shared<Move> = pieces.into_iter().map(Move::still).collect();
        let bend = moves.iter().map(|step| step.from.bend).reduce(f32::max);
        Self(Vec::from_iter(bend.map(|bend| (STEPS[run_for(bend)], moves))))
    }
}

#[derive(Clone)]
pub(crate) struct Pieces {
    pub runs: Runs<Move>,
    /// Takes the centres to points.
    pub placement: Affine2,
    pub progress: f32,
    pub pace: Pace,
    pub keyframe: Keyframe,
    pub opacity: f32,
}

impl Pieces {
    /// One of its moves as it is now, unless it is hidden. Twin: `place` in `shaders/pieces.wgsl`.
    #[inline]
    pub fn now(&self, step: &Move) -> Option<Piece> {
        let own = self.pace.own_time(self.progress, step.rank);
        let time = if (0.0..1.0).contains(&own) { self.pace.easing.apply(own) } else { own };
        let Keyframe { moving, shown } = self.keyframe;
        let piece = match (time - moving[0]) / (moving[1] - moving[0]) {
            _ if !(shown[0]..shown[1]).contains(&time) => return None,
            ..=0.0 => step.from,
            1.0.. => step.to,
            amount => step.at(amount),
        };
        Some(Piece { center: self.placement.transform_point2(piece.center), ..piece })
    }
}

impl From<Runs<Move>> for Pieces {
    fn from(runs: Runs<Move>) -> Self {
        Self {
            runs,
            placement: Affine2::IDENTITY,
            progress: 0.0,
            pace: Pace::default(),
            keyframe: Keyframe::ALWAYS,
            opacity: 1.0,
        }
    }
}

/// A curve that is a straight line, an arc or an Archimedean spiral, by its parameters. Blending those keeps the
/// tiles along it side by side, each with its share of the length. Twin: `Params` in `shaders/track.wgsl`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Track {
    pub start: Vec2,
    /// The direction at the start, clockwise from the right.
    pub heading: f32,
    /// Its length if it did not grow.
    pub length: f32,
    /// How far it turns clockwise in all.
    pub turn: f32,
    /// How far it moves outward in all.
    pub growth: f32,
    /// Multiplies the tiles' offsets.
    pub breadth: f32,
    /// How far the tiles are from their first offsets to their second.
    pub blend: f32,
}

/// Twin: `Tile` in `shaders/track.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct TrackTile {
    /// Where it starts and ends, from 0 to 1.
    pub along: [f32; 2],
    /// Its inner and outer offset, at first and at last.
    pub across: [[f32; 2]; 2],
    pub color: Color,
}

impl Track {
    /// The point so far along it, and `offset` points outward.
    pub fn point(&self, along: f32, offset: f32) -> Vec2 {
        let turn = along * self.turn;
        let local = arc(turn) * self.length * along - Vec2::from_angle(turn).perp() * (self.growth * along + offset);
        self.start + Vec2::from_angle(self.heading).rotate(local)
    }

    pub fn piece(&self, tile: &TrackTile) -> Piece {
        let [inner, outer] =
            [0, 1].map(|side| lerp(tile.across[0][side], tile.across[1][side], self.blend) * self.breadth);
        let (along, share, offset) =
            (tile.along[0].midpoint(tile.along[1]), tile.along[1] - tile.along[0], inner.midpoint(outer));
        let velocity = vec2(self.length + (self.growth * along + offset) * self.turn, -self.growth);
        let reach = Vec2::from_angle(self.heading + along * self.turn).rotate(velocity) * share / 2.0;
        let center = self.point(along, offset);
        Piece { center, reach, half_width: (outer - inner) / 2.0, bend: self.turn * share, cap: 0.0, color: tile.color }
    }

    /// The box around the band between two offsets.
    pub fn bounds(&self, offsets: [f32; 2]) -> Rect {
        // A spiral's last turn encloses the others.
        let first = (1.0 - std::f32::consts::TAU / self.turn).max(0.0);
        let points =
            (0..=96).flat_map(|step| offsets.map(|offset| self.point(lerp(first, 1.0, step as f32 / 96.0), offset)));
        Rect::holding(points)
    }

    /// Centred in `room`, and smaller if the band between two offsets would not fit.
    #[must_use]
    pub fn fitted(self, offsets: [f32; 2], room: Rect) -> Self {
        let bounds = self.bounds(offsets.map(|offset| offset * self.breadth));
        let scale = (room.size() / bounds.size().max(Vec2::splat(1e-3))).min_element().clamp(0.0, 1.0);
        let start = room.center() + (self.start - bounds.center()) * scale;
        Self { start, length: self.length * scale, growth: self.growth * scale, breadth: self.breadth * scale, ..self }
    }
}

#[derive(Clone)]
pub(crate) struct TrackTiles {
    pub runs: Runs<TrackTile>,
    pub track: Track,
    pub opacity: f32,
}
