//! The pickers' view of a chart's columns: each with the channel that its kind of view declares.

use super::profile::{Profile, Traits};
use crate::data::ColumnKind;
use crate::quoting;
use crate::spec::{Role, View, ViewKind};

pub(super) const AGGREGATES: [(&str, &str); 5] =
    [("sum", "Sum"), ("mean", "Mean"), ("median", "Median"), ("min", "Least"), ("max", "Greatest")];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Channel {
    pub label: &'static str,
    pub role: Role,
    pub is_optional: bool,
    pub column: Option<String>,
    /// For a value that stands for several rows.
    pub aggregate: Option<&'static str>,
}

impl Channel {
    pub fn suits(&self, column: &Traits) -> bool {
        match self.role {
            Role::Measure(_) | Role::Size | Role::Longitude | Role::Latitude => column.is_amount(),
            Role::Quantity => column.range.is_some(),
            _ => column.distinct > 0,
        }
    }

    /// What it shows with no column.
    pub fn none(&self) -> &'static str {
        if self.aggregate.is_some() { "Number of rows" } else { "None" }
    }
}

/// The column and the aggregate of `mean(COLUMN)` and the like.
pub(super) fn split<'a>(text: &str, profile: &'a Profile) -> (Option<&'a str>, Option<&'static str>) {
    let inside = |(word, _): (&'static str, _)| {
        let (own, argument) = quoting::split_call(text)?;
        let name = profile.column(argument)?.name.as_str();
        own.trim().eq_ignore_ascii_case(word).then_some((Some(name), Some(word)))
    };
    match profile.column(text) {
        Some(column) => (Some(&column.name), None),
        None => AGGREGATES.into_iter().find_map(inside).unwrap_or_default(),
    }
}

pub(super) fn channels(view: &View, profile: &Profile) -> Vec<Channel> {
    /// How many levels of a hierarchy can be picked.
    const MOST_LEVELS: usize = 5;
    // With no columns, it shows a graph or a hierarchy as it is.
    if view.columns.is_empty() || view.kind.has_role(Role::Axes) {
        return Vec::new();
    }
    let mut bound = view.bound();
    if let [(levels, _), (value, _)] = bound[..]
        && levels.role == Role::Levels
    {
        let is_value = |name: &mut &String| {
            profile.column(name).is_none_or(|own| own.kind == ColumnKind::Number && !own.is_group())
        };
        let mut names = Vec::from_iter(&view.columns);
        let measured = if names.len() > 1 { names.pop_if(is_value) } else { None };
        let inner = crate::spec::Channel { label: "Then by", is_optional: true, ..levels };
        let level =
            |depth: usize| (if depth == 0 { levels } else { inner }, names.get(depth).map(|name| name.as_str()));
        bound =
            (0..MOST_LEVELS.min(names.len() + 1)).map(level).chain([(value, measured.map(String::as_str))]).collect();
    }
    let channel = |(declared, name): (crate::spec::Channel, Option<&str>)| {
        let (column, written) = name.map(|name| split(name, profile)).unwrap_or_default();
        let aggregate = match declared.role {
            // A column that is named with no aggregate is summed.
            Role::Measure(suggested) => Some(written.unwrap_or(if column.is_some() { "sum" } else { suggested })),
            _ => None,
        };
        let crate::spec::Channel { label, role, is_optional, .. } = declared;
        Channel { label, role, is_optional, column: column.map(Into::into), aggregate }
    };
    bound.into_iter().map(channel).collect()
}

/// The columns of the view that has these channels.
pub(super) fn columns(channels: &[Channel]) -> Vec<String> {
    let has_levels = channels.iter().any(|channel| channel.role == Role::Levels);
    let written = |channel: &Channel| match (&channel.column, channel.aggregate) {
        (Some(column), Some(aggregate)) => Some(quoting::call(aggregate, column)),
        // A last level of numbers would be taken for the value.
        (None, Some(_)) if has_levels => Some("count".into()),
        (column, _) => column.clone(),
    };
    channels.iter().filter_map(written).collect()
}

/// Another kind of view of much the same columns. `None` if the table has none that suit it.
pub(super) fn turned(view: &View, kind: ViewKind, profile: &Profile) -> Option<View> {
    let before = channels(view, profile);
    let on_show = Vec::from_iter(before.iter().filter_map(|channel| channel.column.as_deref()));
    let names = |kind: ViewKind| kind.declared().channels.iter().map(|channel| (channel.name, channel.takes_several()));
    if names(kind).eq(names(view.kind)) {
        return Some(View { kind, ..view.clone() });
    }
    // Bins of the regions' codes would say nothing, so their values are binned.
    if let [Channel { role: Role::Region, column: Some(region), .. }, Channel { column: Some(value), .. }] = &before[..]
        && kind == ViewKind::Bar
        && profile.column(region).is_some_and(|own| own.range.is_some())
    {
        return Some(View { columns: vec![value.clone()], ..kind.into() });
    }
    let mut turned = View { columns: profile.columns_for(kind, &on_show)?, ..kind.into() };
    let mut after = channels(&turned, profile);
    let is_value = |channel: &Channel| channel.aggregate.is_some() && channel.is_optional;
    let value = before.iter().find(|own| is_value(own) && own.column.is_some());
    if let (Some(value), Some(own)) = (value, after.iter_mut().find(|own| is_value(own))) {
        *own = value.clone();
        turned.columns = columns(&after);
    }
    Some(turned)
}
