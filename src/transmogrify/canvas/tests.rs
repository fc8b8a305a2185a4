use glam::{Vec2, vec2};
use image::{Rgba, RgbaImage};

use super::*;
use crate::Renderer;
use crate::shape::{Band, Form};
use crate::spec::Shape;

/// A canvas in a window, driven in the canvas's own pixels.
struct Desk(Canvas);

impl Desk {
    fn with(shapes: &[&str]) -> Self {
        let shapes = shapes.iter().map(|text| text.parse().unwrap()).collect();
        let mut doc = CanvasSpec { view: Some([0.0, 0.0, 1200.0, 640.0]), shapes, ..CanvasSpec::default() };
        doc.add_image(RgbaImage::from_fn(256, 256, |x, y| Rgba([x as u8, y as u8, 0, 255])).into());
        let mut canvas = Canvas::new(&Spec::transmogrify(CanvasSpec::default()), doc).unwrap();
        canvas.start_editing();
        Self(canvas)
    }

    fn screen(&self, (x, y): (i32, i32)) -> Vec2 {
        self.0.camera(Viewport::default()).to_screen(dvec2(x.into(), y.into()))
    }

    fn send(&mut self, input: Input) {
        self.0.input(input, Moment { viewport: Viewport::default(), seconds: 0.0 });
    }

    /// Fingers that land together and move together, each from one place to another. They stay down.
    fn hold(&mut self, fingers: &[[(i32, i32); 2]]) -> Vec<(u64, Vec2)> {
        let paths: Vec<(u64, [Vec2; 2])> =
            (0..).zip(fingers.iter().map(|ends| ends.map(|end| self.screen(end)))).collect();
        paths.iter().for_each(|&(id, [at, _])| self.send(Input::Press { id, at }));
        for step in 1..=20 {
            paths
                .iter()
                .for_each(|&(id, [from, to])| self.send(Input::Drag { id, at: from.lerp(to, step as f32 / 20.0) }));
        }
        paths.into_iter().map(|(id, [_, to])| (id, to)).collect()
    }

    fn swipe(&mut self, fingers: &[[(i32, i32); 2]]) {
        self.hold(fingers).into_iter().for_each(|(id, at)| self.send(Input::Release { id, at }));
    }

    fn tap(&mut self, at: (i32, i32)) {
        self.swipe(&[[at, at]]);
    }

    fn links(&self) -> Vec<(usize, usize)> {
        self.0.doc.links.iter().map(|link| (link.from, link.to)).collect()
    }

    #[track_caller]
    fn assert_shape(&self, index: usize, expected: &str) {
        let (found, expected) = (self.0.geometry.band(index), Band::new(&expected.parse::<Shape>().unwrap()));
        let is_near = |u: &f64| crate::shape::band::gap(&found.rib(*u), &expected.rib(*u)) < 2.0;
        assert!([0.0, 0.2, 0.4, 0.7, 1.0].iter().all(is_near), "{}", self.0.doc.shapes[index]);
    }
}

const TWO: [&str; 2] = ["rect:20,20,200,100", "ring:700,300,60,150"];

#[test]
fn one_finger_traces_and_a_tap_does_not() {
    let mut desk = Desk::with(&[]);
    desk.tap((400, 400));
    desk.swipe(&[[(100, 300), (500, 300)]]);
    assert_eq!(desk.0.doc.shapes.len(), 1);
    desk.assert_shape(0, "trace:56:100,300,500,300");
}

#[test]
fn two_fingers_draw_a_double_trace_with_the_left_side_first() {
    let mut desk = Desk::with(&[]);
    desk.swipe(&[[(100, 380), (500, 420)], [(100, 300), (500, 300)]]);
    assert!(matches!(desk.0.doc.shapes[..], [Shape { form: Form::Double(_), .. }]));
    let band = desk.0.geometry.band(0);
    assert!(
        band.point(0.0, 0.0).distance(dvec2(100.0, 300.0)) < 1.0
            && band.point(1.0, 1.0).distance(dvec2(500.0, 420.0)) < 1.0
    );
}

#[test]
fn the_mouse_draws_a_double_trace_and_a_curve() {
    let mut desk = Desk::with(&[]);
    desk.0.set_tool(Tool::Sides, Viewport::default());
    desk.swipe(&[[(100, 300), (500, 300)]]);
    desk.swipe(&[[(500, 400), (100, 400)]]);
    desk.assert_shape(0, "rect:100,300,400,100");
    desk.0.set_tool(Tool::Curve, Viewport::default());
    [(600, 500), (800, 300), (1000, 500), (1000, 500)].into_iter().for_each(|at| desk.tap(at));
    assert!(
        desk.0.doc.shapes[1].name() == "curve"
            && desk.0.geometry.band(1).point(0.5, 0.5).distance(dvec2(800.0, 300.0)) < 1.0
    );
}

#[test]
fn a_drag_to_another_shape_links_and_plays_and_a_drag_elsewhere_moves() {
    let mut desk = Desk::with(&[TWO[0], TWO[1], "circle:1050,300,80"]);
    desk.swipe(&[[(120, 50), (600, 300)]]);
    assert_eq!((desk.links(), desk.0.cue()), (vec![(0, 1)], Some(Cue { seconds: 0.0, plays: true })));
    desk.swipe(&[[(120, 50), (1050, 330)]]);
    assert_eq!((desk.links(), desk.0.cue().map(|cue| cue.seconds)), (vec![(0, 1), (0, 2)], Some(SECONDS_A_STEP)));
    desk.assert_shape(0, TWO[0]);
    desk.swipe(&[[(120, 50), (150, 150)]]);
    desk.assert_shape(0, "rect:50,120,200,100");
    // A result is laid over its source, and not linked back to it.
    desk.swipe(&[[(1050, 330), (150, 170)]]);
    desk.assert_shape(2, "circle:150,140,80");
    assert_eq!(desk.links().len(), 2);
}

#[test]
fn a_drag_that_begins_on_a_stop_still_links() {
    let mut desk = Desk::with(&["trace:60:100,550,600,550", TWO[1]]);
    desk.tap((350, 550));
    desk.swipe(&[[(300, 550), (600, 300)]]);
    assert_eq!((desk.links(), desk.0.doc.shapes[0].stops.len()), (vec![(0, 1)], 0));
}

#[test]
fn two_people_pinch_and_drag_different_shapes_at_once() {
    let mut desk = Desk::with(&TWO);
    desk.swipe(&[[(600, 300), (700, 150)], [(120, 50), (120, 350)], [(800, 300), (700, 450)]]);
    desk.assert_shape(0, "rect:20,320,200,100");
    desk.assert_shape(1, "ring:700,300,90,225@turn=90");
    assert_eq!((desk.links(), desk.0.editor.lit.len()), (vec![], 2));
}

#[test]
fn a_cancelled_finger_takes_its_gesture_back() {
    let mut desk = Desk::with(&TWO);
    desk.hold(&[[(120, 50), (300, 400)], [(1000, 550), (1100, 600)]]);
    [0, 1].into_iter().for_each(|id| desk.send(Input::Cancel { id }));
    assert_eq!(desk.0.doc.shapes, Desk::with(&TWO).0.doc.shapes);
}

#[test]
fn handles_set_corners_radii_width_and_density() {
    let mut desk = Desk::with(&[TWO[0], TWO[1], "trace:60:100,550,600,550"]);
    desk.tap((120, 50));
    desk.swipe(&[[(220, 120), (300, 200)]]);
    desk.assert_shape(0, "rect:20,20,280,180");
    // No drag leaves a shape without area.
    desk.swipe(&[[(300, 200), (20, 200)]]);
    assert!(desk.0.geometry.band(0).has_area());
    desk.tap((600, 300));
    desk.swipe(&[[(700, 240), (700, 200)]]);
    desk.assert_shape(1, "ring:700,300,100,150");
    desk.tap((350, 550));
    desk.swipe(&[[(100, 520), (100, 500)]]);
    desk.swipe(&[[(300, 550), (250, 560)]]);
    desk.assert_shape(2, "trace:100:100,550,600,550@stops=0.2:0.2,0.4:0.3,0.6:0.6");
}

#[test]
fn a_pinch_on_free_space_zooms_and_three_fingers_pan() {
    let mut desk = Desk::with(&[]);
    let (middle, width) = (desk.screen((600, 300)), desk.0.view().size().x);
    desk.swipe(&[[(550, 300), (500, 300)], [(650, 300), (700, 300)]]);
    assert!((desk.0.view().size().x / width - 0.5).abs() < 0.01 && desk.screen((600, 300)).distance(middle) < 1.0);
    let shift = desk.screen((640, 300)) - middle;
    desk.swipe(&[[(580, 300), (620, 300)], [(600, 320), (640, 320)], [(620, 300), (660, 300)]]);
    assert!(desk.screen((600, 300)).distance(middle + shift) < 1.0 && desk.0.doc.shapes.is_empty());
    desk.0.move_view(vec2(1.0, 1.0), vec2(1.0, 1.0), f32::NAN, Viewport::default());
    assert!(desk.0.view().size().is_finite());
}

#[test]
fn a_dragged_picture_comes_to_lie_against_its_neighbour() {
    let mut desk = Desk::with(&[]);
    desk.0.add_image(RgbaImage::new(100, 100).into());
    desk.0.set_tool(Tool::Pictures, Viewport::default());
    desk.swipe(&[[(300, 50), (291, 90)]]);
    assert!(desk.0.doc.images[1].at[0] == 256.0 && (desk.0.doc.images[1].at[1] - 40.0).abs() < 0.01);
}

#[test]
fn a_result_that_is_linked_on_is_frozen_and_the_chain_gives_the_picture_back() {
    let mut desk = Desk::with(&["rect:0,0,256,256", "ring:600,300,60,250", "rect:900,100,256,256"]);
    let mut renderer = Renderer::headless().unwrap();
    desk.swipe(&[[(100, 50), (480, 300)]]);
    desk.swipe(&[[(480, 300), (1000, 150)]]);
    desk.0.settle(&mut renderer).unwrap();
    assert_eq!((desk.links(), desk.0.doc.images.len()), (vec![(0, 1), (1, 2)], 2));
    let back = desk.0.result(&mut renderer).unwrap();
    let density = back.width() / 256;
    for (x, y) in [(20, 20), (128, 200), (230, 90)] {
        let [red, green, _, alpha] = back[(x * density, y * density)].0.map(u32::from);
        assert!(red.abs_diff(x) <= 1 && green.abs_diff(y) <= 1 && alpha == 255, "{red} {green} at {x} {y}");
    }
}

#[test]
fn freezing_keeps_the_flight_and_the_result_and_lets_go_of_the_source() {
    let mut desk = Desk::with(&TWO);
    let mut renderer = Renderer::headless().unwrap();
    desk.swipe(&[[(120, 50), (600, 300)]]);
    desk.tap((1100, 600));
    let [corner, far] = [(570, 170), (830, 430)].map(|at| (desk.screen(at) * Viewport::default().scale()).as_uvec2());
    let mut ring_at = |desk: &mut Desk, seconds: f64| {
        let frame = desk.0.frame(Moment { viewport: Viewport::default(), seconds });
        let image = renderer.start_image(&frame).unwrap().finish().unwrap();
        image::imageops::crop_imm(&image, corner.x, corner.y, far.x - corner.x, far.y - corner.y).to_image()
    };
    let apart = |first: &RgbaImage, second: &RgbaImage| {
        first.iter().zip(second.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / first.len() as f64
    };
    let times = [0.0, 0.8 * SECONDS_A_STEP, SECONDS_A_STEP];
    let live = times.map(|seconds| ring_at(&mut desk, seconds));
    assert!(apart(&live[0], &live[1]) > 10.0 && apart(&live[1], &live[2]) > 3.0);

    desk.tap((600, 300));
    desk.0.freeze(1, &mut Renderer::headless().unwrap()).unwrap();
    for (seconds, live) in times.into_iter().zip(&live) {
        let changed = apart(&ring_at(&mut desk, seconds), live);
        assert!(changed < 0.6, "{changed} at {seconds} s");
    }
    desk.swipe(&[[(120, 50), (120, 170)]]);
    assert!(apart(&ring_at(&mut desk, SECONDS_A_STEP), &live[2]) < 0.6);
}

#[test]
fn a_gesture_goes_on_while_somebody_else_removes_a_shape() {
    let mut desk = Desk::with(&TWO);
    let [(id, _)] = desk.hold(&[[(600, 300), (600, 350)]])[..] else { panic!() };
    desk.0.select_shape(0);
    desk.0.remove_selected();
    desk.send(Input::Release { id, at: desk.screen((600, 400)) });
    desk.assert_shape(0, "ring:700,400,60,150");
}

#[test]
fn removing_a_shape_takes_its_links_and_keeps_the_others() {
    let mut desk = Desk::with(&[TWO[1], TWO[0], "circle:1050,300,80"]);
    desk.swipe(&[[(120, 50), (600, 300)]]);
    desk.swipe(&[[(120, 50), (1050, 330)]]);
    desk.tap((600, 300));
    desk.0.remove_selected();
    assert_eq!((desk.links(), desk.0.doc.shapes[1].name()), (vec![(0, 1)], "circle"));
}

/// Presses the first button of a name.
struct Press(Option<&'static str>);

impl Controls for Press {
    fn section(&mut self, _: &str, _: bool, content: &mut dyn FnMut(&mut dyn Controls)) {
        content(self);
    }
    fn row(&mut self, content: &mut dyn FnMut(&mut dyn Controls)) {
        content(self);
    }
    fn slider(&mut self, _: &str, _: &mut f64, _: std::ops::RangeInclusive<f64>, _: crate::stage::Steps) {}
    fn toggle(&mut self, _: &str, _: &mut bool) {}
    fn choice(&mut self, _: &str, _: &mut usize, _: &[&str]) {}
    fn button(&mut self, label: &str) -> bool {
        self.0.take_if(|wanted| *wanted == label).is_some()
    }
}

#[test]
fn the_panel_reorders_and_unlinks() {
    let mut desk = Desk::with(&[TWO[0], TWO[1], "circle:1050,300,80"]);
    desk.swipe(&[[(120, 50), (600, 300)]]);
    desk.swipe(&[[(120, 50), (1050, 330)]]);
    for (button, links) in [("To back", vec![(0, 2), (0, 1)]), ("Unlink", vec![(0, 1)])] {
        let mut doc = desk.0.doc.clone();
        desk.0.panel(&mut doc, &mut Press(Some(button)));
        desk.0.adopt(&Spec::transmogrify(doc)).unwrap();
        assert_eq!(desk.links(), links);
    }
}

impl Desk {
    /// With a pie of two colours about 600,320, and a radius of 200.
    fn with_pie(shapes: &[&str]) -> Self {
        let pixel = |x: u32, y: u32| match (dvec2(x.into(), y.into()) - dvec2(599.5, 319.5)).length() < 200.0 {
            true => Rgba(if x >= 600 && y < 320 { [200, 40, 40, 255] } else { [40, 90, 200, 255] }),
            false => Rgba([255; 4]),
        };
        let mut desk = Self::with(shapes);
        desk.0.edit(|doc| doc.images = vec![RgbaImage::from_fn(1200, 640, pixel).into()]);
        desk
    }
}

#[test]
fn a_tap_fits_a_shape_or_says_that_none_fits() {
    let mut desk = Desk::with_pie(&[]);
    desk.tap((100, 100));
    assert!(desk.0.doc.shapes.is_empty() && desk.0.hint().starts_with("No pie"));
    desk.tap((500, 350));
    desk.assert_shape(0, "circle:600,320,200");
    assert_eq!(Vec::from_iter(desk.0.offers().iter().map(|offer| offer.0)), ["Bars", "Unroll"]);
}

#[test]
fn a_shape_that_is_dragged_near_a_fit_snaps_to_it_and_keys_nudge_it_off() {
    let mut desk = Desk::with_pie(&["circle:190,320,180"]);
    desk.swipe(&[[(140, 300), (340, 300)]]);
    desk.assert_shape(0, "circle:390,320,180");
    desk.swipe(&[[(340, 300), (530, 315)]]);
    desk.assert_shape(0, "circle:600,320,200");
    assert!(desk.0.nudge(dvec2(10.0, 0.0)));
    desk.assert_shape(0, "circle:610,320,200");
}

#[test]
fn grips_stay_in_view() {
    let desk = Desk::with(&["rect:-500,-500,3000,800", "rect:1500,100,100,100"]);
    let camera = desk.0.camera(Viewport::default());
    for shape in 0..2 {
        let [grip, turn] = [0, 1].map(|index| camera.to_screen(desk.0.handles(shape, camera)[index].1));
        assert!(camera.room.contains(grip) && camera.room.contains(turn) && grip.distance(turn) > 30.0);
    }
}

#[test]
fn a_wide_pinch_zooms_and_two_people_still_draw() {
    let mut desk = Desk::with(&[]);
    desk.swipe(&[[(450, 400), (350, 400)], [(800, 400), (900, 400)]]);
    assert!(desk.0.doc.shapes.is_empty());
    assert!((desk.0.view().size().x - 1200.0 * 350.0 / 550.0).abs() < 5.0);
    desk.swipe(&[[(450, 300), (450, 500)], [(800, 500), (800, 300)]]);
    assert_eq!(desk.0.doc.shapes.len(), 2);
}

#[test]
fn a_result_under_a_new_source_is_frozen_and_an_empty_source_is_told() {
    let mut desk = Desk::with(&[TWO[0], "rect:400,100,400,300", "rect:500,200,100,60", "circle:1050,300,80"]);
    desk.0.link(0, 1);
    desk.0.link(2, 3);
    desk.0.settle(&mut Renderer::headless().unwrap()).unwrap();
    assert!(desk.0.doc.links[0].is_frozen() && desk.0.doc.images.len() == 2);

    let mut desk = Desk::with(&["rect:500,200,100,60", TWO[1]]);
    desk.0.link(0, 1);
    assert!(desk.0.hint().contains("lies on no picture"));
}
