//! Finds the row under the pointer, whatever its pieces are.
//!
//! A grid of cells would suit dots, but a line crosses many cells. So pieces are put in buckets by the cells of their
//! two ends, which treats a dot as a line of no length. All that a bucket holds lies near the line between the middles
//! of its cells, so only the buckets whose line passes near the pointer are opened, the nearest first.

use std::collections::HashMap;

use glam::{I16Vec2, Vec2};
use rayon::prelude::*;

use crate::marks::{Color, Piece, Rows};

/// The side of a cell, in points.
const CELL: f32 = 12.0;

#[derive(Default)]
struct Bucket {
    rows: Vec<u32>,
    /// How far any of its pieces reaches from its own two ends' line.
    girth: f32,
    /// Once it is crowded: a bit for each pair of points that the ends of a piece in it lie on.
    taken: Vec<u64>,
}

impl Bucket {
    /// `ends` are from the middles of its cells. A piece that lies on another could not be told from it, and is left
    /// out, so that a search costs the same among ten million rows as among a hundred thousand.
    fn add(&mut self, row: usize, ends: [Vec2; 2], girth: f32) {
        const CROWDED: usize = 24;
        const SIDE: usize = CELL as usize;
        let mut is_new = girth > self.girth;
        self.girth = self.girth.max(girth);
        if self.rows.len() >= CROWDED {
            let point = |offset: &f32| ((offset + CELL / 2.0) as usize).min(SIDE - 1);
            let coordinates = ends.map(|end| end.to_array());
            let bit = coordinates.as_flattened().iter().map(point).fold(0, |bit, point| bit * SIDE + point);
            self.taken.resize(SIDE.pow(4).div_ceil(64), 0);
            is_new |= self.taken[bit / 64] >> (bit % 64) & 1 == 0;
            self.taken[bit / 64] |= 1 << (bit % 64);
        }
        if is_new || self.taken.is_empty() {
            self.rows.push(row as u32);
        }
    }
}

type Buckets = HashMap<[I16Vec2; 2], Bucket, foldhash::fast::FixedState>;

/// How far a row's nearest piece is, how far its middle is, and the row. The bits of distances sort as they do.
type Rank = (u32, u32, usize);

#[derive(Default)]
pub(crate) struct Picker {
    /// The id of the rows that were asked about last.
    asked: u64,
    /// One set for each thread's share of the rows.
    index: Option<Vec<Buckets>>,
}

impl Picker {
    /// The row whose piece is nearest, within `reach` points. A `pinned` row lies on top, so it is easier to hit.
    pub fn row_at(&mut self, rows: &Rows, at: Vec2, reach: f32, pinned: &[usize]) -> Option<usize> {
        let nearest_pinned = pinned.iter().filter_map(|&row| rank(rows, row, at, reach.min(4.0))).min();
        let nearest = || {
            // Rows in motion are asked about once, and one pass costs less than an index does.
            if std::mem::replace(&mut self.asked, rows.id()) != rows.id() {
                self.index = None;
                let all = (0..rows.count).into_par_iter().with_min_len(1 << 12);
                return all.filter_map(|row| rank(rows, row, at, reach)).min();
            }
            search(self.index.get_or_insert_with(|| index(rows)), rows, at, reach)
        };
        nearest_pinned.or_else(nearest).map(|(.., row)| row)
    }
}

fn rank(rows: &Rows, row: usize, at: Vec2, reach: f32) -> Option<Rank> {
    let apart = |piece: Piece| (piece.distance(at).to_bits(), piece.center.distance_squared(at).to_bits(), row);
    rows.of(row).map(apart).min().filter(|(distance, ..)| f32::from_bits(*distance) <= reach)
}

fn index(rows: &Rows) -> Vec<Buckets> {
    let share = rows.count.div_ceil(rayon::current_num_threads()).max(1 << 14);
    let buckets = |first: usize| {
        let mut buckets = Buckets::default();
        for row in first..rows.count.min(first + share) {
            for piece in rows.of(row) {
                // A bent piece stays within its own length of its middle.
                let straight = if piece.bend > 0.0 { Vec2::ZERO } else { piece.reach };
                let cells = [-straight, straight].map(|end| ((piece.center + end) / CELL).round().as_i16vec2());
                let ends = [
                    piece.center - straight - cells[0].as_vec2() * CELL,
                    piece.center + straight - cells[1].as_vec2() * CELL,
                ];
                buckets.entry(cells).or_default().add(row, ends, piece.half_width + (piece.reach - straight).length());
            }
        }
        buckets
    };
    (0..rows.count).into_par_iter().step_by(share).map(buckets).collect()
}

fn search(index: &[Buckets], rows: &Rows, at: Vec2, reach: f32) -> Option<Rank> {
    let bounded = index.iter().flatten().map(|(cells, bucket)| {
        let [from, to] = cells.map(|cell| cell.as_vec2() * CELL);
        let slack = bucket.girth + CELL * std::f32::consts::FRAC_1_SQRT_2;
        (Piece::segment(from, to, 0.0, Color::default()).distance(at) - slack, bucket)
    });
    let mut near: Vec<_> = bounded.filter(|(least, _)| *least <= reach).collect();
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best: Option<Rank> = None;
    for (least, bucket) in near {
        if best.is_some_and(|(distance, ..)| f32::from_bits(distance) < least) {
            break;
        }
        best = bucket.rows.iter().filter_map(|&row| rank(rows, row as usize, at, reach)).chain(best).min();
    }
    best
}

#[cfg(test)]
mod tests {
    use glam::vec2;

    use super::*;
    use crate::layout::Rect;
    use crate::random::Draws;

    #[test]
    fn the_index_finds_the_row_that_a_pass_over_all_of_them_does() {
        let rows = Rows::new(300, 2, 0.0, |row, part| {
            let mut draws = Draws::new(part as u64, row as u64);
            let [x, y, a, b] = [(); 4].map(|()| draws.uniform() as f32);
            let at = vec2(x, y) * 2000.0;
            Some(match row % 4 {
                0 => Piece::dot(at, a * 9.0, Color::default()),
                1 => Piece::segment(at, vec2(a, b) * 2000.0, 1.0, Color::default()),
                2 => Piece::tile(Rect::around(at, vec2(a, b) * 40.0), Color::default()),
                _ => Piece::wedge(at, [0.0, a * 6.0], [b * 30.0, 40.0], Color::default()),
            })
        });
        let mut indexed = Picker::default();
        let found = (0..2000).filter(|&query| {
            let mut draws = Draws::new(9, query);
            let at = vec2(draws.uniform() as f32, draws.uniform() as f32) * 2000.0;
            let expected = Picker::default().row_at(&rows, at, 5.0, &[]);
            assert_eq!(indexed.row_at(&rows, at, 5.0, &[]), expected, "at {at}");
            expected.is_some()
        });
        assert!((400..1900).contains(&found.count()));
        assert!(indexed.index.is_some());
    }
}
