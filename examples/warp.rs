//! Curls a picture into a ring, and finds where one of its points has gone.
//!
//!     cargo run --release --example warp -- chart.png ring.png

use vizmorph::spec::{CanvasSpec, Framing, Image, Shape, Spec};
use vizmorph::{Export, Renderer, Scene, Warp};

fn main() -> vizmorph::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let picture = arguments.next().unwrap_or_else(|| "demo:icicle".into());
    let output = arguments.next().unwrap_or_else(|| "ring.png".into());

    let mut canvas = CanvasSpec::default();
    let whole = canvas.add_image(Image::open(picture)?);
    let ring: Shape = "ring:400,400,120,400".parse()?;
    if let Some([x, y]) = Warp::new(&whole, &ring).forward([50.0, 10.0]) {
        println!("the pixel at 50, 10 goes to {x:.1}, {y:.1}");
    }

    canvas.add_warp(whole, ring);
    canvas.framing = Framing::Results;
    Export::to(output).run(&mut Scene::load(&Spec::transmogrify(canvas))?, &mut Renderer::headless()?)?;
    Ok(())
}
