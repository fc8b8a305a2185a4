use TouchPhase::{Ended, Moved, Started};

use super::*;

fn bundle(messages: Vec<(&str, Vec<OscType>)>) -> Vec<u8> {
    let content =
        messages.into_iter().map(|(addr, args)| OscPacket::Message(OscMessage { addr: addr.into(), args })).collect();
    rosc::encoder::encode(&OscPacket::Bundle(rosc::OscBundle { timetag: (0, 1).into(), content })).unwrap()
}

/// A frame of version 1.1, with each finger's id and x.
fn old(number: i32, fingers: &[(i32, f32)]) -> Vec<u8> {
    let alive = ["alive".into()].into_iter().chain(fingers.iter().map(|&(id, _)| id.into())).collect();
    let sets = fingers.iter().map(|&(id, x)| vec!["set".into(), id.into(), x.into(), 0.5_f32.into()]);
    bundle(
        [alive]
            .into_iter()
            .chain(sets)
            .chain([vec!["fseq".into(), number.into()]])
            .map(|args| ("/tuio/2Dcur", args))
            .collect(),
    )
}

fn hear(tracker: &mut Tracker, bytes: &[u8]) -> Vec<(TouchPhase, f32)> {
    let touches = tracker.receive(bytes, ([127, 0, 0, 1], 1).into(), Instant::now());
    touches.into_iter().map(|touch| (touch.phase, touch.at.x)).collect()
}

#[test]
fn late_frames_are_dropped_and_lost_ones_are_made_up_for() {
    let tracker = &mut Tracker::default();
    assert_eq!(hear(tracker, &old(500, &[(7, 0.1)])), [(Started, 0.1)]);
    assert_eq!(hear(tracker, &old(503, &[(7, 0.4)])), [(Moved, 0.4)]);
    assert_eq!(hear(tracker, &old(502, &[])), []);
    assert_eq!(hear(tracker, &old(-1, &[(7, 0.4)])), []);
    assert_eq!(hear(tracker, &old(520, &[(8, 0.9)])), [(Ended, 0.4), (Started, 0.9)]);
    // The sender has started again.
    assert_eq!(hear(tracker, &old(1, &[])), [(Ended, 0.9)]);
}

#[test]
fn version_2_pointers_are_read_long_or_short() {
    let frame = |number: i32, pointer: Vec<OscType>| {
        bundle(vec![("/tuio2/frm", vec![number.into()]), ("/tuio2/ptr", pointer), ("/tuio2/alv", vec![3.into()])])
    };
    let tracker = &mut Tracker::default();
    let long = [3, 0, 0].map(OscType::Int).into_iter().chain([0.2, 0.5, 0.0, 0.0, 0.01, 1.0].map(OscType::Float));
    assert_eq!(hear(tracker, &frame(1, long.collect())), [(Started, 0.2)]);
    assert_eq!(hear(tracker, &frame(2, vec![3.into(), 0.3_f32.into(), 0.5_f32.into()])), [(Moved, 0.3)]);
    assert_eq!(hear(tracker, &bundle(vec![("/tuio2/frm", vec![3.into()]), ("/tuio2/alv", vec![])])), [(Ended, 0.3)]);
}

#[test]
fn malformed_packets_neither_lift_nor_throw_a_finger() {
    let (tracker, good) = (&mut Tracker::default(), old(2, &[(1, 0.25)]));
    assert_eq!(hear(tracker, &old(1, &[(1, 0.25)])), [(Started, 0.25)]);
    let nested = (0..2000).fold(Vec::new(), |inner, _| {
        [b"#bundle\0\0\0\0\0\0\0\0\x01".as_slice(), &(inner.len() as u32).to_be_bytes(), &inner].concat()
    });
    let wrong = [
        old(2, &[(1, f32::NAN)]),
        old(2, &[(1, 40.0)]),
        bundle(vec![("/tuio/2Dcur", vec!["alive".into(), "x".into()])]),
        nested,
    ];
    for bytes in wrong.iter().map(Vec::as_slice).chain((0..good.len()).map(|end| &good[..end])) {
        assert_eq!(hear(tracker, bytes), []);
    }
    assert_eq!(hear(tracker, &old(3, &[(1, 0.5)])), [(Moved, 0.5)]);
}

#[test]
fn a_resting_finger_stays_down_and_one_whose_sender_is_gone_is_lifted() {
    let tracker = &mut Tracker::default();
    hear(tracker, &old(1, &[(1, 0.25)]));
    assert_eq!(tracker.expire(Instant::now() + Duration::from_secs(60)), []);
    assert_eq!(hear(tracker, &old(2, &[(1, 0.5)])), [(Moved, 0.5)]);
    let touches = tracker.expire(Instant::now() + 2 * SILENCE);
    assert!(matches!(touches[..], [Touch { phase: Ended, .. }]));
}

fn pointer(id: i32, x: f32, pressure: f32) -> (&'static str, Vec<OscType>) {
    let measures = [x, 0.5, 0.0, 0.0, 0.01, pressure].map(OscType::Float);
    ("/tuio2/ptr", [id, 0, 0].map(OscType::Int).into_iter().chain(measures).collect())
}

#[test]
fn a_pen_touches_only_while_its_pressure_is_not_negative() {
    let tracker = &mut Tracker::default();
    let mut pen = |number: i32, x, pressure| {
        let messages =
            vec![("/tuio2/frm", vec![number.into()]), pointer(3, x, pressure), ("/tuio2/alv", vec![3.into()])];
        hear(tracker, &bundle(messages))
    };
    assert_eq!(pen(1, 0.1, -1.0), []);
    assert_eq!(pen(2, 0.2, 0.0), [(Started, 0.2)]);
    assert_eq!(pen(3, 0.3, 0.8), [(Moved, 0.3)]);
    assert_eq!(pen(4, 0.4, -0.5), [(Ended, 0.3)]);
    assert_eq!(pen(5, 0.5, -0.5), []);
    assert_eq!(pen(6, 0.6, 1.0), [(Started, 0.6)]);
}

#[test]
fn a_finger_lands_in_the_first_packet_of_a_frame_that_fills_two() {
    let tracker = &mut Tracker::default();
    let header = |number: i32| ("/tuio2/frm", vec![number.into()]);
    hear(tracker, &bundle(vec![header(1), ("/tuio2/alv", vec![])]));
    assert_eq!(hear(tracker, &bundle(vec![header(2), pointer(1, 0.1, 1.0)])), [(Started, 0.1)]);
    let last = vec![header(2), pointer(2, 0.2, 1.0), ("/tuio2/alv", vec![1.into(), 2.into()])];
    assert_eq!(hear(tracker, &bundle(last)), [(Started, 0.2)]);
}
