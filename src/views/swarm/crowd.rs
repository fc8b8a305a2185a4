//! A sketch of a swarm. Each event's place along the axis is worked out once, and each frame only spreads the dots anew.

use std::ops::Range;

use glam::{Vec2, vec2};
use rayon::prelude::*;

use super::{Swarm, density, width_at};
use crate::chart::{Chart, Scope, Sketch};
use crate::guides::Axes;
use crate::marks::{DotDensity, Frame, Piece, Rows};
use crate::random::hash;
use crate::views::dot_cloud::{BATCH, compact, ink_of};
use crate::views::dot_palette::DotPalette;
use crate::views::dots::dot_style;
use crate::views::sketch_dots::{DotList, DotStyle};

/// A lane's dots are counted, and its width is worked out, in so many slices along the axis.
const SLICES: usize = 2048;

/// The dots of all the events, in the order of time.
struct Crowd {
    dots: Vec<Dot>,
    style: DotStyle,
}

#[derive(Clone, Copy)]
struct Dot {
    /// Its compact place across the frame.
    x: u16,
    /// Counted along each lane in turn. A dot that has no place is in the slice after the last.
    slice: u16,
    /// Where it lies across its lane.
    chance: i8,
    class: u8,
}

impl Crowd {
    fn new(swarm: &Swarm, scope: Scope, sketch: &Sketch, whole: &Chart) -> Option<Self> {
        let (frame, (Axes { area, .. }, edges)) = (scope.place.viewport.rect(), swarm.axes(scope));
        let axis = whole.axis_of(swarm.value.column).ok()?.dithered(area.width(), whole);
        let lane_of = swarm.all_lanes.as_ref().map(|lanes| lanes.locator(whole));
        let (radius, opacity) = dot_style(whole, area.size().element_product() / 3.0);
        let opacity = whole.look.opacity.map_or(opacity, |chosen| chosen as f32);
        let colored = whole.clone();
        let rows = Rows::single(whole.rows(), move |row| {
            Some(Piece::dot(Vec2::ZERO, radius, colored.color_of(row).faded(opacity)))
        });
        let palette = DotPalette::new([whole; 2], [&rows; 2]);
        let dot = |palette: &mut DotPalette, &row: &u32| {
            let row = row as usize;
            let lane = lane_of.as_ref().map_or(Some(0), |lane_of| lane_of(row));
            let Some((lane, unit)) = lane.zip(axis.unit(row).map(|unit| axis.directed(unit))) else {
                return Dot { x: 0, slice: (edges.len() * SLICES) as u16, chance: 0, class: DotDensity::ABSENT };
            };
            Dot {
                x: compact(Axes::point(area, vec2(unit, 0.0)), frame) as u16,
                slice: (lane * SLICES + ((unit * SLICES as f32) as usize).min(SLICES - 1)) as u16,
                chance: ((hash(whole.structure.seed, whole.file_row(row) as u64) >> 8) as u8 ^ 128) as i8,
                class: palette.class_of(whole.color_of(row), f32::from(hash(0, row as u64) as u16) / 65536.0),
            }
        };
        let dots = sketch.order().par_iter().with_min_len(BATCH).map_with(palette.clone(), dot).collect();
        Some(Self { dots, style: DotStyle { palette, ink: ink_of(&rows.piece(0, 0)?) } })
    }
}

pub(super) fn draw(swarm: &Swarm, scope: Scope, sketch: &Sketch, frame: &mut Frame) {
    let crowd = scope.chart.across_parts_for(scope.place, |whole| Crowd::new(swarm, scope, sketch, whole));
    let Some(crowd) = crowd.as_ref() else { return };
    let (Axes { area, .. }, edges) = swarm.axes(scope);
    let shown = sketch.shown.start as usize..sketch.shown.end as usize;
    let mut counts = vec![0_u32; edges.len() * SLICES + 1];
    crowd.dots[shown.clone()].iter().for_each(|dot| counts[usize::from(dot.slice)] += 1);

    let unit_of = |slice: usize| (slice as f32 + 0.5) / SLICES as f32;
    let of_lane = |counts: &[u32]| density((0..SLICES).map(|slice| (unit_of(slice), counts[slice] as f32)), false);
    let densities = Vec::from_iter(counts.chunks_exact(SLICES).map(of_lane));
    let peak = densities.iter().flatten().copied().fold(1e-9, f32::max);
    // For each slice: the middle of its lane and its width, in compact places.
    let to_place = 65534.0 / frame.viewport.rect().height();
    let width = Swarm::room(&edges, area) * to_place / peak;
    let mut spreads = Vec::new();
    for ([low, high], density) in edges.into_iter().zip(&densities) {
        let middle = Axes::point(area, vec2(0.0, low.midpoint(high))).y * to_place;
        spreads.extend(
            (0..SLICES).map(|slice| [middle, width * width_at(density, unit_of(slice))].map(|places| places as i32)),
        );
    }
    spreads.push([0; 2]);

    let list = |ranks: Range<usize>| {
        let place = |(dot, rank): (&Dot, usize)| {
            let [middle, width] = spreads[usize::from(dot.slice)];
            let chance = i32::from(dot.chance) << 4 | (rank & 15) as i32;
            DotDensity::halves([dot.x, (middle + ((chance * width) >> 12)).clamp(0, 65534) as u16])
        };
        let dots = &crowd.dots[ranks.clone()];
        DotList {
            places: dots.iter().zip(ranks).map(place).collect(),
            classes: dots.iter().map(|dot| dot.class).collect(),
            amounts: None,
        }
    };
    crowd.style.draw(shown, list, scope.chart, frame);
}
