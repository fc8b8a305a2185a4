//! The names of the colours of a scatterplot, in the middle of their dots, where those lie apart.

use glam::Vec2;

use crate::chart::Chart;
use crate::guides::{Axes, Backing, KeyedLabel};
use crate::layout::{Rect, least_by};
use crate::marks::{Align, Font, Key, Label, Member};
use crate::random::hash;
use crate::spec::Furniture;

const NAME: Font = Font::bold(13.0);
const MOST_CLUSTERS: usize = 8;
const LEAST_DOTS: usize = 8;
/// So many rows are looked at.
const SAMPLE: usize = 4000;
/// The share of a colour's dots that must be nearer to its middle than to any other.
const LEAST_PURITY: f32 = 0.8;

/// The middle of each colour, in the unit square. There are none if a legend must name the colours.
#[derive(Clone, Default)]
pub(super) struct Clusters(Vec<Vec2>);

fn median(dots: &[Vec2]) -> Vec2 {
    Vec2::from([0, 1].map(|axis| {
        let mut places = Vec::from_iter(dots.iter().map(|dot| dot[axis]));
        *places.select_nth_unstable_by(dots.len() / 2, f32::total_cmp).1
    }))
}

impl Clusters {
    pub fn find(chart: &Chart, unit: impl Fn(usize) -> Option<Vec2>) -> Self {
        let count = chart.coloring.names.len();
        let is_still = chart.settings.time.is_none() && !chart.is_part() && chart.sampled.is_none();
        if !(2..=MOST_CLUSTERS).contains(&count) || !is_still || chart.look.hides(Furniture::Names) {
            return Self::default();
        }
        let mut dots = vec![Vec::new(); count];
        let pick =
            |draw: usize| if chart.rows() > SAMPLE { hash(0, draw as u64) as usize % chart.rows() } else { draw };
        for row in (0..chart.rows().min(SAMPLE)).map(pick) {
            dots[usize::from(chart.coloring.code(row)).min(count - 1)].extend(unit(row));
        }
        if dots.iter().any(|own| own.len() < LEAST_DOTS) {
            return Self::default();
        }
        let middles = Vec::from_iter(dots.iter().map(|own| median(own)));
        let is_apart = |(color, own): (usize, &Vec<Vec2>)| {
            let nearest = |dot: &Vec2| least_by(0..count, |&other| middles[other].distance(*dot));
            let at_home = own.iter().filter(|dot| nearest(dot) == Some(color)).count();
            let has_room =
                middles[..color].iter().all(|other| (*other - middles[color]).abs().cmpgt([0.2, 0.05].into()).any());
            has_room && at_home as f32 >= LEAST_PURITY * own.len() as f32
        };
        if dots.iter().enumerate().all(is_apart) { Self(middles) } else { Self::default() }
    }

    pub fn are_named(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn labels(&self, chart: &Chart, area: Rect) -> Vec<KeyedLabel> {
        let column = chart.settings.color.as_deref().unwrap_or_default();
        let label = |((middle, name), color): ((&Vec2, &String), &crate::Color)| {
            let text = NAME.shortened(name, area.width() / 4.0);
            let line = Label::new(text, NAME, Axes::point(area, *middle), Align::Middle, chart.inks.lettering(*color));
            let key = Key::from_iter([Member::new(column, name)]);
            let backing = Backing::Patch(chart.inks.background.faded(0.85));
            KeyedLabel { backing, ..KeyedLabel::name(key, vec![line.kept_within(area.left, area.right)]) }
        };
        self.0.iter().zip(chart.coloring.names.iter()).zip(chart.coloring.palette.iter()).map(label).collect()
    }
}
