//! A table's rows joined to regions, and those regions projected.

use std::sync::{Arc, Mutex, PoisonError};

use glam::{DVec2, Vec2};
use rayon::prelude::*;

use super::Chart;
use crate::data::{Regions, country_name, listed};
use crate::layout::{Projection, Rect, counted};
use crate::marks::{Color, Contour, Extent, Polygon, Shared, signed_area};
use crate::message::Message;
use crate::spec::ChartSpec;
use crate::{Error, Result};

pub(crate) const COUNTRIES: &str = "demo:countries";
/// Its id among the countries that are built in. It is left off a map on which it has no value.
const ANTARCTICA: &str = "10";

pub(crate) struct Territory {
    /// Each row's index among the `regions`.
    pub homes: Vec<Option<u32>>,
    /// Those that are drawn.
    pub regions: Vec<Region>,
    /// The width of what must be in view, over its height.
    aspect: f32,
    pub messages: Vec<Message>,
    /// The outlines as they were last placed.
    placed: Mutex<Option<(Rect, Shared<Polygon>)>>,
}

pub(crate) struct Region {
    /// As the file of shapes has it, or as a country is called.
    pub name: Option<String>,
    /// In shares of what must be in view.
    pub extent: Extent,
    /// Its largest ring comes first.
    pub contour: Arc<Contour>,
    /// The middle of that ring, in shares of the extent.
    pub middle: Vec2,
}

impl Region {
    /// `None` if it has no area.
    fn new(mut rings: Vec<Vec<Vec2>>, name: Option<String>) -> Option<Self> {
        rings.retain(|ring| ring.len() > 2 && ring.iter().all(|corner| corner.is_finite()) && signed_area(ring) != 0.0);
        rings.sort_by(|a, b| signed_area(b).abs().total_cmp(&signed_area(a).abs()));
        let middle = Rect::holding(rings.first()?.iter().copied()).center();
        let (extent, contour) = Contour::around(rings);
        let middle = (middle - extent.point(Vec2::ZERO)) / extent.size();
        Some(Self { name, extent, contour: contour.into(), middle })
    }
}

impl Territory {
    /// `chart` is a whole one, and `column` holds the regions' ids, codes or names.
    pub fn new(chart: &Chart, column: usize) -> Result<Self> {
        let settings = &chart.settings;
        let file = settings.regions.clone().unwrap_or(COUNTRIES.into());
        let (shapes, mut messages) =
            chart.structure.regions(&file, &settings.regions.as_ref().and(settings.layer.clone()))?;
        let key = chart.column_at(column).name();
        let join = shapes.join(&chart.table, key).map_err(|error| match settings.regions {
            None => Error::setting(message![format!("no value of '{key}' is the name or the code of a country"); "give other shapes with ", ChartSpec::regions]),
            Some(_) => error.into(),
        })?;
        if !join.unmatched_keys.is_empty() {
            let (count, keys) = (counted(join.unmatched_keys.len(), "value"), listed(join.unmatched_keys.iter()));
            messages.push(format!("no region matches {count} of '{key}': {keys}").into());
        }
        let mut has_rows = vec![false; shapes.shapes().len()];
        join.regions.iter().flatten().for_each(|&region| has_rows[region] = true);
        let (regions, aspect) = projected(&shapes, &has_rows, settings)?;
        let lacking = Vec::from_iter(join.unmatched_regions.iter().filter_map(|&own| {
            let id = || shapes.properties().columns()[0].text(own).filter(|_| settings.regions.is_some());
            regions[own].as_ref()?.name.clone().or_else(id)
        }));
        if !lacking.is_empty() && settings.filters.is_empty() {
            messages.push(Message::note(format!(
                "no row matches {}: {}",
                counted(lacking.len(), "region"),
                listed(lacking.iter())
            )));
        }
        let shapeless = Vec::from_iter((0..regions.len()).filter(|&own| has_rows[own] && regions[own].is_none()));
        if !shapeless.is_empty() {
            let ids = Vec::from_iter(shapeless.iter().filter_map(|&own| shapes.properties().columns()[0].text(own)));
            let count = counted(shapeless.len(), "region");
            messages.push(format!("there is no area to draw for {count} with rows: {}", listed(ids.iter())).into());
        }
        let mut drawn = 0..;
        let indices = Vec::from_iter(regions.iter().map(|region| region.as_ref().and_then(|_| drawn.next())));
        let homes = join.regions.iter().map(|&region| indices[region?]).collect();
        Ok(Self { homes, regions: regions.into_iter().flatten().collect(), aspect, messages, placed: Mutex::default() })
    }

    /// Where what must be in view lies in a body.
    pub fn fitted(&self, body: Rect) -> Rect {
        let height = body.height().min(body.width() / self.aspect);
        Rect::around(body.center(), Vec2::new(height * self.aspect, height) / 2.0)
    }

    /// Every region, in one colour. The list is the same for as long as its place is, so it is tessellated only once.
    pub fn outlines(&self, fitted: Rect) -> Shared<Polygon> {
        let outline = |region: &Region| {
            let extent = Extent::from(fitted).part(region.extent);
            let ring = |ring: &Vec<Vec2>| ring.iter().map(|&corner| extent.point(corner)).collect();
            Polygon { rings: region.contour.rings.iter().map(ring).collect(), color: Color::hex(0) }
        };
        let mut placed = self.placed.lock().unwrap_or_else(PoisonError::into_inner);
        placed.take_if(|(known, _)| *known != fitted);
        placed.get_or_insert_with(|| (fitted, self.regions.iter().map(outline).collect())).1.clone()
    }
}

/// Each region that can be drawn, and the aspect of the map. A table of a few of them makes a map of just those.
fn projected(shapes: &Regions, has_rows: &[bool], settings: &ChartSpec) -> Result<(Vec<Option<Region>>, f32)> {
    let properties = shapes.properties().columns();
    let id = |region: usize| properties[0].text(region).unwrap_or_default();
    let are_countries = settings.regions.is_none();
    let is_drawn =
        |region: usize| has_rows[region] || !(are_countries && id(region).trim_start_matches('0') == ANTARCTICA);
    let is_close_up = has_rows.iter().filter(|&&own| own).count() * 4 < has_rows.len();
    let is_in_view = |region: usize| if is_close_up { has_rows[region] } else { is_drawn(region) };
    let in_view =
        Vec::from_iter((0..has_rows.len()).filter(|&own| is_in_view(own)).map(|own| &shapes.shapes()[own][..]));
    let projection = settings.projection.unwrap_or_else(|| Projection::suiting(&in_view));
    if !projection.is_flat() && !Projection::could_be_degrees(&in_view) {
        let advice = ChartSpec::projection.with_value("planar");
        return Err(Error::setting(
            message!["the regions are not in longitude and latitude"; "use ", advice, " or screen"],
        ));
    }
    let projector = projection.fitted(&in_view);
    let rings_of = |region: usize| {
        let polygons = shapes.shapes()[region]
            .iter()
            .filter(|_| is_drawn(region) && (is_in_view(region) || projection != Projection::AlbersUsa));
        let seen = polygons.filter(|own| projector.reaches(own) && projector.point(own.outline[0]).is_some());
        Vec::from_iter(seen.flat_map(|polygon| projector.polygon(polygon)))
    };
    let all: Vec<Vec<Vec<DVec2>>> = (0..has_rows.len()).into_par_iter().map(rings_of).collect();
    let corners =
        all.iter().enumerate().filter(|(region, _)| is_in_view(*region)).flat_map(|(_, rings)| rings.iter().flatten());
    let (low, high) = corners.fold((DVec2::MAX, DVec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
    let size = Some(high - low)
        .filter(|size| size.min_element() > 0.0)
        .ok_or_else(|| Error::setting("none of the regions has an area to draw"))?;
    let names = properties.iter().find(|column| column.name().eq_ignore_ascii_case("name"));
    let region = |(index, rings): (usize, Vec<Vec<DVec2>>)| {
        let ring = |ring: Vec<DVec2>| ring.into_iter().map(|at| ((at - low) / size).as_vec2()).collect();
        let name =
            names.and_then(|names| names.text(index)).or_else(|| country_name(&id(index)).filter(|_| are_countries));
        Region::new(rings.into_iter().map(ring).collect(), name)
    };
    Ok((all.into_iter().enumerate().map(region).collect(), (size.x / size.y) as f32))
}
