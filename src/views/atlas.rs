//! What lies under a map's dots: a projection that suits them, and the land.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::{DVec2, IVec2, Vec2, dvec2};
use rayon::prelude::*;
use resvg::tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

use crate::chart::{Axis, COUNTRIES, Chart};
use crate::data::{Polygon, Regions};
use crate::files::Loader;
use crate::layout::{Projection, Projector, Rect};
use crate::marks::{Backdrop, Color, Element, Inks, Raster, Thumbnail, Viewport, add_polygon};
use crate::spec::ChartSpec;
use crate::{Error, Result};

/// The United States and Puerto Rico, in the countries that are built in.
const UNITED_STATES: [&str; 2] = ["840", "630"];

/// Where the land lay in pixels, and the background.
type Painting = ([IVec2; 3], Color);

pub(super) struct Atlas {
    projector: Projector,
    /// The corners of what must be in view.
    pub bounds: [DVec2; 2],
    /// Each polygon's rings.
    land: Arc<[Vec<Vec<DVec2>>]>,
    /// The land as it was last painted.
    painted: Mutex<Option<(Painting, Raster<Color>)>>,
}

/// Unless it lies outside a domain.
pub(super) fn position([x, y]: &[Axis; 2], row: usize) -> Option<[f64; 2]> {
    x.value_in_view(row).zip(y.value_in_view(row)).map(Into::into)
}

fn around(points: impl ParallelIterator<Item = DVec2>) -> [DVec2; 2] {
    let empty = || [DVec2::MAX, DVec2::MIN];
    points.map(|at| [at; 2]).reduce(empty, |a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

impl Atlas {
    pub fn new(chart: &Chart, axes: &[Axis; 2]) -> Result<Self> {
        let given = chart.settings.regions.as_ref().map(|file| chart.structure.regions(file, &chart.settings.layer));
        let given = given.transpose()?.map(|(regions, _)| regions);
        let given_shapes = Vec::from_iter(given.iter().flat_map(|own| own.shapes().iter().map(Vec::as_slice)));
        let [(west, east), (south, north)] = axes.each_ref().map(|axis| axis.scale.domain().unwrap_or_default());
        let has_domain = axes.iter().any(|axis| chart.scaling(axis.column).domain.is_some());
        let steps = || (0..=24).map(|step| f64::from(step) / 24.0);
        let net = steps().flat_map(|x| steps().map(move |y| [west + (east - west) * x, south + (north - south) * y]));
        let sample = (0..chart.rows()).step_by(chart.rows() / 5003 + 1).filter_map(|row| position(axes, row));
        let sample: Vec<[f64; 2]> = if has_domain { net.collect() } else { sample.collect() };
        let spots = Vec::from_iter(sample.iter().map(|&at| Polygon { outline: vec![at], holes: Vec::new() }));

        let is_projected = !Projection::could_be_degrees(&given_shapes);
        let usual =
            || match if is_projected { Projection::suiting(&given_shapes) } else { Projection::suiting(&[&spots]) } {
                Projection::AlbersUsa if has_domain => Projection::Albers,
                suiting => suiting,
            };
        let are_degrees = west >= -190.0 && east <= 361.0 && south >= -90.5 && north <= 90.5;
        if !are_degrees && !is_projected && !chart.settings.projection.is_some_and(Projection::is_flat) {
            let [x, y] = axes.each_ref().map(|axis| axis.data().name());
            return Err(Error::setting(message![
                format!("'{x}' runs from {west} to {east} and '{y}' from {south} to {north}"),
                ", which are not longitudes and latitudes";
                "name the longitude first, or give ", ChartSpec::projection.with_value("planar")
            ]));
        }
        let projector = chart.settings.projection.unwrap_or_else(usual).fitted(&[&spots]);
        let rows = (0..chart.rows()).into_par_iter().filter_map(|row| position(axes, row).filter(|_| !has_domain));
        let mut bounds = around(rows.chain(sample).filter_map(|at| projector.point(at)));
        if bounds[0].x > bounds[1].x {
            return Err(Error::setting(
                message!["no row has a place on this map"; "check the columns, or choose another ", ChartSpec::projection],
            ));
        }
        let land = land(given.as_deref(), &projector)?;
        let of_land = around(land.par_iter().flat_map_iter(|rings| rings[0].iter().copied()));
        let area = |[low, high]: [DVec2; 2]| (high - low).element_product();
        // Regions that the points nearly fill are shown whole.
        if !has_domain
            && (given.is_some() || projector.projection == Projection::AlbersUsa)
            && area(bounds) > 0.3 * area(of_land)
        {
            bounds = [bounds[0].min(of_land[0]), bounds[1].max(of_land[1])];
        }
        let least = (bounds[1] - bounds[0]).max_element() * 0.01;
        let margin = (if least > 0.0 { least } else { 0.05 } - (bounds[1] - bounds[0])).max(DVec2::ZERO) / 2.0;
        let bounds = [bounds[0] - margin, bounds[1] + margin];
        Ok(Self { projector, bounds, land: land.into(), painted: Mutex::default() })
    }

    /// Whether its places are on the globe, so that 180° west is 180° east.
    pub fn is_round(&self) -> bool {
        !self.projector.projection.is_flat()
    }

    pub fn unit(&self, position: [f64; 2]) -> Option<Vec2> {
        Some(((self.projector.point(position)? - self.bounds[0]) / (self.bounds[1] - self.bounds[0])).as_vec2())
    }

    /// The land is painted once, since a software adapter would take longer over its outlines than over a million dots.
    pub fn backdrop(&self, room: Rect, fitted: Rect, inks: &Inks, viewport: Viewport) -> Option<Backdrop> {
        let scale = viewport.scale();
        let rect = room.map(|edge| viewport.snap(edge));
        let size = (rect.size() * scale).round().as_uvec2();
        let corner = dvec2((fitted.left - rect.left).into(), (fitted.top - rect.top).into()) * f64::from(scale);
        let extent = (fitted.size() * scale).as_dvec2();
        let key = ([size.as_ivec2(), corner.as_ivec2(), extent.as_ivec2()], inks.background);
        let (land, [low, high]) = (self.land.clone(), self.bounds);
        let pixel = move |at: &DVec2| (corner + (*at - low) / (high - low) * extent).clamp_length_max(1e7).as_vec2();
        let polygons = move || {
            let polygon = |rings: &Vec<Vec<DVec2>>| rings.iter().map(|ring| ring.iter().map(pixel).collect()).collect();
            Vec::from_iter(land.iter().map(polygon))
        };
        let (fill, line) = (inks.background.mix(inks.rule, 0.6), inks.rule.mix(inks.context, 0.65));
        let style = Style { fill, line, width: 0.7 * scale };
        let mut painted = self.painted.lock().unwrap_or_else(PoisonError::into_inner);
        if painted.as_ref().is_none_or(|(known, _)| *known != key) {
            let mut pixels = Pixmap::new(size.x, size.y)?;
            paint(polygons(), style, &mut pixels);
            *painted =
                Some((key, Raster { size: size.into(), texels: bytemuck::cast_slice(pixels.data()).to_vec().into() }));
        }
        let origin = Vec2::new(rect.left, rect.top) * scale;
        Some(Backdrop {
            painted: Thumbnail { picture: painted.as_ref()?.1.clone(), rect, opacity: 1.0 },
            paths: Arc::new(move || paths(polygons(), style, origin, size.as_vec2())),
        })
    }
}

/// Of the land.
#[derive(Clone, Copy)]
struct Style {
    fill: Color,
    line: Color,
    width: f32,
}

fn land(given: Option<&Regions>, projector: &Projector) -> Result<Vec<Vec<Vec<DVec2>>>> {
    static WORLD: OnceLock<Arc<Regions>> = OnceLock::new();
    let regions = match (given, WORLD.get()) {
        (Some(given), _) => given,
        (None, _) if projector.projection.is_flat() => return Ok(Vec::new()),
        (None, Some(countries)) => countries,
        (None, None) => {
            let (countries, _) = Loader::default().regions(COUNTRIES.as_ref(), None)?;
            WORLD.get_or_init(|| countries)
        }
    };
    let is_drawn = |&index: &usize| {
        let id = regions.properties().columns()[0].text(index).unwrap_or_default();
        given.is_some() || projector.projection != Projection::AlbersUsa || UNITED_STATES.contains(&id.as_str())
    };
    let polygons = (0..regions.shapes().len()).filter(is_drawn).flat_map(|index| &regions.shapes()[index]);
    Ok(polygons.filter(|polygon| projector.reaches(polygon)).map(|polygon| projector.polygon(polygon)).collect())
}

/// Those that reach into a picture of this size, which lies at `origin`.
fn paths(polygons: Vec<Vec<Vec<Vec2>>>, style: Style, origin: Vec2, size: Vec2) -> Vec<Element> {
    let is_seen = |rings: &&Vec<Vec<Vec2>>| {
        let corners = || rings.iter().flatten().copied();
        corners().fold(Vec2::MAX, Vec2::min).cmplt(size).all()
            && corners().fold(Vec2::MIN, Vec2::max).min_element() > 0.0
    };
    let path = |rings: &Vec<Vec<Vec2>>| {
        let mut path = kurbo::BezPath::new();
        rings.iter().for_each(|ring| add_polygon(&mut path, ring.iter().map(|at| origin + *at)));
        path
    };
    let all = || polygons.iter().filter(is_seen).map(path);
    let borders = all().map(|path| Element::Stroke { path, width: style.width, is_round: true, color: style.line });
    all().map(|path| Element::Fill { path, color: style.fill }).chain(borders).collect()
}

fn paint(polygons: Vec<Vec<Vec<Vec2>>>, style: Style, pixels: &mut Pixmap) {
    let [fill, line] = [style.fill, style.line].map(|color| {
        let ([red, green, blue, _], mut paint) = (color.to_rgba(), Paint::default());
        paint.set_color_rgba8(red, green, blue, 255);
        paint
    });
    let path = |rings: Vec<Vec<Vec2>>| {
        let mut path = PathBuilder::new();
        for ring in rings {
            for (index, Vec2 { x, y }) in ring.into_iter().enumerate() {
                if index == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
            }
            path.close();
        }
        path.finish()
    };
    let paths = Vec::from_iter(polygons.into_iter().filter_map(path));
    let stroke = Stroke { width: style.width, ..Stroke::default() };
    paths.iter().for_each(|path| pixels.fill_path(path, &fill, FillRule::EvenOdd, Transform::identity(), None));
    paths.iter().for_each(|path| pixels.stroke_path(path, &line, &stroke, Transform::identity(), None));
}
