//! Everything that lives on the window's device, and so is made anew if the device is lost.

use std::sync::Arc;

use winit::window::Window;

use crate::marks::Frame;
use crate::{Compute, Error, Gpu, Renderer, Result};

pub(super) struct Graphics {
    pub renderer: Renderer,
    pub egui: egui_winit::State,
    panels: egui_wgpu::Renderer,
    window: Arc<Window>,
    instance: wgpu::Instance,
    surface: Option<wgpu::Surface<'static>>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
}

impl Graphics {
    pub fn new(window: &Arc<Window>, compute: Compute, wake: super::Waker) -> Result<Self> {
        let (gpu, instance, adapter, surface) = Gpu::for_window(window)?;
        let unusable = || Error::Device("it cannot present to this window".into());
        let mut config = surface.get_default_config(&adapter, 1, 1).ok_or_else(unusable)?;
        // Colours are blended as they are stored, as in an exported frame.
        let is_plain = |format: &wgpu::TextureFormat| {
            matches!(format, wgpu::TextureFormat::Bgra8Unorm | wgpu::TextureFormat::Rgba8Unorm)
        };
        config.format = surface.get_capabilities(&adapter).formats.into_iter().find(is_plain).unwrap_or(config.format);
        config.view_formats.extend(config.format.is_srgb().then(|| config.format.remove_srgb_suffix()));
        config.present_mode = wgpu::PresentMode::AutoVsync;

        let context = egui::Context::default();
        super::style::install(&context);
        // What this thread asks for comes back with each frame's output.
        let own = std::thread::current().id();
        context.set_request_repaint_callback(move |_| {
            if std::thread::current().id() != own {
                wake();
            }
        });
        let largest = Some(gpu.device.limits().max_texture_dimension_2d as usize);
        let scale = Some(window.scale_factor() as f32);
        let egui = egui_winit::State::new(context, egui::ViewportId::ROOT, window, scale, None, largest);
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let panels =
            gpu.surviving_loss(|| egui_wgpu::Renderer::new(&gpu.device, config.format.remove_srgb_suffix(), options))?;
        let renderer = Renderer::new(&gpu).with_compute(compute);
        let window = window.clone();
        Ok(Self { renderer, egui, panels, window, instance, surface: Some(surface), config, is_configured: false })
    }

    /// The texture to draw the next frame in. `None` if the window cannot take one now.
    fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        let gpu = self.renderer.gpu();
        let (size, largest) = (self.window.inner_size(), gpu.device.limits().max_texture_dimension_2d);
        let size = (size.width.min(largest), size.height.min(largest));
        if size.0 == 0 || size.1 == 0 {
            return Ok(None);
        }
        let surface = self.surface.take().map_or_else(|| self.instance.create_surface(self.window.clone()), Ok);
        let surface = self.surface.insert(surface.map_err(|error| Error::Device(error.to_string()))?);
        if !self.is_configured || size != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size;
            gpu.alone(|| surface.configure(&gpu.device, &self.config));
            gpu.check()?;
            self.is_configured = true;
        }
        use wgpu::CurrentSurfaceTexture as Current;
        match surface.get_current_texture() {
            Current::Success(texture) => return Ok(Some(texture)),
            Current::Suboptimal(texture) => {
                self.is_configured = false;
                return Ok(Some(texture));
            }
            Current::Occluded => return Ok(None),
            Current::Timeout => {}
            Current::Outdated | Current::Validation => self.is_configured = false,
            Current::Lost => (self.surface, self.is_configured) = (None, false),
        }
        self.window.request_redraw();
        // Some losses of the device are reported only when it is polled.
        gpu.wait(None).map(|()| None)
    }

    /// Draws the chart, and the panels over it.
    pub fn present(&mut self, chart: &Frame, mut output: egui::FullOutput) -> Result<()> {
        let gpu = self.renderer.gpu().clone();
        // Outside a text field, Ctrl+C and Ctrl+V must arrive as keys.
        self.egui.set_clipboard_shortcuts(self.egui.egui_ctx().text_edit_focused());
        self.egui.handle_platform_output(&self.window, output.platform_output);
        for (id, changes) in output.textures_delta.set.drain() {
            changes.iter().for_each(|change| self.panels.update_texture(&gpu.device, &gpu.queue, id, change));
        }
        let freed = std::mem::take(&mut output.textures_delta.free);
        if let Some(target) = self.acquire()? {
            self.renderer.draw(chart, &target.texture)?;
            let shapes = self.egui.egui_ctx().tessellate(output.shapes, output.pixels_per_point);
            gpu.surviving_loss(|| self.draw_panels(&shapes, output.pixels_per_point, &target.texture))?;
            self.window.pre_present_notify();
            gpu.queue.present(target);
        }
        freed.iter().for_each(|id| self.panels.free_texture(id));
        gpu.check()
    }

    fn draw_panels(&mut self, shapes: &[egui::ClippedPrimitive], pixels_per_point: f32, target: &wgpu::Texture) {
        let gpu = self.renderer.gpu();
        let screen =
            egui_wgpu::ScreenDescriptor { size_in_pixels: [target.width(), target.height()], pixels_per_point };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let uploads = self.panels.update_buffers(&gpu.device, &gpu.queue, &mut encoder, shapes, &screen);
        let view = target.create_view(&wgpu::TextureViewDescriptor {
            format: Some(target.format().remove_srgb_suffix()),
            ..Default::default()
        });
        let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
        let attachment = wgpu::RenderPassColorAttachment { view: &view, depth_slice: None, resolve_target: None, ops };
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        self.panels.render(&mut pass.forget_lifetime(), shapes, &screen);
        gpu.submit(uploads.into_iter().chain([encoder.finish()]));
    }
}
