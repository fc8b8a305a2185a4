//! The transmogrifier's canvas: pictures, shapes, and links that warp one shape into another.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Image, Shape, Show, Spec, is_default, within};
use crate::shape::{Bounds, FARTHEST};
use crate::{Error, Result};

/// Pictures, and the warps of them. Positions are in canvas pixels, with y down.
///
/// ```
/// use vizmorph::spec::{CanvasSpec, Framing, Image, Spec};
/// use vizmorph::{Renderer, Scene};
///
/// let mut canvas = CanvasSpec::default();
/// let whole = canvas.add_image(Image::open("demo:icicle")?);
/// canvas.add_warp(whole, "ring:200,200,50,200".parse()?);
/// canvas.framing = Framing::Results;
///
/// let mut scene = Scene::load(&Spec::transmogrify(canvas))?;
/// let ring = scene.render(&mut Renderer::headless()?, scene.viewport(), 1.0)?;
/// assert_eq!((ring.dimensions(), ring[(200, 200)][3]), ((400, 400), 0));
/// # Ok::<(), vizmorph::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CanvasSpec {
    /// What a frame holds.
    pub framing: Framing,
    /// The visible part of the canvas: x, y, width and height. `None` fits everything.
    pub view: Option<[f64; 4]>,
    /// Sources and destinations alike.
    pub shapes: Vec<Shape>,
    /// From back to front, all above the images.
    #[serde(skip_serializing_if = "is_default")]
    pub links: Vec<Link>,
    /// From back to front. A source takes whatever of them lies under it.
    #[serde(skip_serializing_if = "is_default")]
    pub images: Vec<Image>,
    /// Whether new traces snap to the edges near them.
    #[serde(skip_serializing_if = "is_default")]
    pub magnet: bool,
}

/// What a frame of a canvas holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Framing {
    /// Images, shapes and warps, fitted to the frame.
    #[default]
    Canvas,
    /// The warps alone on a transparent background, a canvas pixel to a pixel, with the origin at the top left.
    Results,
}

/// Shows what lies under one shape inside another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Link {
    /// The source, as an index into the shapes.
    pub from: usize,
    /// The destination.
    pub to: usize,
    /// How the one becomes the other.
    #[serde(default)]
    pub animation: Animation,
    /// From 0 to 1.
    #[serde(default = "opaque")]
    pub opacity: f64,
    /// Links play in the order of their steps, and those of one step together.
    #[serde(default, skip_serializing_if = "is_default")]
    pub step: u32,
    /// It is hidden from this step on, where a picture of its result takes its place. That is how it is frozen.
    #[serde(default, skip_serializing_if = "is_default")]
    pub until: Option<u32>,
    /// How the source is laid out in the destination.
    #[serde(default, skip_serializing_if = "is_default")]
    pub layout: Layout,
    /// What becomes of the source's text.
    #[serde(default, skip_serializing_if = "is_default")]
    pub labels: Labels,
}

/// How a source is laid out in its destination.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Layout {
    /// It fills the destination.
    #[default]
    Stretched,
    /// The same, with a percent scale if its parts are shares of a whole.
    Unrolled,
    /// It is cut where its colour changes, and the parts stand on the destination's lower edge.
    Bars,
    /// Each of its columns stands on the destination's lower edge, with its own height.
    Flat,
    /// It fills the destination, with its length written at its end.
    Hung,
}

impl Layout {
    /// With the destination that asks for it, its button, and what that does.
    pub(crate) const ALL: [(Self, &str, &str, &str); 5] = [
        (Self::Stretched, "rect", "Straight", "Lay it out straight, at its true length"),
        (Self::Unrolled, "unroll", "Unroll", "Unroll it, with a percent scale"),
        (Self::Bars, "bars", "Bars", "Stand its parts on one baseline"),
        (Self::Flat, "flat", "Flat", "Lay it on a horizontal baseline, with its heights kept"),
        (Self::Hung, "hang", "Hang", "Hang it beside other routes, at its true length"),
    ];
}

/// What becomes of the text in a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Labels {
    /// It is warped with the rest of the picture.
    #[default]
    Warped,
    /// It is lifted off flat colour, and set down upright and unstretched where it lands.
    Level,
}

fn opaque() -> f64 {
    1.0
}

impl Link {
    /// An opaque link in the first step.
    pub fn new(from: usize, to: usize) -> Self {
        let (animation, layout, labels) = Default::default();
        Self { from, to, animation, opacity: opaque(), step: 0, until: None, layout, labels }
    }

    /// Whether it only stretches the picture.
    pub(crate) fn is_plain(&self) -> bool {
        (self.layout, self.labels) == (Layout::Stretched, Labels::Warped)
    }

    pub(crate) fn is_frozen(&self) -> bool {
        self.until.is_some()
    }
}

/// The ways for a source to become its destination.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Animation {
    /// Whichever folds least.
    #[default]
    Auto,
    /// Ring quadrature: the shape bends evenly between straight and round.
    Quadrature,
    /// Path-distance delay: one end leads, and the rest follows.
    Delay,
    /// The shape unwinds from one end.
    Ribbon,
    /// The destination from the first frame on.
    None,
}

impl Animation {
    /// With the name that a flag takes, and the one that is shown.
    pub(crate) const ALL: [(Self, &str, &str); 5] = [
        (Self::Auto, "auto", "Whichever folds least"),
        (Self::Quadrature, "quadrature", "Ring quadrature"),
        (Self::Delay, "delay", "Path-distance delay"),
        (Self::Ribbon, "ribbon", "Ribbon"),
        (Self::None, "none", "No animation"),
    ];
}

impl CanvasSpec {
    /// Lays an image to the right of the others, and gives the rectangle that it fills.
    pub fn add_image(&mut self, mut image: Image) -> Shape {
        image.at = self.image_bounds().map_or([0.0; 2], |others| [others.max.x, others.min.y]);
        self.images.push_mut(image).bounds().shape()
    }

    /// Adds a link and its two shapes. A source that is already there is shared.
    pub fn add_warp(&mut self, from: Shape, to: Shape) -> &mut Link {
        let from = self.shapes.iter().position(|shape| *shape == from).unwrap_or_else(|| self.add_shape(from));
        let to = self.add_shape(to);
        self.links.push_mut(Link::new(from, to))
    }

    pub(crate) fn add_shape(&mut self, shape: Shape) -> usize {
        self.shapes.push(shape);
        self.shapes.len() - 1
    }

    /// The links that still show their results at the end, each with its index.
    pub(crate) fn live_links(&self) -> impl Iterator<Item = (usize, &Link)> {
        self.links.iter().enumerate().filter(|(_, link)| !link.is_frozen())
    }

    pub(crate) fn image_bounds(&self) -> Option<Bounds> {
        self.images.iter().map(Image::bounds).reduce(Bounds::union)
    }

    /// Checks the settings, and reads the images that are not read yet.
    pub(crate) fn load(&mut self) -> Result<()> {
        for link in &self.links {
            within("a link's opacity", link.opacity, 0.0, 1.0)?;
            if let Some(until) = link.until.filter(|&until| until <= link.step) {
                return Err(Error::setting(format!("a link of step {} cannot end at step {until}", link.step)));
            }
            let (index, count) = (link.from.max(link.to), self.shapes.len());
            if index >= count {
                let cause = format!("a link names shape {index}, but there are {count}, counted from 0");
                return Err(Error::setting(cause));
            }
        }
        if let Some([x, y, width, height]) = self.view {
            [x, y].into_iter().try_for_each(|at| within("the view's corner", at, -1e3 * FARTHEST, 1e3 * FARTHEST))?;
            [width, height].into_iter().try_for_each(|side| within("the view's size", side, 1e-3, 1e3 * FARTHEST))?;
        }
        self.images.iter_mut().try_for_each(Image::load)
    }
}

impl Spec {
    /// A canvas of warps. It holds its own images, so the spec names no data.
    pub fn transmogrify(canvas: CanvasSpec) -> Self {
        Self::new("", Show::Transmogrify(canvas))
    }
}
