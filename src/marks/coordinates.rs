//! Coordinate systems, and the bending of one into another.
//!
//! Bending maps the plane onto itself without folds. So marks that lie side by side in a bar chart stay side by side
//! all the way into a pie.

use glam::{Vec2, vec2};

use super::polygon::sides;
use super::{Color, Extent, Piece, Polygon, Track, TrackTile};
use crate::layout::Rect;
use crate::timing::lerp;

/// How far a bent side turns between two corners of its outline, in radians.
const TURN_PER_CORNER: f32 = 0.04;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Coordinates {
    /// Places are in points. The rectangle is the plot, which is what bends.
    Cartesian(Rect),
    /// Places are in the unit square: x runs along the track, and y outward from it.
    Polar(Track),
}

impl Coordinates {
    /// A whole circle, clockwise from 12 o'clock.
    pub fn disc(hub: Vec2, radius: f32) -> Self {
        Self::Polar(Track { start: hub, turn: std::f32::consts::TAU, breadth: radius, ..Track::default() })
    }

    /// Whether its places are shares of a track, and not points.
    pub fn is_polar(self) -> bool {
        matches!(self, Self::Polar(_))
    }

    pub fn point(self, at: Vec2) -> Vec2 {
        match self {
            Self::Cartesian(_) => at,
            Self::Polar(track) => track.point(at.x, at.y * track.breadth),
        }
    }

    #[inline]
    pub fn piece(self, extent: Extent, color: Color) -> Piece {
        match self {
            Self::Cartesian(_) => Piece::tile(extent.rect(), color),
            Self::Polar(track) => {
                let [along, across] = extent.sorted().0;
                track.piece(&TrackTile { along, across: [across; 2], color })
            }
        }
    }

    /// An outline whose rings are given in shares of `extent`. Its sides bend with the coordinates.
    pub fn polygon(self, extent: Extent, rings: &[Vec<Vec2>], color: Color) -> Polygon {
        let turn = if let Self::Polar(track) = self { track.turn * extent.size().x } else { 0.0 };
        let bent = |[start, end]: [Vec2; 2]| {
            let steps = (turn * (end.x - start.x).abs() / TURN_PER_CORNER).ceil().max(1.0);
            (0..steps as usize).map(move |step| self.point(extent.point(start.lerp(end, step as f32 / steps))))
        };
        Polygon { rings: rings.iter().map(|ring| sides(ring).flat_map(bent).collect()).collect(), color }
    }

    /// The same place as `bent` coordinates count it: in the unit square, with y up.
    pub fn bendable(self, extent: Extent) -> Extent {
        match self {
            Self::Cartesian(plot) => extent.shares_of(Extent([[plot.left, plot.right], [plot.bottom, plot.top]])),
            Self::Polar(_) => extent,
        }
    }

    fn track(self) -> Track {
        match self {
            Self::Cartesian(plot) => {
                let start = vec2(plot.left, plot.bottom);
                Track { start, length: plot.width(), breadth: plot.height(), ..Track::default() }
            }
            Self::Polar(track) => track,
        }
    }

    /// So far on its way to another system. It keeps within the room that the two take.
    #[must_use]
    pub fn bent(self, other: Self, amount: f32) -> Self {
        let [from, to] = [self.track(), other.track()];
        if amount <= 0.0 || amount >= 1.0 {
            return Self::Polar(if amount <= 0.0 { from } else { to });
        }
        let mix = |of: fn(&Track) -> f32| lerp(of(&from), of(&to), amount);
        let track = Track {
            heading: mix(|track| track.heading),
            length: mix(|track| track.length),
            turn: mix(|track| track.turn),
            breadth: mix(|track| track.breadth),
            ..from
        };
        let room = from.bounds([0.0, from.breadth]).mix(&to.bounds([0.0, to.breadth]), amount);
        Self::Polar(track.fitted([0.0, 1.0], room))
    }
}
