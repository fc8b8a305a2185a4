//! One picture: layers of marks, from back to front.

use std::collections::HashSet;

use bytemuck::bytes_of;
use glam::{Affine2, Vec2, vec2};

use super::{
    Backdrop, CachedLayer, Color, Cushion, Density, Ghosts, Icon, Label, Particles, Pieces, Polygon, Polygons,
    ShapeState, Shapes, Shared, Splat, Strands, Thumbnail, Tone, TrackTiles,
};
use crate::layout::Rect;
use crate::timing::{lerp, stage};

/// A picture whose width is less than this many times its height may be seen on a phone.
const WIDE: f32 = 1.3;

/// The size of a picture in pixels, and how many pixels make a point of text or line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    width: u32,
    height: u32,
    scale: f32,
    /// The pixels at the bottom that a front end has set aside for captions. `None` fits the band to their text.
    pub(crate) caption_band: Option<u32>,
}

impl Viewport {
    /// A picture of so many pixels. Text and lines grow with it past 1280x720, and shrink a little in a small one.
    /// A square or upright picture is for a phone, so they grow once it is wider than 480 pixels.
    pub fn new(width: u32, height: u32) -> Self {
        let [across, down] = [width, height].map(|side| side.max(1) as f32);
        let wideness = stage(across / down, 1.0, WIDE);
        let fit = lerp(across.min(down) / 480.0, (across / 1280.0).min(down / 720.0), wideness);
        let scale = if fit >= 1.0 { fit } else { (0.55 + 0.6 * fit).min(1.0) };
        Self { width: width.max(1), height: height.max(1), scale, caption_band: None }
    }

    /// The same pixels at a given scale, such as a window's scale factor.
    #[must_use]
    pub fn with_scale(self, scale: f32) -> Self {
        Self { scale: if scale.is_finite() { scale.clamp(0.1, 64.0) } else { self.scale }, ..self }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Pixels to a point.
    pub fn scale(&self) -> f32 {
        self.scale
    }

    /// In points: how small text may get to fit. What is for a phone is left out sooner.
    pub(crate) fn smallest_text(&self, usual: f32) -> f32 {
        if (self.width as f32) < WIDE * self.height as f32 { 11.0 } else { usual }
    }

    /// The whole picture, in points.
    pub(crate) fn rect(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width as f32 / self.scale, self.height as f32 / self.scale)
    }

    /// The nearest boundary between pixels.
    pub(crate) fn snap(&self, points: f32) -> f32 {
        (points * self.scale).round() / self.scale
    }

    /// A crisp upright or level line, about `thickness` points wide.
    pub(crate) fn rule(&self, from: Vec2, to: Vec2, thickness: f32) -> Rect {
        let thickness = (thickness * self.scale).round().max(1.0) / self.scale;
        let (low, high) = (from.min(to), from.max(to));
        let start = vec2(self.snap(low.x - thickness / 2.0), self.snap(low.y - thickness / 2.0));
        if high.x - low.x < high.y - low.y {
            Rect::new(start.x, low.y, start.x + thickness, high.y)
        } else {
            Rect::new(low.x, start.y, high.x, start.y + thickness)
        }
    }
}

impl Default for Viewport {
    fn default() -> Self {
        Self::new(1280, 720)
    }
}

/// Marks of one kind. Each kind has one pass in `render`.
#[derive(Clone)]
pub(crate) enum Marks {
    Shapes(Shapes),
    Polygons(Polygons),
    Labels(Vec<Label>),
    Strands(Strands),
    Ghosts(Ghosts),
    Density(Density),
    Warped(super::Warped),
    Pieces(Pieces),
    Track(TrackTiles),
    Splat(Splat),
    Particles(Particles),
    Cached(CachedLayer),
    Cushions(Shared<Cushion>),
    Thumbnails(Vec<Thumbnail>),
    Backdrop(Backdrop),
}

macro_rules! kinds {
    ($($variant:ident = $name:literal),*) => {
        /// The name of every kind.
        #[cfg(not(browser))]
        pub const KINDS: &[&str] = &[$($name),*];

        pub fn kind(&self) -> &'static str {
            match self {
                $(Self::$variant(_) => $name),*
            }
        }
    };
}

impl Marks {
    kinds! {
        Shapes = "shapes", Polygons = "polygons", Labels = "labels", Strands = "strands", Ghosts = "ghosts",
        Density = "density", Warped = "warps", Pieces = "pieces", Track = "tracks", Splat = "splats",
        Particles = "particles", Cached = "cached", Cushions = "cushions", Thumbnails = "thumbnails", Backdrop = "backdrops"
    }

    /// Those of these marks that a frame has, if it has any.
    fn also_in(&self, frame: &Frame) -> Option<Self> {
        let mut others = frame.layers.iter().map(|(_, marks)| marks);
        match self {
            Self::Labels(labels) => {
                let is_there = |label: &&Label| {
                    others.clone().any(|other| matches!(other, Self::Labels(own) if own.contains(label)))
                };
                Some(Self::Labels(labels.iter().filter(is_there).cloned().collect()))
            }
            Self::Shapes(shapes) => {
                let alike = others.filter_map(|other| match other {
                    Self::Shapes(own) if (own.from, own.to) == (shapes.from, shapes.to) => Some(own.instances.iter()),
                    _ => None,
                });
                let there: HashSet<&[u8]> = alike.flatten().map(bytes_of).collect();
                let instances = shapes.instances.iter().filter(|shape| there.contains(bytes_of(*shape))).copied();
                Some(Self::Shapes(Shapes { instances: instances.collect(), ..shapes.clone() }))
            }
            Self::Pieces(pieces) => {
                others.any(|other| matches!(other, Self::Pieces(own) if own.runs == pieces.runs)).then(|| self.clone())
            }
            Self::Backdrop(backdrop) => {
                let is_same = |other: &Self| matches!(other, Self::Backdrop(own) if own.painted == backdrop.painted);
                others.any(is_same).then(|| self.clone())
            }
            _ => None,
        }
    }

    fn fade(&mut self, by: f32) {
        match self {
            Self::Labels(labels) => labels.iter_mut().for_each(|label| label.color = label.color.faded(by)),
            Self::Shapes(Shapes { opacity, .. })
            | Self::Polygons(Polygons { opacity, .. })
            | Self::Strands(Strands { opacity, .. })
            | Self::Pieces(Pieces { opacity, .. })
            | Self::Backdrop(Backdrop { painted: Thumbnail { opacity, .. }, .. })
            | Self::Warped(super::Warped { opacity, .. })
            | Self::Track(TrackTiles { opacity, .. }) => *opacity *= by,
            Self::Ghosts(Ghosts { tone, .. })
            | Self::Density(Density { tone, .. })
            | Self::Splat(Splat { tone, .. }) => tone.opacity *= by,
            Self::Thumbnails(pictures) => pictures.iter_mut().for_each(|picture| picture.opacity *= by),
            // Only sampled scenes have these, and they are never laid over another.
            Self::Particles(_) | Self::Cached(_) | Self::Cushions(_) => {}
        }
    }
}

#[derive(Clone)]
pub(crate) struct Frame {
    pub viewport: Viewport,
    pub background: Color,
    /// Each with the rectangle that it is clipped to.
    pub layers: Vec<(Rect, Marks)>,
}

impl Frame {
    pub fn new(viewport: Viewport, background: Color) -> Self {
        Self { viewport, background, layers: Vec::new() }
    }

    /// For layers that will be appended to another frame.
    pub fn clear(viewport: Viewport) -> Self {
        Self::new(viewport, Color::default())
    }

    /// Lays another frame's marks on top.
    pub fn append(&mut self, other: Self, opacity: f32) {
        for (clip, mut marks) in other.layers.into_iter().filter(|_| opacity > 0.0) {
            marks.fade(opacity);
            self.push(clip, marks);
        }
    }

    /// The same marks on no ground.
    #[must_use]
    pub fn transparent(mut self) -> Self {
        self.background = Color::default();
        for (_, marks) in &mut self.layers {
            if let Marks::Cached(layer) = marks {
                layer.background = Color::default();
            }
        }
        self
    }

    /// Cuts every layer off at a rectangle.
    #[must_use]
    pub fn clipped(mut self, rect: Rect) -> Self {
        self.layers.iter_mut().for_each(|(clip, _)| *clip = clip.intersection(&rect));
        self
    }

    /// The labels, boxes and pieces that the other frame has too, in the same places.
    #[must_use]
    pub fn common_with(&self, other: &Self) -> Self {
        let layers = self.layers.iter().filter_map(|(clip, marks)| Some((*clip, marks.also_in(other)?)));
        Self { layers: layers.collect(), ..Self::clear(self.viewport) }
    }

    /// Counts each label and each box, and every other layer as one.
    pub fn count_marks(&self) -> usize {
        let count = |(_, marks): &(Rect, Marks)| match marks {
            Marks::Labels(labels) => labels.len(),
            Marks::Shapes(shapes) => shapes.instances.len(),
            _ => 1,
        };
        self.layers.iter().map(count).sum()
    }

    /// The tone of the topmost counts, with the cells that their total is spread over.
    pub fn top_tone(&self) -> Option<(Tone, f32)> {
        let scale = self.viewport.scale;
        self.layers.iter().rev().find_map(|(_, marks)| match marks {
            Marks::Density(own) if !own.gaps.is_empty() => Some((own.tone, (own.bottom - own.top) * scale)),
            Marks::Splat(own) => Some((own.tone, own.spread(scale))),
            _ => None,
        })
    }

    /// Every label that can be read, from back to front.
    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        let layers =
            self.layers.iter().filter_map(|(_, marks)| if let Marks::Labels(own) = marks { Some(own) } else { None });
        layers.flatten().filter(|label| label.color.opacity() > 0.3)
    }

    pub fn push(&mut self, clip: Rect, mut marks: Marks) {
        if let Marks::Labels(labels) = &mut marks {
            labels.iter_mut().for_each(|label| label.font.typeface = Some(label.font.typeface()));
        }
        self.layers.push((clip, marks));
    }

    pub fn push_faded_sheet(&mut self, sheet: Sheet, opacity: f32) {
        let mut layer = Self::clear(self.viewport);
        layer.push_sheet(self.viewport.rect(), sheet);
        self.append(layer, opacity);
    }

    pub fn push_sheet(&mut self, clip: Rect, sheet: Sheet) {
        if !sheet.boxes.is_empty() {
            self.push(clip, Marks::Shapes(Shapes::still(sheet.boxes)));
        }
        if !sheet.arrowheads.is_empty() {
            self.push(clip, Marks::Polygons(sheet.arrowheads.into()));
        }
        if !sheet.icons.is_empty() {
            let placed = |(icon, room, opacity): &(Icon, Rect, f32)| icon.placed(*room, self.viewport.scale, *opacity);
            self.push(clip, Marks::Thumbnails(sheet.icons.iter().map(placed).collect()));
        }
        if !sheet.labels.is_empty() {
            self.push(clip, Marks::Labels(sheet.labels));
        }
    }
}

/// The few rules, handles and labels that are placed anew for each frame. Labels lie on top.
#[derive(Default)]
pub(crate) struct Sheet {
    boxes: Vec<ShapeState>,
    arrowheads: Vec<Polygon>,
    icons: Vec<(Icon, Rect, f32)>,
    labels: Vec<Label>,
}

impl Sheet {
    pub fn shape(&mut self, shape: ShapeState) {
        if !shape.color.is_invisible() && shape.half.min_element() > 0.0 {
            self.boxes.push(shape);
        }
    }

    pub fn fill(&mut self, rect: Rect, color: Color) {
        self.shape(ShapeState::rounded(rect, 0.0, color));
    }

    /// A filled box with an outline one point wide.
    pub fn outlined(&mut self, rect: Rect, radius: f32, fill: Color, outline: Color) {
        self.shape(ShapeState::rounded(rect, radius, outline));
        self.shape(ShapeState::rounded(rect.grown(-1.0, -1.0), radius - 1.0, fill));
    }

    /// An arrowhead that points along `angle`, clockwise from the right.
    pub fn arrowhead(&mut self, center: Vec2, half: Vec2, angle: f32, color: Color) {
        const CORNERS: [[f32; 2]; 4] = [[-1.0, -1.0], [1.0, 0.0], [-1.0, 1.0], [-0.55, 0.0]];
        if !color.is_invisible() {
            let placement = Affine2::from_scale_angle_translation(half, angle, center);
            self.arrowheads.push(Polygon::placed(&CORNERS, placement, color));
        }
    }

    /// As large as it fits in `room`.
    pub fn icon(&mut self, icon: Icon, room: Rect, opacity: f32) {
        if opacity > 0.0 && room.size().min_element() > 1.0 {
            self.icons.push((icon, room, opacity));
        }
    }

    pub fn label(&mut self, label: Label) {
        if !label.color.is_invisible() && !label.text.is_empty() {
            self.labels.push(label);
        }
    }

    /// A label on a soft patch of `background`, which keeps it readable over lines.
    pub fn backed_label(&mut self, label: Label, background: Color) {
        if !label.text.is_empty() {
            self.shape(ShapeState::rounded(label.rect().grown(2.5, 0.5), 3.0, background));
            self.label(label);
        }
    }
}
