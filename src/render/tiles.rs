//! Pictures as mipmapped textures with premultiplied alpha. One that is past the adapter's limit is cut into tiles.

use glam::{UVec2, uvec2};

use super::Gpu;
use super::gpu::{extent, rows_of, texture_descriptor};
use super::mipmaps::mipmaps;
use super::tone::COPIED;
use crate::marks::{Color, Raster};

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

pub(super) fn cut(gpu: &Gpu, raster: &Raster<Color>) -> Vec<Tile> {
    let limit = gpu.device.limits().max_texture_dimension_2d.min(LARGEST_TILE);
    let step = raster.extent().map(|side| if side <= limit { side } else { limit - 2 * GUTTER });
    let starts = |axis: usize| (0..raster.extent()[axis]).step_by(step[axis] as usize);
    let tile = |low: UVec2| {
        let high = (low + step).min(raster.extent());
        let corner = low.saturating_sub(UVec2::splat(GUTTER));
        let size = (high + GUTTER).min(raster.extent()) - corner;
        Tile { view: upload(gpu, &mipmaps(raster, corner, size)), corner, size, own: [low, high] }
    };
    starts(1).flat_map(|y| starts(0).map(move |x| uvec2(x, y))).map(tile).collect()
}

fn upload(gpu: &Gpu, levels: &[(Vec<[u8; 4]>, UVec2)]) -> wgpu::TextureView {
    let first = texture_descriptor(levels[0].1.into(), (wgpu::TextureFormat::Rgba8Unorm, COPIED));
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor { mip_level_count: levels.len() as u32, ..first });
    for (mip_level, (texels, size)) in (0..).zip(levels) {
        let place = wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() };
        gpu.queue.write_texture(place, texels.as_flattened(), rows_of(4 * size.x as usize), extent((*size).into()));
    }
    texture.create_view(&Default::default())
}

#[cfg(test)]
mod tests {
    use crate::transmogrify::examples;
    use crate::{Compute, Renderer, Scene, Viewport};

    #[test]
    fn a_picture_is_uploaded_once_while_its_shape_is_dragged_and_goes_with_its_scene() {
        let (mut scene, mut renderer) =
            (Scene::load(&examples::polar_1080p()).unwrap(), Renderer::headless().unwrap().with_compute(Compute::Gpu));
        let frames = [0.0, 0.3, 0.6].map(|position| {
            let mut spec = scene.spec();
            examples::drag_circle(&mut spec, position);
            scene.set_spec(&spec).unwrap();
            let image = scene.render(&mut renderer, Viewport::new(64, 64), 1.0).unwrap();
            let tiles = renderer.tiles.0.values().flat_map(|(tiles, _)| tiles);
            (image, Vec::from_iter(tiles.map(|tile| tile.view.clone())))
        });
        assert!(frames[0].0 != frames[1].0 && frames[0].1.len() == 1);
        assert!(frames.iter().all(|(_, views)| *views == frames[0].1));
        drop(scene);
        renderer.tiles.sweep();
        assert!(renderer.tiles.0.is_empty());
    }
}
