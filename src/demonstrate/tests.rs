use super::column_stats::ColumnStats;
use super::tally::recommend;
use super::{Suggestion, suggest};
use crate::Color;
use crate::data::{Column, Inputs, Table};
use crate::spec::{Board, BoardView, ExploreSpec, Show, Sort, Spec, Task};

fn spec() -> Spec {
    Spec::new("", Show::Explore(ExploreSpec::default()))
}

fn inputs(columns: Vec<Column>) -> Inputs {
    Inputs::Table(Table::new(columns).unwrap().into())
}

/// Rows 0 to 2 are the cars of the paper's colour examples.
fn garage() -> Inputs {
    let words = |name: &str, list: &str| Column::categories(name, list.split(' ').map(Some));
    inputs(vec![
        words("drive", "AWD FWD AWD FWD RWD RWD FWD AWD"),
        words("body", "sedan sedan sedan SUV SUV wagon wagon SUV"),
        Column::numbers("cylinders", vec![6.0, 6.0, 4.0, 4.0, 8.0, 8.0, 6.0, 6.0]),
        Column::numbers("price", vec![10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 110.0]),
        Column::numbers("mpg", vec![50.0, 45.0, 40.0, 35.0, 30.0, 25.0, 20.0, 0.0]),
        Column::numbers("wheels", vec![4.0; 8]),
        Column::numbers("gaps", vec![f64::NAN, f64::NAN, f64::NAN, 1.0, 1.0, 2.0, 2.0, 2.0]),
        Column::numbers("nothing", vec![f64::NAN; 8]),
    ])
}

/// Each text is one demonstration, whose gestures are separated by semicolons.
fn showing(board: Board, shown: &[&str]) -> Board {
    let gestures = |text: &&str| text.split("; ").map(|gesture| gesture.parse().unwrap()).collect();
    Board { shown: shown.iter().map(gestures).collect(), ..board }
}

fn offered_on(board: Board, shown: &[&str]) -> Vec<Suggestion> {
    suggest(&garage(), &spec(), &showing(board, shown), None).unwrap()
}

fn columns_of(kind: &str, offered: &[Suggestion]) -> Vec<String> {
    offered.iter().filter(|own| own.change == kind).filter_map(|own| own.column.clone()).collect()
}

fn columns(kind: &str, shown: &[&str]) -> Vec<String> {
    columns_of(kind, &offered_on(Board::default(), shown))
}

fn bars(column: &str) -> Board {
    Board { view: BoardView::Bar, x: Some(column.into()), ..Board::default() }
}

#[test]
fn one_red_car_is_offered_each_of_its_categories() {
    assert_eq!(columns("color", &["paint 0=red"]), ["drive", "body", "cylinders"]);
}

#[test]
fn two_red_cars_are_offered_what_they_share() {
    assert_eq!(columns("color", &["paint 0=red; paint 1=red"]), ["body", "cylinders"]);
}

#[test]
fn two_red_cars_and_a_blue_one_are_offered_cylinders_in_those_colours() {
    let board = showing(Board::default(), &["paint 0=#ff0000", "paint 1=#ff0000", "paint 2=#0000ff"]);
    let offers = recommend(&ColumnStats::new(&garage(), &spec()).unwrap(), &board, None);
    let [only] = &offers[..] else { panic!("{} recommendations", offers.len()) };
    assert_eq!((only.board.color.as_deref(), only.relevance), (Some("cylinders"), 1.0));
    assert_eq!(only.board.colors, [("6".into(), Color::rgb(255, 0, 0)), ("4".into(), Color::rgb(0, 0, 255))].into());
    assert!(only.board.shown.is_empty());
}

#[test]
fn a_column_is_categorical_with_at_most_ten_values_and_at_most_half_as_many_as_rows() {
    for (rows, most) in [(40_u32, 10), (12, 6), (13, 6)] {
        let column =
            |values: u32| Column::numbers(values.to_string(), (0..rows).map(|row| (row % values).into()).collect());
        let stats = ColumnStats::new(&inputs(vec![column(most), column(most + 1)]), &spec()).unwrap();
        assert!(stats.is_categorical(0) && !stats.is_categorical(1), "{rows} rows");
    }
}

#[test]
fn moved_circles_alone_decide_each_axis_by_least_squares() {
    let offered = offered_on(Board::default(), &["move 0=0.05,0.95; move 7=0.9,0.1"]);
    assert_eq!((columns_of("x", &offered), columns_of("y", &offered)), (vec!["price".into()], vec!["mpg".into()]));
    // Six unmoved circles still lie by price.
    let by_price = Board { x: Some("price".into()), ..Board::default() };
    assert_eq!(columns_of("x", &offered_on(by_price, &["move 0=1,0.5; move 7=0,0.5"])), ["mpg"]);
}

#[test]
fn a_nudge_along_the_present_axis_is_offered_nothing_for_it() {
    let by_price = Board { x: Some("price".into()), ..Board::default() };
    assert!(columns_of("x", &offered_on(by_price, &["move 0=0.02,0.5; move 7=0.97,0.5"])).is_empty());
}

#[test]
fn three_circles_in_a_line_are_a_stack_but_two_or_a_loose_three_are_not() {
    assert_eq!(columns("bar", &["move 0=0.5,0.5", "move 1=0.5,0.54", "move 2=0.51,0.58"]), ["body"]);
    assert_eq!(columns("bar", &["move 0=0.5,0.5", "move 1=0.52,0.5", "move 2=0.54,0.5"]), ["body"]);
    assert!(columns("bar", &["move 0=0.5,0.5", "move 1=0.5,0.54"]).is_empty());
    assert!(columns("bar", &["move 0=0.5,0.1", "move 1=0.5,0.5", "move 2=0.5,0.9"]).is_empty());
    assert_eq!(columns("bar", &["stack 0,1; stack 2,3"]), ["cylinders"]);
}

#[test]
fn two_circles_out_of_bars_are_offered_scatterplots() {
    assert!(offered_on(bars("body"), &["move 0=0,1"]).is_empty());
    let best = &offered_on(bars("body"), &["move 0=0,1", "move 7=1,0"])[0];
    assert_eq!((best.view, best.x.as_deref(), best.y.as_deref()), ("scatter", Some("price"), Some("mpg")));
}

#[test]
fn only_the_longest_bar_at_an_end_is_offered_a_sort() {
    let orders = |shown: &[&str]| Vec::from_iter(offered_on(bars("cylinders"), shown).iter().map(|own| own.order));
    assert_eq!(orders(&["move-bar 6=0.1"]), [Some(Sort::Descending)]);
    assert_eq!(orders(&["move-bar 6=0.1", "move-bar 6=0.95"]), [Some(Sort::Ascending)]);
    assert!(orders(&["move-bar 6=0.5"]).is_empty() && orders(&["move-bar 8=0"]).is_empty());
}

#[test]
fn size_takes_two_circles_and_is_reset_by_bars() {
    assert!(columns("size", &["resize 0=1"]).is_empty());
    assert_eq!(columns("size", &["resize 0=1", "resize 7=0.1"]), ["mpg"]);
    let sized = showing(Board { size: Some("mpg".into()), ..Board::default() }, &["stack 0,1,2"]);
    assert_eq!(recommend(&ColumnStats::new(&garage(), &spec()).unwrap(), &sized, None)[0].board, bars("body"));
}

#[test]
fn votes_are_counted_normalized_and_hidden_below_three_tenths() {
    let relevance = |shown: &[&str], column: &str| {
        let offered = offered_on(Board::default(), shown);
        offered.iter().find(|own| own.column.as_deref() == Some(column)).map(|own| own.relevance)
    };
    // Cylinders explains every demonstration. Body is contradicted by the blue car, and comes back without it.
    let shown = ["paint 0=red; paint 2=blue", "paint 1=red", "paint 3=blue", "reset 2; reset 3"];
    assert_eq!(relevance(&[shown[0], "reset 2"], "body"), Some(0.5));
    assert_eq!(relevance(&[shown[0], shown[1], "reset 2"], "body"), Some(0.3333));
    assert_eq!((relevance(&shown, "body"), relevance(&shown, "cylinders")), (None, Some(1.0)));
}

#[test]
fn a_contradicted_recommendation_is_dropped_however_many_votes_it_had() {
    let shown = ["paint 0=red", "paint 1=red", "paint 2=red", "paint 3=red"];
    assert_eq!(columns("color", &shown[..3]), ["body"]);
    assert!(columns("color", &shown).is_empty());
    assert_eq!(columns("x", &["move 0=0,0", "move 1=0.1,0.5", "move 0=1,0; move 1=0.9,0.5"]), ["mpg"]);
}

#[test]
fn constants_and_missing_values_are_never_recommended() {
    let everything =
        "paint 0=red; paint 1=red; resize 0=0.5; resize 1=0.5; move 0=0.5,0.5; move 1=0.5,0.52; move 2=0.5,0.54";
    let tasks = Task::ALL.map(|(task, _)| Some(task));
    for task in tasks.into_iter().chain([None]) {
        let offered = suggest(&garage(), &spec(), &showing(Board::default(), &[everything]), task).unwrap();
        assert!(offered.len() >= 5);
        for own in offered {
            let unusable =
                if own.change == "view" { &["wheels", "nothing"][..] } else { &["wheels", "nothing", "gaps"] };
            assert!(unusable.iter().all(|name| !own.title.contains(name)), "{own:?}");
            assert!((0.3..=1.0).contains(&own.relevance) && !own.reason.contains("NaN"), "{own:?}");
        }
    }
}

#[test]
fn each_task_follows_the_guidelines() {
    let views = |task| {
        Vec::from_iter(suggest(&garage(), &spec(), &Board::default(), Some(task)).unwrap().iter().map(|own| own.view))
    };
    for (task, _) in Task::ALL {
        assert!(views(task).contains(&"bar") && views(task).contains(&"scatter"), "{task:?}");
        assert_eq!(views(task).contains(&"line"), matches!(task, Task::Correlation | Task::Distribution));
    }
    assert_eq!(views(Task::Anomalies), ["scatter", "bar"]);
    assert_eq!(views(Task::Clusters)[..2], ["pie", "bar"]);
    assert_eq!(views(Task::Correlation), ["line", "scatter", "bar"]);
    assert_eq!([Task::Retrieve, Task::Extremum, Task::Order].map(|task| views(task)[0]), ["table", "bar", "bar"]);
}

#[test]
fn a_horizontal_stack_gives_horizontal_bars() {
    let top = |shown: &str| {
        let offered = offered_on(Board::default(), &[shown]);
        offered.iter().find(|own| own.change == "bar" && own.column.as_deref() == Some("body")).unwrap().top
    };
    assert_eq!(top("move 0=0.5,0.5; move 1=0.53,0.5; move 2=0.56,0.5"), Some(3));
    assert_eq!(top("move 0=0.5,0.5; move 1=0.5,0.55; move 2=0.5,0.6"), None);
    assert_eq!(top("stack 0,1,2"), None);
}

#[test]
fn a_resized_bar_proposes_the_column_whose_totals_match() {
    // By body, prices add up to 60, 200 and 130 for sedans, SUVs and wagons, and mpg to 135, 65 and 45.
    let best = |shown: &str| columns_of("length", &offered_on(bars("body"), &[shown])).into_iter().next();
    assert_eq!(best("resize-bar sedan=0.3").as_deref(), Some("price"));
    assert_eq!(best("resize-bar SUV=0.48; resize-bar wagon=0.33").as_deref(), Some("mpg"));
    assert_eq!(best("resize-bar SUV=0.01"), None);
}
