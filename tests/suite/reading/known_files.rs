//! Small awkward files, against the readings in `expected.json`.

use serde_json::Value;
use vizmorph::data::{Dataset, ReadOptions, read};

use super::{assert_says, assert_warns, column, fixture};

#[test]
fn each_awkward_file_has_its_expected_reading() {
    let cases: Value = serde_json::from_slice(&std::fs::read(fixture("expected.json")).unwrap()).unwrap();
    for (name, wanted) in cases.as_object().unwrap() {
        let result = read(&fixture(name), &ReadOptions::default());
        if let Some(cause) = wanted["refused"].as_str() {
            assert_says(&result.unwrap_err().to_string().replacen(name, "FILE", 1), &["FILE", cause]);
            continue;
        }
        let loaded = result.unwrap();
        wanted["warns"].as_str().into_iter().for_each(|word| assert_warns(&loaded, &[word]));
        let check = |wanted: &Value, found: f64| assert_eq!(wanted.as_f64().unwrap_or(found), found, "{name}");
        match &loaded.dataset {
            Dataset::Graph(graph) if wanted["kind"] == "graph" => {
                check(&wanted["nodes"], graph.nodes().rows() as f64);
                check(&wanted["edges"], graph.edges().len() as f64);
            }
            Dataset::Hierarchy(tree) if wanted["kind"] == "hierarchy" => {
                check(&wanted["leaves"], tree.leaves().count() as f64);
                check(&wanted["total"], tree.size(0));
            }
            Dataset::Table(table) if wanted["kind"].is_null() => {
                check(&wanted["rows"], table.rows() as f64);
                check(&wanted["distinct_columns"], table.columns().len() as f64);
                for (name, wanted) in wanted["columns"].as_object().into_iter().flatten() {
                    let (low, high) = column(table, name).range().unwrap();
                    check(&wanted["min"], low);
                    check(&wanted["max"], high);
                    check(&wanted["missing"], column(table, name).missing() as f64);
                }
            }
            other => panic!("{name} was read as {other:?}"),
        }
    }
}
