//! What lies between two steps of a story, read from its frames with no adapter.

use glam::Vec2;

use crate::marks::{Frame, Label, Marks, Piece, Viewport};
use crate::spec::Spec;
use crate::stage::{Input, Moment};
use crate::{Result, Scene};

const ROWS: &str = "name,kind,x,y\nann,a,0,0\nbob,a,20,30\ncy,b,40,10\ndi,b,100,100\n";

fn story(chart: &str, steps: &[&str]) -> Result<Scene> {
    story_of(ROWS, chart, steps)
}

/// Steps take a second and hold for none, so with two of them the position is that in the morph.
pub(super) fn story_of(rows: &str, chart: &str, steps: &[&str]) -> Result<Scene> {
    let folder = tempfile::tempdir().unwrap();
    let steps = Vec::from_iter(steps.iter().map(|step| format!("[[step]]\nhold = 0\nduration = 1\n{step}\n"))).concat();
    let text = format!("version = 2\n[data]\nfile = 'a.csv'\n[chart]\n{chart}\n{steps}");
    for (name, text) in [("a.csv", rows), ("b.csv", "name,x,y\ndi,0,0\neve,50,50\nann,100,100\n"), ("s.toml", &text)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    Scene::load(&Spec::open(folder.path().join("s.toml"))?)
}

pub(super) fn frame(scene: &mut Scene, at: f64) -> Frame {
    scene.frame(Viewport::default(), at)
}

pub(super) fn pieces(frame: &Frame) -> Vec<Piece> {
    let layers =
        frame.layers.iter().filter_map(|(_, marks)| if let Marks::Pieces(own) = marks { Some(own) } else { None });
    let steps = layers.flat_map(|own| own.runs.0.iter().flat_map(|(_, run)| run.iter()).map(move |step| (own, step)));
    steps
        .filter_map(|(own, step)| Some(own.now(step)?.faded(own.opacity)))
        .filter(|piece| piece.color.opacity() > 0.02)
        .collect()
}

pub(super) fn said<'a>(frame: &'a Frame, text: &'a str) -> impl Iterator<Item = &'a Label> {
    frame.labels().filter(move |label| label.text == text)
}

const SCATTER: &str = "view = 'scatter:x,y'";

#[test]
fn a_shared_axis_stays_and_its_ticks_keep_pace_with_the_rows() {
    let mut scene = story("", &[SCATTER, "view = 'scatter:x,y'\ndomains = ['x=-100..100']"]).unwrap();
    let mut places = Vec::new();
    for step in 0..=20 {
        let frame = frame(&mut scene, f64::from(step) / 20.0);
        let tick = said(&frame, "40").max_by(|a, b| a.anchor.y.total_cmp(&b.anchor.y)).unwrap().anchor;
        assert!((tick.x - pieces(&frame)[2].center.x).abs() < 0.1 && tick.y > 600.0, "at step {step}");
        assert!(said(&frame, "x").count() == 1 && said(&frame, "y").count() == 1);
        places.push(tick.x);
    }
    assert!(places.is_sorted() && places[20] > places[0] + 300.0);
}

#[test]
fn filtered_rows_leave_before_the_rest_close_up() {
    let mut scene = story("", &[SCATTER, "view = 'scatter:x,y'\nfilters = ['x=..50']"]).unwrap();
    let [start, leaving, left, end] = [0.0, 0.4, 0.55, 1.0].map(|at| pieces(&frame(&mut scene, at)));
    let third = |pieces: &[Piece]| {
        pieces.iter().map(|piece| piece.center.x).filter(|&x| (300.0..1200.0).contains(&x)).fold(0.0, f32::max)
    };
    assert_eq!([&start, &leaving, &left, &end].map(Vec::len), [4, 4, 3, 3]);
    assert_eq!(third(&leaving), third(&start));
    assert!(end[2].center.x > 1200.0 && left[2].center.x < start[2].center.x + 100.0);
}

#[test]
fn rows_gather_at_the_height_of_their_mean() {
    let mut scene = story("", &[SCATTER, "view = 'bar:kind,mean(y)'"]).unwrap();
    let tops = Vec::from_iter(pieces(&frame(&mut scene, 1.0)).iter().map(|bar| bar.center.y - bar.half_width));
    let dots = Vec::from_iter(pieces(&frame(&mut scene, 0.9)).into_iter().filter(|piece| piece.reach == Vec2::ZERO));
    assert_eq!(Vec::from_iter(dots.iter().map(|dot| dot.center.y.round())), [0, 0, 1, 1].map(|bar| tops[bar].round()));
}

#[test]
fn a_new_colour_leaves_a_designed_pair_on_its_route() {
    let texts = |chart: &str, second: &str| {
        let mut scene = story(chart, &["view = 'table:x,y'", second]).unwrap();
        let frames = Vec::from_iter((1..10).map(|tenth| frame(&mut scene, f64::from(tenth) / 10.0)));
        let mut places = Vec::from_iter(frames.iter().flat_map(|frame| said(frame, "30")).map(|label| label.anchor));
        places.sort_by_key(|at| (at.x as i32, at.y as i32));
        places.dedup();
        places
    };
    let plain = texts("", "view = 'parallel'");
    assert!(!plain.is_empty());
    assert_eq!(texts("", "view = 'parallel'\ncolor = 'kind'"), plain);
}

#[test]
fn rows_of_another_file_are_matched_by_key() {
    let steps = [SCATTER, "view = 'scatter:x,y'\ndata = { file = 'b.csv' }"];
    let mut scene = story("key = 'name'", &steps).unwrap();
    // Two swap corners and so meet in the middle, two have left, and one is yet to enter.
    let halfway = pieces(&frame(&mut scene, 0.5));
    assert!(halfway.len() == 2 && halfway[0].center.distance(halfway[1].center) < 1.0, "{halfway:?}");
    assert_eq!(pieces(&frame(&mut scene, 1.0)).len(), 3);
    assert!(story("", &steps).err().unwrap().to_string().contains("`cut = true`, or the chart a `key`"));
}

#[test]
fn a_note_travels_with_its_row_and_one_that_points_at_nothing_is_refused() {
    let noted = |view: &str, anchor: &str| format!("view = '{view}'\nnote = [{{ text = 'here', {anchor} }}]");
    let mut scene =
        story("label = 'name'", &[&noted("scatter:x,y", "row = 'cy'"), &noted("scatter:y,x", "row = 'cy'")]).unwrap();
    let offsets = [0.0, 0.4, 0.6, 1.0].map(|at| {
        let frame = frame(&mut scene, at);
        said(&frame, "here").next().unwrap().anchor - pieces(&frame)[2].center
    });
    assert!(offsets.iter().all(|offset| offset.distance(offsets[0]) < 0.1), "{offsets:?}");
    for (view, anchor, cause) in [
        ("bar:kind", "bar = 'c'", "no bar"),
        ("bar:kind", "row = 9", "no row 9"),
        ("scatter:x,y", "at = [5, 500]", "5, 500"),
    ] {
        assert!(story("", &[&noted(view, anchor)]).err().unwrap().to_string().contains(cause), "{anchor}");
    }
}

#[test]
fn a_step_plays_its_span_and_the_next_may_keep_where_it_ended() {
    let steps = ["view = 'bar:kind'\ntime = '0..40'\ntitle = 'So far'", "view = 'pie:kind'\nkeep = true"];
    let mut scene = story("time = 'x'\ncumulative = true", &steps).unwrap();
    for (at, clock, values) in [(0.25, "20", [2.0, 0.0]), (1.0, "40", [2.0, 1.0])] {
        let frame = frame(&mut scene, at);
        assert!(said(&frame, clock).any(|label| label.font.size > 20.0) && said(&frame, "So far").count() == 1);
        let found = scene.values(at).unwrap();
        assert_eq!([0, 1].map(|row| found.columns()[1].number(row).unwrap()), values);
    }
}

#[test]
fn pointing_at_a_legend_entry_greys_the_other_rows_for_as_long_as_it_lasts() {
    let mut scene = story("color = 'kind'", &[SCATTER]).unwrap();
    let before = frame(&mut scene, 1.0);
    let colors = |frame: &Frame| Vec::from_iter(pieces(frame).iter().map(|piece| piece.color));
    let mut point = |at: Vec2| {
        scene.stage.input(Input::Hover(at), Moment { viewport: Viewport::default(), seconds: 0.0 });
        colors(&frame(&mut scene, 1.0))
    };
    let focused = point(said(&before, "b").next().unwrap().anchor);
    assert!(focused[2..] == colors(&before)[2..] && focused[0] != colors(&before)[0]);
    assert_eq!(point(Vec2::new(900.0, 500.0)), colors(&before));
}

#[test]
fn a_race_of_very_many_keys_has_the_true_leaders_and_counts_them_all() {
    use crate::data::{Column, Table};
    const KEYS: usize = 70_000;
    let amount = |key: usize, time: usize| crate::random::Draws::new(time as u64, key as u64).normal().exp();
    // One in three starts late.
    let stops = Vec::from_iter((0..KEYS).flat_map(|key| (usize::from(key % 3 == 0)..3).map(move |time| (key, time))));
    let table = Table::new(vec![
        Column::categories("key", stops.iter().map(|(key, _)| Some(format!("k{key}")))),
        Column::numbers("time", stops.iter().map(|&(_, time)| time as f64).collect()),
        Column::numbers("amount", stops.iter().map(|&(key, time)| amount(key, time)).collect()),
    ]);
    let mut spec = Spec::animate("", "bar:key,amount".parse::<crate::spec::View>().unwrap(), "time");
    (spec.chart.key, spec.chart.top) = (Some("key".into()), Some(10));
    let mut scene = Scene::new(table.unwrap(), &spec).unwrap();
    for now in [0.0, 0.3, 0.53, 0.8, 1.3, 1.47, 2.0_f64] {
        let (last, share) = (now as usize, now.fract());
        let keys = (0..KEYS).filter(|key| key % 3 > 0 || now >= 1.0);
        let mut ranked =
            Vec::from_iter(keys.map(|key| (amount(key, last) * (1.0 - share) + amount(key, last + 1) * share, key)));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let frame = frame(&mut scene, now / 2.0);
        // The last places may be changing hands.
        assert!(ranked[..7].iter().all(|(_, key)| said(&frame, &format!("k{key}")).next().is_some()), "at {now}");
        assert!(
            frame.labels().any(|label| label.text.ends_with(&format!("of {}", crate::layout::count(ranked.len())))),
            "at {now}"
        );
    }
}

#[test]
fn a_long_story_keeps_few_steps_laid_out_and_draws_each_as_a_short_one_does() {
    let story = |steps: std::ops::Range<usize>| {
        let step =
            |index: usize| format!("[[step]]\nview = 'bar:Weight'\nbins = {}\nduration = 1\nhold = 1\n", 5 + index);
        let text = format!("version = 3\ndata.file = 'demo:cars'\n{}", String::from_iter(steps.map(step)));
        crate::Scene::load(&text.parse().unwrap()).unwrap()
    };
    let mut long = story(0..150);
    for step in [149, 70, 1, 148] {
        let at = (long.stops()[step] * long.duration() - 0.5) / long.duration();
        let mut short = story(step - 1..step + 1);
        let viewport = crate::Viewport::default();
        let shapes = |frame| Vec::from_iter(pieces(&frame).into_iter().map(|piece| (piece.center * 10.0).round()));
        assert_eq!(shapes(long.frame(viewport, at)), shapes(short.frame(viewport, 0.5)), "step {step}");
        let stage = long.stage.as_mut() as &mut dyn std::any::Any;
        assert_eq!(stage.downcast_mut::<super::Story>().unwrap().pairs_mut().count(), 64);
    }
}

fn texts(scene: &mut Scene, at: f64) -> Vec<String> {
    frame(scene, at).labels().map(|label| label.text.to_string()).collect()
}

#[test]
fn a_tooltip_does_not_come_back_with_its_step() {
    let mut scene = story("label = 'name'", &[SCATTER, "view = 'scatter:y,x'"]).unwrap();
    let plain = texts(&mut scene, 0.0);
    let dot = pieces(&frame(&mut scene, 0.0))[0].center;
    let [first, last] = [0.0, 1.0].map(|at| scene.moment(Viewport::default(), at));
    scene.stage.input(Input::Hover(dot), first);
    assert_ne!(texts(&mut scene, 0.0), plain);
    frame(&mut scene, 1.0);
    scene.stage.input(Input::Leave, last);
    assert_eq!(texts(&mut scene, 0.0), plain);
}

#[test]
fn yearly_dates_get_a_bar_each() {
    let rows = String::from_iter((2001..=2017).map(|year| format!("{year}-01-01,{}\n", year - 2000)));
    let mut scene = story_of(&format!("year,amount\n{rows}"), "", &["view = 'bar:year,amount'"]).unwrap();
    let values = scene.values(1.0).unwrap();
    let amounts = Vec::from_iter((0..values.rows()).filter_map(|row| values.columns()[1].number(row)));
    assert_eq!(amounts, Vec::from_iter((1..=17).map(f64::from)));
}

#[test]
fn a_bar_that_loses_its_name_as_it_passes_another_loses_its_number_too() {
    // For one year in the middle, one is far ahead, so the two have unlike lengths as they pass.
    let of_year = |year: u32| format!("ann,{year},200\nbob,{year},{}\n", if year == 1950 { 900 } else { 10 });
    let rows = format!("name,year,amount\n{}", String::from_iter((1900..=2000).map(of_year)));
    let step = "view = 'bar:name,amount'\ntop = 2\ntime = '..'";
    let mut scene = story_of(&rows, "time = 'year'\nkey = 'name'", &[step]).unwrap();
    let mut least = 2;
    for position in (4800..=5200).map(|step| f64::from(step) / 10_000.0) {
        let frame = frame(&mut scene, position);
        let readable = Vec::from_iter(frame.labels());
        let names = Vec::from_iter(readable.iter().filter(|label| ["ann", "bob"].contains(&&*label.text)));
        least = least.min(names.len());
        let [name] = names[..] else { continue };
        let is_beside =
            |label: &&&Label| label.anchor.x > name.anchor.x && (label.anchor.y - name.anchor.y).abs() < 5.0;
        assert!(readable.iter().filter(is_beside).count() <= 1, "at {position}");
    }
    assert_eq!(least, 1, "the bars never met");
}
