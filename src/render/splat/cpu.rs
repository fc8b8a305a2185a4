//! Counts dots on the processor. Each thread has bins of its own. Twin: `shaders/splat.wgsl`.

use multiversion::multiversion;
use rayon::prelude::*;

use super::{Aim, Job};
use crate::layout::UNPLACED;
use crate::render::Gpu;
use crate::render::density::{BLOCK, for_each_row};

/// Fewer rows than this take less time than another set of bins does.
const ROWS_PER_THREAD: usize = 1 << 18;
const MOST_THREADS: usize = 8;

#[derive(Default)]
pub(super) struct Bins {
    by_thread: Vec<Vec<u32>>,
    columns: Vec<f32>,
}

impl Bins {
    pub fn run(&mut self, gpu: &Gpu, job: &Job, texture: &wgpu::Texture) {
        let ([width, height], stride) = (job.size, job.stride);
        let rows = job.densities.first().map_or(0, |(aim, _)| aim.rows as usize);
        let threads =
            (rows * job.densities.len() / ROWS_PER_THREAD).clamp(1, rayon::current_num_threads().min(MOST_THREADS));
        let share = rows.div_ceil(threads).next_multiple_of(BLOCK);
        self.by_thread.resize_with(threads, Vec::new);
        self.by_thread.par_iter_mut().enumerate().for_each(|(thread, bins)| {
            bins.clear();
            bins.resize((width + 1) * stride, 0);
            for (aim, places) in &job.densities {
                for first in (thread * share..rows.min((thread + 1) * share)).step_by(BLOCK) {
                    count(job, aim, places.map(|places| &places[first..rows.min(first + BLOCK)]), first, bins);
                }
            }
            bins[..stride].fill(0);
        });
        self.columns.resize(width * height, 0.0);
        self.columns.par_chunks_mut(height * 64).enumerate().for_each(|(chunk, columns)| {
            spread(&self.by_thread, chunk * 64, stride, height, columns);
        });
        gpu.write_texture(texture, [0, 0], [height as u32, width as u32], bytemuck::cast_slice(&self.columns));
    }
}

fn count(job: &Job, aim: &Aim, places: [&[u16]; 4], first: usize, bins: &mut [u32]) {
    let cells = &mut [0; BLOCK][..places[0].len()];
    locate(aim, places, cells);
    let mask = job.mask.map(|mask| &mask[first / 64..(first + cells.len()).div_ceil(64)]);
    match job.amounts {
        None => for_each_row(cells, mask, |_, cell| bins[cell] = bins[cell].wrapping_add(1)),
        Some(amounts) => for_each_row(cells, mask, |row, cell| {
            let amount = amounts[first + row];
            bins[cell] = bins[cell].wrapping_add((amount >> aim.amount_shift).max(amount.min(1)));
        }),
    }
}

/// Rows that have no dot are counted in the first column, which is then emptied.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn locate(aim: &Aim, places: [&[u16]; 4], cells: &mut [u32]) {
    let (aim, count) = (*aim, cells.len());
    let [a, b, c, d] = [&places[0][..count], &places[1][..count], &places[2][..count], &places[3][..count]];
    for row in 0..count {
        let places = [a[row], b[row], c[row], d[row]];
        let x = (weighted(aim.origin[0], aim.per_x, places) >> aim.fraction_bits) as u32;
        let y = (weighted(aim.origin[1], aim.per_y, places) >> aim.fraction_bits) as u32;
        let is_placed = places[0].max(places[1]).max(places[2].max(places[3])) != UNPLACED;
        let is_inside = is_placed & (x < aim.size[0] as u32) & (y < aim.size[1] as u32);
        cells[row] = if is_inside { (x + 1) * aim.stride + y + 1 } else { row as u32 % 16 };
    }
}

#[inline(always)]
fn weighted(origin: i32, factors: [i32; 4], places: [u16; 4]) -> i32 {
    let term = |at: usize| factors[at].wrapping_mul(places[at].into());
    origin.wrapping_add(term(0)).wrapping_add(term(1)).wrapping_add(term(2)).wrapping_add(term(3))
}

/// Adds the threads' bins, and makes each dot two cells wide. Twin: `shaders/spread.wgsl`.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn spread(by_thread: &[Vec<u32>], first: usize, stride: usize, height: usize, columns: &mut [f32]) {
    let mut sums = vec![0_u32; height + 1];
    for (x, column) in (first..).zip(columns.chunks_mut(height)) {
        sums.fill(0);
        for bins in by_thread {
            for ((sum, left), right) in sums.iter_mut().zip(&bins[x * stride..]).zip(&bins[(x + 1) * stride..]) {
                *sum = sum.wrapping_add(left.wrapping_add(*right));
            }
        }
        for ((count, above), below) in column.iter_mut().zip(&sums).zip(&sums[1..]) {
            *count = above.wrapping_add(*below) as f32;
        }
    }
}
