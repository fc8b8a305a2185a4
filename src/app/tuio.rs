//! Touches from a table: TUIO 1.1 and 2.0, as OSC over UDP.
//!
//! Every frame lists all the fingers that are down, so any packet may be lost. One that is late, or that makes no
//! sense, is dropped. Most senders say nothing while their fingers rest, so only a long silence lifts them.

use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr, UdpSocket};
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::{Duration, Instant};

use glam::{UVec2, Vec2, vec2};
use rosc::{OscMessage, OscPacket, OscType};
use winit::event::{DeviceId, TouchPhase, WindowEvent};

use super::Waker;
use crate::{Error, Result};

/// After this, a sender with fingers down is taken to be gone, and one with none is forgotten.
const SILENCE: Duration = Duration::from_secs(120);
const EMPTY_SILENCE: Duration = Duration::from_secs(5);
/// Frames that may wait for a window that is busy or hidden. Later ones are lost, as on the network.
const MOST_WAITING: usize = 256;
/// A frame number further back than this means that the sender has started again.
const LATEST: i32 = 100;
const MOST_FINGERS: usize = 256;
const MOST_SENDERS: usize = 32;
/// The decoder recurses into each bundle.
const MOST_BUNDLES: usize = 16;
/// Clear of the ids that winit gives to fingers.
const FIRST_ID: u64 = 1 << 48;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Touch {
    pub id: u64,
    pub phase: TouchPhase,
    /// From 0 to 1, across the window and down it.
    pub at: Vec2,
    pub sender: IpAddr,
}

impl Touch {
    /// As a touch screen would report it, in a window of this size.
    pub fn in_window(self, size: UVec2) -> WindowEvent {
        let Self { id, phase, at, .. } = self;
        let location = (at.as_dvec2() * size.as_dvec2()).to_array().into();
        WindowEvent::Touch(winit::event::Touch { device_id: DeviceId::dummy(), phase, location, force: None, id })
    }
}

/// What one packet says.
#[derive(Default)]
struct Frame {
    source: String,
    number: Option<i32>,
    places: Vec<(i32, Vec2)>,
    /// Pointers that are alive, but above the table.
    hovering: Vec<i32>,
    alive: Option<Vec<i32>>,
}

fn whole(value: &OscType) -> Option<i32> {
    value.clone().int().or_else(|| value.clone().long().map(|long| long as i32))
}

fn real(value: &OscType) -> Option<f32> {
    value.clone().float().or_else(|| value.clone().double().map(|double| double as f32))
}

fn place(x: &OscType, y: &OscType) -> Option<Vec2> {
    let at = vec2(real(x)?, real(y)?);
    // Trackers overshoot a little at the rim.
    (at - 0.5).abs().cmplt(Vec2::ONE).all().then(|| at.clamp(Vec2::ZERO, Vec2::ONE))
}

impl Frame {
    fn read(&mut self, packet: &OscPacket) {
        let OscMessage { addr, args } = match packet {
            OscPacket::Bundle(bundle) => return bundle.content.iter().for_each(|inner| self.read(inner)),
            OscPacket::Message(message) => message,
        };
        let (command, args) = match (addr.as_str(), args.as_slice()) {
            ("/tuio/2Dcur", [OscType::String(command), args @ ..]) => (command.as_str(), args),
            (address @ ("/tuio2/frm" | "/tuio2/ptr" | "/tuio2/alv"), args) => (address, args),
            _ => return,
        };
        match (command, args) {
            ("source", [OscType::String(source)]) => self.source = source.clone(),
            ("fseq", [number, ..]) => self.number = whole(number),
            ("/tuio2/frm", [number, rest @ ..]) => {
                self.number = whole(number);
                self.source = rest.iter().find_map(|value| value.clone().string()).unwrap_or_default();
            }
            ("alive" | "/tuio2/alv", ids) => self.alive = ids.iter().map(whole).collect(),
            // Version 2.0 puts two more ids before the place, which some senders leave out.
            ("set" | "/tuio2/ptr", [id, rest @ ..]) => {
                let skipped =
                    rest.iter().take(2).take_while(|value| command != "set" && whole(value).is_some()).count();
                match &rest[skipped..] {
                    [_x, _y, _angle, _shear, _radius, pressure, ..]
                        if skipped == 2 && real(pressure).is_some_and(|pressure| pressure < 0.0) =>
                    {
                        self.hovering.extend(whole(id))
                    }
                    [x, y, ..] => self.places.extend(whole(id).zip(place(x, y))),
                    _ => {}
                }
            }
            _ => {}
        }
    }
}

struct Sender {
    number: Option<i32>,
    heard: Instant,
    /// By session id: the id that it has here, and its place.
    fingers: HashMap<i32, (u64, Vec2)>,
    /// The last list, for senders that put each message in a packet of its own.
    alive: Option<Vec<i32>>,
}

/// Turns packets into touches.
#[derive(Default)]
pub(crate) struct Tracker {
    senders: HashMap<(IpAddr, String), Sender>,
    fingers_seen: u64,
}

impl Tracker {
    pub fn receive(&mut self, bytes: &[u8], from: SocketAddr, now: Instant) -> Vec<Touch> {
        let mut frame = Frame::default();
        if memchr::memmem::find_iter(bytes, b"#bundle").count() <= MOST_BUNDLES
            && let Ok(([], packet)) = rosc::decoder::decode_udp(bytes)
        {
            frame.read(&packet);
        }
        let address = from.ip().to_canonical();
        let touch = |id, phase, at| Touch { id, phase, at, sender: address };
        let key = (address, frame.source);
        let is_crowded = self.senders.len() >= MOST_SENDERS && !self.senders.contains_key(&key);
        if is_crowded || (frame.alive.is_none() && frame.places.is_empty() && frame.hovering.is_empty()) {
            return Vec::new();
        }
        let new_sender = || Sender { number: None, heard: now, fingers: HashMap::new(), alive: None };
        let sender = self.senders.entry(key).or_insert_with(new_sender);
        // 0 and -1 mark a frame that is a repeat, or that has no number.
        if let Some(number) = frame.number.filter(|number| !matches!(number, -1 | 0)) {
            if sender.number.is_some_and(|last| (1..=LATEST).contains(&last.wrapping_sub(number))) {
                return Vec::new();
            }
            sender.number = Some(number);
        }
        sender.heard = now;
        // A frame of version 2.0 that fills several packets has its number in each, and its list only in the last.
        let is_list_to_come = frame.number.is_some() && frame.alive.is_none();
        sender.alive = frame.alive.or(sender.alive.take().filter(|_| !is_list_to_come));
        let is_alive = |session: &i32| {
            sender.alive.as_ref().is_none_or(|alive| alive.contains(session)) && !frame.hovering.contains(session)
        };
        let mut touches = Vec::new();
        for (session, at) in frame.places {
            let has_room = sender.fingers.len() < MOST_FINGERS;
            match sender.fingers.get_mut(&session) {
                Some((id, known)) if *known != at => {
                    *known = at;
                    touches.push(touch(*id, TouchPhase::Moved, at));
                }
                None if has_room && is_alive(&session) => {
                    self.fingers_seen += 1;
                    sender.fingers.insert(session, (FIRST_ID + self.fingers_seen, at));
                    touches.push(touch(FIRST_ID + self.fingers_seen, TouchPhase::Started, at));
                }
                _ => {}
            }
        }
        // Fingers lift before new ones land, so that a lost frame never joins two gestures into one.
        let lifted = sender.fingers.extract_if(|session, _| !is_alive(session));
        lifted.map(|(_, (id, at))| touch(id, TouchPhase::Ended, at)).chain(touches).collect()
    }

    /// Lifts the fingers of senders that are gone. What they have done stays.
    fn expire(&mut self, now: Instant) -> Vec<Touch> {
        let is_gone = |sender: &Sender| {
            now.duration_since(sender.heard) > if sender.fingers.is_empty() { EMPTY_SILENCE } else { SILENCE }
        };
        let lift = |((sender, _), Sender { fingers, .. }): ((IpAddr, String), Sender)| {
            fingers.into_values().map(move |(id, at)| Touch { id, phase: TouchPhase::Ended, at, sender })
        };
        self.senders.extract_if(|_, sender| is_gone(sender)).flat_map(lift).collect()
    }
}

pub(crate) struct Listener {
    pub address: SocketAddr,
    frames: Receiver<Vec<Touch>>,
}

impl Listener {
    /// Listens on another thread, and wakes the window for each frame of touches. With no `senders`, all are heard.
    pub fn start(address: SocketAddr, senders: &[IpAddr], wake: Waker) -> Result<Self> {
        let failed = |error| Error::setting(format!("cannot listen for TUIO on {address}: {error}"));
        let socket = UdpSocket::bind(address).map_err(failed)?;
        socket.set_read_timeout(Some(Duration::from_secs(1))).map_err(failed)?;
        let address = socket.local_addr().map_err(failed)?;
        let senders = senders.to_vec();
        let is_heard = move |from: &SocketAddr| senders.is_empty() || senders.contains(&from.ip().to_canonical());
        let (waiting, frames) = sync_channel(MOST_WAITING);
        std::thread::spawn(move || {
            let mut tracker = Tracker::default();
            let mut buffer = vec![0; 1 << 16];
            loop {
                let received = socket.recv_from(&mut buffer).ok().filter(|(_, from)| is_heard(from));
                let mut touches = tracker.expire(Instant::now());
                if let Some((size, from)) = received {
                    touches.extend(tracker.receive(&buffer[..size], from, Instant::now()));
                }
                if !touches.is_empty() {
                    let Ok(()) = waiting.send(touches) else { return };
                    wake();
                }
            }
        });
        Ok(Self { address, frames })
    }

    /// The touches that are waiting.
    pub fn take(&self) -> impl Iterator<Item = Touch> {
        self.frames.try_iter().take(MOST_WAITING).flatten()
    }
}

#[cfg(test)]
#[path = "tuio_tests.rs"]
mod tests;
