//! The one rule of time, on seeded tables: a moment has the numbers of its time's rows, and moves evenly between times.

use std::collections::BTreeMap;

use vizmorph::Scene;
use vizmorph::data::{Column, Table};
use vizmorph::spec::{Brush, Gaps, Spec, View};

use crate::time::chance;

const TIMES: [f64; 5] = [2000.0, 2001.0, 2005.0, 2006.0, 2016.0];
const AGGREGATES: [&str; 6] = ["count", "sum", "mean", "median", "min", "max"];

#[derive(Clone)]
struct Row {
    /// Its key, group, colour, panel and flag.
    texts: [String; 5],
    time: f64,
    value: f64,
    weight: f64,
}

/// Keys that skip times, repeat, change their groups and lack values, in no order.
fn rows(seed: u64) -> Vec<Row> {
    let row = |index: u64| {
        let draw = |which: u64| chance(seed * 10 + which, index);
        let among = |which: u64, name: &str, count: f64| format!("{name}{}", (draw(which) * count) as u32);
        Row {
            texts: [
                among(0, "k", 25.0),
                among(1, "g", 3.0),
                among(2, "c", 2.0),
                among(3, "p", 2.0),
                among(4, "f", 2.0),
            ],
            time: TIMES[(draw(5) * 5.0) as usize],
            value: if draw(6) < 0.05 { f64::NAN } else { 1.0 + draw(7) * 99.0 },
            weight: (draw(8) * 4.0).floor(),
        }
    };
    (0..170).map(row).collect()
}

fn table(rows: &[Row]) -> Table {
    let text = |(at, name)| Column::categories(name, rows.iter().map(|row: &Row| Some(&row.texts[at] as &String)));
    let numbers = |name: &str, of: fn(&Row) -> f64| Column::numbers(name, rows.iter().map(of).collect());
    let mut columns = Vec::from_iter(["k", "g", "c", "p", "f"].into_iter().enumerate().map(text));
    columns.extend([numbers("t", |row| row.time), numbers("v", |row| row.value), numbers("w", |row| row.weight)]);
    Table::new(columns).unwrap()
}

/// Each row is listed as often as it weighs. `None` if no row has a say.
fn aggregate(name: &str, rows: &[&Row], is_weighted: bool) -> Option<f64> {
    let counted = rows.iter().filter(|row| name == "count" || !row.value.is_nan());
    let copies = |row: &&Row| vec![row.value; if is_weighted { row.weight as usize } else { 1 }];
    let mut values = Vec::from_iter(counted.clone().flat_map(copies));
    values.sort_by(f64::total_cmp);
    let (count, sum) = (values.len(), values.iter().sum::<f64>());
    match name {
        _ if counted.count() == 0 => None,
        "count" => Some(count as f64),
        "sum" => Some(sum),
        _ if count == 0 => None,
        "mean" => Some(sum / count as f64),
        "median" => Some((values[(count - 1) / 2] + values[count / 2]) / 2.0),
        "min" => Some(values[0]),
        _ => Some(values[count - 1]),
    }
}

struct Case {
    view: &'static str,
    aggregate: &'static str,
    key: Option<&'static str>,
    is_colored: bool,
    is_split: bool,
    is_brushed: bool,
    is_weighted: bool,
}

impl Case {
    fn scene(&self, rows: &[Row]) -> Scene {
        let value = if self.aggregate == "count" { "count".into() } else { format!("{}(v)", self.aggregate) };
        let view = format!("{},{value}", self.view.trim_end_matches(" top"));
        let mut spec = Spec::animate("", view.parse::<View>().unwrap(), "t");
        let chart = &mut spec.chart;
        (chart.key, chart.gaps) = (self.key.map(Into::into), Some(Gaps::Drop));
        chart.color = self.is_colored.then(|| "c".into());
        chart.split = self.is_split.then(|| "p".into());
        chart.weight = self.is_weighted.then(|| "w".into());
        chart.top = self.view.ends_with("top").then_some(3);
        chart.brushes = Vec::from_iter(self.is_brushed.then(|| Brush::values("f", ["f0"])));
        Scene::new(table(rows), &spec).unwrap()
    }

    /// Whether the values list each colour apart.
    fn lists_colors(&self) -> bool {
        let is_stacked = ["count", "sum"].contains(&self.aggregate);
        self.is_colored && (self.view == "bar:g" || self.view == "line:g" || (self.view == "bar:g top" && !is_stacked))
    }

    /// The column with the numbers, and whether those are of the selected rows alone.
    fn numbers(&self) -> (&str, bool) {
        match self.view {
            "bar:g" | "bar:g top" if self.is_brushed => ("selected", true),
            "heatmap:g,c" => ("value", self.is_brushed),
            "line:g" => ("y", false),
            _ => ("value", false),
        }
    }

    fn wanted(&self, rows: &[Row], time: f64) -> BTreeMap<String, f64> {
        let mut marks = BTreeMap::<String, Vec<&Row>>::new();
        for row in rows.iter().filter(|row| row.time == time && (!self.numbers().1 || row.texts[4] == "f0")) {
            let [_, group, color, panel, _] = &row.texts;
            let color = (self.view.ends_with("g,c") || self.lists_colors()).then_some(color);
            let name = [Some(group), color, self.is_split.then_some(panel)].into_iter().flatten().cloned().collect();
            marks.entry(name).or_default().push(row);
        }
        marks
            .into_iter()
            .filter_map(|(name, rows)| Some((name, aggregate(self.aggregate, &rows, self.is_weighted)?)))
            .collect()
    }

    fn found(&self, scene: &mut Scene, time: f64) -> BTreeMap<String, f64> {
        let values = scene.values((time - TIMES[0]) / (TIMES[4] - TIMES[0])).unwrap();
        let column = |name: &str| values.index_of(name).ok().map(|index| &values.columns()[index]);
        let mark = |row: usize| {
            let texts = ["label", "color", "panel"].into_iter().filter_map(|name| column(name)?.text(row));
            let name = String::from_iter(texts).replace(|letter: char| !letter.is_alphanumeric(), "");
            Some((name, column(self.numbers().0).unwrap().number(row)?))
        };
        (0..values.rows()).filter_map(mark).collect()
    }
}

#[test]
fn every_aggregate_is_that_of_its_times_rows_and_moves_evenly_between_times() {
    let views = ["bar:g", "bar:g top", "pie:g", "heatmap:g,c", "treemap:g,c", "sunburst:g,c", "line:g"];
    let mut compared = 0;
    for seed in 0..420 {
        let toss = |which: u64| chance(seed, 1000 + which) < 0.5;
        let view = views[seed as usize % 7];
        let keys: &[_] = if view == "line:g" { &[None, Some("g")] } else { &[None, Some("k"), Some("g"), Some("k,c")] };
        let case = Case {
            view,
            aggregate: AGGREGATES[seed as usize / 7 % 6],
            key: keys[(chance(seed, 999) * keys.len() as f64) as usize],
            is_colored: toss(0),
            is_split: toss(1),
            is_brushed: toss(2),
            is_weighted: toss(3),
        };
        let rows = rows(seed);
        let mut scene = case.scene(&rows);
        for (pair, share) in TIMES.windows(2).flat_map(|pair| [0.0, 0.25, 1.0].map(|share| (pair, share))) {
            let [before, after] = [pair[0], pair[1]].map(|time| case.wanted(&rows, time));
            let found = case.found(&mut scene, pair[0] + (pair[1] - pair[0]) * share);
            let between =
                |(name, from): (&String, &f64)| Some((name.clone(), from + (after.get(name)? - from) * share));
            let wanted = match share {
                0.0 => before,
                1.0 => after,
                _ => before.iter().filter_map(between).collect(),
            };
            let context = format!("seed {seed}, {view} of {} after {} by {share}", case.aggregate, pair[0]);
            for (name, value) in &wanted {
                let own = found.get(name).copied().unwrap_or(0.0);
                assert!((own - value).abs() < 1e-9, "{context}: {name} has {own}, not {value}");
            }
            let invented = found.iter().find(|(name, value)| **value != 0.0 && !wanted.contains_key(*name));
            assert!(share == 0.25 || invented.is_none(), "{context}: {invented:?}");
            compared += wanted.len();
        }
    }
    assert!(compared > 20_000, "{compared}");
}

#[test]
fn the_dots_of_a_time_are_its_rows_with_their_own_colours_and_panels() {
    for (seed, view) in (0..12).zip(["scatter:v,w", "swarm:v", "map:v,w"].into_iter().cycle()) {
        // One key may be in two colours or panels at once, but not twice in one.
        let mut rows = rows(seed);
        rows.retain(|row| !row.value.is_nan());
        let cell = |row: &Row| (row.texts[0].clone(), row.texts[2].clone(), row.texts[3].clone(), row.time as u32);
        rows.sort_by_key(cell);
        rows.dedup_by_key(|row| cell(row));
        let mut spec = Spec::animate("", view.parse::<View>().unwrap(), "t");
        (spec.chart.color, spec.chart.split) = (Some("c".into()), Some("p".into()));
        (spec.chart.key, spec.chart.gaps) = ((seed % 4 > 0).then(|| "k".into()), Some(Gaps::Drop));
        let mut scene = Scene::new(table(&rows), &spec).unwrap();
        for time in TIMES {
            let values = scene.values((time - TIMES[0]) / (TIMES[4] - TIMES[0])).unwrap();
            let column = |name: &str| &values.columns()[values.index_of(name).unwrap()];
            let dot = |row: usize| {
                let [number, x] = ["row", "x"].map(|name| column(name).number(row).unwrap());
                (number as usize, x, ["color", "panel"].map(|name| column(name).text(row).unwrap()))
            };
            let mut found = Vec::from_iter((0..values.rows()).map(dot));
            found.sort_by_key(|dot| dot.0);
            let own = rows.iter().enumerate().filter(|(_, row)| row.time == time);
            let wanted = own.map(|(number, row)| (number, row.value, [row.texts[2].clone(), row.texts[3].clone()]));
            assert_eq!(found, Vec::from_iter(wanted), "{view}, seed {seed}, at {time}");
        }
    }
}

#[test]
fn a_gap_is_bridged_held_dropped_or_zero_within_any_aggregate() {
    for (seed, gaps) in (0..96).zip([Gaps::Bridge, Gaps::Hold, Gaps::Drop, Gaps::Zero].into_iter().cycle()) {
        // Each key has one row at a time and stays in its group, so a gap can be filled in the table itself.
        let mut rows = rows(seed);
        rows.retain(|row| !row.value.is_nan());
        rows.iter_mut().for_each(|row| row.texts[1] = format!("g{}", row.texts[0].len()));
        rows.sort_by_key(|row| (row.texts[0].clone(), row.time as u32));
        rows.dedup_by_key(|row| (row.texts[0].clone(), row.time as u32));
        let mut filled = rows.clone();
        for (index, last) in rows.iter().enumerate() {
            let next = rows.get(index + 1).filter(|next| next.texts[0] == last.texts[0]);
            for time in TIMES.into_iter().filter(|&time| time > last.time && next.is_none_or(|next| time < next.time)) {
                let value = match (gaps, next) {
                    (Gaps::Hold, _) => last.value,
                    (Gaps::Zero, Some(_)) => 0.0,
                    (Gaps::Bridge, Some(next)) => {
                        last.value + (next.value - last.value) * (time - last.time) / (next.time - last.time)
                    }
                    _ => continue,
                };
                filled.push(Row { time, value, ..last.clone() });
            }
        }
        let aggregate = AGGREGATES[1 + seed as usize / 4 % 5];
        let [is_colored, is_split, is_brushed, is_weighted] = [false; 4];
        let case = Case { view: "bar:g", aggregate, key: Some("k"), is_colored, is_split, is_brushed, is_weighted };
        let mut scene = case.scene(&rows);
        let mut spec = scene.spec();
        spec.chart.gaps = Some(gaps);
        scene.set_spec(&spec).unwrap();
        for (pair, share) in TIMES.windows(2).flat_map(|pair| [0.0, 0.5, 1.0].map(|share| (pair, share))) {
            let [before, after] = [pair[0], pair[1]].map(|time| case.wanted(&filled, time));
            let found = case.found(&mut scene, pair[0] + (pair[1] - pair[0]) * share);
            for (name, from) in &before {
                let wanted = from + (after[name] - from) * share;
                let context = format!("seed {seed}, {gaps:?}, {aggregate} after {} by {share}", pair[0]);
                assert!((found[name] - wanted).abs() < 1e-9, "{context}: {name} has {}, not {wanted}", found[name]);
            }
        }
    }
}
