//! Paints marks on the CPU: every frame where there is no adapter, and most of one where the adapter is software.
//!
//! A software adapter pays microseconds for each triangle, and milliseconds for each pass over the frame. Plain vector code
//! paints the same pixels ten times as fast. So a run of layers is painted into one canvas wherever that is cheaper,
//! in bands that each go to a thread and stay in its cache, and the adapter only copies the canvas.

mod band;
mod cell;
mod counts;
mod glyphs;
mod moving_band;
pub(super) mod outline;
mod particles;
mod polygon;
mod primitive;
mod rectangles;
mod strip;
#[cfg(test)]
mod tests;
mod texture;

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use self::band::{Band, SPAN};
pub(super) use self::band::{larger, over, scaled, smaller, truncated};
pub(super) use self::counts::Picture;
use self::glyphs::{Glyph, GlyphCache};
use self::moving_band::MovingBand;
use self::particles::{GhostCounts, ParticleLayer};
use self::polygon::Fill;
pub(super) use self::primitive::Primitive;
use self::primitive::Primitives;
use self::strip::Strip;
use self::texture::Texture;
use super::cached::{self, LayerCache};
use super::density::Aggregator;
use super::ghosts;
use super::particles::batches;
use super::splat::Splatter;
use super::tone::Patch;
use crate::marks::{Backdrop, CachedLayer, Color, Cushion, ListCache, Marks, Thumbnail, Viewport};

/// In microseconds on a software adapter: a canvas that replaces the background, and one that is laid over other marks.
const BASE_COST: usize = 900;
const OVERLAY_COST: usize = 4000;

/// What a software adapter would take to draw a layer, in microseconds.
pub(super) fn cost_of_drawing(marks: &Marks) -> usize {
    // Even a few pieces may fill the frame.
    let pieces = |count: usize| 1000 + 5 * count;
    match marks {
        Marks::Pieces(own) => pieces(own.runs.0.iter().map(|(_, run)| run.len()).sum()),
        Marks::Track(own) => pieces(own.runs.0.iter().map(|(_, run)| run.len()).sum()),
        Marks::Strands(own) => 6 * own.instances.len(),
        Marks::Shapes(own) => 20 * own.instances.len(),
        Marks::Polygons(own) => {
            own.list.iter().take(1000).map(|each| 20 + each.rings.iter().map(Vec::len).sum::<usize>() * 4).sum()
        }
        Marks::Labels(own) => 20 * own.len(),
        // Cells are large, and a picture is best held in one place.
        Marks::Warped(own) => OVERLAY_COST + 25 * own.cells.len(),
        Marks::Backdrop(_) => OVERLAY_COST,
        Marks::Particles(own) => 6 * own.on_show().len(),
        Marks::Cushions(own) => 6 * own.len(),
        Marks::Thumbnails(own) => 100 * own.len(),
        // These are kept or counted in memory, so they must be painted in every frame.
        Marks::Cached(_) | Marks::Ghosts(_) | Marks::Density(_) | Marks::Splat(_) => usize::MAX,
    }
}

/// The runs of layers that are worth painting, given what each would cost the adapter.
pub(super) fn runs(costs: &[Option<usize>]) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = 0;
    for run in costs.split(Option::is_none) {
        let cost = run.iter().flatten().copied().fold(0, usize::saturating_add);
        if cost > if start == 0 { BASE_COST } else { OVERLAY_COST } {
            runs.push(start..start + run.len());
        }
        start += run.len() + 1;
    }
    runs
}

enum Layer<'a> {
    Primitives(Primitives),
    Polygon(Fill),
    MovingBand(MovingBand),
    Glyphs(Vec<Glyph>),
    Counts(Box<Patch<&'a [u32]>>),
    Picture(Picture<'a>),
    Strip(Strip),
    Particles(ParticleLayer<'a>),
    Cushions(&'a [Cushion]),
    Thumbnails(&'a [Thumbnail]),
    /// The pixels of another canvas, which replace what lies under them.
    Cached(&'a [u32]),
}

/// A scissor as left, top, width and height, and what is painted within it.
type Clipped<'a> = ([u32; 4], &'a Marks);
type Aggregated<'a> = (&'a Aggregator, &'a Splatter);

#[derive(Default)]
pub(super) struct Canvas {
    /// Premultiplied, with red in the low byte. Each row has room for a vector to run past its end.
    pixels: Vec<u32>,
    glyphs: GlyphCache,
    textures: ListCache<Arc<Texture>>,
    cached: LayerCache<Vec<u32>>,
    ghosts: Option<GhostCounts>,
}

impl Canvas {
    /// Gives rows of pixels that are a little longer than the frame is wide.
    pub fn paint<'a>(
        &mut self,
        viewport: Viewport,
        background: Color,
        marks: impl Iterator<Item = Clipped<'a>>,
        aggregated: Aggregated,
    ) -> &[u8] {
        let marks = Vec::from_iter(marks);
        for (_, marks) in &marks {
            match marks {
                Marks::Cached(layer) => self.update_cached(layer, viewport, aggregated),
                Marks::Ghosts(ghosts) => {
                    self.ghosts.take_if(|counts| counts.viewport != viewport);
                    self.ghosts.get_or_insert_with(|| GhostCounts::new(viewport)).catch_up(ghosts);
                }
                _ => {}
            }
        }
        let mut pixels = std::mem::take(&mut self.pixels);
        self.paint_onto(&mut pixels, viewport, Some(background), &marks, aggregated);
        self.pixels = pixels;
        bytemuck::cast_slice(&self.pixels)
    }

    /// Forgets what was made from lists that are gone.
    pub fn sweep(&mut self) {
        self.textures.sweep();
        self.cached.sweep();
    }

    fn update_cached(&mut self, layer: &CachedLayer, viewport: Viewport, aggregated: Aggregated) {
        let whole = [0, 0, viewport.width(), viewport.height()];
        let old = std::mem::take(self.cached.get_or_make(&layer.base, layer.background, Vec::new));
        let pictures = cached::updated(old, layer, |pixels, added| {
            let mut pixels = pixels.unwrap_or_default();
            if pixels.is_empty() {
                let base = Vec::from_iter(layer.base.iter().map(|marks| (whole, marks)));
                self.paint_onto(&mut pixels, viewport, Some(layer.background), &base, aggregated);
            }
            for batch in layer.pile.iter().flat_map(|pile| batches(added.clone(), &*pile.particles)) {
                self.paint_onto(&mut pixels, viewport, None, &[(whole, &Marks::Particles(batch))], aggregated);
            }
            pixels
        });
        *self.cached.get_or_make(&layer.base, layer.background, Vec::new) = pictures;
    }

    /// With no `background`, it paints over what the pixels hold.
    fn paint_onto(
        &mut self,
        pixels: &mut Vec<u32>,
        viewport: Viewport,
        background: Option<Color>,
        marks: &[Clipped],
        aggregated: Aggregated,
    ) {
        let scale = viewport.scale();
        let mut layers = Vec::new();
        for &([left, top, width, height], marks) in marks {
            let mut clip = [left, top, left + width, top + height].map(|pixel| pixel as i32);
            if let Marks::Strands(strands) = marks {
                clip[0] = clip[0].max((strands.span.left.x * scale).round() as i32);
                clip[2] = clip[2].min((strands.span.right.x * scale).round() as i32);
            }
            let own: Vec<Layer> = match marks {
                Marks::Labels(labels) => vec![Layer::Glyphs(self.glyphs.set(labels, scale))],
                Marks::Polygons(own) => {
                    let layer = |index: usize| {
                        let band = own.is_moving.then(|| MovingBand::new(own, index, scale, [clip[0], clip[2]]));
                        let fill = || Fill::new(own, index, scale).map(Layer::Polygon);
                        band.flatten().map(Layer::MovingBand).or_else(fill)
                    };
                    (0..own.list.len()).into_par_iter().filter_map(layer).collect()
                }
                Marks::Density(density) => {
                    aggregated.0.in_memory(density, scale).into_iter().map(|gap| Layer::Counts(gap.into())).collect()
                }
                Marks::Splat(splat) => aggregated.1.picture(splat, scale).into_iter().map(Layer::Picture).collect(),
                Marks::Warped(warped) => {
                    let texture =
                        self.textures.get_or_make(&warped.raster.texels, (), || Texture::new(&warped.raster).into());
                    vec![Layer::Strip(Strip::new(warped, texture.clone(), scale))]
                }
                Marks::Backdrop(Backdrop { painted: own, .. }) => vec![Layer::Picture(Picture {
                    pixels: bytemuck::cast_slice(&own.picture.texels),
                    size: own.picture.size.map(|side| side as usize),
                    corner: (glam::vec2(own.rect.left, own.rect.top) * scale).round().as_ivec2(),
                    cell: 1,
                    opacity: own.opacity,
                })],
                Marks::Particles(particles) => vec![Layer::Particles(ParticleLayer::new(particles, scale))],
                Marks::Cushions(cushions) => vec![Layer::Cushions(cushions)],
                Marks::Thumbnails(thumbnails) => vec![Layer::Thumbnails(thumbnails)],
                Marks::Cached(layer) => {
                    let pictures = self.cached.get(&layer.base, layer.background);
                    Vec::from_iter(pictures.map(|pictures| Layer::Cached(&pictures[0].picture)))
                }
                Marks::Ghosts(ghosts) => {
                    let counts = self.ghosts.iter().map(|layer| bytemuck::cast_slice(&layer.counts));
                    counts
                        .map(|counts| Layer::Counts(ghosts::patch(counts, ghosts, viewport, height as f32).into()))
                        .collect()
                }
                Marks::Pieces(_) | Marks::Track(_) | Marks::Strands(_) | Marks::Shapes(_) => {
                    outline::of(marks, scale).into_iter().map(Layer::Primitives).collect()
                }
            };
            layers.extend(own.into_iter().map(|layer| (clip, layer)));
        }

        let stride = viewport.width() as usize + SPAN;
        let height = viewport.height() as usize;
        let rows = height.div_ceil(6 * rayon::current_num_threads()).clamp(16, 96);
        let ground = background.map(|color| scaled(color.to_word(), (color.opacity() * 256.0) as u32));
        pixels.resize(stride * height, 0);
        pixels.chunks_mut(stride * rows).enumerate().par_bridge().for_each(|(index, pixels)| {
            if let Some(ground) = ground {
                pixels.fill(ground);
            }
            for (clip, layer) in &layers {
                if let Some(band) = &mut Band::new(pixels, stride, (index * rows) as i32, *clip) {
                    layer.paint(band, scale);
                }
            }
        });
    }
}

impl Layer<'_> {
    fn paint(&self, band: &mut Band, scale: f32) {
        match self {
            Self::Primitives(primitives) => primitives.paint(band),
            Self::Polygon(polygon) => polygon.paint(band),
            Self::MovingBand(own) => own.paint(band),
            Self::Glyphs(glyphs) => glyphs.iter().for_each(|glyph| glyph.paint(band)),
            Self::Counts(patch) => counts::paint(patch, band),
            Self::Picture(picture) => picture.paint(band),
            Self::Strip(strip) => strip::paint(strip, band),
            Self::Particles(particles) => particles.paint(band),
            Self::Cushions(cushions) => cushions.iter().for_each(|each| rectangles::cushion(each, scale, band)),
            Self::Thumbnails(thumbnails) => thumbnails.iter().for_each(|each| rectangles::thumbnail(each, scale, band)),
            Self::Cached(pixels) => band.copy_from(pixels),
        }
    }
}
