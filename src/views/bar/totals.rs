//! The numbers on bars. All are written in one form, and no bar has its number while a longer one lacks its own.

use std::sync::Arc;

use glam::vec2;

use super::Bar;
use super::layout::Layout;
use super::stacks::Stack;
use crate::chart::{AmountWriter, Chart};
use crate::guides::{Backing, Counter, KeyedLabel, Stretch};
use crate::layout::Rect;
use crate::marks::{Align, Font, Label, Occupied, Sheet};
use crate::spec::Bars;
use crate::timing::stage;

/// One way to write the totals.
#[derive(Clone, Copy)]
struct Style {
    /// Which of a measure's forms.
    form: usize,
    font: Font,
    /// Whether "n of N" takes two lines.
    is_broken: bool,
}

/// Writes amounts in one form. It outlives a frame, since a morph has it write the numbers between.
#[derive(Clone)]
struct Wording {
    writer: AmountWriter,
    is_additive: bool,
}

impl Wording {
    fn number(&self, amount: f64) -> String {
        self.writer.write(amount)
    }

    /// A total, after that of the selected rows if there is one.
    fn words(&self, total: f64, selected: Option<f64>) -> Vec<String> {
        let joint = if self.is_additive { "of" } else { "vs" };
        match selected {
            Some(selected) => vec![self.number(selected), format!("{joint} {}", self.number(total))],
            None => vec![self.number(total)],
        }
    }
}

pub(super) struct Totals<'a> {
    bar: &'a Bar,
    chart: &'a Chart,
    layout: &'a Layout,
    /// The title of the measure.
    title: String,
    /// The axis that totals can be read from.
    axis: Option<Stretch>,
}

impl<'a> Totals<'a> {
    pub fn new(bar: &'a Bar, chart: &'a Chart, layout: &'a Layout) -> Self {
        let unit = bar.measure.column_of(chart, "", &[]);
        let axis = Stretch::laid(&layout.scale, &unit, layout.ends()).filter(|_| bar.division.bars != Bars::Percent);
        Self { bar, chart, layout, title: bar.measure.title(chart), axis }
    }

    fn wording(&self, form: usize) -> Wording {
        Wording { writer: self.layout.writer.in_form(form), is_additive: self.bar.measure.is_additive() }
    }

    /// A bar's total on one line, as a tooltip has it.
    pub fn text(&self, stack: &Stack) -> String {
        let words = |total: f64| self.wording(0).words(total, stack.selected.flatten()).join(" ");
        stack.total.map(|total| format!("{}{}", self.estimate_sign(stack), words(total))).unwrap_or_default()
    }

    fn estimate_sign(&self, stack: &Stack) -> &'static str {
        stack.blocks.iter().map(|block| self.chart.estimate_sign(&block.rows)).max().unwrap_or_default()
    }

    /// The total of a bar. `place` gives the label for a line's text, by its index and the number of lines.
    fn total(&self, stack: &Stack, style: Style, place: impl Fn(String, usize, usize) -> Label) -> Option<KeyedLabel> {
        let wording = self.wording(style.form);
        let selected = stack.selected.flatten();
        let prefix = if stack.has_both_signs() { "net " } else { "" };
        let sign = self.estimate_sign(stack);
        let write = move |[total, part]: [f64; 2]| {
            let mut words = wording.words(total, selected.map(|_| part));
            words[0].insert_str(0, sign);
            if style.is_broken && prefix.is_empty() { words } else { vec![format!("{prefix}{}", words.join(" "))] }
        };
        let values = [stack.total?, selected.or(stack.total)?];
        let texts = write(values);
        let lines = texts.iter().enumerate().map(|(line, text)| place(text.clone(), line, texts.len())).collect();
        let counter = Counter { values, axis: self.axis.clone(), write: Arc::new(write) };
        Some(KeyedLabel::amount(self.bar.key(stack, self.chart), &self.title, lines, counter))
    }

    /// The numbers of a vertical bar. The net of a bar of mixed signs lies across it, and comes last.
    fn above(&self, stack: &Stack, style: Style) -> Vec<KeyedLabel> {
        let layout = self.layout;
        let inks = &self.chart.inks;
        let x = layout.rect(stack, [0.0; 2]).center().x;
        let label = |text: String, y: f32| Label::new(text, style.font, vec2(x, y), Align::Middle, inks.text);
        let [low, high] = stack.extent();
        let beyond =
            |end: f64, side: f32, line: usize| layout.place(end) + side * layout.up() * (9.0 + 12.0 * line as f32);
        if !stack.has_both_signs() {
            let is_negative = -low > high && !layout.scale.is_log();
            let (end, side) = if is_negative { (low, -1.0) } else { (high, 1.0) };
            let rises = side * layout.up() < 0.0;
            let place = |text, line, lines| label(text, beyond(end, side, if rises { lines - 1 - line } else { line }));
            return Vec::from_iter(self.total(stack, style, place));
        }
        let of_side = |amount: f64, sign: &'static str, y: f32| {
            let wording = self.wording(style.form);
            let counter = Counter::of(amount, move |amount| format!("{sign}{}", wording.number(amount)));
            let lines = vec![label(counter.text(), y)];
            let label = KeyedLabel::new(self.bar.key(stack, self.chart), (sign, &self.title), lines);
            label.counting(Counter { axis: self.axis.clone(), ..counter })
        };
        let across = self.total(stack, style, |text, _, _| label(text, layout.place(net(stack))));
        let across = across.map(|own| KeyedLabel { backing: Backing::Patch(inks.background), ..own });
        let ends =
            [of_side(stack.sides[1], "+", beyond(high, 1.0, 0)), of_side(stack.sides[0], "", beyond(low, -1.0, 0))];
        ends.into_iter().chain(across).collect()
    }

    fn of_vertical_bars(&self, frame: Rect) -> Vec<KeyedLabel> {
        let layout = self.layout;
        let styles = [(11.5, false), (11.5, true), (layout.viewport.smallest_text(9.5), true)].into_iter();
        let mut styles = styles
            .flat_map(|(size, is_broken)| (0..3).map(move |form| Style { form, font: Font::bold(size), is_broken }));
        let fits = |stack: &Stack, style: Style| {
            let labels = self.above(stack, style);
            labels.iter().flat_map(|label| &label.lines).all(|line| line.rect().width() < layout.room(stack) - 2.0)
        };
        let fitting = styles.find(|&style| layout.stacks.iter().all(|stack| fits(stack, style)));
        let style = fitting.unwrap_or(Style { form: 1, font: Font::bold(11.0), is_broken: false });

        let length = |stack: &Stack| stack.extent()[1] - stack.extent()[0];
        let mut stacks: Vec<&Stack> = layout.stacks.iter().collect();
        stacks.sort_by(|a, b| length(b).total_cmp(&length(a)));
        let bars: Vec<Rect> = stacks.iter().map(|stack| layout.rect(stack, stack.extent())).collect();
        let mut occupied = Occupied::default();
        let mut placed = Vec::new();
        for (stack, bar) in stacks.into_iter().zip(&bars) {
            let mut labels = self.above(stack, style);
            // A zoom may have put a bar outside the frame, and its number must not be pulled back in.
            if !(frame.left..=frame.right).contains(&bar.center().x) {
                continue;
            }
            for line in labels.iter_mut().flat_map(|label| &mut label.lines) {
                *line = line.clone().kept_within(frame.left, frame.right);
            }
            let is_clear = |line: &Label| {
                occupied.clearance(line.rect().grown(2.0, 0.0)) == 1.0
                    && bars.iter().all(|other| other == bar || other.distance(&line.rect()) > 0.0)
            };
            if fitting.is_none() && !labels.iter().flat_map(|label| &label.lines).all(is_clear) {
                break;
            }
            for label in labels {
                // The net of a short bar gives way to its two ends.
                let is_across = matches!(label.backing, Backing::Patch(_));
                if !is_across || occupied.clearance(label.lines[0].rect()) == 1.0 {
                    label.lines.iter().for_each(|line| occupied.claim(line.rect(), 1.0));
                    placed.push(label);
                }
            }
        }
        placed
    }

    /// Where two bars pass each other, only the earlier one keeps its name. The other's number fades too, or it would
    /// be read as that of the name that is left.
    fn clearance(&self, stack: &Stack) -> f32 {
        let layout = self.layout;
        let middle = |stack: &Stack| layout.rect(stack, [0.0; 2]).center().y;
        let height = layout.font.size.min(0.9 * layout.room(stack));
        let earlier = layout.stacks.iter().filter(|other| other.group < stack.group && other.lane == stack.lane);
        let hiding = |other: &Stack| {
            let nearness = 1.0 - stage((middle(other) - middle(stack)).abs(), 0.6 * height, height);
            nearness * self.bar.opacity(other)
        };
        1.0 - earlier.map(hiding).fold(0.0, f32::max)
    }

    /// Each to the right of its bar.
    fn of_horizontal_bars(&self) -> Vec<KeyedLabel> {
        let layout = self.layout;
        let smallest = layout.viewport.smallest_text(5.5);
        let total = |stack: &Stack| {
            let bar = layout.rect(stack, stack.extent());
            let size = (layout.font.size * 0.93).min(layout.room(stack)).max(smallest);
            let style = Style { form: 0, font: Font::figures(size), is_broken: false };
            let color = self.chart.inks.text.faded(self.bar.opacity(stack) * self.clearance(stack));
            let at = vec2(bar.right + 7.0, bar.center().y);
            self.total(stack, style, |text, _, _| Label::new(text, style.font, at, Align::Start, color))
        };
        layout.stacks.iter().filter_map(total).collect()
    }

    /// Each colour's share, inside its part of a bar.
    fn shares(&self) -> Vec<KeyedLabel> {
        let font = Font::regular(11.0);
        let mut labels = Vec::new();
        for stack in self.layout.stacks.iter() {
            for block in &stack.blocks {
                let rect = self.layout.rect(stack, block.span);
                if rect.height() <= 15.0 || rect.width() <= font.width("100%") + 2.0 {
                    continue;
                }
                let counter = Counter::of((block.span[1] - block.span[0]).abs(), |share| format!("{share:.0}%"));
                let ink = self.chart.color_of(block.rows[0] as usize).contrasting().faded(self.bar.opacity(stack));
                let line = Label::new(counter.text(), font, rect.center(), Align::Middle, ink);
                let key = self.bar.block_key(stack, block, self.chart);
                labels.push(KeyedLabel::new(key, ("part", &self.title), vec![line]).counting(counter));
            }
        }
        labels
    }

    /// Each group's picture, just inside the tip of its bar.
    fn icons(&self) -> Vec<KeyedLabel> {
        let (layout, along) = (self.layout, self.layout.along);
        let icon = |stack: &Stack| {
            let icon = self.chart.icon_of(&stack.blocks.first()?.rows)?;
            let [low, high] = stack.extent();
            let bar = layout.extent(stack, if -low > high { [0.0, low] } else { [low, high] });
            let side = (bar.size()[1 - along] * 0.86).min(44.0);
            let [foot, tip] = bar.0[along];
            let mut center = bar.center();
            center[along] = foot + (tip - foot).signum() * ((tip - foot).abs() - side / 2.0 - 3.0).max(side / 2.0);
            // A bar that is shorter than its picture would be hidden by it.
            let presence = stage((tip - foot).abs(), 0.7 * side, side);
            Some(KeyedLabel::icon(
                self.bar.key(stack, self.chart),
                icon,
                center,
                side,
                presence * self.bar.opacity(stack),
            ))
        };
        layout.stacks.iter().filter_map(icon).collect()
    }

    pub fn labels(&self, frame: Rect) -> Vec<KeyedLabel> {
        let mut labels = if self.layout.along == 1 { self.of_vertical_bars(frame) } else { self.of_horizontal_bars() };
        labels.extend(self.icons());
        if self.bar.division.bars == Bars::Percent {
            labels.extend(self.shares());
        }
        labels
    }

    /// A rule across each bar of mixed signs, at its net.
    pub fn draw_nets(&self, sheet: &mut Sheet) {
        let along = self.layout.along;
        for stack in self.layout.stacks.iter().filter(|stack| stack.has_both_signs()) {
            let at = self.layout.place(net(stack));
            let rule = self.layout.extent(stack, [0.0; 2]).with_span(along, [at - 1.0, at + 1.0]);
            sheet.fill(rule.rect(), self.chart.inks.text.faded(self.bar.opacity(stack)));
        }
    }
}

/// Where the net of a bar of mixed signs lies along the axis.
fn net(stack: &Stack) -> f64 {
    stack.total.unwrap_or(0.0) * stack.factor
}
