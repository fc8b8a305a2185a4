//! Glyphs on a map, counted in pixels.

use serde_json::{Value, json};

use super::{BLUE, GREEN, PLAIN, RED, frames, warned};
use crate::support::{Folder, pixels_near};

const MAP: &str = "pixelplex rows.csv --regions shapes.json --key id --projection screen";

fn block(left: u32, top: u32, right: u32, bottom: u32) -> Value {
    json!([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]])
}

/// A folder with a table, and a region of these polygons for each of the ids 1, 2 and so on.
fn atlas(rows: &str, regions: &[Value]) -> Folder {
    let feature = |(id, polygons)| json!({"type": "Feature", "id": id, "geometry": {"type": "MultiPolygon", "coordinates": polygons}});
    let (folder, features) = (Folder::new(), (1..).zip(regions).map(feature).collect::<Vec<_>>());
    folder.write("shapes.json", json!({"type": "FeatureCollection", "features": features}).to_string());
    folder.write("rows.csv", rows);
    folder
}

fn side_by_side(rows: &str) -> Folder {
    atlas(rows, &[json!([[block(0, 0, 100, 100)]]), json!([[block(100, 0, 200, 100)]])])
}

#[test]
fn over_time_the_coloured_area_matches_the_shares() {
    let folder = side_by_side("id,a,b,c\n1,690,300,10\n2,5,20,25\n");
    for glyph in ["circle", "square"] {
        let line = format!("{MAP} {PLAIN} --glyph {glyph} --glyph-size 12 --duration 600 --fps 0.1");
        let mut areas = [[0.0; 3]; 2];
        for frame in frames(&folder, &line, 200, 100) {
            // Each channel is one category's coverage, also where edges blend. The borders are left out.
            for (x, _, pixel) in frame.enumerate_pixels().filter(|(x, ..)| !(98..102).contains(x)) {
                (0..3).for_each(|channel| areas[x as usize / 100][channel] += f64::from(pixel[channel]));
            }
        }
        for (areas, shares) in areas.iter().zip([[0.69, 0.3, 0.01], [0.1, 0.4, 0.5]]) {
            for (area, share) in areas.iter().zip(shares) {
                // Four standard errors of 60 frames that each show about 200 glyphs.
                let (seen, tolerance) =
                    (area / areas.iter().sum::<f64>(), 4.0 * (share * (1.0 - share) / 12_000_f64).sqrt());
                assert!((seen - share).abs() < tolerance, "{glyph}: {seen} for {share}");
            }
        }
    }
}

#[test]
fn glyphs_fill_islands_and_stay_out_of_holes_and_neighbours() {
    let ringed = json!([[block(0, 0, 100, 100), block(30, 30, 70, 70)], [block(180, 80, 200, 100)]]);
    let folder = atlas("id,a,b,c\n1,500,500,0\n2,0,0,700\n", &[ringed, json!([[block(100, 0, 160, 100)]])]);
    let mut on_island = [0, 0];
    for frame in frames(&folder, &format!("{MAP} {PLAIN} --glyph-size 40 --duration 120 --fps 0.1"), 200, 100) {
        for (x, y, pixel) in frame.enumerate_pixels() {
            let inside = |left, top, right, bottom| (left..right).contains(&x) && (top..bottom).contains(&y);
            if inside(30, 30, 70, 70) || (x >= 160 && !inside(180, 80, 200, 100)) {
                assert_eq!(pixel.0, [255; 4], "the sea at {x}, {y}");
            } else if x > 100 && x < 160 {
                assert_eq!(pixel.0[..3], BLUE, "the neighbour at {x}, {y}");
            } else if x != 99 && x != 100 {
                assert!(pixel[2] < 3, "at {x}, {y}");
            }
        }
        for (count, color) in on_island.iter_mut().zip([RED, GREEN]) {
            *count += pixels_near(&frame, color).iter().filter(|(x, _)| *x >= 180).count();
        }
    }
    assert!(on_island.iter().all(|&pixels| pixels > 400), "{on_island:?}");
}

#[test]
fn one_in_a_hundred_is_seen_at_full_size() {
    let folder = atlas("id,most,few\n1,9900,100\n", &[json!([[block(0, 0, 8, 8)]])]);
    let frames = frames(&folder, &format!("{MAP} {PLAIN} --glyph-size 60 --duration 600 --fps 1"), 8, 8);
    let whole = frames.iter().filter(|frame| pixels_near(frame, GREEN).len() == 64).count();
    assert!((1..20).contains(&whole), "{whole} of 600 frames");
}

#[test]
fn small_regions_and_dense_ones_bubble_faster() {
    let regions = [block(0, 0, 60, 60), block(70, 0, 130, 60), block(140, 0, 200, 60), block(0, 90, 10, 100)];
    let folder = atlas("id,a,b\n1,500,500\n2,500,500\n3,90000,90000\n4,14,14\n", &regions.map(|ring| json!([[ring]])));
    let frames = frames(&folder, &format!("{MAP} {PLAIN} --glyph-size 20 --duration 60 --fps 2"), 200, 100);
    let turnover = |left: u32, top: u32, side: u32| {
        let pixels = || (left..left + side).flat_map(|x| (top..top + side).map(move |y| (x, y)));
        let changed =
            frames.windows(2).map(|pair| pixels().filter(|&at| pair[0][at][0].abs_diff(pair[1][at][0]) > 127).count());
        changed.sum::<usize>() as f64 / f64::from(side * side)
    };
    let (sparse, dense, small) = (turnover(0, 0, 60), turnover(140, 0, 60), turnover(0, 90, 10));
    assert!(sparse > 1.0 && dense > 2.0 * sparse && small > 2.0 * sparse, "{sparse}, {dense}, {small}");
}

#[test]
fn empty_regions_and_zero_totals_stay_blank_with_a_warning() {
    let regions = [json!([[block(0, 0, 100, 100)]]), json!([[block(100, 0, 200, 100)]]), json!([])];
    let folder = atlas("id,a,b\n1,400,0\n2,0,0\n3,200,200\n", &regions);
    let picture =
        warned(&folder, &format!("{MAP} {PLAIN}"), &["total of zero will stay blank: 2", "cannot be drawn: 3"]);
    assert_eq!((picture[(80, 120)].0, picture[(240, 120)].0), ([255, 0, 0, 255], [0xe0, 0xe4, 0xea, 255]));
    folder.write("rows.csv", "id,a,b\n1,0,0\n2,0,0\n");
    let picture = warned(&folder, &format!("{MAP} {PLAIN}"), &["2 regions with a total of zero"]);
    assert_eq!(picture[(80, 120)], picture[(240, 120)]);
}

#[test]
fn shares_that_make_no_sense_are_refused_by_name() {
    let folder = side_by_side("id,a,b\n1,5,-3\n2,1,1\n");
    folder.refuses(&format!("{MAP} --columns a,b -o x.png"), 1, &["\"b\" is -3 in row 0"]);
    folder.refuses("pixelplex rows.csv --regions rows.csv -o x.png", 1, &["holds no regions"]);
}

#[test]
fn a_saved_map_finds_its_regions_from_another_folder() {
    let folder = side_by_side("id,a,b\n1,500,300\n2,100,100\n");
    let direct = folder.picture(&format!("{MAP} --glyph square --rate 2 --size 320x240 --save story.toml"));
    let story = folder.path("story.toml");
    assert!(direct == Folder::new().picture(&format!("play '{}'", story.display())));
}
