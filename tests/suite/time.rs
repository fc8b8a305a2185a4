//! Views that play through time, against plain calculations of where every mark should be.

use std::collections::BTreeMap;

use vizmorph::data::{Column, Table};
use vizmorph::spec::{Brush, ChartSpec, Spec, View};
use vizmorph::{Renderer, Scene, Viewport};

use crate::support::{Folder, difference, pixels_near};
use crate::views::view_names;

/// From 0 to 1.
pub fn chance(seed: u64, index: u64) -> f64 {
    let mixed = (seed << 32 | index).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11) as f64 / (1_u64 << 53) as f64
}

fn scene(columns: &[Column], view: &str, set: impl FnOnce(&mut ChartSpec)) -> Scene {
    let mut spec = Spec::animate("", view.parse::<View>().unwrap(), "t");
    set(&mut spec.chart);
    Scene::new(Table::new(columns.to_vec()).unwrap(), &spec).unwrap_or_else(|error| panic!("{view}: {error}"))
}

fn keyed(chart: &mut ChartSpec) {
    chart.key = Some("k".into());
}

/// Each mark's label with one of its numbers.
fn marks(scene: &mut Scene, at: f64, name: &str) -> Vec<(String, f64)> {
    let Ok(table) = scene.values(at) else { return Vec::new() };
    let column = &table.columns()[table.index_of(name).unwrap()];
    (0..table.rows()).map(|row| (table.columns()[0].text(row).unwrap(), column.number(row).unwrap())).collect()
}

/// Keys that start late, end early, skip times and lack values, at uneven times from 0 to 100, in no order.
fn journeys(seed: u64) -> Vec<(String, f64, f64)> {
    let times = [0.0, 1.0, 10.0, 12.5, 40.0, 70.0, 100.0];
    let row = |index: u64| {
        let (key, time) = (index % 13, times[index as usize % 7]);
        let value = if key > 0 && chance(seed + 1, index) < 0.15 { f64::NAN } else { chance(seed + 2, index) * 90.0 };
        (key == 0 || chance(seed, index) < 0.6).then(|| (format!("key {key}"), time, value))
    };
    (0..91).filter_map(row).collect()
}

fn columns_of(rows: &[(String, f64, f64)]) -> Vec<Column> {
    vec![
        Column::categories("k", rows.iter().map(|row| Some(&row.0))),
        Column::numbers("t", rows.iter().map(|row| row.1).collect()),
        Column::numbers("v", rows.iter().map(|row| row.2).collect()),
        Column::numbers("w", rows.iter().map(|row| 90.0 - row.2).collect()),
        Column::categories("side", rows.iter().map(|row| Some(["odd", "even"][row.0.len() % 2]))),
        Column::categories("land", rows.iter().map(|row| Some(["Brazil", "China"][row.0.len() % 2]))),
    ]
}

fn expected(rows: &[(String, f64, f64)], now: f64) -> BTreeMap<String, f64> {
    let value = |key: &String| {
        let own = || rows.iter().filter(|row| row.0 == *key && !row.2.is_nan());
        let before = own().filter(|row| row.1 <= now).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let after = own().filter(|row| row.1 >= now).min_by(|a, b| a.1.total_cmp(&b.1))?;
        let share = if after.1 > before.1 { (now - before.1) / (after.1 - before.1) } else { 0.0 };
        Some((key.clone(), before.2 + (after.2 - before.2) * share))
    };
    rows.iter().filter_map(|row| value(&row.0)).collect()
}

#[track_caller]
fn assert_near(found: &[(String, f64)], wanted: &[(String, f64)]) {
    let is_near = |(a, b): (&(String, f64), &(String, f64))| a.0 == b.0 && (a.1 - b.1).abs() < 1e-9;
    assert!(found.len() == wanted.len() && found.iter().zip(wanted).all(is_near), "{found:?}\n{wanted:?}");
}

#[test]
fn keys_enter_leave_and_bridge_gaps_at_their_true_times_and_race_in_order() {
    for seed in 0..12 {
        let rows = journeys(3 * seed);
        let mut dots = scene(&columns_of(&rows), "scatter:v,w", keyed);
        let mut race =
            scene(&columns_of(&rows), "bar:k,v", |chart| (chart.key, chart.top) = (Some("k".into()), Some(4)));
        for now in [100.0, 0.0, 0.4, 10.0, 12.5, 12.6, 33.0, 69.9, 70.0, 70.1] {
            let mut wanted = Vec::from_iter(expected(&rows, now));
            let mut found = marks(&mut dots, now / 100.0, "x");
            found.sort_by(|a, b| a.0.cmp(&b.0));
            assert_near(&found, &wanted);
            wanted.sort_by(|a, b| b.1.total_cmp(&a.1));
            wanted.truncate(4);
            assert_near(&marks(&mut race, now / 100.0, "value"), &wanted);
        }
    }
}

#[test]
fn a_mark_is_drawn_where_its_values_are_among_few_keys_and_among_many() {
    let mut renderer = Renderer::headless().unwrap();
    for keys in [3, 70_000] {
        // The first key goes from (10, 20) to (90, 60). The rest stay along the top.
        let place = |row: usize, side: usize| match (row % keys, row / keys) {
            (0, time) => [[10.0, 20.0], [90.0, 60.0]][time][side],
            (key, _) => [chance(1, key as u64) * 100.0, 95.0][side],
        };
        let mut columns = Vec::from(
            [("x", 0), ("y", 1)]
                .map(|(name, side)| Column::numbers(name, (0..2 * keys).map(|row| place(row, side)).collect())),
        );
        columns.push(Column::numbers("k", (0..2 * keys).map(|row| (row % keys) as f64).collect()));
        columns.push(Column::numbers("t", (0..2 * keys).map(|row| (row / keys) as f64).collect()));
        let mut scene = scene(&columns, "scatter:x,y", keyed);
        let mut spec = scene.spec();
        spec.look.bare = true;
        spec.chart.domains = vec![Brush::range("x", 0.0, 100.0), Brush::range("y", 0.0, 100.0)];
        scene.set_spec(&spec).unwrap();
        for at in [0.75, 0.0, 0.25] {
            let frame = scene.render(&mut renderer, Viewport::new(400, 400), at).unwrap();
            let inked = Vec::from_iter(frame.enumerate_pixels().filter(|(_, y, pixel)| *y > 60 && pixel[0] < 250));
            let mean = |of: fn(u32, u32) -> u32| {
                inked.iter().map(|(x, y, _)| f64::from(of(*x, *y)) + 0.5).sum::<f64>() / inked.len() as f64
            };
            let (x, y) = (mean(|x, _| x), mean(|_, y| y));
            assert!(
                (x - 40.0 - 320.0 * at).abs() < 1.1 && (y - 320.0 + 160.0 * at).abs() < 1.1,
                "{keys} at {at}: {x}, {y}"
            );
        }
    }
}

#[test]
fn a_window_holds_the_events_after_its_start_and_up_to_now() {
    let mut times = Vec::from_iter((0..500).map(|row| (chance(5, row) * 200.0).floor()));
    times.extend([0.0, 200.0]);
    let kind = |row: usize| ["a", "b", "c"][row % 3];
    let columns =
        [Column::numbers("t", times.clone()), Column::categories("kind", (0..502).map(|row| Some(kind(row))))];
    for window in [Some(30.0), None] {
        let mut scene = scene(&columns, "bar:kind", |chart| {
            (chart.window, chart.cumulative) = (window.map(|own: f64| own.to_string()), window.is_none());
        });
        for now in [200.0, 0.0, 14.0, 30.0, 111.0, 111.5] {
            let is_shown = |row: &usize| times[*row] <= now && window.is_none_or(|window| times[*row] > now - window);
            let count = |name: &str| {
                (name.to_owned(), (0..502).filter(is_shown).filter(|&row| kind(row) == name).count() as f64)
            };
            assert_near(&marks(&mut scene, now / 200.0, "value"), &["a", "b", "c"].map(count));
        }
    }
}

#[test]
fn a_key_twice_at_one_time_is_aggregated_as_the_view_says_or_refused() {
    let folder = Folder::new();
    folder.write("a.csv", "k,t,v,n\nA,0,1,1\nA,0,5,3\nA,10,9,1\nB,0,2,1\nB,10,4,1\n");
    for (view, wanted) in [("k,v", "7.5"), ("k,mean(v)", "6"), ("k,max(v)", "7"), ("k", "1.5"), ("k --weight n", "2.5")]
    {
        folder.run(&format!("animate a.csv --time t --key k --at 0.5 --values v.csv --view bar:{view}"));
        assert_eq!(folder.text("v.csv").lines().nth(1), Some(&*format!("A,{wanted},0")), "{view}");
    }
    folder.refuses("animate a.csv --time t --key k --view scatter:v,n -o a.png", 1, &["rows 0 and 1", "'A' at 0"]);
}

#[test]
fn a_wide_table_is_played_by_its_columns_and_mistakes_are_named() {
    let folder = Folder::new();
    folder.write("a.csv", "Name,1990,2000,2020\nA,1,,7\nB,5,6,2\nC,,3,\n");
    let race = "animate a.csv --time-columns 1990..2020 --view bar:Name,value --top 2";
    let said = folder.run(&format!("{race} --at 0.5 --values v.csv")).stderr;
    assert_eq!(folder.text("v.csv"), "label,value,estimated\nB,5,0\nA,4,1\n");
    assert!(String::from_utf8_lossy(&said).contains("'Name' has each value once"));
    folder.refuses(&format!("{race} --key Name --window 3 -o a.png"), 2, &["--window"]);
    folder.refuses(&format!("{race} --window soon -o a.png"), 1, &["window", "'soon'"]);
    folder.refuses("animate a.csv --time-columns 1990..2021 --view bar -o a.png", 1, &["2021", "2020"]);
    folder.refuses("animate a.csv --time Name --view bar -o a.png", 1, &["'Name' holds text"]);
    folder.refuses("animate a.csv --view bar -o a.png", 2, &["--time"]);
    assert!(String::from_utf8_lossy(&folder.run(&format!("{race} --trails -o a.png")).stderr).contains("--trails"));
}

#[test]
fn every_view_plays_by_key_and_by_window_even_when_nothing_is_on_show() {
    let (columns, mut renderer) = (columns_of(&journeys(1)), Renderer::headless().unwrap());
    for name in view_names().iter().map(String::as_str).filter(|&name| name != "node-link") {
        let own = match name {
            "bar" | "pie" | "donut" => "k,v",
            "linear" | "spiral" | "line" | "area" | "stream" => "t,v",
            "swarm" | "box" => "v,side",
            "choropleth" => "land,v",
            _ if name.starts_with("sunburst") || name.starts_with("treemap") => "side,k,v",
            _ => "v,w",
        };
        for (window, split) in [(None, None), (Some("8"), None), (None, Some("side")), (Some("8"), Some("side"))] {
            let mut scene = scene(&columns, &format!("{name}:{own}"), |chart| {
                (chart.window, chart.split) = (window.map(Into::into), split.map(Into::into));
                (chart.key, chart.highlight) = (window.is_none().then(|| "k".into()), vec![0]);
            });
            // No event lies within 8 of 30.
            let [first, gap, last, again] = [0.125, 0.3, 1.0, 0.125].map(|at| {
                scene.values(at).ok();
                scene.render(&mut renderer, Viewport::new(320, 200), at).unwrap()
            });
            assert!(first == again && first != gap && gap != last, "{name} {window:?} {split:?}");
        }
    }
}

#[test]
fn a_race_and_its_axis_move_with_no_jump() {
    let mut renderer = Renderer::headless().unwrap();
    let mut spec = Spec::animate("demo:gapminder", "bar:country,pop".parse::<View>().unwrap(), "year");
    (spec.chart.top, spec.look.bare) = (Some(12), true);
    let mut scene = Scene::load(&spec).unwrap();
    let frames = Vec::from_iter(
        (0..=1500).map(|step| scene.render(&mut renderer, Viewport::new(160, 240), f64::from(step) / 1500.0).unwrap()),
    );
    let steps = Vec::from_iter(frames.windows(2).map(|pair| difference(&pair[0], &pair[1])));
    // Two of the shortest bars that changed places at once would differ by about 0.6.
    assert!(steps.iter().all(|&step| step < 0.3), "{}", steps.iter().copied().fold(0.0, f64::max));
    assert!(difference(&frames[0], &frames[1500]) > 2.0);
}

#[test]
fn a_map_puts_a_place_where_its_projection_does() {
    let columns = vec![Column::numbers("lon", vec![10.0]), Column::numbers("lat", vec![30.0])];
    let mut spec = Spec::morph("", "map".parse::<View>().unwrap(), "map".parse::<View>().unwrap());
    (spec.look.bare, spec.look.palette) = (true, vec!["#ff0000".parse().unwrap()]);
    spec.chart.domains = vec![Brush::range("lon", 0.0, 40.0), Brush::range("lat", 0.0, 60.0)];
    spec.chart.projection = Some(vizmorph::spec::Projection::Cylindrical);
    let frame = Scene::new(Table::new(columns).unwrap(), &spec).unwrap().render(
        &mut Renderer::headless().unwrap(),
        Viewport::new(400, 400),
        1.0,
    );
    let inked = pixels_near(&frame.unwrap(), [255, 38, 38]);
    let mean = |of: fn(&(u32, u32)) -> u32| f64::from(inked.iter().map(of).sum::<u32>()) / inked.len() as f64 + 0.5;
    // Equal areas put the parallels at their sines.
    let y = 400.0 * (1.0 - 30_f64.to_radians().sin() / 60_f64.to_radians().sin());
    assert!((mean(|at| at.0) - 100.0).abs() < 0.6 && (mean(|at| at.1) - y).abs() < 0.6);
}

#[test]
fn a_heat_map_has_the_aggregate_of_each_pair_of_groups() {
    let folder = Folder::new();
    folder.write("a.csv", "a,b,v\np,x,1\np,x,4\nq,x,7\nq,y,\nq,y,2\n");
    for (value, wanted) in [("", "2 1 2"), (",v", "5 7 2"), (",mean(v)", "2.5 7 2")] {
        folder.run(&format!("morph a.csv --from table --to heatmap:a,b{value} --values v.csv"));
        let lines = ["\"p, x\",#,p,x", "\"q, x\",#,q,x", "\"q, y\",#,q,y"].into_iter().zip(wanted.split(' '));
        assert!(
            folder.text("v.csv").lines().skip(1).eq(lines.map(|(line, value)| line.replace('#', value))),
            "{value}"
        );
    }
}
