//! Every draw's parameters, packed into a few buffers that are written once a frame.

use bytemuck::{Pod, Zeroable};

use super::Gpu;

/// The strictest alignment that an adapter may ask of a uniform, and the most that one may hold.
const SLOT: usize = 256;
const PAGE: usize = 64 * SLOT;

/// Twin: `Surface` in `shaders/common.wgsl`.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Surface {
    pub target_size: [f32; 2],
    pub pixels_per_point: f32,
    pub unused: f32,
}

#[derive(Default)]
pub(super) struct Uniforms {
    pages: Vec<wgpu::Buffer>,
    bytes: Vec<u8>,
}

impl Uniforms {
    /// A bind group whose only entry is `params`.
    pub fn bind<T: Pod>(&mut self, gpu: &Gpu, layout: &wgpu::BindGroupLayout, params: &T) -> wgpu::BindGroup {
        const { assert!(size_of::<T>() <= SLOT) };
        let at = self.bytes.len();
        self.bytes.extend_from_slice(bytemuck::bytes_of(params));
        self.bytes.resize(at + SLOT, 0);
        if at / PAGE == self.pages.len() {
            self.pages.push(gpu.buffer(PAGE, wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST));
        }
        let size = wgpu::BufferSize::new(SLOT as u64);
        let slot = wgpu::BufferBinding { buffer: &self.pages[at / PAGE], offset: (at % PAGE) as u64, size };
        bind_group(gpu, layout, [wgpu::BindingResource::Buffer(slot)])
    }

    /// Must come before the submission that uses them.
    pub fn upload(&mut self, gpu: &Gpu) {
        for (page, bytes) in self.pages.iter().zip(self.bytes.chunks(PAGE)) {
            gpu.queue.write_buffer(page, 0, bytes);
        }
        self.bytes.clear();
    }
}

/// Binds the resources in order, from binding 0.
pub(super) fn bind_group<'a>(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
) -> wgpu::BindGroup {
    let entries: Vec<_> =
        (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}
