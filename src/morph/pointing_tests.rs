//! Zooming, panning, selecting and the way in from an edit, in every view.

use glam::{Vec2, vec2};

use crate::Scene;
use crate::layout::Rect;
use crate::marks::{Piece, Viewport};
use crate::spec::{Brush, Spec, View, ViewKind};
use crate::stage::{Input, Moment, Stage, Tool};

const MIDDLE: Vec2 = vec2(600.0, 400.0);

fn scene(data: &str, view: &str, color: Option<&str>) -> Scene {
    let view: View = view.parse().unwrap();
    let mut spec = Spec::morph(format!("demo:{data}"), view.clone(), view);
    spec.chart.color = color.map(Into::into);
    Scene::load(&spec).unwrap()
}

fn every_view() -> impl Iterator<Item = (ViewKind, Scene)> {
    ViewKind::ALL.into_iter().map(|kind| {
        let name = kind.name();
        let data = match kind {
            ViewKind::Map | ViewKind::NodeLink | ViewKind::Choropleth => kind.declared().example[0],
            _ if kind.has_role(crate::spec::Role::Time) => "seattle-weather",
            _ => "cars",
        };
        (kind, scene(data, name, None))
    })
}

impl Scene {
    fn rest(&self) -> Moment {
        Moment { viewport: Viewport::default(), seconds: self.duration() }
    }

    /// By file row.
    fn pieces(&mut self) -> Vec<Vec<Piece>> {
        let (pair, at) = self.pair(self.rest()).unwrap();
        let rows = pair.route.rows(at.viewport, pair.blend(at.seconds));
        (0..rows.count).map(|row| rows.of(row).collect()).collect()
    }

    fn send(&mut self, input: Input) {
        self.stage.input(input, self.rest());
    }

    fn trace(&mut self, tool: Tool, path: &[Vec2]) {
        self.pair(self.rest()).unwrap().0.set_tool(tool);
        self.send(Input::Press { id: 0, at: path[0] });
        path[1..].iter().for_each(|&at| self.send(Input::Drag { id: 0, at }));
        self.send(Input::Release { id: 0, at: path[path.len() - 1] });
    }

    fn texts(&self, column: &str) -> Vec<Option<String>> {
        let table = self.stage.selection().unwrap().table;
        let column = &table.columns()[table.index_of(column).unwrap()];
        (0..table.rows()).map(|row| column.text(row)).collect()
    }
}

#[test]
fn a_wheel_zooms_every_chart_and_zooming_out_leaves_nothing_behind() {
    for (kind, mut scene) in every_view().filter(|(kind, _)| *kind != ViewKind::Table) {
        let (spec, before) = (scene.spec(), scene.pieces());
        scene.send(Input::Scroll { at: MIDDLE, by: vec2(0.0, 300.0) });
        let zoomed = scene.pieces();
        assert!(zoomed != before, "{kind:?}");
        assert!(scene.with_spec(&scene.spec()).unwrap().pieces() == zoomed, "{kind:?} is not what its spec says");
        scene.trace(Tool::Pan, &[MIDDLE + 33.0, MIDDLE - 120.0]);
        assert!(scene.pieces() != zoomed, "{kind:?} does not pan");
        scene.send(Input::Scroll { at: MIDDLE, by: vec2(0.0, -900.0) });
        assert_eq!(scene.spec(), spec, "{kind:?}");
    }
}

#[test]
fn what_is_under_the_fingers_stays_there() {
    for (data, view) in [("cars", "scatter:Weight,MPG"), ("zipcodes", "map"), ("miserables", "node-link")] {
        let mut scene = scene(data, view, None);
        let apart = |(_, pieces): &(usize, Vec<Piece>)| {
            pieces.first().map_or(u32::MAX, |own| own.center.distance(MIDDLE) as u32)
        };
        let (row, pieces) = scene.pieces().into_iter().enumerate().min_by_key(apart).unwrap();
        let (start, other) = (pieces[0].center, pieces[0].center + vec2(100.0, 0.0));
        scene.send(Input::Press { id: 1, at: start });
        scene.send(Input::Press { id: 2, at: other });
        scene.send(Input::Drag { id: 2, at: other + vec2(200.0, 0.0) });
        scene.send(Input::Release { id: 2, at: other + vec2(200.0, 0.0) });
        scene.send(Input::Drag { id: 1, at: start + 50.0 });
        scene.send(Input::Release { id: 1, at: start + 50.0 });
        // Margins do not grow with the rest, and the labels of new ticks may take more room.
        assert!(
            scene.pieces()[row][0].center.distance(start + 50.0) < if view == "node-link" { 20.0 } else { 6.0 },
            "{view}"
        );
        let chart = scene.spec().chart;
        assert!(
            chart.highlight.is_empty()
                && (chart.domains.len() == 2 || chart.zoom.is_some_and(|[.., times]| times == 3.0))
        );
    }
}

#[test]
fn a_box_and_a_lasso_select_what_they_hold_in_every_view() {
    let area = Rect::new(470.0, 150.0, 900.0, 520.0);
    let corners = [
        (area.left, area.top),
        (area.right, area.top),
        (area.right, area.bottom),
        (660.0, area.bottom),
        (area.left, area.bottom),
    ]
    .map(Vec2::from);
    for (kind, mut scene) in every_view() {
        for (tool, path) in [(Tool::Box, &[corners[0], corners[2]][..]), (Tool::Lasso, &corners)] {
            let pieces = scene.pieces();
            scene.trace(tool, path);
            // It is the spec that must say so, since that is what a step keeps.
            let selected = Vec::from_iter(scene.with_spec(&scene.spec()).unwrap().selected_rows());
            assert!(!scene.spec().chart.brushes.is_empty(), "{kind:?}");
            for (row, own) in pieces.iter().enumerate() {
                let is_inside = own.iter().any(|piece| area.grown(-1.0, -1.0).contains(piece.center));
                let reaches =
                    own.iter().any(|piece| area.distance(&Rect::around(piece.center, piece.reach.abs())) < 1.0);
                let is_selected = selected.binary_search(&row).is_ok();
                assert!(
                    if is_selected { reaches } else { !is_inside },
                    "{kind:?} {tool:?}: row {row}, {own:?}, {is_selected} {:?}",
                    scene.spec().chart.brushes
                );
            }
        }
    }
}

#[test]
fn a_tap_selects_a_group_and_another_lets_it_go() {
    for view in ["bar:Origin", "pie:Origin", "heatmap:Origin,Origin", "treemap-squarified:Origin"] {
        let mut scene = scene("cars", view, None);
        let (origins, pieces) = (scene.texts("Origin"), scene.pieces());
        let rows_of =
            |names: &[&str]| Vec::from_iter((0..406).filter(|&row| names.contains(&origins[row].as_deref().unwrap())));
        let mut tap = |name: &str| {
            scene.trace(Tool::Pan, &[pieces[rows_of(&[name])[30]][0].center]);
            Vec::from_iter(scene.selected_rows())
        };
        assert_eq!(tap("Japan"), rows_of(&["Japan"]), "{view}");
        assert_eq!(tap("USA"), rows_of(&["Japan", "USA"]), "{view}");
        assert_eq!(tap("Japan"), rows_of(&["USA"]), "{view}");
        assert_eq!(tap("USA").len(), 406, "{view}");
    }
}

#[test]
fn a_tap_selects_a_bin_the_missing_values_or_a_legend_entry() {
    let mut bars = scene("cars", "bar:Horsepower", None);
    let (values, power, pieces) = (bars.values(1.0).unwrap(), bars.texts("Horsepower"), bars.pieces());
    bars.trace(Tool::Pan, &[pieces[power.iter().position(Option::is_none).unwrap()][0].center]);
    assert_eq!((bars.spec().chart.brushes, bars.selected_rows().count()), (vec![Brush::missing("Horsepower")], 6));
    bars.trace(Tool::Pan, &[pieces[0][0].center]);
    let column = |name: &str| &values.columns()[values.index_of(name).unwrap()];
    let bin = (0..values.rows()).rfind(|&bin| column("from").number(bin).is_some_and(|from| from <= 130.0)).unwrap();
    assert_eq!(Some(bars.selected_rows().count() as f64), column("value").number(bin));

    let mut dots = scene("cars", "scatter:Weight,MPG", Some("Origin"));
    let entry =
        dots.frame(Viewport::default(), 1.0).labels().find(|label| label.text == "Europe").unwrap().rect().center();
    dots.trace(Tool::Pan, &[entry]);
    assert_eq!(dots.spec().chart.brushes, [Brush::values("Origin", ["Europe"])]);
}

#[test]
fn a_brush_selects_what_its_handles_say() {
    let mut scene = scene("cars", "parallel:MPG,Cylinders,Weight", None);
    let (cylinders, pieces) = (scene.texts("Cylinders"), scene.pieces());
    let place = |count: &str| {
        let piece = pieces[cylinders.iter().position(|own| own.as_deref() == Some(count)).unwrap()][0];
        piece.center + piece.reach
    };
    scene.trace(Tool::Pan, &[place("6") - vec2(0.0, 20.0), place("8") + vec2(0.0, 20.0)]);
    assert_eq!(scene.spec().chart.brushes, [Brush::range("Cylinders", 6.0, 8.0)]);
    assert_eq!(scene.selected_rows().count(), 84 + 108);
}

#[test]
fn edits_morph_from_where_the_rows_are_however_soon_they_follow_each_other() {
    let mut renderer = crate::Renderer::headless().unwrap();
    let mut shown = scene("cars", "scatter:Weight,MPG", Some("Origin"));
    let mut picture = |scene: &mut Scene| scene.render(&mut renderer, Viewport::default(), 1.0).unwrap();
    let apart = |a: &image::RgbaImage, b: &image::RgbaImage| {
        a.iter().zip(b.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / a.len() as f64
    };
    for view in ["bar:Origin,mean(MPG)", "pie:Cylinders", "scatter:MPG,Horsepower"] {
        let (before, mut plain) = (picture(&mut shown), scene("cars", view, Some("Origin")));
        let next = shown.builder()(&plain.spec()).unwrap();
        shown.give_way_to(next, shown.rest());
        shown.stage.glide(0.001, shown.rest());
        assert!(apart(&picture(&mut shown), &before) < 0.1, "{view} starts with a jump");
        shown.stage.glide(0.7, shown.rest());
        let halfway = picture(&mut shown);
        assert!(apart(&halfway, &before) > 0.5 && apart(&halfway, &picture(&mut plain)) > 0.5, "{view}");
    }
    while shown.stage.glide(0.3, shown.rest()) {}
    assert!(picture(&mut shown) == picture(&mut scene("cars", "scatter:MPG,Horsepower", Some("Origin"))));
}

#[test]
fn every_views_example_can_be_drawn() {
    for kind in ViewKind::ALL {
        Scene::load(&kind.example()).unwrap_or_else(|error| panic!("{}: {error}", kind.name()));
    }
}
