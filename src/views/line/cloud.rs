//! A sketch of lines that are drawn as a density. Each point on show gives a dot: at itself, or on the segment before it.

use std::ops::Range;

use glam::{Vec2, vec2};
use multiversion::multiversion;
use rayon::prelude::*;

use super::{Line, drawn_part};
use crate::branchless::{is_within, kept};
use crate::chart::{Chart, Scope, Sketch};
use crate::guides::Axes;
use crate::marks::{DotDensity, Frame, Piece};
use crate::random::hash;
use crate::views::dot_cloud::{BATCH, compact, ink_of};
use crate::views::dot_palette::DotPalette;
use crate::views::dot_sampler::BUDGET;
use crate::views::sketch_dots::{DotList, DotStyle};

/// The points of all the times, by line and then along x.
struct Cloud {
    ranks: Vec<u32>,
    spots: Vec<Spot>,
    style: DotStyle,
    weighing: Weighing,
}

/// A point, in two words that vector instructions can take apart.
#[derive(Clone, Copy, Default)]
struct Spot {
    /// Compact, in the frame.
    place: u32,
    /// From the lowest byte: its class; where its dot lies on its segment, in 128ths, or from 128 on, at the point
    /// itself; and in the upper half, its line.
    traits: u32,
}

/// In whole numbers: what a dot counts for at a point, and what each compact place across and down of its segment adds,
/// in 65536ths.
#[derive(Clone, Copy)]
struct Weighing {
    at_point: i32,
    per_place: [i32; 2],
}

/// Makes the dot of each of the `spots` but the first, which only starts a segment. Dots outside `drawn` are absent.
/// Each `round` places the dots by another chance.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn dots_of(spots: &[Spot], weighing: Weighing, drawn: [i32; 2], round: u32) -> DotList {
    let count = spots.len() - 1;
    let (mut places, mut amounts, mut classes) = (vec![0; count], vec![0; count], vec![0; count]);
    let dots = places.iter_mut().zip(&mut amounts).zip(&mut classes);
    for (((place, amount), class), (before, spot)) in dots.zip(spots.iter().zip(&spots[1..])) {
        let chance = (((spot.traits >> 8) + round * 157) & 255) as i32;
        let has_segment = (chance < 128) & ((before.traits ^ spot.traits) >> 16 == 0) & (before.traits & 255 != 0);
        let (x, y) = ((spot.place & 0xffff) as i32, (spot.place >> 16) as i32);
        let back_x = ((before.place & 0xffff) as i32 - x) & -i32::from(has_segment);
        let back_y = ((before.place >> 16) as i32 - y) & -i32::from(has_segment);
        let x = x + ((back_x * (2 * chance + 1)) >> 8);
        let y = y + ((back_y * (2 * chance + 1)) >> 8);
        *place = x as u32 | (y as u32) << 16;
        // The longer side and three eighths of the shorter are within 7% of the length.
        let across = ((back_x.abs() >> 4) * weighing.per_place[0]) >> 12;
        let down = ((back_y.abs() >> 4) * weighing.per_place[1]) >> 12;
        *amount = (weighing.at_point + across.max(down) + ((3 * across.min(down)) >> 3)).min(0xffff) as u16;
        *class = spot.traits as u8 & u8::from((drawn[0] <= x) & (x <= drawn[1])).wrapping_neg();
    }
    DotList { places, classes, amounts: Some(amounts) }
}

impl Cloud {
    fn new(line: &Line, scope: Scope, sketch: &Sketch, whole: &Chart) -> Self {
        let (series, y) = (line.series.whole(), &line.series.value);
        let (frame, area) = (scope.place.viewport.rect(), line.axes(scope).area);
        let rows = line.pieces(scope);
        let palette = DotPalette::new([scope.chart; 2], [&rows; 2]);
        let spot = |palette: &mut DotPalette, &row: &u32| {
            let (row, bits) = (row as usize, hash(0, row.into()));
            let unit = series.across(whole, row).zip(series.value.value(row).map(|value| y.directed(y.unit_of(value))));
            let place = compact(Axes::point(area, unit.unwrap_or_default().into()), frame);
            let mut class = || palette.class_of(series.lines.color_of(whole, row), f32::from(bits as u16) / 65536.0);
            let class = if unit.is_some() { class() } else { DotDensity::ABSENT };
            Spot { place, traits: u32::from(class) | (bits >> 32) as u32 & 0xff00 | series.lines.of_rows[row] << 16 }
        };
        let spots: Vec<Spot> = series.points.par_iter().with_min_len(BATCH).map_with(palette.clone(), spot).collect();

        let dot =
            (0..rows.count).find_map(|row| rows.piece(row, 1)).unwrap_or(Piece::dot(Vec2::ZERO, 0.4, whole.inks.text));
        // A point gives one of its two pieces, so that counts twice.
        let ink = |length: f32| 2.0 * ink_of(&Piece { reach: vec2(length / 2.0, 0.0), ..dot });
        let ink_per_point = ink(1.0) - ink(0.0);
        let pitch = frame.size() / 65536.0;
        let at = |spot: Spot| vec2(f32::from(spot.place as u16), f32::from((spot.place >> 16) as u16)) * pitch;
        let sampled = spots.windows(2).step_by(spots.len() / 4093 + 1);
        let lengths = Vec::from_iter(sampled.map(|pair| at(pair[0]).distance(at(pair[1]))));
        let mean_length = lengths.iter().sum::<f32>() / lengths.len() as f32;
        let style = DotStyle { palette, ink: ink(0.0) + ink_per_point * mean_length / 2.0 };
        let per_place = pitch * ink_per_point / style.ink * DotDensity::USUAL_AMOUNT as f32 * 65536.0;
        let weighing = Weighing {
            at_point: style.amount_of(ink(0.0)).into(),
            per_place: per_place.to_array().map(|amount| (amount as i32).min(1 << 19)),
        };
        let ranks = series.points.iter().map(|&row| sketch.rank(row as usize)).collect();
        Self { ranks, spots, style, weighing }
    }

    /// The points on show among these, after the last one on show before them.
    fn shown_among(&self, points: Range<usize>, shown: &Range<u32>) -> Vec<Spot> {
        let is_shown = |&rank: &u32| is_within(rank, shown);
        let own = self.spots[points.clone()].iter().copied().zip(self.ranks[points.clone()].iter().map(is_shown));
        let mut spots = kept(points.len() + 1, [(Spot::default(), true)].into_iter().chain(own));
        if spots.len() > 1 {
            spots[0] = self.ranks[..points.start]
                .iter()
                .rposition(is_shown)
                .map_or(Spot::default(), |point| self.spots[point]);
        }
        spots
    }
}

pub(super) fn draw(line: &Line, scope: Scope, sketch: &Sketch, frame: &mut Frame) {
    let chart = scope.chart;
    let cloud = chart.across_parts_for(scope.place, |whole| Cloud::new(line, scope, sketch, whole));
    let drawn = drawn_part(&line.series, line.axes(scope).area, chart).grown(0.5, 0.0);
    let drawn = [drawn.left, drawn.right].map(|x| (x * 65536.0 / frame.viewport.rect().width()) as i32);
    let rounds = (BUDGET / sketch.shown.len()).max(1) as u32;
    let list = |points| {
        let spots = cloud.shown_among(points, &sketch.shown);
        let mut dots = dots_of(&spots, cloud.weighing, drawn, 0);
        (1..rounds).for_each(|round| dots.append(dots_of(&spots, cloud.weighing, drawn, round)));
        dots
    };
    let style = DotStyle { palette: cloud.style.palette.clone(), ink: cloud.style.ink / rounds as f32 };
    style.draw(0..cloud.spots.len(), list, chart, frame);
}
