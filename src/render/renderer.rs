//! Runs the passes over a frame's layers.

use super::atlas::Atlas;
use super::cached::{LayerCache, Painter};
use super::context::{Context, Draw, record};
use super::density::{Aggregator, Compute, Counts};
use super::ghosts::GhostLayer;
use super::offscreen::{PendingImage, Readback};
use super::splat::Splatter;
use super::timer::{PassTimes, Timer};
use super::uniforms::Surface;
use super::{Gpu, cushions, labels, particles, pictures, pieces, shapes, strands};
use crate::layout::Rect;
use crate::marks::{CachedLayer, Density, Frame, Marks, Viewport};
use crate::{Error, Result};

/// Draws scenes. It keeps what it has uploaded and aggregated, so use one for all the frames of a scene.
pub struct Renderer {
    context: Context,
    atlas: Atlas,
    aggregator: Aggregator,
    splatter: Splatter,
    ghosts: Option<GhostLayer>,
    kept: LayerCache,
    offscreen: Option<wgpu::Texture>,
    timer: Option<Timer>,
    pub(super) tiles: super::tiles::Tiles,
}

impl Renderer {
    /// A renderer on the given device.
    pub fn new(gpu: &Gpu) -> Self {
        let (context, aggregator) = (Context::new(gpu.clone()), Aggregator::default());
        Self {
            context,
            atlas: Atlas::new(gpu),
            aggregator,
            splatter: Splatter::default(),
            ghosts: None,
            kept: LayerCache::default(),
            offscreen: None,
            timer: None,
            tiles: Default::default(),
        }
    }

    /// A renderer on the best adapter there is. It needs no display.
    pub fn headless() -> Result<Self> {
        Ok(Self::new(&Gpu::headless()?))
    }

    /// Chooses where rows are aggregated. The pictures are the same either way.
    #[must_use]
    pub fn with_compute(mut self, compute: Compute) -> Self {
        self.aggregator = Aggregator::new(compute);
        self
    }

    /// The device that it draws with.
    pub fn gpu(&self) -> &Gpu {
        &self.context.gpu
    }

    /// Where rows are aggregated on this adapter. Never `Auto`.
    pub fn compute(&self) -> Compute {
        self.aggregator.compute(self.gpu())
    }

    /// Draws into the top left corner of `target`, and clears the rest of it to the background.
    pub(crate) fn draw(&mut self, frame: &Frame, target: &wgpu::Texture) -> Result<()> {
        self.aggregator.check(self.gpu())?;
        self.gpu().clone().guarded(|| self.draw_unguarded(frame, target))
    }

    fn draw_unguarded(&mut self, frame: &Frame, target: &wgpu::Texture) -> Result<()> {
        let viewport = frame.viewport;
        let target_size = [target.width() as f32, target.height() as f32];
        self.context.view = Surface { target_size, pixels_per_point: viewport.scale(), unused: 0.0 };
        self.context.target.format = target.format().remove_srgb_suffix();
        let mut encoder = self.gpu().device.create_command_encoder(&Default::default());

        let densities = frame.layers.iter().filter_map(|(_, marks)| match marks {
            Marks::Density(density) => Some(density),
            _ => None,
        });
        self.mark(&mut encoder);
        self.aggregator.aggregate(&mut self.context, &mut encoder, densities);
        self.mark(&mut encoder);
        self.splatter.begin_frame();
        let mut draws = Vec::new();
        for (clip, marks) in &frame.layers {
            let Some(scissor) = scissor(*clip, viewport, target) else { continue };
            let first = draws.len();
            self.prepare(&mut encoder, viewport, *clip, marks, &mut draws);
            draws[first..].iter_mut().for_each(|draw| draw.clip_to(scissor));
        }

        self.mark(&mut encoder);
        let [r, g, b, a] = frame.background.to_floats().map(f64::from);
        let view = target.create_view(&wgpu::TextureViewDescriptor {
            format: Some(self.context.target.format),
            ..Default::default()
        });
        record(&mut encoder, &view, wgpu::LoadOp::Clear(wgpu::Color { r: r * a, g: g * a, b: b * a, a }), &draws);
        self.mark(&mut encoder);
        self.context.submit(encoder);
        self.kept.sweep();
        self.tiles.sweep();
        self.gpu().check()
    }

    fn mark(&mut self, encoder: &mut wgpu::CommandEncoder) {
        self.timer.iter_mut().for_each(|timer| timer.mark(encoder));
    }

    /// How long the passes of the last frame took. Frames are timed from the first call on, which gives `None`.
    pub(crate) fn pass_times(&mut self) -> Result<Option<PassTimes>> {
        self.timer.get_or_insert_with(|| Timer::new(&self.context.gpu)).read(&self.context.gpu)
    }

    fn prepare(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        viewport: Viewport,
        clip: Rect,
        marks: &Marks,
        draws: &mut Vec<Draw>,
    ) {
        let (compute, context) = (self.compute(), &mut self.context);
        match marks {
            Marks::Pieces(marks) => draws.extend(pieces::prepare(context, marks)),
            Marks::Track(marks) => draws.extend(pieces::prepare_track(context, marks)),
            Marks::Splat(marks) => draws.push(self.splatter.prepare(context, encoder, compute, marks)),
            Marks::Shapes(marks) => draws.extend(shapes::prepare(context, marks)),
            Marks::Strands(marks) => draws.extend(strands::prepare(context, marks)),
            Marks::Labels(marks) => draws.extend(labels::prepare(context, &mut self.atlas, marks)),
            Marks::Density(marks) => draws.extend(self.aggregator.prepare(context, marks)),
            Marks::Particles(marks) => draws.extend(particles::prepare(context, marks)),
            Marks::Cushions(marks) => draws.extend(cushions::prepare(context, marks)),
            Marks::Thumbnails(marks) => draws.extend(marks.iter().map(|mark| pictures::thumbnail(context, mark))),
            Marks::Cached(marks) => {
                let mut kept = std::mem::take(&mut self.kept);
                draws.push(kept.prepare(self, encoder, viewport, marks));
                self.kept = kept;
            }
            Marks::Warped(marks) => draws.extend(super::warp::prepare(context, &mut self.tiles, marks)),
            Marks::Ghosts(marks) => {
                draws.push(GhostLayer::prepare(&mut self.ghosts, context, encoder, viewport, clip, marks))
            }
        }
    }

    /// Draws into a texture of the renderer's own, without waiting for the adapter.
    pub(crate) fn draw_offscreen(&mut self, frame: &Frame) -> Result<wgpu::Texture> {
        let size = self.fitting(frame.viewport)?;
        let kept = self.offscreen.take().filter(|texture| [texture.width(), texture.height()] == size);
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
        let texture = kept.unwrap_or_else(|| self.gpu().texture(size, wgpu::TextureFormat::Rgba8Unorm, usage));
        self.draw(frame, &texture)?;
        Ok(self.offscreen.insert(texture).clone())
    }

    /// Draws a frame and starts to read it back, so that the next one can be prepared meanwhile.
    pub(crate) fn start_image(&mut self, frame: &Frame) -> Result<PendingImage> {
        let texture = self.draw_offscreen(frame)?;
        let size = [texture.width(), texture.height()];
        let is_opaque = frame.background.to_rgba()[3] == u8::MAX;
        Ok(PendingImage { readback: Readback::start(self.gpu(), &texture, size), size, is_opaque })
    }

    /// The counts that a density is drawn from.
    pub(crate) fn count(&mut self, density: &Density, viewport: Viewport) -> Result<Counts> {
        self.fitting(viewport)?;
        self.aggregator.count(&mut self.context, density, viewport)
    }

    fn fitting(&self, viewport: Viewport) -> Result<[u32; 2]> {
        let (width, height) = (viewport.width(), viewport.height());
        let limits = self.gpu().device.limits();
        let side = limits.max_texture_dimension_2d;
        if width.max(height) > side || (u64::from(width) * 4 + 256) * u64::from(height) > limits.max_buffer_size {
            let cause = format!("{width}x{height} is more than this adapter can draw ({side} pixels a side at most)");
            return Err(Error::setting(format!("{cause}; choose a smaller --size")));
        }
        Ok([width, height])
    }
}

impl Painter for Renderer {
    fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    fn base(&mut self, encoder: &mut wgpu::CommandEncoder, viewport: Viewport, kept: &CachedLayer) -> Vec<Draw> {
        let mut draws = Vec::new();
        kept.base.iter().for_each(|marks| self.prepare(encoder, viewport, viewport.rect(), marks, &mut draws));
        draws
    }
}

fn scissor(clip: Rect, viewport: Viewport, target: &wgpu::Texture) -> Option<[u32; 4]> {
    let x = |points: f32| ((points * viewport.scale()).round() as u32).min(viewport.width()).min(target.width());
    let y = |points: f32| ((points * viewport.scale()).round() as u32).min(viewport.height()).min(target.height());
    let (left, top, right, bottom) = (x(clip.left), y(clip.top), x(clip.right), y(clip.bottom));
    (right > left && bottom > top).then(|| [left, top, right - left, bottom - top])
}
