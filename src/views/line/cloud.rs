//! A sketch of lines that are drawn as a density. Each point on show gives a dot: at itself, or on the segment before it.

use std::ops::Range;

use glam::{Vec2, vec2};
use rayon::prelude::*;

use super::{Line, drawn_part};
use crate::chart::{Chart, Scope, Sketch};
use crate::guides::Axes;
use crate::marks::{DotDensity, Frame, Piece};
use crate::random::hash;
use crate::views::dot_cloud::{BATCH, compact, ink_of};
use crate::views::dot_palette::DotPalette;
use crate::views::sketch_dots::{DotList, DotStyle, passing};

/// The points of all the times, by line and then along x.
struct Cloud {
    ranks: Vec<u32>,
    spots: Vec<Spot>,
    style: DotStyle,
    /// The ink of a dot at a point, and what each point of a segment's length adds to it.
    inks: [f32; 2],
}

#[derive(Clone, Copy)]
struct Spot {
    /// Compact, in the frame.
    place: [u16; 2],
    /// Differs between lines that follow each other in the list.
    line: u16,
    class: u8,
    /// Where its dot lies on its segment, in 128ths. From 128 on, it lies at the point.
    chance: u8,
}

impl Spot {
    fn at(self) -> Vec2 {
        Vec2::from(self.place.map(f32::from))
    }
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
            Spot {
                place: [place as u16, (place >> 16) as u16],
                line: series.lines.of_rows[row] as u16,
                class: if unit.is_some() { class() } else { DotDensity::ABSENT },
                chance: (bits >> 32) as u8,
            }
        };
        let spots: Vec<Spot> = series.points.par_iter().with_min_len(BATCH).map_with(palette.clone(), spot).collect();

        let dot =
            (0..rows.count).find_map(|row| rows.piece(row, 1)).unwrap_or(Piece::dot(Vec2::ZERO, 0.4, whole.inks.text));
        // A point gives one of its two pieces, so that counts twice.
        let ink = |length: f32| 2.0 * ink_of(&Piece { reach: vec2(length / 2.0, 0.0), ..dot });
        let inks = [ink(0.0), ink(1.0) - ink(0.0)];
        let length = |pair: &[Spot]| ((pair[1].at() - pair[0].at()) * frame.size() / 65536.0).length();
        let lengths = Vec::from_iter(spots.windows(2).step_by(spots.len() / 4093 + 1).map(length));
        let mean_length = lengths.iter().sum::<f32>() / lengths.len() as f32;
        let style = DotStyle { palette, ink: inks[0] + inks[1] * mean_length / 2.0 };
        Self { ranks: series.points.iter().map(|&row| sketch.rank(row as usize)).collect(), spots, style, inks }
    }

    /// Of the points on show among these. `pitch` is the size of a compact place, and `drawn` the stretch of x that is drawn.
    fn list(&self, points: Range<usize>, shown: &Range<u32>, pitch: Vec2, drawn: [f32; 2]) -> DotList {
        let is_shown = |point: usize| self.ranks[point].wrapping_sub(shown.start) < shown.end - shown.start;
        let earlier = (0..points.start).rfind(|&point| is_shown(point));
        let points = passing(points, is_shown);
        let spots = Vec::from_iter(points.iter().map(|&point| self.spots[point as usize]));
        let before = Vec::from_iter(
            earlier.map(|point| self.spots[point]).or(spots.first().copied()).into_iter().chain(spots.iter().copied()),
        );
        let (mut places, mut amounts, mut classes) = (vec![0; spots.len()], vec![0; spots.len()], vec![0; spots.len()]);
        for (index, (spot, before)) in spots.iter().zip(&before).enumerate() {
            let has_segment = (spot.chance < 128) & (before.line == spot.line) & (before.class != DotDensity::ABSENT);
            let back = (before.at() - spot.at()) * f32::from(u8::from(has_segment));
            let at = spot.at() + back * ((f32::from(spot.chance) + 0.5) / 128.0);
            places[index] = DotDensity::halves([at.x as i32 as u16, at.y as i32 as u16]);
            amounts[index] = self.style.amount_of(self.inks[0] + self.inks[1] * (back * pitch).length());
            classes[index] = spot.class * u8::from((drawn[0] <= at.x) & (at.x <= drawn[1]));
        }
        DotList { places, classes, amounts: Some(amounts) }
    }
}

pub(super) fn draw(line: &Line, scope: Scope, sketch: &Sketch, frame: &mut Frame) {
    let chart = scope.chart;
    let cloud = chart.across_parts_for(scope.place, |whole| Cloud::new(line, scope, sketch, whole));
    let pitch = frame.viewport.rect().size() / 65536.0;
    let drawn = drawn_part(&line.series, line.axes(scope).area, chart).grown(0.5, 0.0);
    let drawn = [drawn.left, drawn.right].map(|x| x / pitch.x);
    cloud.style.draw(0..cloud.spots.len(), |points| cloud.list(points, &sketch.shown, pitch, drawn), chart, frame);
}
