//! Cenimation: glyphs of each region's categories are planted in it, grow, and are covered (section 4.1 of the paper).

mod glyph_placement;
mod land;
mod region_join;
mod shares;
mod stencil;

use std::sync::Arc;

use glam::{Vec2, vec2};

use self::glyph_placement::GlyphPlacement;
use self::region_join::RegionJoin;
use super::sampled::{Instant, Remarks, SampledView, Setup, optional_slider};
use crate::chart::{Chart, Legend, Setting};
use crate::data::{Inputs, Regions};
use crate::files::Loader;
use crate::guides::Tooltip;
use crate::layout::{Projection, Rect, compact, counted};
use crate::marks::{
    CachedLayer, Color, Form, Frame, Life, Marks, Particle, Particles, Piece, Pile, Placement, Raster, Rows, Shared,
    Viewport, region_in,
};
use crate::message::Message;
use crate::spec::{ChartSpec, GlyphShape, MapSampling, PixelplexSpec, Spec};
use crate::stage::{Controls, Memo, Steps, choose};
use crate::{Error, Result};

/// No adapter draws more pixels than this, so the renderer refuses the frame and no stencil is needed.
const MOST_PIXELS: u64 = 1 << 28;

/// The regions of a map, and what is asked of them.
#[derive(Clone)]
pub(super) struct Shapes {
    regions: Arc<Regions>,
    /// Otherwise the regions' properties are the data.
    is_joined: bool,
    /// The columns that were named as categories.
    columns: Vec<String>,
    reading_warnings: Vec<Message>,
}

impl Shapes {
    pub fn new(inputs: &Inputs, spec: &Spec, map: &MapSampling, loader: &Loader) -> Result<Self> {
        let (regions, reading_warnings) = match (&map.regions, inputs) {
            (Some(file), _) => loader.regions(file, map.layer.clone())?,
            (None, Inputs::Regions(regions)) => (regions.clone(), Vec::new()),
            (None, _) => {
                let [regions, key] =
                    [MapSampling::regions.with_value("SHAPES.geojson"), MapSampling::key.with_value("COL")];
                return Err(Error::setting(message!["a map needs shapes"; "add ", regions, " ", key]));
            }
        };
        Ok(Self { regions, is_joined: map.regions.is_some(), columns: spec.chart.columns.clone(), reading_warnings })
    }
}

pub(super) struct MapView {
    shapes: Shapes,
    joined: Arc<RegionJoin>,
}

pub(super) struct Layout {
    glyphs: Arc<GlyphPlacement>,
    stencil: Raster<u32>,
    placement: Placement,
    /// Round the land.
    clip: Rect,
    undercoat: CachedLayer,
    /// By their first birth.
    batches: Memo<u64, Shared<Particle>>,
}

impl MapView {
    pub fn new(shapes: Shapes, setup: &Setup) -> Result<Self> {
        Ok(Self { joined: RegionJoin::of_panel(&shapes, setup)?, shapes })
    }

    /// Outlines a region, and lists its shares.
    fn point_out(&self, region: usize, setup: &Setup, layout: &Layout, frame: &mut Frame) -> Tooltip {
        let RegionJoin { land, shares, names, .. } = &*self.joined;
        let edges = land.regions[region].rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let outline = edges.map(|(&from, &to)| Particle::line(from, to, 1.5, setup.chart.inks.text)).collect();
        let outline = Particles { placements: [layout.placement; 2], ..Particles::new(Form::Line, outline, None) };
        frame.push(layout.clip, Marks::Particles(outline));
        let colors = self.joined.colors(setup);
        let ranked = shares.ranked(region);
        let tooltip = Tooltip::new(&names[region]);
        let tooltip = if ranked.is_empty() { tooltip.with(None, "no data", "") } else { tooltip };
        ranked.into_iter().fold(tooltip, |tooltip, (category, share)| {
            tooltip.with(Some(colors[category]), &shares.names[category], format!("{}%", compact(share * 100.0, 3)))
        })
    }
}

impl SampledView for MapView {
    type Layout = Layout;

    fn heeds(&self, _: &Chart) -> Vec<Setting> {
        let mut heeded = vec![ChartSpec::columns, ChartSpec::color, ChartSpec::label, ChartSpec::weight];
        heeded.extend([PixelplexSpec::rate, PixelplexSpec::glyph_size, MapSampling::glyph, MapSampling::grow]);
        heeded.extend([MapSampling::regions, MapSampling::layer, MapSampling::key]);
        heeded.extend([MapSampling::units, MapSampling::projection, MapSampling::glyph_variation]);
        heeded
    }

    fn follow(&mut self, setup: &Setup) -> Result<()> {
        self.joined = RegionJoin::of_panel(&self.shapes, setup)?;
        Ok(())
    }

    /// Each row lies in the middle of its region.
    fn rows(&self, layout: &Layout) -> Rows {
        let (joined, placement) = (self.joined.clone(), layout.placement);
        Rows::single(joined.homes.len(), move |row| {
            let region = Some(&joined.land.regions[joined.homes[row]?]).filter(|region| region.area() > 0.0)?;
            Some(Piece::dot(placement.origin + region.low.midpoint(region.high) * placement.spread, 0.0, Color::hex(0)))
        })
    }

    fn legends(&self, setup: &Setup) -> Vec<Legend> {
        let RegionJoin { land, shares, .. } = &*self.joined;
        let mut entries: Vec<_> = shares.names.iter().cloned().zip(self.joined.colors(setup)).collect();
        entries.pop_if(|_| !shares.has_other);
        if land.regions.iter().enumerate().any(|(index, region)| region.area() > 0.0 && shares.total(index) == 0.0) {
            entries.push(("no data".into(), setup.chart.inks.rule));
        }
        vec![Legend::Swatches { title: String::new(), entries }]
    }

    fn lay_out(&self, setup: &Setup, viewport: Viewport, body: Rect) -> Layout {
        let land = &self.joined.land;
        let zoom = (body.size() / land.size).min_element();
        let origin = body.center() - land.size * zoom / 2.0;
        let placement = Placement { origin, spread: Vec2::splat(zoom), ..Placement::POINTS };
        let is_drawable = u64::from(viewport.width()) * u64::from(viewport.height()) <= MOST_PIXELS;
        let stencil = stencil::stencil(land, placement, if is_drawable { viewport } else { Viewport::new(1, 1) });
        let glyphs = Arc::new(GlyphPlacement::new(self.joined.clone(), setup, placement, stencil.clone()));
        let clip = Rect::around(body.center(), land.size * zoom / 2.0 + 2.0);
        let mut base = Frame::new(viewport, setup.chart.inks.background);
        base.push(clip, Marks::Particles(glyphs.undercoat(setup.chart.inks.rule)));
        Layout { glyphs, stencil, placement, clip, undercoat: CachedLayer::of(base), batches: Memo::default() }
    }

    fn draw(&mut self, setup: &Setup, layout: &mut Layout, now: Instant, frame: &mut Frame) -> Remarks {
        let (glyphs, seconds) = (layout.glyphs.clone(), now.seconds + layout.glyphs.head_start);
        let (settled, next_start) = glyphs.settled(seconds);
        let particles = Arc::new(move |births| glyphs.layer_of(glyphs.glyphs(births)));
        let pile = Some(Pile { settled, next_start, particles });
        frame.push(layout.clip, Marks::Cached(CachedLayer { pile, ..layout.undercoat.clone() }));
        let glyphs = &layout.glyphs;
        for batch in glyphs.pulse.batches(seconds) {
            let instances = layout.batches.get(batch.births.start, || glyphs.glyphs(batch.births.clone()));
            // These never fade: the pile takes each one over as it is grown.
            let life =
                Life { hang: f32::MAX, ..glyphs.pulse.life(seconds, batch.births.start, setup.chart.inks.context) };
            let particles = Particles { shown: batch.shown, life: Some(life), ..glyphs.layer_of(instances) };
            frame.push(layout.clip, Marks::Particles(particles));
        }
        layout.batches.sweep();

        let pointed = now.pointer.and_then(|at| region_at(&layout.stencil, at * frame.viewport.scale()));
        let drawn = self.joined.land.regions.iter().filter(|region| region.area() > 0.0).count();
        Remarks {
            is_waiting: false,
            note: format!("{}  ·  each glyph is one random draw from its region", counted(drawn, "region")),
            tip: pointed.map(|region| self.point_out(region, setup, layout, frame)),
        }
    }

    fn controls(&self, layout: Option<&Layout>, sampling: &mut PixelplexSpec, ui: &mut dyn Controls) {
        ui.section("Glyphs", true, &mut |ui| {
            let shapes = [(GlyphShape::Circle, "Circles"), (GlyphShape::Square, "Tilted squares")];
            choose(ui, "Shape", &mut sampling.map.glyph, &shapes);
            let usual_size = layout.map_or(10.0, |layout| layout.glyphs.glyph_size.round().into());
            optional_slider(ui, "Size", &mut sampling.glyph_size, usual_size, 3.0..=120.0, Steps::Count);
            ui.slider("Variation in size", &mut sampling.map.glyph_variation, 0.0..=0.9, Steps::Even);
            optional_slider(ui, "Births a second", &mut sampling.rate, 1.0, 0.1..=10.0, Steps::Even);
            let usual_growth = 0.8 / sampling.rate.unwrap_or(1.0);
            optional_slider(ui, "Time to grow, s", &mut sampling.map.grow, usual_growth, 0.05..=5.0, Steps::Even);
        });
        ui.section("Map", false, &mut |ui| {
            let mut projection = self.joined.land.projection;
            let projections = [
                (Projection::Albers, "Albers"),
                (Projection::AlbersUsa, "Albers, United States"),
                (Projection::EqualEarth, "Equal Earth"),
                (Projection::Cylindrical, "Cylindrical"),
                (Projection::Planar, "As it is, y up"),
                (Projection::Screen, "As it is, y down"),
            ];
            choose(ui, "Projection", &mut projection, &projections);
            if projection != self.joined.land.projection {
                sampling.map.projection = Some(projection);
            }
        });
    }

    fn warnings(&self, _: &Chart) -> Vec<Message> {
        [&self.shapes.reading_warnings[..], &self.joined.warnings].concat()
    }
}

fn region_at(stencil: &Raster<u32>, pixel: Vec2) -> Option<usize> {
    let [width, height] = stencil.size;
    let is_inside = pixel.cmpge(Vec2::ZERO).all() && pixel.cmplt(vec2(width as f32, height as f32)).all();
    let texel = is_inside.then(|| stencil.texels[pixel.y as usize * width as usize + pixel.x as usize])?;
    (region_in(texel) as usize).checked_sub(1)
}
