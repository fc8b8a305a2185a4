//! Pictures as mipmapped textures with premultiplied alpha. One that is past the adapter's limit is cut into tiles.

use std::collections::HashMap;

use glam::{UVec2, uvec2};
use rayon::prelude::*;

use super::Gpu;
use super::gpu::{extent, rows_of};
use crate::marks::{Color, Liveness, Raster};

/// A larger texture would not fit the least buffer that wgpu promises to upload it through.
const LARGEST_TILE: u32 = 8192;
/// How far a tile reaches into its neighbours, so that filtering sees across the join.
const GUTTER: u32 = 256;

pub(super) struct Tile {
    pub view: wgpu::TextureView,
    /// Where the texture lies in the picture.
    pub corner: UVec2,
    pub size: UVec2,
    /// The corners of the part of the picture that this tile draws.
    pub own: [UVec2; 2],
}

#[derive(Default)]
pub(super) struct Tiles {
    uploaded: HashMap<u64, (Vec<Tile>, Liveness)>,
    sampler: Option<wgpu::Sampler>,
}

impl Tiles {
    /// A picture's tiles, uploaded on first use.
    pub fn of(&mut self, gpu: &Gpu, raster: &Raster<Color>) -> &[Tile] {
        &self.uploaded.entry(raster.texels.id()).or_insert_with(|| (cut(gpu, raster), raster.texels.liveness())).0
    }

    /// Forgets the pictures that are gone.
    pub fn sweep(&mut self) {
        self.uploaded.retain(|_, (_, picture)| picture.is_alive());
    }

    pub fn sampler(&mut self, gpu: &Gpu) -> wgpu::Sampler {
        let linear = wgpu::FilterMode::Linear;
        let descriptor = wgpu::SamplerDescriptor { mag_filter: linear, min_filter: linear, ..Default::default() };
        self.sampler.get_or_insert_with(|| gpu.device.create_sampler(&descriptor)).clone()
    }
}

fn cut(gpu: &Gpu, raster: &Raster<Color>) -> Vec<Tile> {
    let limit = gpu.device.limits().max_texture_dimension_2d.min(LARGEST_TILE);
    let step = raster.extent().map(|side| if side <= limit { side } else { limit - 2 * GUTTER });
    let starts = |axis: usize| (0..raster.extent()[axis]).step_by(step[axis] as usize);
    let tile = |low: UVec2| {
        let high = (low + step).min(raster.extent());
        let corner = low.saturating_sub(UVec2::splat(GUTTER));
        let size = (high + GUTTER).min(raster.extent()) - corner;
        Tile { view: upload(gpu, premultiplied(raster, corner, size), size), corner, size, own: [low, high] }
    };
    starts(1).flat_map(|y| starts(0).map(move |x| uvec2(x, y))).map(tile).collect()
}

fn premultiplied(raster: &Raster<Color>, corner: UVec2, size: UVec2) -> Vec<[u8; 4]> {
    let mut texels = vec![[0; 4]; size.x as usize * size.y as usize];
    let pixels = raster.bytes().as_chunks::<4>().0;
    texels.par_chunks_mut(size.x as usize).enumerate().for_each(|(y, row)| {
        let start = (corner.y as usize + y) * raster.extent().x as usize + corner.x as usize;
        for (texel, &[red, green, blue, alpha]) in row.iter_mut().zip(&pixels[start..]) {
            let times_alpha = |channel: u8| ((u16::from(channel) * u16::from(alpha) + 127) / 255) as u8;
            *texel = [times_alpha(red), times_alpha(green), times_alpha(blue), alpha];
        }
    });
    texels
}

fn upload(gpu: &Gpu, mut texels: Vec<[u8; 4]>, mut size: UVec2) -> wgpu::TextureView {
    let levels = size.max_element().ilog2() + 1;
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: extent(size.into()),
        mip_level_count: levels,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    });
    for mip_level in 0..levels {
        let place = wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() };
        gpu.queue.write_texture(place, texels.as_flattened(), rows_of(4 * size.x as usize), extent(size.into()));
        (texels, size) = halved(&texels, size);
    }
    texture.create_view(&Default::default())
}

/// The next mipmap. Each texel is the mean of the area that it covers, so an odd side shifts nothing.
fn halved(texels: &[[u8; 4]], size: UVec2) -> (Vec<[u8; 4]>, UVec2) {
    let half = (size / 2).max(UVec2::ONE);
    // The three texels that a new one may overlap, each with its weight in 256ths.
    let overlaps = |at: u32, axis: usize| -> [(usize, u32); 3] {
        let (old, new) = (size[axis], half[axis]);
        let outer = if old % 2 == 0 { [128, 0] } else { [256 * (new - at) / old, 256 * (at + 1) / old] };
        let weights = if old == 1 { [256, 0, 0] } else { [outer[0], 256 - outer[0] - outer[1], outer[1]] };
        std::array::from_fn(|step| ((2 * at as usize + step).min(old as usize - 1), weights[step]))
    };
    let columns: Vec<_> = (0..half.x).map(|x| overlaps(x, 0)).collect();
    let mut halved = vec![[0; 4]; half.x as usize * half.y as usize];
    halved.par_chunks_mut(half.x as usize).enumerate().for_each(|(y, row)| {
        let mut sums = vec![[0_u32; 4]; size.x as usize];
        for (line, weight) in overlaps(y as u32, 1).into_iter().filter(|&(_, weight)| weight > 0) {
            let channels = texels[line * size.x as usize..].as_flattened();
            sums.as_flattened_mut()
                .iter_mut()
                .zip(channels)
                .for_each(|(sum, &channel)| *sum += weight * u32::from(channel));
        }
        for (texel, column) in row.iter_mut().zip(&columns) {
            let sum = |channel: usize| column.iter().map(|&(x, weight)| sums[x][channel] * weight).sum::<u32>();
            *texel = std::array::from_fn(|channel| ((sum(channel) + (1 << 15)) >> 16) as u8);
        }
    });
    (halved, half)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::transmogrify::examples;
    use crate::{Renderer, Scene, Viewport};

    #[test]
    fn a_picture_is_uploaded_once_while_its_shape_is_dragged_and_goes_with_its_scene() {
        let (mut scene, mut renderer) = (Scene::load(&examples::polar_1080p()).unwrap(), Renderer::headless().unwrap());
        let frames = [0.0, 0.3, 0.6].map(|position| {
            let mut spec = scene.spec();
            examples::drag_circle(&mut spec, position);
            scene.set_spec(&spec).unwrap();
            let image = scene.render(&mut renderer, Viewport::new(64, 64), 1.0).unwrap();
            (
                image,
                renderer
                    .tiles
                    .uploaded
                    .values()
                    .flat_map(|(tiles, _)| tiles)
                    .map(|tile| tile.view.clone())
                    .collect::<Vec<_>>(),
            )
        });
        assert!(frames[0].0 != frames[1].0 && frames[0].1.len() == 1);
        assert!(frames.iter().all(|(_, views)| *views == frames[0].1));
        drop(scene);
        renderer.tiles.sweep();
        assert!(renderer.tiles.uploaded.is_empty());
    }

    #[test]
    fn halving_an_odd_side_keeps_the_mean_and_the_middle() {
        let ramp: Vec<[u8; 4]> = (0..5).map(|x| [50 * x, 255 * (x % 2), 7, 255]).collect();
        // The halves cover 2.5 texels each.
        assert_eq!(halved(&ramp, uvec2(5, 1)), (vec![[40, 103, 7, 255], [160, 103, 7, 255]], uvec2(2, 1)));
    }
}
