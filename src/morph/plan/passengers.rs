//! The rows inside moving marks. They are not drawn, but a followed row is marked there, and any can be pointed at.

use std::sync::Arc;

use super::blocks::Block;
use super::mark_flight::{MarkFlight, Placed, Pose};
use crate::marks::{Extent, Piece, Rows};
use crate::morph::join::Join;
use crate::morph::tracing::tracked_shape;
use crate::tracking::{Footprint, Tracked};

/// A row at one end.
#[derive(Clone, Copy)]
struct Seat {
    mark: usize,
    row: usize,
    /// Its cell, in the units of the flight's `Space`.
    cell: Extent,
    /// The same as shares of its mark.
    shares: Extent,
}

impl MarkFlight {
    /// By the file rows of the second chart, followed by those that only the first chart's file has.
    pub fn rows(self: &Arc<Self>, pose: Pose, count: usize, join: Option<Join>) -> Rows {
        let flight = self.clone();
        Rows::single(count, move |place| {
            let earlier = join.as_ref().map_or(Some(place), |join| join.earlier_row(place));
            flight.passenger([earlier, Some(place)], &pose)
        })
    }

    /// Each block that holds rows, by the keys of its marks at both ends.
    pub fn tracked(&self, pose: &Pose, scale: f32) -> Vec<Tracked> {
        let track = |(block, placed): (&Block, &Placed)| {
            let end = block.marks.iter().rposition(Option::is_some)?;
            let keys = (0..2).filter_map(|end| Some(&self.ends[end].keys[block.marks[end]?]));
            let rings = block.contour.as_ref().map(|contour| contour.at(placed.amount).rings);
            let footprint = Footprint::of_shape(placed.coordinates, placed.extent, rings.as_deref(), scale)?;
            Some(tracked_shape(keys, &self.ends[end].sets[0].chart, footprint, placed.color))
        };
        self.blocks.iter().zip(&pose.blocks).filter_map(track).collect()
    }

    fn seat(&self, end: usize, file_row: usize) -> Option<Seat> {
        let (mark, row) = self.ends[end].home_of(file_row)?;
        let set = self.ends[end].set(mark);
        let whole = self.ends[end].mark(mark).extent;
        let cell = self.space.extent(set.coordinates, whole.part(set.cell(row)?.shares));
        Some(Seat { mark, row, cell, shares: cell.shares_of(self.space.extent(set.coordinates, whole)) })
    }

    fn passenger(&self, file_rows: [Option<usize>; 2], pose: &Pose) -> Option<Piece> {
        let seats = [0, 1].map(|end| self.seat(end, file_rows[end]?));
        let marks = seats.map(|seat| Some(seat?.mark));
        let (presences, amount) = (pose.phase.presences(), pose.phase.mean_travel());
        // A row that lies outside its mark, as an outlier does, goes its own straight way.
        let is_apart = seats.iter().flatten().any(|seat| (seat.shares.center() - 0.5).abs().max_element() > 0.51);
        let piece = |end: usize| {
            let seat = seats[end]?;
            let blocks = &self.blocks_of[end][seat.mark];
            let block = blocks.iter().find(|&&block| self.blocks[block].marks == marks).or(blocks.first())?;
            let placed = pose.blocks[*block];
            // A row joins its own part of a mark as the mark divides.
            let at_rest = if self.is_divided(end, seat.mark) { presences[end] } else { 0.0 };
            // Every point of a band that stays a band goes straight too.
            let is_apart = is_apart || self.blocks[*block].contour.as_ref().is_some_and(|own| own.is_between_bands());
            let extent = placed.extent.part(seat.shares).mix(seat.cell, [if is_apart { 1.0 } else { at_rest }; 2]);
            let color = self.ends[end].set(seat.mark).color_of(seat.row, self.ends[end].mark(seat.mark));
            Some(placed.coordinates.piece(extent, color))
        };
        match [0, 1].map(piece) {
            [Some(from), Some(to)] => {
                // Blending the pieces would straighten a cell that lies at another angle of a pie.
                let mixed = from.mix(to, amount);
                let length = crate::timing::lerp(from.reach.length(), to.reach.length(), amount);
                Some(Piece { reach: mixed.reach.normalize_or(glam::Vec2::X) * length, ..mixed })
            }
            [Some(from), None] => Some(from.faded(presences[0])),
            [None, to] => to.map(|to| to.faded(presences[1])),
        }
    }
}
