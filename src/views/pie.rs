//! `pie:GROUP` and `pie:GROUP,VALUE`, and `donut`, which has its total in a hole. A colour or a brush divides each wedge into rings.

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
use crate::chart::{
    AmountWriter, Binning, Chart, Group, LayoutKey, Legend, Playing, Scope, Setting, Sketching, Unshown,
};
use crate::data::Column;
use crate::guides::{Counter, KeyedLabel, TITLE, Tooltip, shortened_apart};
use crate::layout::Rect;
use crate::marks::{Align, Color, Coordinates, Extent, Font, Key, Label, Occupied, ShapeState, Sheet, Viewport};
use crate::message::Message;
use crate::spec::{Anchor, Brush, ChartSpec, Furniture, ViewKind};
use crate::timing::lerp;

const MOST_NAMED_WEDGES: usize = 12;
const LEAST_MARGIN_FOR_AMOUNTS: f32 = 170.0;
/// The radius of a donut's hole, as a share of its own.
const HOLE: f32 = 0.58;
const NAME: Font = Font::regular(12.5);

struct Pie {
    grouped: Grouped,
    wedges: Vec<Wedge>,
    /// As a share of the radius.
    hole: f32,
    writer: AmountWriter,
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
    let writer = AmountWriter::new(chart, measure, &amounts);
    let hole = if channels.kinds[0] == ViewKind::Donut { HOLE } else { 0.0 };
    let mut passed = 0.0;
    let wedges = amounts.into_iter().map(|amount| {
        let share = amount / total.max(f64::MIN_POSITIVE);
        passed += share;
        Wedge { amount, share, angles: [passed - share, passed].map(|end| end as f32 * TAU) }
    });
    let color_slots = chart.across_parts(|whole, _| Ok(ColorSlots(grouped.whole.color_slots(whole))))?;
    Ok(Box::new(Pie { wedges: wedges.collect(), hole, writer, color_slots, grouped, marks: Latest::default() }))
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
        self.wedges
            .iter()
            .position(|wedge| angle < wedge.angles[1] && (self.hole * radius..=radius).contains(&at.distance(hub)))
    }

    fn color(&self, chart: &Chart, wedge: usize) -> Color {
        let is_rest = self.grouped.groups.groups[wedge].is_rest && chart.selection.is_none();
        let slots = &self.color_slots.0;
        let usual = chart.inks.category(slots[wedge], slots.iter().max().map_or(0, |last| last + 1));
        let name = &self.grouped.groups.groups[wedge].name;
        let column = chart.column_at(self.grouped.groups.column).name();
        let own = || if is_rest { chart.inks.context } else { chart.held_color(("wedges", column), name, usual) };
        chart.inks.given(name).unwrap_or_else(own)
    }

    fn each(&self) -> impl Iterator<Item = (&Group, &Wedge)> {
        self.grouped.groups.groups.iter().zip(&self.wedges)
    }

    fn title(&self, chart: &Chart) -> String {
        let measure = chart.words.name(&self.grouped.measure.title(chart));
        let groups = chart.words.of_column(chart.column_at(self.grouped.groups.column));
        if measure.is_empty() || groups.is_empty() { measure } else { format!("{measure} by {groups}") }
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
                let outward = ring.span.map(|share| lerp(self.hole, 1.0, radial_share([self.hole, 1.0], share)));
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
            sheet.shape(ShapeState::line(hub.lerp(rim, self.hole), rim, 2.0, scope.chart.inks.background));
        }
    }

    /// A wedge's share, with its amount if the margin beside the pie has room for that.
    fn figures(&self, index: usize, margin: f32, chart: &Chart) -> Counter {
        let (wedge, sign) = (&self.wedges[index], chart.estimate_sign(&self.grouped.groups.groups[index].rows));
        let writer = self.writer.clone();
        let write = move |[share, amount]: [f64; 2]| match margin {
            ..LEAST_MARGIN_FOR_AMOUNTS => vec![format!("{sign}{}", writer.percent(share, 0))],
            _ => vec![format!("{sign}{} ({})", writer.percent(share, 1), writer.write(amount))],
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
            let role = ("share", self.grouped.measure.title(chart));
            // A long name stands over its figures if it can, and is cut short if it cannot.
            let line = |text: &str, down: f32| Label::new(text, NAME, at + vec2(0.0, down), align, chart.inks.text);
            let [upper, lower] = [line(full_name, -7.0), line(&figures, 7.0)];
            let both = Rect::holding([&upper, &lower].into_iter().flat_map(Label::corners));
            let is_inside = both.width() <= room && both.top >= body.top && both.bottom <= body.bottom;
            if !fits_whole && is_inside && occupied.clearance(both.grown(6.0, 1.0)) == 1.0 {
                occupied.claim(both, 1.0);
                let key = self.key(wedge, chart);
                let figures = KeyedLabel::new(key.clone(), role, vec![lower.clone()]).counting(counter);
                let parts = vec![KeyedLabel::name(key.clone(), vec![upper.clone()]), figures];
                labels.push(KeyedLabel { parts, ..KeyedLabel::name(key, vec![upper, lower]) });
                continue;
            }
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
            let start = rect.right - NAME.width(&figures);
            let figures = KeyedLabel::new(key.clone(), role, part(figures, start));
            let parts = vec![KeyedLabel::name(key.clone(), part(name, rect.left)), figures.counting(counter)];
            labels.push(KeyedLabel { parts, ..KeyedLabel::name(key, vec![whole]) });
        }
        if self.hole > 0.0 && self.grouped.measure.is_additive() {
            let writer = self.writer.clone();
            let counter =
                Counter::of(self.wedges.iter().map(|wedge| wedge.amount).sum(), move |total| writer.write(total));
            let size = (1.4 * self.hole * radius / Font::bold(1.0).width(&counter.text())).min(radius / 5.0).round();
            let total = Label::new(counter.text(), Font::bold(size), hub, Align::Middle, chart.inks.text);
            labels.extend(
                (size >= 11.0).then(|| KeyedLabel::new(Key::default(), "total", vec![total]).counting(counter)),
            );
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
        // Two thin wedges side by side may not both have room for a name.
        let are_named = self.wedges.windows(2).all(|pair| pair[0].share + pair[1].share > 0.1)
            && !chart.look.hides(Furniture::Names)
            && !chart.is_panel()
            && chart.settings.time.is_none();
        if are_named && chart.color_column().is_none_or(|own| own == self.grouped.groups.column) {
            return Vec::new();
        }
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

    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        let kinds = subgroups::kinds(chart, self.grouped.whole.locator(chart))?;
        Some(Sketching::Amounts { kinds, measure: self.grouped.measure })
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.grouped.note.iter().cloned().collect()
    }
}

impl Interaction for Pie {
    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        let (hub, radius) = Self::disc(scope);
        let (_, wedge) = self.each().find(|(group, _)| *anchor == Anchor::Bar(group.name.clone()))?;
        Some(hub + outward(wedge.angles[0].midpoint(wedge.angles[1])) * radius * lerp(self.hole, 1.0, 0.7))
    }

    /// For a wedge's rows in every panel.
    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let whole = &self.grouped.whole;
        Some(scope.chart.whole().brushes_round(&[whole.column], &whole.groups[self.wedge_at(at, scope)?].rows))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let (group, wedge) = self.each().nth(self.wedge_at(at, scope)?)?;
        let (chart, measure) = (scope.chart, self.grouped.measure);
        let mut tooltip = Tooltip::new(&group.name);
        let (hub, radius) = Self::disc(scope);
        let rings = subgroups(chart, measure, &group.rows);
        let outward = ((at.distance(hub) / radius).powi(2) - self.hole.powi(2)) / (1.0 - self.hole.powi(2));
        let ring = rings
            .iter()
            .find(|ring| outward <= ring.span[1] && chart.color_column() != Some(self.grouped.groups.column));
        if let Some(ring) = ring.filter(|ring| chart.is_selected(ring.rows[0] as usize))
            && let Some(name) = chart.coloring.names.get(usize::from(chart.coloring.code(ring.rows[0] as usize)))
        {
            let amount = measure.of(chart, &ring.rows).map(|own| self.writer.write(own)).unwrap_or_default();
            tooltip = tooltip.with(Some(chart.coloring.of(ring.rows[0] as usize)), name, amount);
        }
        let name = format!("{} in {}", chart.words.name(&measure.title(chart)), group.name);
        Some(tooltip.with(
            None,
            name,
            format!("{} ({})", self.writer.write(wedge.amount), self.writer.percent(wedge.share, 1)),
        ))
    }
}
