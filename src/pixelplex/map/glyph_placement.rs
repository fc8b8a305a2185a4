//! Where each glyph of a map is planted, when, and in which colour.

use std::f32::consts::{FRAC_PI_2, PI};
use std::ops::Range;
use std::sync::Arc;

use super::RegionJoin;
use crate::marks::{Color, Form, Particle, Particles, Placement, Raster, Shared};
use crate::pixelplex::pulse::Pulse;
use crate::pixelplex::round_robin::RoundRobin;
use crate::pixelplex::sampled::Setup;
use crate::random::Draws;
use crate::spec::GlyphShape;

/// A region gets one glyph a round, or as many as it takes to paint its area in this many rounds.
const ROUNDS_TO_COVER: f32 = 5.0;
/// Glyphs are dropped after one to two times this many rounds, when six coats or more lie over them.
const ROUNDS_TO_BURY: u64 = 30;
/// How many times as many glyphs the most crowded regions get.
const MOST_HASTE: f64 = 4.0;
/// The longest that a glyph may grow, in rounds. It bounds how many are alive.
const LONGEST_GROWTH: f64 = 8.0;

pub(super) struct GlyphPlacement {
    joined: Arc<RegionJoin>,
    colors: Vec<Color>,
    seed: u64,
    round_robin: RoundRobin,
    pub pulse: Pulse,
    /// The pulse's time at the start of the scene, by when the map is already painted.
    pub head_start: f64,
    /// In points.
    pub glyph_size: f32,
    /// The greatest share of its size that a glyph may lack.
    variation: f32,
    /// For each region, its glyphs' radius and haste.
    traits: Vec<(f32, f32)>,
    /// Everything about the layer but its instances.
    layer: Particles,
}

impl GlyphPlacement {
    pub fn new(joined: Arc<RegionJoin>, setup: &Setup, placement: Placement, stencil: Raster<u32>) -> Self {
        let (sampling, regions, zoom) = (&setup.sampling, &joined.land.regions, placement.spread.x);
        let area = |region: usize| regions[region].area() as f32 * zoom * zoom;
        let planted = || (0..regions.len()).filter(|&region| joined.is_planted(region));
        let usual_size = (median(planted().map(|region| area(region).into())).sqrt() as f32 * 0.9).clamp(7.0, 18.0);
        let glyph_size = sampling.glyph_size.map_or(usual_size, |size| size as f32);
        let (form, glyph_area) = match sampling.map.glyph {
            GlyphShape::Circle => (Form::Dot, glyph_size * glyph_size * PI / 4.0),
            GlyphShape::Square => (Form::Square, glyph_size * glyph_size),
        };

        let variation = sampling.map.glyph_variation as f32;
        // The mean of the squared size, so that smaller glyphs cover a region as quickly.
        let glyph_area = glyph_area * (1.0 - variation + variation * variation / 3.0);

        let density = |region: usize| Some(joined.shares.people.as_ref()?[region] / regions[region].area());
        let usual_density = median(planted().filter_map(density));
        let (mut turns, mut traits) = (vec![0; regions.len()], vec![(0.0, 1.0); regions.len()]);
        for region in planted() {
            // Each fivefold in density adds the usual number of glyphs again, and they grow that much faster.
            let haste = density(region)
                .map_or(1.0, |own| (1.0 + (own / usual_density).log(5.0)).floor().clamp(1.0, MOST_HASTE));
            turns[region] = (area(region) / glyph_area / ROUNDS_TO_COVER).ceil().max(1.0) as u32 * haste as u32;
            // Past the size of its region a glyph would grow unseen.
            let radius = (glyph_size / 2.0).min(regions[region].low.distance(regions[region].high) * zoom + 1.5);
            traits[region] = (radius, haste as f32);
        }

        let (round_robin, rate) = (RoundRobin::new(setup.seed(), turns), sampling.rate.unwrap_or(1.0));
        let growth = sampling.map.grow.unwrap_or(0.8 / rate).min(LONGEST_GROWTH / rate);
        let layer = Particles {
            placements: [placement; 2],
            stencil: Some(stencil),
            veil: setup.chart.inks.background,
            ..Particles::new(form, Vec::new().into(), None)
        };
        Self {
            colors: joined.colors(setup),
            seed: setup.seed(),
            pulse: Pulse::of(round_robin.round() as f64 * rate * growth, [growth, 0.0, 0.0]),
            head_start: ROUNDS_TO_BURY as f64 / rate,
            joined,
            round_robin,
            glyph_size,
            variation,
            traits,
            layer,
        }
    }

    /// What lies under the glyphs, and shows on islets too small to have had one: each region's largest category.
    pub fn undercoat(&self, blank: Color) -> Particles {
        let (joined, zoom) = (&self.joined, self.layer.placements[0].spread.x);
        let regions = joined.land.regions.iter().enumerate().filter(|(_, region)| region.area() > 0.0);
        let coats = regions.map(|(index, region)| {
            let color = joined.shares.ranked(index).first().map_or(blank, |&(category, _)| self.colors[category]);
            let radius = (region.high - region.low).max_element() * zoom / 2.0 + 3.0;
            Particle { region: index as u32 + 1, ..Particle::glyph(region.low.midpoint(region.high), radius, color) }
        });
        Particles { form: Form::Square, ..self.layer_of(coats.collect()) }
    }

    /// The full-grown glyphs that may still show, and where those will start after the next burial.
    pub fn settled(&self, seconds: f64) -> (Range<u64>, u64) {
        let (end, depth) = (self.pulse.living(seconds).start, (self.round_robin.round() * ROUNDS_TO_BURY).max(1));
        let start = (end / depth).saturating_sub(1) * depth;
        (start..end, start + depth)
    }

    pub fn glyphs(&self, births: Range<u64>) -> Shared<Particle> {
        let glyph = |birth: u64| {
            let (region, mut draws) = (self.round_robin.turn(birth).0, Draws::new(self.seed, birth));
            let (radius, haste) = self.traits[region];
            let color = self.colors[self.joined.shares.category(region, draws.uniform())];
            let angle = draws.uniform() as f32 * FRAC_PI_2;
            let center = self.joined.land.regions[region].point(&mut draws);
            let radius = radius * (1.0 - self.variation * draws.uniform() as f32);
            Particle {
                angle,
                birth: self.pulse.birth_since(births.start, birth),
                haste,
                region: region as u32 + 1,
                ..Particle::glyph(center, radius, color)
            }
        };
        births.clone().map(glyph).collect()
    }

    /// Full-grown, until the caller gives it a life.
    pub fn layer_of(&self, instances: Shared<Particle>) -> Particles {
        Particles { shown: 0..instances.len() as u32, instances, ..self.layer.clone() }
    }
}

/// 0 if there are no values.
fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}
