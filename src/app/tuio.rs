//! Touches from a table: TUIO 1.1 and 2.0, as OSC over UDP.
//!
//! Every frame lists all the fingers that are down, so any packet may be lost. One that is late, or that makes no
//! sense, is dropped. A sender that falls silent has its fingers taken back.

use std::collections::HashMap;
use std::net::{SocketAddr, UdpSocket};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use glam::{Vec2, vec2};
use rosc::{OscMessage, OscPacket, OscType};
use winit::event::TouchPhase;

use super::Waker;
use crate::{Error, Result};

/// Senders repeat their list about once a second while fingers rest.
const SILENCE: Duration = Duration::from_secs(5);
/// A frame number further back than this means that the sender has started again.
const LATEST: i32 = 100;
const MOST_FINGERS: usize = 256;
const MOST_SENDERS: usize = 32;
/// The decoder recurses into each bundle.
const MOST_BUNDLES: usize = 16;
/// Clear of the ids that winit gives to fingers.
const FIRST_ID: u64 = 1 << 48;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Touch {
    pub id: u64,
    pub phase: TouchPhase,
    /// From 0 to 1, across the window and down it.
    pub at: Vec2,
}

/// What one packet says.
#[derive(Default)]
struct Frame {
    source: String,
    number: Option<i32>,
    places: Vec<(i32, Vec2)>,
    alive: Option<Vec<i32>>,
}

fn whole(value: &OscType) -> Option<i32> {
    value.clone().int().or_else(|| value.clone().long().map(|long| long as i32))
}

fn place(x: &OscType, y: &OscType) -> Option<Vec2> {
    let real = |value: &OscType| value.clone().float().or_else(|| value.clone().double().map(|double| double as f32));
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
                if let [x, y, ..] = &rest[skipped..] {
                    self.places.extend(whole(id).zip(place(x, y)));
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
struct Tracker {
    senders: HashMap<(std::net::IpAddr, String), Sender>,
    fingers_seen: u64,
}

impl Tracker {
    fn receive(&mut self, bytes: &[u8], from: SocketAddr, now: Instant) -> Vec<Touch> {
        let mut frame = Frame::default();
        if memchr::memmem::find_iter(bytes, b"#bundle").count() <= MOST_BUNDLES
            && let Ok(([], packet)) = rosc::decoder::decode_udp(bytes)
        {
            frame.read(&packet);
        }
        let key = (from.ip(), frame.source);
        let is_crowded = self.senders.len() >= MOST_SENDERS && !self.senders.contains_key(&key);
        if is_crowded || (frame.alive.is_none() && frame.places.is_empty()) {
            return Vec::new();
        }
        let sender = self.senders.entry(key).or_insert_with(|| Sender {
            number: None,
            heard: now,
            fingers: HashMap::new(),
            alive: None,
        });
        // 0 and -1 mark a frame that is a repeat, or that has no number.
        if let Some(number) = frame.number.filter(|number| !matches!(number, -1 | 0)) {
            if sender.number.is_some_and(|last| (1..=LATEST).contains(&last.wrapping_sub(number))) {
                return Vec::new();
            }
            sender.number = Some(number);
        }
        (sender.heard, sender.alive) = (now, frame.alive.or(sender.alive.take()));
        let is_alive = |session: &i32| sender.alive.as_ref().is_none_or(|alive| alive.contains(session));
        let mut touches = Vec::new();
        for (session, at) in frame.places {
            let has_room = sender.fingers.len() < MOST_FINGERS;
            match sender.fingers.get_mut(&session) {
                Some((id, known)) if *known != at => {
                    *known = at;
                    touches.push(Touch { id: *id, phase: TouchPhase::Moved, at });
                }
                None if has_room && is_alive(&session) => {
                    self.fingers_seen += 1;
                    sender.fingers.insert(session, (FIRST_ID + self.fingers_seen, at));
                    touches.push(Touch { id: FIRST_ID + self.fingers_seen, phase: TouchPhase::Started, at });
                }
                _ => {}
            }
        }
        // Fingers lift before new ones land, so that a lost frame never joins two gestures into one.
        let lifted = sender.fingers.extract_if(|session, _| !is_alive(session));
        lifted.map(|(_, (id, at))| Touch { id, phase: TouchPhase::Ended, at }).chain(touches).collect()
    }

    fn expire(&mut self, now: Instant) -> Vec<Touch> {
        let silent = self.senders.extract_if(|_, sender| now.duration_since(sender.heard) > SILENCE);
        let fingers = silent.flat_map(|(_, sender)| sender.fingers.into_values());
        fingers.map(|(id, at)| Touch { id, phase: TouchPhase::Cancelled, at }).collect()
    }
}

/// Listens on another thread, and wakes the window for each frame of touches.
pub(super) fn listen(address: SocketAddr, wake: Waker) -> Result<Receiver<Touch>> {
    let failed = |error| Error::setting(format!("cannot listen for TUIO on {address}: {error}"));
    let socket = UdpSocket::bind(address).map_err(failed)?;
    socket.set_read_timeout(Some(SILENCE / 5)).map_err(failed)?;
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let (mut tracker, mut buffer) = (Tracker::default(), vec![0; 1 << 16]);
        loop {
            let received = socket.recv_from(&mut buffer);
            let mut touches = tracker.expire(Instant::now());
            if let Ok((size, from)) = received {
                touches.extend(tracker.receive(&buffer[..size], from, Instant::now()));
            }
            if touches.iter().any(|&touch| sender.send(touch).is_err()) {
                return;
            }
            if !touches.is_empty() {
                wake();
            }
        }
    });
    Ok(receiver)
}

#[cfg(test)]
#[path = "tuio_tests.rs"]
mod tests;
