//! What lets a hundred million rows be drawn: only the columns in use are read, dots are merged, and more is refused.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array, RecordBatch, StringArray};
use image::RgbaImage;
use parquet::arrow::ArrowWriter;
use vizmorph::data::{Column, Table};
use vizmorph::spec::{Spec, View};
use vizmorph::{Renderer, Scene, Viewport};

use crate::support::{Folder, difference};

/// A Parquet file that holds these rows so many times over.
fn parquet(columns: Vec<(&str, ArrayRef)>, times: usize) -> Vec<u8> {
    let batch = RecordBatch::try_from_iter(columns).unwrap();
    let mut writer = ArrowWriter::try_new(Vec::new(), batch.schema(), None).unwrap();
    (0..times).for_each(|_| writer.write(&batch).unwrap());
    writer.into_inner().unwrap()
}

fn numbers(rows: u32, step: u32) -> ArrayRef {
    Arc::new(Float64Array::from_iter_values((0..rows).map(|row| f64::from(row % 1000 * step % 101))))
}

fn texts(prefix: &str, names: u32) -> ArrayRef {
    Arc::new(StringArray::from_iter_values((0..200).map(|row| format!("{prefix}{}", row % names))))
}

fn trips() -> Folder {
    let folder = Folder::new();
    let measures = [("distance", 3), ("fare, net", 7), ("tip", 11)].map(|(name, step)| (name, numbers(200, step)));
    let columns = [vec![("name", texts("trip ", 200)), ("borough", texts("b", 4))], measures.to_vec()].concat();
    let file = parquet(columns, 1);
    folder.write("trips.parquet", &file);
    folder.write("parts/year=2030/part-0.parquet", &file);
    folder
}

fn columns_read(folder: &Folder, line: &str) -> String {
    folder.run(&format!("{line} --size 320x180 --duration 0.1 --bench report.json"));
    let report: serde_json::Value = serde_json::from_str(&folder.text("report.json")).unwrap();
    let names = report["data"]["columns"].as_array().unwrap().iter();
    Vec::from_iter(names.map(|name| name.as_str().unwrap())).join("|")
}

#[test]
fn only_the_columns_that_a_picture_depends_on_are_read() {
    let folder = trips();
    let all = "name|borough|distance|fare, net|tip";
    for (rest, expected) in [
        ("trips.parquet --from scatter:distance,tip --to bar:borough", "borough|distance|tip"),
        ("trips.parquet --from bar:tip --to pie:tip --filter '\"fare, net\">5'", "fare, net|tip"),
        ("trips.parquet --from bar:borough,mean(tip) --to bar:borough --type distance=number", "borough|distance|tip"),
        ("parts --from bar:borough --to pie:year", "borough|year"),
        // These choose a column, or write the name of a row.
        ("trips.parquet --from scatter:distance --to bar:borough", all),
        ("trips.parquet --from scatter:distance,tip --to bar:borough --highlight 3", all),
        ("trips.parquet --from scatter:distance,tip --to bar:borough --selected rows.csv", all),
    ] {
        assert_eq!(columns_read(&folder, &format!("morph {rest}")), expected, "{rest}");
    }
    let line = "morph trips.parquet --from scatter:distance,tip --to bar:borough --color borough --at 0.5";
    assert!(folder.picture(line) == folder.picture(&format!("{line} --selected rows.csv")));
}

#[test]
fn an_edge_list_is_still_read_as_a_graph() {
    let folder = Folder::new();
    folder.write("links.parquet", parquet(vec![("source", texts("n", 9)), ("target", texts("n", 7))], 1));
    assert!(columns_read(&folder, "morph links.parquet --from bar:degree --to pie:degree").contains("PageRank"));
}

#[test]
fn an_error_names_the_columns_that_were_not_read() {
    let folder = trips();
    let line = |to: &str| format!("morph trips.parquet --from scatter:distance,tip --to {to} -o chart.png");
    folder.refuses(&line("bar:burough"), 1, &["did you mean \"borough\"?"]);
    folder.refuses(&line("bar:xyz"), 1, &["\"name\"", "\"borough\"", "\"distance\"", "\"fare, net\"", "\"tip\""]);
}

#[cfg(target_os = "linux")]
#[test]
fn rows_that_will_not_fit_in_memory_are_refused_before_they_are_read() {
    let folder = Folder::new();
    let zeros = || numbers(1_000_000, 0);
    folder.write("long.parquet", parquet(vec![("x", zeros()), ("y", zeros())], 40));
    // Only the top of this file is text. The rest is a hole, which reads as zero bytes and would be an error of its own.
    folder.write("long.csv", format!("x,y\n{}", "1,2\n".repeat(1_000_000)));
    std::fs::File::options().write(true).open(folder.path("long.csv")).unwrap().set_len(400_000_004).unwrap();
    for (file, rows) in [("long.parquet", "40 million rows of 2 columns"), ("long.csv", "100 million rows")] {
        let script = format!("ulimit -v 1000000; exec \"$0\" morph {file} --from scatter:x,y --to bar:x -o chart.png");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_vizmorph")]).current_dir(folder.path(""));
        let output = shell.env("RAYON_NUM_THREADS", "2").output().unwrap();
        crate::support::assert_refusal(&output, 1, &[file, rows, "under ulimit -v", "reduce=True"]);
    }
}

#[test]
fn the_row_that_starts_the_merging_hardly_changes_a_morph() {
    const MOST_UNMERGED: u32 = 10_000_000;
    let share = |row: u32, draw: u8| {
        let mut hasher = DefaultHasher::new();
        (row, draw).hash(&mut hasher);
        f64::from(hasher.finish() as u16) / 65536.0
    };
    let frames_of = |rows: u32| {
        let x = (0..rows).map(|row| share(row, 0) + share(row, 1));
        let y = (0..rows).map(|row| share(row, 0) + share(row, 2));
        let kinds = (0..rows).map(|row| Some(["a", "b", "b", "c", "c", "c", "c"][row as usize % 7]));
        let columns = vec![
            Column::numbers("x", x.collect()),
            Column::numbers("y", y.collect()),
            Column::categories("kind", kinds),
        ];
        let [from, to] = ["scatter:x,y", "bar:kind"].map(|view| view.parse::<View>().unwrap());
        let mut spec = Spec::morph("", from, to);
        spec.look.bare = true;
        let mut scene = Scene::new(Table::new(columns).unwrap(), &spec).unwrap();
        let mut renderer = Renderer::headless().unwrap();
        [0.0, 0.3, 0.5, 0.8].map(|at| scene.render(&mut renderer, Viewport::default(), at).unwrap())
    };
    let unmerged = frames_of(MOST_UNMERGED);
    let merged = frames_of(MOST_UNMERGED + 1);
    let apart = [0, 1, 2, 3].map(|frame| difference(&unmerged[frame], &merged[frame]));
    assert!(apart[0] < 0.001, "{apart:?}");
    // On the way, merged dots have a grain of their own, which is gone in a smaller picture.
    assert!(apart[1..].iter().all(|&mean| mean > 0.1), "{apart:?}");
    let small = |picture: &RgbaImage| image::imageops::thumbnail(picture, 80, 45);
    let apart = [1, 2, 3].map(|frame| difference(&small(&unmerged[frame]), &small(&merged[frame])));
    assert!(apart.iter().all(|&mean| mean < 1.5), "{apart:?}");
}
