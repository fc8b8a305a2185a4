//! Morphs a table that the program has made itself, and writes a GIF: `cargo run --release --example own_table`.

use vizmorph::data::{Column, Table};
use vizmorph::spec::{Spec, View};
use vizmorph::{Export, Renderer, Scene};

fn main() -> vizmorph::Result<()> {
    let angles = || (0..300).map(|row| f64::from(row) * 0.13);
    let table = Table::new(vec![
        Column::numbers("x", angles().map(|angle| angle * angle.cos()).collect()),
        Column::numbers("y", angles().map(|angle| angle * angle.sin()).collect()),
        Column::categories("side", angles().map(|angle| Some(if angle.cos() < 0.0 { "left" } else { "right" }))),
    ])?;

    let mut spec = Spec::morph("", "scatter:x,y".parse::<View>()?, "bar:side".parse::<View>()?);
    spec.chart.color = Some("side".into());
    Export::to("own_table.gif").run(&mut Scene::new(table, &spec)?, &mut Renderer::headless()?)?;
    Ok(())
}
