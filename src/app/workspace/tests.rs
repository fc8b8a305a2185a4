use super::channels::{channels, columns, turned};
use super::chips::{chip_text, chips, narrow, with_chip_text};
use super::{Profile, as_step, step_mut};
use crate::data::{Column, Dataset, Table};
use crate::player::Talk;
use crate::random::Draws;
use crate::spec::{Brush, ChartSpec, Sort, Spec, View, ViewKind};
use crate::{Renderer, Scene, Theme, Viewport};

fn demo(name: &str) -> Table {
    let loaded = crate::demo::read(name.as_ref(), &Default::default(), &Default::default()).unwrap();
    let Dataset::Table(table) = loaded.dataset else { panic!("{name} is no table") };
    table
}

fn state(view: &str, edit: impl FnOnce(&mut Spec)) -> Spec {
    let view: View = view.parse().unwrap();
    let mut state = as_step(&Spec::morph("demo:cars", view.clone(), view.clone()), view);
    edit(&mut state);
    Scene::load(&state).unwrap().spec()
}

#[test]
fn steps_in_any_order_come_back_from_their_story_as_they_were() {
    let states = [
        state("scatter:Weight,MPG", |own| (own.chart.color, own.chart.trim) = (Some("Origin".into()), Some(2.0))),
        state("bar:Origin,mean(MPG)", |own| {
            (own.chart.sort, own.look.title) = (Some(Sort::Descending), Some("Means".into()));
            own.chart.filters =
                vec![Brush::except([Brush::region(["Weight", "MPG"], [[0.0, 0.0], [4e3, 0.0], [0.0, 60.0]])])];
        }),
        state("parallel:MPG,Weight", |own| own.chart.brushes = vec![Brush::rows([3, 7, 8, 9])]),
        state("spiral:Weight,MPG", |own| {
            (own.chart.period, own.chart.zoom) = (Some("500".into()), Some([0.4, 0.5, 2.0]))
        }),
        state("pie:Origin", |own| step_mut(own).unwrap().caption = Some("A \"pie\"".into())),
    ];
    let (folder, mut renderer) = (tempfile::tempdir().unwrap(), Renderer::headless().unwrap());
    let mut talk = Talk::default();
    states.iter().for_each(|state| talk.insert(state));
    for (from, before) in [(0, 0), (0, 5), (3, 0), (2, 1)] {
        talk.reorder(from, before);
        talk.story(Theme::Light).unwrap().save(folder.path().join("talk.toml")).unwrap();
        let mut story = Scene::load(&Spec::open(folder.path().join("talk.toml")).unwrap()).unwrap();
        assert_eq!(Talk::of(&story.spec()).resolved_by(&mut story).states, talk.states);
        for (stop, state) in story.stage.holds().into_iter().map(|hold| hold.start).zip(&talk.states) {
            let mut state = Spec::clone(state);
            step_mut(&mut state).unwrap().caption.get_or_insert_default();
            let viewport = Viewport::new(400, 300);
            let position = (stop + 0.5) / story.duration();
            let alone = Scene::load(&state).unwrap().render(&mut renderer, viewport, 1.0).unwrap();
            assert!(story.render(&mut renderer, viewport, position).unwrap() == alone, "{:?}", state.show);
        }
    }
}

#[test]
fn every_story_that_is_built_in_plays_the_same_once_the_strip_has_had_it() {
    let mut renderer = Renderer::headless().unwrap();
    for name in ["nations", "parallel", "hyperbox", "spiral", "treemap", "network", "tour"] {
        let mut story = Scene::load(&Spec::open(format!("demo:{name}")).unwrap()).unwrap();
        let mut again =
            Scene::load(&Talk::of(&story.spec()).resolved_by(&mut story).story(story.spec().look.theme).unwrap())
                .unwrap();
        assert_eq!(again.stops(), story.stops(), "{name}");
        for position in (0..=12).map(|step| f64::from(step) / 12.0) {
            let [a, b] = [&mut story, &mut again]
                .map(|own| own.render(&mut renderer, Viewport::new(400, 300), position).unwrap());
            assert!(a == b, "{name} at {position}");
        }
    }
}

#[test]
fn the_first_chart_skips_ids_constants_and_parts_of_dates() {
    let numbers = |name: &str, value: &dyn Fn(f64, &mut Draws) -> f64| {
        Column::numbers(name, (0..9000).map(|row| value(row as f64, &mut Draws::new(1, row))).collect())
    };
    let table = Table::new(vec![
        numbers("serial", &|row, _| row + 1.0),
        numbers("version", &|_, _| 3.0),
        numbers("day", &|row, _| row % 31.0),
        numbers("minute", &|row, _| row % 60.0),
        numbers("tail id", &|row, _| row * 7919.0 % 1009.0),
        numbers("distance", &|_, draws| draws.uniform() * 2000.0),
        numbers("delay", &|row, draws| if row == 77.0 { 9e4 } else { draws.normal() * 20.0 }),
        Column::categories("airport", [Some("JFK"); 9000]),
        Column::categories("carrier", (0..9000).map(|row| Some(["AA", "DL", "UA"][row % 3]))),
    ]);
    let (step, chart) = Profile::of(&table.unwrap()).first_chart();
    assert_eq!((step.view.to_string(), chart.color.as_deref()), ("scatter:distance,delay".into(), Some("carrier")));
    assert_eq!(chart.trim, Some(0.5));
    let kind = |name| Profile::of(&demo(name)).first_chart().0.view.kind;
    assert_eq!(
        ["demo:zipcodes", "demo:seattle-weather", "demo:penguins"].map(kind),
        [ViewKind::Map, ViewKind::Line, ViewKind::Scatter]
    );
}

#[test]
fn every_view_that_is_offered_can_be_drawn_and_its_pickers_mean_the_same_view() {
    for name in ["demo:cars", "demo:seattle-weather", "demo:gapminder"] {
        let (table, mut offered) = (demo(name), 0);
        let profile = Profile::of(&table);
        let mut view = profile.first_chart().0.view;
        let has_countries = profile.all().any(|own| own.names_countries);
        let lacks = |kind: &ViewKind| *kind == ViewKind::NodeLink || (*kind == ViewKind::Choropleth && !has_countries);
        for kind in ViewKind::ALL.into_iter().filter(|kind| !lacks(kind)) {
            let Some(next) = turned(&view, kind, &profile) else { continue };
            let same = View { columns: columns(&channels(&next, &profile)), ..next.clone() };
            let [values, again] = [&next, &same].map(|own| {
                let mut scene = Scene::new(table.clone(), &Spec::morph("", own.clone(), own.clone()))
                    .unwrap_or_else(|error| panic!("{own}: {error}"));
                let values = scene.values(1.0).unwrap();
                Vec::from_iter(values.columns().iter().map(|column| (column.text(0), column.range())))
            });
            assert_eq!(values, again, "{next} and {same}");
            (view, offered) = (next, offered + 1);
        }
        assert_eq!(offered, ViewKind::ALL.len() - 2 - usize::from(!has_countries), "{name}");
    }
}

#[test]
fn keeping_only_ever_narrows_and_dropping_keeps_the_rows_with_gaps() {
    let table = demo("demo:cars");
    let kept = |chart: &ChartSpec| {
        let spec = Spec { chart: chart.clone(), ..Spec::morph("", ViewKind::Table, ViewKind::Table) };
        Scene::new(table.clone(), &spec).unwrap().selected_rows().count()
    };
    let power = &table.columns()[table.index_of("Horsepower").unwrap()];
    let within = |low: f64, high: f64| {
        (0..406).filter(|&row| power.number(row).is_some_and(|own| (low..=high).contains(&own))).count()
    };
    let mut chart = ChartSpec::default();
    for (low, high, keeps, left) in [
        (40.0, 70.0, false, 406 - within(40.0, 70.0)),
        (0.0, 150.0, true, within(70.5, 150.0)),
        (100.0, 200.0, true, within(100.0, 150.0)),
    ] {
        chart.brushes = vec![Brush::range("Horsepower", low, high)];
        narrow(&mut chart, &table, keeps);
        assert_eq!(kept(&chart), left);
    }
    let words = Vec::from_iter(chips(&chart.filters, &table).into_iter().map(|(words, _)| words));
    assert_eq!(words, ["Not Horsepower: 40 to 70", "Horsepower: 0 to 150", "Horsepower: 100 to 200"]);
}

#[test]
fn a_chip_opens_as_a_text_that_keeps_the_same_rows() {
    let genres = ["a|b", "a", "b", "1..2", "say \"hi\"", "<5"];
    let table = Table::new(vec![
        Column::categories("x=y", genres.map(Some)),
        Column::numbers("x", vec![0.1, 0.2, 0.3, 4.0, f64::NAN, -6.0]),
        Column::times("when", (0..6).map(|row| f64::from(row) * 4.5e7).collect()),
    ])
    .unwrap();
    let text = |text: &str| Brush::Text(text.into());
    let kept = |filters: &[Brush]| {
        let chart = ChartSpec { filters: filters.to_vec(), ..ChartSpec::default() };
        crate::chart::kept_rows(&table, &chart).unwrap().unwrap().to_vec()
    };
    for (filters, words, typed, rows) in [
        (vec![Brush::range("x", 0.2, 0.3), text("x=..0")], "x: 0.2 to 0.3, up to 0", "x=0.2..0.3|..0", &[1, 2, 5][..]),
        (vec![text("x>=0.3")], "x >= 0.3", "x>=0.3", &[2, 3]),
        (vec![Brush::except([Brush::range("x", 0.0, 1.0)])], "Not x: 0 to 1", "x!=0..1", &[3, 4, 5]),
        (vec![Brush::values("x=y", ["a", "b"])], "x=y: a, b", r#""x=y"="a"|b"#, &[1, 2]),
        (vec![Brush::values("x=y", ["a|b", "1..2"])], "x=y: a|b, 1..2", r#""x=y"="a|b"|"1..2""#, &[0, 3]),
        (vec![Brush::values("weekday(when)", ["Fri"])], "weekday(when): Fri", "weekday(when)=Fri", &[2, 3]),
    ] {
        let [(shown, places)] = &chips(&filters, &table)[..] else { panic!("{filters:?} is not one chip") };
        assert_eq!((shown.as_str(), chip_text(&filters, &table).as_deref()), (words, Some(typed)));
        assert_eq!([kept(&filters), kept(&with_chip_text(&filters, places, typed))], [rows; 2], "{typed}");
        assert_eq!(with_chip_text(&filters, places, " "), []);
    }
}

#[test]
fn the_pickers_offer_the_parts_of_dates_that_vary_and_read_them_back() {
    let profile = Profile::of(&demo("demo:seattle-weather"));
    let parts = profile.all().filter(|own| own.is_date_part && own.is_offered()).map(|own| own.name.as_str());
    assert_eq!(Vec::from_iter(parts), ["year(date)", "quarter(date)", "month(date)", "day(date)", "weekday(date)"]);
    let view: View = r#"bar:Month("date"),mean("wind")"#.parse().unwrap();
    assert_eq!(columns(&channels(&view, &profile)), ["month(date)", "mean(wind)"]);
}

#[test]
fn rows_sort_either_way_with_gaps_last() {
    let numbers = Column::numbers("n", vec![2.0, f64::NAN, -1.0, 10.0]);
    let names = Column::categories("c", [Some("run 9"), None, Some("Apple"), Some("run 10")]);
    for (column, is_descending) in [(&numbers, false), (&numbers, true), (&names, false), (&names, true)] {
        let mut rows = vec![0, 1, 2, 3];
        super::row_table::sort(&mut rows, column, is_descending);
        assert_eq!(rows, if is_descending { [3, 0, 2, 1] } else { [2, 0, 3, 1] });
    }
}

#[test]
fn a_line_and_a_swarm_are_offered_for_numbers_with_few_values() {
    let table = Table::new(vec![
        Column::numbers("year", (0..600).map(|row| f64::from(1900 + row / 6)).collect()),
        Column::numbers("goals", (0..600).map(|row| f64::from(row * 7 % 5)).collect()),
    ]);
    let profile = Profile::of(&table.unwrap());
    let swarm: View = "swarm:year".parse().unwrap();
    assert_eq!(turned(&swarm, ViewKind::Line, &profile).unwrap().to_string(), "line:year,mean(goals)");
    assert_eq!(profile.columns_for(ViewKind::Swarm, &[]).unwrap()[0], "goals");
}
