//! The paper's story of someone who buys a car.

use glam::{Vec2, vec2};

use super::user::User;
use crate::data::{Column, Table};
use crate::random::Draws;
use crate::spec::{Board, BoardView, Show, Spec};
use crate::stage::{Input, Stage};
use crate::{Scene, Viewport};

const NAMES: [&str; 4] = ["Toyota Prius", "Honda Civic Hybrid", "Toyota Corolla CE", "Honda Civic EX"];

/// 122 made-up cars. The first four are small, cheap and thrifty, and all 175 long.
pub fn cars() -> Table {
    let column = |name: &str, first: [f64; 4], [low, high]: [f64; 2], step: f64| {
        let mut draws = Draws::new(name.len() as u64, low as u64);
        let others = (4..122).map(|_| low + step * ((high - low) / step * draws.uniform()).round());
        Column::numbers(name, first.into_iter().chain(others).collect())
    };
    let names = (0..122).map(|row| Some(NAMES.get(row).map_or(format!("Car {row}"), |name| name.to_string())));
    let columns = vec![
        Column::texts("Name", names),
        Column::categories("Drive", (0..122).map(|row| Some(["front", "all", "rear"][row % 3]))),
        column("Retail Price", [20_500.0, 20_100.0, 14_000.0, 17_700.0], [10_000.0, 90_000.0], 100.0),
        column("Cyl", [4.0; 4], [4.0, 8.0], 2.0),
        column("City MPG", [59.0, 46.0, 42.0, 38.0], [12.0, 34.0], 1.0),
        column("Weight", [2890.0, 2730.0, 2500.0, 2600.0], [1900.0, 5500.0], 10.0),
        column("Len", [175.0; 4], [143.0, 220.0], 1.0),
    ];
    Table::new(columns).unwrap()
}

fn place(table: &Table, row: usize, names: [&str; 2]) -> Vec2 {
    Vec2::from(names.map(|name| {
        let column = &table.columns()[table.index_of(name).unwrap()];
        let (min, max) = column.range().unwrap();
        ((column.as_numbers().unwrap().at(row) - min) / (max - min)) as f32
    }))
}

#[test]
fn a_car_is_chosen_from_start_to_end_by_pointer_events() {
    let (table, mut amy) = (cars(), User::new(cars(), Board::default()));
    amy.set("Search", "prius, CIVIC hybrid");
    assert_eq!(amy.board.found, [0, 1]);

    amy.carry(0, vec2(0.41, 0.3));
    amy.carry(1, vec2(0.43, 0.25));
    amy.offer("Weight on the y axis");
    amy.accept("Len on the x axis");
    assert!((amy.circle(0).x - amy.circle(1).x).abs() < 0.01);

    amy.paint(0, 1);
    amy.paint(1, 1);
    amy.accept("Colour by Cyl");
    let pose = amy.look().pose;
    let cylinders = table.columns()[3].as_numbers().unwrap();
    assert!(
        (0..122).all(|row| (pose.chart.color_of(row) == pose.chart.inks.categories[1]) == (cylinders.at(row) == 4.0))
    );

    for row in 0..3 {
        amy.carry(row, vec2(0.6, 0.4 + 0.03 * row as f32));
    }
    amy.offer("Bars by Cyl");
    amy.accept("Bars by Len");
    let pose = amy.look().pose;
    assert_eq!(pose.bars.iter().map(|bar| bar.rows.len()).sum::<usize>(), 122);
    assert!(pose.bars.iter().all(|bar| bar.rows.iter().all(|&row| bar.rect.contains(amy.circle(row as usize)))));

    for row in [2, 3] {
        let at = amy.circle(row);
        amy.send(Input::Hover(at));
        assert_eq!(amy.board.hand.detailed, Some(row));
    }
    for row in 0..4 {
        // Roughly where she would like them: cheap to the left, and thrifty at the top.
        let wanted = place(&table, row, ["Retail Price", "City MPG"]);
        amy.carry(row, vec2(wanted.x, (wanted.y + 0.25).min(1.0)));
    }
    amy.accept("City MPG against Retail Price");
    let pose = amy.look().pose;
    for row in 0..4 {
        assert!(amy.circle(row).distance(pose.point(row, place(&table, row, ["Retail Price", "City MPG"]))) < 0.1);
    }

    let spec = amy.board.spec();
    let Show::Explore(explore) = &spec.show else { panic!("{spec:?}") };
    let views = Vec::from_iter(explore.path.iter().map(|board| board.view));
    assert_eq!(views, [[BoardView::Scatter; 3].as_slice(), &[BoardView::Bar, BoardView::Scatter]].concat());
    let steps = Vec::from_iter(explore.story().steps.iter().map(|step| step.view.to_string()));
    assert_eq!(steps, ["bar:Len", "scatter:Retail Price,City MPG"]);
    let folder = tempfile::tempdir().unwrap();
    for show in [spec.show.clone(), Show::Story(explore.story())] {
        Spec { show: show.clone(), ..spec.clone() }.save(folder.path().join("path.toml")).unwrap();
        let opened = Spec::open(folder.path().join("path.toml")).unwrap();
        assert_eq!(opened.show, show);
        let mut scene = Scene::new(cars(), &opened).unwrap();
        assert!((0..=40).all(|step| !scene.frame(Viewport::default(), f64::from(step) / 40.0).layers.is_empty()));
    }
}
