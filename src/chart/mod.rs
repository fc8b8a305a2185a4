//! The state of a chart: its rows, their scales, colours and selection, and the groups and series that they form.
//!
//! A `ChartSpec` says what is wanted, and a `Chart` is that worked out for some data. Every scene of rows draws from
//! one. Its rows are those that the filters keep, counted from 0; a *file row* counts among all that were read.

mod aggregate;
mod axis;
mod bins;
mod brushes;
mod categories;
mod coloring;
mod conditions;
mod domains;
mod enclosing;
mod groups;
mod icons;
mod keys;
mod legend;
mod lines;
mod naming;
mod panels;
mod parts;
mod quartiles;
mod ranking;
mod recent;
mod references;
mod scope;
mod series;
mod setting;
mod size;
mod stacking;
mod structure;
mod subset;
mod territory;
mod time;
mod trend;
mod unplaced;
mod weights;
mod words;

use std::sync::Arc;

use glam::Vec2;

pub(crate) use self::aggregate::Measure;
pub(crate) use self::axis::{Axis, Unshown};
pub(crate) use self::bins::{Bin, Binning, Bins};
use self::brushes::Selection;
pub(crate) use self::coloring::Coloring;
pub(crate) use self::conditions::{Condition, Operator, condition_text};
use self::domains::Domains;
pub(crate) use self::domains::Scaling;
pub(crate) use self::groups::{Group, Groups, few_values};
pub(crate) use self::icons::{Icons, MOST_ICONS};
pub(crate) use self::keys::{Keys, matched};
pub(crate) use self::legend::{Legend, Symbol};
pub(crate) use self::panels::Panels;
use self::parts::Part;
pub(crate) use self::parts::Whole;
pub(crate) use self::quartiles::Sorted;
pub(crate) use self::recent::recent_rows;
pub(crate) use self::references::Reference;
pub(crate) use self::scope::{LayoutKey, Place, Scope};
pub(crate) use self::series::Series;
pub(crate) use self::setting::unheeded;
pub(crate) use self::size::Sizes;
pub(crate) use self::stacking::{Band, Baseline, Stacking};
pub(crate) use self::structure::{Structure, branch_of};
use self::subset::Subset;
pub(crate) use self::subset::kept_rows;
pub(crate) use self::territory::{COUNTRIES, Territory};
pub(crate) use self::time::{Course, Kinds, Now, Passage, Paths, Playing, Sketch, Sketcher, Sketching, Timeline};
pub(crate) use self::trend::{Fit, Trends};
pub(crate) use self::unplaced::Unplaced;
pub(crate) use self::weights::Weights;
pub(crate) use self::words::{AS_SHARES, AmountWriter, Words};
use crate::data::{Column, Inputs, Table, rows_in};
use crate::files::Loader;
use crate::layout::{compact, count, counted};
use crate::marks::{Color, Inks, unique_id};
use crate::message::Message;
pub(crate) use crate::settings::Setting;
use crate::settings::{Invalidates, Settings};
use crate::spec::{ChartSpec, Look, Spec};
use crate::stage::Selected;
use crate::timing::approach;
use crate::{Error, Result};

/// Past this many rows, smooth lines cost more than a density and show less.
const MOST_LINES: usize = 2000;
const FLIP_SECONDS: f32 = 0.4;

/// Everything here follows from `settings` and `look`, but for what is pointed at and the axes' gliding.
#[derive(Clone)]
pub(crate) struct Chart {
    pub structure: Arc<Structure>,
    /// The rows that are kept.
    pub table: Arc<Table>,
    /// With its columns listed and its brushes resolved.
    pub settings: ChartSpec,
    pub look: Look,
    pub inks: Inks,
    pub words: Arc<Words>,
    pub icons: Option<Arc<Icons>>,
    pub references: Arc<[Reference]>,
    /// Where there are more categories than colours: the column whose highest values may decide which get one.
    pub ranked_by: Option<usize>,
    pub axes: Vec<Axis>,
    pub selection: Option<Selection>,
    pub coloring: Coloring,
    pub weights: Option<Weights>,
    /// What all the rows weigh, and what the selected ones do.
    totals: [f64; 2],
    pub label: Option<usize>,
    /// The columns of its key, if it has one.
    pub key: Vec<usize>,
    /// The file row under the pointer, and where the pointer is.
    pub hovered: Option<(usize, Vec2)>,
    /// Changes with any setting but the followed rows and the zoom, for caches to go by.
    pub revision: u64,
    /// The colour that a pointer has brought forward, and what the brushes themselves select.
    focus: Option<(u8, Option<Selection>)>,
    subset: Subset,
    domains: Domains,
    part: Option<Part>,
    /// How many rows are sampled over it at a time, if it is the background of sampling.
    pub sampled: Option<usize>,
    /// The most rows in any one frame, if it is played through time.
    most_shown: Option<usize>,
    left_out: Vec<String>,
}

impl Chart {
    /// Of the data as it is, whatever its kind.
    pub fn plain(inputs: &Inputs, spec: &Spec, loader: &Loader) -> Result<Self> {
        let structure = Structure::new(inputs, spec, loader)?.with_date_parts(spec);
        Self::build(structure.into(), spec.chart.clone(), &spec.look, None)
    }

    /// With what a graph or a hierarchy needs to be shown in any view: measures, and clusters or branches to colour by.
    pub fn for_any_view(inputs: &Inputs, spec: &Spec, loader: &Loader) -> Result<Self> {
        let mut settings = spec.chart.clone();
        let mut structure = Structure::new(inputs, spec, loader)?.enriched(&mut settings)?.with_date_parts(spec);
        structure.notes.extend(time::choose_course(&structure.table, spec, &mut settings));
        Self::build(structure.into(), settings, &spec.look, None)
    }

    /// The same for another spec of the same data, with all that need not be worked out again.
    pub fn succeeded_by(&self, spec: &Spec) -> Result<Self> {
        let mut settings = spec.chart.clone();
        time::choose_course(&self.structure.table, spec, &mut settings);
        Ok(Self { hovered: None, ..Self::build(self.structure.clone(), settings, &spec.look, Some(self))? })
    }

    #[cfg(test)]
    pub fn of_table(table: Table, settings: ChartSpec) -> Result<Self> {
        Self::plain(&Inputs::Table(table.into()), &Spec { chart: settings, ..Spec::pixelplex("") }, &Loader::default())
    }

    /// Takes new settings, and recomputes only what they change. After an error it is as it was.
    pub fn update(&mut self, settings: ChartSpec, look: &Look) -> Result<()> {
        *self = Self::build(self.structure.clone(), settings, look, Some(self))?;
        Ok(())
    }

    /// For gestures, which only name columns and rows that exist. An edit that is refused all the same changes nothing.
    pub fn edit(&mut self, change: impl FnOnce(&mut ChartSpec)) {
        let mut settings = self.settings.clone();
        change(&mut settings);
        if settings != self.settings {
            self.update(settings, &self.look.clone()).ok();
        }
    }

    fn build(structure: Arc<Structure>, mut settings: ChartSpec, look: &Look, earlier: Option<&Self>) -> Result<Self> {
        let source = &structure.table;
        look.check_declared()?;
        check(source, &settings)?;
        naming::spell_as_table(&mut settings, source);
        let subset = Subset::new(source, &settings, earlier.map(|earlier| &earlier.subset))?;
        let table = subset.table.clone();
        let index_of = |name: &Option<String>| name.as_deref().and_then(|name| table.index_of(name).ok());
        let weight = index_of(&settings.weight);
        let key = settings.key.as_ref().map(|list| table.indices_of(list)).transpose()?.unwrap_or_default();
        let label = index_of(&settings.label).or(key.first().copied());
        let has_same_names =
            |earlier: &&Self| earlier.settings.label == settings.label && earlier.settings.key == settings.key;
        let label = match earlier.filter(has_same_names) {
            Some(earlier) => earlier.label,
            None => label.or_else(|| naming::naming_column(source)),
        };

        for name in std::mem::take(&mut settings.highlight_names) {
            let row = row_named(source, label, &key, &name);
            let unknown = || Error::setting(format!("no row is called '{name}'"));
            settings.highlight.push(row.ok_or_else(unknown).map_err(Error::blaming(ChartSpec::highlight_names))?);
        }

        // Whoever chooses the columns need not hear of the others.
        let same_columns = earlier.filter(|earlier| earlier.settings.columns == settings.columns);
        let mut left_out = same_columns.map(|earlier| earlier.left_out.clone()).unwrap_or_default();
        if settings.columns.is_empty() {
            let mut columns;
            (columns, left_out) = source.default_columns();
            if columns.len() > 1 {
                columns.retain(|&column| Some(column) != weight);
            }
            settings.columns = columns.iter().map(|&column| table.columns()[column].name().to_owned()).collect();
        }

        // What was worked out for other rows is of no use.
        let same_rows = earlier.filter(|earlier| Arc::ptr_eq(&earlier.table, &table));
        let in_utc = std::mem::take(&mut settings.brushes_in_utc);
        let resolved = brushes::resolve(&subset.unfiltered, &settings.brushes, "brush", in_utc);
        let tests;
        (settings.brushes, tests) = resolved.map_err(Error::blaming(ChartSpec::brushes))?.into_iter().unzip();
        let selection = Selection::new(&subset, tests, same_rows);
        let weights = match (weight, same_rows.and_then(|earlier| earlier.weights.as_ref())) {
            (Some(column), Some(earlier)) if earlier.column == column => Some(earlier.clone()),
            (column, _) => column.map(|column| Weights::new(column, &table.columns()[column])).transpose()?,
        };

        let is_same = |earlier: &&Self| {
            earlier.look == *look
                && earlier.focus.is_none()
                && !earlier.settings.change_invalidates(&settings, Invalidates::Pose)
        };
        let inks = Inks::of(look);
        let icons = match (&look.icons, same_rows.filter(|earlier| earlier.look.icons == look.icons)) {
            (_, Some(earlier)) => earlier.icons.clone(),
            (Some(name), _) if structure.is_one_of_several && table.index_of(name).is_err() => None,
            (name, _) => {
                let icons = name.as_ref().map(|name| Icons::new(name, &table, &structure));
                icons.transpose().map_err(Error::blaming(Look::icons))?
            }
        };
        let mut chart = Self {
            revision: earlier.filter(is_same).map_or_else(unique_id, |earlier| earlier.revision),
            hovered: earlier.and_then(|earlier| earlier.hovered),
            totals: totals(table.rows(), weights.as_ref(), selection.as_ref()),
            domains: Domains::new(&table, &settings).map_err(Error::blaming(ChartSpec::domains))?,
            coloring: Coloring::plain(&inks),
            words: Words::new(source, look, structure.is_one_of_several)?.into(),
            references: references::references(source, &settings)?.into(),
            ranked_by: earlier.and_then(|earlier| earlier.ranked_by),
            icons,
            axes: Vec::new(),
            part: None,
            most_shown: earlier.and_then(|earlier| earlier.most_shown),
            sampled: earlier.and_then(|earlier| earlier.sampled),

            focus: None,
            look: look.clone(),
            structure,
            table,
            settings,
            inks,
            selection,
            weights,
            label,
            key,
            subset,
            left_out,
        };
        chart.axes = chart.listed_axes(same_rows.map_or(&[], |earlier| &earlier.axes))?;
        chart.coloring = match same_rows.filter(|earlier| earlier.color_key() == chart.color_key()) {
            Some(earlier) => earlier.coloring.clone(),
            None => Coloring::of_chart(&chart)?,
        };
        chart.coloring.set_off_from_unselected(&chart.inks, chart.selection.is_some());
        Ok(chart)
    }

    /// All that the colours depend on, beside the rows.
    fn color_key(&self) -> impl PartialEq + '_ {
        let scaling = self.color_column().map(|column| self.scaling(column));
        let Look { theme, palette, background_color, colors, number_formats, locale, .. } = &self.look;
        let look = (theme, palette, background_color, colors, number_formats, locale);
        (&self.settings.color, scaling, &self.settings.weight, self.settings.top.is_some(), look)
    }

    /// Whether what a view worked out from the other chart holds for this one, whatever is selected or in view.
    pub fn has_layout_of(&self, other: &Self) -> bool {
        !self.settings.change_invalidates(&other.settings, Invalidates::Colors)
            && !self.look.change_invalidates(&other.look, Invalidates::Marks)
            && self.look.colors == other.look.colors
    }

    pub fn has_rows_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.table, &other.table)
    }

    pub fn rows(&self) -> usize {
        self.table.rows()
    }

    pub fn column(&self, axis: &Axis) -> &Column {
        self.column_at(axis.column)
    }

    pub fn column_at(&self, index: usize) -> &Column {
        &self.table.columns()[index]
    }

    /// What the user calls an axis's column.
    pub fn name_of_axis(&self, axis: &Axis) -> &str {
        self.words.of_column(self.column(axis))
    }

    /// A value of an axis in the user's notation, or else its `usual` text.
    pub fn written(&self, axis: &Axis, value: f64, usual: String) -> String {
        self.words.notation(axis.data().name()).write(value, || usual)
    }

    /// Gives the colours to the categories that have the highest values of a column.
    pub fn rank_by(&mut self, column: Option<usize>) -> Result<()> {
        let has_too_many = |own: usize| {
            self.subset.unfiltered.columns()[own]
                .as_codes()
                .is_some_and(|(_, names)| names.len() > self.inks.categories.len())
        };
        let lacks_colors = self.color_column().is_some_and(has_too_many);
        if std::mem::replace(&mut self.ranked_by, column) != column && lacks_colors {
            self.coloring = Coloring::of_chart(self)?;
            self.coloring.set_off_from_unselected(&self.inks, self.selection.is_some());
            self.revision = unique_id();
        }
        Ok(())
    }

    pub fn color_column(&self) -> Option<usize> {
        self.table.index_of(self.settings.color.as_ref()?).ok()
    }

    pub fn split_column(&self) -> Option<usize> {
        self.table.index_of(self.settings.split.as_ref()?).ok()
    }

    /// Whether a list of names, such as the flipped columns, has this column.
    fn is_listed(&self, names: &[String], column: usize) -> bool {
        names.iter().any(|name| self.table.index_of(name).is_ok_and(|index| index == column))
    }

    pub fn is_flipped(&self, column: usize) -> bool {
        self.is_listed(&self.settings.flip, column)
    }

    /// A row's colour, or grey if a brush leaves it out.
    pub fn color_of(&self, row: usize) -> Color {
        let color = if self.is_selected(row) { self.coloring.of(row) } else { self.inks.context };
        if self.is_between() { color.faded(self.strength(row)) } else { color }
    }

    pub fn is_selected(&self, row: usize) -> bool {
        self.selection.as_ref().is_none_or(|selection| selection.holds(row))
    }

    pub fn selected(&self) -> Selected<'_> {
        let mask = self.selection.as_ref().map(|selection| &*selection.mask);
        Selected { table: self.structure.own_table(), kept: self.subset.rows.as_deref(), mask }
    }

    /// Whether a row is selected, and has not the colour that stands for all the others.
    pub fn stands_out(&self, row: usize) -> bool {
        self.is_selected(row) && !self.coloring.is_other(row)
    }

    /// Every row, with those that do not stand out first, so that they lie beneath.
    pub fn drawing_order(&self) -> impl Iterator<Item = usize> + '_ {
        let depth = |row: usize| u8::from(self.is_selected(row)) + u8::from(self.stands_out(row));
        (0..3).flat_map(move |wanted| (0..self.rows()).filter(move |&row| depth(row) == wanted))
    }

    /// How many rows each of its own stands for, if they are the cells of a table that was reduced.
    pub fn cells(&self) -> Option<&Weights> {
        self.weights.as_ref().filter(|_| self.settings.reduced)
    }

    /// The column that sizes dots where the view names none. Cells look like the rows that they hold.
    pub fn weight_as_size(&self) -> Option<usize> {
        self.weights.as_ref().filter(|_| self.cells().is_none()).map(|weights| weights.column)
    }

    /// Whether lines are drawn as a density. It does not depend on the brushes, so that brushing never switches it.
    pub fn is_dense(&self) -> bool {
        self.weights.is_some() || self.rows_on_show() > self.settings.max_lines.unwrap_or(MOST_LINES)
    }

    /// How many times too many the rows are for real lines.
    fn line_crowding(&self) -> f32 {
        let most = if self.weights.is_some() { 0 } else { self.settings.max_lines.unwrap_or(MOST_LINES) };
        self.rows_on_show() as f32 / most as f32
    }

    /// A row's place in the table, from 0 to 1.
    pub fn order(&self, row: usize) -> f32 {
        ((row as f64 + 0.5) / self.rows() as f64) as f32
    }

    /// Lets flips and moves glide on. The axes of the `held` columns stay where they are. Says whether any moved.
    pub fn glide(&mut self, elapsed: f32, held: &[usize]) -> bool {
        let mut moved = false;
        for axis in &mut self.axes {
            moved |= approach(&mut axis.turn, axis.is_flipped.into(), elapsed / FLIP_SECONDS);
            let step = (axis.nudge.abs() * 10.0 + 60.0) * elapsed;
            moved |= !held.contains(&axis.column) && approach(&mut axis.nudge, 0.0, step);
        }
        moved
    }

    /// How many rows there are, how many are kept, and how many are selected.
    pub fn note(&self) -> String {
        if self.settings.reduced {
            let [all, selected] = self.totals.map(|rows| rows.round() as usize);
            let part = self.selection.as_ref().map(|_| format!("{} of ", count(selected))).unwrap_or_default();
            let state = if self.selection.is_some() { " selected" } else { "" };
            return format!("{part}{}{state}, reduced to {}", counted(all, "row"), counted(self.rows(), "cell"));
        }
        let all = counted(self.structure.table.rows(), "row");
        let kept = count(self.rows());
        let note = match (&self.selection, self.subset.rows.is_some()) {
            (None, false) => all,
            (None, true) => format!("{kept} of {all}"),
            (Some(selection), false) => format!("{} of {all} selected", count(selection.count)),
            (Some(selection), true) => format!("{} selected among {kept} of {all}", count(selection.count)),
        };
        match self.weights {
            Some(_) => format!("{note}, counting as {}", compact(self.totals[1], 3)),
            None => note,
        }
    }

    /// What parallel axes leave out, but for a column that is `shown` in another way.
    pub fn axis_warnings(&self, shown: Option<usize>) -> Vec<Message> {
        let shown = shown.map(|column| format!("{} (", self.column_at(column).name()));
        let is_unseen = |entry: &&str| shown.as_ref().is_none_or(|shown| !entry.starts_with(shown));
        let unseen = Vec::from_iter(self.left_out.iter().map(String::as_str).filter(is_unseen)).join(", ");
        let unlisted = (!unseen.is_empty())
            .then(|| message![format!("not drawn as axes: {unseen}"); ChartSpec::columns, " chooses them"]);
        unlisted.into_iter().chain(self.axes.iter().filter_map(Axis::warning)).collect()
    }

    pub fn warnings(&self) -> Vec<Message> {
        let mut warnings = self.subset.warnings.clone();
        let weight = self.weights.as_ref().map(|weights| self.column_at(weights.column));
        if let Some(column) = weight.filter(|column| column.missing() > 0) {
            let rows = counted(column.missing(), "row");
            warnings.push(format!("'{}' is missing in {rows}, which count for nothing", column.name()));
        }
        if self.selection.as_ref().is_some_and(|selection| selection.count == 0) {
            warnings.push("the brushes select no rows".into());
        }
        let dropped = self.settings.highlight.iter().filter(|&&row| self.row_of(row).is_none());
        warnings.extend(dropped.map(|row| format!("row {row} is highlighted, but a filter leaves it out")));
        let of_icons = self.icons.iter().flat_map(|icons| icons.warnings.clone());
        warnings.into_iter().map(Message::from).chain(of_icons).collect()
    }
}

fn totals(rows: usize, weights: Option<&Weights>, selection: Option<&Selection>) -> [f64; 2] {
    let all = weights.map_or(rows as f64, |weights| weights.sum(0..rows));
    let selected =
        |selection: &Selection| weights.map_or(selection.count as f64, |own| own.sum(rows_in(&selection.mask)));
    [all, selection.map_or(all, selected)]
}

fn check(table: &Table, settings: &ChartSpec) -> Result<()> {
    settings.check()?;
    let named = [
        (ChartSpec::columns, &settings.columns[..]),
        (ChartSpec::color, settings.color.as_slice()),
        (ChartSpec::label, settings.label.as_slice()),
        (ChartSpec::weight, settings.weight.as_slice()),
        (ChartSpec::split, settings.split.as_slice()),
        (ChartSpec::time, settings.time.as_slice()),
    ];
    for (setting, names) in named {
        names.iter().try_for_each(|name| table.index_of(name).map(drop)).map_err(Error::blaming(setting))?;
    }
    if let Some(list) = &settings.key {
        table.indices_of(list).map_err(Error::blaming(ChartSpec::key))?;
    }
    for (setting, names) in [(ChartSpec::log, &settings.log), (ChartSpec::flip, &settings.flip)] {
        names.iter().try_for_each(|name| Measure::named(table, name).map(drop)).map_err(Error::blaming(setting))?;
    }
    if let Some(row) = settings.highlight.iter().find(|&&row| row >= table.rows()) {
        let cause = format!("there is no row {row} to highlight; rows count from 0 to {}", table.rows() - 1);
        return Err(Error::blaming(ChartSpec::highlight)(Error::setting(cause)));
    }
    Ok(())
}

/// The first row that has this name as its label, or else as its key, or else in one column of its key.
pub(crate) fn row_named(table: &Table, label: Option<usize>, key: &[usize], name: &str) -> Option<usize> {
    let row_in =
        |columns: &[usize]| (0..table.rows()).find(|&row| keys::key_name(table, columns, row).as_deref() == Some(name));
    [label.as_slice(), key].into_iter().chain(key.chunks(1)).find_map(row_in)
}
