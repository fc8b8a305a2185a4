//! Lifts text off flat colour, and mends the ground under it.
//!
//! The ground is every region of one colour that is thicker than a stroke. A glyph is a small patch of another colour
//! within it, and glyphs that lie close together are a label. Nothing is recognized, so any script will do.

use std::collections::VecDeque;

use glam::{DVec2, IVec2, Vec2};

use super::parts::Part;
use super::picture::{Picture, Pictures, Rgb, apart, apart_from_blends, as_color, as_rgb, dominant};
use crate::layout::Rect;
use crate::marks::{Color, Raster};
use crate::shape::{Band, Bounds};

/// How far the colours of one region may be from its first.
const FLAT: f32 = 20.0;
/// How far text must be from its ground.
const INK: f32 = 55.0;
/// In pixels: how far round a glyph its soft edge and the noise of JPEG reach.
const HALO: i32 = 3;
/// With more glyphs than this, it is a texture or a page of text, and is left as it is.
const MOST_GLYPHS: usize = 3000;
const NONE: u32 = u32::MAX;

/// A label as a picture of its own.
pub(in crate::transmogrify) struct Sprite {
    /// Its ink, on nothing.
    pub raster: Raster<Color>,
    /// Where that lies on the canvas.
    pub place: Bounds,
    pub center: DVec2,
    pub ink: Color,
    /// From its middle to the centre of its ink, in its own heights. Most text is heavier at its foot.
    pub sag: DVec2,
    /// The direction in which its ink is longest, unless it is about square. For a short word, that is only a hint.
    pub long_axis: Option<DVec2>,
    /// The direction that it reads in, clockwise from the right, in radians.
    pub angle: f64,
    /// Its length in that direction, and its height.
    pub size: DVec2,
}

impl Sprite {
    pub fn in_color(&self, color: Color) -> Raster<Color> {
        Raster {
            size: self.raster.size,
            texels: self.raster.texels.iter().map(|own| color.faded(own.opacity())).collect(),
        }
    }
}

pub(in crate::transmogrify) struct Lifted {
    /// A part of a picture without its text, and where it lies on the canvas.
    pub mended: Raster<Color>,
    pub place: Bounds,
    /// The id of that picture's pixels.
    pub picture: u64,
    pub sprites: Vec<Sprite>,
}

impl Lifted {
    /// Paints each part of a ring in its own colour, which takes away the frames of its labels. Parts with more in them
    /// than that are left as they are.
    pub fn clear_parts(&mut self, ring: &Band, parts: &[Part]) {
        let [width, height] = self.mended.size;
        let texel = self.place.size() / DVec2::new(width.into(), height.into());
        // The gap between two parts is kept.
        let margin = 2.0 * texel.x / ring.length;
        let (mut texels, mut specks, mut count) = (self.mended.texels.to_vec(), 0, 0);
        for (index, pixel) in (0..).zip(&mut texels) {
            let place = self.place.min + (DVec2::new((index % width).into(), (index / width).into()) + 0.5) * texel;
            let seat = ring.bounds.contains(place).then(|| ring.locate(place)).flatten();
            let Some(u) = seat.filter(|seat| (0.0..=1.0).contains(&seat.y)).map(|seat| seat.x) else { continue };
            let holds =
                |part: &&Part| (u - part.span[0] - margin).rem_euclid(1.0) < part.span[1] - part.span[0] - 2.0 * margin;
            let Some(part) = parts.iter().find(holds) else { continue };
            specks += usize::from(apart(as_rgb(*pixel), as_rgb(part.color)) > FLAT);
            count += 1;
            *pixel = part.color;
        }
        if 16 * specks < count {
            self.mended.texels = texels.into();
        }
    }
}

/// A rectangle of a picture. Its pixels are known by their indices.
struct Crop {
    corner: IVec2,
    size: IVec2,
    colors: Vec<Rgb>,
    /// For each pixel, the region of ground that it is in or nearest to, and whether it is in it.
    under: Vec<(u32, bool)>,
    grounds: Vec<Rgb>,
}

/// A glyph, or a label.
#[derive(Clone)]
struct Patch {
    pixels: Vec<IVec2>,
    bounds: Rect,
    ink: Rgb,
    /// About the height of its letters.
    size: f32,
    glyphs: usize,
    /// Whether any of its glyphs is more than a stroke.
    has_letter: bool,
}

impl Crop {
    fn index(&self, at: IVec2) -> Option<usize> {
        (at.cmpge(IVec2::ZERO).all() && at.cmplt(self.size).all()).then(|| (at.y * self.size.x + at.x) as usize)
    }

    fn place(&self, index: usize) -> IVec2 {
        IVec2::new(index as i32 % self.size.x, index as i32 / self.size.x)
    }

    /// The pixels at some offsets from one.
    fn beside<'a>(&'a self, index: usize, offsets: &'a [[i32; 2]]) -> impl Iterator<Item = usize> + 'a {
        let at = self.place(index);
        offsets.iter().filter_map(move |&offset| self.index(at + IVec2::from(offset)))
    }

    /// All the pixels that a first is joined to. `joins` must accept each one once at most.
    fn flood(&self, first: usize, offsets: &[[i32; 2]], mut joins: impl FnMut(usize) -> bool) -> Vec<usize> {
        let mut found = Vec::from_iter(joins(first).then_some(first));
        let mut next = 0;
        while let Some(&index) = found.get(next) {
            found.extend(self.beside(index, offsets).filter(|&other| joins(other)));
            next += 1;
        }
        found
    }

    /// Finds the regions of one colour that hold a square of so many pixels, and the nearest of them for every other pixel.
    fn find_grounds(&mut self, side: i32) {
        let mut under = vec![(NONE, false); self.colors.len()];
        let square = Vec::from_iter((0..side * side).map(|index| [index % side, index / side]));
        let mut grounds = Vec::new();
        for first in (0..self.colors.len()).step_by(3) {
            let own = self.colors[first];
            let is_alike = |index: usize| apart(self.colors[index], own) < FLAT;
            if under[first].0 != NONE
                || self.beside(first, &square).take_while(|&index| is_alike(index)).count() < square.len()
            {
                continue;
            }
            let color = self.beside(first, &square).map(|index| self.colors[index]).sum::<Rgb>() / square.len() as f32;
            self.flood(first, &SIDES, |index| {
                let joins = under[index].0 == NONE && apart(self.colors[index], color) < FLAT;
                under[index] = if joins { (grounds.len() as u32, true) } else { under[index] };
                joins
            });
            grounds.push(color);
        }
        let is_shore = |&index: &usize| !under[index].1 && self.beside(index, &SIDES).any(|other| under[other].1);
        let mut queue = VecDeque::from_iter((0..under.len()).filter(is_shore));
        while let Some(index) = queue.pop_front() {
            if under[index].0 == NONE {
                under[index].0 = self.beside(index, &SIDES).map(|other| under[other].0).min().unwrap_or(NONE);
                queue.extend(self.beside(index, &SIDES).filter(|&other| under[other].0 == NONE));
            }
        }
        self.under = under;
        self.grounds = grounds;
    }

    fn ground(&self, index: usize) -> Rgb {
        self.grounds.get(self.under[index].0 as usize).copied().unwrap_or(self.colors[index])
    }

    /// The soft edge between two regions is not.
    fn is_ink(&self, index: usize) -> bool {
        let (own, ground) = (self.colors[index], self.ground(index));
        let is_edge = |other: usize| apart_from_blends(own, [ground, self.ground(other)]) < 0.7 * INK;
        !self.under[index].1
            && apart(own, ground) > INK
            && !self.beside(index, &AROUND.map(|own| own.map(|by| 2 * by))).any(is_edge)
    }

    /// Patches of ink that are no taller than `largest`, and that neither run off the crop nor are a frame.
    fn glyphs(&self, largest: f32) -> Vec<Patch> {
        let mut is_left = Vec::from_iter((0..self.colors.len()).map(|index| self.is_ink(index)));
        let mut glyphs = Vec::new();
        for first in 0..is_left.len() {
            if !is_left[first] {
                continue;
            }
            let found = self.flood(first, &AROUND, |index| std::mem::take(&mut is_left[index]));
            let pixels = Vec::from_iter(found.iter().map(|&index| self.place(index)));
            let bounds = Rect::holding(pixels.iter().map(|at| at.as_vec2() + 0.5)).grown(0.5, 0.5);
            let [least, most] = [bounds.size().min_element(), bounds.size().max_element()];
            let is_inside = bounds.left > 0.0
                && bounds.top > 0.0
                && bounds.right < self.size.x as f32
                && bounds.bottom < self.size.y as f32;
            if is_inside && least <= largest && most <= 3.0 * largest && pixels.len() as f32 > 0.12 * least * most {
                let contrast = |&index: &usize| apart(self.colors[index], self.ground(index)) as u32;
                let ink = self.colors[found.iter().copied().max_by_key(contrast).unwrap_or(first)];
                let glyph =
                    Patch { pixels, bounds, ink, size: most.min(2.0 * least + 6.0), glyphs: 1, has_letter: true };
                glyphs.push(Patch { has_letter: !glyph.is_stroke(), ..glyph });
            }
        }
        glyphs
    }

    /// Whether a label lies in the open, and is more than a dash or a speck.
    fn is_label(&self, label: &Patch) -> bool {
        let around = label.pixels.iter().step_by(3).flat_map(|&at| AROUND.map(|own| at + 4 * IVec2::from(own)));
        let beside = Vec::from_iter(around.filter_map(|at| self.index(at)));
        let in_the_open =
            beside.iter().filter(|&&index| apart(self.colors[index], self.ground(index)) < INK / 2.0).count();
        let (_, size, _) = label.reading();
        size.y >= 5.0 && label.has_letter && in_the_open as f32 > 0.35 * beside.len() as f32
    }

    /// A label as a picture, which is taken out of the `mended` pixels.
    fn lift(&self, label: &Patch, picture: &Picture, mended: &mut [Color]) -> Sprite {
        let corner = IVec2::new(label.bounds.left as i32, label.bounds.top as i32) - HALO;
        let extent = label.bounds.size().as_ivec2() + 2 * HALO;
        let mut texels = vec![as_color(label.ink).faded(0.0); extent.element_product() as usize];
        let halo = Vec::from_iter((-HALO..=HALO).flat_map(|y| (-HALO..=HALO).map(move |x| IVec2::new(x, y))));
        for (at, offset) in label.pixels.iter().flat_map(|&at| halo.iter().map(move |&offset| (at + offset, offset))) {
            let Some(index) = self.index(at) else { continue };
            let (own, ground) = (self.colors[index], self.ground(index));
            let is_close = offset.abs().max_element() <= 1;
            if is_close {
                let opacity = (own - ground).dot(label.ink - ground) / label.ink.distance_squared(ground).max(1.0);
                texels[((at - corner).y * extent.x + (at - corner).x) as usize] =
                    as_color(label.ink).faded(opacity.clamp(0.0, 1.0));
            }
            if is_close || apart(own, ground) < INK {
                mended[index] = if mended[index].opacity() < 1.0 && ground.min_element() > 250.0 {
                    Color::default()
                } else {
                    as_color(ground)
                };
            }
        }
        let (center, size, angle) = label.reading();
        let (tight_center, tight_size, long_angle) = label.tightest_box();
        let on_canvas = |at: Vec2| picture.to_canvas(self.corner.as_vec2() + at);
        Sprite {
            raster: Raster { size: extent.as_uvec2().into(), texels: texels.into() },
            place: Bounds { min: on_canvas(corner.as_vec2()), max: on_canvas((corner + extent).as_vec2()) },
            center: on_canvas(center),
            ink: as_color(label.ink),
            sag: ((label.mean() - tight_center) / tight_size.y).as_dvec2(),
            long_axis: (tight_size.x > 1.25 * tight_size.y).then(|| DVec2::from_angle(long_angle.into())),
            angle: angle.into(),
            size: size.as_dvec2() * picture.texel,
        }
    }
}

const SIDES: [[i32; 2]; 4] = [[1, 0], [-1, 0], [0, 1], [0, -1]];
const AROUND: [[i32; 2]; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];

impl Patch {
    fn mean(&self) -> Vec2 {
        self.pixels.iter().map(|at| at.as_vec2() + 0.5).sum::<Vec2>() / self.pixels.len() as f32
    }

    /// Whether it is one straight stroke or a speck, as a dash or the slit between two bars is.
    fn is_stroke(&self) -> bool {
        let mean = self.mean();
        let offsets = || self.pixels.iter().map(|at| at.as_vec2() + 0.5 - mean);
        let spread: f32 = offsets().map(Vec2::length_squared).sum();
        self.pixels.len() < 8 || offsets().map(|own| own.rotate(own)).sum::<Vec2>().length() > 0.9 * spread
    }

    /// Whether the two are words of one level line.
    fn is_in_line_with(&self, other: &Self) -> bool {
        let [own, far] = [self, other].map(|patch| patch.bounds);
        let height = own.height().min(far.height());
        (own.center().y - far.center().y).abs() < 0.25 * height
            && own.height().max(far.height()) < 1.6 * height
            && own.distance(&far) < 0.8 * height
            && [self, other].iter().all(|patch| patch.reading().2 == 0.0)
            && apart(self.ink, other.ink) < INK
    }

    /// The middle, the size and the angle of a box round it that lies along its principal axis.
    fn tightest_box(&self) -> (Vec2, Vec2, f32) {
        let places = || self.pixels.iter().map(|at| at.as_vec2() + 0.5);
        let mean = self.mean();
        // Squaring a direction as a complex number makes it the same as its opposite.
        let angle = places().map(|at| (at - mean).rotate(at - mean)).sum::<Vec2>().to_angle() / 2.0;
        let turned = Rect::holding(places().map(|at| Vec2::from_angle(-angle).rotate(at - mean))).grown(0.5, 0.5);
        (mean + Vec2::from_angle(angle).rotate(turned.center()), turned.size(), angle)
    }

    /// Its middle, its length and height, and the angle that it reads at. Only a long run of glyphs can tell that.
    fn reading(&self) -> (Vec2, Vec2, f32) {
        let (center, size, angle) = self.tightest_box();
        let is_long = size.x > 2.6 * size.y && (self.glyphs > 1 || size.y > 7.0);
        if is_long && angle.abs() > 0.09 && size.y < 0.85 * self.bounds.height() {
            return (center, size, angle);
        }
        (self.bounds.center(), self.bounds.size(), 0.0)
    }

    /// Whether the two are glyphs of one line.
    fn is_next_to(&self, other: &Self) -> bool {
        let gap = 0.62 * self.size.max(other.size) + 1.0;
        let some = |patch: &'_ Self| Vec::from_iter(patch.pixels.iter().copied().step_by(patch.pixels.len() / 60 + 1));
        self.bounds.distance(&other.bounds) < gap && apart(self.ink, other.ink) < 2.0 * INK && {
            let others = some(other);
            some(self).iter().any(|own| others.iter().any(|far| (own.distance_squared(*far) as f32) < gap * gap))
        }
    }

    /// Whether the two are level lines of one label.
    fn is_over(&self, other: &Self) -> bool {
        let [own, far] = [self, other].map(|patch| patch.bounds);
        let is_aligned = (own.center().x - far.center().x).abs() < 0.3 * own.width().max(far.width());
        is_aligned
            && own.distance(&far) < 1.1 * own.height().min(far.height())
            && apart(self.ink, other.ink) < INK
            && [self, other].iter().all(|patch| patch.reading().2 == 0.0)
    }
}

/// Joins every two patches that belong together, and so all that a chain of such pairs links.
fn joined(mut patches: Vec<Patch>, belong_together: fn(&Patch, &Patch) -> bool) -> Vec<Patch> {
    let mut groups = Vec::new();
    while let Some(first) = patches.pop() {
        let mut members = vec![first];
        let mut next = 0;
        while let Some(member) = members.get(next).cloned() {
            members.extend(patches.extract_if(.., |other| belong_together(&member, other)));
            next += 1;
        }
        groups.extend(members.into_iter().reduce(|mut all, mut own| {
            all.ink = if own.size > all.size { own.ink } else { all.ink };
            all.has_letter |= own.has_letter;
            all.pixels.append(&mut own.pixels);
            Patch {
                bounds: all.bounds.union(&own.bounds),
                size: all.size.max(own.size),
                glyphs: all.glyphs + own.glyphs,
                ..all
            }
        }));
    }
    groups
}

/// The text in and round the box of a source. `margin` is how far round it to look. `None` if it lies on no picture.
pub(in crate::transmogrify) fn lift(pictures: &Pictures, source: Bounds, margin: f64) -> Option<Lifted> {
    let picture = pictures.under(source)?;
    let span = (source.size().max_element() / picture.texel) as f32;
    let largest = (span / 7.0).clamp(24.0, 110.0);
    let wanted = source.grown(margin + f64::from(largest) * picture.texel);
    let corner = picture.to_pixels(wanted.min).as_ivec2().clamp(IVec2::ZERO, picture.size - 1);
    let size = (picture.to_pixels(wanted.max).as_ivec2().min(picture.size) - corner).max(IVec2::ONE);
    let places = || (0..size.y).flat_map(|y| (0..size.x).map(move |x| corner + IVec2::new(x, y)));
    let colors = places().map(|at| picture.pixel(at.x, at.y)).collect();
    let mut crop = Crop { corner, size, colors, under: Vec::new(), grounds: Vec::new() };
    crop.find_grounds((largest / 8.0).max(7.0) as i32);
    let glyphs = Some(crop.glyphs(largest)).filter(|glyphs| glyphs.len() <= MOST_GLYPHS).unwrap_or_default();
    let mut lines = joined(joined(glyphs, Patch::is_next_to), Patch::is_in_line_with);
    lines.retain(|line| crop.is_label(line));
    let mut mended = Vec::from_iter(places().map(|at| picture.stored(at.x, at.y)));
    // Lines on the page lie close too, as in a legend or round a rose, but each is a label of its own.
    let page = dominant(&crop.colors[..size.x as usize], FLAT).map(|(color, _)| color).unwrap_or_default();
    let is_within =
        |line: &Patch| crop.index(line.pixels[0]).is_some_and(|index| apart(crop.ground(index), page) > FLAT);
    let (within, beside): (Vec<_>, Vec<_>) = lines.into_iter().partition(is_within);
    let mut sprites = Vec::from_iter(
        joined(within, Patch::is_over).iter().chain(&beside).map(|label| crop.lift(label, picture, &mut mended)),
    );
    sprites.sort_by(|a, b| a.center.y.total_cmp(&b.center.y));
    Some(Lifted {
        mended: Raster { size: size.as_uvec2().into(), texels: mended.into() },
        place: Bounds { min: picture.to_canvas(corner.as_vec2()), max: picture.to_canvas((corner + size).as_vec2()) },
        picture: picture.pixels.raster.texels.id(),
        sprites,
    })
}
