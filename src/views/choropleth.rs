//! `choropleth:REGION,VALUE`: regions in the colours of their amounts. With no value, a colour's column paints them.

use std::sync::Arc;

use glam::Vec2;

use super::channels::Channels;
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use super::mark_set::{Encoding, Level, Mark, MarkSet};
use super::subgroups;
use crate::Result;
use crate::chart::{
    AmountWriter, Chart, Coloring, LayoutKey, Legend, Measure, Playing, Scope, Setting, Symbol, Territory, Unshown,
};
use crate::data::{Column, names_countries};
use crate::guides::Tooltip;
use crate::layout::{Interval, Rect, Scale, counted};
use crate::marks::{
    Color, Coordinates, Extent, Key, Marks, Member, Polygons, Rows, Shared, Solids, Viewport, encloses,
};
use crate::message::Message;
use crate::spec::{Anchor, Brush, ChartSpec};

struct Choropleth {
    column: usize,
    measure: Measure,
    territory: Arc<Territory>,
    /// In the order of the regions, but only those that have rows.
    shares: Vec<Share>,
    /// `None` if the chart's colour paints the regions.
    ramp: Option<Arc<Ramp>>,
    layouts: Latest<LayoutKey, Arc<Layout>>,
    note: Option<Message>,
}

/// The rows of one region.
struct Share {
    region: usize,
    rows: Shared<u32>,
    amount: Option<f64>,
}

/// For the amounts of every panel and moment.
struct Ramp(Coloring);

struct Layout {
    fitted: Rect,
    /// Of each region. One with no value has none.
    tints: Shared<Color>,
    /// Made only for a morph, or for a row that is followed.
    marks: std::sync::OnceLock<Arc<MarkSet>>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let (group, measure) = channels.group_and_measure(chart)?;
    let of_countries = || chart.whole().table.columns().iter().position(names_countries);
    let column = channels.names.is_empty().then(of_countries).flatten().unwrap_or(group);
    let territory = chart.across_parts(|whole, _| Territory::new(whole, column))?;
    let shares = shares(&territory, chart, measure);
    let of_all = |_: &Chart, _: Option<&_>| {
        let others =
            chart.siblings().filter(|_| chart.is_part()).flat_map(|part| self::shares(&territory, &part, measure));
        let amounts = shares.iter().filter_map(|own| own.amount).chain(others.filter_map(|own| own.amount)).collect();
        ramp(chart, measure, amounts, shares.iter().all(|own| own.rows.len() == 1))
    };
    let has_ramp = measure.column.is_some() || chart.coloring.is_plain();
    let ramp = has_ramp.then(|| chart.across_parts(of_all)).transpose()?;
    let note = channels.note(&[column], chart);
    Ok(Box::new(Choropleth { column, measure, territory, shares, ramp, layouts: Latest::default(), note }))
}

fn shares(territory: &Territory, chart: &Chart, measure: Measure) -> Vec<Share> {
    let mut rows = vec![Vec::new(); territory.regions.len()];
    for row in 0..chart.rows() {
        let home = territory.homes[chart.whole_rows().map_or(row, |rows| rows[row] as usize)];
        home.into_iter().for_each(|region| rows[region as usize].push(row as u32));
    }
    let share = |(region, rows): (usize, Vec<u32>)| {
        let amount = measure.of(chart, &rows).filter(|_| measure.is_observed(chart, &rows));
        Share { region, rows: rows.into(), amount }
    };
    rows.into_iter().enumerate().filter(|(_, rows)| !rows.is_empty()).map(share).collect()
}

/// From light to dark, or from red to blue about zero. With `is_one_each`, nothing was added up.
fn ramp(chart: &Chart, measure: Measure, mut amounts: Vec<f64>, is_one_each: bool) -> Result<Ramp> {
    amounts.sort_unstable_by(f64::total_cmp);
    let bare = measure
        .column
        .filter(|_| is_one_each && !measure.is_explicit)
        .map(|own| chart.column_at(own).name().to_owned());
    let column = measure.column_of(chart, &bare.unwrap_or_else(|| measure.title(chart)), &amounts);
    let (scaling, mut chart) = (measure.scaling(chart, None).0, chart.clone());
    let mut scale = if amounts.is_empty() { Scale::of(&column) } else { scaling.scale(&column)? };
    let (least, greatest) = scale.domain().unwrap_or_default();
    let diverges = least < 0.0 && greatest > 0.0 && (-least).min(greatest) > 0.1 * (greatest - least);
    if scaling.domain.is_none() && !scaling.is_log && least < greatest {
        // A few extreme regions would leave all the others one colour.
        let usual = amounts[amounts.len() - 1 - amounts.len() / 100];
        let step = Interval::near_number((usual - least).max(f64::MIN_POSITIVE) / 8.0).length();
        let top = if usual > least && greatest - least > 1.3 * (usual - least) {
            (usual / step).ceil() * step
        } else {
            greatest
        };
        scale = if diverges { scale.between(-top.max(-least), top.max(-least)) } else { scale.between(least, top) };
    }
    if !chart.inks.has_own_palette {
        let is_centred = scale.domain().is_some_and(|(low, high)| diverges && low == -high);
        chart.inks.numbers = if is_centred { chart.inks.diverging } else { chart.inks.sequential() };
    }
    Ok(Ramp(Coloring::by_number(&column, &scale, &chart)))
}

impl Choropleth {
    fn key_of(&self, share: &Share, chart: &Chart) -> String {
        let file_row = chart.file_row(share.rows[0] as usize);
        chart.structure.table.columns()[self.column].text(file_row).unwrap_or_default()
    }

    fn name_of(&self, share: &Share, chart: &Chart) -> String {
        let labelled = chart.settings.label.as_ref().map(|_| chart.name_of(share.rows[0] as usize));
        let key = self.key_of(share, chart);
        let own =
            self.territory.regions[share.region].name.clone().filter(|_| key.len() <= 3 || key.parse::<f64>().is_ok());
        labelled.or(own).unwrap_or(key)
    }

    fn layout(&self, scope: Scope) -> Arc<Layout> {
        let chart = scope.chart;
        self.layouts.get(scope.key(), || {
            let amounts = Column::numbers("", self.shares.iter().map(|own| own.amount.unwrap_or(f64::NAN)).collect());
            let colors = self.ramp.as_ref().and_then(|ramp| ramp.0.of_numbers(&amounts));
            let mut tints = vec![Color::default(); self.territory.regions.len()];
            for (index, share) in self.shares.iter().enumerate().filter(|(_, own)| own.amount.is_some()) {
                let is_selected = share.rows.iter().any(|&row| chart.is_selected(row as usize));
                tints[share.region] = match &colors {
                    _ if !is_selected => chart.inks.context,
                    Some(colors) => subgroups::finished(colors.of(index), chart, &share.rows),
                    None => subgroups::color_of(chart, &share.rows, chart.inks.context),
                };
            }
            Layout {
                fitted: self.territory.fitted(scope.inside([4.0; 4])),
                tints: tints.into(),
                marks: Default::default(),
            }
            .into()
        })
    }

    /// All the regions in these colours. Those round a close-up end with the body.
    fn polygons(&self, layout: &Layout, tints: Shared<Color>, scope: Scope) -> Polygons {
        Polygons { tints: Some(tints), clip: scope.place.body, ..self.territory.outlines(layout.fitted).into() }
    }

    fn mark_set(&self, layout: &Layout, chart: &Chart) -> MarkSet {
        let name = chart.column_at(self.column).name();
        let mut set = MarkSet::new(chart, self.measure, Encoding::Color, Coordinates::Cartesian(layout.fitted));
        set.levels.push(Level::new(name, None));
        for share in self.shares.iter().filter(|own| own.amount.is_some()) {
            let region = &self.territory.regions[share.region];
            let key = Key::from_iter([Member::new(name, &self.key_of(share, chart))]);
            let extent = Extent::from(layout.fitted).part(region.extent);
            let mark = Mark::new(key, share.rows.clone(), layout.tints[share.region], extent);
            set.marks.push(Mark { contour: Some(region.contour.clone()), ..mark });
        }
        // A row's cell is a speck near the middle of its region.
        let (territory, whole_rows) = (self.territory.clone(), chart.whole_rows().cloned());
        set.placer = Some(Arc::new(move |mark: &Mark, row: u32| {
            let home = territory.homes[whole_rows.as_ref().map_or(row, |rows| rows[row as usize]) as usize]?;
            let chance = crate::random::hash(0, row.into());
            let scatter = Vec2::new(f32::from(chance as u16), f32::from((chance >> 16) as u16)) / 65535.0 - 0.5;
            let spread = if mark.rows.len() > 1 { mark.extent.size().min_element().min(40.0) * 0.5 } else { 0.0 };
            let center = mark.extent.point(territory.regions[home as usize].middle) + scatter * spread;
            Some(Extent::from(Rect::around(center, Vec2::splat(2.0))).shares_of(mark.extent))
        }));
        set
    }

    fn share_at(&self, at: Vec2, scope: Scope) -> Option<&Share> {
        let outlines = self.territory.outlines(self.layout(scope).fitted);
        let holds =
            |share: &&Share| outlines[share.region].rings.iter().filter(|ring| encloses(ring, at)).count() % 2 == 1;
        self.shares.iter().find(holds)
    }

    fn has_blanks(&self) -> bool {
        self.shares.iter().filter(|own| own.amount.is_some()).count() < self.territory.regions.len()
    }
}

impl Figure for Choropleth {
    fn rows(&mut self, scope: Scope) -> Rows {
        let layout = self.layout(scope);
        let polygons = vec![self.polygons(&layout, layout.tints.clone(), scope)];
        self.marks(scope)[0].cells().with_solids(Some(Solids { pieces: crate::marks::Runs::still([]), polygons }))
    }

    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        let layout = self.layout(scope);
        vec![layout.marks.get_or_init(|| self.mark_set(&layout, scope.chart).into()).clone()]
    }

    /// The regions with no value, which no morph carries.
    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let layout = self.layout(scope);
        if self.has_blanks() {
            let blank = |tint: &Color| scope.chart.inks.rule.faded(tint.is_invisible().into());
            let polygons = self.polygons(&layout, layout.tints.iter().map(blank).collect(), scope);
            layers.over.push(polygons.clip.intersection(&scope.frame()), Marks::Polygons(polygons));
        }
        let homeless = scope.chart.rows() - self.shares.iter().map(|own| own.rows.len()).sum::<usize>();
        let noun = if scope.chart.cells().is_some() { "cell" } else { "row" };
        layers.remarks.extend((homeless > 0).then(|| format!("{} not on the map", counted(homeless, noun))));
    }
}

impl Description for Choropleth {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        [self.column].into_iter().chain(self.measure.column).collect()
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        let coloring = self.ramp.as_ref().map_or(&chart.coloring, |ramp| &ramp.0);
        let blank = || Legend::Symbols {
            title: String::new(),
            entries: vec![("no data".into(), Symbol::Square(5.0), chart.inks.rule)],
        };
        coloring.legend.clone().into_iter().chain(self.has_blanks().then(blank)).collect()
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        let blank = self.shares.iter().filter(|own| own.amount.is_none()).map(|own| own.rows.len());
        Unshown { missing: blank.sum(), outside: 0 }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let of_ramp = self.measure.heeds(chart).into_iter().filter(|own| !own.is(&ChartSpec::flip));
        let layer = chart.settings.regions.as_ref().map(|_| ChartSpec::layer);
        of_ramp.chain([ChartSpec::regions, ChartSpec::projection]).chain(layer).collect()
    }

    fn shows_color(&self) -> bool {
        self.ramp.is_none()
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let mut shares = Vec::from_iter(&self.shares);
        shares.sort_by_key(|own| own.rows[0]);
        let labels = Column::texts("label", shares.iter().map(|own| Some(self.key_of(own, chart))));
        let amounts = Vec::from_iter(shares.iter().map(|own| own.amount.unwrap_or(f64::NAN)));
        let estimates = chart.estimates(shares.iter().map(|own| &own.rows[..]));
        [labels, self.measure.column_of(chart, "value", &amounts)].into_iter().chain(estimates).collect()
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Aggregated { groups: vec![self.column], measure: self.measure }
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.iter().chain(&self.territory.messages).cloned().collect()
    }
}

impl Interaction for Choropleth {
    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        let Anchor::Bar(name) = anchor else { return None };
        let is_meant = |own: &&Share| self.name_of(own, scope.chart) == *name || self.key_of(own, scope.chart) == *name;
        let region = &self.territory.regions[self.shares.iter().find(is_meant)?.region];
        Some(Extent::from(self.layout(scope).fitted).part(region.extent).point(region.middle))
    }

    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        Some(scope.chart.brushes_round(&[self.column], &self.share_at(at, scope)?.rows))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let (chart, share) = (scope.chart, self.share_at(at, scope)?);
        let tooltip = Tooltip::new(self.name_of(share, chart));
        let Some(Legend::Ramp { title, .. }) = self.ramp.as_ref().and_then(|ramp| ramp.0.legend.as_ref()) else {
            return Some(tooltip.followed_by(Tooltip::of_row(chart, chart.file_row(share.rows[0] as usize), &[])));
        };
        let text =
            share.amount.map_or("missing".into(), |own| AmountWriter::new(chart, self.measure, &[own]).write(own));
        Some(tooltip.with(Some(self.layout(scope).tints[share.region]), chart.words.name(title), text))
    }
}
