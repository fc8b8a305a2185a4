//! Text, as one quad a glyph. It has its own small pass because labels must turn and fade with the marks.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, vec2};
use wgpu::BindingResource::{Sampler, TextureView};

use super::Gpu;
use super::atlas::{Atlas, Full, SHIFTS};
use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::uniforms::Surface;
use crate::marks::typeset::{self, GlyphId};
use crate::marks::{Color, Label};

pub(super) const PROGRAM: Program = Program::instanced::<Glyph>(
    shader!("labels"),
    &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x4, 2 => Unorm8x4],
);

/// Twin: `Params` in `shaders/labels.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub atlas_side: f32,
}

/// Twin: `Glyph` in `shaders/labels.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Glyph {
    corner: Vec2,
    angle: f32,
    cell: [Vec2; 2],
    color: Color,
}

pub(super) fn prepare(context: &mut Context, atlas: &mut Atlas, labels: &[Label]) -> Vec<Draw> {
    let scale = context.view.pixels_per_point;
    let (mut draws, mut glyphs) = (Vec::new(), Vec::new());
    for label in labels {
        let before = glyphs.len();
        if set(&context.gpu, atlas, label, scale, &mut glyphs).is_err() {
            glyphs.truncate(before);
            draws.extend(flush(context, atlas, &std::mem::take(&mut glyphs)));
            *atlas = atlas.successor(&context.gpu);
            // A label that overflows an empty atlas is drawn as far as it got.
            set(&context.gpu, atlas, label, scale, &mut glyphs).ok();
        }
    }
    draws.extend(flush(context, atlas, &glyphs));
    draws
}

/// Each glyph of a label, with its pen in pixels, and how many steps it is shifted within a pixel.
pub(super) fn pens(label: &Label, scale: f32) -> impl Iterator<Item = (GlyphId, Vec2, u8)> {
    let run = typeset::shape(&label.text, label.font.face, label.font.typeface());
    let start = label.pen_offset(run.width * label.font.size) * scale;
    let turn = Vec2::from_angle(label.angle);
    (0..run.glyphs.len()).map(move |index| {
        let (glyph, offset) = run.glyphs[index];
        let pen = label.anchor * scale + turn.rotate(start + offset * (label.font.size * scale));
        if label.angle != 0.0 {
            return (glyph, pen, 0);
        }
        // Level text sits on whole pixels, and so stays sharp.
        let steps = (pen.x * SHIFTS).round();
        (glyph, vec2((steps / SHIFTS).floor(), pen.y.round()), steps.rem_euclid(SHIFTS) as u8)
    })
}

fn set(gpu: &Gpu, atlas: &mut Atlas, label: &Label, scale: f32, glyphs: &mut Vec<Glyph>) -> Result<(), Full> {
    let turn = Vec2::from_angle(label.angle);
    for (glyph, pen, shift) in pens(label, scale) {
        if let Some(cell) = atlas.cell(gpu, glyph, label.font.size * scale, shift)? {
            let corner = pen + turn.rotate(cell.offset);
            glyphs.push(Glyph { corner, angle: label.angle, cell: [cell.corner, cell.size], color: label.color });
        }
    }
    Ok(())
}

fn flush(context: &mut Context, atlas: &Atlas, glyphs: &[Glyph]) -> Option<Draw> {
    if glyphs.is_empty() {
        return None;
    }
    let params = Params { view: context.view, atlas_side: atlas.texture.width() as f32 };
    let mut draw = context.draw(&PROGRAM, "paint", &params);
    draw.buffer = Some(context.gpu.buffer_of(bytemuck::cast_slice(glyphs), wgpu::BufferUsages::VERTEX));
    draw.instances = glyphs.len() as u32;
    Some(draw.binding(&context.gpu, [TextureView(&atlas.view), Sampler(&context.sampler)]))
}
