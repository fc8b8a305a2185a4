//! A hand on the board, for the cases `recommend-100k` and `drag-100k`.

use glam::{Vec2, vec2};

use crate::data::Synthetic;
use crate::spec::{Board, ExploreSpec, Gesture, Show, Spec};
use crate::stage::{Cursor, Input, Moment};
use crate::{Color, Error, Result, Scene};

const ROWS: usize = 100_000;

fn send(scene: &mut Scene, input: Input) -> Cursor {
    let end = Moment { viewport: scene.viewport(), seconds: scene.duration() };
    scene.stage.input(input, end).cursor
}

/// A scatterplot with a finger on one of its circles, which also keeps every frame at the end of the path.
pub(super) fn board() -> Result<Scene> {
    let start = Board { x: Some("length".into()), y: Some("mass".into()), ..Board::default() };
    let spec = Spec::new("", Show::Explore(ExploreSpec { path: vec![start], ..ExploreSpec::default() }));
    let mut scene = Scene::new(Synthetic::Clusters.table(ROWS, 0)?, &spec)?;
    let mut diagonal = (0..100).map(|step| vec2(300.0, 450.0) + vec2(5.0, -3.5) * step as f32);
    let circle = diagonal.find(|&at| send(&mut scene, Input::Hover(at)) == Cursor::Grab);
    let at = circle.ok_or_else(|| Error::setting("the benchmark found no circle to drag"))?;
    send(&mut scene, Input::Press { id: 0, at });
    Ok(scene)
}

pub(super) fn drag(scene: &mut Scene, position: f64) -> Result<()> {
    let at = vec2(500.0, 300.0) + 180.0 * Vec2::from_angle(position as f32 * std::f32::consts::TAU);
    send(scene, Input::Drag { id: 0, at });
    Ok(())
}

/// Stacks, resizes and paints other rows each time, so that each frame shows new recommendations of five kinds.
pub(super) fn recommend(scene: &mut Scene, position: f64) -> Result<()> {
    let Some(table) = scene.stage.selection().map(|selected| selected.table) else { return Ok(()) };
    let (first, groups) = ((position * (ROWS / 2) as f64) as usize, &table.columns()[table.index_of("group")?]);
    let alike = (first..ROWS).filter(|&row| groups.text(row) == groups.text(first)).take(3).enumerate();
    let shown = alike.flat_map(|(index, row)| {
        let height = 0.3 + 0.04 * index as f32;
        let rose = Color::rgb(238, 102, 119);
        [Gesture::Move(row, [0.5, height]), Gesture::Resize(row, height), Gesture::Paint(row, rose)]
    });
    let mut spec = scene.spec();
    if let Show::Explore(explore) = &mut spec.show {
        explore.path[0].shown = shown.map(|gesture| vec![gesture]).collect();
    }
    scene.set_spec(&spec)
}
