//! The keys that could ever be among the first in a race. The rest need not be laid out for each frame.

use rayon::prelude::*;

use super::{Paths, When, tracks};
use crate::data::Column;

/// The run is cut into so many stretches. In each, a key's amount lies between bounds that are cheap to find.
const STRETCHES: usize = 16;

/// In order. A key is left out only if `top` others are sure to be ahead of it throughout each stretch.
pub(super) fn contenders(column: &Column, paths: &Paths, when: &When, top: usize) -> Vec<u32> {
    let mut is_contender = vec![false; paths.len()];
    for stretch in 0..STRETCHES {
        let ends = [stretch, stretch + 1].map(|end| when.at(when.span(), end as f64 / STRETCHES as f64));
        let nows = ends.map(|time| when.now(time));
        let bounds_of = |key: usize| {
            let at_end = |end: usize| {
                let passage = paths.passage(key, nows[end]).filter(|own| own.presence == 1.0)?;
                tracks::value(paths, column, false, nows[end], key, passage)
            };
            let [first, last] = [at_end(0), at_end(1)];
            let is_throughout = first.is_some() && last.is_some();
            // One that comes or goes passes through any share of its amounts.
            let stops = if is_throughout {
                paths.passed(key, ends[0]).end..paths.passed(key, ends[1]).end
            } else {
                paths.stops(key)
            };
            let at_stops = stops.filter_map(|stop| column.number(paths.rows[stop] as usize));
            let amounts = at_stops.chain(first).chain(last);
            let start = if is_throughout { [f64::INFINITY, f64::NEG_INFINITY] } else { [f64::NEG_INFINITY, 0.0] };
            amounts.fold(start, |[least, most], amount| [least.min(amount), most.max(amount)])
        };
        let bounds: Vec<[f64; 2]> = (0..paths.len()).into_par_iter().with_min_len(1 << 14).map(bounds_of).collect();
        let mut least = Vec::from_iter(bounds.iter().map(|[least, _]| *least));
        let bar = *least.select_nth_unstable_by(top.min(paths.len() - 1), |a, b| b.total_cmp(a)).1;
        is_contender.iter_mut().zip(bounds).for_each(|(own, [_, most])| *own |= most >= bar);
    }
    (0..paths.len() as u32).filter(|&key| is_contender[key as usize]).collect()
}
