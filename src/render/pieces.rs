//! Pieces, moved or bent on the adapter. Both shaders draw through `shaders/piece.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use wgpu::vertex_attr_array;

use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::uniforms::Surface;
use crate::marks::{Keyframe, Move, Pieces, Runs, Track, TrackTile, TrackTiles};

pub(super) const PROGRAM: Program = Program::instanced::<Move>(
    shader!("piece", "pieces"),
    &vertex_attr_array![
        0 => Float32x4, 1 => Float32x3, 2 => Unorm8x4, 3 => Float32x4, 4 => Float32x3, 5 => Unorm8x4, 6 => Float32,
        7 => Float32x2
    ],
);

pub(super) const TRACK: Program = Program::instanced::<TrackTile>(
    shader!("piece", "track"),
    &vertex_attr_array![0 => Float32x2, 1 => Float32x4, 2 => Unorm8x4],
);

/// Twin: `Params` in `shaders/pieces.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub spread: [f32; 4],
    pub origin: Vec2,
    pub progress: f32,
    pub stagger: f32,
    pub easing: [f32; 4],
    pub keyframe: Keyframe,
    pub opacity: f32,
    pub steps: u32,
}

/// Twin: `Params` in `shaders/track.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct TrackParams {
    pub view: Surface,
    pub start: Vec2,
    pub heading: f32,
    pub length: f32,
    pub turn: f32,
    pub growth: f32,
    pub breadth: f32,
    pub blend: f32,
    pub opacity: f32,
    pub steps: u32,
}

pub(super) fn prepare(context: &mut Context, pieces: &Pieces) -> Vec<Draw> {
    let Pieces { placement, progress, pace, keyframe, opacity, .. } = *pieces;
    let (view, spread, origin) = (context.view, placement.matrix2.to_cols_array(), placement.translation);
    let [linear, square, cube] = pace.easing.factors();
    let easing = [linear, square, cube, 0.0];
    let params = Params { view, spread, origin, progress, stagger: pace.stagger, easing, keyframe, opacity, steps: 0 };
    draw_runs(context, &PROGRAM, &pieces.runs, |steps| Params { steps, ..params })
}

pub(super) fn prepare_track(context: &mut Context, tiles: &TrackTiles) -> Vec<Draw> {
    let Track { start, heading, length, turn, growth, breadth, blend } = tiles.track;
    let (view, opacity) = (context.view, tiles.opacity);
    let params = TrackParams { view, start, heading, length, turn, growth, breadth, blend, opacity, steps: 0 };
    draw_runs(context, &TRACK, &tiles.runs, |steps| TrackParams { steps, ..params })
}

fn draw_runs<T: Pod + Send + Sync, P: Pod>(
    context: &mut Context,
    program: &Program,
    runs: &Runs<T>,
    params: impl Fn(u32) -> P,
) -> Vec<Draw> {
    let draws = runs.0.iter().filter_map(|(steps, instances)| {
        let mut draw = context.draw_each(instances, program, "paint", &params(*steps))?;
        draw.vertices = 2 * (steps + 1);
        Some(draw)
    });
    draws.collect()
}
