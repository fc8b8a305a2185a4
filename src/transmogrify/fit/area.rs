//! The band of a stacked area chart under a tap.
//!
//! It is followed from column to column by its colour. In each column it reaches from its first pixel to its last, so
//! labels and gridlines within it do not matter.

use glam::Vec2;

use super::edge::Side;
use super::picture::{Picture, Rgb, apart, dominant, median};

/// How far a pixel may be from the band's colour.
const TOLERANCE: f32 = 20.0;
/// In grains: how many columns may lack the band, as under a vertical gridline, and how far it may jump between two.
const WIDEST_GAP: f32 = 5.0;
const JUMP: f32 = 5.0;
/// In grains, the thickest gridline and the tallest letter that may lie across it.
const GRIDLINE: f32 = 4.5;
const LETTER: f32 = 18.0;
/// How many times as long as it is tall a band must be, if neither of its ends lies at a side of its chart.
const STREAM: f32 = 7.0;

/// The first row of a band in one column, and the row past its last.
type Span = [i32; 2];

enum End {
    /// An upright edge at which the band's whole stack ends, with one colour beyond. No wedge of a pie has such an end.
    OfChart,
    OfPicture,
    Other,
}

struct Follower<'a> {
    picture: &'a Picture,
    color: Rgb,
}

impl Follower<'_> {
    fn grains(&self, grains: f32) -> i32 {
        (grains * self.picture.grain) as i32
    }

    fn is_own(&self, x: i32, y: i32) -> bool {
        (0..self.picture.size.y).contains(&y) && apart(self.picture.pixel(x, y), self.color) < TOLERANCE
    }

    /// A lone pixel may be the blend of two other colours.
    fn is_inside(&self, x: i32, y: i32, way: i32) -> bool {
        self.is_own(x, y) && self.is_own(x, y + way)
    }

    /// The last row of its colour from one on, upward or downward.
    fn end_from(&self, x: i32, mut y: i32, way: i32) -> i32 {
        loop {
            let color = |by: i32| self.picture.pixel(x, y + by * way);
            let run = self.grains(GRIDLINE);
            // Letters are stepped over too, but no other flat colour.
            let is_open = |by: &i32| {
                *by <= run + 1 || (2..=run + 1).any(|back| apart(color(by - 1), color(by - back)) > TOLERANCE)
            };
            let resumes = |by: &i32| (0..3).all(|more| self.is_own(x, y + (by + more) * way));
            let beyond = || (2..self.grains(LETTER)).take_while(is_open).find(resumes);
            match self.is_own(x, y + way).then_some(1).or_else(beyond) {
                Some(by) => y += by * way,
                None => return y,
            }
        }
    }

    /// The band in a column, near where it was in the last.
    fn span(&self, x: i32, [top, bottom]: Span, jump: i32) -> Option<Span> {
        let first = (top - jump..bottom + jump).find(|&y| self.is_inside(x, y, 1))?;
        let last = (first..=bottom + jump).rfind(|&y| self.is_inside(x, y, -1))?;
        Some([self.end_from(x, first, -1), self.end_from(x, last, 1) + 1])
    }

    /// The columns to one side of a first, for as long as the band goes on.
    fn follow(&self, (mut x, mut last): (i32, Span), way: i32) -> Vec<(i32, Span)> {
        let mut columns = Vec::new();
        // Where the band has lately been. A label that hides its edge must not make it lose the part beyond.
        let mut recent = last;
        let mut missed = 0;
        loop {
            x += way;
            // A band that has thinned to nothing may come back.
            let is_thin = last[1] - last[0] <= self.grains(4.0);
            let most_missed = if is_thin { self.picture.size.x / 50 } else { 0 }.max(self.grains(WIDEST_GAP));
            if missed > most_missed || !(0..self.picture.size.x).contains(&x) {
                return columns;
            }
            let Some(span) = self.span(x, recent, self.grains(JUMP) + missed) else {
                missed += 1;
                continue;
            };
            recent = [span[0].min(recent[0] + 1), span[1].max(recent[1] - 1)];
            (last, missed) = (span, 0);
            columns.push((x, span));
        }
    }

    /// Whether its colour is that of the page or of a panel.
    fn is_ground(&self) -> bool {
        let size = self.picture.size.as_vec2();
        let place = |index: i32| (Vec2::new((index % 40) as f32, (index / 40) as f32) + 0.5) / 40.0 * size;
        let is_own = |at: &Vec2| apart(self.picture.nearest(*at), self.color) < TOLERANCE;
        let share = (0..1600).map(place).filter(is_own).count() as f32 / 1600.0;
        let along_top = (0..40).map(|index| place(index).with_y(1.0)).filter(is_own).count();
        let [least, most] = [self.color.min_element(), self.color.max_element()];
        let is_paper = most - least < 30.0 && (least > 195.0 || most < 55.0);
        along_top > 20 || (is_paper && share > 0.1)
    }

    /// Whether the columns are those of an area, and not of a bar, a line or a blot.
    fn is_band(&self, columns: &[(i32, Span)]) -> bool {
        let width = columns[columns.len() - 1].0 - columns[0].0;
        let height = median(columns.iter().map(|(_, [top, bottom])| (bottom - top) as f32)).unwrap_or(0.0);
        let share = |test: &dyn Fn(i32, Span) -> bool| {
            columns.iter().filter(|&&(x, span)| test(x, span)).count() as f32 / columns.len() as f32
        };
        let is_straight = |side: usize| {
            let usual = median(columns.iter().map(|(_, span)| span[side] as f32)).unwrap_or(0.0);
            share(&|_, span| (span[side] as f32 - usual).abs() <= 1.0) > 0.9
        };
        let margin = self.grains(4.0);
        let has_one_ground = |x, [top, bottom]: Span| {
            apart(self.picture.pixel(x, top - margin), self.picture.pixel(x, bottom + margin)) < 2.0 * TOLERANCE
        };
        let slope = median(columns.windows(5).map(|own| own[4].1[0].abs_diff(own[0].1[0]) as f32 / 4.0)).unwrap_or(0.0);
        let is_line = height / slope.hypot(1.0) < self.picture.grain * 14.0 && share(&has_one_ground) > 0.6;
        let is_solid = |x, [top, bottom]: Span| {
            (0..8).filter(|eighth| self.is_own(x, top + (bottom - top) * eighth / 8)).count() >= 6
        };
        width as f32 > (100.0 * self.picture.grain).max(0.8 * height)
            && !(is_straight(0) && is_straight(1))
            && !is_line
            && share(&is_solid) > 0.7
            && match [self.end(columns.iter(), -1), self.end(columns.iter().rev(), 1)] {
                [End::OfChart, _] | [_, End::OfChart] | [End::OfPicture, End::OfPicture] => true,
                _ => self.is_stream(columns, height),
            }
    }

    /// How the band ends. `inward` starts at that end, and `way` points outward.
    fn end<'c>(&self, inward: impl Iterator<Item = &'c (i32, Span)>, way: i32) -> End {
        let columns = Vec::from_iter(inward.copied());
        let (end_x, _) = columns[0];
        let near = columns[(self.grains(2.0) as usize).min(columns.len() - 1)];
        let far = columns[columns.len() / 12];
        let beyond_x = end_x + way * self.grains(7.0);
        if !(0..self.picture.size.x).contains(&beyond_x) {
            return End::OfPicture;
        }
        let beyond = |[top, bottom]: Span| Vec::from_iter((top..bottom).map(|y| self.picture.pixel(beyond_x, y)));
        let margin = self.grains(LETTER);
        let Some((ground, _)) = dominant(&beyond([near.1[0] - margin, near.1[1] + margin]), TOLERANCE) else {
            return End::Other;
        };
        let stack = |(x, [top, bottom]): (i32, Span)| {
            let is_ground = |y: i32| apart(self.picture.pixel(x, y), ground) < TOLERANCE / 2.0;
            let ends_at = |y: i32, way: i32| (0..=self.grains(GRIDLINE)).all(|by| is_ground(y + way * by));
            let height = self.picture.size.y;
            let above = (0..top).rfind(|&y| ends_at(y, -1)).unwrap_or(0);
            let below = (bottom..height).find(|&y| ends_at(y, 1)).unwrap_or(height);
            [above, below]
        };
        let [near_stack, far_stack] = [near, far].map(stack);
        let length = |[top, bottom]: Span| (bottom - top) as f32;
        let is_clear = |colors: Vec<Rgb>| {
            3 * colors.iter().filter(|&&color| apart(color, ground) < TOLERANCE).count() > 2 * colors.len()
        };
        let is_blunt = length(near.1) > (0.3 * length(far.1)).max(2.0) && length(near_stack) > 0.6 * length(far_stack);
        let is_upright = {
            let outside = (near.1[0]..near.1[1]).filter(|&y| self.is_own(end_x + way * self.grains(3.0), y)).count();
            (outside as f32) < 0.1 * length(near.1)
        };
        let is_distinct = apart(ground, self.color) > 1.5 * TOLERANCE;
        if is_blunt && is_upright && is_distinct && is_clear(beyond(near_stack)) { End::OfChart } else { End::Other }
    }

    /// Whether a band that thins away at both ends belongs to a streamgraph: it is slender, it winds, and its edges are sharp.
    /// A thin wedge is straight, and the contours of a map are faint.
    fn is_stream(&self, columns: &[(i32, Span)], usual_height: f32) -> bool {
        let is_straight = |side: usize| {
            let y = |tenth: usize| columns[(columns.len() - 1) * tenth / 10].1[side] as f32;
            let on_chord = |tenth: usize| y(2) + (y(8) - y(2)) * (tenth - 2) as f32 / 6.0;
            (3..8).all(|tenth| (y(tenth) - on_chord(tenth)).abs() < 2.0 * self.picture.grain)
        };
        let is_sharp = |(x, [top, bottom]): &&(i32, Span)| {
            let margin = self.grains(2.0);
            let contrast = |y: i32| apart(self.picture.pixel(*x, y), self.color);
            contrast(top - margin).min(contrast(bottom + margin)) > 1.5 * TOLERANCE
        };
        let is_outlined = 3 * columns.iter().filter(is_sharp).count() > 2 * columns.len();
        let height = |(_, [top, bottom]): &(i32, Span)| bottom - top;
        let tallest = columns.iter().map(height).max().unwrap_or(0);
        let has_tail = [1, 5].into_iter().any(|sixth| 9 * height(&columns[columns.len() * sixth / 6]) < tallest);
        let is_slender = has_tail || columns.len() as f32 > STREAM * usual_height;
        is_outlined && is_slender && !(is_straight(0) && is_straight(1))
    }

    /// Its upper and its lower edge, with a point at each end and in the middle of each column.
    fn band(&self, tap: Vec2, reach: i32) -> Option<[Vec<Vec2>; 2]> {
        let (x, y) = (tap.x as i32, tap.y as i32);
        let start =
            (0..=reach).flat_map(|by| [x + by, x - by]).find_map(|x| Some((x, self.span(x, [y, y + 1], reach)?)))?;
        let mut columns = Vec::from_iter(self.follow(start, -1).into_iter().rev());
        columns.push(start);
        columns.extend(self.follow(start, 1));
        if !self.is_band(&columns) {
            return None;
        }
        let side = |side: usize| {
            let lasts = Vec::from_iter(columns.iter().map(|&(x, span)| (x, span[side] - side as i32)));
            let edge = Side { picture: self.picture, color: self.color, way: 2 * side as i32 - 1 }.edge(&lasts);
            // A median of five takes out what noise has done to a column or two.
            let steady = |index: usize| {
                let reach = index.min(edge.len() - 1 - index).min(2);
                median(edge[index - reach..=index + reach].iter().copied()).unwrap_or(0.0)
            };
            let mut points = vec![Vec2::new(columns[0].0 as f32, steady(1))];
            for (index, &(x, _)) in columns.iter().enumerate().take(columns.len() - 1).skip(1) {
                let (from, to) = (points[points.len() - 1], Vec2::new(x as f32 + 0.5, steady(index)));
                let steps = (to.x - from.x).round().max(1.0);
                points.extend((1..=steps as i32).map(|step| from.lerp(to, step as f32 / steps)));
            }
            points.push(Vec2::new(columns[columns.len() - 1].0 as f32 + 1.0, points[points.len() - 1].y));
            points
        };
        Some([0, 1].map(side))
    }
}

/// The colour right under the tap is tried first, and then that round it, in case the tap fell on a label.
pub(super) fn find(picture: &Picture, tap: Vec2) -> Option<[Vec<Vec2>; 2]> {
    [1.5, 6.0, 18.0].into_iter().find_map(|grains| {
        let radius = grains * picture.grain;
        let (color, count) = dominant(&picture.around(tap, radius, 7), TOLERANCE / 2.0)?;
        let follower = Follower { picture, color };
        // Beside a thin line, the ground is what is commonest.
        (count > 18 && !follower.is_ground()).then(|| follower.band(tap, radius as i32)).flatten()
    })
}
