//! The everyday changes of a chart, read from the frames of stories with no adapter.

use std::collections::BTreeSet;

use glam::Vec2;

use super::frame_tests::{overprinted, text_outside};
use super::story_tests::{frame, pieces, said, story_of};
use crate::Scene;
use crate::marks::{Frame, Inks, Marks, Piece, Theme};
use crate::random::Draws;
use crate::spec::Spec;

const SITES: [&str; 6] = ["Alder Creek", "Birch", "Cedar Falls Experimental Farm", "Dale", "Elm Hollow", "Fir"];
const BARS: &str = "view = 'bar:site,crop'";

/// A site, a year, a variety, and two amounts.
type Row = (usize, usize, usize, f64, f64);

/// Ten varieties at each site in each of two years.
fn harvest(seed: u64) -> Vec<Row> {
    let row = |index: usize| {
        let mut draws = Draws::new(seed, index as u64);
        let size = 1.0 + 3.0 * Draws::new(seed + 1000, (index % 12) as u64).uniform();
        (index % 6, index / 6 % 2, index / 12, (size * 20.0 * draws.uniform()).ceil(), (40.0 * draws.uniform()).ceil())
    };
    (0..120).map(row).collect()
}

fn story(seed: u64, chart: &str, steps: [&str; 2]) -> Scene {
    let line = |(site, year, variety, crop, cost): Row| format!("{},y{year},v{variety},{crop},{cost}\n", SITES[site]);
    let rows: String = harvest(seed).into_iter().map(line).collect();
    story_of(&format!("site,year,variety,crop,cost\n{rows}"), chart, &steps).unwrap()
}

fn frames(scene: &mut Scene) -> Vec<Frame> {
    (0..=40).map(|step| frame(scene, f64::from(step) / 40.0)).collect()
}

/// Without the edges that set crossing shapes apart, and without the borders of a treemap.
fn shapes(frame: &Frame) -> Vec<Piece> {
    let background = Inks::new(Theme::Light, &[]).background;
    pieces(frame).into_iter().filter(|piece| piece.color.opaque() != background).collect()
}

fn left_to_right(mut shapes: Vec<Piece>) -> Vec<Piece> {
    shapes.sort_by(|a, b| a.center.x.total_cmp(&b.center.x));
    shapes
}

#[test]
fn each_group_is_one_solid_shape_in_every_frame_of_the_everyday_changes() {
    let changes = [
        ("site", BARS, "view = 'bar:site,cost'"),
        ("site", "view = 'bar:site,crop'\nfilters = ['year=y0']", "view = 'bar:site,crop'\nfilters = ['year=y1']"),
        ("site", BARS, "view = 'bar:site,crop'\nsort = 'descending'"),
        ("year", BARS, "view = 'bar:site,crop'\nbars = 'grouped'"),
        ("year", BARS, "view = 'bar:site,crop'\nbars = 'percent'"),
        ("site", BARS, "view = 'pie:site,crop'"),
        ("site", BARS, "view = 'bar:site,crop'\ntop = 6"),
        ("site", BARS, "view = 'treemap-squarified:site,crop'"),
        ("site", "view = 'pie:site,crop'", "view = 'pie:site,cost'"),
    ];
    for (seed, (color, from, to)) in (0..45).zip(changes.into_iter().cycle()) {
        let steps = if seed % 2 == 0 { [from, to] } else { [to, from] };
        let frames = frames(&mut story(seed, &format!("color = '{color}'"), steps));
        let ink = |frame: &Frame| shapes(frame).iter().map(Piece::area).sum::<f32>();
        let emptier_end = ink(&frames[0]).min(ink(&frames[40]));
        for (step, frame) in frames.iter().enumerate() {
            let context = format!("{steps:?}, seed {seed}, frame {step}");
            let shapes = shapes(frame);
            assert_eq!(shapes.len(), if color == "site" { 6 } else { 12 }, "{context}");
            assert!(shapes.iter().all(|shape| shape.cap == 0.0 && shape.color.opacity() == 1.0), "{context}");
            assert!(ink(frame) > 0.15 * emptier_end, "{context}");
            assert_eq!((text_outside(frame), overprinted(frame)), (None, None), "{context}");
        }
    }
}

#[test]
fn from_one_filter_to_another_the_numbers_count_and_agree_with_the_axis() {
    let steps = ["view = 'bar:site,crop'\nfilters = ['year=y0']", "view = 'bar:site,crop'\nfilters = ['year=y1']"];
    let sum = |site: usize, year: usize| -> f64 {
        harvest(3).into_iter().filter(|row| (row.0, row.1) == (site, year)).map(|row| row.3).sum()
    };
    let mut first_bars = BTreeSet::new();
    for (step, frame) in frames(&mut story(3, "", steps)).iter().enumerate() {
        let numbers =
            frame.labels().filter_map(|label| Some((label.text.replace(',', "").parse::<f64>().ok()?, label.anchor)));
        let bars = left_to_right(shapes(frame));
        let (ticks, totals): (Vec<_>, Vec<_>) = numbers.partition(|(_, at)| at.x < bars[0].center.x - bars[0].reach.x);
        let [(low, bottom), .., (high, top)] = ticks[..] else { panic!("frame {step} has no axis") };
        for (site, bar) in bars.iter().enumerate() {
            let read = low + (high - low) * f64::from((bar.center.y - bar.half_width - bottom.y) / (top.y - bottom.y));
            let (total, _) = totals.iter().find(|(_, at)| (at.x - bar.center.x).abs() < 1.0).unwrap();
            let [before, after] = [0, 1].map(|year| sum(site, year));
            assert!((read - total).abs() < 0.6, "frame {step}: {total} stands at {read}");
            assert!((before.min(after)..=before.max(after)).contains(total));
            assert!((step > 0 || *total == before) && (step < 40 || *total == after));
            first_bars.extend((site == 0).then_some(*total as i64));
        }
    }
    assert!(first_bars.len() > 10);
}

#[test]
fn stacked_bars_narrow_before_they_drop_and_bars_bend_into_a_pie_without_overlap() {
    let overlap = |shapes: &[Piece]| {
        let inner = |own: &Piece| [-0.9, 0.9].map(|along| [-0.9, 0.9].map(|across| own.point(along, across))).concat();
        let is_in = |point: Vec2| shapes.iter().filter(|own| own.distance(point) == 0.0).count();
        shapes.iter().flat_map(inner).map(is_in).max()
    };
    let grouped = frames(&mut story(1, "color = 'year'", [BARS, "view = 'bar:site,crop'\nbars = 'grouped'"]));
    let [start, middle, end] = [0, 18, 40].map(|step| shapes(&grouped[step]));
    let sorted =
        |shapes: &[Piece], of: fn(&Piece) -> f32| BTreeSet::from_iter(shapes.iter().map(|own| of(own).round() as i32));
    assert_eq!(sorted(&middle, |own| own.center.y), sorted(&start, |own| own.center.y));
    assert!(middle[0].reach.x < 1.1 * end[0].reach.x);
    for frame in grouped.iter().chain(&frames(&mut story(1, "", [BARS, "view = 'pie:site,crop'"]))) {
        assert_eq!(overlap(&shapes(frame)), Some(1));
    }
}

#[test]
fn unrelated_groupings_exchange_a_block_for_each_pair_with_the_size_of_its_rows() {
    let halfway = frame(&mut story(2, "", [BARS, "view = 'bar:year,crop'"]), 0.5);
    let mut heights = Vec::from_iter(shapes(&halfway).iter().map(|block| f64::from(block.half_width)));
    let mut sums = vec![0.0; 12];
    harvest(2).into_iter().for_each(|(site, year, _, crop, _)| sums[2 * site + year] += crop);
    for amounts in [&mut heights, &mut sums] {
        let total: f64 = amounts.iter().sum();
        amounts.iter_mut().for_each(|amount| *amount /= total);
        amounts.sort_by(f64::total_cmp);
    }
    assert!(heights.len() == 12 && heights.iter().zip(sums).all(|(height, sum)| (height - sum).abs() < 1e-4));
}

#[test]
fn blocks_that_float_between_two_groupings_have_no_axis_to_be_misread_against() {
    let frames = frames(&mut story(2, "", [BARS, "view = 'bar:year,crop'"]));
    assert_eq!([0, 20, 40].map(|step| said(&frames[step], "0").count()), [1, 0, 1]);
}

#[test]
fn both_sides_of_a_bar_of_mixed_signs_have_arrived_before_its_axis_does() {
    let rows = "site,crop,change\na,5,1\na,5,-9\nb,4,6\nb,3,-2\n";
    let frames = frames(&mut story_of(rows, "", &[BARS, "view = 'bar:site,change'"]).unwrap());
    let ink = |frame: &Frame| shapes(frame).iter().map(Piece::area).sum::<f32>();
    let with_axis = Vec::from_iter(frames.iter().filter(|frame| said(frame, "Sum of change").count() == 1));
    assert!(with_axis.len() > 2);
    assert!(with_axis.iter().all(|frame| (ink(frame) / ink(&frames[40]) - 1.0).abs() < 0.02));
}

#[test]
fn a_bar_divides_into_the_tiles_of_a_heat_map_without_turning_over() {
    let frames = frames(&mut story(2, "", [BARS, "view = 'heatmap:site,variety,crop'"]));
    let is_under_another =
        |shapes: &[Piece], own: &Piece| shapes.iter().filter(|other| other.distance(own.center) == 0.0).count() > 1;
    for shapes in frames[12..28].iter().map(shapes) {
        assert!(shapes.len() == 60 && !shapes.iter().any(|own| is_under_another(&shapes, own)));
    }
}

#[test]
fn bars_that_pass_each_other_narrow_and_put_their_values_away() {
    let rows = "site,crop\na,17\nb,93\n";
    let frames = frames(&mut story_of(rows, "", &[BARS, "view = 'bar:site,crop'\nsort = 'descending'"]).unwrap());
    let [start, middle, end] = [0, 20, 40].map(|step| [0, 1].map(|bar| shapes(&frames[step])[bar].reach.x));
    assert!(middle[0] < start[0] && middle[1] < 0.5 * middle[0] && end == start);
    assert_eq!([0, 20, 40].map(|step| said(&frames[step], "93").count()), [1, 0, 1]);
    // The shorter bar is in front.
    assert_eq!(["a", "b"].map(|name| said(&frames[20], name).count()), [1, 0]);
}

#[test]
fn a_small_bar_stays_small_on_its_way_to_a_wedge() {
    let rows = "site,crop\na,500\nb,4\nc,300\n";
    for frame in frames(&mut story_of(rows, "", &[BARS, "view = 'pie:site,crop'"]).unwrap()) {
        let areas = Vec::from_iter(shapes(&frame).iter().map(Piece::area));
        assert!(areas.iter().copied().fold(f32::MAX, f32::min) < 0.06 * areas.iter().sum::<f32>());
    }
}

#[test]
fn a_followed_row_stays_inside_its_mark_and_cells_show_only_when_asked_for() {
    let followed = Inks::new(Theme::Light, &[]).followed(0);
    for to in ["view = 'pie:site,crop'", "view = 'bar:year,crop'", "view = 'treemap-squarified:site,variety,crop'"] {
        for (step, frame) in frames(&mut story(4, "highlight = [7]\ncolor = 'site'", [BARS, to])).iter().enumerate() {
            let (row, marks): (Vec<_>, Vec<_>) =
                shapes(frame).into_iter().partition(|own| own.color.opaque() == followed);
            let [row] = row[..] else { panic!("{to}, frame {step}: {row:?}") };
            assert!(marks.iter().any(|mark| mark.distance(row.center) < 0.5), "{to}, frame {step}");
        }
    }
    let counts = |cells: &str, to: &str| {
        let mut scene = story(4, &format!("cells = '{cells}'"), [BARS, to]);
        [0.0, 0.5].map(|at| shapes(&frame(&mut scene, at)).iter().filter(|own| own.cap == 0.0).count())
    };
    assert_eq!(["auto", "on", "off"].map(|cells| counts(cells, "view = 'pie:site'")), [[6, 6], [120, 120], [6, 6]]);
    let leaving =
        |cells: &str| shapes(&frame(&mut story(4, &format!("cells = '{cells}'"), [BARS, "view = 'swarm:cost'"]), 0.04));
    assert!(leaving("auto").iter().filter(|own| own.cap < 0.5).count() > 100);
    assert_eq!(leaving("off").iter().filter(|own| own.cap < 1.0).count(), 6);
}

#[test]
fn a_zoom_moves_dots_out_past_the_edge_with_their_axis() {
    let steps = ["view = 'scatter:cost,crop'", "view = 'scatter:cost,crop'\ndomains = ['cost=10..20']"];
    let frames = frames(&mut story(5, "", steps));
    let far = Vec::from_iter(frames[..30].iter().map(|frame| left_to_right(shapes(frame)).pop().unwrap()));
    assert!(far.windows(2).all(|pair| pair[1].center.x >= pair[0].center.x && pair[1].color == pair[0].color));
    assert!(far[29].center.x > 2500.0);
}

#[test]
fn rows_that_all_differ_fade_as_the_others_arrive() {
    let steps = ["y0", "y1"].map(|year| format!("view = 'scatter:cost,crop'\nfilters = ['year={year}']"));
    let frames = frames(&mut story(6, "", [&steps[0], &steps[1]]));
    let ink = |frame: &Frame| shapes(frame).iter().map(|dot| dot.color.opacity()).sum::<f32>();
    assert!(frames.iter().all(|frame| ink(frame) > 0.95 * ink(&frames[0])));
    assert_eq!(shapes(&frames[20]).len(), 120);
}

#[test]
fn panel_headings_and_a_shared_title_stay_and_names_travel_with_their_marks() {
    let steps = ["view = 'scatter:cost,crop'", "view = 'scatter:variety,crop'"];
    for frame in frames(&mut story(7, "split = 'year'", steps)) {
        assert_eq!(["y0", "y1", "crop"].map(|text| said(&frame, text).count()), [1; 3]);
    }
    let frames = frames(&mut story(7, "color = 'site'", ["view = 'treemap-squarified:site,crop'", BARS]));
    let color = left_to_right(shapes(&frames[40]))[1].color;
    let is_named = |frame: &&Frame| {
        let mark = shapes(frame).into_iter().find(|own| own.color == color).unwrap();
        said(frame, "Birch").any(|name| mark.distance(name.anchor) < 25.0)
    };
    // It gives way for a moment where it meets another.
    assert!(frames.iter().filter(is_named).count() >= 36);
}

#[test]
fn a_scatterplot_swings_into_parallel_coordinates_with_each_line_tied_to_both_axes() {
    let steps = ["view = 'scatter:cost,crop'", "view = 'parallel:crop,cost'"];
    let rows = harvest(8);
    for (steps, position) in [(steps, 0.5), ([steps[1], steps[0]], 0.45)] {
        let lines = shapes(&frame(&mut story(8, "", steps), position));
        let ends = |side: f32| Vec::from_iter(lines.iter().map(|line| line.point(side, 0.0)));
        for (points, value) in [(ends(-1.0), (|row| row.3) as fn(&Row) -> f64), (ends(1.0), |row| row.4)] {
            let other = rows.iter().position(|row| (value(row) - value(&rows[0])).abs() > 15.0).unwrap();
            let step = (points[other] - points[0]) / (value(&rows[other]) - value(&rows[0])) as f32;
            let error =
                |(row, point): (&Row, &Vec2)| point.distance(points[0] + step * (value(row) - value(&rows[0])) as f32);
            assert!(lines.len() == 120 && rows.iter().zip(&points).map(error).all(|error| error < 0.2));
        }
        let x_axis =
            Vec::from_iter(ends(1.0).iter().map(|end| *end - ends(1.0)[0]).filter(|along| along.length() > 50.0));
        assert!((0.3..1.3).contains(&(x_axis[0].y / x_axis[0].x).abs().atan()), "the x axis is on its way up");
    }
}

#[test]
fn the_length_suits_the_change_and_the_hold_suits_the_caption() {
    let folder = tempfile::tempdir().unwrap();
    let seconds = |second: &str| {
        let path = folder.path().join("s.toml");
        let first = "version = 2\ndata.file = 'demo:cars'\n[[step]]\nview = 'bar:Origin'\nhold = 0\n[[step]]\n";
        std::fs::write(&path, format!("{first}{second}")).unwrap();
        Scene::load(&Spec::open(&path).unwrap()).unwrap().duration()
    };
    let changes = ["'bar:Origin'\nsort = 'descending'", "'bar:Origin,MPG'", "'pie:Origin'", "'scatter'"];
    assert_eq!(changes.map(|view| seconds(&format!("view = {view}\nhold = 0"))), [1.0, 1.6, 2.4, 2.8]);
    let held = |rest: &str| seconds(&format!("view = 'pie'\nduration = 1\n{rest}")) - 1.0;
    let long = format!("caption = '{}'", "word ".repeat(17));
    assert_eq!(
        [held(""), held("caption = 'Short'"), held(&long), held(&format!("{long}\nhold = 2"))],
        [1.5, 1.5, 5.0, 2.0]
    );
}

const SHOPS: &str = "shop,town,month,sales\nAlder,a,1,100\nBirch,a,1,650\nCedar,b,1,5\nDale,b,1,9\n\
                     Alder,a,2,900\nBirch,a,2,650\nCedar,b,2,5\nDale,b,2,9\n";

#[test]
fn no_bar_of_a_race_covers_its_clock() {
    let mut scene =
        story_of(SHOPS, "time = 'month'\nkey = 'shop'\ntop = 2", &["view = 'bar:shop,sales'\ntime = '..'"]).unwrap();
    for frame in frames(&mut scene) {
        let clock = frame.labels().max_by(|a, b| a.font.size.total_cmp(&b.font.size)).unwrap();
        let bounds = |bar: &Piece| crate::layout::Rect::around(bar.center, Vec2::new(bar.reach.x, bar.half_width));
        assert!(clock.font.size > 20.0 && shapes(&frame).iter().all(|bar| bounds(bar).distance(&clock.rect()) > 0.0));
    }
}

#[test]
fn bars_of_a_split_race_slide_past_each_other_and_their_names_never_overprint() {
    let chart = "time = 'month'\nkey = 'shop'\ntop = 2\nsplit = 'town'";
    let mut scene = story_of(SHOPS, chart, &["view = 'bar:shop,sales'\ntime = '..'"]).unwrap();
    let mut places = BTreeSet::new();
    for step in 650..730 {
        let frame = frame(&mut scene, f64::from(step) / 1000.0);
        places.extend(shapes(&frame).iter().filter(|bar| bar.reach.x > 50.0).map(|bar| bar.center.y as i32));
        assert_eq!(overprinted(&frame), None);
    }
    assert!(places.len() > 20, "{places:?}");
}

#[test]
fn a_morph_never_moves_more_ink_one_by_one_than_a_frame_has_time_for() {
    let line = |row: u64| {
        let mut draws = Draws::new(3, row);
        let numbers = [(); 6].map(|()| format!("{:.4}", draws.uniform())).join(",");
        format!("{numbers},k{},{}\n", row % 4, row % 90)
    };
    let cases = [
        (7000, "split = 'kind'", "parallel", "scatter:a,b"),
        (40_000, "", "scatter:b,c", "line:a"),
        (40_000, "", "scatter:b,c", "area:a"),
        (40_000, "", "splom", "area:a"),
        (20_000, "period = '15'", "spiral:slot,a", "scatter:a,b"),
    ];
    for (rows, setting, from, to) in cases {
        let rows = format!("a,b,c,d,e,f,kind,slot\n{}", String::from_iter((0..rows).map(line)));
        let chart = format!("columns = ['a', 'b', 'c', 'd', 'e', 'f']\n{setting}");
        let steps = [from, to].map(|view| format!("view = '{view}'"));
        let mut scene = story_of(&rows, &chart, &[&steps[0], &steps[1]]).unwrap();
        let ink = |frame: &Frame| pieces(frame).iter().map(Piece::area).sum::<f32>();
        let inks = Vec::from_iter((0..=10).map(|step| ink(&frame(&mut scene, f64::from(step) / 10.0))));
        let most = inks[0].max(inks[10]) + 1280.0 * 720.0;
        assert!(inks.iter().all(|&ink| ink < most), "{from} to {to}: {inks:?}");
    }
}

#[test]
fn a_few_rows_that_a_filter_keeps_of_many_move_one_by_one() {
    let rows = String::from_iter((0..70_000).map(|row| format!("{row},{},k{}\n", row % 7, row % 3)));
    let steps = ["view = 'scatter:x,y'", "view = 'bar:kind'"];
    let mut scene = story_of(&format!("x,y,kind\n{rows}"), "filters = ['x=0..99']", &steps).unwrap();
    let frame = frame(&mut scene, 0.45);
    assert_eq!(pieces(&frame).len(), 100);
    assert!(!frame.layers.iter().any(|(_, marks)| matches!(marks, Marks::Splat(_))));
}
