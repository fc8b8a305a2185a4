//! Gives each pixel the colour of the dots that were counted in it. Twin: `shaders/shade.wgsl`.

use multiversion::multiversion;

use crate::marks::{Hues, Splat, ToneTable};
use crate::render::paint::{over, scaled};

pub(super) struct Shader {
    pub table: ToneTable,
    pub context: Option<ToneTable>,
    /// Opaque, or 0 for the tone's own ramp.
    pub hues: Box<[u32; 256]>,
    pub classes: usize,
    /// Colours to a class if the hue is a mean, and otherwise 0.
    pub mean_steps: f32,
}

/// For each pixel of a row: its count, the count times the class, and its leader, with the class in the last byte.
pub(super) struct Scratch {
    totals: Vec<f32>,
    ranks: Vec<f32>,
    leaders: Vec<u32>,
}

impl Shader {
    pub fn new(splat: &Splat, scale: f32) -> Self {
        let spread = splat.spread(scale);
        let hue =
            |index: usize| splat.hues.colors.get(index).filter(|hue| !hue.is_invisible()).map(|hue| hue.to_word());
        Self {
            table: splat.tone.table(spread, 1.0, splat.unit),
            context: splat.context.map(|tone| tone.table(spread, 1.0, splat.unit)),
            hues: std::array::from_fn(|index| hue(index).unwrap_or(0)).into(),
            classes: splat.hues.classes(),
            mean_steps: if splat.hues.is_mean { Hues::MEAN_STEPS as f32 } else { 0.0 },
        }
    }

    pub fn scratch(&self, width: usize) -> Scratch {
        Scratch { totals: vec![0.0; width], ranks: vec![0.0; width], leaders: vec![0; width] }
    }

    /// Row `y`, from bins that start at the row above it. `strides` are from row to row, and from plane to plane.
    pub fn shade(&self, bins: &[u32], strides: [usize; 2], y: u32, scratch: &mut Scratch, pixels: &mut [u32]) {
        shade(self, bins, strides, y, scratch, pixels);
    }
}

/// A dot is two pixels wide, so that a lone one can be seen.
#[inline(always)]
fn covering(bins: &[u32], stride: usize, width: usize) -> impl Fn(usize) -> f32 {
    let [a, b, c, d] = [0, 1, stride, stride + 1].map(|start| &bins[start..][..width]);
    move |x| a[x].wrapping_add(b[x]).wrapping_add(c[x]).wrapping_add(d[x]) as f32
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn shade(shader: &Shader, bins: &[u32], strides: [usize; 2], y: u32, scratch: &mut Scratch, pixels: &mut [u32]) {
    let width = pixels.len();
    let [stride, plane] = strides;
    let table = &shader.table;
    if shader.classes == 1 && shader.hues[0] == 0 {
        let count = covering(&bins[plane..], stride, width);
        for (x, pixel) in pixels.iter_mut().enumerate() {
            *pixel = table.plain[table.step(count(x))];
        }
    } else {
        let totals = &mut scratch.totals[..width];
        let ranks = &mut scratch.ranks[..width];
        let leaders = &mut scratch.leaders[..width];
        totals.fill(0.0);
        ranks.fill(0.0);
        leaders.fill(0);
        for class in 0..shader.classes {
            let counts = covering(&bins[(class + 1) * plane..], stride, width);
            match shader.mean_steps {
                0.0 => lead(counts, class as u32, y, totals, leaders),
                _ => add(counts, class as f32, totals, ranks),
            }
        }
        for x in (0..width).filter(|_| shader.mean_steps > 0.0) {
            leaders[x] = (ranks[x] / totals[x].max(1.0) * shader.mean_steps + 0.5) as u32;
        }
        for x in 0..width {
            let step = table.step(totals[x]);
            let hue = shader.hues[leaders[x] as usize & 255];
            let strength = table.strengths[step];
            let plain = table.plain[step];
            pixels[x] = if hue == 0 { plain } else { scaled(hue, strength + (strength >> 7)) };
        }
    }
    if let Some(context) = &shader.context {
        let count = covering(bins, stride, width);
        for (x, pixel) in pixels.iter_mut().enumerate() {
            *pixel = over(*pixel, context.plain[context.step(count(x))]);
        }
    }
}

/// Classes that are within an eighth of each other take turns from pixel to pixel, so that a tie favours none.
#[inline(always)]
fn lead(counts: impl Fn(usize) -> f32, class: u32, y: u32, totals: &mut [f32], leaders: &mut [u32]) {
    let seed = y.wrapping_mul(0x85eb_ca6b) ^ class.wrapping_mul(0xc2b2_ae35);
    for (x, (total, leader)) in totals.iter_mut().zip(leaders).enumerate() {
        let count = counts(x);
        let luck = ((x as u32).wrapping_mul(0x9e37_79b1) ^ seed).wrapping_mul(0x27d4_eb2f) >> 24;
        let score = count * (2048 + luck as i32) as f32;
        // Score and class in one word. Choosing a class would be a masked store, which is slow on AMD.
        *leader = (*leader).max(score.to_bits() & !255 | class);
        *total += count;
    }
}

#[inline(always)]
fn add(counts: impl Fn(usize) -> f32, class: f32, totals: &mut [f32], sums: &mut [f32]) {
    for (x, (total, sum)) in totals.iter_mut().zip(sums).enumerate() {
        *total += counts(x);
        *sum += counts(x) * class;
    }
}
