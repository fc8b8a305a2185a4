//! `pie:GROUP` and `pie:GROUP,VALUE`. Each row is a cell of its wedge.

use std::f32::consts::TAU;

use glam::{Vec2, vec2};

use super::groups::{Groups, Packer, size_of};
use crate::Result;
use crate::layout::amount;
use crate::marks::{Align, Color, Font, Label, Legend, Occupied, Piece, ShapeState, Sheet};
use crate::morph::figure::{Figure, Picture, Rows, Scope};
use crate::parallel::Chart;
use crate::timing::lerp;

pub(super) struct Pie {
    groups: Groups,
    /// Each wedge's sum, and its two angles.
    wedges: Vec<(f64, [f32; 2])>,
}

impl Pie {
    pub fn new(groups: Groups, chart: &Chart) -> Result<Self> {
        if let Some(row) = (0..chart.rows() as u32).find(|&row| size_of(chart, groups.value, row) < 0.0) {
            return Err(groups
                .named
                .needs(&format!("values that are not negative, but row {row} is; the bar view can show it")));
        }
        let sums: Vec<f64> = groups.groups.iter().map(|group| groups.sum(chart, &group.rows)).collect();
        let (total, mut before) = (sums.iter().sum::<f64>(), 0.0);
        if total <= 0.0 {
            return Err(groups.named.needs("values that add up to more than zero"));
        }
        let wedges = sums.into_iter().map(|sum| {
            before += sum;
            (sum, [before - sum, before].map(|share| (share / total) as f32 * TAU))
        });
        Ok(Self { wedges: wedges.collect(), groups })
    }

    fn disc(scope: Scope) -> (Vec2, f32) {
        let side = scope.place.body.width() * 0.16;
        let area = scope.inside([side, 26.0, side, 26.0]);
        (area.center(), area.size().min_element() / 2.0)
    }

    fn color(chart: &Chart, wedge: usize) -> Color {
        chart.inks.categories[wedge % chart.inks.categories.len()]
    }

    fn draw_labels(&self, scope: Scope, sheet: &mut Sheet) {
        let ((hub, radius), inks, body) = (Self::disc(scope), &scope.chart.inks, scope.place.body);
        let outward = |angle: f32| -Vec2::from_angle(angle).perp();
        let (mut occupied, mut largest_first) =
            (Occupied::default(), Vec::from_iter(self.groups.groups.iter().zip(&self.wedges)));
        largest_first.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
        for (group, &(sum, [start, end])) in largest_first {
            if self.wedges.len() > 1 {
                sheet.shape(ShapeState::line(hub, hub + outward(start) * radius, 2.5, inks.background));
            }
            let at = hub + outward(start.midpoint(end)) * (radius + 14.0);
            let (align, room) =
                if at.x >= hub.x { (Align::Start, body.right - at.x) } else { (Align::End, at.x - body.left) };
            let (font, share) = (Font::regular(12.5), (end - start) / TAU * 100.0);
            let figures = [format!("  {share:.1}% ({})", amount(sum)), format!(" {share:.0}%")];
            let figures = &figures[usize::from(hub.x - radius - body.left < 170.0)];
            let label = Label::new(
                font.shortened(&group.name, room - font.width(figures)) + figures,
                font,
                at,
                align,
                inks.text,
            );
            if occupied.clearance(label.rect().grown(6.0, 1.0)) == 1.0 {
                occupied.claim(label.rect(), 1.0);
                sheet.label(label);
            }
        }
        let title = format!(
            "{} by {}",
            self.groups.measure(scope.chart),
            scope.chart.table.columns()[self.groups.column].name()
        );
        let font = Font::bold(12.5);
        sheet.label(Label::new(
            font.shortened(&title, hub.x - radius - body.left),
            font,
            vec2(body.left, body.top + 8.0),
            Align::Start,
            inks.text,
        ));
    }
}

impl Figure for Pie {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.groups.columns()
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let ((hub, radius), mut packer) = (Self::disc(scope), Packer::new(scope.chart, self.groups.value));
        for (index, (group, &(_, [start, end]))) in self.groups.groups.iter().zip(&self.wedges).enumerate() {
            // Area grows with the square of the radius.
            packer.fill(&group.rows, 2.0 / (end - start), Self::color(scope.chart, index), |[along, across], color| {
                Piece::wedge(
                    hub,
                    across.map(|share| lerp(start, end, share)),
                    along.map(|share| radius * share.sqrt()),
                    color,
                )
            });
        }
        packer.finish()
    }

    fn draw(&mut self, scope: Scope, _: f32, picture: &mut Picture) {
        picture.annotate(scope.chart, 1.0, |_, over| self.draw_labels(scope, over));
    }

    fn legends(&self, chart: &Chart) -> Vec<Legend> {
        let entries =
            self.groups.groups.iter().enumerate().map(|(index, group)| (group.name.clone(), Self::color(chart, index)));
        let own = || Legend::Swatches {
            title: chart.table.columns()[self.groups.column].name().into(),
            entries: entries.collect(),
        };
        vec![chart.coloring.legend.clone().unwrap_or_else(own)]
    }

    fn notes(&self, chart: &Chart) -> Vec<String> {
        self.groups.named.note(&self.groups.columns(), chart)
    }
}
