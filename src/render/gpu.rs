//! An open device, and hearing of its failures.

use std::pin::pin;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::task::{Context, Poll, Waker};

use bytemuck::Pod;

use super::adapters;
use crate::{Error, Result, panics};

pub(super) type TextureKind = (wgpu::TextureFormat, wgpu::TextureUsages);

/// A device and its queue. Clones share them.
#[derive(Clone, Debug)]
pub struct Gpu {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    info: wgpu::AdapterInfo,
    /// The first error that the device reported.
    failure: Arc<OnceLock<String>>,
    submitting: Arc<Mutex<()>>,
}

impl Gpu {
    /// The best adapter there is, with no window. `WGPU_BACKEND=vulkan|gl|metal|dx12` narrows the choice.
    #[cfg(not(browser))]
    pub fn headless() -> Result<Self> {
        let open = |instance: &wgpu::Instance| pollster::block_on(Self::request(&adapters::request(instance, None)?));
        adapters::best(wgpu::InstanceDescriptor::new_without_display_handle_from_env, open, Self::is_software)
    }

    /// A stand-in for machines with no adapter. Its device accepts calls and draws nothing, so the CPU paints every frame.
    pub(super) fn absent() -> Self {
        let required_limits =
            wgpu::Limits { max_texture_dimension_2d: 16_384, max_buffer_size: (1 << 31) - 1, ..Default::default() };
        let (device, queue) = wgpu::Device::noop(&wgpu::DeviceDescriptor { required_limits, ..Default::default() });
        Self::from_device(device, queue)
    }

    pub(crate) fn is_absent(&self) -> bool {
        self.info.backend == wgpu::Backend::Noop
    }

    /// The caller's own device, which needs at least wgpu's default limits. Its error handlers stay in place.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self { info: device.adapter_info(), device, queue, failure: Arc::default(), submitting: Arc::default() }
    }

    /// An adapter that can present to `window`, and the surface to do it on.
    #[cfg(feature = "app")]
    pub(crate) fn for_window(
        window: &Arc<winit::window::Window>,
    ) -> Result<(Self, wgpu::Instance, wgpu::Adapter, wgpu::Surface<'static>)> {
        let descriptor = || wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(window.clone()));
        let open = |instance: &wgpu::Instance| {
            let surface =
                instance.create_surface(window.clone()).map_err(|error| Error::NoAdapter(error.to_string()))?;
            let adapter = adapters::request(instance, Some(&surface))?;
            Ok((pollster::block_on(Self::request(&adapter))?, instance.clone(), adapter, surface))
        };
        adapters::best(descriptor, open, |(gpu, ..)| gpu.is_software())
    }

    /// Opens a device on an adapter of the caller's choice, without blocking. WebGL2 is enough.
    pub async fn request(adapter: &wgpu::Adapter) -> Result<Self> {
        let mut wanted = super::timer::FEATURES;
        // Hardware adds whole numbers at least as quickly.
        wanted.set(wgpu::Features::SHADER_FLOAT32_ATOMIC, adapter.get_info().device_type == wgpu::DeviceType::Cpu);
        let (required_features, required_limits) = (adapter.features() & wanted, adapter.limits());
        let descriptor = wgpu::DeviceDescriptor { required_features, required_limits, ..Default::default() };
        let (device, queue) =
            adapter.request_device(&descriptor).await.map_err(|error| Error::NoAdapter(error.to_string()))?;
        let gpu = Self { info: adapter.get_info(), ..Self::from_device(device, queue) };
        let failure = gpu.failure.clone();
        gpu.device.on_uncaptured_error(Arc::new(move |error| {
            failure.get_or_init(|| error.to_string().trim().to_owned());
        }));
        let failure = gpu.failure.clone();
        gpu.device.set_device_lost_callback(move |_, message| {
            failure.get_or_init(|| format!("the device was lost: {message}").trim_end_matches(": ").to_owned());
        });
        Ok(gpu)
    }

    /// The device, to make textures or configure a surface with.
    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    /// Its queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }

    /// The adapter's name, back end and kind.
    pub fn description(&self) -> String {
        if self.is_absent() { "the CPU (no adapter)".into() } else { adapters::describe(&self.info) }
    }

    /// Whether the adapter is a program on the processor.
    pub fn is_software(&self) -> bool {
        self.info.device_type == wgpu::DeviceType::Cpu
    }

    /// Whether it can run our compute shaders. GL has none before 4.3 and ES 3.1, and then reports limits of zero.
    pub(crate) fn has_compute(&self) -> bool {
        let granted = self.device.limits();
        let needed = wgpu::Limits::defaults();
        !self.is_absent()
            && granted.max_compute_invocations_per_workgroup >= needed.max_compute_invocations_per_workgroup
            && granted.max_compute_workgroup_size_x >= needed.max_compute_workgroup_size_x
            && granted.max_storage_buffers_per_shader_stage >= needed.max_storage_buffers_per_shader_stage
            && granted.max_storage_textures_per_shader_stage >= needed.max_storage_textures_per_shader_stage
    }

    /// Whether counts are better added as floats than as whole numbers.
    pub(super) fn prefers_float_atomics(&self) -> bool {
        self.is_software() && self.device.features().contains(wgpu::Features::SHADER_FLOAT32_ATOMIC)
    }

    /// Runs a call into wgpu or egui that panics if the device is lost meanwhile, and returns the loss as an error.
    pub(crate) fn surviving_loss<T>(&self, call: impl FnOnce() -> T) -> Result<T> {
        self.check()?;
        let result = panics::caught(call);
        self.check()?;
        result.map_err(|message| Error::Device(message.split_whitespace().collect::<Vec<_>>().join(" ")))
    }

    /// Runs `work`, and returns what the device refuses as an error. That leaves a caller's own handlers out of it.
    pub(super) fn guarded<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.check()?;
        // WebGPU answers only later, so there the device's own handler must hear of it.
        if self.info.backend == wgpu::Backend::BrowserWebGpu {
            return work();
        }
        let scopes = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::OutOfMemory]
            .map(|filter| self.device.push_error_scope(filter));
        let result = work();
        let refusal =
            |scope: wgpu::ErrorScopeGuard| match pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(refusal) => refusal,
                Poll::Pending => None,
            };
        let refusals: Vec<_> = scopes.into_iter().rev().filter_map(refusal).collect();
        self.check()?;
        refusals.first().map_or(result, |refusal| Err(Error::Device(refusal.to_string().trim().to_owned())))
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.failure.get().map_or(Ok(()), |cause| Err(Error::Device(cause.clone())))
    }

    pub(crate) fn submit(&self, commands: impl IntoIterator<Item = wgpu::CommandBuffer>) -> wgpu::SubmissionIndex {
        self.alone(|| self.queue.submit(commands))
    }

    /// Keeps other threads from submitting meanwhile. A surface can be configured only while the queue is idle.
    pub(crate) fn alone<T>(&self, work: impl FnOnce() -> T) -> T {
        let _others_wait = self.submitting.lock().unwrap_or_else(PoisonError::into_inner);
        work()
    }

    /// Waits for one submission, or for all of them.
    pub(crate) fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<()> {
        let waited =
            self.surviving_loss(|| self.device.poll(wgpu::PollType::Wait { submission_index, timeout: None }))?;
        waited.map(drop).map_err(|error| Error::Device(error.to_string()))
    }

    pub(super) fn buffer(&self, size: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let size = size.max(4).next_multiple_of(4) as u64;
        self.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
    }

    pub(super) fn buffer_of(&self, bytes: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        // Written through the queue, since mapping a buffer of a lost device panics.
        let buffer = self.buffer(bytes.len(), usage | wgpu::BufferUsages::COPY_DST);
        let (words, rest) = bytes.split_at(bytes.len() / 4 * 4);
        self.queue.write_buffer(&buffer, 0, words);
        if !rest.is_empty() {
            let last: [u8; 4] = std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0));
            self.queue.write_buffer(&buffer, words.len() as u64, &last);
        }
        buffer
    }

    pub(super) fn texture(&self, size: [u32; 2], kind: TextureKind) -> wgpu::Texture {
        self.device.create_texture(&texture_descriptor(size, kind))
    }

    pub(super) fn texture_of(&self, texels: &[impl Pod], size: [u32; 2], kind: TextureKind) -> wgpu::TextureView {
        let texture = self.texture(size, kind);
        self.write_texture(&texture, [0, 0], size, bytemuck::cast_slice(texels));
        texture.create_view(&Default::default())
    }

    /// Writes tightly packed rows into a part of a texture.
    pub(super) fn write_texture(&self, texture: &wgpu::Texture, [x, y]: [u32; 2], size: [u32; 2], bytes: &[u8]) {
        let place = wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..texture.as_image_copy() };
        self.queue.write_texture(place, bytes, rows_of(bytes.len() / size[1] as usize), extent(size));
    }
}

pub(super) fn texture_descriptor(size: [u32; 2], (format, usage): TextureKind) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: extent(size),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    }
}

pub(super) fn extent([width, height]: [u32; 2]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

pub(super) fn rows_of(bytes_per_row: usize) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(bytes_per_row as u32), rows_per_image: None }
}
