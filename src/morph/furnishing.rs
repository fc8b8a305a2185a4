//! What a leaf puts round its figure and across it: legends, references, counts and the clock, less what is hidden.

use glam::vec2;

use super::leaf::Leaf;
use super::run::Census;
use crate::chart::{Legend, Scope, Setting};
use crate::guides::Heading;
use crate::layout::Rect;
use crate::marks::{Align, Font, Label, Viewport};
use crate::message::Message;
use crate::spec::{ChartSpec, Furniture, Look, Role, pairs};
use crate::views::{Caption, Layers};

const CLOCK_BAND: f32 = 30.0;

impl Leaf {
    pub fn legends(&self, viewport: Viewport) -> Vec<Legend> {
        if self.chart.look.hides(Furniture::Legend) {
            return Vec::new();
        }
        let mut legends = self.figure.legends(&self.chart, viewport);
        legends.iter_mut().for_each(|legend| legend.rename(&self.chart.words));
        legends.into_iter().chain(self.chart.followed_legend()).collect()
    }

    fn shows_clock(&self) -> bool {
        !self.chart.look.bare && !self.chart.look.hides(Furniture::Clock)
    }

    /// The frame, less its heading and its clock's band.
    pub fn own_body(&self, viewport: Viewport) -> Rect {
        let body = Heading::body_for(&self.chart.look, &self.legends(viewport), viewport);
        let has_band = self.run.as_ref().is_some_and(|run| !run.has_room_for_clock) && self.shows_clock();
        Rect { top: (body.top + CLOCK_BAND * f32::from(has_band)).min(body.bottom - 1.0), ..body }
    }

    fn clock(&self, body: Rect) -> Option<Label> {
        let (run, inks) = (self.run.as_ref().filter(|_| self.shows_clock())?, &self.chart.inks);
        let notation = self.chart.words.notation(self.chart.settings.time.as_deref()?);
        let text = run.timeline.when.written(run.now, &notation);
        if !run.has_room_for_clock {
            let corner = vec2(body.right, body.top - CLOCK_BAND / 2.0);
            return Some(Label::new(text, Font::figures(28.0), corner, Align::End, inks.text));
        }
        let size = (body.size().min_element() * 0.17).min(body.width() * 0.7 / text.chars().count() as f32).round();
        let at = vec2(body.right - 16.0, body.bottom - 58.0 - size / 2.0);
        Some(Label::new(text, Font::figures(size), at, Align::End, inks.context.mix(inks.background, 0.15)))
    }

    /// Gives the figure's layers their references and their caption, and takes away what the look hides.
    pub(super) fn furnish(&self, layers: &mut Layers, census: Census, window: Rect) {
        let Self { chart, run, .. } = self;
        let look = &chart.look;
        for grid in &mut layers.grids {
            chart.references.iter().for_each(|reference| _ = grid.refer_to(reference));
        }
        let hidden = [Furniture::Names, Furniture::Values].map(|part| look.hides(part));
        layers.labels.retain_mut(|label| label.remains(hidden));

        let mut legends = self.legends(layers.ground.viewport);
        legends.iter_mut().for_each(|legend| legend.fill_in(layers.own_rows()));
        let remarks = Vec::from_iter(self.unshown.remarks(chart).chain(std::mem::take(&mut layers.remarks)));
        // What says how the numbers were made is never hidden.
        let cautions = run.as_ref().map(|run| run.cautions(census)).unwrap_or_default();
        let counts = run.as_ref().map_or_else(|| chart.note(), |run| run.note(census));
        let joined = |parts: &[&[String]]| chart.words.translated(parts.concat().join("  ·  "));
        let [note, footnote] = match look.hides(Furniture::Counts) {
            true => [joined(&[&cautions]), joined(&[&cautions])],
            false => [joined(&[&[counts], &remarks]), joined(&[&cautions, &remarks])],
        };
        layers.caption = Caption { look: look.clone(), note, footnote, legends, clock: self.clock(window) };
    }

    /// Each reference that has an axis here, with whether it is in view.
    pub(super) fn try_references(&mut self) -> Vec<(Setting, bool)> {
        if self.chart.references.is_empty() {
            return Vec::new();
        }
        let (viewport, blend) = (Viewport::default(), pairs::blend_of(self.view.kind));
        let place = crate::chart::Place { viewport, body: viewport.rect(), blend, timing: self.timing, gathers: false };
        let mut layers = Layers::new(viewport, 1.0);
        self.figure.draw(Scope { chart: &self.chart, place }, 1.0, &mut layers);
        let tried = self.chart.references.iter().filter_map(|reference| {
            let is_in_view = layers.grids.iter_mut().filter_map(|grid| grid.refer_to(reference)).max()?;
            Some((reference.setting.clone(), is_in_view))
        });
        tried.collect()
    }

    pub(super) fn notes_on_references(&self) -> Vec<Message> {
        let is_zoomed = !self.chart.settings.domains.is_empty();
        let outside = self.references.iter().filter(|(_, is_in_view)| !is_in_view && !is_zoomed);
        let note = |(own, _): &(Setting, bool)| message![own.clone(), " lies outside its axis"; "widen that with ", ChartSpec::domains];
        outside.map(note).collect()
    }

    /// The settings of its look that it heeds, beside those that its figure says it does.
    pub fn heeds_of_look(&self) -> Vec<Setting> {
        let (chart, kind) = (&self.chart, self.view.kind);
        let mut heeded = chart.words.heeded.clone();
        heeded.extend(self.references.iter().map(|(setting, _)| setting.clone()));
        heeded.extend(pairs::is_grouped(kind).then_some(Look::opacity));
        // With no colour, bars and the like are coloured by their own names, and lines by their keys.
        let naming = match chart.color_column() {
            _ if !self.figure.shows_color() => Vec::new(),
            Some(column) => vec![column],
            None if kind.has_role(Role::Time) => chart.key.clone(),
            None => self.figure.columns(chart).into_iter().take(pairs::is_grouped(kind).into()).collect(),
        };
        let is_in = |name: &String, column: usize| {
            let column = &chart.structure.table.columns()[column];
            column.as_codes().map_or_else(|| column.parse_number(name).is_some(), |(_, names)| names.contains(name))
        };
        let known = chart.look.colors.keys().filter(|name| naming.iter().any(|&column| is_in(name, column)));
        heeded.into_iter().chain(known.map(|name| Look::colors.of_column(name))).collect()
    }
}
