//! Sampled lines and glyphs, one quad each. Only the clock changes from frame to frame.
//!
//! Glyphs are clipped by looking up each pixel's region in a texture. A stencil buffer has room for 255 regions, and
//! would need a draw for each.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::context::{Context, Draw, record};
use super::pipelines::{Program, shader};
use super::uniforms::Surface;
use crate::marks::{Form, Particle, ParticleSource, Particles};

pub(super) const PROGRAM: Program = Program::instanced::<Particle>(
    shader!("particles"),
    &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4, 3 => Uint32],
);

/// Twin: `Params` in `shaders/particles.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub start_placement: [f32; 4],
    pub end_placement: [f32; 4],
    pub life: [f32; 4],
    pub grey: [f32; 4],
    pub veil: [f32; 4],
    pub first_shown: u32,
    pub form: u32,
    pub is_mortal: u32,
}

pub(super) fn prepare(context: &mut Context, particles: &Particles) -> Option<Draw> {
    let Particles { shown, form, life, stencil, .. } = particles;
    if shown.is_empty() {
        return None;
    }
    let [start_placement, end_placement] =
        particles.placements.map(|place| [place.origin.x, place.origin.y, place.spread.x, place.spread.y]);
    let params = Params {
        view: context.view,
        start_placement,
        end_placement,
        life: life.map_or([0.0; 4], |life| [life.now, life.fade_in, life.hang, life.fade_out]),
        grey: life.map_or([0.0; 4], |life| life.grey.to_floats()),
        veil: particles.veil.to_floats(),
        first_shown: shown.start,
        form: *form as u32,
        is_mortal: life.is_some().into(),
    };
    let fragment = match (form, stencil) {
        (Form::Dot, None) => "circle",
        (Form::Dot, Some(_)) => "clipped_circle",
        (_, None) => "straight",
        (_, Some(_)) => "clipped_straight",
    };
    let mut draw = context.draw_each(&particles.instances, &PROGRAM, fragment, &params)?;
    if let Some(stencil) = stencil {
        let texture = context.upload_raster(stencil, wgpu::TextureFormat::R32Uint);
        draw = draw.binding(&context.gpu, [wgpu::BindingResource::TextureView(&texture)]);
    }
    draw.instances = shown.end;
    Some(draw)
}

/// Some numbered particles, in batches. That bounds the memory when a long past is drawn anew.
pub(super) fn batches(all: Range<u64>, make: &ParticleSource) -> impl Iterator<Item = Particles> {
    const AT_ONCE: u64 = 1 << 16;
    all.clone().step_by(AT_ONCE as usize).map(move |first| make(first..all.end.min(first + AT_ONCE)))
}

/// Adds some numbered particles to what a kept texture holds.
pub(super) fn pile_up(context: &mut Context, texture: &wgpu::TextureView, all: Range<u64>, make: &ParticleSource) {
    for batch in batches(all, make) {
        let draw = prepare(context, &batch);
        record(context, texture, wgpu::LoadOp::Load, draw.as_slice());
    }
}
