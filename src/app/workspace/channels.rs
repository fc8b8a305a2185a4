//! A view's columns, each with the part that it plays. The parts are read from the view's own line in `view_list`.

use super::profile::{Profile, Traits};
use crate::data::ColumnKind;
use crate::spec::{View, ViewKind};

pub(super) const AGGREGATES: [(&str, &str); 5] =
    [("sum", "Sum"), ("mean", "Mean"), ("median", "Median"), ("min", "Least"), ("max", "Greatest")];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Channel {
    pub label: &'static str,
    pub is_optional: bool,
    pub column: Option<String>,
    /// For a value that stands for several rows.
    pub aggregate: Option<&'static str>,
}

impl Channel {
    pub fn suits(&self, column: &Traits) -> bool {
        match self.label {
            "Value" | "Size" | "Longitude" | "Latitude" if self.aggregate.is_some() || self.label != "Value" => {
                column.kind == ColumnKind::Number
            }
            "Value" => column.range.is_some(),
            _ => column.distinct > 0,
        }
    }

    /// What it shows with no column.
    pub fn none(&self) -> &'static str {
        if self.aggregate.is_some() { "Number of rows" } else { "None" }
    }
}

/// The column and the aggregate of `mean(COLUMN)` and the like.
pub(super) fn split<'a>(text: &'a str, profile: &Profile) -> (Option<&'a str>, Option<&'static str>) {
    let inside = |(word, _): (&'static str, _)| {
        let (own, name) = text.strip_suffix(')')?.split_once('(')?;
        own.trim().eq_ignore_ascii_case(word).then(|| (Some(name.trim()), Some(word)))
    };
    match profile.column(text) {
        Some(_) => (Some(text), None),
        None => AGGREGATES.into_iter().find_map(inside).unwrap_or_default(),
    }
}

pub(super) fn channels(view: &View, profile: &Profile) -> Vec<Channel> {
    let usage = view.kind.usage().replace("[,", ",[").replace(",]", "],");
    // With no columns, it shows a graph or a hierarchy as it is.
    if view.columns.is_empty() || usage.starts_with("A,") {
        return Vec::new();
    }
    let mut parts = Vec::from_iter(usage.split(','));
    let mut names = Vec::from_iter(view.columns.iter().map(|name| Some(name.as_str())));
    if parts[0].starts_with('[') && names.len() == 1 {
        names.insert(0, None);
    }
    if parts.contains(&"...") {
        let is_value = |name: &mut Option<&str>| {
            profile.column(name.unwrap_or_default()).is_none_or(|own| own.kind == ColumnKind::Number && !own.is_group())
        };
        let value = (names.len() > 1).then(|| names.pop_if(is_value)).flatten();
        parts.splice(1..2, vec!["[...]"; names.len().min(4)]);
        names.resize(parts.len() - 1, None);
        names.extend(value);
    }
    let channel = |(part, name): (&str, Option<&str>)| {
        let label = match part.trim_matches(['[', ']']) {
            "X" => "X",
            "Y" => "Y",
            "SIZE" => "Size",
            "GROUP" => "Group",
            "..." => "Then by",
            "TIME" => "Along",
            "LONGITUDE" => "Longitude",
            "LATITUDE" => "Latitude",
            _ => "Value",
        };
        let (column, aggregate) = name.map(|name| split(name, profile)).unwrap_or_default();
        // Shares add up, and a height or a colour more often means a mean.
        let usual =
            if column.is_none() && matches!(view.kind, ViewKind::Bar | ViewKind::Heatmap) { "mean" } else { "sum" };
        let aggregate = (label == "Value" && view.kind != ViewKind::Swarm).then(|| aggregate.unwrap_or(usual));
        Channel { label, is_optional: part.starts_with('['), column: column.map(Into::into), aggregate }
    };
    parts.into_iter().zip(names.into_iter().chain(std::iter::repeat(None))).map(channel).collect()
}

/// The columns of the view that has these channels.
pub(super) fn columns(channels: &[Channel]) -> Vec<String> {
    let has_levels = channels.iter().any(|channel| channel.label == "Then by");
    let written = |channel: &Channel| match (&channel.column, channel.aggregate) {
        (Some(column), Some(aggregate)) => Some(format!("{aggregate}({column})")),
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
    if kind.usage() == view.kind.usage() {
        return Some(View { kind, ..view.clone() });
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
