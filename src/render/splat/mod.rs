//! Dots by the million: each is moved and counted in its pixel, and the counts are toned like a density.

mod cpu;
mod gpu;
mod shade;
#[cfg(test)]
mod tests;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

#[cfg(test)]
pub(super) use self::gpu::{COUNT, SHADE, Shading};
use self::shade::Shader;
use super::context::{Context, Draw};
use super::paint::Picture;
use super::tone::Stored;
use super::{Compute, pictures, tone};
use crate::marks::{CellGrid, CellMap, DotDensity, Hues, Shared, Splat, Tone};

/// Times are fixed-point numbers with this many bits after the point.
const TIME_BITS: u32 = 14;

/// How one density's places become cells. Twin: `Params` in `shaders/splat.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Aim {
    pub easing: [i32; 4],
    pub per_x: [i32; 2],
    pub per_y: [i32; 2],
    pub origin: [i32; 2],
    pub size: [i32; 2],
    pub fraction_bits: u32,
    pub progress: i32,
    pub delay: i32,
    /// Between rows of the bins, which have an empty row and column first. It suits a copy to a texture.
    pub stride: u32,
    pub dots: u32,
    pub has_amounts: u32,
    pub has_bows: u32,
    pub unused: u32,
}

/// A splat in the whole numbers that both back ends compute with.
struct Job<'a> {
    splat: &'a Splat,
    aims: Vec<Aim>,
    /// Its top left corner and the side of a cell, in pixels.
    corner: Vec2,
    cell: f32,
    /// Width and height, in cells.
    size: [usize; 2],
    stride: usize,
}

/// Equal for two jobs only if their pictures are.
#[derive(PartialEq)]
struct JobKey {
    aims: Vec<Aim>,
    lists: Vec<[Option<u64>; 5]>,
    look: (Hues, Tone, Option<Tone>, f32),
    size: [usize; 2],
}

impl<'a> Job<'a> {
    fn new(splat: &'a Splat, scale: f32) -> Self {
        let grid = splat.cells(scale);
        let size = grid.size;
        let stride = (size[0] + 1).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize / 4);
        let job = Self { splat, aims: Vec::new(), corner: grid.corner, cell: grid.side, size, stride };
        Self { aims: splat.densities.iter().map(|dots| job.aim(dots, &grid)).collect(), ..job }
    }

    fn aim(&self, dots: &DotDensity, grid: &CellGrid) -> Aim {
        let CellMap { per_x, per_y, origin, fraction_bits } = grid.map(dots.placement);
        let pace = self.splat.pace;
        let time = |share: f32| share / (1.0 - pace.stagger).max(1e-3) * (1 << TIME_BITS) as f32;
        let [linear, square, cube] = pace.easing.factors().map(|factor| factor as i32);
        Aim {
            easing: [linear, square, cube, 0],
            per_x,
            per_y,
            origin,
            size: self.size.map(|cells| cells as i32),
            fraction_bits,
            progress: time(self.splat.progress).ceil() as i32,
            delay: time(pace.stagger / 255.0) as i32,
            stride: self.stride as u32,
            dots: dots.from.len() as u32,
            has_amounts: dots.amounts.is_some().into(),
            has_bows: dots.bows.is_some().into(),
            unused: 0,
        }
    }

    fn key(&self) -> JobKey {
        let Splat { densities, hues, tone, context, unit, .. } = self.splat;
        let ids = |dots: &DotDensity| {
            [Some(&dots.from), Some(&dots.to), Some(&dots.looks), dots.amounts.as_ref(), dots.bows.as_ref()]
                .map(|list| list.map(Shared::id))
        };
        let look = (hues.clone(), Tone { opacity: 1.0, ..*tone }, *context, *unit);
        JobKey { aims: self.aims.clone(), lists: densities.iter().map(ids).collect(), look, size: self.size }
    }

    /// One for the context, and one for each hue.
    fn planes(&self) -> usize {
        1 + self.splat.hues.classes()
    }
}

/// Keeps each splat's picture for as long as the next frame wants the same one.
#[derive(Default)]
pub(super) struct Splatter {
    /// Premultiplied, row after row.
    finished: Vec<(JobKey, Stored)>,
    cpu: cpu::Buckets,
    gpu: gpu::Bins,
}

impl Splatter {
    /// Counts and shades whatever a frame needs that the last one did not.
    pub fn aggregate<'a>(&mut self, context: &mut Context, compute: Compute, splats: impl Iterator<Item = &'a Splat>) {
        let scale = context.view.pixels_per_point;
        let jobs: Vec<(JobKey, Job)> = splats.map(|splat| Job::new(splat, scale)).map(|job| (job.key(), job)).collect();
        let stale = self.finished.extract_if(.., |(key, _)| jobs.iter().all(|(wanted, _)| wanted != key));
        let (mut spare_pixels, mut spare_textures) = tone::spares(stale.map(|(_, old)| old));
        for (key, job) in jobs {
            if self.finished.iter().any(|(known, _)| *known == key) {
                continue;
            }
            let shader = Shader::new(job.splat, scale);
            let shaded = if compute == Compute::Gpu {
                let size = job.size.map(|cells| cells as u32);
                let kind = (wgpu::TextureFormat::Rgba8Unorm, tone::COPIED);
                let texture = tone::reused_texture(&context.gpu, &mut spare_textures, size, kind);
                self.gpu.run(context, &job, &shader, &texture);
                Stored::Texture(texture)
            } else {
                let mut pixels = spare_pixels.pop().unwrap_or_default();
                self.cpu.run(&job, &shader, &mut pixels);
                Stored::Memory(pixels)
            };
            self.finished.push((key, shaded));
        }
    }

    fn shaded(&self, job: &Job) -> Option<&Stored> {
        let key = job.key();
        self.finished.iter().find(|(known, _)| *known == key).map(|(_, shaded)| shaded)
    }

    /// Draws a splat that `aggregate` has left on the adapter.
    pub fn prepare(&self, context: &mut Context, splat: &Splat) -> Option<Draw> {
        let job = Job::new(splat, context.view.pixels_per_point);
        let Stored::Texture(texture) = self.shaded(&job)? else { return None };
        let far = job.corner + Vec2::from(job.size.map(|cells| cells as f32)) * job.cell;
        let view = texture.create_view(&Default::default());
        Some(pictures::overlay(context, &view, [job.corner.x, job.corner.y, far.x, far.y], splat.tone.opacity))
    }

    /// The picture of one that it has left in memory.
    pub fn picture(&self, splat: &Splat, scale: f32) -> Option<Picture<'_>> {
        let job = Job::new(splat, scale);
        let Stored::Memory(pixels) = self.shaded(&job)? else { return None };
        let corner = job.corner.as_ivec2();
        let pixels = bytemuck::cast_slice(pixels);
        Some(Picture { pixels, size: job.size, corner, cell: job.cell as usize, opacity: splat.tone.opacity })
    }
}
