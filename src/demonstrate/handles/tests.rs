use glam::vec2;

use super::meter::Meter;
use super::{Handle, Practice};
use crate::Viewport;
use crate::layout::Rect;
use crate::spec::{Encoding, HandlesSpec, Show, Spec};
use crate::stage::{Input, Moment, Stage};

#[test]
fn every_handle_reads_back_its_value_and_stays_in_its_room() {
    let room = Rect::new(10.0, 20.0, 260.0, 150.0);
    for (encoding, _) in Encoding::ALL {
        let handle = Handle::filling(encoding, room);
        for value in [0.0, 0.1, 0.4, 0.85, 0.999] {
            assert!((handle.value_at(handle.knob(value)) - value).abs() < 1e-4, "{encoding:?} at {value}");
            assert!(room.grown(0.01, 0.01).contains(handle.knob(value)), "{encoding:?} at {value}");
        }
        for far in [handle.origin, vec2(-1e4, 1e4), vec2(1e4, -1e4)] {
            assert!((0.0..=1.0).contains(&handle.value_at(far)), "{encoding:?}");
        }
    }
}

#[test]
fn four_times_an_area_is_twice_as_far_out() {
    for encoding in [Encoding::AreaCircular, Encoding::AreaRectangular] {
        let handle = Handle { encoding, origin: vec2(0.0, 0.0), reach: 100.0 };
        assert!((handle.knob(0.8).length() / handle.knob(0.2).length() - 2.0).abs() < 1e-5);
    }
}

#[test]
fn re_entries_and_changes_of_direction_are_counted_but_a_tremor_is_not() {
    let counts = |values: &[f64]| {
        let mut meter = Meter::new(Encoding::Angle, 150.0);
        values.iter().for_each(|&value| meter.note(value));
        (meter.trial.re_entries, meter.trial.direction_changes)
    };
    assert_eq!(counts(&[120.0, 119.5, 140.0, 150.0, 149.5]), (0, 0));
    assert_eq!(counts(&[130.0, 120.0, 150.0, 170.0, 151.0]), (1, 3));
    assert_eq!(counts(&[170.0, 130.0, 170.0]), (2, 2));
}

#[test]
fn every_handle_is_tried_against_all_seven_targets_and_each_drag_is_a_row() {
    let mut page =
        Practice::new(&Spec::new("", Show::Handles(HandlesSpec::default())), &HandlesSpec::default()).unwrap();
    let at = Moment { viewport: Viewport::default(), seconds: 0.0 };
    for (encoding, _) in Encoding::ALL {
        let (handle, mut targets) = (page.cell(encoding, at.viewport).1, Vec::new());
        let knob = |percent: f64| handle.knob(percent as f32 / 240.0);
        for _ in 0..7 {
            let target = page.target(encoding);
            page.input(Input::Press { id: 3, at: knob(100.0) }, at);
            page.glide(0.25, at);
            page.input(Input::Drag { id: 3, at: knob(target * 1.1) }, at);
            page.glide(0.5, at);
            page.input(Input::Release { id: 3, at: knob(target * 1.1) }, at);
            targets.push(target as u32);
        }
        // Neither a tap nor a cancelled drag is a trial.
        for end in [Input::Release { id: 3, at: knob(100.0) }, Input::Cancel { id: 3 }] {
            page.input(Input::Press { id: 3, at: knob(100.0) }, at);
            page.input(end, at);
        }
        targets.sort_unstable();
        assert_eq!(targets, [25, 50, 75, 125, 150, 175, 200]);
    }
    let results = page.selection().unwrap().table;
    let numbers = |name: &str| {
        results.columns()[results.index_of(name).unwrap()].as_numbers().unwrap().iter().collect::<Vec<_>>()
    };
    assert_eq!(numbers("seconds"), [0.75; 84]);
    assert!(numbers("error").iter().all(|error| (error - 10.0).abs() < 0.01), "{:?}", numbers("error"));
}
