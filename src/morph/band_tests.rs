//! Areas and lines that divide, read from the frames of stories with no adapter.

use std::collections::BTreeSet;

use glam::Vec2;

use super::story_tests::{frame, pieces, said, story_of};
use crate::Scene;
use crate::layout::Rect;
use crate::marks::{Color, Frame, Marks, encloses};

const AREA: &str = "view = 'area:year,sum(sales)'";
const LINE: &str = "view = 'line:year,sum(sales)'";

/// In each of ten years, shop `n` sells `n` times the year's number.
fn story(shops: usize, steps: &[&str]) -> Scene {
    let row = |(shop, year): (usize, usize)| format!("shop {shop},{year},{}\n", shop * year);
    let rows: String = (1..=shops).flat_map(|shop| (1..=10).map(move |year| (shop, year))).map(row).collect();
    story_of(&format!("shop,year,sales\n{rows}"), "", steps).unwrap()
}

fn by_shop(view: &str) -> String {
    format!("{view}\ncolor = 'shop'")
}

/// From back to front.
fn outlines(frame: &Frame) -> Vec<(Vec<Vec2>, Color)> {
    let mut outlines = Vec::new();
    for (_, marks) in &frame.layers {
        let Marks::Polygons(layer) = marks else { continue };
        let outline = |index: usize| Some((layer.rings_of(index).next()?.collect(), layer.color_of(index)));
        outlines.extend((0..layer.list.len()).filter_map(outline));
    }
    outlines
}

fn bounds(ring: &[Vec2]) -> Rect {
    Rect::holding(ring.iter().copied())
}

/// In points, along a vertical line.
fn thickness(ring: &[Vec2], x: f32) -> f32 {
    (0..7200).filter(|&tenth| encloses(ring, Vec2::new(x, tenth as f32 / 10.0))).count() as f32 / 10.0
}

#[test]
fn every_part_of_a_divided_area_or_line_spans_all_the_years() {
    let split = format!("{AREA}\nbrushes = ['year=3..6']");
    let changes =
        [(AREA, by_shop(AREA)), (AREA, by_shop(LINE)), (LINE, by_shop(AREA)), (LINE, by_shop(LINE)), (LINE, split)];
    for (whole, parts) in &changes {
        for steps in [[whole, &**parts], [parts, whole]] {
            let mut scene = story(3, &steps);
            for step in 1..20 {
                let outlines = outlines(&frame(&mut scene, f64::from(step) / 20.0));
                let is_long = |(ring, _): &(Vec<Vec2>, Color)| bounds(ring).width() > 1000.0;
                assert!(outlines.len() >= 2 && outlines.iter().all(is_long), "{steps:?} at {step}");
            }
        }
    }
}

#[test]
fn the_layers_of_an_area_that_gains_a_colour_have_their_shares_throughout() {
    let mut scene = story(3, &[AREA, &by_shop(AREA)]);
    for step in 1..10 {
        let outlines = outlines(&frame(&mut scene, f64::from(step) / 10.0));
        let mut layers = Vec::from_iter(outlines[..3].iter().map(|(ring, _)| thickness(ring, 900.0)));
        layers.sort_by(f32::total_cmp);
        let total: f32 = layers.iter().sum();
        assert!(total > 300.0);
        for (layer, sixths) in layers.iter().zip([1.0, 2.0, 3.0]) {
            assert!((layer - total * sixths / 6.0).abs() < 0.5, "{layers:?} at {step}");
        }
    }
}

#[test]
fn no_gap_opens_in_a_stack_and_no_band_covers_another() {
    let changes = [
        "view = 'stream:year,sum(sales)'",
        "view = 'area:year,sum(sales)'\nfilters = ['shop!=shop 2']",
        "view = 'area:year,sum(sales)'\nfilters = ['shop!=shop 1', 'year>=3']",
        "view = 'area:year,sum(sales)'\nfilters = ['year>=6']\ndomains = ['year=1..10']",
    ];
    for change in changes {
        for steps in [[&by_shop(AREA), &by_shop(change)], [&by_shop(change), &by_shop(AREA)]] {
            let mut scene = story(3, &steps.map(String::as_str));
            for step in 3..8 {
                let outlines = outlines(&frame(&mut scene, f64::from(step) / 10.0));
                let layers_at = |y: u16| {
                    outlines.iter().filter(|(ring, _)| encloses(ring, Vec2::new(500.0, f32::from(y) + 0.37))).count()
                };
                let mut layers = Vec::from_iter((0..720).map(layers_at));
                layers.dedup();
                assert_eq!(layers, [0, 1, 0], "{steps:?} at {step}");
            }
        }
    }
}

#[test]
fn under_a_filter_of_times_an_area_keeps_its_peak_at_its_year() {
    let rows: String = (1..=20).map(|year| format!("{year},{}\n", if year == 15 { 100 } else { 10 })).collect();
    let steps = [AREA, &format!("{AREA}\nfilters = ['year>=11']")];
    let mut scene = story_of(&format!("year,sales\n{rows}"), "", &steps).unwrap();
    let peak = |frame: &Frame| outlines(frame)[0].0.iter().copied().min_by(|a, b| a.y.total_cmp(&b.y)).unwrap();
    let height = peak(&frame(&mut scene, 0.0)).y;
    let mut places = Vec::new();
    for step in 0..=10 {
        let frame = frame(&mut scene, f64::from(step) / 10.0);
        let peak = peak(&frame);
        assert!((peak.y - height).abs() < 1.0, "at {step}");
        assert!(said(&frame, "15").all(|tick| (tick.anchor.x - peak.x).abs() < 1.0), "at {step}");
        places.push(peak.x);
    }
    assert!(places[0] > places[10] + 200.0);
}

#[test]
fn the_layers_of_an_area_are_cut_at_the_same_years_to_become_bars() {
    // The shops grow and shrink, so equal shares of their sums lie at different years.
    let row = |year: usize| format!("a,{year},{}\nb,{year},{}\n", year * year, 40 - 6 * year);
    let rows: String = (1..=6).map(row).collect();
    let steps = [&by_shop(AREA), &by_shop("view = 'bar:year,sum(sales)'")];
    let mut scene = story_of(&format!("shop,year,sales\n{rows}"), "", &steps.map(String::as_str)).unwrap();
    let outlines = outlines(&frame(&mut scene, 0.5));
    let lefts = BTreeSet::from_iter(outlines.iter().map(|(ring, _)| bounds(ring).left.round() as i32));
    assert_eq!((outlines.len(), lefts.len()), (12, 6));
}

#[test]
fn a_brush_on_a_plain_area_shows_the_share_of_the_selected_rows() {
    let outlines = outlines(&frame(&mut story(3, &[&format!("{AREA}\nbrushes = ['shop=shop 2']")]), 1.0));
    let [all, selected] = [0, 1].map(|index| thickness(&outlines[index].0, 900.0));
    assert!(all > 300.0 && (selected - all * 2.0 / 6.0).abs() < 0.5, "{selected} of {all}");
}

#[test]
fn a_brush_leaves_the_bands_of_a_stack_where_they_were() {
    let tops = |brushes: &str| {
        let outlines = outlines(&frame(&mut story(3, &[&format!("{}\n{brushes}", by_shop(AREA))]), 1.0));
        let mut tops = Vec::from_iter(outlines.iter().map(|(ring, _)| bounds(ring).top.round() as i32));
        tops.sort();
        tops
    };
    for shop in 1..=3 {
        assert_eq!(tops(&format!("brushes = ['shop=shop {shop}']")), tops(""));
    }
}

#[test]
fn the_largest_of_many_series_have_their_colours_in_every_step() {
    let race = "view = 'bar:shop,sales'\ncolor = 'shop'\ntop = 6";
    let mut scene = story(20, &[&by_shop(AREA), race]);
    let mut bands = outlines(&frame(&mut scene, 0.0));
    bands.sort_by_cached_key(|(ring, _)| -(10.0 * thickness(ring, 900.0)) as i32);
    let mut bars = pieces(&frame(&mut scene, 1.0));
    bars.sort_by(|a, b| b.area().total_cmp(&a.area()));
    assert_eq!(Vec::from_iter(bands[..6].iter().map(|band| band.1)), Vec::from_iter(bars.iter().map(|bar| bar.color)));
}
