//! GeoJSON and TopoJSON.

use serde_json::Value;

use super::{id_text, set_fields};
use crate::data::error::counted;
use crate::data::read::graphs::push_renaming;
use crate::data::read::job::Job;
use crate::data::read::typing::{Cell, Records};
use crate::data::{Column, DataError, Polygon, Regions, Table};

type Point = [f64; 2];

/// How a file writes its rings and points.
#[derive(Default)]
struct Geometry {
    /// In TopoJSON, rings are lists of shared arcs, which are decoded here. `None` for GeoJSON.
    arcs: Option<Vec<Vec<Point>>>,
    transform: Option<[Point; 2]>,
}

/// `None` if the document is no map.
pub(super) fn read(document: &Value, job: &mut Job) -> Result<Option<Regions>, DataError> {
    Ok(Some(match document["type"].as_str() {
        Some("Topology") => of_topology(document, job)?,
        Some("FeatureCollection") => of_features(items(&document["features"]), job)?,
        Some("GeometryCollection") => of_features(items(&document["geometries"]), job)?,
        Some("Feature" | "Polygon" | "MultiPolygon") => of_features(std::slice::from_ref(document), job)?,
        _ => return Ok(None),
    }))
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn point(position: &Value) -> Option<Point> {
    Some([position.get(0)?.as_f64()?, position.get(1)?.as_f64()?])
}

fn transformed(point: Point, transform: Option<[Point; 2]>) -> Option<Point> {
    let moved = transform.map_or(point, |[scale, shift]| [0, 1].map(|axis| point[axis] * scale[axis] + shift[axis]));
    moved.iter().all(|coordinate| coordinate.is_finite()).then_some(moved)
}

pub(super) fn of_features(features: &[Value], job: &mut Job) -> Result<Regions, DataError> {
    Geometry::default().regions(features, job)
}

fn of_topology(document: &Value, job: &mut Job) -> Result<Regions, DataError> {
    let fault = |cause| DataError::malformed("TopoJSON", cause);
    let given = &document["transform"];
    let transform = point(&given["scale"]).zip(point(&given["translate"])).map(<[Point; 2]>::from);
    if transform.is_none() && !given.is_null() {
        return Err(fault("its transform is incomplete"));
    }
    let decode = |arc: &Value| {
        // With a transform, each position is a step from the one before.
        let mut at = [0.0; 2];
        let step = |position: &Value| {
            let step = point(position)?;
            at = if transform.is_some() { [at[0] + step[0], at[1] + step[1]] } else { step };
            transformed(at, transform)
        };
        arc.as_array()?.iter().map(step).collect::<Option<Vec<Point>>>()
    };
    let arcs = items(&document["arcs"]).iter().map(decode).collect::<Option<_>>();
    let arcs = arcs.ok_or_else(|| fault("an arc is not a list of positions"))?;

    let objects = document["objects"].as_object().filter(|objects| !objects.is_empty());
    let objects = objects.ok_or_else(|| fault("it has no objects"))?;
    let names: Vec<&str> = objects.keys().map(String::as_str).collect();
    let layers: Vec<&[Value]> =
        objects.values().map(|object| object.get("geometries").map_or(std::slice::from_ref(object), items)).collect();
    let index = job.chosen_part("object", &names)?.unwrap_or_else(|| {
        let is_area = |shape: &&Value| shape["type"].as_str().is_some_and(|kind| kind.ends_with("Polygon"));
        let areas = |&index: &usize| layers[index].iter().filter(is_area).count();
        let finest = (0..layers.len()).rev().max_by_key(areas).unwrap_or(0);
        job.guess_part("object", names[finest], &names, format!("only object {:?} was read", names[finest]));
        finest
    });
    Geometry { arcs: Some(arcs), transform }.regions(layers[index], job)
}

impl Geometry {
    fn regions(&self, features: &[Value], job: &mut Job) -> Result<Regions, DataError> {
        if features.is_empty() {
            return Err(DataError::Invalid("the map has no features".to_owned()));
        }
        let format = if self.arcs.is_some() { "TopoJSON" } else { "GeoJSON" };
        let mut ids: Vec<Option<String>> = features.iter().map(|feature| id_text(&feature["id"])).collect();
        let ids_are_properties = ids.iter().all(Option::is_none);
        if ids_are_properties {
            ids = features.iter().map(|feature| id_text(&feature["properties"]["id"])).collect();
        }
        if ids.iter().all(Option::is_none) {
            ids = (0..features.len()).map(|index| Some(index.to_string())).collect();
        }
        let (mut shapes, mut fields, mut points) = (Vec::new(), Records::default(), 0);
        for (index, feature) in features.iter().enumerate() {
            let geometry = feature.get("geometry").unwrap_or(feature);
            let mut polygons = Vec::new();
            self.collect(geometry, &mut polygons)
                .ok_or_else(|| DataError::malformed(format, format!("the rings of feature {index} are faulty")))?;
            shapes.push(polygons);
            if let Some(properties) = feature["properties"].as_object() {
                set_fields(&mut fields, "", properties, if ids_are_properties { &["id"] } else { &[] })?;
            }
            if let Some([x, y]) = point(&geometry["coordinates"]).and_then(|point| transformed(point, self.transform)) {
                fields.set("longitude", Cell::Number(x))?;
                fields.set("latitude", Cell::Number(y))?;
                points += 1;
            }
            fields.end_row();
        }
        let without_area = shapes.iter().filter(|polygons| polygons.is_empty()).count();
        // A file of nothing but points is a table of places.
        if without_area > 0 && points < shapes.len() {
            job.warn(format!("a map cannot fill {} without any polygon", counted(without_area, "feature")));
        }
        let mut columns = vec![Column::texts("id", ids)];
        fields.into_columns(job)?.into_iter().for_each(|column| push_renaming(&mut columns, column));
        Ok(Regions { shapes, properties: Table::new(columns)? })
    }

    /// Adds a geometry's polygons. `None` if they are malformed.
    fn collect(&self, geometry: &Value, polygons: &mut Vec<Polygon>) -> Option<()> {
        let content = &geometry[if self.arcs.is_some() { "arcs" } else { "coordinates" }];
        let written = match geometry["type"].as_str() {
            Some("Polygon") => std::slice::from_ref(content),
            Some("MultiPolygon") => content.as_array()?,
            Some("GeometryCollection") => {
                return items(&geometry["geometries"]).iter().try_for_each(|part| self.collect(part, polygons));
            }
            _ => &[],
        };
        for rings in written {
            let mut rings =
                rings.as_array()?.iter().map(|ring| self.ring(ring)).collect::<Option<Vec<_>>>()?.into_iter();
            // Simplifying a map collapses its smallest rings to lines.
            if let Some(outline) = rings.next().filter(|outline| outline.len() > 2) {
                polygons.push(Polygon { outline, holes: rings.filter(|hole| hole.len() > 2).collect() });
            }
        }
        Some(())
    }

    fn ring(&self, ring: &Value) -> Option<Vec<Point>> {
        let mut points = Vec::new();
        for item in ring.as_array()? {
            let Some(arcs) = &self.arcs else {
                points.push(point(item)?);
                continue;
            };
            // Each arc starts where the one before it ended. A negative index is an arc walked backwards.
            let index = item.as_i64()?;
            let arc = arcs.get(usize::try_from(if index < 0 { !index } else { index }).ok()?)?;
            points.pop();
            if index < 0 { points.extend(arc.iter().rev()) } else { points.extend(arc) }
        }
        if points.first() == points.last() {
            points.pop();
        }
        Some(points)
    }
}
