//! Saved canvases, and calls that are refused.

use super::folder_with_grid;
use crate::support::Folder;

#[test]
fn a_saved_canvas_holds_its_images() {
    let folder = folder_with_grid();
    let drawn = folder.picture("transmogrify grid.png demo:rose --from trace:60:20,40,300,200,600,100@stops=0.5:0.4 --to spiral --at 0.7 --size 400x300 --save canvas.toml");
    std::fs::remove_file(folder.path("grid.png")).unwrap();
    assert!(
        folder.picture("play canvas.toml --at 0.7") == drawn
            && folder.picture("transmogrify canvas.toml --at 0.7") == drawn
    );
    assert!(!folder.text("canvas.toml").contains("grid.png"));
}

#[test]
fn a_version_1_canvas_opens_with_its_order_and_opacity() {
    let folder = Folder::new();
    let canvas = include_str!("../../fixtures/canvases/v1.toml");
    folder.write("v1.toml", canvas);
    let image = folder.picture("play v1.toml");
    // Red, and half of blue over its right half.
    assert_eq!((image.dimensions(), image[(5, 10)].0), ((40, 20), [255, 0, 0, 255]));
    assert!(image[(30, 10)].0.iter().zip([127, 0, 128, 255]).all(|(found, wanted)| found.abs_diff(wanted) <= 1));

    for (good, bad, said) in
        [("to = 3", "to = 9", "shape 9"), ("iVBOR", "!VBOR", "damaged"), ("rect:0,0,40,20", "rect:0,0,0,20", "no area")]
    {
        folder.write("bad.toml", canvas.replace(good, bad));
        folder.refuses("play bad.toml -o bad.png", 1, &[said]);
    }
}

#[test]
fn a_link_of_a_version_2_or_3_canvas_ends_at_its_step() {
    let folder = Folder::new();
    let canvas = include_str!("../../fixtures/canvases/v2.toml");
    folder.write("v2.toml", canvas);
    let halves = |at: f64| {
        let image = folder.picture(&format!("play v2.toml --at {at}"));
        [image[(5, 10)].0, image[(30, 10)].0]
    };
    assert_eq!(halves(0.4), [[255, 0, 0, 255], [0; 4]]);
    assert_eq!(halves(1.0), [[0; 4], [0, 0, 255, 255]]);
    folder.write("v3.toml", include_str!("../../fixtures/canvases/v3.toml"));
    assert!(folder.picture("play v3.toml --at 0.4") == folder.picture("play v2.toml --at 0.4"));
    folder.write("bad.toml", canvas.replace("until = 1", "until = 0"));
    folder.refuses("play bad.toml -o bad.png", 1, &["cannot end at step 0"]);
}

#[test]
fn a_shape_that_cannot_be_drawn_is_refused_with_the_cause() {
    let folder = folder_with_grid();
    for (shape, said) in [
        ("rect:0,0,0,10", "no area"),
        ("ring:5,5,9,9", "no area"),
        ("circle:5,5,-1", "no area"),
        ("quad:0,0,1,1,2,2,3,3", "no area"),
        ("spiral:5,5,9,0", "no area"),
        ("trace:9:5,5,5,5", "no area"),
        ("double:0,0,9,9/0,0,9,9", "no area"),
        ("'bezier:9:M1 1Z'", "no area"),
        ("rect:0,0,nan,10", "not a finite number"),
        ("trace:inf:0,0,9,9", "not a finite number"),
        ("'bezier:9:M0 0L1e999 4'", "finite"),
        ("'bezier:9:M0 0A1e300 1e300 0 1 1 5 5'", "too large"),
        ("ring:1,2,3", "ring:CX,CY,R_INNER,R_OUTER"),
        ("blob:1", "spiral"),
        ("rect:0,0,9,9@stops=0.6:0.5,0.4:0.7", "both rise"),
    ] {
        folder.refuses(&format!("transmogrify grid.png --to {shape} -o out.png"), 2, &[said]);
    }
    assert_eq!(folder.list(""), ["grid.png"]);
}

#[test]
fn other_faults_are_named_and_the_picture_is_never_overwritten() {
    let folder = folder_with_grid();
    folder.write("rows.csv", "a,b\n1,2\n");
    folder.refuses("transmogrify rows.csv -o out.png", 1, &["rows.csv is not an image"]);
    folder.refuses("transmogrify absent.png -o out.png", 1, &["absent.png"]);
    folder.refuses("transmogrify --to rect -o out.png", 2, &["no picture"]);
    folder.refuses("transmogrify grid.png --to ring -o grid.png", 1, &["write to another file"]);
    folder.refuses("transmogrify grid.png --to ring -o out.svg", 1, &["only from SVG"]);
    folder.refuses("transmogrify grid.png --to ring", 1, &["no display", "-o"]);
    folder.refuses("transmogrify --capture -o out.png", 1, &["no display"]);
    let warned = folder.run("transmogrify grid.png --from rect:900,0,9,9 --to circle:0,0,9 -o out.png");
    assert!(
        ["lies on no image", "reaches outside"]
            .iter()
            .all(|part| String::from_utf8_lossy(&warned.stderr).contains(part))
    );
}
