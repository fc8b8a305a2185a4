//! Cuts a band where its times are, if its parts are stretches of time, such as the bars of its years.

use super::Marks;
use crate::marks::Extent;
use crate::morph::plan::links::Link;

/// About so many rows are looked at, among all the parts.
const SAMPLE: usize = 8192;

/// Each link's shares of a `mark` at one `end`. `None` unless that is a band, and the parts' rows lie apart along it.
pub(in crate::morph::plan) fn stretches(
    ends: &[Marks; 2],
    end: usize,
    mark: usize,
    links: &[Link],
) -> Option<Vec<Extent>> {
    let (set, band, far) = (ends[end].set(mark), ends[end].mark(mark), &ends[1 - end]);
    band.contour.as_ref().filter(|contour| contour.is_band())?;
    let placer = set.placer.as_ref()?;
    let reach = |link: &Link| {
        let part = link.marks[1 - end]?;
        let chart = Some(&far.set(part).chart).filter(|own| own.structure.has_rows_of(&set.chart.structure))?;
        let rows = &far.mark(part).rows;
        let sample = rows.iter().step_by(rows.len() * links.len() / SAMPLE + 1).chain(rows.last());
        let place = |&row: &u32| Some(placer(band, set.chart.row_of(chart.file_row(row as usize))? as u32)?.center().x);
        sample.filter_map(place).map(|x| [x; 2]).reduce(|[first, last], [x, _]| [first.min(x), last.max(x)])
    };
    let reaches: Vec<[f32; 2]> = links.iter().map(reach).collect::<Option<_>>()?;
    let mut order = Vec::from_iter(0..links.len());
    order.sort_by(|&a, &b| reaches[a][0].total_cmp(&reaches[b][0]));
    let mut shares = vec![Extent::UNIT; links.len()];
    for pair in order.windows(2) {
        let (last, first) = (reaches[pair[0]][1], reaches[pair[1]][0]);
        if last >= first {
            return None;
        }
        let cut = last.midpoint(first).clamp(0.0, 1.0);
        shares[pair[0]].0[0][1] = cut;
        shares[pair[1]].0[0][0] = cut;
    }
    Some(shares)
}
