//! The rows that a window over time still shows at the latest time.

use crate::data::Table;
use crate::layout::Interval;
use crate::spec::states::{states_of, step_of};
use crate::spec::{Show, Spec};

/// The rows that some chart of a spec may show at the latest time, in order. `None` if that is all of them, or if a
/// chart has no window or does not play to the latest time.
pub(crate) fn recent_rows(table: &Table, spec: &Spec) -> Option<Vec<u32>> {
    let mut states = if let Show::Animate(_) = spec.show { vec![spec.clone()] } else { states_of(spec) };
    states.retain(|state| state.source == spec.source);
    let column = &table.columns()[table.index_of(states.first()?.chart.time.as_ref()?).ok()?];
    let latest = column.range()?.1;
    let start_of = |state: &Spec| {
        let time = step_of(state).map_or(Some(".."), |step| step.time.as_deref())?;
        let is_open = time.split("..").all(|end| ["", "first", "last"].contains(&end.trim()));
        let length = Interval::parse(state.chart.window.as_ref()?, column)?;
        (is_open && state.chart.time == states[0].chart.time).then(|| length.before(latest, column.clock()))
    };
    let starts: Vec<f64> = states.iter().map(start_of).collect::<Option<_>>()?;
    let start = starts.into_iter().fold(latest.next_down(), f64::min);
    let times = column.as_numbers()?.iter().zip(0..);
    let rows = Vec::from_iter(times.filter(|&(time, _)| time > start).map(|(_, row)| row));
    (rows.len() < table.rows()).then_some(rows)
}
