//! Properties of every pair of views, on seeded random data, with no adapter.

use glam::{Vec2, vec2};

use super::pair::Pair;
use crate::chart::Chart;
use crate::data::{Column, Inputs, ReadOptions, Table, read_bytes};
use crate::marks::{Piece, Rows, Viewport};
use crate::random::Draws;
use crate::spec::{ChartSpec, MorphSpec, Show, Spec, Timing, View, ViewKind};
use crate::stage::{Input, Moment, Stage};

const CATEGORIES: [&str; 4] = ["north", "south", "east", "west"];

/// A graph supports every view. Its nodes have a time, two categories and three measures, some of them missing,
/// a place and a country.
pub(super) fn random_graph(seed: u64) -> Inputs {
    let count = 3 + Draws::new(seed, u64::MAX).uniform().mul_add(50.0, 0.0) as u64;
    let node = |index: u64| {
        let mut draws = Draws::new(seed, index);
        let mut pick = |options: usize| (draws.uniform() * options as f64) as usize;
        let (group, kind, day, is_whole) =
            (CATEGORIES[pick(4)], ["a", "b"][pick(2)], 1 + pick(28), index < 3 || pick(8) > 0);
        let (mass, heat, speed) =
            (0.1 + draws.uniform() * 1e3, draws.normal(), is_whole.then(|| draws.normal() * 1e-6));
        let country = ["Brazil", "Chad", "India", "Spain", "Canada"][index as usize % 5];
        serde_json::json!({"id": index, "group": group, "kind": kind, "mass": mass, "heat": heat, "speed": speed, "lon": draws.uniform() * 40.0, "lat": draws.uniform() * 30.0 + 30.0, "when": format!("2024-02-{day:02}"), "zone": country})
    };
    let link = |index: u64| serde_json::json!({"source": index, "target": crate::random::hash(seed, index) % count});
    let graph = serde_json::json!({"nodes": Vec::from_iter((0..count).map(node)), "links": Vec::from_iter((0..count).map(link))});
    read_bytes("graph.json", graph.to_string().as_bytes(), &ReadOptions::default()).unwrap().dataset.into()
}

pub(super) fn pair_with(
    inputs: &Inputs,
    from: &str,
    to: &str,
    timing: Timing,
    chart: ChartSpec,
) -> crate::Result<Pair> {
    let morph = MorphSpec { timing, ..MorphSpec::new(from.parse::<View>()?, to.parse::<View>()?) };
    let spec = Spec { chart, ..Spec::new("", Show::Morph(morph.clone())) };
    Pair::new(Chart::for_any_view(inputs, &spec, &Default::default())?, &spec, &morph)
}

fn pair(inputs: &Inputs, from: &str, to: &str) -> Pair {
    pair_with(inputs, from, to, Timing::Staged, ChartSpec::default())
        .unwrap_or_else(|error| panic!("{from} to {to}: {error}"))
}

impl Pair {
    pub(super) fn at(&self, position: f64) -> Moment {
        Moment { viewport: Viewport::default(), seconds: position * self.duration() }
    }

    pub(super) fn rows_at(&mut self, position: f64) -> Rows {
        let blend = self.blend(self.at(position).seconds);
        self.route.rows(Viewport::default(), blend)
    }

    fn perform(&mut self, position: f64, inputs: &[Input]) {
        for &input in inputs {
            self.input(input, self.at(position));
        }
        while self.glide(0.1, self.at(position)) {}
    }

    fn drag(&mut self, position: f64, from: Vec2, to: Vec2) {
        self.perform(
            position,
            &[Input::Press { id: 0, at: from }, Input::Drag { id: 0, at: to }, Input::Release { id: 0, at: to }],
        );
    }
}

fn seen(rows: &Rows, row: usize) -> Vec<Piece> {
    rows.of(row).filter(|piece| !piece.color.is_invisible()).collect()
}

/// The farthest that a clearly visible part of one picture of a row is from the whole of the other.
fn apart(a: &[Piece], b: &[Piece]) -> f32 {
    let one_way = |a: &[Piece], b: &[Piece]| {
        let points = a
            .iter()
            .filter(|piece| piece.color.opacity() > 0.3)
            .flat_map(|piece| [-1.0, 0.0, 1.0].map(|along| piece.point(along, 0.0)));
        points.map(|point| b.iter().map(|piece| piece.distance(point)).fold(1e4, f32::min)).fold(0.0, f32::max)
    };
    one_way(a, b).max(one_way(b, a))
}

#[test]
fn every_pair_ends_on_its_plain_views_and_gets_there_with_no_jump() {
    let names = ViewKind::ALL.map(ViewKind::name);
    for (index, (from, to)) in names.into_iter().flat_map(|from| names.map(|to| (from, to))).enumerate() {
        let (inputs, timing) = (random_graph(index as u64), [Timing::Staged, Timing::Basic][index % 3 / 2]);
        let mut morph = pair_with(&inputs, from, to, timing, ChartSpec::default())
            .unwrap_or_else(|error| panic!("{from} to {to}: {error}"));
        let count = morph.chart.rows();
        for (position, name) in [(0.0, from), (1.0, to)] {
            let (end, plain) = (morph.rows_at(position), pair(&inputs, name, name).rows_at(0.5));
            assert!((0..count).all(|row| seen(&end, row) == seen(&plain, row)), "{from} to {to} at {position}");
        }
        // Each end, the middle, and an even spread.
        let positions = [0.0, 0.1, 0.5, 0.9, 0.9999].into_iter().chain((1..23).map(|step| f64::from(step) / 23.0));
        for position in positions {
            let (before, after) = (morph.rows_at(position), morph.rows_at(position + 1e-4));
            for row in 0..count.min(12) {
                let (before, after) = (seen(&before, row), seen(&after, row));
                let is_finite = |piece: &Piece| {
                    piece.center.is_finite() && piece.reach.is_finite() && piece.half_width >= 0.0 && piece.bend >= 0.0
                };
                assert!(before.iter().all(is_finite), "{from} to {to} at {position}: {before:?}");
                assert!(
                    apart(&before, &after) < 6.0,
                    "{from} to {to}: row {row} jumps {} at {position}: {before:?} to {after:?}",
                    apart(&before, &after)
                );
            }
        }
    }
}

fn masses(morph: &Pair) -> Vec<f64> {
    let masses = morph.chart.table.columns()[morph.chart.table.index_of("mass").unwrap()].as_numbers().unwrap();
    masses.iter().map(|mass| mass / masses.iter().sum::<f64>()).collect()
}

#[test]
fn each_row_has_its_share_of_the_area() {
    for seed in 0..10 {
        for view in [
            "bar:group,mass",
            "pie:group,mass",
            "treemap-squarified:group,kind,mass",
            "treemap-sliced:group,kind,mass",
            "treemap:group,kind,mass",
        ] {
            let mut morph = pair(&random_graph(seed), view, view);
            let rows = morph.rows_at(0.0);
            let areas: Vec<f64> =
                (0..morph.chart.rows()).map(|row| rows.piece(row, 0).unwrap().area().into()).collect();
            for (area, share) in areas.iter().zip(masses(&morph)) {
                assert!((area / areas.iter().sum::<f64>() - share).abs() < 1e-4, "{view}, seed {seed}");
            }
        }
    }
}

#[test]
fn a_sunburst_keeps_every_share_while_it_straightens() {
    let flare = crate::demo::load("flare", &ReadOptions::default()).unwrap().dataset.into();
    let Inputs::Hierarchy(hierarchy) = &flare else { panic!("flare is a hierarchy") };
    let mut morph = pair(&flare, "sunburst", "treemap");
    for position in [0.0, 0.3, 0.6, 0.9, 1.0] {
        let rows = morph.rows_at(position);
        // The angle of a wedge, and at last the height of a band.
        let extent = |row: usize| {
            rows.piece(row, 0).map(|piece| if position < 1.0 { piece.bend } else { piece.reach.length() }).unwrap()
        };
        let whole: f32 = (0..morph.chart.rows()).map(extent).sum();
        for (row, leaf) in hierarchy.leaves().enumerate() {
            assert!((f64::from(extent(row) / whole) - hierarchy.size(leaf) / hierarchy.size(0)).abs() < 1e-5);
        }
        assert!(position > 0.0 || (whole - std::f32::consts::PI).abs() < 1e-3);
    }
}

#[test]
fn a_spiral_turns_clockwise_once_a_period_and_grows_evenly_from_unsorted_times() {
    let hours: Vec<f64> = (0..240).map(|row| f64::from(row * 7 % 240)).collect();
    let wave = hours.iter().map(|hour| (hour / 24.0 * std::f64::consts::TAU).sin()).collect();
    let table = Table::new(vec![
        Column::times("at", hours.iter().map(|hour| hour * 3.6e6).collect()),
        Column::numbers("load", wave),
    ])
    .unwrap();
    let mut morph = pair(&Inputs::Table(table.into()), "linear", "spiral");
    assert!(morph.warnings().iter().any(|note| note.to_string().contains("period of 1 day")));
    let rows = morph.rows_at(1.0);
    let at = |hour: f64| rows.piece(hours.iter().position(|&own| own == hour).unwrap(), 0).unwrap();
    let steps = [6.0, 30.0, 54.0, 198.0].map(|hour| at(hour + 24.0).center - at(hour).center);
    // Six in the morning is a quarter turn from the top, so a day later lies to its right.
    assert!(
        steps.iter().all(|step| step.distance(steps[0]) < 0.05 && step.x > 15.0 && step.y.abs() < step.x / 5.0),
        "{steps:?}"
    );
    let ([red, _, blue, _], [other_red, _, other_blue, _]) = (at(6.0).color.to_rgba(), at(18.0).color.to_rgba());
    assert!(blue > red && other_red > other_blue);

    morph.drag(0.0, vec2(800.0, 100.0), vec2(650.0, 250.0));
    assert_eq!(morph.cue().map(|cue| cue.seconds / morph.duration()), Some(0.5));
}

#[test]
fn an_axis_of_a_matrix_is_turned_lengthened_and_hidden_by_hand() {
    let mut morph = pair(&random_graph(5), "splom:mass,heat,speed", "hyperbox:mass,heat,speed");
    morph.perform(0.0, &[Input::Hover(Vec2::ZERO)]);
    let is_axis =
        |morph: &mut Pair, at: Vec2| morph.input(Input::Hover(at), morph.at(0.0)).cursor == crate::stage::Cursor::Grab;
    let grip = (0..200).map(|y| vec2(400.0, y as f32)).find(|&at| is_axis(&mut morph, at)).unwrap() + vec2(0.0, 2.0);
    morph.drag(0.0, grip, grip + vec2(120.0, 0.0));
    assert!(morph.chart.settings.lengths["mass"] > 1.2);
    morph.drag(0.0, grip, grip - vec2(900.0, 0.0));
    assert_eq!((morph.chart.settings.lengths["mass"], morph.rows_at(0.0).of(0).count()), (0.0, 1));

    morph.perform(0.0, &[Input::Secondary(vec2(640.0, grip.y))]);
    assert!(matches!(morph.spec().show, Show::Morph(own) if own.axes == Some(vec!["heat".into()])));
}

#[test]
fn the_tracking_exercise_scores_the_line_that_is_picked() {
    let mut chart = ChartSpec::default();
    chart.dots.track = true;
    let mut morph = pair_with(&random_graph(8), "node-link", "parallel", Timing::Basic, chart).unwrap();
    let texts = |morph: &mut Pair| -> String {
        let layers = morph.frame(morph.at(1.0)).layers.into_iter();
        layers
            .flat_map(|(_, marks)| if let crate::marks::Marks::Labels(labels) = marks { labels } else { Vec::new() })
            .map(|label| label.text + "\n")
            .collect()
    };
    for (offset, verdict) in [(0, "Yes. 1 of 1"), (1, "No, it was this one. 1 of 2")] {
        morph.perform(0.0, &[]);
        assert!(morph.cue().is_some_and(|cue| cue.plays) && texts(&mut morph).contains("Click where it is now"));
        let (pool, target) = morph.exercise.as_ref().unwrap().target().unwrap();
        let crate::tracking::MarkId::Row(row) = pool.answers[(target.answer + offset) % pool.answers.len()].id else {
            panic!()
        };
        let at = morph.rows_at(1.0).of(row).next().unwrap().point(-0.6, 0.0);
        morph.input(Input::Release { id: 0, at }, morph.at(1.0));
        assert!(texts(&mut morph).contains(verdict), "{}", texts(&mut morph));
    }
}

#[test]
fn data_that_cannot_support_a_view_is_told_what_is_needed() {
    let refusal = |columns: Vec<Column>, view: &str| {
        let inputs = Inputs::Table(Table::new(columns).unwrap().into());
        pair_with(&inputs, "table", view, Timing::Staged, ChartSpec::default()).err().expect(view).to_string()
    };
    let numbers = || Column::numbers("n", (0..50).map(|row| f64::from(row) - 3.0).collect());
    let names = || Column::categories("c", (0..50).map(|row| Some(CATEGORIES[row % 4])));
    assert!(refusal(vec![numbers(), names()], "node-link").contains("needs a graph"));
    assert!(refusal(vec![numbers()], "sunburst").contains("hierarchy"));
    assert!(refusal(vec![numbers()], "scatter").contains("two columns"));
    assert!(refusal(vec![numbers()], "hyperbox").contains("from 2"));
    assert!(refusal(vec![names()], "spiral").contains("numbers"));
    assert!(refusal(vec![numbers(), names()], "pie:c,n").contains("negative"));
}

#[test]
fn random_fingers_on_any_pair_leave_a_spec_that_builds() {
    let pairs = [
        ("table", "parallel"),
        ("splom", "hyperbox"),
        ("linear", "spiral"),
        ("sunburst", "treemap"),
        ("node-link", "parallel"),
        ("parallel:mass,heat", "bar"),
    ];
    for (seed, (from, to)) in (0..).zip(pairs) {
        let inputs = random_graph(seed);
        let mut morph = pair(&inputs, from, to);
        for step in 0..800 {
            let mut draws = Draws::new(seed, step);
            let [kind, finger, x, y, position] = [(); 5].map(|()| draws.uniform());
            let (id, at) = ((finger * 3.0) as u64, vec2(x as f32 * 1400.0 - 60.0, (y * y) as f32 * 800.0));
            let (drag, scroll) = (Input::Drag { id, at }, Input::Scroll { at, by: at - 300.0 });
            let inputs = [
                Input::Press { id, at },
                drag,
                drag,
                Input::Release { id, at },
                Input::Hover(at),
                Input::Secondary(at),
                scroll,
            ];
            let moment = morph.at((position * 2.0 - 0.5).clamp(0.0, 1.0));
            morph.input(inputs[(kind * 7.0) as usize], moment);
            morph.glide(0.03, moment);
            morph.frame(moment);
        }
        let spec = morph.spec();
        assert_eq!(super::build(&inputs, &spec, None, &Default::default()).unwrap().spec(), spec);
    }
}
