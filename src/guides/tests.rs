//! What frames say: their ticks, legends, totals and notes, as text.

use std::collections::HashSet;

use crate::data::{ReadOptions, Synthetic, read_bytes};
use crate::marks::Viewport;
use crate::spec::{Brush, ChartSpec, Spec, View};
use crate::{Renderer, Scene};

fn spec(file: &str, view: &str, set: impl FnOnce(&mut ChartSpec)) -> Spec {
    let view: View = view.parse().unwrap();
    let mut spec = Spec::morph(file, view.clone(), view);
    set(&mut spec.chart);
    spec
}

fn of_csv(csv: &str, view: &str, set: impl FnOnce(&mut ChartSpec)) -> Scene {
    Scene::new(read_bytes("a.csv", csv.as_bytes(), &ReadOptions::default()).unwrap(), &spec("", view, set)).unwrap()
}

fn lines(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter([header.to_owned()].into_iter().chain(rows)).join("\n")
}

/// From back to front.
fn texts_at(mut scene: Scene, width: u32, height: u32) -> Vec<String> {
    scene.frame(Viewport::new(width, height), 1.0).labels().map(|label| label.text.clone()).collect()
}

fn texts(scene: Scene) -> Vec<String> {
    texts_at(scene, 1280, 720)
}

#[track_caller]
fn assert_says(texts: &[String], wanted: &[&str]) {
    assert!(texts.windows(wanted.len()).any(|run| run == wanted), "wanted {wanted:?} in {texts:?}");
}

#[test]
fn every_view_says_what_its_reference_does() {
    let mut said = String::new();
    for (file, view) in [
        ("cars", "scatter:Weight,MPG,Horsepower"),
        ("cars", "bar:Weight"),
        ("cars", "bar:Origin,median(MPG)"),
        ("cars", "pie:Cylinders"),
        ("cars", "parallel"),
        ("cars", "splom:Weight,MPG,Year"),
        ("cars", "hyperbox:Weight,MPG,Year"),
        ("cars", "table:Weight,MPG"),
        ("cars", "sunburst:Origin,Cylinders"),
        ("cars", "sunburst-full:Origin,Cylinders"),
        ("cars", "treemap:Origin,Cylinders"),
        ("cars", "treemap-squarified:Origin,Cylinders"),
        ("cars", "treemap-sliced:Origin,Cylinders"),
        ("seattle-weather", "line:temp_max"),
        ("seattle-weather", "linear:temp_max"),
        ("seattle-weather", "spiral:temp_max"),
        ("miserables", "node-link"),
        ("cars", "heatmap:Origin,Cylinders,mean(MPG)"),
        ("cars", "swarm:Weight,Origin"),
        ("zipcodes", "map"),
    ] {
        let scene = Scene::load(&spec(&format!("demo:{file}"), view, |_| ())).unwrap();
        said += &format!("{view}\n    {}\n", texts_at(scene, 640, 360).join(" | "));
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/views/texts.txt");
    if std::env::var_os("VIZMORPH_UPDATE_REFERENCES").is_some() {
        std::fs::write(path, &said).unwrap();
    }
    let reference = std::fs::read_to_string(path).unwrap();
    assert_eq!(Vec::from_iter(said.lines()), Vec::from_iter(reference.lines()));
}

#[test]
fn a_bar_of_mixed_signs_has_a_sum_at_each_end_and_its_net_across_it() {
    let texts = texts(of_csv("shop,profit\nA,50\nA,-30\nC,10\nC,15", "bar:shop,profit", |_| ()));
    assert_says(&texts, &["+50", "−30", "net 20", "25"]);
}

#[test]
fn a_brushed_bar_says_n_of_all_and_the_note_counts_what_is_left_out() {
    let scene = |view: &str| {
        of_csv("shop,n\nA,1\nA,2\nA,3\nB,4\nB,5\nB,\nC,6", view, |chart| {
            chart.filters = vec![Brush::values("shop", ["A", "B"])];
            chart.brushes = vec![Brush::range("n", 2.0, 4.0)];
            chart.domains = vec![Brush::range("n", 2.0, 9.0)];
        })
    };
    assert_says(&texts(scene("bar:shop")), &["2 of 3", "1 of 3"]);
    let note = "3 selected among 6 of 7 rows  ·  1 outside the axes  ·  1 with no value to show";
    assert_says(&texts(scene("scatter:shop,n")), &[note]);
}

#[test]
fn the_bar_of_all_the_rest_keeps_its_name_and_the_tallest_bars_their_totals() {
    let csv = lines("country,people", (0..264).map(|rank| format!("Country {rank},{}", 19_421_234 / (rank + 1))));
    for (width, height) in [(1280, 720), (640, 360), (320, 240)] {
        let texts = texts_at(of_csv(&csv, "bar:country,people", |_| ()), width, height);
        assert_says(&texts, &["205 more"]);
        assert!(texts.iter().any(|text| text.starts_with("29") && text.ends_with('M')), "{texts:?}");
        assert!(!texts.iter().any(|text| text.ends_with('…') && text.starts_with(|first: char| first.is_numeric())));
    }
}

#[test]
fn long_names_are_never_shortened_into_sameness() {
    let sides = ["North", "South", "East", "West", "Central", "Islands"];
    let csv = lines("dept,v", sides.map(|side| format!("Department of Regional Planning and Development - {side},1")));
    for view in ["bar:dept", "pie:dept", "scatter:v,dept", "scatter:dept,v", "parallel:dept,v"] {
        let texts = texts_at(of_csv(&csv, view, |_| ()), 640, 360);
        assert!(sides.iter().all(|side| texts.iter().any(|text| text.contains(side))), "{view}: {texts:?}");
    }
}

#[test]
fn a_bin_of_whole_numbers_is_named_by_the_first_and_the_last_that_it_holds() {
    let csv = lines("season,n", (1990..2021).map(|year| format!("{year},1")));
    let values = of_csv(&csv, "bar:season", |chart| chart.bin_width = Some("2".into())).values(1.0).unwrap();
    assert_eq!(values.columns()[0].text(0).unwrap(), "1990–1991");
}

#[test]
fn a_time_axis_among_seventeen_others_has_labels() {
    let header = Vec::from_iter((0..17).map(|column| format!("c{column}"))).join(",") + ",day";
    let csv = lines(&header, (0..30).map(|row| format!("{}{}-03-01", format!("{row}.5,").repeat(17), 1990 + row)));
    let texts = texts(of_csv(&csv, "parallel", |chart| chart.fit_columns = true));
    assert!(texts.iter().filter(|text| text.parse().is_ok_and(|year: u32| year >= 1990)).count() >= 2, "{texts:?}");
}

#[test]
fn legends_tell_codes_sizes_and_followed_rows_apart() {
    let csv = lines("name,x,size,cluster", (0..40).map(|row| format!("N{row},{row}.5,{},{}", row * 25, row % 3)));
    let texts = texts(of_csv(&(csv + "\nlast,1,,0"), "scatter:x,x,size", |chart| {
        chart.color = Some("cluster".into());
        chart.highlight = vec![7];
    }));
    assert_says(&texts, &["cluster", "0", "1", "2", "size"]);
    assert_says(&texts, &["missing", "Following", "N7"]);
}

#[test]
fn a_default_table_has_the_column_that_names_its_rows() {
    let csv = lines("x,title,y", (0..40).map(|row| format!("{row},Film {row},{}", row % 7)));
    assert_says(&texts(of_csv(&csv, "table", |_| ())), &["Film 0"]);
}

#[test]
fn a_bubbles_area_is_in_proportion_to_its_value() {
    let csv = "x,y,size\n0,0,0\n1,1,100\n2,1,101\n3,1,25\n4,2,0";
    let mut spec = spec("", "scatter:x,y,size", |_| ());
    spec.look.bare = true;
    let mut scene = Scene::new(read_bytes("a.csv", csv.as_bytes(), &ReadOptions::default()).unwrap(), &spec).unwrap();
    let image = scene.render(&mut Renderer::headless().unwrap(), Viewport::default(), 1.0).unwrap();
    let ink = |at: u32| {
        let near = image.enumerate_pixels().filter(|(x, ..)| x.abs_diff(at * 320) < 100);
        near.map(|(.., pixel)| f64::from(255 - pixel[0])).sum::<f64>()
    };
    assert!((ink(2) / ink(1) - 1.01).abs() < 0.005 && (ink(3) / ink(1) - 0.25).abs() < 0.005);
}

#[test]
fn the_density_legend_has_numbers_that_follow_the_brush() {
    let steps = |brushes: Vec<Brush>| {
        let spec = spec("", "parallel", |chart| chart.brushes = brushes);
        let texts = texts(Scene::new(Synthetic::Particles.table(100_000, 0).unwrap(), &spec).unwrap());
        let title = texts.iter().position(|text| text.ends_with("ows on a pixel")).unwrap();
        assert_eq!(HashSet::<&String>::from_iter(&texts[title - 4..title]).len(), 4);
        (texts[title].clone(), texts[title - 2].parse::<f64>().unwrap())
    };
    let (all, few) = (steps(Vec::new()), steps(vec![Brush::range("radius", 0.0, 0.2)]));
    assert_eq!((&*all.0, &*few.0), ("Rows on a pixel", "Selected rows on a pixel"));
    assert!(few.1 < all.1 / 2.0, "{all:?} {few:?}");
}
