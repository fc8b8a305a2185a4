//! Brushes and filters as text, such as `delay>=180` or `country!=World`: reading them, and writing them again.
//!
//! Ranges and categories of one column unite, but comparisons must intersect. So each comparison is first read as one
//! range or one list of categories, and `intersected` then makes one brush of those of a column.

use std::cmp::Ordering;
use std::collections::HashSet;

use crate::data::{Column, ColumnKind, DatePart, Table, compose};
use crate::quoting::{self, unquoted};
use crate::spec::{Brush, ChartSpec};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Unequal,
    AtLeast,
    AtMost,
    Above,
    Below,
    Equal,
}

/// How a missing value is written.
const BLANK: &str = "\"\"";

/// In the order of `Operator`. A sign comes before those that it starts with.
const SIGNS: [&str; 6] = ["!=", ">=", "<=", ">", "<", "="];

impl Operator {
    const ALL: [Self; 6] = [Self::Unequal, Self::AtLeast, Self::AtMost, Self::Above, Self::Below, Self::Equal];

    pub fn sign(self) -> &'static str {
        SIGNS[self as usize]
    }

    /// The one that a text starts with.
    fn leading(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|operator| text.starts_with(operator.sign()))
    }

    /// Whether it holds for a value that compares so with the bound.
    fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Unequal => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::AtMost => order.is_le(),
            Self::Above => order.is_gt(),
            Self::Below => order.is_lt(),
            Self::Equal => order.is_eq(),
        }
    }
}

/// The three parts of `COLUMN=...` and the like. Both sides keep their quotes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Condition<'a> {
    pub name: &'a str,
    pub operator: Operator,
    pub operand: &'a str,
}

impl<'a> Condition<'a> {
    /// A name may hold signs of its own, so the text is split where a column's name ends, if it has one.
    pub fn parse(text: &'a str, is_column: impl Fn(&str) -> bool) -> Option<Self> {
        let split_at = |at: usize| {
            let operator = Operator::leading(&text[at..])?;
            Some(Self { name: text[..at].trim(), operator, operand: &text[at + operator.sign().len()..] })
        };
        let signs = text.match_indices(['!', '<', '=', '>']).filter_map(|(at, _)| split_at(at));
        let known = Vec::from_iter(signs.filter(|split| is_column(split.name)));
        let equation = known.iter().find(|split| split.operator == Operator::Equal);
        equation.or(known.last()).copied().or_else(|| split_at(quoting::find(text, &SIGNS)?.0))
    }

    pub fn of_table(text: &'a str, table: &Table) -> Option<Self> {
        Self::parse(text, |name| table.column_name(name).is_some())
    }
}

/// The two sides of `COLUMN=...`, which should have this `form`.
pub(super) fn split_at_name<'a>(table: &Table, text: &'a str, form: &str) -> Result<(&'a str, &'a str)> {
    match Condition::of_table(text, table) {
        Some(Condition { name, operator: Operator::Equal, operand }) => Ok((name, operand)),
        Some(_) => Err(Error::setting(format!("'{text}' is a comparison, which cannot be used here; write {form}"))),
        None => Err(Error::setting(format!("'{text}' names no column; write {form}"))),
    }
}

pub(super) fn nearest_hint(value: &str, names: &[String]) -> String {
    let distance = |name: &&String| strsim::levenshtein(&name.to_lowercase(), &value.to_lowercase());
    let hint = |nearest: &String| format!("; the nearest is '{}'", written_value(nearest));
    names.iter().min_by_key(distance).map(hint).unwrap_or_default()
}

/// The category that a field means. One that is called just as the field is written wins.
fn category(field: &str, names: &[String]) -> String {
    let as_written = [field, field.trim()].into_iter().map(compose).find(|text| names.iter().any(|name| name == text));
    as_written.unwrap_or_else(|| compose(&unquoted(field)).into_owned().into()).into_owned()
}

/// The fields of `a|b`. If the whole list is one of the categories, that is its only field.
fn fields<'a>(list: &'a str, names: &[String]) -> Vec<&'a str> {
    if names.contains(&category(list, names)) { vec![list] } else { quoting::split(list, "|") }
}

/// The categories that `a|b` means, whether the column has them or not.
pub(super) fn listed_categories(list: &str, names: &[String]) -> Vec<String> {
    fields(list, names).into_iter().map(|field| category(field, names)).collect()
}

/// A category that is written as a number, such as a code. Long identifiers have more digits than an `f64` holds.
#[derive(Clone, Copy)]
struct Numeral {
    value: f64,
    whole: Option<i128>,
}

impl Numeral {
    fn parse(text: &str) -> Option<Self> {
        let text = text.replace('−', "-").replace(',', "");
        Some(Self { value: text.parse().ok().filter(|value: &f64| !value.is_nan())?, whole: text.parse().ok() })
    }

    fn compare(self, other: Self) -> Ordering {
        match self.whole.zip(other.whole) {
            Some((own, other)) => own.cmp(&other),
            None => self.value.partial_cmp(&other.value).unwrap_or(Ordering::Equal),
        }
    }
}

fn numerals(names: &[String]) -> Option<Vec<Numeral>> {
    names.iter().map(|name| Numeral::parse(name)).collect()
}

/// Reads what is said of one column.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub column: &'a Column,
    pub date_part: Option<DatePart>,
    /// What errors call the brush: a filter, say.
    pub noun: &'a str,
    /// Whether a time without an offset is in UTC, and not on the column's clock.
    pub in_utc: bool,
}

impl Reader<'_> {
    fn names(&self) -> Option<&[String]> {
        self.column.as_codes().map(|(_, names)| names)
    }

    /// What follows `=` or `!=`: ranges, or lists of categories, which unite.
    pub fn choices(&self, list: &str) -> Result<Vec<Brush>> {
        // `==` is a habit of programmers.
        let has_such_names = self.names().is_some_and(|names| names.iter().any(|name| name.starts_with('=')));
        let list = list.strip_prefix('=').filter(|_| !has_such_names).unwrap_or(list);
        let name = self.column.name();
        let (blanks, others): (Vec<_>, Vec<_>) =
            quoting::split(list, "|").into_iter().partition(|own| own.trim() == BLANK);
        if !blanks.is_empty() && !self.names().is_some_and(|names| names.contains(&String::new())) {
            let missing = vec![Brush::Missing { missing: name.into() }];
            if others.is_empty() {
                return Ok(missing);
            }
            return Ok(vec![Brush::Any { any: [self.choices(&others.join("|"))?, missing].concat() }]);
        }
        let Some(names) = self.names() else {
            let end = |text: &str, open: f64| if text.trim().is_empty() { Ok(open) } else { self.value(text) };
            let range = |field: &str| match quoting::split_once(field, "..") {
                Some((low, high)) => Ok(Brush::range(name, end(low, f64::NEG_INFINITY)?, end(high, f64::INFINITY)?)),
                None => self.value(field).map(|value| Brush::range(name, value, value)),
            };
            return quoting::split(list, "|").into_iter().map(range).collect();
        };
        let are_numerals = list.contains("..") && numerals(names).is_some();
        let has_order = are_numerals || self.column.is_ordered();
        let mut values = Vec::new();
        for field in fields(list, names) {
            let value = category(field, names);
            let ends = quoting::split_once(field, "..").or(are_numerals.then_some((field, field)));
            match ends.filter(|_| has_order && !names.contains(&value)) {
                Some((low, high)) => values.extend(self.categories_between(low, high)?),
                None => values.push(value),
            }
        }
        Ok(vec![Brush::values(name, values)])
    }

    /// What follows `>`, `>=`, `<` or `<=`, as one range or one list of categories. No missing value is in it.
    pub fn comparison(&self, operator: Operator, bound: &str) -> Result<Brush> {
        let name = self.column.name();
        if let Some(names) = self.names() {
            let passing = names.iter().zip(self.compared_with(bound)?).filter(|(_, order)| operator.holds(*order));
            return Ok(Brush::values(name, passing.map(|(name, _)| name)));
        }
        let bound = self.value(bound)?;
        Ok(match operator {
            Operator::Above => Brush::range(name, bound.next_up(), f64::INFINITY),
            Operator::AtLeast => Brush::range(name, bound, f64::INFINITY),
            Operator::Below => Brush::range(name, f64::NEG_INFINITY, bound.next_down()),
            _ => Brush::range(name, f64::NEG_INFINITY, bound),
        })
    }

    /// The categories from one to another, both included. An end may be empty.
    pub fn categories_between(&self, low: &str, high: &str) -> Result<Vec<String>> {
        let names = self.names().unwrap_or_default();
        let orders = |end: &str| match end.trim() {
            "" => Ok(vec![Ordering::Equal; names.len()]),
            _ => self.compared_with(end),
        };
        let compared = names.iter().zip(orders(low)?.into_iter().zip(orders(high)?));
        let inside = compared.filter(|(_, (to_low, to_high))| to_low.is_ge() && to_high.is_le());
        let inside = Vec::from_iter(inside.map(|(name, _)| name.clone()));
        if inside.is_empty() && self.are_backwards(low, high) {
            let (noun, name) = (self.noun, self.column.name());
            let cause = format!("the {noun} on '{name}' runs from {low} to {high}; put the low end first");
            return Err(Error::setting(cause));
        }
        Ok(inside)
    }

    /// Whether the ends of a range of categories are the wrong way round.
    fn are_backwards(&self, low: &str, high: &str) -> bool {
        let names = self.names().unwrap_or_default();
        let rank = |end: &str| {
            let end = category(end, names);
            match self.date_part {
                Some(part) => part.rank_of(&end).map(f64::from),
                None if numerals(names).is_some() => Numeral::parse(&end).map(|numeral| numeral.value),
                None => names.iter().position(|name| *name == end).map(|place| place as f64),
            }
        };
        rank(low).zip(rank(high)).is_some_and(|(low, high)| low > high)
    }

    /// The column's categories that these values mean. A month need not occur, and may be typed as `3` or `March`.
    pub fn known_categories(&self, values: &[String]) -> Result<HashSet<&str>> {
        let names = HashSet::<&str>::from_iter(self.names().unwrap_or_default().iter().map(String::as_str));
        let mut known = HashSet::new();
        for value in values.iter().map(|value| compose(value)) {
            match self.date_part.and_then(|part| Some((part, part.rank_of(&value)?))) {
                Some((part, rank)) => known.extend(names.iter().copied().find(|name| part.rank_of(name) == Some(rank))),
                None => known.extend([*names.get(&*value).ok_or_else(|| self.no_such_value(&value))?]),
            }
        }
        Ok(known)
    }

    fn no_such_value(&self, value: &str) -> Error {
        let nearest = || nearest_hint(value, self.names().unwrap_or_default());
        let hint = if value.is_empty() { format!("; write {BLANK} for a missing value") } else { nearest() };
        Error::setting(format!("'{}' has no value '{value}'{hint}", self.column.name()))
    }

    /// How each category compares with a bound: by the calendar, as a number, or by its place in the column's order.
    fn compared_with(&self, bound: &str) -> Result<Vec<Ordering>> {
        let names = self.names().unwrap_or_default();
        let bound = category(bound, names);
        if let Some((part, rank)) = self.date_part.and_then(|part| Some((part, part.rank_of(&bound)?))) {
            return Ok(names.iter().map(|name| part.rank_of(name).cmp(&Some(rank))).collect());
        }
        if let Some(numerals) = numerals(names) {
            let bound = Numeral::parse(&bound).ok_or_else(|| self.needs("a number", &bound))?;
            return Ok(numerals.into_iter().map(|numeral| numeral.compare(bound)).collect());
        }
        if !self.column.is_ordered() {
            let name = self.column.name();
            let written = written_name(name);
            return Err(Error::setting(message![
                format!("'{name}' holds categories that have no order; {} it as {written}=a|b", self.noun);
                "or order them with ", ChartSpec::categories.with_value(format!("{written}=a|b|c"))
            ]));
        }
        let rank = names.iter().position(|name| *name == bound).ok_or_else(|| self.no_such_value(&bound))?;
        Ok((0..names.len()).map(|own| own.cmp(&rank)).collect())
    }

    /// A number, or the instant at which a time starts.
    fn value(&self, field: &str) -> Result<f64> {
        let text = unquoted(field);
        if self.column.kind() != ColumnKind::Time {
            return self.column.parse_number(&text).ok_or_else(|| self.needs("a number", &text));
        }
        let period = self.column.periods().iter().find(|(_, label)| *label == text).map(|&(start, _)| start);
        let time = match self.in_utc {
            true => Column::times("", Vec::new()).parse_time(&text),
            false => self.column.parse_time(&text),
        };
        period.or(time).ok_or_else(|| self.needs("a time such as 2024-05-31 or 2024-05-31T18:00", &text))
    }

    fn needs(&self, wanted: &str, given: &str) -> Error {
        let name = self.column.name();
        let cause = format!("the {} on '{name}' needs {wanted}, not '{given}'", self.noun);
        match Operator::leading(given) {
            Some(operator) if operator != Operator::Equal => {
                Error::setting(format!("{cause}; write a comparison as the text {}{given}", written_name(name)))
            }
            _ => Error::setting(cause),
        }
    }
}

/// One brush for the rows that pass all these comparisons of a column, unless no range can hold them.
pub(super) fn intersected(comparisons: &[Brush]) -> Option<Brush> {
    let (first, others) = comparisons.split_first()?;
    others.iter().try_fold(first.clone(), |both, other| match (both, other) {
        (Brush::Range { column, from, to }, Brush::Range { from: other_from, to: other_to, .. }) => {
            let from = from.max(*other_from);
            let to = to.min(*other_to);
            (from <= to).then(|| Brush::range(column, from, to))
        }
        (Brush::Values { column, values }, Brush::Values { values: others, .. }) => {
            let others = HashSet::<&String>::from_iter(others);
            Some(Brush::values(column, values.into_iter().filter(|value| others.contains(value))))
        }
        _ => None,
    })
}

/// A column's name as it is written before a sign.
fn written_name(name: &str) -> String {
    quoting::field(name, &["=", "<", ">", "!"])
}

fn written_value(value: &str) -> String {
    quoting::field(value, &["|", ".."])
}

/// One text that reads back as these brushes: choices of one column, their opposite, or one comparison.
pub(crate) fn condition_text(brushes: &[Brush], table: &Table) -> Option<String> {
    let (operator, choices) = match brushes {
        [Brush::Text(text)] => return Some(text.clone()),
        [Brush::Not { not }] => (Operator::Unequal, &not[..]),
        _ => (Operator::Equal, brushes),
    };
    let name = choices.first()?.choice_column(table)?;
    let column = table.index_of(&name).ok().map(|index| &table.columns()[index]);
    let names = column.and_then(Column::as_codes).map_or(&[][..], |(_, names)| names);
    let end = |value: f64| match column {
        _ if value.is_infinite() => String::new(),
        Some(column) if column.kind() == ColumnKind::Time => column.clock().format(value),
        Some(column) => column.format(value),
        None => value.to_string(),
    };
    // A list that is a category as it is written would be none within a longer list.
    let typed = |list: &str| match fields(list, names)[..] {
        [field] if names.contains(&category(field, names)) => written_value(&category(field, names)),
        _ => list.trim().to_owned(),
    };
    let mut written = Vec::new();
    for choice in choices {
        if choice.choice_column(table)? != name {
            return None;
        }
        match choice {
            Brush::Range { from, to, .. } if from == to => written.push(end(*from)),
            Brush::Range { from, to, .. } => written.push(format!("{}..{}", end(*from), end(*to))),
            Brush::Values { values, .. } => written.extend(values.iter().map(|value| written_value(value))),
            Brush::Choices { choices, .. } => written.push(typed(choices)),
            Brush::Text(text) => written.push(typed(Condition::of_table(text, table)?.operand)),
            _ => return None,
        }
    }
    if written.len() > 1 && names.contains(&written.join("|")) {
        written[0] = quoting::quoted(&unquoted(&written[0]));
    }
    let with_name = |name: String| format!("{name}{}{}", operator.sign(), written.join("|"));
    let text = with_name(written_name(&name));
    let is_misread = Condition::of_table(&text, table)?.operator != operator;
    Some(if is_misread { with_name(quoting::quoted(&name)) } else { text })
}

impl Brush {
    /// The name of its column, if it is a choice that unites with the others of that column.
    pub(crate) fn choice_column(&self, table: &Table) -> Option<String> {
        let name = match self {
            Self::Text(text) => Condition::of_table(text, table).filter(|own| own.operator == Operator::Equal)?.name,
            other => other.column()?,
        };
        table.column_name(name)
    }
}
