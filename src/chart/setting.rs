//! Which settings were given and which are heeded, so that none is ignored without a word.

use super::Chart;
use crate::message::{Message, Severity};
use crate::settings::{Setting, Settings, Topic};
use crate::spec::{Cells, ChartSpec};

impl Setting {
    /// The settings that were given, and that some views ignore. Those of a scale are listed for each of their columns.
    pub fn given(chart: &Chart, settings: &ChartSpec) -> Vec<Self> {
        let domains = super::Domains::new(&chart.table, settings);
        let domains = Vec::from_iter(domains.iter().flat_map(|domains| domains.names()).cloned());
        let of_scales = [
            (ChartSpec::log, &settings.log),
            (ChartSpec::flip, &settings.flip),
            (ChartSpec::domains, &domains),
            (ChartSpec::rules, &settings.rules),
            (ChartSpec::bands, &settings.bands),
        ];
        let mut given = settings.given();
        given.retain(|own| own.declared.topic != Topic::None && !own.declared.is_universal);
        // These two values ask for what every view does anyway.
        given.retain(|own| !(own.is(&ChartSpec::trim) && settings.trim == Some(0.0)));
        given.retain(|own| !(own.is(&ChartSpec::cells) && settings.cells == Some(Cells::Auto)));
        for (setting, columns) in of_scales {
            given.retain(|own| !own.is(&setting));
            given.extend(columns.iter().filter(|own| !own.is_empty()).map(|column| setting.clone().of_column(column)));
        }
        given
    }

    /// The settings that shape the axes of these columns.
    pub fn of_axes(chart: &Chart, columns: &[usize]) -> Vec<Self> {
        let column_of = |setting: &Self| chart.table.index_of(setting.column.as_ref()?).ok();
        let mut heeded = Self::given(chart, &chart.settings);
        heeded.retain(|own| column_of(own).is_some_and(|at| columns.contains(&at)));
        let is_trimmed =
            |&column: &usize| chart.column_at(column).range().is_some() && chart.scaling(column).domain.is_none();
        heeded.extend(columns.iter().any(is_trimmed).then_some(ChartSpec::trim));
        heeded
    }

    /// The colour, and the settings that shape its ramp.
    pub fn of_color(chart: &Chart) -> Vec<Self> {
        let ramp = chart.color_column().filter(|_| chart.coloring.names.is_empty());
        let shaping = Self::of_axes(chart, ramp.as_slice()).into_iter().filter(|own| !own.is(&ChartSpec::flip));
        shaping.chain([ChartSpec::color]).collect()
    }
}

/// A warning for each of the `given` settings that is not heeded. `shown` says what they have no effect on.
pub(crate) fn unheeded(given: &[Setting], heeded: &[Setting], shown: &str) -> Vec<Message> {
    let warning = |setting: &Setting| {
        let cause = format!(" has no effect on {shown}");
        let message = match setting.declared.needs {
            "" => message![setting.clone(), cause],
            needs => message![setting.clone(), cause; format!("it needs {needs}")],
        };
        message.with_severity(Severity::NoEffect)
    };
    given.iter().filter(|setting| !heeded.contains(setting)).map(warning).collect()
}
