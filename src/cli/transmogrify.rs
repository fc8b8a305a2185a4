//! `vizmorph transmogrify`.

use std::net::{IpAddr, Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;

use super::flags::Given;
use super::run::{Call, TableFlags};
use super::{SceneFlags, one_of};
use crate::export::Format;
use crate::files::Loader;
use crate::message::Message;
use crate::shape::{Bounds, Form};
use crate::spec::{Animation, CanvasSpec, Framing, Image, Labels, Layout, Link, Shape, Show, Spec};
use crate::transmogrify::capture::{self, Region, Target};
use crate::transmogrify::examples::{EXAMPLES, Example};
use crate::transmogrify::{PresetShape, Table};
use crate::{Error, Result};

const SHAPES: &str = "\
Shapes, in pixels with y down:
  rect:X,Y,W,H   quad:X,Y,X,Y,X,Y,X,Y   circle:CX,CY,R   ring:CX,CY,R_INNER,R_OUTER   spiral:CX,CY,R,TURNS
  trace:WIDTH:X,Y,X,Y,...   double:X,Y,.../X,Y,...   bezier:WIDTH:SVG-PATH-DATA
Any may be followed by @turn=DEGREES, @stops=U:AT,..., @flip-u and @flip-v.

A source may also be fit:X,Y, which is the pie, ring, band or line at that point.

Examples:
  vizmorph transmogrify chart.png                                    a canvas, for touch or the mouse
  vizmorph transmogrify pie.png --from fit:300,200 --to bars -o bars.png --values shares.csv
  vizmorph transmogrify demo:icicle --to ring -o sunburst.gif        an animation
  vizmorph transmogrify map.png --from trace:60:40,300,200,120,500,260 --to rect -o straight.png
  vizmorph transmogrify chart.svg --to circle:400,400,400 -o round.svg   text stays text";

/// A shape, or only the name of a standard one.
#[derive(Clone)]
enum Destination {
    Given(Shape),
    Suited(PresetShape),
    Arranged(Layout),
}

/// A shape, or the point of a chart to fit one to.
#[derive(Clone)]
enum Origin {
    Given(Shape),
    Fit([f64; 2]),
}

#[derive(clap::Args)]
#[command(after_help = SHAPES)]
pub(super) struct TransmogrifyArgs {
    /// Pictures, laid side by side: PNG, JPEG, WebP, GIF, BMP, TIFF, SVG or demo:icicle and others. Or a saved canvas
    #[arg(value_name = "IMAGE")]
    images: Vec<PathBuf>,
    /// Start from a canvas of the gallery
    #[arg(long, value_name = "NAME", conflicts_with = "images", value_parser = one_of(EXAMPLES.map(|example| (example, example.name)).to_vec()))]
    example: Option<Example>,
    /// The part to warp [default: the whole image]. Give one, or one for each destination
    #[arg(long, value_name = "SHAPE", value_parser = origin)]
    from: Vec<Origin>,
    /// The shape that it takes (repeatable). `rect` alone straightens; `circle`, `ring` and `spiral` pick their own size;
    /// `bars`, `unroll`, `flat` and `hang` make a chart comparable
    #[arg(long, value_name = "SHAPE", value_parser = destination)]
    to: Vec<Destination>,
    /// How the one becomes the other; auto picks what folds least [default: auto]
    #[arg(long, value_parser = one_of(Animation::ALL.map(|(animation, name, _)| (animation, name)).to_vec()))]
    animation: Option<Animation>,
    /// Whether text is warped with the picture, or lifted off it and drawn horizontally [default: level after a fit]
    #[arg(long, value_parser = one_of(vec![(Labels::Warped, "warped"), (Labels::Level, "level")]))]
    labels: Option<Labels>,
    /// Write the shares or the heights that are measured in the picture, and open no window; - prints them
    #[arg(long, value_name = "FILE.csv", conflicts_with_all = ["tuio", "kiosk", "fullscreen", "hotkey"])]
    values: Option<PathBuf>,
    /// Snap traces to the edges near them
    #[arg(long)]
    magnet: bool,
    /// How far the magnet may move a trace of the part to warp [default: a third of its width]
    #[arg(long, value_name = "PIXELS", requires = "magnet", value_parser = clap::value_parser!(u16).range(1..))]
    magnet_reach: Option<u16>,

    /// Add a picture of the screen
    #[arg(long, help_heading = "Screen")]
    capture: bool,
    /// The same, and keep it up to date inside its warps
    #[arg(long, help_heading = "Screen")]
    live: bool,
    /// Capture only this part of the screen
    #[arg(long, help_heading = "Screen", group = "target", value_name = "X,Y,W,H", value_parser = region, allow_hyphen_values = true)]
    region: Option<Region>,
    /// Capture only this window
    #[arg(long, help_heading = "Screen", group = "target", value_name = "TITLE|ID")]
    window: Option<String>,
    /// Capture only this monitor, counted from 1
    #[arg(long, help_heading = "Screen", group = "target", value_name = "N")]
    monitor: Option<usize>,

    /// Take touches from a TUIO 1.1 or 2.0 sender, over UDP. With no address, only from this machine
    #[arg(long, help_heading = "Window", value_name = "[ADDR:]PORT", value_parser = address, conflicts_with_all = ["output", "bench"])]
    tuio: Option<SocketAddr>,
    /// Hear only this sender, and let it reach files, the clipboard and the screen (repeatable)
    #[arg(long, help_heading = "Window", value_name = "ADDRESS", value_parser = sender, requires = "tuio")]
    tuio_sender: Vec<IpAddr>,
    /// Run unattended: fill the screen, offer no way to quit, browse, save or capture, and start over when left alone
    #[arg(long, help_heading = "Window", conflicts_with_all = ["output", "bench", "save", "at", "hotkey"])]
    kiosk: bool,
    /// How long a kiosk is left alone before it starts over
    #[arg(long, help_heading = "Window", value_name = "SECONDS", default_value = "60", value_parser = seconds, requires = "kiosk")]
    idle: Duration,
    /// Fill the screen, as for a table
    #[arg(long, help_heading = "Window", conflicts_with_all = ["output", "bench"])]
    fullscreen: bool,
    /// The key that captures the screen from any program, or `none` [default: ctrl+shift+F12]
    #[arg(long, help_heading = "Window", value_name = "KEYS", conflicts_with_all = ["output", "bench"])]
    hotkey: Option<String>,
    #[command(flatten)]
    scene: SceneFlags,
}

fn origin(text: &str) -> Result<Origin> {
    let Some(point) = text.trim().strip_prefix("fit:") else { return text.parse().map(Origin::Given) };
    let number = |part: &str| part.trim().parse().ok().filter(|own: &f64| own.is_finite());
    let point = point.split_once(',').and_then(|(x, y)| Some([number(x)?, number(y)?]));
    point.map(Origin::Fit).ok_or_else(|| Error::setting("write a fit as fit:X,Y"))
}

fn destination(text: &str) -> Result<Destination> {
    if let Some(&(layout, ..)) = Layout::ALL[1..].iter().find(|(_, name, ..)| *name == text.trim()) {
        return Ok(Destination::Arranged(layout));
    }
    match PresetShape::ALL.iter().find(|(_, name)| *name == text.trim()) {
        Some(&(preset, _)) => Ok(Destination::Suited(preset)),
        None => text.parse().map(Destination::Given),
    }
}

fn region(text: &str) -> Result<Region, &'static str> {
    match text.split(',').map(|part| part.trim().parse().ok()).collect::<Option<Vec<i32>>>().as_deref() {
        Some(&[x, y, width, height]) if width.min(height) > 0 => {
            Ok(Region { x, y, width: width as u32, height: height as u32 })
        }
        _ => Err("write it as X,Y,W,H in whole pixels, with W and H above 0"),
    }
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let on_loopback = text.parse::<u16>().ok().map(|port| (Ipv4Addr::LOCALHOST, port).into());
    on_loopback
        .or_else(|| text.to_socket_addrs().ok()?.next())
        .ok_or("write it as PORT or ADDR:PORT, such as 3333 or 0.0.0.0:3333")
}

fn sender(text: &str) -> Result<IpAddr, &'static str> {
    let address = text.parse::<IpAddr>().map(|address| address.to_canonical());
    let one_machine = address.ok().filter(|address| !address.is_unspecified() && !address.is_multicast());
    one_machine.ok_or("give one machine's IP address with no port, such as 192.168.1.20")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (1.0..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give from 1 to 86400 seconds")
}

impl TransmogrifyArgs {
    fn is_headless(&self) -> bool {
        self.scene.output.is_some() || self.scene.bench.is_some() || self.values.is_some()
    }

    /// Refuses flags that cannot go together.
    pub fn check(&self) -> Result<()> {
        let (is_headless, target) = (self.is_headless(), self.target());
        let is_headless = is_headless && !self.scene.interactive;
        let serves_all = match self.to[..] {
            [] => !is_headless || self.from.iter().all(|own| matches!(own, Origin::Fit(_))),
            [Destination::Arranged(_)] => true,
            _ => false,
        };
        if self.from.len() > 1 && self.from.len() != self.to.len() && !serves_all {
            return Err(Error::setting(message!["give one ", setting!("from"), ", or one for each ", setting!("to")]));
        }
        let needs_picture = is_headless || self.kiosk || !self.to.is_empty();
        if self.images.is_empty() && self.example.is_none() && target.is_none() && needs_picture {
            return Err(Error::setting(
                message!["there is no picture to warp"; "name an IMAGE, or give ", setting!("capture")],
            ));
        }
        Ok(())
    }

    pub fn call(self, given: &Given, loader: &Loader) -> Result<Call> {
        let (flags, target, is_headless) = (&self.scene, self.target(), self.is_headless());
        let is_canvas =
            |path: &&PathBuf| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
        let saved = self.images.first().filter(is_canvas);
        let begun = saved.map(Spec::open).transpose()?.or(self.example.map(|example| example.spec()));
        let is_new = begun.is_none();
        let mut spec = begun.unwrap_or_else(|| Spec::transmogrify(CanvasSpec::default()));
        given.apply(&mut spec)?;
        let Show::Transmogrify(canvas) = &mut spec.show else {
            let name = self.images[0].display();
            return Err(Error::setting(format!("{name} is a chart, not a canvas; open it with `play`")));
        };
        canvas.load()?;
        for path in &self.images[usize::from(saved.is_some())..] {
            let mut image = Image::named(path);
            image.load_by(loader).and_then(|()| image.load())?;
            canvas.add_image(image);
        }
        if let Some(target) = &target {
            canvas.add_image(capture::grab(target, self.live)?);
        }

        let format = flags.output.as_deref().and_then(|path| Format::of(path).ok());
        let is_still = matches!(format, Some(Format::Png | Format::Svg | Format::Pdf));
        if is_still && is_new && flags.at.is_none() && flags.strip.is_none() {
            canvas.framing = Framing::Results;
        }
        self.link(canvas, is_headless && is_new && !flags.interactive, spec.look.bare)?;
        canvas.magnet |= self.magnet;
        if let Some(labels) = self.labels {
            canvas.links.iter_mut().for_each(|link| link.labels = labels);
        }
        if let Some(animation) = self.animation {
            canvas.links.iter_mut().for_each(|link| link.animation = animation);
        }
        let warnings = self.table_warnings(canvas);
        let table = Table {
            tuio: self.tuio,
            senders: self.tuio_sender,
            kiosk: self.kiosk.then_some(self.idle),
            is_fullscreen: self.fullscreen || self.kiosk,
            presents: false,
            hotkey: self.hotkey,
            target: target.unwrap_or_default(),
            file: saved.cloned(),
        };
        Ok(Call { table, warnings, ..Call::new(spec, TableFlags::of_values(self.values), self.scene) })
    }

    fn table_warnings(&self, canvas: &CanvasSpec) -> Vec<Message> {
        let mut warnings = Vec::new();
        if let Some(address) = self.tuio.filter(|address| address.ip().is_loopback())
            && let Some(sender) = self.tuio_sender.iter().find(|sender| !sender.is_loopback())
        {
            let everywhere = setting!("tuio").with_value(format!("0.0.0.0:{}", address.port()));
            warnings.push(message![format!("{sender} cannot reach {address}"); "listen with ", everywhere]);
        }
        for (setting, is_given) in
            [(setting!("labels"), self.labels.is_some()), (setting!("animation"), self.animation.is_some())]
        {
            if is_given && canvas.links.is_empty() {
                warnings.push(message![setting, " has no warp to act on"; "give ", setting!("to")]);
            }
        }
        if self.kiosk && canvas.links.is_empty() {
            warnings.push(message!["the kiosk has no warp to play while it waits"; "give ", setting!("to"), ", or a saved canvas"]);
        }
        warnings
    }

    fn target(&self) -> Option<Target> {
        let part = self.region.map(Target::Region).or(self.monitor.map(Target::Monitor));
        part.or(self.window.clone().map(Target::Window)).or((self.capture || self.live).then_some(Target::Screen))
    }

    fn source(&self, origin: &Origin, canvas: &CanvasSpec) -> Result<Shape> {
        match origin {
            Origin::Given(shape) if self.magnet => {
                let width = if let Form::Trace { width, .. } = shape.form { width / 3.0 } else { 16.0 };
                Ok(shape.snapped(&canvas.images, self.magnet_reach.map_or(width, f64::from)))
            }
            Origin::Given(shape) => Ok(shape.clone()),
            &Origin::Fit([x, y]) if !canvas.images.iter().any(|image| image.bounds().contains([x, y].into())) => {
                Err(Error::setting(format!("{x},{y} lies on no picture, so nothing fits there")))
            }
            &Origin::Fit([x, y]) => Shape::fitted(&canvas.images, [x, y]).ok_or_else(|| {
                Error::setting(message![format!("no pie, ring, band or line fits at {x},{y}"); "give ", setting!("from"), " another point, or a shape"])
            }),
        }
    }

    /// Adds the shapes of the flags. With `needs_result`, what they leave open is filled in.
    fn link(&self, canvas: &mut CanvasSpec, needs_result: bool, is_bare: bool) -> Result<()> {
        let has_results = needs_result || !self.to.is_empty();
        let mut sources = Vec::new();
        for origin in &self.from {
            let shape = self.source(origin, canvas)?;
            sources.push((canvas.add_shape(shape), matches!(origin, Origin::Fit(_))));
        }
        if let Some(whole) = canvas.image_bounds().map(Bounds::shape).filter(|_| sources.is_empty() && has_results) {
            sources.push((canvas.add_shape(whole), false));
        }
        let count = if has_results { sources.len().max(self.to.len()) } else { 0 };
        let (mut shapes, mut links, mut arranged) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &(from, is_fitted)) in sources.iter().cycle().take(count).enumerate() {
            let source = &canvas.shapes[from];
            let labels = self.labels.unwrap_or(if is_fitted { Labels::Level } else { Labels::Warped });
            let suited = || is_fitted.then(|| canvas.layouts_for(source).first().copied().map(Destination::Arranged));
            let given = self.to.get(index).or(self.to.first()).cloned();
            shapes.push(match given.or_else(|| suited().flatten()).unwrap_or(Destination::Suited(PresetShape::Rect)) {
                Destination::Given(shape) => shape,
                Destination::Suited(preset) => preset.suiting(source).checked()?.below(&shapes),
                Destination::Arranged(layout) => {
                    arranged.push((from, layout, labels));
                    continue;
                }
            });
            links.push(Link { labels, ..Link::new(from, 0) });
        }
        // Coordinates are the output's, which would put the results on top of their picture.
        if canvas.framing == Framing::Canvas && !is_bare {
            shapes = canvas.beside_the_rest(&shapes);
        }
        for (link, shape) in links.into_iter().zip(shapes) {
            let to = canvas.add_shape(shape);
            canvas.links.push(Link { to, ..link });
        }
        for (from, layout, labels) in arranged {
            let link = canvas.add_destination(from, layout, labels)?;
            canvas.links.push(link);
        }
        if canvas.framing == Framing::Results && count > 1 {
            canvas.lower_bars_into_frame();
        }
        Ok(())
    }
}
