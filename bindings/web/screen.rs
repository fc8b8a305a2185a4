//! Where a player's frames go: to a canvas through WebGPU or WebGL2, or painted on the CPU into a 2D canvas.

use vizmorph::{Gpu, Renderer, wgpu};
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use crate::{Engine, Result};

/// The longest side of a 2D canvas that every browser allows at any shape.
const LARGEST_2D: u32 = 4096;

enum Target {
    Surface(wgpu::Surface<'static>, wgpu::SurfaceConfiguration),
    Pixels(CanvasRenderingContext2d),
}

#[wasm_bindgen]
pub struct Screen {
    target: Target,
    renderer: Renderer,
}

#[wasm_bindgen]
impl Screen {
    /// A canvas keeps the first kind of context that it gives, so with WebGPU the adapter is asked for first.
    pub async fn open(canvas: HtmlCanvasElement, on_webgpu: bool) -> Result<Screen> {
        let backends = if on_webgpu { wgpu::Backends::BROWSER_WEBGPU } else { wgpu::Backends::GL };
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let surface_of = |canvas| instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas));
        let early = (!on_webgpu).then(|| surface_of(canvas.clone())).transpose()?;
        let wanted = wgpu::RequestAdapterOptions { compatible_surface: early.as_ref(), ..Default::default() };
        let adapter = instance.request_adapter(&wanted).await?;
        let gpu = Gpu::request(&adapter).await?;
        let surface = early.map_or_else(|| surface_of(canvas), Ok)?;
        let mut settings =
            surface.get_default_config(&adapter, 1, 1).ok_or(JsError::new("the canvas has no format"))?;
        settings.format = settings.format.remove_srgb_suffix();
        Ok(Self { target: Target::Surface(surface, settings), renderer: Renderer::new(&gpu) })
    }

    /// A screen that needs no GPU.
    pub fn painted(context: CanvasRenderingContext2d) -> Screen {
        Self { target: Target::Pixels(context), renderer: Renderer::without_adapter() }
    }

    /// Whether the browser only imitates a GPU. Painting is faster then.
    #[wasm_bindgen(js_name = isSoftware)]
    pub fn is_software(&self) -> bool {
        self.renderer.gpu().is_software()
    }

    /// The longest side that a frame may have, in pixels.
    pub fn largest(&self) -> u32 {
        match self.target {
            Target::Surface(..) => self.renderer.gpu().device().limits().max_texture_dimension_2d,
            Target::Pixels(_) => LARGEST_2D,
        }
    }

    pub fn draw(&mut self, engine: &mut Engine) -> Result<()> {
        let (width, height) = (engine.viewport.width(), engine.viewport.height());
        match &mut self.target {
            Target::Surface(surface, settings) => {
                if (width, height) != (settings.width, settings.height) || surface.get_configuration().is_none() {
                    (settings.width, settings.height) = (width, height);
                    surface.configure(self.renderer.gpu().device(), settings);
                }
                let (wgpu::CurrentSurfaceTexture::Success(frame) | wgpu::CurrentSurfaceTexture::Suboptimal(frame)) =
                    surface.get_current_texture()
                else {
                    return Err(JsError::new("the canvas was lost"));
                };
                engine.player.draw(&mut self.renderer, &frame.texture)?;
                self.renderer.gpu().queue().present(frame);
            }
            Target::Pixels(context) => {
                if let Some(canvas) = context.canvas().filter(|own| (own.width(), own.height()) != (width, height)) {
                    canvas.set_width(width);
                    canvas.set_height(height);
                }
                let picture = engine.player.render(&mut self.renderer)?;
                ImageData::new_with_u8_clamped_array(Clamped(&picture), width)
                    .and_then(|pixels| context.put_image_data(&pixels, 0.0, 0.0))
                    .map_err(|_| JsError::new("the canvas takes no pixels"))?;
            }
        }
        Ok(())
    }

    /// The selected result of a canvas, or all of them.
    pub fn result(&mut self, engine: &mut Engine) -> Result<Picture> {
        let picture = engine.player.canvas_result(&mut self.renderer)?;
        Ok(Picture { width: picture.width(), rgba: picture.into_raw() })
    }
}

#[wasm_bindgen]
pub struct Picture {
    pub width: u32,
    rgba: Vec<u8>,
}

#[wasm_bindgen]
impl Picture {
    pub fn pixels(self) -> Vec<u8> {
        self.rgba
    }
}
