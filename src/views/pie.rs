//! `pie:GROUP` and `pie:GROUP,VALUE`. A colour or a brush divides each wedge into rings.

use std::f32::consts::TAU;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::channels::{Channels, Grouped};
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use super::mark_set::{Encoding, Level, Mark, MarkSet, radial_share};
use super::subgroups::{self, subgroups};
use crate::Result;
use crate::chart::{Binning, Chart, Group, LayoutKey, Legend, Playing, Scope, Setting, Unshown};
use crate::data::Column;
use crate::guides::{Counter, KeyedLabel, TITLE, Tooltip, shortened_apart};
use crate::marks::{Align, Color, Coordinates, Extent, Font, Key, Label, Occupied, ShapeState, Sheet, Viewport};
use crate::message::Message;
use crate::spec::{Anchor, Brush, ChartSpec};

const MOST_NAMED_WEDGES: usize = 12;
const LEAST_MARGIN_FOR_AMOUNTS: f32 = 170.0;
const NAME: Font = Font::regular(12.5);

struct Pie {
    grouped: Grouped,
    wedges: Vec<Wedge>,
    color_slots: Arc<ColorSlots>,
    marks: Latest<LayoutKey, Arc<MarkSet>>,
}

/// Each wedge's place in the palette.
struct ColorSlots(Vec<usize>);

struct Wedge {
    amount: f64,
    /// From 0 to 1.
    share: f64,
    angles: [f32; 2],
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let grouped = channels.grouped(chart, &Binning::of(&chart.settings).usually(7), MOST_NAMED_WEDGES)?;
    let measure = grouped.measure;
    let amounts: Vec<f64> =
        grouped.groups.groups.iter().map(|group| measure.of(chart, &group.rows).unwrap_or(0.0)).collect();
    let negative_row = (0..chart.rows()).find(|&row| measure.part_of(chart, row as u32) < 0.0);
    let negative_group = grouped.groups.groups.iter().zip(&amounts).find(|(_, amount)| **amount < 0.0);
    let negative = negative_row.map(|row| format!("row {}", chart.file_row(row)));
    if let Some(which) = negative.or(negative_group.map(|(group, _)| format!("that of '{}'", group.name))) {
        return Err(channels.needs(&format!("values that are not negative, but {which} is; the bar view can show it")));
    }
    let total: f64 = amounts.iter().sum();
    if total <= 0.0 && !chart.is_part() {
        return Err(channels.needs("values that add up to more than zero"));
    }
    let mut passed = 0.0;
    let wedges = amounts.into_iter().map(|amount| {
        let share = amount / total.max(f64::MIN_POSITIVE);
        passed += share;
        Wedge { amount, share, angles: [passed - share, passed].map(|end| end as f32 * TAU) }
    });
    let color_slots = chart.across_parts(|whole, _| Ok(ColorSlots(grouped.whole.color_slots(whole))))?;
    Ok(Box::new(Pie { wedges: wedges.collect(), color_slots, grouped, marks: Latest::default() }))
}

fn outward(angle: f32) -> Vec2 {
    -Vec2::from_angle(angle).perp()
}

impl Pie {
    fn disc(scope: Scope) -> (Vec2, f32) {
        let side = scope.place.body.width() * 0.16;
        let area = scope.inside([side, 26.0, side, 26.0]);
        (area.center(), area.size().min_element() / 2.0)
    }

    fn wedge_at(&self, at: Vec2, scope: Scope) -> Option<usize> {
        let (hub, radius) = Self::disc(scope);
        let angle = (at - hub).perp().to_angle().rem_euclid(TAU);
        self.wedges.iter().position(|wedge| angle < wedge.angles[1] && at.distance(hub) <= radius)
    }

    fn color(&self, chart: &Chart, wedge: usize) -> Color {
        let is_rest = self.grouped.groups.groups[wedge].is_rest && chart.selection.is_none();
        let colors = &chart.inks.categories;
        if is_rest { chart.inks.context } else { colors[self.color_slots.0[wedge] % colors.len()] }
    }

    fn each(&self) -> impl Iterator<Item = (&Group, &Wedge)> {
        self.grouped.groups.groups.iter().zip(&self.wedges)
    }

    fn title(&self, chart: &Chart) -> String {
        format!("{} by {}", self.grouped.measure.title(chart), chart.column_at(self.grouped.groups.column).name())
    }

    fn key(&self, wedge: usize, chart: &Chart) -> Key {
        Key::from_iter([self.grouped.groups.member(wedge, chart)])
    }

    fn lay_out(&self, scope: Scope) -> MarkSet {
        let chart = scope.chart;
        let measure = self.grouped.measure;
        let (hub, radius) = Self::disc(scope);
        let divided = Vec::from_iter(self.each().map(|(group, _)| subgroups(chart, measure, &group.rows)));
        let by_color = subgroups::divides_by_color(chart, &divided);
        let mut set = MarkSet::new(chart, measure, Encoding::Area(1), Coordinates::disc(hub, radius));
        set.levels.push(Level::of(&self.grouped.groups, chart, Some(0)));
        set.levels.extend(subgroups::levels(chart, by_color, Some(1)));
        for (index, rings) in divided.into_iter().enumerate() {
            let around = self.wedges[index].angles.map(|angle| angle / TAU);
            for ring in rings {
                let key = self.key(index, chart).with(subgroups::members(chart, ring.rows[0], by_color));
                let color = subgroups::color_of(chart, &ring.rows, self.color(chart, index));
                let outward = ring.span.map(|share| radial_share([0.0, 1.0], share));
                set.marks.push(Mark::new(key, ring.rows, color, Extent([around, outward])));
            }
        }
        set
    }

    /// Rings have seams of their own, so wedges that have them need wider ones to stand apart.
    fn draw_spokes(&self, scope: Scope, sheet: &mut Sheet) {
        let (hub, radius) = Self::disc(scope);
        let shown = Vec::from_iter(self.wedges.iter().filter(|wedge| wedge.share > 0.0));
        for wedge in shown.iter().filter(|_| shown.len() > 1) {
            let rim = hub + outward(wedge.angles[0]) * radius;
            sheet.shape(ShapeState::line(hub, rim, 2.0, scope.chart.inks.background));
        }
    }

    /// A wedge's share, with its amount if the margin beside the pie has room for that.
    fn figures(&self, index: usize, margin: f32, chart: &Chart) -> Counter {
        let (wedge, sign) = (&self.wedges[index], chart.estimate_sign(&self.grouped.groups.groups[index].rows));
        let (measure, chart) = (self.grouped.measure, chart.clone());
        let write = move |[share, amount]: [f64; 2]| match margin {
            ..LEAST_MARGIN_FOR_AMOUNTS => vec![format!("{sign}{:.0}%", share * 100.0)],
            _ => vec![format!("{sign}{:.1}% ({})", share * 100.0, measure.forms(&chart, amount)[0])],
        };
        Counter { values: [wedge.share, wedge.amount], axis: None, write: Arc::new(write) }
    }

    fn labels(&self, scope: Scope) -> Vec<KeyedLabel> {
        let (hub, radius) = Self::disc(scope);
        let chart = scope.chart;
        let body = scope.place.body;
        let margin = hub.x - radius - body.left;
        let mut largest_first = Vec::from_iter((0..self.wedges.len()).filter(|&wedge| self.wedges[wedge].share > 0.0));
        largest_first.sort_by(|&a, &b| self.wedges[b].share.total_cmp(&self.wedges[a].share));
        let counters = Vec::from_iter(largest_first.iter().map(|&own| self.figures(own, margin, chart)));
        let gap = if margin < LEAST_MARGIN_FOR_AMOUNTS { " " } else { "  " };
        let widest_figures = NAME.width(gap) + counters.iter().map(|own| NAME.width(&own.text())).fold(0.0, f32::max);
        let names = Vec::from_iter(largest_first.iter().map(|&wedge| self.grouped.groups.groups[wedge].name.as_str()));
        let names = shortened_apart(&names, NAME, margin - 14.0 - widest_figures);
        let mut occupied = Occupied::default();
        let mut labels = Vec::new();
        for ((wedge, name), counter) in largest_first.into_iter().zip(names).zip(counters) {
            let [start, end] = self.wedges[wedge].angles;
            let at = hub + outward(start.midpoint(end)) * (radius + 14.0);
            let align = if at.x >= hub.x { Align::Start } else { Align::End };
            let figures = counter.text();
            // Above and below the pie there is more room than beside it.
            let room = if at.x >= hub.x { body.right - at.x } else { at.x - body.left };
            let full_name = &self.grouped.groups.groups[wedge].name;
            let fits_whole = NAME.width(&format!("{full_name}{gap}{figures}")) <= room;
            let name = if fits_whole { NAME.shortened(full_name, room) } else { name };
            let whole = Label::new(format!("{name}{gap}{figures}"), NAME, at, align, chart.inks.text);
            let rect = whole.rect();
            if occupied.clearance(rect.grown(6.0, 1.0)) < 1.0 {
                continue;
            }
            occupied.claim(rect, 1.0);
            let key = self.key(wedge, chart);
            let part =
                |text: String, x: f32| vec![Label::new(text, NAME, vec2(x, at.y), Align::Start, chart.inks.text)];
            let role = ("share", self.grouped.measure.title(chart));
            let start = rect.right - NAME.width(&figures);
            let figures = KeyedLabel::new(key.clone(), role, part(figures, start));
            let parts = vec![KeyedLabel::name(key.clone(), part(name, rect.left)), figures.counting(counter)];
            labels.push(KeyedLabel { parts, ..KeyedLabel::name(key, vec![whole]) });
        }
        if !chart.is_panel() {
            let title = TITLE.shortened(&self.title(chart), margin.max(body.width() * 0.3));
            let title = Label::new(title, TITLE, vec2(body.left, body.top + 8.0), Align::Start, chart.inks.text);
            labels.push(KeyedLabel::title("y axis", title));
        }
        labels
    }
}

impl Figure for Pie {
    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        vec![self.marks.get(scope.key(), || self.lay_out(scope).into())]
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        layers.annotate(scope.chart, 1.0, |_, over| self.draw_spokes(scope, over));
        layers.add_labels(scope.chart, || self.labels(scope));
    }
}

impl Description for Pie {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        [self.grouped.groups.column].into_iter().chain(self.grouped.measure.column).collect()
    }

    fn titles(&self, chart: &Chart) -> [String; 2] {
        [String::new(), self.title(chart)]
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        let groups = self.grouped.whole.groups.iter().enumerate().filter(|(_, group)| !group.rows.is_empty());
        let entries = groups.map(|(index, group)| (group.name.clone(), self.color(chart, index)));
        let title = chart.column_at(self.grouped.groups.column).name();
        let own = || Legend::Swatches { title: title.into(), entries: entries.collect() };
        vec![chart.coloring.legend.clone().unwrap_or_else(own)]
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown { outside: self.grouped.groups.outside.len(), missing: 0 }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        [self.grouped.groups.heeds(chart), vec![ChartSpec::sort]].concat()
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let groups = &self.grouped.groups;
        let listed = groups.listed(chart);
        let wedges = || listed.iter().map(|&index| &self.wedges[index]);
        let mut columns = groups.labels(chart, &listed);
        let amounts = Vec::from_iter(wedges().map(|wedge| wedge.amount));
        columns.insert(1, self.grouped.measure.column_of(chart, "value", &amounts));
        columns.push(Column::numbers("percent", wedges().map(|wedge| wedge.share * 100.0).collect()));
        columns.extend(chart.estimates(listed.iter().map(|&index| &groups.groups[index].rows[..])));
        columns
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Aggregated { groups: vec![self.grouped.groups.column], measure: self.grouped.measure }
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.grouped.note.iter().cloned().collect()
    }
}

impl Interaction for Pie {
    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        let (hub, radius) = Self::disc(scope);
        let (_, wedge) = self.each().find(|(group, _)| *anchor == Anchor::Bar(group.name.clone()))?;
        Some(hub + outward(wedge.angles[0].midpoint(wedge.angles[1])) * radius * 0.7)
    }

    /// For a wedge's rows in every panel.
    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let whole = &self.grouped.whole;
        Some(scope.chart.whole().brushes_round(&[whole.column], &whole.groups[self.wedge_at(at, scope)?].rows))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let (group, wedge) = self.each().nth(self.wedge_at(at, scope)?)?;
        let amount = &self.grouped.measure.forms(scope.chart, wedge.amount)[0];
        let name = format!("{} in {}", self.grouped.measure.title(scope.chart), group.name);
        Some(Tooltip::new(&group.name).with(None, name, format!("{amount} ({:.1}%)", wedge.share * 100.0)))
    }
}
