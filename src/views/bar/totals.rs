//! The numbers on bars. All are written in one form, and no bar has its number while a longer one lacks its own.

use glam::vec2;

use super::layout::Layout;
use super::stacks::Stack;
use crate::chart::{Chart, Measure};
use crate::layout::Rect;
use crate::marks::{Align, Font, Label, Occupied, Sheet};

/// One way to write the totals.
#[derive(Clone, Copy)]
struct Style {
    /// Which of a measure's forms.
    form: usize,
    font: Font,
    /// Whether "n of N" takes two lines.
    is_broken: bool,
}

pub(super) struct Totals<'a> {
    pub chart: &'a Chart,
    pub measure: Measure,
    pub layout: &'a Layout,
}

impl Totals<'_> {
    /// A bar's total, after that of its selected rows if there is a brush.
    pub fn words(&self, stack: &Stack, form: usize) -> Vec<String> {
        let write = |amount: f64| self.measure.forms(self.chart, amount)[form].clone();
        let joint = if self.measure.is_additive() { "of" } else { "vs" };
        match (stack.selected.flatten(), stack.total) {
            (Some(selected), Some(total)) => vec![write(selected), format!("{joint} {}", write(total))],
            (_, total) => total.map(write).into_iter().collect(),
        }
    }

    /// Each with whether it lies across the bar.
    fn labels(&self, stack: &Stack, style: Style) -> Vec<(Label, bool)> {
        let layout = self.layout;
        let x = layout.rect(stack, [0.0; 2]).center().x;
        let label =
            |text: String, y: f32| Label::new(text, style.font, vec2(x, y), Align::Middle, self.chart.inks.text);
        let [low, high] = stack.extent();
        let beyond = |end: f64, side: f32, line: usize| layout.y(end) + side * layout.up() * (9.0 + 12.0 * line as f32);
        let words = self.words(stack, style.form);
        if stack.sides[0] < 0.0 && stack.sides[1] > 0.0 {
            let [down, up] = stack.sides.map(|side| self.measure.forms(self.chart, side)[style.form].clone());
            return vec![
                (label(format!("+{up}"), beyond(high, 1.0, 0)), false),
                (label(down, beyond(low, -1.0, 0)), false),
                (label(format!("net {}", words.join(" ")), layout.y(net(stack))), true),
            ];
        }
        let is_negative = -low > high && !layout.scale.is_log();
        let (end, side) = if is_negative { (low, -1.0) } else { (high, 1.0) };
        let mut lines = if style.is_broken { words } else { vec![words.join(" ")] };
        if side * layout.up() < 0.0 {
            lines.reverse();
        }
        lines.into_iter().enumerate().map(|(line, text)| (label(text, beyond(end, side, line)), false)).collect()
    }

    pub fn draw(&self, frame: Rect, sheet: &mut Sheet) {
        let layout = self.layout;
        let inks = &self.chart.inks;
        let styles = [(11.5, false), (11.5, true), (9.5, true)].into_iter();
        let mut styles = styles
            .flat_map(|(size, is_broken)| (0..3).map(move |form| Style { form, font: Font::bold(size), is_broken }));
        let fits = |stack: &Stack, style: Style| {
            self.labels(stack, style).iter().all(|(label, _)| label.rect().width() < layout.room(stack) - 2.0)
        };
        let fitting = styles.find(|&style| layout.stacks.iter().all(|stack| fits(stack, style)));

        let length = |stack: &Stack| stack.extent()[1] - stack.extent()[0];
        let mut stacks: Vec<&Stack> = layout.stacks.iter().collect();
        stacks.sort_by(|a, b| length(b).total_cmp(&length(a)));
        let bars: Vec<Rect> = stacks.iter().map(|stack| layout.rect(stack, stack.extent())).collect();
        let mut occupied = Occupied::default();
        let mut has_room = true;
        for (stack, bar) in stacks.into_iter().zip(&bars) {
            if stack.sides[0] < 0.0 && stack.sides[1] > 0.0 {
                let y = layout.y(net(stack));
                sheet.fill(Rect::new(bar.left, y - 1.0, bar.right, y + 1.0), inks.text);
            }
            let style = fitting.unwrap_or(Style { form: 1, font: Font::bold(10.5), is_broken: false });
            let labels = if has_room { self.labels(stack, style) } else { Vec::new() };
            let labels =
                labels.into_iter().map(|(label, is_across)| (label.kept_within(frame.left, frame.right), is_across));
            let labels: Vec<_> = labels.collect();
            let is_clear = |rect: Rect| {
                occupied.clearance(rect.grown(2.0, 0.0)) == 1.0
                    && bars.iter().all(|other| other == bar || other.distance(&rect) > 0.0)
            };
            has_room &= fitting.is_some() || labels.iter().all(|(label, _)| is_clear(label.rect()));
            for (label, is_across) in labels.into_iter().filter(|_| has_room) {
                // The net of a short bar gives way to its two ends.
                if !is_across || occupied.clearance(label.rect()) == 1.0 {
                    occupied.claim(label.rect(), 1.0);
                    sheet.backed_label(label, inks.background.faded(is_across.into()));
                }
            }
        }
    }

    /// Each colour's share, inside its part of a bar.
    pub fn draw_shares(&self, sheet: &mut Sheet) {
        let font = Font::regular(11.0);
        for stack in self.layout.stacks.iter() {
            for block in &stack.blocks {
                let rect = self.layout.rect(stack, block.span);
                let text = format!("{:.0}%", (block.span[1] - block.span[0]).abs());
                if rect.height() > 15.0 && rect.width() > font.width("100%") + 2.0 {
                    let ink = self.chart.color_of(block.rows[0] as usize).contrasting();
                    sheet.label(Label::new(text, font, rect.center(), Align::Middle, ink));
                }
            }
        }
    }
}

/// Where the net of a bar of mixed signs lies along the axis.
fn net(stack: &Stack) -> f64 {
    stack.total.unwrap_or(0.0) * stack.factor
}
