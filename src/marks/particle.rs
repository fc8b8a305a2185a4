//! Particles: sampled marks that the shader brings in and takes away by the time since their birth.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use super::{Color, Placement, Raster, Shared};
use crate::timing::{ease, stage};

/// Twin: `Particle` in `shaders/particles.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Particle {
    pub from: Vec2,
    /// The same as `from` for a glyph.
    pub to: Vec2,
    /// In points: half a glyph's side, or half a line's width.
    pub radius: f32,
    /// Of a square, clockwise, in radians.
    pub angle: f32,
    /// In seconds, on the clock of the layer's `Life`.
    pub birth: f32,
    /// How many times faster than its layer's `Life` says it arrives.
    pub haste: f32,
    pub color: Color,
    /// The part of the layer's stencil that it is clipped to.
    pub region: u32,
}

impl Particle {
    pub fn line(from: Vec2, to: Vec2, width: f32, color: Color) -> Self {
        Self { from, to, radius: width / 2.0, angle: 0.0, birth: 0.0, haste: 1.0, color, region: 0 }
    }

    pub fn glyph(center: Vec2, radius: f32, color: Color) -> Self {
        Self::line(center, center, radius * 2.0, color)
    }
}

/// Lines fade in, and glyphs grow. Twin: the constants in `shaders/particles.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Line,
    /// A line whose ends are cut upright, so that two meet on an axis with neither gap nor overlap.
    Strand,
    Dot,
    Square,
}

#[derive(Clone)]
pub(crate) struct Particles {
    pub instances: Shared<Particle>,
    /// The instances to draw. A batch is uploaded once, and holds some that are unborn or gone.
    pub shown: Range<u32>,
    pub form: Form,
    /// Take `from` and `to` to points. Their `size` is not used.
    pub placements: [Placement; 2],
    /// `None` is fully grown.
    pub life: Option<Life>,
    /// A texel for each pixel, made by [`stencil_texel`].
    pub stencil: Option<Raster<u32>>,
    /// What the stencil's veil is mixed with.
    pub veil: Color,
}

/// Gives some of a numbered sequence of particles.
pub(crate) type ParticleSource = dyn Fn(Range<u64>) -> Particles + Send + Sync;

impl Particles {
    pub fn new(form: Form, instances: Shared<Particle>, life: Option<Life>) -> Self {
        let (shown, placements) = (0..instances.len() as u32, [Placement::POINTS; 2]);
        Self { instances, shown, form, placements, life, stencil: None, veil: Color::default() }
    }

    /// The instances to draw.
    pub fn on_show(&self) -> &[Particle] {
        let end = self.instances.len().min(self.shown.end as usize);
        &self.instances[end.min(self.shown.start as usize)..end]
    }
}

/// A pixel's region, and how much of a border or of the sea lies over it. Twin: `clipped` in the shader.
pub(crate) fn stencil_texel(region: u32, veil: f32) -> u32 {
    region << 8 | (veil.clamp(0.0, 1.0) * 255.0).round() as u32
}

/// The region of a [`stencil_texel`].
pub(crate) fn region_in(texel: u32) -> u32 {
    texel >> 8
}

/// Makes particles arrive, hang, and fade through grey to nothing. All in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Life {
    pub now: f32,
    pub fade_in: f32,
    pub hang: f32,
    pub fade_out: f32,
    /// If this is transparent, they keep their own colour to the end.
    pub grey: Color,
}

/// For labels and pictures that go with a particle. Twin: `place` in the shader.
impl Life {
    /// How far a particle has arrived, from 0 to 1.
    pub fn arrival(&self, birth: f32) -> f32 {
        ease(stage(self.now - birth, 0.0, self.fade_in))
    }

    /// How much of it has yet to fade out, from 1 to 0.
    pub fn presence(&self, birth: f32) -> f32 {
        1.0 - ease(self.leaving(birth))
    }

    /// How far its fade has gone, not eased. It is under 0 before the fade, and over 1 after it.
    pub fn leaving(&self, birth: f32) -> f32 {
        // With no fade, a particle is still there at the very moment that the next is born unseen.
        (self.now - birth - self.fade_in - self.hang) / self.fade_out.max(1e-6)
    }
}
