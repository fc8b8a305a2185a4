//! A domain is a true zoom.

use vizmorph::data::{Column, Table};
use vizmorph::spec::{Brush, Spec};
use vizmorph::{Renderer, Scene, Viewport};

use super::scene;

#[test]
fn at_a_millionth_of_the_extent_rows_are_where_they_belong_and_none_lies_on_the_border() {
    let mut renderer = Renderer::headless().unwrap();
    for others in [20, 200_000] {
        let inside = [(0.25, 0.3), (0.26, 0.7), (0.8, 0.5)];
        let column = |name: &str, of: fn(&(f64, f64)) -> f64| {
            let far = (0..others).map(|row| 0.25 + f64::from(row) * 1e6 / f64::from(others) + 1.0);
            Column::numbers(name, inside.iter().map(|point| 500_000.0 + of(point)).chain(far).collect())
        };
        let mut scene =
            scene(vec![column("x", |point| point.0), column("y", |point| point.1)], "scatter:x,y", |spec| {
                spec.look.bare = true;
                spec.chart.domains = ["x", "y"].map(|name| Brush::range(name, 500_000.0, 500_001.0)).into();
            });
        let image = scene.render(&mut renderer, Viewport::new(1000, 500), 1.0).unwrap();
        let places = inside.map(|(x, y)| (x * 1000.0, (1.0 - y) * 500.0));
        assert!(places.iter().all(|&(x, y)| image[(x as u32, y as u32)][0] < 250), "among {others}");
        for (x, y, _) in image.enumerate_pixels().filter(|(.., pixel)| pixel[0] < 255) {
            let distance = |place: &(f64, f64)| (place.0 - f64::from(x)).hypot(place.1 - f64::from(y));
            assert!(places.iter().any(|place| distance(place) < 9.0), "{x},{y} among {others}");
        }
    }
}

#[test]
fn a_line_that_leaves_an_axis_keeps_its_slope() {
    let mut renderer = Renderer::headless().unwrap();
    let columns = || vec![Column::numbers("a", vec![0.0, 1.0]), Column::numbers("b", vec![4.0, 1.0])];
    let zoom = |spec: &mut Spec| {
        spec.look.bare = true;
        spec.chart.domains = vec![Brush::range("b", 0.0, 1.0)];
    };
    let viewport = Viewport::new(400, 200);
    let mut sampled = Spec::pixelplex("");
    zoom(&mut sampled);
    let counts = Scene::new(Table::new(columns()).unwrap(), &sampled).unwrap().counts(&mut renderer, viewport).unwrap();
    let image = scene(columns(), "parallel", zoom).render(&mut renderer, viewport, 1.0).unwrap();
    // It climbs the whole height in a quarter of the width, and is gone after that.
    for (x, crossing) in [(25, Some(150)), (75, Some(50)), (200, None)] {
        let counted = (5..200).find(|&y| counts.values[y * 400 + x] > 0.2);
        let drawn = (5..200).find(|&y| image[(x as u32, y as u32)][0] < 230);
        for found in [counted, drawn] {
            assert_eq!(found.is_some(), crossing.is_some(), "at {x}");
            assert!(found.unwrap_or(0).abs_diff(crossing.unwrap_or(0)) <= 3, "{found:?} at {x}");
        }
    }
}
