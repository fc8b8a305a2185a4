mod scenario;
mod user;

use glam::{Vec2, vec2};

use self::scenario::cars;
use self::user::User;
use super::circles::Demonstrated;
use super::tools::{radius_of, size_of_area};
use crate::Viewport;
use crate::data::{Column, Synthetic, Table};
use crate::demonstrate::evidence::Evidence;
use crate::marks::{Frame, Marks};
use crate::spec::{Board, BoardView, Gesture, Sort, Task};
use crate::stage::{Input, Moment, Stage};

fn scatter(x: &str, y: &str) -> Board {
    Board { x: Some(x.into()), y: Some(y.into()), ..Board::default() }
}

fn bars(column: &str) -> Board {
    Board { view: BoardView::Bar, x: Some(column.into()), ..Board::default() }
}

fn selected(user: &User) -> usize {
    user.board.stats.chart.selection.as_ref().map_or(122, |selection| selection.count)
}

#[test]
fn the_usual_area_is_half_way_and_each_side_is_linear_in_area() {
    let area = |size: f32| radius_of(size).powi(2) / radius_of(1.0).powi(2);
    assert_eq!(radius_of(0.5), super::circles::PICKED_RADIUS);
    assert_eq!(size_of_area(area(0.5).midpoint(1.0)), 0.75);
    assert_eq!(size_of_area(area(0.5).midpoint(area(0.0))), 0.25);
}

#[test]
fn two_knobs_demonstrate_size_and_its_legend_filters() {
    let mut user = User::new(cars(), Board::default());
    for (row, size) in [(0, 1.0), (3, 0.55)] {
        user.tap_circle(row);
        let tools = user.look().tools.unwrap();
        let sizer = tools.sizer.unwrap();
        user.drag(sizer.knob(tools.area), sizer.knob((radius_of(size) / sizer.reach).powi(2)));
        assert_eq!(user.board.board().shown.last().unwrap(), &[Gesture::Resize(row, size)]);
        user.tap(vec2(2.0, 2.0));
    }
    user.accept("Size by City MPG");
    let handle = user.look().sliders.list[0].handle;
    user.drag(handle.knob(0.0), handle.knob(0.51));
    assert_eq!(selected(&user), 4);
    user.send(Input::Press { id: 1, at: handle.knob(1.0) });
    user.send(Input::Drag { id: 1, at: handle.knob(0.9) });
    assert_eq!(selected(&user), 3);
    user.send(Input::Cancel { id: 1 });
    assert_eq!(selected(&user), 4);
}

#[test]
fn a_tap_in_the_legend_keeps_a_category_and_another_lets_it_go() {
    let mut user = User::new(cars(), Board { color: Some("Drive".into()), ..Board::default() });
    for (name, rows) in [("rear", 40), ("all", 81), ("rear", 41), ("all", 122)] {
        let frame = user.frame();
        let labels = frame
            .layers
            .iter()
            .flat_map(|(_, marks)| if let Marks::Labels(labels) = marks { &labels[..] } else { &[] });
        let at = labels.into_iter().find(|label| &*label.text == name).unwrap().rect().center();
        user.tap(at);
        assert_eq!(selected(&user), rows);
    }
}

#[test]
fn the_longest_bar_is_dragged_by_its_top_to_sort() {
    for (end, title, sort) in
        [(0.0, "Sort, longest first", Sort::Descending), (1.0, "Sort, shortest first", Sort::Ascending)]
    {
        let mut user = User::new(cars(), bars("Len"));
        let pose = user.look().pose;
        let longest = pose.bars.iter().max_by_key(|bar| bar.rows.len()).unwrap().rect;
        user.drag(vec2(longest.center().x, longest.top - 10.0), pose.point(0, vec2(end, 0.9)));
        user.accept(title);
        let lengths = Vec::from_iter(user.look().pose.bars.iter().map(|bar| bar.rows.len()));
        assert!(lengths.is_sorted_by(|a, b| if sort == Sort::Ascending { a <= b } else { a >= b }), "{lengths:?}");
    }
}

#[test]
fn a_circle_dropped_in_a_bar_goes_home() {
    let mut user = User::new(cars(), bars("Drive"));
    let (home, other) = (user.circle(0), user.look().pose.bars[2].rect.center());
    user.drag(home, other);
    assert!(user.board.board().shown.is_empty() && user.circle(0) == home);
}

#[test]
fn two_fingers_move_two_circles_and_a_cancelled_one_leaves_no_trace() {
    let mut user = User::new(cars(), Board::default());
    let homes = [0, 1].map(|row| user.circle(row));
    (0..).zip(homes).for_each(|(id, at)| user.send(Input::Press { id, at }));
    let goals = [vec2(200.0, 200.0), vec2(600.0, 300.0)];
    (0..).zip(goals).for_each(|(id, at)| user.send(Input::Drag { id, at }));
    assert!([0, 1].iter().all(|&row| user.circle(row).distance(goals[row]) < 0.1));
    user.send(Input::Cancel { id: 0 });
    user.send(Input::Release { id: 1, at: goals[1] });
    assert_eq!(user.circle(0), homes[0]);
    assert!(matches!(user.board.board().shown.concat()[..], [Gesture::Move(1, _)]));
}

#[test]
fn hovering_previews_without_editing_and_accepting_goes_on_from_there() {
    let mut user = User::new(cars(), Board::default());
    user.paint(0, 1);
    let (at, before) = (user.offer("Colour by Drive"), user.board.spec());
    for (input, progress) in [(Input::Hover(at), Some(1.0)), (Input::Leave, None), (Input::Hover(at), Some(1.0))] {
        user.send(input);
        user.wait();
        assert_eq!(user.board.preview.as_ref().map(|(_, progress)| *progress), progress);
        assert_eq!(user.board.spec(), before);
    }
    user.tap(at);
    let seconds = user.board.cue().unwrap().seconds;
    assert_eq!(user.board.timeline().at(seconds + 1e-6).board, 1);

    // Undo is adopting the spec from before.
    assert!(user.board.adopt(&before).unwrap());
    user.wait();
    assert_eq!((user.offer("Colour by Drive"), user.board.preview.clone()), (at, None));
}

#[test]
fn paused_recommendations_wait_and_what_was_shown_meanwhile_counts() {
    let mut user = User::new(cars(), Board::default());
    user.set("Pause recommendations", "");
    user.paint(0, 1);
    assert!(user.offers().is_empty());
    user.set("Pause recommendations", "");
    user.offer("Colour by Cyl");
}

#[test]
fn pickers_add_to_the_path() {
    let mut user = User::new(cars(), Board::default());
    for (label, value) in [("X axis", "Len"), ("Colour", "Cyl"), ("View", "Bar chart"), ("Order", "Largest first")] {
        user.set(label, value);
    }
    let wanted = Board { color: Some("Cyl".into()), sort: Some(Sort::Descending), ..bars("Drive") };
    assert_eq!((user.board.board().plain(), user.board.explore.path.len()), (wanted, 5));
}

#[test]
fn a_table_scrolls_under_a_finger() {
    let mut user = User::new(cars(), Board { view: BoardView::Table, ..Board::default() });
    user.send(Input::Press { id: 1, at: vec2(400.0, 500.0) });
    user.send(Input::Drag { id: 1, at: vec2(400.0, 200.0) });
    let top_row = user.board.spec().chart.top_row;
    assert!((8.0..16.0).contains(&top_row), "{top_row}");
}

#[test]
fn a_split_board_is_demonstrated_on_zoomed_and_lassoed() {
    let mut user = User::new(cars(), scatter("Weight", "Len"));
    let mut spec = user.board.spec();
    spec.chart.split = Some("Drive".into());
    assert!(user.board.adopt(&spec).unwrap());
    let pose = user.look().pose;
    let other = (1..122).find(|&row| pose.plot(row) != pose.plot(0)).unwrap();
    user.carry(other, vec2(0.25, 0.75));
    assert_eq!(user.board.board().shown, [[Gesture::Move(other, [0.25, 0.75])]]);
    assert!(user.circle(other).distance(pose.plot(other).center()) < pose.plot(other).size().length() / 3.0);

    let apart = user.circle(0).distance(user.circle(other));
    let at = user.circle(0);
    user.send(Input::Steer { at, by: Vec2::ZERO, factor: 2.0 });
    // Margins keep their size, so the plots between them grow by a little more or less than the zoom.
    let growth = user.circle(0).distance(user.circle(other)) / apart;
    assert!((1.6..2.8).contains(&growth), "{growth}");
    user.board.set_tool(crate::stage::Tool::Box);
    let corners = [-30.0, 30.0].map(|by| user.circle(0) + by);
    let inside =
        (0..122).filter(|&row| (user.circle(row) - corners[0].midpoint(corners[1])).abs().max_element() < 30.0).count();
    user.drag(corners[0], corners[1]);
    assert_eq!(selected(&user), inside);
}

#[test]
fn no_circle_jumps_while_the_path_is_replayed() {
    let mut user = User::new(cars(), scatter("Weight", "Len"));
    (0..3).for_each(|row| user.carry(row, vec2(0.9, 0.1 + 0.03 * row as f32)));
    user.accept("Bars by Len");
    let (page, path) = (user.board.page(user.viewport), user.board.explore.path.clone());
    let places = (0..=500).map(|step| {
        let phase = user.board.timeline().at(user.board.duration() * f64::from(step) / 500.0);
        let [from, to] = [phase.board, 1].map(|index| user.board.pose(&path[index], &page).unwrap());
        let evidence = Evidence::of(path[phase.board].shown.iter().flatten());
        let from = Demonstrated { pose: &from, evidence: &evidence, shown: phase.shown };
        let chart = user.board.chart_frame(from, (phase.morph > 0.0).then_some((to, phase.morph)), None).unwrap();
        [0, 50].map(|row| chart.circle(row).unwrap().center)
    });
    let places: Vec<[Vec2; 2]> = places.collect();
    assert!(places.windows(2).all(|pair| (0..2).all(|row| pair[0][row].distance(pair[1][row]) < 20.0)));
}

/// The identity and the length of each list of rows in a frame.
fn uploads(frame: &Frame) -> Vec<(u64, usize)> {
    let lists = frame.layers.iter().flat_map(|(_, marks)| match marks {
        Marks::Pieces(pieces) => pieces.runs.0.iter().map(|(_, run)| (run.id(), run.len())).collect(),
        Marks::Splat(splat) => splat.densities.iter().map(|dots| (dots.from.id(), dots.from.len())).collect(),
        _ => Vec::new(),
    });
    lists.filter(|&(_, length)| length > 100).collect()
}

#[test]
fn a_drag_uploads_no_list_of_rows_again() {
    for rows in [2_000, 30_000] {
        let mut user = User::new(Synthetic::Clusters.table(rows, 0).unwrap(), scatter("length", "mass"));
        let at = user.circle(7);
        user.send(Input::Press { id: 1, at });
        let frames = [30.0, 60.0].map(|by| {
            user.send(Input::Drag { id: 1, at: at + by });
            uploads(&user.frame())
        });
        assert_eq!(user.look().evidence.places.len(), 1);
        assert!(frames[0] == frames[1] && frames[0].iter().map(|list| list.1).sum::<usize>() >= rows - 1, "{frames:?}");
    }
}

#[test]
fn every_view_of_every_task_draws_finite_marks_for_awkward_tables_at_any_size() {
    let awkward = |rows: usize| {
        let numbers = |name: &str, values: &[f64]| Column::numbers(name, values[..rows].to_vec());
        let kinds = Column::categories("kind", [Some("a"), None, Some("b"), Some("a")].into_iter().take(rows));
        let gaps = numbers("gaps", &[1.0, f64::NAN, -1e308, 1e308]);
        Table::new(vec![numbers("same", &[7.0; 4]), gaps, numbers("n", &[1.0, 2.0, 3.0, 4.0]), kinds]).unwrap()
    };
    for (table, (width, height)) in [(awkward(4), (320, 240)), (awkward(1), (1280, 720)), (cars(), (3, 2))] {
        for (task, _) in Task::ALL {
            let mut user = User::new(table.clone(), Board::default());
            user.viewport = Viewport::new(width, height);
            user.board.explore.task = Some(task);
            user.board.demonstrate(Gesture::Move(0, [1.0, 0.0]));
            for offer in 0..user.board.offers.len() {
                user.board.preview = Some((user.board.offers[offer].board.clone(), 0.7));
                let frame = user.board.frame(Moment { viewport: user.viewport, seconds: 9.0 });
                let runs = frame
                    .layers
                    .iter()
                    .flat_map(|(_, marks)| if let Marks::Pieces(own) = marks { &own.runs.0[..] } else { &[] });
                let mut pieces = runs.flat_map(|(_, run)| run.iter().flat_map(|step| [step.from, step.to]));
                assert!(pieces.all(|piece| (piece.center + piece.reach + piece.half_width).is_finite()), "{task:?}");
            }
        }
    }
}

#[test]
fn one_gesture_gives_both_axes_and_an_upright_drag_leaves_x_alone() {
    let mut user = User::new(cars(), Board::default());
    user.carry(0, vec2(0.9, 0.1));
    user.carry(3, vec2(0.2, 0.8));
    let titles = |user: &User, end: &str| {
        let all = user.board.offers.iter().map(|offer| offer.change.title(&user.board.stats));
        Vec::from_iter(all.filter(|title| title.ends_with(end)))
    };
    let (x, y) = (titles(&user, "x axis"), titles(&user, "y axis"));
    user.accept(&x[0]);
    assert_eq!(titles(&user, "y axis"), y);
    user.accept(y.iter().find(|own| own.replace(" y ", " x ") != x[0]).unwrap());
    assert!(user.board.board().x.is_some() && user.board.board().y.is_some() && user.board.offers.is_empty());

    let from = user.circle(0);
    user.drag(from, vec2(from.x + 3.0, if from.y > 300.0 { 120.0 } else { 480.0 }));
    assert!(titles(&user, "x axis").is_empty());
}

#[test]
fn the_chart_alone_has_its_legend_and_none_of_the_hints() {
    let mut user = User::new(cars(), Board { color: Some("Drive".into()), ..scatter("Weight", "City MPG") });
    let says = |user: &mut User, start: &str| user.frame().labels().any(|label| label.text.starts_with(start));
    assert!(says(&mut user, "Drag circles") && says(&mut user, "Drive"));
    user.board.explore.chart_only = true;
    assert!(!says(&mut user, "Drag circles") && !says(&mut user, "Show the chart") && says(&mut user, "Drive"));
}
