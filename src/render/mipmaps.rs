//! A picture and its halvings, with premultiplied alpha.

use glam::UVec2;
use rayon::prelude::*;

use crate::marks::{Color, Raster};

/// From the picture itself down to one texel, each with its size.
pub(super) fn mipmaps(raster: &Raster<Color>, corner: UVec2, size: UVec2) -> Vec<(Vec<[u8; 4]>, UVec2)> {
    let first = (premultiplied(raster, corner, size), size);
    std::iter::successors(Some(first), |(texels, size)| (*size != UVec2::ONE).then(|| halved(texels, *size))).collect()
}

fn premultiplied(raster: &Raster<Color>, corner: UVec2, size: UVec2) -> Vec<[u8; 4]> {
    let mut texels = vec![[0; 4]; size.x as usize * size.y as usize];
    let pixels = raster.bytes().as_chunks::<4>().0;
    texels.par_chunks_mut(size.x as usize).enumerate().for_each(|(y, row)| {
        let start = (corner.y as usize + y) * raster.extent().x as usize + corner.x as usize;
        for (texel, &[red, green, blue, alpha]) in row.iter_mut().zip(&pixels[start..]) {
            let times_alpha = |channel: u8| ((u16::from(channel) * u16::from(alpha) + 127) / 255) as u8;
            *texel = [times_alpha(red), times_alpha(green), times_alpha(blue), alpha];
        }
    });
    texels
}

/// The next mipmap. Each texel is the mean of the area that it covers, so an odd side shifts nothing.
fn halved(texels: &[[u8; 4]], size: UVec2) -> (Vec<[u8; 4]>, UVec2) {
    let half = (size / 2).max(UVec2::ONE);
    // The three texels that a new one may overlap, each with its weight in 256ths.
    let overlaps = |at: u32, axis: usize| -> [(usize, u32); 3] {
        let (old, new) = (size[axis], half[axis]);
        let outer = if old % 2 == 0 { [128, 0] } else { [256 * (new - at) / old, 256 * (at + 1) / old] };
        let weights = if old == 1 { [256, 0, 0] } else { [outer[0], 256 - outer[0] - outer[1], outer[1]] };
        std::array::from_fn(|step| ((2 * at as usize + step).min(old as usize - 1), weights[step]))
    };
    let columns: Vec<_> = (0..half.x).map(|x| overlaps(x, 0)).collect();
    let mut halved = vec![[0; 4]; half.x as usize * half.y as usize];
    halved.par_chunks_mut(half.x as usize).enumerate().for_each(|(y, row)| {
        let mut sums = vec![[0_u32; 4]; size.x as usize];
        for (line, weight) in overlaps(y as u32, 1).into_iter().filter(|&(_, weight)| weight > 0) {
            let channels = texels[line * size.x as usize..].as_flattened();
            sums.as_flattened_mut()
                .iter_mut()
                .zip(channels)
                .for_each(|(sum, &channel)| *sum += weight * u32::from(channel));
        }
        for (texel, column) in row.iter_mut().zip(&columns) {
            let sum = |channel: usize| column.iter().map(|&(x, weight)| sums[x][channel] * weight).sum::<u32>();
            *texel = std::array::from_fn(|channel| ((sum(channel) + (1 << 15)) >> 16) as u8);
        }
    });
    (halved, half)
}

#[cfg(test)]
mod tests {
    use glam::uvec2;

    use super::*;

    #[test]
    fn halving_an_odd_side_keeps_the_mean_and_the_middle() {
        let ramp: Vec<[u8; 4]> = (0..5).map(|x| [50 * x, 255 * (x % 2), 7, 255]).collect();
        // The halves cover 2.5 texels each.
        assert_eq!(halved(&ramp, uvec2(5, 1)), (vec![[40, 103, 7, 255], [160, 103, 7, 255]], uvec2(2, 1)));
    }
}
