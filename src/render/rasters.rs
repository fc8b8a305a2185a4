//! Rasters as textures, each uploaded on first use and kept for as long as the raster lives.

use std::collections::HashMap;

use bytemuck::Pod;

use super::Gpu;
use crate::marks::{Liveness, Raster};

#[derive(Default)]
pub(super) struct Rasters {
    textures: HashMap<u64, (wgpu::TextureView, Liveness)>,
    sampler: Option<wgpu::Sampler>,
}

impl Rasters {
    pub fn view<T: Pod + Send + Sync>(
        &mut self,
        gpu: &Gpu,
        raster: &Raster<T>,
        format: wgpu::TextureFormat,
    ) -> wgpu::TextureView {
        let (view, _) = self.textures.entry(raster.texels.id()).or_insert_with(|| {
            let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
            let texture = gpu.texture(raster.size, format, usage);
            gpu.write_texture(&texture, [0, 0], raster.size, bytemuck::cast_slice(&raster.texels));
            (texture.create_view(&Default::default()), raster.texels.liveness())
        });
        view.clone()
    }

    pub fn sampler(&mut self, gpu: &Gpu) -> wgpu::Sampler {
        let (mag_filter, min_filter) = (wgpu::FilterMode::Linear, wgpu::FilterMode::Linear);
        let descriptor = wgpu::SamplerDescriptor { mag_filter, min_filter, ..Default::default() };
        self.sampler.get_or_insert_with(|| gpu.device.create_sampler(&descriptor)).clone()
    }

    pub fn sweep(&mut self) {
        self.textures.retain(|_, (_, raster)| raster.is_alive());
    }
}
