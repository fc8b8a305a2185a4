//! Large scenes through a bundle and back.

use std::io::Read;

use crate::data::{Column, Table};
use crate::layout::CellFormat;
use crate::random::hash;
use crate::{Files, Renderer, Scene, Viewport};

const ROWS: u64 = 100_000;

/// Even, long-tailed with gaps, and in two tight clusters far apart.
fn table() -> Table {
    let unit = |seed: u64, row: u64| (hash(seed, row) >> 11) as f64 / (1_u64 << 53) as f64;
    let column = |name: &str, value: &dyn Fn(u64) -> f64| Column::numbers(name, (0..ROWS).map(value).collect());
    let columns = vec![
        column("even", &|row| unit(0, row)),
        column("tailed", &|row| if row % 97 == 0 { f64::NAN } else { -50.0 * unit(1, row).ln() }),
        column("clustered", &|row| unit(2, row) * 0.1 + if row % 2 == 0 { -70.0 } else { 20.0 }),
        Column::categories("kind", (0..ROWS).map(|row| Some(["a", "b", "c"][row as usize % 3]))),
    ];
    Table::new(columns).unwrap()
}

struct Trip {
    before: Scene,
    after: Scene,
    bytes: usize,
}

impl Trip {
    fn of(story: &str) -> Self {
        let spec = format!("version = 3\ndata.file = 'rows'\n{story}").parse().unwrap();
        let mut before = Scene::load_from(&spec, &Files::new().with_data("rows", table())).unwrap();
        let bundle = before.bundle(&mut Renderer::without_adapter(), &mut || true).unwrap().bytes;
        let mut plain = Vec::new();
        flate2::read::GzDecoder::new(&bundle[..]).read_to_end(&mut plain).unwrap();
        Self { before, after: Scene::unbundle(&plain).unwrap(), bytes: bundle.len() }
    }

    /// Before and after.
    fn column(&self, name: &str) -> [Column; 2] {
        let tables = [&self.before, &self.after].map(|scene| scene.inputs.table().unwrap());
        tables.map(|table| table.columns()[table.index_of(name).unwrap()].clone())
    }

    fn is_exact(&self, name: &str) -> bool {
        let [before, after] = self.column(name);
        (0..before.rows()).all(|row| before.number(row) == after.number(row))
    }
}

#[test]
fn shortened_columns_read_the_same_in_tooltips_and_tables() {
    let mut trip = Trip::of(
        "[[step]]\nview = 'scatter:even,tailed'\n[[step]]\nview = 'scatter:even,clustered'\n\
         [[step]]\nview = 'scatter:even,tailed'\ndomains = ['even=0.5..0.50003']",
    );
    assert!(trip.bytes < 3 * ROWS as usize * 4, "{}", trip.bytes);
    for name in ["even", "tailed", "clustered"] {
        assert!(!trip.is_exact(name), "{name}");
        let [before, after] = trip.column(name).map(|column| {
            let format = CellFormat::shown(&column);
            (column.range(), Vec::from_iter((0..column.rows()).map(|row| format.cell(&column, row))))
        });
        assert!(before == after, "{name}");
    }
    for stop in trip.before.stops() {
        let [before, after] = [&mut trip.before, &mut trip.after].map(|scene| {
            let moment = scene.moment(Viewport::default(), stop);
            scene.stage.value_table(moment).unwrap()
        });
        assert_eq!(before, after);
    }
    // Neighbours in a cluster are about 2e-6 apart, and a zoom can tell them apart.
    let [before, after] = trip.column("clustered");
    assert!((0..before.rows()).all(|row| (before.number(row).unwrap() - after.number(row).unwrap()).abs() < 1e-7));
}

#[test]
fn a_column_that_is_aggregated_or_has_a_format_keeps_every_bit() {
    let trip = Trip::of(
        "look.number-formats = { clustered = '.12f' }\n\
         [[step]]\nview = 'scatter:even,clustered'\n[[step]]\nview = 'bar:kind,mean(tailed)'",
    );
    assert_eq!(["even", "tailed", "clustered"].map(|name| trip.is_exact(name)), [false, true, true]);
}

#[test]
fn a_view_that_bins_its_rows_keeps_every_bit() {
    let trip = Trip::of("[[step]]\nview = 'scatter:even,tailed'\n[[step]]\nview = 'heatmap:even,tailed'");
    assert!(trip.is_exact("even") && trip.is_exact("tailed"));
}
