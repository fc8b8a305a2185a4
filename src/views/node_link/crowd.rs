//! A sketch of a graph. The dots of all the nodes and links are worked out once, and a frame picks those on show.

use std::ops::Range;

use rayon::prelude::*;

use crate::branchless::passing;
use crate::chart::{Chart, Sketch};
use crate::layout::Rect;
use crate::marks::{Frame, Rows};
use crate::random::hash;
use crate::views::dot_cloud::{BATCH, DOT_AREA, compact, ink_of};
use crate::views::dot_palette::DotPalette;
use crate::views::dot_sampler::BUDGET;
use crate::views::sketch_dots::{DotList, DotStyle};

pub(super) struct Crowd {
    /// For each dot, the earliest and the latest rank among the nodes that must be on show with it.
    needs: Vec<[u32; 2]>,
    dots: Vec<Dot>,
    style: DotStyle,
    is_sized: bool,
}

#[derive(Clone, Copy)]
struct Dot {
    place: u32,
    amount: u16,
    class: u8,
}

impl Crowd {
    /// `ranks` gives those of the two nodes at the ends of each of the `rows`.
    pub fn new(chart: &Chart, rows: &Rows, frame: Rect, ranks: impl Fn(usize) -> [u32; 2] + Sync) -> Self {
        let most_dots = (BUDGET / rows.count.max(1)).max(1);
        let dots_of = |area: f32| ((area / DOT_AREA + 0.5) as usize).clamp(1, most_dots);
        let sample =
            Vec::from_iter((0..rows.count).step_by(rows.count / 4093 + 1).filter_map(|row| rows.piece(row, 0)));
        let sampled_dots: usize = sample.iter().map(|piece| dots_of(piece.area())).sum();
        let ink = (sample.iter().map(ink_of).sum::<f32>() / sampled_dots as f32).max(1e-9);
        let style = DotStyle { palette: DotPalette::new([chart; 2], [rows; 2]), ink };
        let batch = |first: usize| {
            let (mut palette, mut dots) = (style.palette.clone(), Vec::new());
            for (row, piece) in
                (first..rows.count.min(first + BATCH)).filter_map(|row| Some((row, rows.piece(row, 0)?)))
            {
                let chance = f32::from(hash(0, row as u64) as u16) / 65536.0;
                let count = dots_of(piece.area());
                let amount = style.amount_of(ink_of(&piece) / count as f32);
                let class = palette.class_of(piece.color, chance);
                let [a, b] = ranks(row);
                for dot in 0..count {
                    let at = piece.center + piece.reach * (2.0 * (dot as f32 + chance) / count as f32 - 1.0);
                    dots.push(([a.min(b), a.max(b)], Dot { place: compact(at, frame), amount, class }));
                }
            }
            dots
        };
        let (needs, dots): (_, Vec<Dot>) = (0..rows.count).into_par_iter().step_by(BATCH).flat_map_iter(batch).unzip();
        let is_sized = dots.iter().any(|dot| dot.amount != style.amount_of(ink));
        Self { needs, dots, style, is_sized }
    }

    pub fn draw(&self, chart: &Chart, sketch: &Sketch, frame: &mut Frame) {
        let shown = &sketch.shown;
        let list = |indices: Range<usize>| {
            let kept = passing(indices, |dot| (shown.start <= self.needs[dot][0]) & (self.needs[dot][1] < shown.end));
            let dots = || kept.iter().map(|&dot| self.dots[dot as usize]);
            DotList {
                places: dots().map(|dot| dot.place).collect(),
                classes: dots().map(|dot| dot.class).collect(),
                amounts: self.is_sized.then(|| dots().map(|dot| dot.amount).collect()),
            }
        };
        self.style.draw(0..self.dots.len(), list, chart, frame);
    }
}
