//! The columns that a view was given, and those that it picks when it was given none.

use std::sync::Arc;

use crate::chart::{Binning, Chart, Groups, Measure};
use crate::data::ColumnKind;
use crate::message::Message;
use crate::spec::{Channel, View, ViewKind};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Channels<'a> {
    /// At the two ends of the figure's blend.
    pub kinds: [ViewKind; 2],
    pub names: &'a [String],
}

/// `GROUP` or `GROUP,VALUE`, worked out.
pub(super) struct Grouped {
    pub groups: Groups,
    /// The same groups with the rows of every panel.
    pub whole: Arc<Groups>,
    pub measure: Measure,
    pub note: Option<Message>,
}

struct UsualGroup(Option<usize>);

impl<'a> Channels<'a> {
    /// Refuses more columns than the view has channels for.
    pub fn new(kinds: [ViewKind; 2], names: &'a [String]) -> Result<Self> {
        let declared = kinds[0].declared().channels;
        let channels = Self { kinds, names };
        if names.len() > declared.len() && !declared.is_empty() && !declared.iter().any(Channel::takes_several) {
            return Err(channels.needs_form(&format!("at most {} columns", declared.len())));
        }
        Ok(channels)
    }

    pub fn columns(self, chart: &Chart) -> Result<Vec<usize>> {
        self.names.iter().map(|name| Ok(chart.table.index_of(name)?)).collect()
    }

    pub fn needs(self, what: &str) -> Error {
        Error::setting(format!("the {} view needs {what}", self.kinds[0].name()))
    }

    /// Says what the view needs, and how it is written.
    pub fn needs_form(self, what: &str) -> Error {
        self.needs(&format!("{what}, as in {}", self.kinds[0].form()))
    }

    /// Says which columns were chosen, unless the user chose them.
    pub fn note(self, chosen: &[usize], chart: &Chart) -> Option<Message> {
        let columns = chosen.iter().map(|&column| chart.column_at(column).name().to_owned()).collect();
        (self.names.is_empty() && !chosen.is_empty())
            .then(|| Message::note(format!("showing {}", View { columns, ..self.kinds[0].into() })))
    }

    /// `None` if it names a column that is not of numbers.
    pub fn measure(name: &str, chart: &Chart) -> Result<Option<Measure>> {
        let measure = Measure::named(&chart.table, name)?.checked(chart)?;
        Ok(measure.column.is_none_or(|column| chart.column_at(column).kind() == ColumnKind::Number).then_some(measure))
    }

    /// `GROUP` or `GROUP,VALUE`.
    pub fn group_and_measure(self, chart: &Chart) -> Result<(usize, Measure)> {
        let refusal = |value: &str| {
            self.needs_form(&format!(
                "a column to group by, and perhaps one of numbers to add up, which '{value}' is not"
            ))
        };
        let usual = || chart.across_parts(|whole, _| Ok(UsualGroup(whole.grouping_columns().first().copied())));
        Ok(match self.names {
            [] => (usual()?.0.unwrap_or(chart.axes[0].column), Measure::default()),
            [group] => (chart.table.index_of(group)?, Measure::default()),
            [group, value, ..] => {
                (chart.table.index_of(group)?, Self::measure(value, chart)?.ok_or_else(|| refusal(value))?)
            }
        })
    }

    /// Of more than `most` named groups, the smaller ones share one.
    pub fn grouped(self, chart: &Chart, binning: &Binning, most: usize) -> Result<Grouped> {
        let (column, measure) = self.group_and_measure(chart)?;
        let whole =
            chart.across_parts(|whole, _| Ok(Groups::new(whole, column, binning)?.arranged(whole, measure, most)))?;
        let groups = whole.of_part(chart);
        Ok(Grouped { groups, whole, measure, note: self.note(&[column], chart) })
    }

    /// A series: `VALUE` or `TIME,VALUE`. With no column of times, the rows' order stands for time.
    pub fn series(self, chart: &Chart, takes_categories: bool) -> Result<(Option<usize>, Measure)> {
        const CLOCK_NAMES: [&str; 9] = ["time", "t", "year", "month", "day", "hour", "date", "step", "x"];
        let column = |index: usize| chart.whole().column_at(index);
        let is_usable =
            |index: usize| column(index).range().is_some() || (takes_categories && column(index).as_codes().is_some());
        let is_clock =
            |&index: &usize| is_usable(index) && CLOCK_NAMES.contains(&column(index).name().to_lowercase().as_str());
        let first = |is_wanted: &dyn Fn(&usize) -> bool| (0..chart.table.own_columns().len()).find(is_wanted);
        let time =
            first(&|&index| column(index).kind() == ColumnKind::Time).or_else(|| first(&is_clock)).or_else(|| {
                first(&|&index| {
                    takes_categories
                        && column(index).is_ordered()
                        && column(index).as_codes().is_some_and(|(_, names)| names.len() == chart.whole().rows())
                })
            });
        let usual_value = |time: Option<usize>| {
            let is_value = |&index: &usize| Some(index) != time && column(index).kind() == ColumnKind::Number;
            chart.measures().into_iter().find(is_value).map(|index| Measure::sum_of(Some(index)))
        };
        let (time, value) = match self.names {
            [] => (time, usual_value(time)),
            [name] if time.is_some() && chart.table.index_of(name).ok() == time && usual_value(time).is_some() => {
                (time, usual_value(time))
            }
            [name] => {
                let value = Self::measure(name, chart)?;
                (time.filter(|&time| value.is_none_or(|value| value.column != Some(time))), value)
            }
            [time, value, ..] => (Some(chart.table.index_of(time)?), Self::measure(value, chart)?),
        };
        let value = value.filter(|value| value.column.into_iter().chain(time).all(is_usable));
        let value = value.ok_or_else(|| self.needs_form("a column of numbers, and perhaps one of times before it"))?;
        Ok((time, value.checked(chart)?))
    }
}
