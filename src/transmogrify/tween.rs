//! The shapes between a source and its destination.
//!
//! With a delay, every point flies straight, and one end sets off first. The other two animations hang the shape on a
//! skeleton, and interpolate the turns and lengths of its bones, so that it bends and does not collapse. For ring
//! quadrature the skeleton is round for a polar shape and straight for any other; for a ribbon it follows the spine.
//!
//! The shader does the drawing. The twin here picks the animation and finds how far it reaches.

use glam::{DVec2, Vec4};

use crate::marks::{BONES, Flight, Shared, Skeleton};
use crate::shape::band::blend;
use crate::shape::curve::{nearest_turn, segment_headings};
use crate::shape::{Band, Bounds, Patch, Rib};
use crate::spec::Animation;
use crate::timing::ease;

const DELAY: f64 = 0.8;
const UNWINDING: f64 = 0.5;
/// The times at which a flight is judged.
const MOMENTS: usize = 12;

fn mix([start, end]: [f64; 2], amount: f64) -> f64 {
    start * (1.0 - amount) + end * amount
}

/// Twin: `staggered` in `shaders/warp.wgsl`.
fn staggered(progress: f64, stagger: f64, u: f64) -> f64 {
    let wait = stagger.abs();
    (progress * (1.0 + wait) - wait * if stagger < 0.0 { 1.0 - u } else { u }).clamp(0.0, 1.0)
}

fn bone_ends() -> impl Iterator<Item = f64> {
    (0..=BONES).map(|joint| joint as f64 / BONES as f64)
}

/// The skeleton of one shape.
struct Bones {
    /// At each joint.
    headings: Vec<f64>,
    lengths: Vec<f64>,
    centroid: DVec2,
    /// Width over length.
    stoutness: f64,
}

impl Bones {
    fn new(band: &Band, follows_spine: bool) -> Self {
        let mut joints: Vec<DVec2> = bone_ends().map(|u| band.rib(u)[1]).collect();
        let centroid = joints.iter().sum::<DVec2>() / joints.len() as f64;
        if !follows_spine {
            joints = bone_ends().map(|u| joints[0].lerp(joints[BONES], u)).collect();
        }
        let chords = segment_headings(&joints);
        let beyond = |end: usize, inner: usize| 2.0 * chords[end] - chords[inner];
        let padded = [&[beyond(0, 1)], chords.as_slice(), &[beyond(BONES - 1, BONES - 2)]].concat();
        Self {
            headings: padded.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect(),
            lengths: joints.windows(2).map(|pair| pair[0].distance(pair[1])).collect(),
            centroid,
            stoutness: band.width / band.length,
        }
    }

    fn turn(&self, bone: usize) -> f64 {
        self.headings[bone + 1] - self.headings[bone]
    }

    fn winding(&self) -> f64 {
        (0..BONES).map(|bone| self.turn(bone).abs()).sum()
    }
}

pub(super) struct Tween {
    pub animation: Animation,
    stagger: f64,
    /// The source's and the destination's, and the same for the shader.
    skeletons: Option<([Bones; 2], Shared<Vec4>)>,
}

/// A tween at one time.
pub(super) struct Posed {
    progress: f64,
    bend: f64,
    stagger: f64,
    /// The place and heading of each joint. Empty without a skeleton.
    joints: Vec<(DVec2, f64)>,
}

impl Tween {
    pub fn new(from: &Band, to: &Band, animation: Animation) -> Self {
        use Animation::{Delay, Quadrature, Ribbon};
        let winds = |band: &Band| Bones::new(band, true).winding() > 1.0;
        // Among those that fold equally little, the one that was designed for such shapes comes first.
        let suited = match animation {
            Animation::Auto if from.is_polar() || to.is_polar() => vec![Quadrature, Ribbon, Delay],
            Animation::Auto if winds(from) || winds(to) => vec![Ribbon, Quadrature, Delay],
            Animation::Auto => vec![Delay, Quadrature, Ribbon],
            chosen => vec![chosen],
        };
        let staggers = |animation| match animation {
            Delay => vec![DELAY, -DELAY],
            Ribbon => vec![UNWINDING, -UNWINDING],
            _ => vec![0.0],
        };
        let candidates =
            suited.into_iter().flat_map(|kind| staggers(kind).into_iter().map(move |stagger| (kind, stagger)));
        let tweens = candidates.map(|(kind, stagger)| Self::of_kind(from, to, kind, stagger));
        let least = tweens.min_by_key(|tween| (tween.folding(from, to) * 500.0).round() as u64);
        least.unwrap_or_else(Self::none)
    }

    pub fn none() -> Self {
        Self { animation: Animation::None, stagger: 0.0, skeletons: None }
    }

    pub fn of_kind(from: &Band, to: &Band, animation: Animation, stagger: f64) -> Self {
        let skeletons = matches!(animation, Animation::Quadrature | Animation::Ribbon).then(|| {
            let [start, mut end] =
                [from, to].map(|band| Bones::new(band, animation == Animation::Ribbon || band.is_polar()));
            // The middle turns the short way. A ring's has a half turn either way, and then its start decides.
            let swing = |joint: usize| end.headings[joint] - start.headings[joint];
            let swing = 0.9 * swing(BONES / 2) + 0.1 * swing(0);
            end.headings.iter_mut().for_each(|heading| *heading += nearest_turn(swing, 0.0) - swing);
            let bone = |at| glam::dvec4(start.turn(at), end.turn(at), start.lengths[at], end.lengths[at]).as_vec4();
            let bones = (0..BONES).map(bone).collect();
            ([start, end], bones)
        });
        Self { animation, stagger, skeletons }
    }

    /// `time` runs from 0 to 1.
    pub fn pose(&self, time: f64) -> Posed {
        let (time, stagger) = (if self.animation == Animation::None { 1.0 } else { time }, self.stagger);
        let Some(([start, end], _)) = &self.skeletons else {
            return Posed { progress: time, bend: time, stagger, joints: Vec::new() };
        };
        let progress = f64::from(ease(time as f32));
        let lengths: Vec<f64> = (0..BONES).map(|at| mix([start.lengths[at], end.lengths[at]], progress)).collect();
        // A stout shape would fold if it curled at an even pace, so it stays straighter until it has grown slim.
        let totals = [start, end].map(|bones| bones.lengths.iter().sum::<f64>());
        let stoutness = mix([start.stoutness * totals[0], end.stoutness * totals[1]], progress) / mix(totals, progress);
        let bend = if end.winding() > start.winding() {
            progress * (end.stoutness / stoutness).min(1.0)
        } else {
            1.0 - (1.0 - progress) * (start.stoutness / stoutness).min(1.0)
        };

        let mut joints = vec![(DVec2::ZERO, 0.0)];
        for (at, length) in lengths.into_iter().enumerate() {
            let turn = mix([start.turn(at), end.turn(at)], staggered(bend, stagger, (at as f64 + 0.5) / BONES as f64));
            let (place, heading) = joints[at];
            joints.push((place + DVec2::from_angle(heading + turn / 2.0) * length, heading + turn));
        }
        // The skeleton as a whole moves and turns at an even pace.
        let mean = |headings: &mut dyn Iterator<Item = f64>| headings.sum::<f64>() / (BONES + 1) as f64;
        let goal = mix([start, end].map(|bones| mean(&mut bones.headings.iter().copied())), progress);
        let swing = goal - mean(&mut joints.iter().map(|joint| joint.1));
        let centroid = joints.iter().map(|joint| joint.0).sum::<DVec2>() / joints.len() as f64;
        let (center, rotation) = (start.centroid.lerp(end.centroid, progress), DVec2::from_angle(swing));
        joints.iter_mut().for_each(|joint| *joint = (center + rotation.rotate(joint.0 - centroid), joint.1 + swing));
        Posed { progress, bend, stagger, joints }
    }

    pub fn flight(&self, time: f64) -> Flight {
        let Posed { progress, bend, stagger, joints } = self.pose(time);
        // At rest the cells are drawn from their own corners, with no rounding from the skeleton.
        let skeleton = self.skeletons.as_ref().filter(|_| progress > 0.0 && progress < 1.0).map(|(_, bones)| {
            let (anchor, heading) = joints[BONES / 2];
            Skeleton { bones: bones.clone(), anchor: anchor.as_vec2(), heading: heading as f32, bend: bend as f32 }
        });
        Flight { progress: progress as f32, stagger: stagger as f32, skeleton }
    }

    /// The ribs at every joint, for each of some times.
    pub fn shapes(&self, from: &Band, to: &Band, times: impl IntoIterator<Item = f64>) -> Vec<Vec<Rib>> {
        let (start, end) = (self.pose(0.0), self.pose(1.0));
        let ends: Vec<_> = bone_ends().map(|u| (u, start.hang(u, from.rib(u)), end.hang(u, to.rib(u)))).collect();
        let shape = |posed: Posed| ends.iter().map(|(u, start, end)| posed.rib(*u, start, end)).collect();
        times.into_iter().map(|time| shape(self.pose(time))).collect()
    }

    /// The ribs at some values of `u`, at one time.
    pub fn ribs(&self, from: &Band, to: &Band, along: impl IntoIterator<Item = f64>, time: f64) -> Vec<Rib> {
        let [start, now, end] = [0.0, time, 1.0].map(|time| self.pose(time));
        along.into_iter().map(|u| now.rib(u, &start.hang(u, from.rib(u)), &end.hang(u, to.rib(u)))).collect()
    }

    fn moments() -> impl Iterator<Item = f64> {
        (1..MOMENTS).map(|moment| moment as f64 / MOMENTS as f64)
    }

    /// The mean share of the picture that shows its back in flight.
    pub fn folding(&self, from: &Band, to: &Band) -> f64 {
        // Judged at the corners, since a patch that is twisted has both a front and a back.
        let faces = |ribs: &Vec<Rib>| -> Vec<bool> {
            let corners = |(Patch([a, b, c, d]), side): (Patch, f64)| {
                [(b - a).perp_dot(c - a), (d - c).perp_dot(d - b)].map(|area| area * side >= -1e-6)
            };
            ribs.windows(2)
                .flat_map(|pair| Patch::pair(&pair[0], &pair[1]).into_iter().zip([-1.0, 1.0]).flat_map(corners))
                .collect()
        };
        let ends: Vec<_> = [from, to].iter().map(|band| faces(&bone_ends().map(|u| band.rib(u)).collect())).collect();
        let is_turned = |&(at, face): &(usize, bool)| face != ends[0][at] && face != ends[1][at];
        let shapes = self.shapes(from, to, Self::moments());
        let turned = shapes.iter().flat_map(|ribs| faces(ribs).into_iter().enumerate()).filter(is_turned).count();
        turned as f64 / (shapes.len() * ends[0].len()) as f64
    }

    /// All that the shape passes over at some times, or in the whole flight.
    pub fn reach(&self, from: &Band, to: &Band, time: Option<f64>) -> Bounds {
        let times: Vec<f64> = time.map_or_else(|| Self::moments().collect(), |time| vec![time]);
        Bounds::around(self.shapes(from, to, times).into_iter().flatten().flatten())
    }
}

impl Posed {
    /// Twin: `joint` in `shaders/warp.wgsl`, which also walks out from the middle.
    fn joint(&self, u: f64) -> (DVec2, DVec2) {
        let reach = (u - 0.5).abs() * BONES as f64;
        let whole = (reach as usize).min(BONES / 2 - 1);
        let (side, inner) = if u >= 0.5 { (1, BONES / 2 + whole) } else { (-1, BONES / 2 - whole) };
        let ((place, heading), outer) = (self.joints[inner], self.joints[inner.saturating_add_signed(side)]);
        let share = reach - whole as f64;
        let turn = (outer.1 - heading) * share;
        let stride = DVec2::from_angle(heading + turn / 2.0) * place.distance(outer.0) * share * side as f64;
        (place + stride, DVec2::from_angle(heading + turn))
    }

    /// A rib as it is seen from the skeleton, if there is one.
    pub fn hang(&self, u: f64, rib: Rib) -> Rib {
        if self.joints.is_empty() {
            return rib;
        }
        let (place, direction) = self.joint(u);
        rib.map(|point| glam::dvec2(direction.x, -direction.y).rotate(point - place))
    }

    /// A rib between two that are hung. Twin: `rib` in `shaders/warp.wgsl`.
    fn rib(&self, u: f64, start: &Rib, end: &Rib) -> Rib {
        if self.joints.is_empty() {
            return blend(start, end, ease(staggered(self.progress, self.stagger, u) as f32).into());
        }
        let (place, direction) = self.joint(u);
        blend(start, end, self.progress).map(|offset| place + direction.rotate(offset))
    }
}
