//! The panel's controls for columns, colours and brushes.

use crate::data::{Column, ColumnKind, Table};
use crate::interact::toggle;
use crate::spec::ChartSpec;
use crate::stage::{Controls, choose};

pub(crate) fn chart_controls(table: &Table, settings: &mut ChartSpec, ui: &mut dyn Controls) {
    ui.section("Rows", true, &mut |ui| {
        let columns = table.columns().iter().map(|column| (Some(column.name().to_owned()), column.name()));
        choose(ui, "Colour", &mut settings.color, &[(None, "None")].into_iter().chain(columns).collect::<Vec<_>>());
        ui.row(&mut |ui| {
            if ui.button("Clear brushes") {
                settings.brushes.clear();
            }
            if ui.button("Clear pins") {
                settings.highlight.clear();
            }
        });
    });
    ui.section("Columns", false, &mut |ui| {
        ui.toggle("Fit all in the frame", &mut settings.fit_columns);
        for column in table.columns() {
            ui.row(&mut |ui| column_controls(column, settings, ui));
        }
    });
}

fn column_controls(column: &Column, settings: &mut ChartSpec, ui: &mut dyn Controls) {
    let mut listed = |label: &str, list: &mut Vec<String>, fewest: usize| {
        let was_listed = list.iter().any(|name| name == column.name());
        let mut is_listed = was_listed;
        ui.toggle(label, &mut is_listed);
        if is_listed != was_listed && (is_listed || list.len() > fewest) {
            toggle(list, column.name().to_owned());
        }
        is_listed
    };
    if listed(column.name(), &mut settings.columns, 1) {
        listed("flip", &mut settings.flip, 0);
        if column.kind() == ColumnKind::Number && column.range().is_some_and(|(_, max)| max > 0.0) {
            listed("log", &mut settings.log, 0);
        }
    }
}
