use super::*;
use crate::data::{Column, Loaded, ReadOptions, Synthetic, Table, read_bytes};
use crate::spec::{Brush, View};

const TICK: f64 = 1.0 / 60.0;

fn csv(text: &str) -> Loaded {
    read_bytes("rows.csv", text.as_bytes(), &ReadOptions::default()).unwrap()
}

fn spec(view: &str) -> Spec {
    Spec::of(view.parse::<View>().unwrap())
}

fn at_end(data: impl Into<Loaded>, spec: &Spec) -> Player {
    let mut player = Player::new(Scene::new(data, spec).unwrap());
    player.seek(1.0);
    player
}

fn settle(player: &mut Player) {
    while player.advance(TICK).unwrap() {
        player.frame();
    }
}

fn texts(table: &Table, column: &str) -> Vec<String> {
    let column = &table.columns()[table.index_of(column).unwrap()];
    (0..table.rows()).map(|row| column.text(row).unwrap_or_default()).collect()
}

fn shown(player: &mut Player, column: &str) -> Vec<String> {
    texts(&player.shown.scene.values(1.0).unwrap(), column)
}

/// The middle of the ink that has this colour, in the frame on show.
fn center_of(player: &mut Player, color: Color) -> Vec2 {
    let picture = player.render(&mut Renderer::without_adapter()).unwrap();
    let is_near =
        |pixel: &image::Rgba<u8>| (0..3).all(|channel| pixel[channel].abs_diff(color.to_rgba()[channel]) < 60);
    let pixels = picture.enumerate_pixels().filter(|(.., pixel)| is_near(pixel));
    let places = Vec::from_iter(pixels.map(|(x, y, _)| Vec2::new(x as f32, y as f32)));
    places.iter().sum::<Vec2>() / places.len() as f32
}

#[test]
fn an_old_row_glides_to_its_place_as_the_axes_grow() {
    let red = Color::hex(0xff0000);
    let mut spec = spec("scatter:x,y");
    spec.chart.color = Some("kind".into());
    spec.look.colors.insert("marked".into(), red);
    spec.look.bare = true;
    spec.playback.size = Some([200, 120]);
    let mut player = at_end(csv("x,y,kind\n0,0,plain\n8,5,marked\n10,10,plain\n"), &spec);
    let mut way = vec![center_of(&mut player, red).x];
    player.append(csv("x,y,kind\n40,10,plain\n")).unwrap();
    while player.advance(2.0 * TICK).unwrap() {
        way.push(center_of(&mut player, red).x);
    }
    assert!((way[0] - 160.0).abs() < 4.0 && (way[way.len() - 1] - 40.0).abs() < 4.0, "{way:?}");
    assert!(way.windows(2).all(|pair| (-0.5..15.0).contains(&(pair[0] - pair[1]))), "{way:?}");
}

#[test]
fn a_new_category_recolours_no_old_one() {
    let views = [("bar:kind", true), ("pie:kind", false), ("treemap:kind", false), ("scatter:t,v", true)];
    for (view, is_colored) in views {
        let mut spec = spec(view);
        spec.chart.color = is_colored.then(|| "kind".into());
        let colors = |scene: &mut Scene| {
            let at = scene.moment(scene.viewport(), 1.0);
            scene.frame_at(at);
            let (pair, _) = scene.pair(at).unwrap();
            let rows = pair.rows(at);
            Vec::from_iter((0..rows.count).map(|row| rows.of(row).next().unwrap().color.opaque()))
        };
        let old = "t,v,kind\n1,1,oak\n2,2,oak\n3,3,reed\n";
        let new = "4,4,ash\n5,5,ash\n6,6,ash\n7,7,reed\n8,8,reed\n9,9,reed\n";
        let mut scene = Scene::new(csv(old), &spec).unwrap();
        let before = colors(&mut scene);
        let fresh = colors(&mut Scene::new(csv(&format!("{old}{new}")), &spec).unwrap());
        assert_ne!(fresh[..3], before, "{view}: a new chart would deal them anew");
        scene.append(csv(&format!("t,v,kind\n{new}"))).unwrap();
        let after = colors(&mut scene);
        assert_eq!(after[..3], before, "{view}");
        assert!(!before.contains(&after[3]), "{view}");
    }
}

#[test]
fn a_readers_zoom_and_brush_survive_in_a_story_and_can_still_be_undone() {
    let story = "version = 2\ndata.file = 'a.csv'\n[[step]]\nview = 'scatter:x,y'\n[[step]]\nview = 'bar:kind'";
    let files = crate::Files::new().with("a.csv", *b"x,y,kind\n0,0,a\n4,4,a\n5,5,b\n10,10,b\n");
    let mut player = Player::new(Scene::load_from(&story.parse().unwrap(), &files).unwrap());
    player.input(Event::Zoom([640.0, 360.0], 2.0));
    settle(&mut player);
    let mut work = player.work();
    work.state.chart.brushes = vec![Brush::range("x", 4.5, 7.0)];
    player.apply(work);
    settle(&mut player);
    let before = player.work().state;

    player.append(csv("kind,x,y\nc,6,6\nc,50,50\n")).unwrap();
    settle(&mut player);
    assert_eq!(player.work().state, before);
    assert_eq!(shown(&mut player, "x"), ["4", "5", "6"]);
    assert_eq!(player.selection(), Some(vec![2, 4]));
    while player.can_undo() {
        player.input(Event::Key(Key::Undo));
        settle(&mut player);
    }
    assert_eq!(shown(&mut player, "x").len(), 6);
    player.input(Event::Key(Key::End));
    assert_eq!(shown(&mut player, "label"), ["a", "b", "c"]);
}

#[test]
fn with_a_window_old_rows_are_dropped_and_a_pin_stays_on_its_row() {
    let batch = |first: usize| {
        let times = Vec::from_iter((first..first + 10).map(|time| time as f64));
        let names = times.iter().map(|time| Some(format!("row {time}")));
        Table::new(vec![
            Column::categories("name", names),
            Column::numbers("t", times.clone()),
            Column::numbers("v", times),
        ])
    };
    let mut spec = Spec::animate("", "scatter:t,v".parse::<View>().unwrap(), "t");
    spec.chart.window = Some("25".into());
    spec.chart.highlight = vec![2, 8];
    let mut player = at_end(batch(0).unwrap(), &spec);
    let mut oldest = None;
    for first in (10..300).step_by(10) {
        player.append(batch(first).unwrap()).unwrap();
        settle(&mut player);
        if first == 20 {
            assert_eq!(player.scene().spec().chart.highlight, [3], "the time 8 is now the fourth row");
        }
        oldest.get_or_insert(std::sync::Arc::downgrade(&player.scene().inputs.table().unwrap()));
    }
    let table = player.scene().table().unwrap();
    assert_eq!((table.rows(), table.columns()[1].range()), (25, Some((275.0, 299.0))));
    assert!(table.columns()[0].as_codes().unwrap().1.len() <= 35);
    assert_eq!((shown(&mut player, "x").len(), player.position()), (25, 1.0));
    assert_eq!(oldest.unwrap().strong_count(), 0, "nothing holds on to older data");
}

#[test]
fn rows_that_come_during_a_morph_wait_for_its_end_and_none_is_lost() {
    let mut player = at_end(csv("x,y\n0,0\n"), &spec("scatter:x,y"));
    let mut sizes = Vec::new();
    for row in 1..100 {
        player.append(csv(&format!("x,y\n{row},{row}\n"))).unwrap();
        player.advance(TICK).unwrap();
        sizes.push(player.scene().rows());
    }
    sizes.dedup();
    assert!((3..=5).contains(&sizes.len()), "{sizes:?}");
    settle(&mut player);
    assert_eq!(shown(&mut player, "x"), Vec::from_iter((0..100).map(|row| row.to_string())));
}

#[test]
fn data_that_the_chart_cannot_take_leaves_it_as_it_was() {
    let mut spec = Spec::animate("", "scatter:t,v".parse::<View>().unwrap(), "t");
    spec.chart.window = Some("5".into());
    spec.chart.filters = vec![Brush::range("v", 0.0, 1.0)];
    let mut player = at_end(csv("t,v\n1,1\n2,0\n"), &spec);
    player.update(csv("t,w\n1,1\n")).unwrap();
    settle(&mut player);
    assert!(player.update_error().unwrap().to_string().contains("\"v\""));

    player.append(csv("t,v\n20,7\n")).unwrap();
    settle(&mut player);
    assert!(player.update_error().unwrap().to_string().contains("leaves no rows"));
    assert_eq!(shown(&mut player, "x"), ["1", "2"]);
    player.append(csv("t,v\n21,1\n")).unwrap();
    settle(&mut player);
    assert_eq!(texts(player.scene().table().unwrap(), "t"), ["20", "21"]);
    assert!(player.update_error().is_none());
}

#[test]
fn updated_rows_are_matched_by_their_key() {
    let mut spec = spec("scatter:x,y");
    spec.chart.key = Some("name".into());
    spec.chart.highlight = vec![0];
    let mut player = at_end(csv("name,x,y\nAda,1,1\nBo,2,2\nCy,3,3\n"), &spec);
    player.update(csv("name,x,y\nCy,9,9\nDi,5,5\nAda,7,7\n")).unwrap();
    settle(&mut player);
    assert_eq!(player.scene().spec().chart.highlight, [2]);
    assert_eq!(shown(&mut player, "x"), ["9", "5", "7"]);
}

#[test]
fn rows_within_the_axes_of_a_large_chart_are_shown_before_it_is_built_again() {
    let row =
        |radius: f64| Table::new(vec![Column::numbers("radius", vec![radius]), Column::numbers("angle", vec![3.0])]);
    let mut player = at_end(Synthetic::Particles.table(61_000, 0).unwrap(), &spec("scatter:radius,angle"));
    let table = player.scene().inputs.table().unwrap();
    let says = |player: &mut Player, text: &str| player.frame().labels().any(|label| label.text.contains(text));
    for _ in 0..3 {
        player.append(row(0.5).unwrap()).unwrap();
        player.advance(TICK).unwrap();
    }
    assert!(player.shows_every_row() && says(&mut player, "3 new rows"));
    assert!(std::sync::Arc::ptr_eq(&table, &player.scene().inputs.table().unwrap()), "no old row was touched");

    player.append(row(5.0).unwrap()).unwrap();
    player.advance(TICK).unwrap();
    assert!(!player.shows_every_row());
    while player.advance(0.25).unwrap() {}
    assert!(says(&mut player, "61,004 rows") && !says(&mut player, "new row"));
}

#[test]
fn no_text_that_both_charts_have_blinks_during_a_morph() {
    for (view, texts) in [("line:t,v", ["oak", "5 rows"]), ("parallel:t,v", ["t", "5 rows"])] {
        let mut spec = spec(view);
        spec.chart.color = Some("kind".into());
        let mut player = at_end(csv("t,v,kind\n1,1,oak\n2,2,oak\n1,8,reed\n2,9,reed\n"), &spec);
        player.append(csv("t,v,kind\n3,3,oak\n")).unwrap();
        player.advance(0.1).unwrap();
        while player.advance(0.05).unwrap() {
            let frame = player.frame();
            let is_solid = |text: &str| frame.labels().any(|own| own.text == text && own.color.opacity() > 0.99);
            assert!(texts.into_iter().all(is_solid), "{view}");
        }
    }
}
