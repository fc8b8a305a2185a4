use super::*;
use crate::Files;

const STORY: &str = r#"
version = 2
data.file = "./towns.csv"
[[step]]
view = "scatter:area,people"
caption = "One"
[[step]]
view = "scatter:area,people"
domains = ["area=0..5"]
[[step]]
view = "bar:coast"
caption = "Three"
"#;

fn player() -> Player {
    let files = Files::new().with("towns.csv", *b"town,area,people,coast\nA,1,10,y\nB,4,40,y\nC,9,20,n\nD,2,30,y\n");
    Player::new(Scene::load_from(&STORY.parse().unwrap(), &files).unwrap())
}

/// How many frames it moved for.
fn run(player: &mut Player, events: &[Event]) -> usize {
    events.iter().for_each(|&event| player.input(event));
    (0..10_000).find(|_| !player.advance(1.0 / 60.0).unwrap()).unwrap()
}

fn place_of(player: &mut Player, row: usize) -> [f32; 2] {
    let mut places = (0..128 * 72).map(|cell| [(cell % 128) as f32 * 10.0, (cell / 128) as f32 * 10.0]);
    places.find(|&at| player.pick(at) == Some(row)).unwrap()
}

#[test]
fn it_steps_without_waiting_out_the_holds_and_comes_back() {
    let mut player = player();
    let (stops, duration) = (player.scene().stops(), player.scene().duration());
    let frames = run(&mut player, &[Event::Key(Key::Next)]);
    assert!(frames > 10 && (frames as f64) < (stops[1] * duration - 1.0) * 60.0, "{frames}");
    assert_eq!((player.step(), player.caption(), player.is_playing()), (1, None, false));
    run(&mut player, &[Event::Key(Key::Next); 3]);
    assert_eq!(player.caption(), Some("Three"));
    assert!((player.position() - stops[2]).abs() < 1e-9);
    run(&mut player, &[Event::Key(Key::Previous); 2]);
    assert_eq!((player.position(), player.caption()), (0.0, Some("One")));

    player.set_reduced_motion(true);
    assert_eq!((run(&mut player, &[Event::Key(Key::Next)]), player.step()), (0, 1));
}

#[test]
fn a_reader_selects_and_zooms_even_a_step_with_its_own_domain_and_the_story_stays() {
    let mut player = player();
    run(&mut player, &[Event::Key(Key::Next)]);
    let at = place_of(&mut player, 3);
    let corner = |by: f32| at.map(|own| own + by);
    player.set_tool(Tool::Box);
    run(&mut player, &[Event::Press(1, corner(-40.0)), Event::Move(1, corner(40.0)), Event::Release(1, corner(40.0))]);
    assert_eq!(player.selection(), Some(vec![3]));
    run(&mut player, &[Event::Zoom([640.0, 300.0], 1.5), Event::Zoom([f32::NAN; 2], 0.0)]);
    assert_ne!(place_of(&mut player, 3), at);
    run(&mut player, &[Event::Key(Key::Reset)]);
    assert_eq!((player.selection(), place_of(&mut player, 3)), (None, at));
}

#[test]
fn a_reader_undoes_and_redoes_a_selection_in_any_step() {
    let mut player = player();
    run(&mut player, &[Event::Key(Key::Next)]);
    let at = place_of(&mut player, 3);
    let corner = |by: f32| at.map(|own| own + by);
    player.set_tool(Tool::Box);
    run(&mut player, &[Event::Press(1, corner(-40.0)), Event::Release(1, corner(40.0))]);
    run(&mut player, &[Event::Key(Key::Undo)]);
    assert_eq!((player.selection(), player.step(), player.can_undo()), (None, 1, false));
    run(&mut player, &[Event::Key(Key::Redo)]);
    assert_eq!((player.selection(), player.can_redo()), (Some(vec![3]), false));
    // The edited chart morphs straight to the next step.
    assert!(run(&mut player, &[Event::Key(Key::Next)]) > 10);
    assert_eq!((player.selection(), player.caption()), (None, Some("Three")));
}

#[test]
fn a_row_that_the_reader_pins_stays_pinned_through_the_steps_until_it_is_let_go() {
    let mut player = player();
    let pinned = |player: &mut Player| {
        player.frame();
        let moment = player.moment();
        player.shown.scene.pair(moment).unwrap().0.chart.settings.highlight.clone()
    };
    let tap = |player: &mut Player| {
        let edge = place_of(player, 3);
        let near = (0..100).map(|cell| [edge[0] - 4.0 + (cell % 10) as f32 * 2.0, edge[1] + (cell / 10) as f32 * 2.0]);
        let hits = Vec::from_iter(near.filter(|&at| player.pick(at) == Some(3)).map(Vec2::from));
        let at = (hits.iter().sum::<Vec2>() / hits.len() as f32).into();
        run(player, &[Event::Press(1, at), Event::Lift(1, at, 0.1)]);
    };
    tap(&mut player);
    run(&mut player, &[Event::Key(Key::End)]);
    assert_eq!((pinned(&mut player), player.step()), (vec![3], 2));
    run(&mut player, &[Event::Key(Key::Previous)]);
    assert_eq!((pinned(&mut player), player.step()), (vec![3], 1));
    tap(&mut player);
    run(&mut player, &[Event::Key(Key::Next)]);
    assert_eq!((pinned(&mut player), player.step()), (vec![], 2));
}

#[test]
fn a_presenter_taps_for_the_next_step_and_drags_to_select() {
    let mut player = player();
    player.start_presenting();
    let at = place_of(&mut player, 3);
    let corners = [[-40.0, -40.0], [40.0, -40.0], [40.0, 40.0], [-40.0, 40.0]].map(|[x, y]| [at[0] + x, at[1] + y]);
    let moves = corners.map(|corner| Event::Move(1, corner));
    run(&mut player, &[&[Event::Press(1, corners[0])], &moves[..], &[Event::Release(1, corners[3])]].concat());
    assert_eq!((player.selection(), player.step()), (Some(vec![3]), 0));
    run(&mut player, &[Event::Press(1, at), Event::Release(1, at)]);
    assert_eq!((player.selection(), player.step()), (None, 1));
}

#[test]
fn a_story_from_memory_never_reads_the_disk() {
    let spec: Spec = STORY.replace("./towns.csv", "Cargo.toml").parse().unwrap();
    let refusal = Scene::load_from(&spec, &Files::new().with("a.csv", *b"a")).err().unwrap().to_string();
    assert!(refusal.contains("'Cargo.toml'") && refusal.contains("a.csv"), "{refusal}");
}
