//! Filters, domains, bins and aggregates, and the numbers that come of them.

mod conditions;
mod flags;
mod numbers;
mod references;
mod summaries;
mod zoom;

use proptest::test_runner::{Config, RngSeed};
use vizmorph::Scene;
use vizmorph::data::{Column, Table};
use vizmorph::spec::{ChartSpec, Spec, View};

fn seeded() -> Config {
    Config { cases: 96, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Config::default() }
}

fn scene(columns: Vec<Column>, view: &str, set: impl FnOnce(&mut Spec)) -> Scene {
    let view: View = view.parse().unwrap();
    let mut spec = Spec::morph("", view.clone(), view);
    set(&mut spec);
    Scene::new(Table::new(columns).unwrap(), &spec).unwrap()
}

fn values(columns: Vec<Column>, view: &str, set: impl FnOnce(&mut ChartSpec)) -> Table {
    scene(columns, view, |spec| set(&mut spec.chart)).values(1.0).unwrap()
}

fn numbers(table: &Table, name: &str) -> Vec<Option<f64>> {
    let column = &table.columns()[table.index_of(name).unwrap()];
    (0..table.rows()).map(|row| column.number(row)).collect()
}
