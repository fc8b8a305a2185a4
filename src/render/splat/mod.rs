//! Dots by the million: each is moved and counted in its pixel, and the counts are toned like a density.

mod cpu;
mod gpu;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use bytemuck::{Pod, Zeroable};

#[cfg(test)]
pub(super) use self::gpu::{COUNT, SPREAD, Spread};
use super::context::{Context, Draw};
use super::{Compute, tone};
use crate::layout::UNPLACED;
use crate::marks::{DotDensity, Plane, Shared, Splat};

/// How one density's places become cells. Twin: `Params` in `shaders/splat.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Aim {
    pub per_x: [i32; 4],
    pub per_y: [i32; 4],
    pub origin: [i32; 2],
    pub size: [i32; 2],
    pub fraction_bits: u32,
    /// Between columns of the bins, which have an empty row and column first. It suits a copy to a texture.
    pub stride: u32,
    pub rows: u32,
    pub has_mask: u32,
    pub has_amounts: u32,
    /// Amounts are halved so many times, so that no sum passes 32 bits.
    pub amount_shift: u32,
}

/// One plane of a splat.
struct Job<'a> {
    densities: Vec<(Aim, [&'a Shared<u16>; 4])>,
    mask: Option<&'a Shared<u64>>,
    amounts: Option<&'a Shared<u32>>,
    /// Width and height, in cells.
    size: [usize; 2],
    stride: usize,
}

type JobKey = (Vec<(Aim, [u64; 4])>, [Option<u64>; 2]);

/// The pixels of a splat: its top left corner, and the side of a cell.
struct SplatCells {
    corner: glam::Vec2,
    cell: f32,
    size: [usize; 2],
}

impl SplatCells {
    fn new(splat: &Splat, scale: f32) -> Self {
        let (cell, size) = splat.cells(scale);
        let corner = (glam::vec2(splat.area.left, splat.area.top) * scale).round();
        Self { corner, cell, size: size.to_array().map(|cells| cells as usize) }
    }

    fn stride(&self) -> usize {
        (self.size[1] + 1).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize / 4)
    }

    fn aim(&self, dots: &DotDensity, scale: f32) -> Aim {
        let fraction_bits = 30 - self.size[0].max(self.size[1]).next_power_of_two().ilog2();
        let fixed = |pixels: f32| f64::from(pixels / self.cell) * f64::from(1_u32 << fraction_bits);
        let columns =
            [dots.placement.matrix2.x_axis, dots.placement.matrix2.y_axis, dots.toward.x_axis, dots.toward.y_axis];
        let per_place =
            |side: usize| columns.map(|column| (fixed(column[side] * scale) / f64::from(UNPLACED - 1)).round() as i32);
        // A dot two cells wide starts half a cell before its middle.
        let origin = (dots.placement.translation * scale - self.corner - self.cell / 2.0)
            .to_array()
            .map(|pixels| fixed(pixels) as i32);
        let (size, stride, rows) =
            (self.size.map(|cells| cells as i32), self.stride() as u32, dots.from[0].len() as u32);
        Aim { per_x: per_place(0), per_y: per_place(1), origin, size, fraction_bits, stride, rows, ..Aim::zeroed() }
    }
}

impl<'a> Job<'a> {
    fn new(splat: &'a Splat, plane: &'a Plane, grid: &SplatCells, scale: f32) -> Self {
        let (mask, amounts) = (splat.mask.as_ref(), plane.amounts.as_ref());
        let densities = splat.densities.iter().map(|dots| {
            let aim =
                Aim { has_mask: mask.is_some().into(), has_amounts: amounts.is_some().into(), ..grid.aim(dots, scale) };
            (aim, [&dots.from[0], &dots.from[1], &dots.to[0], &dots.to[1]])
        });
        Self { densities: densities.collect(), mask, amounts, size: grid.size, stride: grid.stride() }
    }

    fn key(&self) -> JobKey {
        let densities = self.densities.iter().map(|(aim, places)| (*aim, places.map(Shared::id)));
        (densities.collect(), [self.mask.map(Shared::id), self.amounts.map(Shared::id)])
    }

    /// Scales the amounts to fit, and gives what one of them is then worth.
    fn fit_amounts(&mut self) -> f32 {
        let total: u64 = self.amounts.map_or(0, |amounts| amounts.iter().map(|&amount| u64::from(amount)).sum());
        let shift = total.checked_ilog2().unwrap_or(0).saturating_sub(30).min(31);
        self.densities.iter_mut().for_each(|(aim, _)| aim.amount_shift = shift);
        (shift as f32).exp2()
    }
}

/// Keeps the counts of the last frame's splats.
#[derive(Default)]
pub(super) struct Splatter {
    /// Each texture with what its unit is worth. Its rows are columns of the picture.
    current: HashMap<JobKey, (wgpu::Texture, f32)>,
    earlier: HashMap<JobKey, (wgpu::Texture, f32)>,
    spare: Vec<wgpu::Texture>,
    cpu: cpu::Bins,
    gpu: gpu::Bins,
}

impl Splatter {
    pub fn begin_frame(&mut self) {
        self.spare = self.earlier.drain().map(|(_, (texture, _))| texture).collect();
        std::mem::swap(&mut self.current, &mut self.earlier);
    }

    pub fn prepare(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        compute: Compute,
        splat: &Splat,
    ) -> Draw {
        let scale = context.view.pixels_per_point;
        let grid = SplatCells::new(splat, scale);
        let planes = splat.planes.iter().map(|plane| {
            let (texture, unit) = self.count(context, encoder, compute, Job::new(splat, plane, &grid, scale));
            (texture.create_view(&Default::default()), plane.unit * unit)
        });
        let planes: Vec<_> = planes.collect();
        let [width, height] = grid.size.map(|cells| cells as f32);
        let patch = tone::Patch {
            reader: tone::reader(splat.tone.hue),
            planes: &planes,
            rect: [grid.corner.x, grid.corner.y, grid.corner.x + width * grid.cell, grid.corner.y + height * grid.cell],
            pixels_per_texel: grid.cell,
            height: splat.spread(scale),
            faintest: 1.0,
        };
        tone::prepare(context, &patch, &splat.tone)
    }

    fn count(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        compute: Compute,
        mut job: Job,
    ) -> (wgpu::Texture, f32) {
        let key = job.key();
        let counted = self.earlier.remove(&key).or_else(|| self.current.remove(&key)).unwrap_or_else(|| {
            let texture =
                tone::texture_for_counts(&context.gpu, &mut self.spare, [job.size[1] as u32, job.size[0] as u32]);
            let unit = job.fit_amounts();
            match compute {
                Compute::Gpu => self.gpu.run(context, encoder, &job, &texture),
                _ => self.cpu.run(&context.gpu, &job, &texture),
            }
            (texture, unit)
        });
        self.current.entry(key).or_insert(counted).clone()
    }
}
