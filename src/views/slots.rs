//! Groups along an axis. Named ones are evenly spaced; bins lie along a scale, with their open ends set apart.

use crate::chart::{Bin, Bins, Group, Groups, Scope};
use crate::data::ColumnKind;
use crate::guides::{Marking, Ruler, Stretch, TICK};
use crate::layout::Tick;
use crate::timing::lerp;

/// Each group's two edges, as shares of the axis, and the ruler. `side` is 0 for the level axis and 1 for the upright one.
pub(super) fn slots(groups: &Groups, scope: Scope, side: usize) -> (Vec<[f32; 2]>, Ruler) {
    let chart = scope.chart;
    let column = chart.whole().column_at(groups.column);
    let bins = groups.bins.as_ref().filter(|_| chart.settings.sort.is_none());
    let (mut slots, mut ticks, ends) =
        bins.map_or_else(|| evenly(&groups.groups), |bins| along(bins, groups, scope, side));
    let names_values = bins.is_none() && groups.bins.is_none() && column.range().is_some();
    for tick in ticks.iter_mut().filter(|_| names_values) {
        let name = tick.label.replace(',', "");
        let value =
            if column.kind() == ColumnKind::Time { column.parse_time(&name) } else { column.parse_number(&name) };
        tick.value = value.unwrap_or(f64::NAN);
    }
    // Names run down the page.
    let is_flipped = chart.is_flipped(groups.column) != (side == 1 && bins.is_none() && column.range().is_none());
    if is_flipped {
        slots.iter_mut().for_each(|slot| *slot = [1.0 - slot[1], 1.0 - slot[0]]);
        ticks.iter_mut().for_each(|tick| tick.unit = 1.0 - tick.unit);
    }
    let ruler = Ruler {
        title: title(groups, chart),
        ticks,
        names_values,
        marking: if bins.is_some() { Marking::BinEdges } else { Marking::BarNames },
        stretch: bins.and_then(|bins| Stretch::new(&bins.scale, column, ends, is_flipped)),
        ..Ruler::default()
    };
    (slots, ruler)
}

pub(super) fn title(groups: &Groups, chart: &crate::chart::Chart) -> String {
    Ruler::title_of(chart.column_at(groups.column), groups.bins.as_ref().is_some_and(|bins| bins.scale.is_log()))
}

/// With the ticks, and where the scale starts and ends.
type Slots = (Vec<[f32; 2]>, Vec<Tick>, [f32; 2]);

fn named(group: &Group, slot: [f32; 2]) -> Tick {
    let edge = |bin: Bin| if bin.from.is_finite() { bin.from } else { bin.to };
    let value = group.bin.map_or(0.0, |bin| if bin.is_closed() { bin.from + bin.to } else { edge(bin) });
    Tick { value, unit: slot[0].midpoint(slot[1]), label: group.name.clone() }
}

fn evenly(groups: &[Group]) -> Slots {
    let slots: Vec<_> =
        (0..groups.len()).map(|at| [at, at + 1].map(|edge| edge as f32 / groups.len() as f32)).collect();
    let ticks = groups.iter().zip(&slots).map(|(group, &slot)| named(group, slot)).collect();
    (slots, ticks, [0.0, 1.0])
}

fn along(bins: &Bins, groups: &Groups, scope: Scope, side: usize) -> Slots {
    let chart = scope.chart;
    let (column, groups) = (groups.column, &groups.groups);
    let width = (scope.place.body.size()[side] - 60.0).max(1.0);
    let closed = |group: &Group| group.bin.filter(|bin| bin.is_closed());
    // A bare frame ends exactly at the domain.
    let has_ends = !chart.look.bare || chart.scaling(column).domain.is_none();
    let bar_share = f32::from(has_ends) / (groups.len() as f32 + 2.0);
    let room = |group: &Group| match closed(group) {
        None if has_ends => (([TICK.width(&group.name), 8.0][side] + 14.0) / width).min(0.2).max(bar_share * 1.4),
        _ => 0.0,
    };
    let first_closed = groups.iter().position(|group| closed(group).is_some()).unwrap_or(0);
    let start: f32 = groups[..first_closed].iter().map(room).sum();
    let end = 1.0 - groups[first_closed..].iter().map(room).sum::<f32>();

    let mut ticks = Vec::new();
    let mut passed = 0.0;
    let slot = |group: &Group| {
        if let Some(bin) = closed(group) {
            passed = end;
            return [bin.from, bin.to].map(|edge| lerp(start, end, bins.scale.unit(edge) as f32));
        }
        passed += room(group);
        let slot = [-0.5, 0.5].map(|side| passed - room(group) / 2.0 + side * bar_share);
        ticks.push(named(group, slot));
        slot
    };
    let slots = groups.iter().map(slot).collect();
    let edges = bins.ticks(chart.whole().column_at(column), Ruler::tick_counts(scope.place.body)[side]);
    ticks.extend(edges.into_iter().map(|tick| Tick { unit: lerp(start, end, tick.unit), ..tick }));
    (slots, ticks, [start, end])
}
