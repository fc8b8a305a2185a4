//! Fits, and the layouts that make a chart comparable. `bindings/python/tests/test_fit.py` tries many more styles.

use image::{Rgba, RgbaImage};

use crate::support::{Folder, pixels_near};

pub const COLORS: [[u8; 3]; 3] = [[230, 120, 40], [90, 170, 220], [120, 200, 110]];
pub const SHARES: [f64; 3] = [50.0, 30.0, 20.0];

/// A folder with `pie.png`, of 600x400 pixels. Each wedge has a black L, 14 wide and 20 tall, as its label.
pub fn folder_with_pie() -> Folder {
    let labels = [(380, 190), (230, 250), (240, 120)];
    let pixel = |x: u32, y: u32| {
        let (across, down) = (f64::from(x) - 299.5, f64::from(y) - 199.5);
        let percent = (across.atan2(-down) / std::f64::consts::TAU).rem_euclid(1.0) * 100.0;
        let is_letter = |&(left, top): &(u32, u32)| {
            (left..left + 14).contains(&x) && (top..top + 20).contains(&y) && (x < left + 4 || y >= top + 16)
        };
        let [red, green, blue] = match () {
            () if labels.iter().any(is_letter) => [0; 3],
            () if across.hypot(down) > 150.0 => [255; 3],
            () => COLORS[usize::from(percent > 50.0) + usize::from(percent > 80.0)],
        };
        Rgba([red, green, blue, 255])
    };
    let folder = Folder::new();
    RgbaImage::from_fn(600, 400, pixel).save(folder.path("pie.png")).unwrap();
    folder
}

/// The left, top, right and bottom of some pixels.
pub fn extent(pixels: &[(u32, u32)]) -> [f64; 4] {
    let [xs, ys] = [0, 1].map(|axis| Vec::from_iter(pixels.iter().map(|&(x, y)| [x, y][axis])));
    let least = |own: &[u32]| own.iter().copied().min().unwrap_or(0);
    let past = |own: &[u32]| own.iter().copied().max().unwrap_or(0) + 1;
    [least(&xs), least(&ys), past(&xs), past(&ys)].map(f64::from)
}

/// Whether the pie's colours stand on one baseline, in its shares, each with a label under it.
pub fn has_labelled_bars(image: &RgbaImage) -> bool {
    // The soft edge of a handle may have a bar's colour, but not for long.
    let is_solid =
        |&(x, y): &(u32, u32)| [4, 8].iter().all(|by| image.get_pixel_checked(x + by, y) == Some(&image[(x, y)]));
    let bars = COLORS.map(|color| extent(&Vec::from_iter(pixels_near(image, color).into_iter().filter(is_solid))));
    let [_, top, _, baseline] = bars[0];
    bars.iter().zip(SHARES).all(|(&[left, own_top, right, bottom], share)| {
        let is_ink = |(x, y, pixel): &(u32, u32, &Rgba<u8>)| {
            (left..right).contains(&f64::from(*x))
                && (4.0..40.0).contains(&(f64::from(*y) - bottom))
                && pixel[1] < 90
                && pixel[3] > 200
        };
        let is_true = ((bottom - own_top) / (baseline - top) * SHARES[0] - share).abs() < 1.0;
        (bottom - baseline).abs() <= 1.0 && is_true && image.enumerate_pixels().filter(is_ink).count() > 20
    })
}

fn values(folder: &Folder, line: &str) -> Vec<Vec<String>> {
    let output = folder.run(&format!("{line} --values -"));
    assert!(String::from_utf8(output.stderr).unwrap().contains("estimates"));
    String::from_utf8(output.stdout).unwrap().lines().map(|line| line.split(',').map(String::from).collect()).collect()
}

#[test]
fn a_pie_becomes_labelled_bars_and_gives_its_shares() {
    let folder = folder_with_pie();
    assert!(has_labelled_bars(&folder.picture("transmogrify pie.png --from fit:350,260")));
    assert!(!has_labelled_bars(&folder.picture("transmogrify pie.png --from fit:350,260 --labels warped")));
    let rows = values(&folder, "transmogrify pie.png --from fit:350,260 --to bars");
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &*row[0])), ["color", "#e67828", "#5aaadc", "#78c86e"]);
    assert!(rows[1..].iter().zip(SHARES).all(|(row, share)| (row[1].parse::<f64>().unwrap() - share).abs() < 0.3));

    let uneven = values(&folder, "transmogrify pie.png --from circle:300,200,150@stops=0.2:0.6 --to bars");
    assert!((uneven[1][1].parse::<f64>().unwrap() - SHARES[0]).abs() < 0.3);

    folder.run("transmogrify pie.png --from fit:350,260 --to bars -o bars.png --save bars.toml");
    assert!(folder.picture("play bars.toml") == folder.image("bars.png"));
    assert_eq!(values(&folder, "play bars.toml"), rows);
    folder.run("transmogrify pie.png --from fit:350,260 --to bars -o bars.svg");
    assert!(folder.text("bars.svg").contains(">30%<"));
}

#[test]
fn level_labels_keep_their_shape_and_warped_ones_do_not() {
    let folder = folder_with_pie();
    let sizes = |flags: &str| {
        let image = folder.picture(&format!("transmogrify pie.png {flags} --to rect:0,0,900,200"));
        let black = pixels_near(&image, [0; 3]).into_iter().filter(|&at| image[at][3] > 200);
        let first = Vec::from_iter(black.filter(|(x, _)| *x < 450));
        let [left, top, right, bottom] = extent(&first);
        [right - left, bottom - top]
    };
    assert_eq!(sizes("--from fit:350,260"), [14.0, 20.0]);
    assert_eq!(sizes("--from circle:300,200,150 --labels level"), [14.0, 20.0]);
    assert!(sizes("--from circle:300,200,150")[0] > 25.0);
}

#[test]
fn a_flat_band_keeps_its_x_and_its_height() {
    let folder = Folder::new();
    let edges = |x: u32| [300.0 - 0.3 * f64::from(x) + 20.0 * (f64::from(x) / 40.0).sin(), 330.0 - 0.1 * f64::from(x)];
    let pixel = |x: u32, y: u32| {
        let layer = edges(x).iter().filter(|&&edge| f64::from(y) + 0.5 > edge).count();
        let [red, green, blue] =
            if layer == 0 || !(50..550).contains(&x) || y > 370 { [255; 3] } else { COLORS[layer] };
        Rgba([red, green, blue, 255])
    };
    RgbaImage::from_fn(600, 400, pixel).save(folder.path("stack.png")).unwrap();
    let flat = folder.picture("transmogrify stack.png --from fit:400,250");
    let (pixels, rows) = (pixels_near(&flat, COLORS[1]), values(&folder, "transmogrify stack.png --from fit:400,250"));
    assert_eq!((&rows[0].join(","), &*rows[1][0], rows.len()), (&"x,height".into(), "50", 501));
    for x in (55..545).step_by(35) {
        let [_, top, _, bottom] = extent(&Vec::from_iter(pixels.iter().copied().filter(|at| at.0 == x)));
        let height = edges(x)[1] - edges(x)[0];
        assert!((bottom - f64::from(flat.height())).abs() <= 2.0 && (bottom - top - height).abs() < 3.0, "{x}");
        assert!((rows[x as usize - 49][1].parse::<f64>().unwrap() - height).abs() < 1.5, "{x}");
    }
}

/// Two routes, 400 and 250 pixels long, and a darker line close beside the first.
fn folder_with_routes() -> Folder {
    let folder = Folder::new();
    let lines = [("M50,100 h400", "#5aaadc"), ("M100,200 l200,150", "#e67828"), ("M200,112 h120", "black")];
    let paths = lines.map(|(path, color)| format!("<path d='{path}' stroke='{color}' stroke-width='4'/>")).concat();
    let ground = "<rect width='600' height='400' fill='white'/>";
    folder.write(
        "map.svg",
        format!("<svg xmlns='http://www.w3.org/2000/svg' width='600' height='400'>{ground}{paths}</svg>"),
    );
    folder
}

#[test]
fn routes_hang_side_by_side_at_their_true_lengths() {
    let hung = folder_with_routes().picture("transmogrify map.svg --from fit:60,100 --from fit:200,275 --to hang");
    let [long, short] = [COLORS[1], COLORS[0]].map(|color| extent(&pixels_near(&hung, color)));
    assert!((long[1] - short[1]).abs() <= 2.0 && long[2] < short[0]);
    assert!((long[3] - long[1] - 400.0).abs() < 6.0 && (short[3] - short[1] - 250.0).abs() < 6.0, "{long:?} {short:?}");
}

#[test]
fn the_magnet_keeps_to_its_line_past_a_stronger_one() {
    let line = "transmogrify map.svg --from trace:60:60,104,250,106,440,97 --magnet --to rect";
    let [_, top, _, bottom] = extent(&pixels_near(&folder_with_routes().picture(line), COLORS[1]));
    assert!(top >= 27.0 && bottom <= 33.0, "{top} {bottom}");
}

#[test]
fn what_cannot_be_fitted_or_measured_is_refused() {
    let folder = folder_with_pie();
    folder.refuses("transmogrify pie.png --from fit:20,20 -o x.png", 1, &["no pie, ring, band or line fits at 20,20"]);
    folder.refuses("transmogrify pie.png --from fit:900,20 -o x.png", 1, &["lies on no picture"]);
    folder.refuses("transmogrify pie.png --from fit:20,nan -o x.png", 2, &["fit:X,Y"]);
    folder.refuses("transmogrify pie.png --to ring --values x.csv", 1, &["has no values"]);
    folder.refuses(
        "transmogrify pie.png --from circle:40,40,30 --to bars -o x.png",
        1,
        &["no colour to cut into bars"],
    );
    assert_eq!(folder.list("."), ["pie.png"]);
}

#[test]
fn a_version_3_canvas_of_bars_opens() {
    let folder = folder_with_pie();
    folder.write("bars.toml", include_str!("../../fixtures/canvases/v3-bars.toml"));
    assert!(has_labelled_bars(&folder.picture("play bars.toml")));
}

#[test]
fn the_wide_gaps_of_a_thin_ring_belong_to_no_part() {
    let folder = Folder::new();
    // They take 2 of 100 each, and leave 4, 30 and 60.
    let arc = |(color, start, length)| {
        let dashes = format!("stroke-dasharray='0 {} {} 9999'", 12.566 * f64::from(start), 12.566 * f64::from(length));
        format!("<circle cx='250' cy='250' r='200' fill='none' stroke='{color}' stroke-width='16' {dashes}/>")
    };
    let arcs = [("red", 1, 4), ("blue", 7, 30), ("green", 39, 60)].map(arc).concat();
    folder.write("ring.svg", format!("<svg xmlns='http://www.w3.org/2000/svg' width='500' height='500'>{arcs}</svg>"));
    let rows = values(&folder, "transmogrify ring.svg --from fit:50,250 --to bars");
    let percents = Vec::from_iter(rows[1..].iter().map(|row| (row[1].parse::<f64>().unwrap() * 0.94).round()));
    assert_eq!(percents, [60.0, 4.0, 30.0]);
}

#[test]
fn no_part_hides_another_on_the_way_to_bars() {
    let folder = folder_with_pie();
    for at in [0.25, 0.35, 0.45, 0.6, 0.7] {
        let frame = folder.picture(&format!("transmogrify pie.png --from fit:350,260 --to bars --at {at}"));
        let areas = COLORS.map(|color| pixels_near(&frame, color).len() as f64);
        for (area, share) in areas.iter().zip(SHARES) {
            assert!((100.0 * area / areas.iter().sum::<f64>() - share).abs() < 2.0, "{areas:?} at {at}");
        }
    }
}

#[test]
fn short_labels_round_a_rose_land_level() {
    let strip = Folder::new().picture("transmogrify demo:rose --from fit:200,150");
    let is_ink =
        |(.., pixel): &(u32, u32, &Rgba<u8>)| pixel[3] > 200 && pixel.0[..3].iter().all(|&channel| channel < 70);
    let ink = Vec::from_iter(strip.enumerate_pixels().filter(is_ink).map(|(x, y, _)| (x, y)));
    let [left, _, right, _] = extent(&ink);
    for month in 0..12 {
        let is_of_month = |&(x, _): &(u32, u32)| ((f64::from(x) - left) / (right - left) * 12.0) as u32 == month;
        let [left, top, right, bottom] = extent(&Vec::from_iter(ink.iter().copied().filter(is_of_month)));
        assert!(right - left > 1.15 * (bottom - top), "month {month} is {} by {}", right - left, bottom - top);
    }
}
