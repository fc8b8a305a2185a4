//! Gives each pixel the colour of the dots that were counted in it. Twin: `shaders/shade.wgsl`.

use multiversion::multiversion;

use crate::marks::{Hues, Splat, TONE_STEPS, ToneTable};
use crate::render::paint::{larger, over, scaled, truncated};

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

/// The four bins whose dots cover each pixel of a row. A dot is two pixels wide, so that a lone one can be seen.
///
/// It is no closure, since the web player's build inlines only the smallest of those, and a call keeps a loop scalar.
#[derive(Clone, Copy)]
struct Covering<'a>([&'a [u32]; 4]);

impl<'a> Covering<'a> {
    #[inline(always)]
    fn new(bins: &'a [u32], stride: usize, width: usize) -> Self {
        Self([&bins[..width], &bins[1..][..width], &bins[stride..][..width], &bins[stride + 1..][..width]])
    }

    #[inline(always)]
    fn count(self, x: usize) -> f32 {
        let [a, b, c, d] = self.0;
        let sum = a[x].wrapping_add(b[x]).wrapping_add(c[x]).wrapping_add(d[x]);
        // WebAssembly converts signed numbers much faster. A page has no room for the dots that would reach the sign.
        if cfg!(browser) { sum as i32 as f32 } else { sum as f32 }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn shade(shader: &Shader, bins: &[u32], strides: [usize; 2], y: u32, scratch: &mut Scratch, pixels: &mut [u32]) {
    let width = pixels.len();
    let [stride, plane] = strides;
    let table = &shader.table;
    if shader.classes == 1 && shader.hues[0] == 0 {
        let covering = Covering::new(&bins[plane..], stride, width);
        for (x, pixel) in pixels.iter_mut().enumerate() {
            *pixel = table.plain[table.step(covering.count(x))];
        }
    } else {
        let totals = &mut scratch.totals[..width];
        let ranks = &mut scratch.ranks[..width];
        let leaders = &mut scratch.leaders[..width];
        totals.fill(0.0);
        ranks.fill(0.0);
        leaders.fill(0);
        for class in 0..shader.classes {
            let covering = Covering::new(&bins[(class + 1) * plane..], stride, width);
            match shader.mean_steps {
                0.0 => lead(covering, class as u32, y, totals, leaders),
                _ => add(covering, class as f32, totals, ranks),
            }
        }
        if shader.mean_steps > 0.0 {
            for x in 0..width {
                leaders[x] = truncated(ranks[x] / larger(totals[x], 1.0) * shader.mean_steps + 0.5);
            }
        }
        colorize(shader, totals, leaders, pixels);
    }
    if let Some(context) = &shader.context {
        let covering = Covering::new(bins, stride, width);
        for (x, pixel) in pixels.iter_mut().enumerate() {
            *pixel = over(*pixel, context.plain[context.step(covering.count(x))]);
        }
    }
}

/// Gives each pixel the hue of its leader, at the strength of its total. It uses `leaders` as room to work in.
///
/// WebAssembly has no vector instruction for reading a table, so the reads have a loop to themselves.
#[inline(always)]
fn colorize(shader: &Shader, totals: &[f32], leaders: &mut [u32], pixels: &mut [u32]) {
    let table = &shader.table;
    for x in 0..pixels.len() {
        pixels[x] = table.step(totals[x]) as u32;
    }
    for x in 0..pixels.len() {
        let step = pixels[x] as usize % TONE_STEPS;
        let hue = shader.hues[leaders[x] as usize & 255];
        let plain = table.plain[step];
        let strength = table.strengths[step];
        leaders[x] = if hue == 0 { plain } else { hue };
        pixels[x] = if hue == 0 { 255 } else { strength };
    }
    for x in 0..pixels.len() {
        let strength = pixels[x];
        pixels[x] = scaled(leaders[x], strength + (strength >> 7));
    }
}

/// Classes that are within an eighth of each other take turns from pixel to pixel, so that a tie favours none.
#[inline(always)]
fn lead(covering: Covering, class: u32, y: u32, totals: &mut [f32], leaders: &mut [u32]) {
    let seed = y.wrapping_mul(0x85eb_ca6b) ^ class.wrapping_mul(0xc2b2_ae35);
    for x in 0..totals.len() {
        let count = covering.count(x);
        let luck = ((x as u32).wrapping_mul(0x9e37_79b1) ^ seed).wrapping_mul(0x27d4_eb2f) >> 24;
        // This is 2048 plus the luck. Converting an unsigned number takes many instructions in WebAssembly.
        let score = count * f32::from_bits(2048_f32.to_bits() | luck << 12);
        // Score and class in one word. Choosing a class would be a masked store, which is slow on AMD.
        leaders[x] = leaders[x].max(score.to_bits() & !255 | class);
        totals[x] += count;
    }
}

#[inline(always)]
fn add(covering: Covering, class: f32, totals: &mut [f32], sums: &mut [f32]) {
    for x in 0..totals.len() {
        let count = covering.count(x);
        totals[x] += count;
        sums[x] += count * class;
    }
}
