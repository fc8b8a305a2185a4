//! A touch table that sends real TUIO packets.

use std::net::UdpSocket;

use rosc::{OscBundle, OscMessage, OscPacket, OscType};

/// In the window's pixels.
pub type Place = (f32, f32);

const WINDOW: Place = (1280.0, 772.0);

pub fn free_port() -> u16 {
    UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

pub struct Table {
    socket: UdpSocket,
    pub is_version_2: bool,
    frame: i32,
    fingers_used: i32,
}

impl Table {
    /// It sends from a loopback address.
    pub fn new(address: &str, port: u16) -> Self {
        let socket = UdpSocket::bind((address, 0)).unwrap();
        socket.connect(("127.0.0.1", port)).unwrap();
        Self { socket, is_version_2: false, frame: 0, fingers_used: 0 }
    }

    fn send(&mut self, fingers: &[(i32, Place)]) -> Vec<u8> {
        self.frame += 1;
        let ids = || fingers.iter().map(|&(id, _)| OscType::Int(id));
        let place = |(x, y): Place| [x / WINDOW.0, y / WINDOW.1, 0.0, 0.0, 0.0].map(OscType::Float);
        let mut messages: Vec<(&str, Vec<OscType>)> = Vec::new();
        if self.is_version_2 {
            messages
                .push(("/tuio2/frm", vec![self.frame.into(), OscType::Time((0, 1).into()), 0.into(), "table".into()]));
            messages.extend(
                fingers.iter().map(|&(id, at)| {
                    ("/tuio2/ptr", [id, 0, 0].map(OscType::Int).into_iter().chain(place(at)).collect())
                }),
            );
            messages.push(("/tuio2/alv", ids().collect()));
        } else {
            messages.push(("/tuio/2Dcur", ["alive".into()].into_iter().chain(ids()).collect()));
            messages.extend(
                fingers
                    .iter()
                    .map(|&(id, at)| ("/tuio/2Dcur", ["set".into(), id.into()].into_iter().chain(place(at)).collect())),
            );
            messages.push(("/tuio/2Dcur", vec!["fseq".into(), self.frame.into()]));
        }
        let content = messages
            .into_iter()
            .map(|(addr, args)| OscPacket::Message(OscMessage { addr: addr.into(), args }))
            .collect();
        let packet = rosc::encoder::encode(&OscPacket::Bundle(OscBundle { timetag: (0, 1).into(), content })).unwrap();
        self.socket.send(&packet).unwrap();
        packet
    }

    /// Each frame is followed by half a packet, and by the first frame again.
    pub fn swipe(&mut self, paths: &[[Place; 2]]) {
        let mut first = None;
        for step in (0..=12).map(|step| step as f32 / 12.0) {
            let along = |[from, to]: &[Place; 2]| (from.0 + (to.0 - from.0) * step, from.1 + (to.1 - from.1) * step);
            let packet = self.send(&(self.fingers_used..).zip(paths.iter().map(along)).collect::<Vec<_>>());
            self.socket.send(&packet[..packet.len() / 2 + 1]).unwrap();
            self.socket.send(first.get_or_insert(packet)).unwrap();
        }
        self.send(&[]);
        self.fingers_used += paths.len() as i32;
    }
}
