//! `pie:GROUP` and `pie:GROUP,VALUE`. Each row is a cell of its wedge.

use std::f32::consts::TAU;

use glam::{Vec2, vec2};

use super::channels::{Channels, Grouped};
use super::figure::{Figure, Layers};
use super::packer::Packer;
use crate::Result;
use crate::chart::{Binning, Chart, Group, Legend, Playing, Scope, Setting, Unshown};
use crate::data::Column;
use crate::guides::{TITLE, Tooltip, shortened_apart};
use crate::marks::{Align, Color, Font, Label, Occupied, Piece, Rows, ShapeState, Sheet, Viewport};
use crate::spec::{Anchor, Brush};
use crate::timing::lerp;

const MOST_NAMED_WEDGES: usize = 12;
const NAME: Font = Font::regular(12.5);

struct Pie {
    grouped: Grouped,
    wedges: Vec<Wedge>,
}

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
    Ok(Box::new(Pie { wedges: wedges.collect(), grouped }))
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
        if is_rest { chart.inks.context } else { chart.inks.categories[wedge % chart.inks.categories.len()] }
    }

    fn each(&self) -> impl Iterator<Item = (&Group, &Wedge)> {
        self.grouped.groups.groups.iter().zip(&self.wedges)
    }

    fn title(&self, chart: &Chart) -> String {
        format!("{} by {}", self.grouped.measure.title(chart), chart.column_at(self.grouped.groups.column).name())
    }

    fn draw_labels(&self, scope: Scope, sheet: &mut Sheet) {
        let (hub, radius) = Self::disc(scope);
        let chart = scope.chart;
        let body = scope.place.body;
        let margin = hub.x - radius - body.left;
        let mut largest_first = Vec::from_iter(self.each().filter(|(_, wedge)| wedge.share > 0.0));
        largest_first.sort_by(|a, b| b.1.share.total_cmp(&a.1.share));
        let figures = |wedge: &Wedge| match margin {
            ..170.0 => format!(" {:.0}%", wedge.share * 100.0),
            _ => format!("  {:.1}% ({})", wedge.share * 100.0, self.grouped.measure.forms(chart, wedge.amount)[0]),
        };
        let widest_figures = largest_first.iter().map(|(_, wedge)| NAME.width(&figures(wedge))).fold(0.0, f32::max);
        let names = Vec::from_iter(largest_first.iter().map(|(group, _)| group.name.as_str()));
        let names = shortened_apart(&names, NAME, margin - 14.0 - widest_figures);
        let mut occupied = Occupied::default();
        for ((_, wedge), name) in largest_first.iter().zip(names) {
            let [start, end] = wedge.angles;
            if largest_first.len() > 1 {
                sheet.shape(ShapeState::line(hub, hub + outward(start) * radius, 2.0, chart.inks.background));
            }
            let at = hub + outward(start.midpoint(end)) * (radius + 14.0);
            let align = if at.x >= hub.x { Align::Start } else { Align::End };
            let label = Label::new(name + &figures(wedge), NAME, at, align, chart.inks.text);
            if occupied.clearance(label.rect().grown(6.0, 1.0)) == 1.0 {
                occupied.claim(label.rect(), 1.0);
                sheet.label(label);
            }
        }
        if !chart.is_panel() {
            let title = TITLE.shortened(&self.title(chart), margin.max(body.width() * 0.3));
            sheet.label(Label::new(title, TITLE, vec2(body.left, body.top + 8.0), Align::Start, chart.inks.text));
        }
    }
}

impl Figure for Pie {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.grouped.columns()
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let (hub, radius) = Self::disc(scope);
        let mut packer = Packer::new(scope.chart, self.grouped.measure);
        for (index, (group, &Wedge { angles: [start, end], .. })) in self.each().enumerate() {
            // Area grows with the square of the radius.
            packer.fill(
                &group.rows,
                2.0 / (end - start),
                self.color(scope.chart, index),
                move |[along, across], color| {
                    Piece::wedge(
                        hub,
                        across.map(|share| lerp(start, end, share)),
                        along.map(|share| radius * share.sqrt()),
                        color,
                    )
                },
            );
        }
        packer.finish()
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        layers.annotate(scope.chart, 1.0, |_, over| self.draw_labels(scope, over));
    }

    fn titles(&self, chart: &Chart) -> [String; 2] {
        [String::new(), self.title(chart)]
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        let groups = self.grouped.whole.groups.iter().enumerate().filter(|(_, group)| !group.rows.is_empty());
        let entries = groups.map(|(index, group)| (group.name.clone(), self.color(chart, index)));
        let own = || Legend::Swatches {
            title: chart.column_at(self.grouped.groups.column).name().into(),
            entries: entries.collect(),
        };
        vec![chart.coloring.legend.clone().unwrap_or_else(own)]
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown { outside: self.grouped.groups.outside.len(), missing: 0 }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        [self.grouped.groups.heeds(chart), vec![Setting::Sort]].concat()
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let mut columns = self.grouped.groups.labels(chart, &Vec::from_iter(0..self.wedges.len()));
        let amounts = Vec::from_iter(self.wedges.iter().map(|wedge| wedge.amount));
        columns.insert(1, self.grouped.measure.column_of(chart, "value", &amounts));
        columns.push(Column::numbers("percent", self.wedges.iter().map(|wedge| wedge.share * 100.0).collect()));
        columns
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Aggregated(self.grouped.measure)
    }

    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        let (hub, radius) = Self::disc(scope);
        let (_, wedge) = self.each().find(|(group, _)| *anchor == Anchor::Bar(group.name.clone()))?;
        Some(hub + outward(wedge.angles[0].midpoint(wedge.angles[1])) * radius * 0.7)
    }

    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        Some(self.grouped.brushes(self.wedge_at(at, scope)?, scope.chart))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let (group, wedge) = self.each().nth(self.wedge_at(at, scope)?)?;
        let amount = &self.grouped.measure.forms(scope.chart, wedge.amount)[0];
        let name = format!("{} in {}", self.grouped.measure.title(scope.chart), group.name);
        Some(Tooltip::new(&group.name).with(None, name, format!("{amount} ({:.1}%)", wedge.share * 100.0)))
    }

    fn notes(&self, _: &Chart) -> Vec<String> {
        self.grouped.note.iter().cloned().collect()
    }
}
