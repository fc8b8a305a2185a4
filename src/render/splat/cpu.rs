//! Counts dots on the processor. Twin: `shaders/splat.wgsl`.
//!
//! Bins for every class of a whole frame would outgrow the cache, and clearing them would cost more than the dots do.
//! So dots are first dealt into bands of a few rows, and each band is then counted and shaded while it is in the cache.

use multiversion::multiversion;
use rayon::prelude::*;

use super::shade::Shader;
use super::{Aim, Job, TIME_BITS};
use crate::marks::{CellMap, DotDensity};
use crate::render::density::BLOCK;

/// In rows of cells.
const BAND: u32 = 8;
/// Fewer dots than this take less time than waking another thread does.
const DOTS_PER_THREAD: usize = 1 << 14;

#[derive(Clone, Default)]
struct Bucket {
    cells: Vec<u32>,
    /// Those that do not count for the usual amount, with theirs.
    weighed: Vec<[u32; 2]>,
}

/// Each thread has one bucket for dots that are not seen, and then two for each band. The second is for its last row,
/// whose dots reach into the next band.
#[derive(Default)]
pub(super) struct Buckets {
    dealt: Vec<Vec<Bucket>>,
    /// Each thread's bins for the whole frame, where the dots far outnumber them.
    whole: Vec<Vec<u32>>,
}

/// A block of dots, located.
struct Located {
    buckets: [u32; BLOCK],
    cells: [u32; BLOCK],
    /// 0 before a dot has turned, and 1 after.
    ends: [u32; BLOCK],
}

impl Buckets {
    pub fn run(&mut self, job: &Job, shader: &Shader, pixels: &mut Vec<u32>) {
        let [width, height] = job.size;
        let dots: usize = job.aims.iter().map(|aim| aim.dots as usize).sum();
        let threads = (dots / DOTS_PER_THREAD).clamp(1, rayon::current_num_threads());
        pixels.resize(width * height, 0);
        if dots > 2 * job.planes() * width * height {
            return self.run_whole(job, shader, pixels);
        }
        self.dealt.resize_with(threads, Vec::new);
        self.dealt.par_iter_mut().enumerate().for_each(|(thread, buckets)| {
            buckets.resize_with(1 + 2 * height.div_ceil(BAND as usize), Bucket::default);
            deal(job, thread, threads, buckets);
        });

        let plane = (BAND as usize + 1) * job.stride;
        let bands = pixels.par_chunks_mut(width * BAND as usize).enumerate().with_min_len(4);
        let scratch = || (vec![0_u32; plane * job.planes()], shader.scratch(width));
        bands.for_each_init(scratch, |(bins, scratch), (band, pixels)| {
            let mut is_empty = true;
            for buckets in &self.dealt {
                for (index, bucket) in buckets.iter().enumerate().take(2 * band + 3).skip((2 * band).max(1)) {
                    let above = if index == 2 * band { BAND * job.stride as u32 } else { 0 };
                    let mut add = |cell: u32, amount: u32| {
                        let bin = &mut bins[(cell - above) as usize];
                        *bin = bin.wrapping_add(amount);
                    };
                    bucket.cells.iter().for_each(|&cell| add(cell, DotDensity::USUAL_AMOUNT));
                    bucket.weighed.iter().for_each(|&[cell, amount]| add(cell, amount));
                    is_empty &= bucket.cells.is_empty() && bucket.weighed.is_empty();
                }
            }
            if is_empty {
                return pixels.fill(0);
            }
            for (row, pixels) in pixels.chunks_mut(width).enumerate() {
                let y = band * BAND as usize + row;
                shader.shade(&bins[row * job.stride..], [job.stride, plane], y as u32, scratch, pixels);
            }
            bins.fill(0);
        });
    }

    fn run_whole(&mut self, job: &Job, shader: &Shader, pixels: &mut [u32]) {
        let [width, height] = job.size;
        let plane = (height + 1) * job.stride;
        let threads = rayon::current_num_threads().min(4);
        self.whole.resize_with(threads, Vec::new);
        self.whole.par_iter_mut().enumerate().for_each(|(thread, bins)| {
            if bins.len() != plane * job.planes() {
                *bins = crate::large_pages::zeroed(plane * job.planes());
            }
            bins.fill(0);
            each_block(job, [thread, threads], height as u32, |located, count, amounts| {
                for (dot, (&bucket, &cell)) in located.buckets.iter().zip(&located.cells).take(count).enumerate() {
                    let amount =
                        amounts.map_or(DotDensity::USUAL_AMOUNT, |own| own[dot] >> (16 * located.ends[dot]) & 0xffff);
                    // The first bin lies outside the picture, so it can take what is not seen.
                    let bin = &mut bins[if bucket == 0 { 0 } else { cell as usize }];
                    *bin = bin.wrapping_add(amount);
                }
            });
            bins[0] = 0;
        });
        let Some((bins, others)) = self.whole.split_first_mut() else { return };
        for other in others {
            let add = |(sums, own): (&mut [u32], &[u32])| {
                sums.iter_mut().zip(own).for_each(|(sum, own)| *sum = sum.wrapping_add(*own))
            };
            bins.par_chunks_mut(1 << 16).zip(other.par_chunks(1 << 16)).for_each(add);
        }
        let rows = pixels.par_chunks_mut(width).enumerate().with_min_len(32);
        let scratch = || shader.scratch(width);
        rows.for_each_init(scratch, |scratch, (y, pixels)| {
            shader.shade(&bins[y * job.stride..], [job.stride, plane], y as u32, scratch, pixels);
        });
    }
}

/// Deals one thread's share of every density.
fn deal(job: &Job, thread: usize, threads: usize, buckets: &mut [Bucket]) {
    for bucket in buckets.iter_mut() {
        bucket.cells.clear();
        bucket.weighed.clear();
    }
    each_block(job, [thread, threads], BAND, |located, count, amounts| {
        let places = located.buckets.iter().zip(&located.cells).take(count);
        match amounts {
            None => places.for_each(|(&bucket, &cell)| buckets[bucket as usize].cells.push(cell)),
            Some(amounts) => {
                for ((&bucket, &cell), (amounts, end)) in places.zip(amounts.iter().zip(&located.ends)) {
                    buckets[bucket as usize].weighed.push([cell, amounts >> (16 * end) & 0xffff]);
                }
            }
        }
        buckets[0].cells.clear();
        buckets[0].weighed.clear();
    });
}

/// Locates one thread's share of every density, in bands of so many `rows`: `BAND`, or the whole height.
/// Each block is handed on with how many dots it has, and their amounts.
fn each_block(
    job: &Job,
    [thread, threads]: [usize; 2],
    rows: u32,
    mut take: impl FnMut(&Located, usize, Option<&[u32]>),
) {
    let mut located = Located { buckets: [0; BLOCK], cells: [0; BLOCK], ends: [0; BLOCK] };
    for (dots, aim) in job.splat.densities.iter().zip(&job.aims) {
        let end = dots.from.len() * (thread + 1) / threads;
        for first in (dots.from.len() * thread / threads..end).step_by(BLOCK) {
            let block = first..end.min(first + BLOCK);
            let [from, to, looks] = [&dots.from, &dots.to, &dots.looks].map(|list| &list[block.clone()]);
            match &dots.bows {
                Some(bows) => locate::<true>(aim, rows, [from, to, looks, &bows[block.clone()]], &mut located),
                None => locate::<false>(aim, rows, [from, to, looks, looks], &mut located),
            }
            take(&located, from.len(), dots.amounts.as_ref().map(|amounts| &amounts[block]));
        }
    }
}

/// The last list holds the bows, and is read only if the dots have any.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn locate<const HAS_BOWS: bool>(aim: &Aim, rows: u32, lists: [&[u32]; 4], located: &mut Located) {
    let [from, to, looks, bows] = lists;
    let within = if rows == BAND { BAND - 1 } else { u32::MAX };
    let aim = *aim;
    let map = CellMap { per_x: aim.per_x, per_y: aim.per_y, origin: aim.origin, fraction_bits: aim.fraction_bits };
    let count = from.len().min(BLOCK);
    let (to, looks, bows) = (&to[..count], &looks[..count], &bows[..count]);
    let [linear, square, cube, _] = aim.easing;
    for dot in 0..count {
        let look = looks[dot];
        let time = (aim.progress - (look >> 16 & 255) as i32 * aim.delay).clamp(0, 1 << TIME_BITS);
        let inner = (time * ((square << TIME_BITS) + time * cube)) >> TIME_BITS;
        let eased = (time * ((linear << TIME_BITS) + inner)) >> TIME_BITS;
        let mut across = between(from[dot] & 0xffff, to[dot] & 0xffff, eased);
        let mut down = between(from[dot] >> 16, to[dot] >> 16, eased);
        if HAS_BOWS {
            let bow = bows[dot] as i32;
            let arch = (eased * ((1 << TIME_BITS) - eased)) >> (TIME_BITS - 2);
            across += ((bow << 16 >> 16) * arch) >> (TIME_BITS - 1);
            down += ((bow >> 16) * arch) >> (TIME_BITS - 1);
        }
        let [x, y] = map.cell(across, down);
        let end = u32::from(eased > (look >> 24) as i32 * 64 + 32);
        let class = look >> (8 * end) & 255;
        let is_seen = (class != 0) & (x < aim.size[0] as u32) & (y < aim.size[1] as u32);
        let row = (class.wrapping_sub(1)).wrapping_mul(rows + 1).wrapping_add((y & within).wrapping_add(1));
        located.buckets[dot] = if is_seen { 1 + 2 * (y / BAND) + u32::from(y % BAND == BAND - 1) } else { 0 };
        located.cells[dot] = row.wrapping_mul(aim.stride).wrapping_add(x).wrapping_add(1);
        located.ends[dot] = end;
    }
}

#[inline(always)]
fn between(from: u32, to: u32, eased: i32) -> i32 {
    from as i32 + (((to as i32 - from as i32) * eased) >> TIME_BITS)
}
