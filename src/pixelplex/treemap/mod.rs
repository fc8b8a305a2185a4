//! A treemap whose crowded parts show their children a few at a time (section 4.2 of the paper).

mod areas;
mod glyphs;
mod still;
mod thumbnails;
mod types;

use std::sync::Arc;

use glam::{Vec2, vec2};

use self::glyphs::{Bed, Glyph, NAME, NAME_HEIGHT, fitted};
use self::thumbnails::Thumbnails;
use self::types::Types;
use super::pulse::Pulse;
use super::round_robin::RoundRobin;
use super::sampled::{Instant, Remarks, SampledView, Setup, optional_slider};
use crate::Result;
use crate::chart::{Chart, Legend, Setting};
use crate::data::Hierarchy;
use crate::guides::Tooltip;
use crate::layout::{Rect, Tiling, count, counted, size_in, treemap};
use crate::marks::{
    Align, CachedLayer, Color, Form, Frame, Label, Marks, Particle, Particles, Piece, Rows, Shared, Thumbnail, Viewport,
};
use crate::message::Message;
use crate::spec::{AreaAnimation, PixelplexSpec, TreemapSampling, TreemapTiling};
use crate::stage::{Controls, Memo, Steps, choose};
use crate::timing::stage;
use crate::views::Tiles;

const USUAL_GLYPH_SIZE: f64 = 40.0;
/// A glyph smaller than this is too small for a picture to say anything.
const LEAST_THUMBNAIL_RADIUS: f32 = 4.0;

pub(super) struct TreemapView {
    hierarchy: Arc<Hierarchy>,
    leaves: usize,
    types: Types,
    /// Only a directory has any.
    thumbnails: Option<Thumbnails>,
}

pub(super) struct Layout {
    cells: Vec<Rect>,
    beds: Vec<Bed>,
    round_robin: RoundRobin,
    still: CachedLayer,
    /// By their first birth.
    batches: Memo<u64, Shared<Particle>>,
    /// Shortened names and their widths, by leaf.
    names: Memo<usize, (String, f32)>,
}

/// A glyph as it is in one frame.
struct Sighting {
    glyph: Glyph,
    radius: f32,
    opacity: f32,
    /// What its name must stay inside.
    bounds: Rect,
}

fn lifetime(sampling: &PixelplexSpec) -> f64 {
    sampling.fade_in + sampling.hang + sampling.fade_out
}

impl TreemapView {
    /// `root` is the folder or the file that the hierarchy was read from.
    pub fn new(whole: &Arc<Hierarchy>, root: &std::path::Path, setup: &Setup) -> Self {
        let hierarchy = setup.chart.hierarchy().unwrap_or_else(|| whole.clone());
        let types = Types::new(&hierarchy, &setup.chart);
        let thumbnails = root.is_dir().then(|| Thumbnails::new(root));
        Self { leaves: hierarchy.leaves().count(), hierarchy, types, thumbnails }
    }

    fn path(&self, node: usize) -> String {
        if node == 0 { self.hierarchy.name(0).into() } else { self.hierarchy.path(node) }
    }

    fn tiles<'a>(&'a self, rects: &'a [Rect]) -> Tiles<'a> {
        Tiles { hierarchy: &self.hierarchy, rects, colors: &self.types.colors }
    }

    fn particle(&self, glyph: &Glyph, radius: f32) -> Particle {
        Particle::glyph(glyph.center, radius, self.types.colors[glyph.leaf])
    }

    fn plant(&self, setup: &Setup, layout: &mut Layout, seconds: f64, frame: &mut Frame) -> Vec<Sighting> {
        let pulse = Pulse::of(layout.round_robin.round() as f64, setup.paced(lifetime(&setup.sampling)));
        let planted = |birth: u64| {
            let (bed, draw) = layout.round_robin.turn(birth);
            (layout.beds[bed].planted(&self.hierarchy, draw), layout.beds[bed].area.rect)
        };
        let mut sightings = Vec::new();
        for batch in pulse.batches(seconds) {
            let first = batch.births.start;
            let particle = |birth: u64| {
                let (glyph, _) = planted(birth);
                Particle { birth: pulse.birth_since(first, birth), ..self.particle(&glyph, glyph.radius) }
            };
            let instances = layout.batches.get(first, || batch.births.map(particle).collect());
            let life = pulse.life(seconds, first, Color::default());
            sightings.extend(batch.shown.clone().map(|at| {
                let ((glyph, bounds), birth) = (planted(first + u64::from(at)), instances[at as usize].birth);
                Sighting { glyph, radius: glyph.radius * life.arrival(birth), opacity: life.presence(birth), bounds }
            }));
            let particles = Particles { shown: batch.shown, ..Particles::new(Form::Square, instances, Some(life)) };
            frame.push(frame.viewport.rect(), Marks::Particles(particles));
        }
        layout.batches.sweep();
        sightings
    }

    /// Glyphs shrink to nothing at the ends of their tape, which spares each area a draw of its own to clip them.
    fn tick(&self, setup: &Setup, layout: &Layout, seconds: f64, frame: &mut Frame) -> Vec<Sighting> {
        let moved = seconds * setup.sampling.rate.unwrap_or(1.0 / lifetime(&setup.sampling));
        let mut sightings = Vec::new();
        for bed in &layout.beds {
            sightings.extend(bed.ticker(&self.hierarchy, moved).map(|glyph| {
                let depth = -bed.inner.distance(&Rect::around(glyph.center, Vec2::ZERO));
                Sighting { glyph, radius: glyph.radius.min(depth), opacity: 1.0, bounds: bed.inner.grown(2.0, 3.0) }
            }));
        }
        sightings.retain(|sighting| sighting.radius > 0.0);
        let instances = sightings.iter().map(|sighting| self.particle(&sighting.glyph, sighting.radius)).collect();
        frame.push(frame.viewport.rect(), Marks::Particles(Particles::new(Form::Square, instances, None)));
        sightings
    }

    /// Each lies in a rim of its glyph's colour.
    fn draw_thumbnails(&mut self, sightings: &[Sighting], is_live: bool, frame: &mut Frame) {
        let Some(thumbnails) = &mut self.thumbnails else { return };
        let is_pictured = |Sighting { glyph, .. }: &&Sighting| {
            glyph.radius >= LEAST_THUMBNAIL_RADIUS && Thumbnails::is_image(&self.hierarchy, glyph.leaf)
        };
        let pictured: Vec<&Sighting> = sightings.iter().filter(is_pictured).collect();
        let leaves: Vec<usize> = pictured.iter().map(|sighting| sighting.glyph.leaf).collect();
        let pictures = thumbnails.of(&self.hierarchy, &leaves, is_live).into_iter().zip(pictured);
        let thumbnails = pictures.filter_map(|(picture, &Sighting { glyph, radius, opacity, .. })| {
            let rect = Rect::around(glyph.center, Vec2::splat(radius * (1.0 - 1.5 / glyph.radius)));
            Some(Thumbnail { picture: picture?, rect, opacity })
        });
        frame.push(frame.viewport.rect(), Marks::Thumbnails(thumbnails.collect()));
    }

    fn draw_names(&self, setup: &Setup, layout: &mut Layout, sightings: &[Sighting], frame: &mut Frame) {
        let name = |&Sighting { glyph, radius, opacity, bounds }: &Sighting| {
            let [left, right] = glyph.name_room?;
            let (text, width) = layout.names.get(glyph.leaf, || {
                // Rounded, because a moving place's width wavers in its last digit.
                let text = fitted(self.hierarchy.name(glyph.leaf), ((right - left) * 8.0).round() / 8.0);
                let width = NAME.width(&text);
                (text, width)
            });
            let x = glyph.center.x.min(right - width / 2.0).max(left + width / 2.0);
            let anchor = vec2(x, glyph.center.y + glyph.radius + NAME_HEIGHT / 2.0);
            let room = Rect::around(anchor, vec2(width, NAME_HEIGHT) / 2.0);
            let margins = [
                room.left - bounds.left,
                room.top - bounds.top,
                bounds.right - room.right,
                bounds.bottom - room.bottom,
            ];
            let opacity = opacity
                * stage(radius / glyph.radius, 0.4, 1.0)
                * stage(margins.into_iter().fold(f32::MAX, f32::min), 0.0, 3.0);
            (opacity > 0.02)
                .then(|| Label::new(text, NAME, anchor, Align::Middle, setup.chart.inks.text.faded(opacity)))
        };
        frame.push(frame.viewport.rect(), Marks::Labels(sightings.iter().filter_map(name).collect()));
        layout.names.sweep();
    }

    /// About the glyph at a point, or else the area, or else the tile.
    fn tip(&self, layout: &Layout, sightings: &[Sighting], at: Vec2) -> Option<Tooltip> {
        let hierarchy = &self.hierarchy;
        let is_hit = |sighting: &&Sighting| (at - sighting.glyph.center).abs().max_element() <= sighting.radius + 3.0;
        let glyph = sightings.iter().find(is_hit).map(|sighting| sighting.glyph.leaf);
        if let Some(Bed { area, .. }) = layout.beds.iter().find(|bed| glyph.is_none() && bed.area.rect.contains(at)) {
            let size = size_in(&self.hierarchy, area.leaves.iter().map(|&leaf| hierarchy.size(leaf)).sum());
            return Some(Tooltip::new(self.path(area.parent)).with(None, counted(area.leaves.len(), "item"), size));
        }
        let node = glyph.or_else(|| self.tiles(&layout.cells).node_at(at))?;
        let size = size_in(hierarchy, hierarchy.size(node));
        Some(Tooltip::new(self.path(node)).with(Some(self.types.colors[node]), "size", size))
    }
}

impl SampledView for TreemapView {
    type Layout = Layout;

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let own =
            [TreemapSampling::tiling, TreemapSampling::animation, TreemapSampling::min_size, TreemapSampling::crowding];
        let of_glyphs = vec![PixelplexSpec::rate, PixelplexSpec::glyph_size];
        [Setting::of_color(chart), own.into(), of_glyphs, super::DURATIONS.into()].concat()
    }

    fn follow(&mut self, setup: &Setup) -> Result<()> {
        self.types = Types::new(&self.hierarchy, &setup.chart);
        Ok(())
    }

    fn rows(&self, layout: &Layout) -> Rows {
        let tile = |leaf: usize| Piece::tile(layout.cells[leaf], self.types.colors[leaf]);
        let tiles = Vec::from_iter(self.hierarchy.leaves().map(tile));
        Rows::single(tiles.len(), move |row| Some(tiles[row]))
    }

    fn legends(&self, _: &Setup) -> Vec<Legend> {
        self.types.legend.iter().cloned().collect()
    }

    fn lay_out(&self, setup: &Setup, viewport: Viewport, body: Rect) -> Layout {
        let (settings, is_bare) = (&setup.sampling.treemap, setup.chart.look.bare);
        let tiling =
            if settings.tiling == TreemapTiling::SliceAndDice { Tiling::SliceAndDice } else { Tiling::Squarified };
        let cells = treemap(&self.hierarchy, body, tiling);
        let division = areas::divide(&self.hierarchy, &cells, tiling, settings);
        let still = still::still(self, setup, &cells, &division, viewport);
        let glyph_size = setup.sampling.glyph_size.unwrap_or(USUAL_GLYPH_SIZE) as f32;
        let bed = |area| Bed::new(area, &self.hierarchy, glyph_size, is_bare, setup.seed());
        let beds: Vec<Bed> = division.areas.into_iter().map(bed).collect();
        let round_robin = RoundRobin::new(setup.seed(), beds.iter().map(Bed::capacity).collect());
        Layout { cells, beds, round_robin, still, batches: Memo::default(), names: Memo::default() }
    }

    fn draw(&mut self, setup: &Setup, layout: &mut Layout, now: Instant, frame: &mut Frame) -> Remarks {
        frame.push(layout.cells[0], Marks::Cached(layout.still.clone()));
        let sightings = match setup.sampling.treemap.animation {
            AreaAnimation::Plant => self.plant(setup, layout, now.seconds, frame),
            AreaAnimation::Ticker => self.tick(setup, layout, now.seconds, frame),
        };
        self.draw_thumbnails(&sightings, now.is_live, frame);
        self.draw_names(setup, layout, &sightings, frame);
        let remark = match layout.beds.iter().map(|bed| bed.area.leaves.len()).sum() {
            0 => "nothing is crowded at this size".into(),
            crowded => format!("{} take turns in {}", count(crowded), counted(layout.beds.len(), "area")),
        };
        let items = counted(self.leaves, if self.thumbnails.is_some() { "file" } else { "item" });
        Remarks {
            is_waiting: self.thumbnails.as_ref().is_some_and(|thumbnails| thumbnails.is_behind),
            note: format!("{items}, {} in all  ·  {remark}", size_in(&self.hierarchy, self.hierarchy.size(0))),
            tip: now.pointer.and_then(|at| self.tip(layout, &sightings, at)),
        }
    }

    fn controls(&self, _: Option<&Layout>, sampling: &mut PixelplexSpec, ui: &mut dyn Controls) {
        ui.section("Treemap", true, &mut |ui| {
            let tilings = [
                (TreemapTiling::SliceAndDice, "Slice and dice"),
                (TreemapTiling::Squarified, "Squarified"),
                (TreemapTiling::Cushion, "Cushion"),
            ];
            choose(ui, "Tiling", &mut sampling.treemap.tiling, &tilings);
            let most = sampling.treemap.min_size.max(120.0);
            ui.slider("Minimum size", &mut sampling.treemap.min_size, 0.0..=most, Steps::Count);
            ui.slider("Share that is small", &mut sampling.treemap.crowding, 0.0..=1.0, Steps::Even);
        });
        ui.section("Crowded areas", true, &mut |ui| {
            let animations = [(AreaAnimation::Plant, "Planted glyphs"), (AreaAnimation::Ticker, "Ticker tape")];
            choose(ui, "Animation", &mut sampling.treemap.animation, &animations);
            optional_slider(ui, "Glyph size", &mut sampling.glyph_size, USUAL_GLYPH_SIZE, 8.0..=160.0, Steps::Count);
            let usual_rate = 1.0 / lifetime(sampling);
            optional_slider(ui, "Glyphs a second", &mut sampling.rate, usual_rate, 0.05..=4.0, Steps::Even);
        });
    }

    fn warnings(&self, _: &Chart) -> Vec<Message> {
        let is_empty = self.hierarchy.size(0) == 0.0;
        is_empty
            .then(|| "the sizes add up to zero, so all the leaves take turns at one size".into())
            .into_iter()
            .collect()
    }
}
