//! Paints sampled lines and glyphs, and counts the ghosts of past ones. Twin: `shaders/particles.wgsl`.

use glam::Vec2;
use rayon::prelude::*;

use super::band::{Band, mixed, whole};
use super::outline;
use super::primitive::{Primitive, Primitives};
use crate::marks::{Form, Ghosts, Particle, Particles, Viewport, region_in};
use crate::render::ghosts::Held;
use crate::render::particles::batches;

pub(super) struct ParticleLayer<'a> {
    particles: &'a Particles,
    outlines: Primitives,
}

impl<'a> ParticleLayer<'a> {
    pub fn new(particles: &'a Particles, scale: f32) -> Self {
        let outline = |particle: &Particle| outline::particle(particle, particles, scale);
        if particles.form != Form::Strand {
            return Self { particles, outlines: Primitives::of(particles.on_show(), |each| Some(outline(each))) };
        }
        // A strand runs on past both its ends, and is cut upright there.
        let lengthened = |particle: &Particle| {
            let line = outline(particle);
            let steepness = (line.direction.y / line.direction.x).abs().min(40.0);
            Some(Primitive { half: line.half + Vec2::X * (1.0 + (line.half.y + 1.0) * steepness), ..line })
        };
        let columns = |particle: &Particle| {
            let line = outline(particle);
            [-1.0, 1.0].map(|way| (line.center.x + way * line.half.x * line.direction.x.abs()).round() as i32)
        };
        let mut outlines = Primitives::of(particles.on_show(), lengthened);
        outlines.columns = particles.on_show().iter().map(columns).collect();
        Self { particles, outlines }
    }

    pub fn paint(&self, band: &mut Band) {
        let Some(stencil) = &self.particles.stencil else { return self.outlines.paint(band) };
        let [width, height] = stencil.size.map(|side| side as i32);
        let Some(clip) = band.clipped([0, 0, width, height]) else { return };
        let veil = self.particles.veil.to_word();
        let particles = self.particles.on_show();
        self.outlines.for_each_pixel(clip, |[x, y], index, coverage| {
            let texel = stencil.texels[(y * width + x) as usize];
            if region_in(texel) == particles[index].region {
                let veiling = texel & 255;
                let color = mixed(self.outlines.color(index), veil, veiling + (veiling >> 7));
                let pixel = &mut band.row(y)[x as usize];
                *pixel = mixed(*pixel, color, whole(coverage * 256.0));
            }
        });
    }
}

/// How many past lines cross each pixel. Twin: `GhostLayer`.
pub(super) struct GhostCounts {
    /// Column after column.
    pub counts: Vec<f32>,
    pub viewport: Viewport,
    holds: Held,
}

impl GhostCounts {
    pub fn new(viewport: Viewport) -> Self {
        let counts = vec![0.0; viewport.width() as usize * viewport.height() as usize];
        Self { counts, viewport, holds: Held::default() }
    }

    pub fn catch_up(&mut self, ghosts: &Ghosts) {
        const COLUMNS_A_THREAD: usize = 64;
        let first = self.holds.advance(ghosts).unwrap_or_else(|| {
            self.counts.fill(0.0);
            ghosts.lines.start
        });
        let height = self.viewport.height() as usize;
        let scale = self.viewport.scale();
        for batch in batches(first..ghosts.lines.end, &*ghosts.particles) {
            // With x and y swapped, the rows that are scanned are the columns of the counts.
            let transposed = |particle: &Particle| {
                let line = outline::particle(particle, &batch, scale);
                let swapped = |vector: Vec2| Vec2::new(vector.y, vector.x);
                Some(Primitive { center: swapped(line.center), direction: swapped(line.direction), ..line })
            };
            let lines = Primitives::of(batch.on_show(), transposed);
            self.counts.par_chunks_mut(COLUMNS_A_THREAD * height).enumerate().for_each(|(index, counts)| {
                let left = (index * COLUMNS_A_THREAD) as i32;
                let clip = [0, left, height as i32, left + (counts.len() / height) as i32];
                lines.for_each_pixel(clip, |[y, x], _, coverage| {
                    counts[(x - left) as usize * height + y as usize] += coverage;
                });
            });
        }
    }
}
