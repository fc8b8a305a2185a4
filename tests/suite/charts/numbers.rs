//! Bins, totals and shares against sums in whole numbers, on seeded random data.

use std::collections::BTreeMap;
use std::sync::Arc;

use arrow_array::{ArrayRef, Float32Array, RecordBatch};
use proptest::prelude::*;
use vizmorph::data::{Column, Dataset, ReadOptions, read_bytes};
use vizmorph::spec::{Bars, Brush};

use super::{numbers, seeded, values};

/// How many fall into each bin, from the first bin that has any to the last.
fn tally(bins: impl Iterator<Item = i64>) -> Vec<Option<f64>> {
    let mut counts = BTreeMap::<i64, f64>::new();
    bins.for_each(|bin| *counts.entry(bin).or_default() += 1.0);
    let (first, last) = (*counts.keys().next().unwrap(), *counts.keys().last().unwrap());
    (first..=last).map(|bin| Some(counts.get(&bin).copied().unwrap_or(0.0))).collect()
}

fn through_arrow(floats: Vec<f32>) -> Column {
    let batch = RecordBatch::try_from_iter([("v", Arc::new(Float32Array::from(floats)) as ArrayRef)]).unwrap();
    let mut writer = arrow_ipc::writer::StreamWriter::try_new(Vec::new(), &batch.schema()).unwrap();
    writer.write(&batch).unwrap();
    let loaded = read_bytes("v.arrow", &writer.into_inner().unwrap(), &ReadOptions::default()).unwrap();
    let Dataset::Table(table) = loaded.dataset else { panic!("it is no table") };
    table.columns()[0].clone()
}

/// Each row's group, colour, value in hundredths if it has one, and weight.
type Row = (usize, usize, Option<i64>, i64);

fn rows() -> impl Strategy<Value = Vec<Row>> {
    let row = (0..4_usize, 0..3_usize, prop::option::weighted(0.9, -5000..5000_i64), 1..4_i64);
    // Every group has a value, and the first has two colours.
    let first = [(0, 0, Some(7), 1), (0, 1, Some(-9), 1), (1, 2, Some(0), 2), (2, 0, Some(1), 1), (3, 0, Some(2), 3)];
    prop::collection::vec(row, 0..60).prop_map(move |rest| [&first[..], &rest].concat())
}

fn columns(rows: &[Row]) -> Vec<Column> {
    vec![
        Column::categories("group", rows.iter().map(|row| Some(["a", "b", "c", "d"][row.0]))),
        Column::categories("color", rows.iter().map(|row| Some(["x", "y", "z"][row.1]))),
        Column::numbers("v", rows.iter().map(|row| row.2.map_or(f64::NAN, |value| value as f64 / 100.0)).collect()),
        Column::numbers("weight", rows.iter().map(|row| row.3 as f64).collect()),
    ]
}

#[track_caller]
fn assert_close(found: &[Option<f64>], truth: &[f64]) {
    let is_close = |(found, truth): (&Option<f64>, &f64)| (found.unwrap() - truth).abs() < 1e-9;
    assert!(found.len() == truth.len() && found.iter().zip(truth).all(is_close), "{found:?} for {truth:?}");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_value_on_an_edge_belongs_to_the_bin_above(
        digits in prop::collection::vec(-300..300_i64, 2..200),
        width in prop::sample::select(vec![1_i64, 3, 5, 10, 25, 70]),
        exponent in -4..3_i32,
        is_float32: bool,
    ) {
        let written = || digits.iter().map(|digits| format!("{digits}e{exponent}"));
        let column = match is_float32 {
            true => through_arrow(written().map(|text| text.parse().unwrap()).collect()),
            false => Column::numbers("v", written().map(|text| text.parse().unwrap()).collect()),
        };
        let shown = values(vec![column], "bar:v", |chart| chart.bin_width = Some(format!("{width}e{exponent}")));
        prop_assert_eq!(numbers(&shown, "value"), tally(digits.iter().map(|digits| digits.div_euclid(width))));
    }

    #[test]
    fn default_bins_hold_every_row_of_a_long_tail_once(
        draws in prop::collection::vec(-1.5..1.5_f64, 200..600),
        offset in -1e3..1e3_f64,
    ) {
        let data: Vec<f64> = draws.iter().map(|angle| ((angle.tan().powi(3) + offset) * 100.0).round() / 100.0).collect();
        let shown = values(vec![Column::numbers("v", data.clone())], "bar:v", |_| ());
        let ends = numbers(&shown, "from").into_iter().zip(numbers(&shown, "to"));
        let inside = |(from, to): (Option<f64>, Option<f64>)| {
            data.iter().filter(|&&value| from.is_none_or(|from| value >= from) && to.is_none_or(|to| value < to)).count()
        };
        let truth: Vec<f64> = ends.map(|ends| inside(ends) as f64).collect();
        assert_close(&numbers(&shown, "value"), &truth);
        prop_assert_eq!(truth.iter().sum::<f64>(), data.len() as f64);
        prop_assert!(truth.iter().filter(|&&rows| rows > 0.0).count() >= 6, "{truth:?}");
    }

    #[test]
    fn times_are_binned_by_the_calendar(
        dates in prop::collection::vec((1960..1980_i16, 1..=12_i8, 1..3_i8), 2..100),
        (width, months) in prop::sample::select(vec![("1mo", 1), ("3mo", 3), ("1y", 12), ("5y", 60)]),
    ) {
        let instant = |&(year, month, day): &(i16, i8, i8)| {
            jiff::civil::date(year, month, day).in_tz("UTC").unwrap().timestamp().as_millisecond() as f64
        };
        let column = Column::times("t", dates.iter().map(instant).collect());
        let shown = values(vec![column], "bar:t", |chart| chart.bin_width = Some(width.into()));
        let bins = dates.iter().map(|&(year, month, _)| (i64::from(year) * 12 + i64::from(month) - 1) / months);
        prop_assert_eq!(numbers(&shown, "value"), tally(bins));
    }

    #[test]
    fn every_aggregate_heeds_filters_and_weights_and_skips_missing_values(rows in rows(), is_weighted: bool) {
        for name in ["sum", "mean", "median", "min", "max"] {
            let truth = |group: usize| {
                let kept = rows.iter().filter(|row| row.0 == group && row.2.is_some_and(|value| value >= -4000));
                let copies = |row: &Row| vec![row.2.unwrap(); if is_weighted { row.3 as usize } else { 1 }];
                let mut all: Vec<i64> = kept.flat_map(copies).collect();
                all.sort_unstable();
                let hundredths = match name {
                    "sum" => all.iter().sum::<i64>() as f64,
                    "mean" => all.iter().sum::<i64>() as f64 / all.len() as f64,
                    "median" => (all[(all.len() - 1) / 2] + all[all.len() / 2]) as f64 / 2.0,
                    "min" => all[0] as f64,
                    _ => all[all.len() - 1] as f64,
                };
                hundredths / 100.0
            };
            let shown = values(columns(&rows), &format!("bar:group,{name}(v)"), |chart| {
                chart.filters = vec![Brush::Text("v=-40..".into())];
                chart.weight = is_weighted.then(|| "weight".into());
            });
            assert_close(&numbers(&shown, "value"), &[0, 1, 2, 3].map(truth));
        }
    }

    #[test]
    fn shares_and_panels_divide_the_same_totals(rows in rows()) {
        let weight = |is_wanted: &dyn Fn(&Row) -> bool| rows.iter().filter(|row| is_wanted(row)).map(|row| row.3).sum::<i64>() as f64;
        let pie = values(columns(&rows), "pie:group,weight", |_| ());
        let truth = [0, 1, 2, 3].map(|group| 100.0 * weight(&|row| row.0 == group) / weight(&|_| true));
        assert_close(&numbers(&pie, "percent"), &truth);

        let bars = values(columns(&rows), "bar:group,weight", |chart| {
            chart.color = Some("color".into());
            chart.bars = Some(Bars::Percent);
        });
        let share = |at: usize| 100.0 * weight(&|row| (row.0, row.1) == (at / 3, at % 3)) / weight(&|row| row.0 == at / 3);
        assert_close(&numbers(&bars, "value"), &Vec::from_iter((0..12).map(share).filter(|&share| share > 0.0)));

        let panels = values(columns(&rows), "bar:group,weight", |chart| chart.split = Some("color".into()));
        let truth = (0..12).map(|at| weight(&|row| (row.1, row.0) == (at / 4, at % 4)));
        assert_close(&numbers(&panels, "value"), &Vec::from_iter(truth));
    }
}

#[test]
fn a_huge_sum_is_exact_or_refused() {
    let columns = |size: f64| {
        vec![Column::categories("g", ["a", "a", "b"].map(Some)), Column::numbers("v", vec![size, 3.0 * size, size])]
    };
    for view in ["bar:g,v", "pie:g,v", "treemap:g,v"] {
        assert_eq!(numbers(&values(columns(1e300), view, |_| ()), "value"), [Some(4e300), Some(1e300)], "{view}");
    }
    for view in ["bar:g,v", "pie:g,v", "treemap:g,v", "sunburst:g,v", "heatmap:g,g,v", "line:v", "line", "spiral"] {
        let spec = vizmorph::spec::Spec::chart("", view.parse::<vizmorph::spec::View>().unwrap());
        let refusal = vizmorph::Scene::new(vizmorph::data::Table::new(columns(5e307)).unwrap(), &spec).err();
        assert!(refusal.is_some_and(|error| error.to_string().contains("'v' adds up to more than 1e305")), "{view}");
    }
    assert_eq!(numbers(&values(columns(5e307), "bar:g,max(v)", |_| ()), "value"), [Some(1.5e308), Some(5e307)]);
}
