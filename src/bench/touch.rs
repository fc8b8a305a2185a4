//! The case `touch-40`: forty fingers turn and stretch twenty linked shapes, over real TUIO on the loopback.
//!
//! A frame's time starts as its packet is sent, so it is the time from a finger's packet to its finished frame.

use std::f32::consts::TAU;
use std::net::{Ipv4Addr, UdpSocket};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use glam::{DVec2, UVec2, Vec2, dvec2};
use rosc::{OscBundle, OscMessage, OscPacket, OscType};

use super::{Report, Take, measure};
use crate::app::{Listener, Pointers};
use crate::player::Player;
use crate::shape::{Band, Form};
use crate::spec::{CanvasSpec, Image, Shape, Spec};
use crate::transmogrify::PresetShape;
use crate::{Error, Renderer, Result, Scene};

const LINKS: usize = 10;
/// Each shape has a cell of its own, five to a row. The picture lies under the two rows of sources.
const CELL: DVec2 = dvec2(256.0, 160.0);

/// Traces and rectangles, linked to rings, spirals and quadrilaterals.
fn canvas() -> Result<CanvasSpec> {
    let mut canvas = CanvasSpec::default();
    let mut picture = Image::open("demo:timeline")?;
    picture.scale = (CELL * dvec2(5.0, 2.0) / picture.bounds().size()).max_element();
    canvas.add_image(picture);
    canvas.view = Some([0.0, 0.0, 5.0 * CELL.x, 4.0 * CELL.y]);
    let in_cell = |shape: Shape, cell: usize| {
        let middle = CELL * (dvec2((cell % 5) as f64, (cell / 5) as f64) + 0.5);
        shape.shifted(middle - Band::new(&shape).bounds.center())
    };
    let wave = (0..=40).map(|step| dvec2(4.5 * f64::from(step), 16.0 * (0.2 * f64::from(step)).sin()));
    let sources = [Form::Trace { width: 56.0, points: wave.collect() }.into(), PresetShape::Rect.shape(65.0)];
    let results = [PresetShape::Ring, PresetShape::Spiral, PresetShape::Quad];
    for link in 0..LINKS {
        canvas.add_warp(in_cell(sources[link % 2].clone(), link), in_cell(results[link % 3].shape(65.0), LINKS + link));
    }
    Ok(canvas)
}

/// A frame of TUIO 1.1, with the fingers' places from 0 to 1.
fn packet(fingers: &[Vec2]) -> Result<Vec<u8>> {
    let alive = ["alive".into()].into_iter().chain((0..fingers.len() as i32).map(OscType::Int)).collect();
    let set = |(id, at): (i32, &Vec2)| {
        ["set".into(), id.into()].into_iter().chain([at.x, at.y, 0.0, 0.0, 0.0].map(OscType::Float)).collect()
    };
    let messages = [alive].into_iter().chain((0..).zip(fingers).map(set)).chain([vec!["fseq".into(), (-1).into()]]);
    let content = messages.map(|args| OscPacket::Message(OscMessage { addr: "/tuio/2Dcur".into(), args })).collect();
    rosc::encoder::encode(&OscPacket::Bundle(OscBundle { timetag: (0, 1).into(), content })).map_err(failure)
}

fn failure(cause: impl std::fmt::Display) -> Error {
    Error::setting(format!("the benchmark's fingers did not arrive over the loopback: {cause}"))
}

/// Both ends of the wire.
struct Wire {
    socket: UdpSocket,
    listener: Listener,
    woken: Receiver<()>,
    pointers: Pointers,
    /// It is lent the scene for each frame.
    player: Player,
}

impl Wire {
    fn new(scene: &Scene) -> Result<Self> {
        let (wake, woken) = channel();
        let wake = Arc::new(move || wake.send(()).unwrap_or(()));
        let listener = Listener::start((Ipv4Addr::LOCALHOST, 0).into(), &[], wake)?;
        let socket = UdpSocket::bind((Ipv4Addr::LOCALHOST, 0)).map_err(failure)?;
        socket.connect(listener.address).map_err(failure)?;
        let player = Player::new(scene.with_spec(&scene.spec())?);
        Ok(Self { socket, listener, woken, pointers: Pointers::default(), player })
    }

    /// Sends the fingers, in points, and hands them to the scene as a window would.
    fn touch(&mut self, scene: &mut Scene, fingers: impl Iterator<Item = Vec2>) -> Result<()> {
        let viewport = scene.viewport();
        let places: Vec<Vec2> = fingers.map(|at| at / viewport.rect().size()).collect();
        self.socket.send(&packet(&places)?).map_err(failure)?;
        self.woken.recv_timeout(Duration::from_secs(10)).map_err(failure)?;
        std::mem::swap(&mut self.player.shown.scene, scene);
        for touch in self.listener.take() {
            let event = touch.in_window(UVec2::new(viewport.width(), viewport.height()));
            self.pointers.route(&event, 1.0, &|_| true, &mut self.player);
        }
        self.player.take_inputs();
        std::mem::swap(&mut self.player.shown.scene, scene);
        Ok(())
    }
}

/// The scene, with what moves its fingers on for each frame.
fn table() -> Result<(Scene, impl FnMut(&mut Scene) -> Result<()>)> {
    let doc = canvas()?;
    let mut scene = Scene::load(&Spec::transmogrify(doc.clone()))?;
    let viewport = scene.viewport();
    let canvas = scene.canvas().ok_or_else(|| failure("the scene is no canvas"))?;
    canvas.start_editing();
    // Between the handles, and on the shape.
    let grip = |shape| [0.3, 0.7].map(|u| canvas.on_screen(Band::new(shape).point(u, 0.5), viewport));
    let grips: Vec<[Vec2; 2]> = doc.shapes.iter().map(grip).collect();
    let mut wire = Wire::new(&scene)?;
    wire.touch(&mut scene, grips.iter().flatten().copied())?;
    let mut turns = 0.0;
    let step = move |scene: &mut Scene| {
        turns += 1.0 / 60.0;
        let sway = 10.0 * Vec2::from_angle(TAU * turns);
        wire.touch(scene, grips.iter().flat_map(|&[first, second]| [first + sway, second - 0.5 * sway]))
    };
    Ok((scene, step))
}

pub(super) fn run(renderer: &mut Renderer, take: Take) -> Result<Report> {
    let start = Instant::now();
    let (mut scene, mut step) = table()?;
    measure(&mut scene, renderer, Take { first: 1.0, ..take }, start.elapsed(), |scene, _| step(scene))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spec::Show;

    #[test]
    fn every_frame_moves_all_twenty_shapes_and_keeps_their_links() {
        let (mut scene, mut step) = table().unwrap();
        let mut before = canvas().unwrap();
        for _ in 0..3 {
            step(&mut scene).unwrap();
            scene.frame(scene.viewport(), 1.0);
            let Show::Transmogrify(now) = scene.spec().show else { panic!("it is no canvas") };
            assert_eq!(now.shapes.iter().zip(&before.shapes).filter(|(now, before)| now != before).count(), 20);
            assert_eq!((now.shapes.len(), &now.links), (20, &before.links));
            before = now;
        }
    }
}
