//! Runs the passes over a frame's layers.

use std::collections::BTreeSet;
use std::ops::Range;

use wgpu::TextureUsages as Usage;

use super::atlas::Atlas;
use super::cached::LayerCache;
use super::context::{Context, Draw, record};
use super::density::{Aggregator, Compute, Counts};
use super::ghosts::GhostLayer;
use super::offscreen::{PendingImage, Pixels, Readback, unpadded};
use super::paint::{self, Canvas};
use super::polygons::Mesh;
use super::splat::Splatter;
use super::tiles::Tile;
use super::timer::{PassTimes, Timer};
use super::uniforms::Surface;
use super::{Gpu, cushions, labels, particles, pictures, pieces, polygons, shapes, strands, tone};
use crate::layout::Rect;
use crate::marks::{Color, Density, Frame, ListCache, Marks, Viewport};
use crate::{Error, Result};

/// Draws scenes. It keeps what it has uploaded and aggregated, so use one for all the frames of a scene.
pub struct Renderer {
    pub(super) context: Context,
    atlas: Atlas,
    aggregator: Aggregator,
    splatter: Splatter,
    canvas: Canvas,
    /// Those that the last frame's canvases were copied through.
    canvas_textures: Vec<wgpu::Texture>,
    ghosts: Option<GhostLayer>,
    meshes: ListCache<Mesh, u64>,
    pub(super) kept: LayerCache<wgpu::TextureView>,
    offscreen: Option<wgpu::Texture>,
    timer: Option<Timer>,
    pub(super) tiles: ListCache<Vec<Tile>>,
    /// The kinds of mark that shaders have drawn so far. The CPU painted any others.
    pub(crate) shaded_kinds: BTreeSet<&'static str>,
}

impl Renderer {
    /// A renderer on the given device.
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            context: Context::new(gpu.clone()),
            atlas: Atlas::new(gpu),
            aggregator: Aggregator::default(),
            splatter: Splatter::default(),
            canvas: Canvas::default(),
            canvas_textures: Vec::new(),
            ghosts: None,
            meshes: ListCache::default(),
            kept: LayerCache::default(),
            offscreen: None,
            timer: None,
            tiles: Default::default(),
            shaded_kinds: BTreeSet::new(),
        }
    }

    /// A renderer on the best adapter there is, or [without one](Self::without_adapter). It needs no display.
    #[cfg(not(browser))]
    pub fn headless() -> Result<Self> {
        match Gpu::headless() {
            Err(Error::NoAdapter(_)) => Ok(Self::without_adapter()),
            gpu => Ok(Self::new(&gpu?)),
        }
    }

    /// A renderer that paints on the CPU, and needs no driver. It gives images and files, but cannot draw into a texture.
    pub fn without_adapter() -> Self {
        Self::new(&Gpu::absent())
    }

    /// Chooses where rows are aggregated. The pictures are the same either way, but for rounding.
    #[must_use]
    pub fn with_compute(mut self, compute: Compute) -> Self {
        self.aggregator = Aggregator::new(compute);
        self
    }

    /// The device that it draws with. Without an adapter, that is a stand-in which draws nothing.
    pub fn gpu(&self) -> &Gpu {
        &self.context.gpu
    }

    /// Where rows are aggregated on this adapter. Never `Auto`.
    pub fn compute(&self) -> Compute {
        self.aggregator.compute(self.gpu())
    }

    /// Draws into the top left corner of `target`, and clears the rest of it to the background.
    pub(crate) fn draw(&mut self, frame: &Frame, target: &wgpu::Texture) -> Result<()> {
        if self.gpu().is_absent() {
            return Err(Error::NoAdapter("a renderer without one cannot draw into a texture".into()));
        }
        self.draw_or_paint(frame, target, None)
    }

    /// A frame that is painted whole goes into `painted`, if there is one, and leaves the target as it was.
    fn draw_or_paint(&mut self, frame: &Frame, target: &wgpu::Texture, painted: Option<&mut Vec<u8>>) -> Result<()> {
        self.aggregator.check(self.gpu())?;
        self.gpu().clone().guarded(|| self.draw_unguarded(frame, target, painted))
    }

    fn draw_unguarded(&mut self, frame: &Frame, target: &wgpu::Texture, painted: Option<&mut Vec<u8>>) -> Result<()> {
        let viewport = frame.viewport;
        let target_size = [target.width() as f32, target.height() as f32];
        self.context.view = Surface { target_size, pixels_per_point: viewport.scale(), unused: 0.0 };
        self.context.target.format = target.format().remove_srgb_suffix();
        // A frame that panicked may have left commands behind.
        self.context.commands = None;

        let layers = || frame.layers.iter().map(|(_, marks)| marks);
        let densities = layers().filter_map(|marks| if let Marks::Density(own) = marks { Some(own) } else { None });
        let splats = layers().filter_map(|marks| if let Marks::Splat(own) = marks { Some(own) } else { None });
        self.mark();
        self.aggregator.aggregate(&mut self.context, densities);
        let compute = self.compute();
        self.splatter.aggregate(&mut self.context, compute, splats);
        self.mark();
        let (draws, load) = self.prepare_layers(frame, target, painted);
        self.mark();
        if !draws.is_empty() || load != wgpu::LoadOp::Load {
            let view = wgpu::TextureViewDescriptor { format: Some(self.context.target.format), ..Default::default() };
            record(&mut self.context, &target.create_view(&view), load, &draws);
        }
        self.mark();
        self.context.submit();
        self.kept.sweep();
        self.tiles.sweep();
        self.meshes.sweep();
        self.canvas.sweep();
        self.gpu().check()
    }

    /// What a layer would cost the adapter, or `None` if it is left to the adapter. What is counted in memory must be painted.
    fn cost_of_drawing(&self, marks: &Marks) -> Option<usize> {
        let is_on_processor = self.compute() == Compute::Cpu;
        match marks {
            Marks::Density(density) => {
                (!self.aggregator.is_on_adapter(self.gpu(), density, self.context.view.pixels_per_point))
                    .then_some(usize::MAX)
            }
            Marks::Splat(_) => is_on_processor.then_some(usize::MAX),
            _ => (is_on_processor && self.gpu().is_software()).then(|| paint::cost_of_drawing(marks)),
        }
    }

    /// The draws of a frame, and what they start from. A canvas that is the whole ground goes straight to the target.
    fn prepare_layers(
        &mut self,
        frame: &Frame,
        target: &wgpu::Texture,
        painted: Option<&mut Vec<u8>>,
    ) -> (Vec<Draw>, wgpu::LoadOp<wgpu::Color>) {
        const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
        let viewport = frame.viewport;
        let size = [viewport.width(), viewport.height()];
        let [r, g, b, a] = frame.background.to_floats().map(f64::from);
        let mut load = wgpu::LoadOp::Clear(wgpu::Color { r: r * a, g: g * a, b: b * a, a });
        let room = [target.width(), target.height()];
        let takes_canvas = room == size && target.format() == FORMAT && target.usage().contains(Usage::COPY_DST);
        let mut spare = std::mem::take(&mut self.canvas_textures);
        let costs: Vec<_> = frame.layers.iter().map(|(_, marks)| self.cost_of_drawing(marks)).collect();
        let runs = paint::runs(&costs);
        let clipped = |run: Range<usize>| {
            frame.layers[run].iter().filter_map(move |(clip, marks)| Some((scissor(*clip, viewport, room)?, marks)))
        };
        let all = 0..frame.layers.len();
        let is_counted = |(_, marks): &(_, Marks)| matches!(marks, Marks::Density(_) | Marks::Splat(_));
        let is_counted_on_adapter = self.compute() == Compute::Gpu && frame.layers.iter().any(is_counted);
        // A browser cannot wait for the adapter to hand a picture back.
        let must_paint = self.gpu().is_absent() || (cfg!(browser) && !is_counted_on_adapter);
        let paints_all = must_paint || runs.first() == Some(&all);
        if let Some(painted) = painted.filter(|_| paints_all) {
            let pixels =
                self.canvas.paint(viewport, frame.background, clipped(all), (&self.aggregator, &self.splatter));
            *painted = unpadded(pixels, size);
            return (Vec::new(), wgpu::LoadOp::Load);
        }
        let mut draws = Vec::new();
        for (index, (clip, marks)) in frame.layers.iter().enumerate() {
            let first = draws.len();
            let clip = match runs.iter().find(|run| run.contains(&index)) {
                Some(run) if run.start == index => {
                    let layers = clipped(run.clone());
                    let ground = if index == 0 { frame.background } else { Color::default() };
                    let pixels = self.canvas.paint(viewport, ground, layers, (&self.aggregator, &self.splatter));
                    if index == 0 && takes_canvas {
                        self.context.gpu.write_texture(target, [0, 0], size, pixels);
                        load = wgpu::LoadOp::Load;
                        continue;
                    }
                    let texture = tone::reused_texture(&self.context.gpu, &mut spare, size, (FORMAT, tone::COPIED));
                    self.context.gpu.write_texture(&texture, [0, 0], size, pixels);
                    let [width, height] = size.map(|side| side as f32);
                    let view = texture.create_view(&Default::default());
                    draws.push(match index {
                        0 => pictures::copy(&mut self.context, &view, [width, height]),
                        _ => pictures::overlay(&mut self.context, &view, [0.0, 0.0, width, height], 1.0),
                    });
                    self.canvas_textures.push(texture);
                    viewport.rect()
                }
                Some(_) => continue,
                None => {
                    self.prepare(viewport, *clip, marks, &mut draws);
                    *clip
                }
            };
            let scissor = scissor(clip, viewport, room).unwrap_or_default();
            draws[first..].iter_mut().for_each(|draw| draw.clip_to(scissor));
        }
        (draws, load)
    }

    fn mark(&mut self) {
        self.timer.iter_mut().for_each(|timer| timer.mark(self.context.encoder()));
    }

    /// How long the passes of the last frame took. Frames are timed from the first call on, which gives `None`.
    pub(crate) fn pass_times(&mut self) -> Result<Option<PassTimes>> {
        self.timer.get_or_insert_with(|| Timer::new(&self.context.gpu)).read(&self.context.gpu)
    }

    pub(super) fn prepare(&mut self, viewport: Viewport, clip: Rect, marks: &Marks, draws: &mut Vec<Draw>) {
        self.shaded_kinds.insert(marks.kind());
        let context = &mut self.context;
        match marks {
            Marks::Pieces(marks) => draws.extend(pieces::prepare(context, marks)),
            Marks::Track(marks) => draws.extend(pieces::prepare_track(context, marks)),
            Marks::Splat(marks) => draws.extend(self.splatter.prepare(context, marks)),
            Marks::Shapes(marks) => draws.extend(shapes::prepare(context, marks)),
            Marks::Polygons(marks) => draws.extend(polygons::prepare(context, &mut self.meshes, marks)),
            Marks::Strands(marks) => draws.extend(strands::prepare(context, marks)),
            Marks::Labels(marks) => draws.extend(labels::prepare(context, &mut self.atlas, marks)),
            Marks::Density(marks) => draws.extend(self.aggregator.prepare(context, marks)),
            Marks::Particles(marks) => draws.extend(particles::prepare(context, marks)),
            Marks::Cushions(marks) => draws.extend(cushions::prepare(context, marks)),
            Marks::Thumbnails(marks) => draws.extend(marks.iter().map(|mark| pictures::thumbnail(context, mark))),
            Marks::Backdrop(mark) => draws.push(pictures::backdrop(context, &mark.painted)),
            Marks::Cached(marks) => draws.push(self.prepare_cached(viewport, marks)),
            Marks::Warped(marks) => draws.extend(super::warp::prepare(context, &mut self.tiles, marks)),
            Marks::Ghosts(marks) => draws.push(GhostLayer::prepare(&mut self.ghosts, context, viewport, clip, marks)),
        }
    }

    fn offscreen(&mut self, viewport: Viewport) -> Result<wgpu::Texture> {
        let size = self.fitting(viewport)?;
        let kept = self.offscreen.take().filter(|texture| [texture.width(), texture.height()] == size);
        let usage = Usage::RENDER_ATTACHMENT | Usage::COPY_SRC | Usage::COPY_DST;
        let texture = kept.unwrap_or_else(|| self.gpu().texture(size, (wgpu::TextureFormat::Rgba8Unorm, usage)));
        Ok(self.offscreen.insert(texture).clone())
    }

    /// Draws into a texture of the renderer's own, without waiting for the adapter.
    pub(crate) fn draw_offscreen(&mut self, frame: &Frame) -> Result<()> {
        let texture = self.offscreen(frame.viewport)?;
        let mut painted = self.gpu().is_absent().then(Vec::new);
        self.draw_or_paint(frame, &texture, painted.as_mut())
    }

    /// Draws a frame and starts to read it back, so that the next one can be prepared meanwhile.
    pub(crate) fn start_image(&mut self, frame: &Frame) -> Result<PendingImage> {
        let (texture, mut painted) = (self.offscreen(frame.viewport)?, Vec::new());
        self.draw_or_paint(frame, &texture, Some(&mut painted))?;
        let size = [texture.width(), texture.height()];
        let pixels = match painted.is_empty() {
            true => Pixels::Drawn(Readback::start(self.gpu(), &texture, size).into()),
            false => Pixels::Painted(painted),
        };
        Ok(PendingImage { pixels, size, is_opaque: frame.background.to_rgba()[3] == u8::MAX })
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
            let cause = format!("{width}x{height} is more than this GPU can draw ({side} pixels a side at most)");
            return Err(Error::setting(message![cause; "choose a smaller ", setting!("size")]));
        }
        Ok([width, height])
    }
}

/// Left, top, width and height, within a target of this size.
pub(super) fn scissor(clip: Rect, viewport: Viewport, [width, height]: [u32; 2]) -> Option<[u32; 4]> {
    let x = |points: f32| ((points * viewport.scale()).round() as u32).min(viewport.width()).min(width);
    let y = |points: f32| ((points * viewport.scale()).round() as u32).min(viewport.height()).min(height);
    let (left, top, right, bottom) = (x(clip.left), y(clip.top), x(clip.right), y(clip.bottom));
    (right > left && bottom > top).then(|| [left, top, right - left, bottom - top])
}
