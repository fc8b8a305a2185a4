//! The morph's geometry and its gestures, with no window and no adapter.

use glam::Vec2;

use super::*;
use crate::data::{Column, Synthetic, Table};
use crate::guides::Heading;
use crate::spec::{Brush, ChartSpec};

/// The figure with a chart, driven by blends from 0 to 1.
struct Bench {
    figure: TableParallel,
    chart: Chart,
    timing: Timing,
}

fn scene_of(table: Table, timing: Timing) -> Bench {
    Bench { figure: TableParallel::default(), chart: Chart::of_table(table, ChartSpec::default()).unwrap(), timing }
}

fn clusters(rows: usize) -> Bench {
    scene_of(Synthetic::Clusters.table(rows, 1).unwrap(), Timing::Staged)
}

impl Bench {
    fn at(&self, blend: f32) -> Place {
        let viewport = Viewport::default();
        Place {
            viewport,
            body: Heading::body_for(&self.chart.look, &[], viewport),
            blend,
            timing: self.timing,
            gathers: false,
        }
    }

    fn plot(&self, blend: f32) -> Plot {
        let schedule = TableParallel::default().schedule(&self.chart, self.at(blend));
        Sizes::new(&self.chart)
            .layout(&self.chart, plain_plot(&self.chart, self.at(blend)), &self.figure.poser.pose(&schedule, blend))
            .plot
    }

    /// The point on an axis, in plain parallel coordinates.
    fn on_axis(&self, axis: usize, unit: f32) -> Vec2 {
        let slot = self.plot(1.0).slots[axis];
        vec2(slot.x, slot.y_of(unit))
    }

    fn perform(&mut self, blend: f32, inputs: &[Input]) {
        let place = self.at(blend);
        for &input in inputs {
            self.figure.input(input, &mut self.chart, place);
        }
        while self.figure.glide(0.05, &mut self.chart, place) {}
    }

    fn drag(&mut self, from: Vec2, to: Vec2) {
        self.perform(
            1.0,
            &[Input::Press { id: 0, at: from }, Input::Drag { id: 0, at: to }, Input::Release { id: 0, at: to }],
        );
    }

    fn tap(&mut self, position: f32, at: Vec2) {
        self.perform(position, &[Input::Press { id: 0, at }, Input::Release { id: 0, at }]);
    }
}

#[test]
fn no_value_jumps_and_columns_go_one_at_a_time_once_every_row_fits() {
    for (rows, timing) in [(10, Timing::Staged), (300, Timing::Staged), (300, Timing::Basic)] {
        let scene = scene_of(Synthetic::Clusters.table(rows, 1).unwrap(), timing);
        let mut before: Option<Vec<Vec2>> = None;
        for step in 0..=600 {
            let plot = scene.plot(step as f32 / 600.0);
            let points: Vec<Vec2> = plot
                .slots
                .iter()
                .flat_map(|slot| [0, 9].map(|row| plot.point(&scene.chart, slot, row).unwrap()))
                .collect();
            let farthest = before.iter().flatten().zip(&points).map(|(a, b)| a.distance(*b)).fold(0.0, f32::max);
            assert!(farthest < 25.0, "{farthest} points at step {step}");
            before = Some(points);
            if timing == Timing::Staged && plot.slots[0].open > 0.0 {
                assert!(plot.slots.iter().filter(|slot| slot.open > 0.0 && slot.slide < 1.0).count() <= 1);
                assert!(plot.rows.y(0) >= plot.top && plot.rows.y(rows - 1) <= plot.bottom);
            }
        }
    }
}

#[test]
fn a_title_turns_its_column_alone_and_back() {
    let mut scene = clusters(300);
    let title = |scene: &Bench| {
        let plot = scene.plot(0.0);
        vec2(plot.slots[2].x, plot.header.center().y)
    };
    scene.tap(0.0, title(&scene));
    let plot = scene.plot(0.0);
    assert_eq!(plot.slots.iter().map(|slot| slot.slide).collect::<Vec<_>>(), [0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
    scene.tap(0.0, title(&scene));
    assert!(scene.plot(0.0).squeeze == 0.0 && scene.plot(0.0).slots.iter().all(|slot| slot.open == 0.0));
}

#[test]
fn brushes_are_drawn_moved_resized_and_removed_in_data_units() {
    let column = |name: &str| Column::numbers(name, (0..=100).map(f64::from).collect());
    let mut scene = scene_of(Table::new(vec![column("a"), column("b")]).unwrap(), Timing::Staged);
    let brushes = |scene: &Bench| scene.chart.settings.brushes.clone();
    scene.drag(scene.on_axis(0, 0.1), scene.on_axis(0, 0.3));
    scene.drag(scene.on_axis(0, 0.8), scene.on_axis(0, 1.2));
    assert_eq!(brushes(&scene), [Brush::range("a", 10.0, 30.0), Brush::range("a", 80.0, 100.0)]);
    assert_eq!(scene.chart.selection.as_ref().unwrap().count, 42);

    scene.drag(scene.on_axis(0, 0.2), scene.on_axis(0, 0.4));
    scene.chart.flip(0);
    scene.perform(1.0, &[]);
    scene.drag(scene.on_axis(0, 0.5) + vec2(15.0, 10.0), scene.on_axis(0, 0.6));
    scene.tap(1.0, scene.on_axis(0, 0.9));
    assert_eq!(brushes(&scene), [Brush::range("a", 30.0, 60.0)]);
}

#[test]
fn two_fingers_brush_two_axes_at_once() {
    let mut scene = clusters(300);
    let [a, b, c, d] = [(0, 0.0), (0, 0.5), (5, 1.0), (5, 0.6)].map(|(axis, unit)| scene.on_axis(axis, unit));
    let (press, drag) = (|id, at| Input::Press { id, at }, |id, at| Input::Drag { id, at });
    scene.perform(
        1.0,
        &[press(1, a), press(2, c), drag(2, d), drag(1, a.midpoint(b)), drag(1, b), Input::Cancel { id: 1 }],
    );
    assert_eq!(scene.chart.settings.brushes[0], Brush::values("group", ["alder", "birch"]));
    assert!(matches!(&scene.chart.settings.brushes[1..], [Brush::Range { column, .. }] if column == "length"));
}

#[test]
fn hovering_finds_the_same_row_in_either_form() {
    let mut scene = clusters(12);
    for position in [0.0, 1.0] {
        let plot = scene.plot(position);
        let [left, right] = [0, 1].map(|slot| plot.point(&scene.chart, &plot.slots[slot], 7).unwrap());
        scene.perform(position, &[Input::Hover(left.midpoint(right))]);
        assert_eq!(scene.chart.hovered.map(|(row, _)| row), Some(7));
    }
}

#[test]
fn the_last_of_eighty_columns_and_of_many_rows_can_be_scrolled_to() {
    let mut scene = scene_of(Synthetic::Wide.table(5000, 1).unwrap(), Timing::Staged);
    scene.perform(0.0, &[Input::Scroll { at: vec2(600.0, 400.0), by: Vec2::splat(-1e6) }]);
    let table = scene.plot(0.0);
    assert!(table.clip.contains(table.point(&scene.chart, &table.slots[79], 4999).unwrap()));
    let axes = scene.plot(1.0);
    assert!(axes.body.contains(scene.on_axis(79, 0.5)) && axes.slots[79].x - axes.slots[78].x >= 90.0);
}
