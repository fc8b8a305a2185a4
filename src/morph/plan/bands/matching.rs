//! Gives a band the same times at both ends of a morph, so that no value is ever drawn at another's time.
//!
//! Times that only one end has slide in from beyond the plot, if the axis puts them there. Otherwise they grow from the
//! edge of a neighbour, as a whole band does that only one end has. So a stack never opens.

use glam::{Vec2, vec2};

use super::{Band, LEAST_GAP, Marks, Part, part_between};
use crate::morph::plan::links::Link;
use crate::morph::plan::reprojection::Reprojection;
use crate::timing::lerp;

/// Each link is compared with all the others, and more bands than this are too thin to follow.
const MOST_LINKS: usize = 500;

/// Carries places from one end to the other: along the axes that they share, and otherwise as shares of the plot.
#[derive(Clone, Copy)]
struct Carrier<'a> {
    /// The end that the places are at, a band there, and a band in the plot that they go to.
    end: usize,
    from: Band<'a>,
    to: Band<'a>,
    axes: Option<(&'a Reprojection, usize)>,
}

impl Carrier<'_> {
    fn along(&self, side: usize, at: f32) -> Option<f32> {
        self.axes.and_then(|(axes, panel)| axes.along(panel, self.end, side, at))
    }

    fn place(&self, place: f32) -> f32 {
        self.along(0, self.from.x_of(place)).map_or(place, |x| (x - self.to.plot.left) / self.to.plot.width())
    }

    fn y(&self, y: f32) -> f32 {
        let share = (y - self.from.plot.top) / self.from.plot.height();
        self.along(1, y).unwrap_or_else(|| lerp(self.to.plot.top, self.to.plot.bottom, share))
    }
}

struct Matcher<'a> {
    links: &'a [Link],
    /// Each link's part at both ends, if that is a band.
    bands: Vec<[Option<Band<'a>>; 2]>,
    axes: Option<&'a Reprojection>,
    /// Whether what lies beyond the plot is cut off.
    is_clipped: bool,
}

impl<'a> Matcher<'a> {
    /// The layers that stay in a link's stack, the nearest first, each with whether it comes later in the stack.
    /// Where one band leaves and another enters, the first closes downward and the second opens from above.
    fn neighbours(&self, link: usize, end: usize) -> Vec<([Band<'a>; 2], bool)> {
        let (mark, panel) = (self.links[link].marks[end], self.bands[link][end].map(|band| band.panel));
        let neighbour = |(other, bands): (usize, &[Option<Band<'a>>; 2])| {
            let bands = [bands[0]?, bands[1]?];
            let is_layer = bands.iter().all(|band| !band.is_inset && !band.contour.is_ribbon());
            let (own, mark) = (self.links[other].marks[end]?, mark?);
            (is_layer && other != link && Some(bands[end].panel) == panel).then_some((
                own.abs_diff(mark),
                own > mark,
                bands,
            ))
        };
        let mut all = Vec::from_iter(self.bands.iter().enumerate().filter_map(neighbour));
        all.sort_by_key(|&(apart, is_later, _)| (apart, is_later == (end == 0)));
        all.into_iter().map(|(_, is_later, bands)| (bands, is_later)).collect()
    }

    fn carrier(&self, end: usize, from: Band<'a>, to: Band<'a>) -> Carrier<'a> {
        let panels =
            |axes: &Reprojection| [(end, from), (1 - end, to)].map(|(end, own)| axes.panel_at(end, own.plot.center()));
        let axes = self.axes.map(|axes| (axes, panels(axes))).filter(|(_, [from, to])| from == to);
        Carrier { end, from, to, axes: axes.map(|(axes, [panel, _])| (axes, panel)) }
    }

    /// A link's band at one `end`, with the times that it has only at the other. `None` if there are none.
    fn completed(&self, link: usize, end: usize) -> Option<Part> {
        let far_end = 1 - end;
        let (own, far) = (self.bands[link][end], self.bands[link][far_end]?);
        let neighbours = self.neighbours(link, far_end);
        let home = own.or(neighbours.first().map(|(bands, _)| bands[end]))?;
        let carrier = self.carrier(far_end, far, home);
        // Where the far band would lie here if it had no thickness.
        let seam = |far_place: f32, place: f32, [upper, lower]: [f32; 2]| {
            let facing_edge = |&(bands, is_later): &([Band; 2], bool)| {
                let [top, bottom] = bands[far_end].edges_at(far_place)?;
                let drop = top.midpoint(bottom) - upper.midpoint(lower);
                let is_above = if drop.abs() < 0.01 { is_later } else { drop < 0.0 };
                Some(bands[end].edges_at(place)?[usize::from(is_above)])
            };
            let lowest = || neighbours.iter().filter_map(|(bands, _)| bands[far_end].edges_at(far_place));
            let base = || carrier.y(lowest().fold(lower, |base, [_, own]| base.max(own)));
            neighbours.iter().find_map(facing_edge).unwrap_or_else(base)
        };
        let added = |far_place: f32, place: f32| {
            let edges = far.edges_at(far_place)?;
            let is_beyond = own.is_some() && self.is_clipped && !(LEAST_GAP..1.0 - LEAST_GAP).contains(&place);
            let ys = if is_beyond { edges.map(|y| carrier.y(y)) } else { [seam(far_place, place, edges); 2] };
            Some(ys.map(|y| vec2(home.x_of(place), y)))
        };
        let mut places = Vec::from_iter(far.corners().map(|own| [own, carrier.place(own)]));
        let Some(own) = own else { return part_between(places.into_iter().filter_map(|[far, own]| added(far, own))) };

        let [first, last] = own.reach();
        let is_lacking = |place: f32| !(first - 10.0 * LEAST_GAP..=last + 10.0 * LEAST_GAP).contains(&place);
        places.retain(|&[_, place]| is_lacking(place));
        // The band ends abruptly, so what is added starts right beside it.
        let back = self.carrier(end, own, far);
        for (edge, side) in [(first, -1.0), (last, 1.0)] {
            let beside = edge + side * 3.0 * LEAST_GAP;
            let is_lengthened = places.iter().any(|[_, place]| (place - edge) * side > 0.0);
            places.extend(is_lengthened.then(|| [back.place(beside), beside]));
        }
        places.first()?;
        let kept = own.corners().filter_map(|place| Some(own.edges_at(place)?.map(|y| vec2(own.x_of(place), y))));
        let mut edges: Vec<[Vec2; 2]> =
            kept.chain(places.into_iter().filter_map(|[far, own]| added(far, own))).collect();
        edges.sort_by(|a, b| a[0].x.total_cmp(&b[0].x));
        part_between(edges)
    }
}

/// Completes the `parts` of the links that are bands. A band that only one end has gains a part at the other, if it
/// lies in a stack that stays.
pub(in crate::morph::plan) fn match_ends(
    ends: &[Marks; 2],
    links: &[Link],
    axes: Option<&Reprojection>,
    parts: &mut [Vec<Option<Part>>; 2],
) {
    if links.len() > MOST_LINKS {
        return;
    }
    let band = |link: usize, end: usize| {
        let part = parts[end][link].as_ref()?;
        Some(Band {
            extent: part.extent,
            contour: part.contour.as_ref()?,
            ..Band::of(&ends[end], links[link].marks[end]?)?
        })
    };
    let bands = Vec::from_iter((0..links.len()).map(|link| [0, 1].map(|end| band(link, end))));
    let matcher = Matcher { links, bands, axes, is_clipped: ends.iter().all(|end| end.sets.len() == 1) };
    // With another brush, a band that seems to leave has only been selected.
    let keeps_brushes = ends[0].sets[0].chart.settings.brushes == ends[1].sets[0].chart.settings.brushes;
    let is_completed = |&(link, end): &(usize, usize)| match (matcher.bands[link][end], matcher.bands[link][1 - end]) {
        (Some(_), Some(_)) => true,
        (None, Some(far)) => {
            links[link].marks[end].is_none() && keeps_brushes && !far.is_inset && !far.contour.is_ribbon()
        }
        (_, None) => false,
    };
    let all = (0..links.len()).flat_map(|link| [(link, 0), (link, 1)]).filter(is_completed);
    let completed = Vec::from_iter(all.filter_map(|(link, end)| Some((link, end, matcher.completed(link, end)?))));
    for (link, end, part) in completed {
        parts[end][link] = Some(part);
    }
}
