//! GeoJSON, TopoJSON and joins.

use vizmorph::data::{Dataset, Regions};

use super::{assert_says, load, refusal, shown};

pub(super) const GEOJSON: &str = r#"{"type": "FeatureCollection", "features": [
    {"type": "Feature", "id": "01", "properties": {"name": "Ring"}, "geometry": {"type": "Polygon",
     "coordinates": [[[10,0],[18,0],[18,8],[10,0]], [[14,2],[16,2],[16,4],[14,2]]]}},
    {"type": "Feature", "id": 2, "properties": {"name": "Isles"}, "geometry": {"type": "MultiPolygon",
     "coordinates": [[[[10,0],[18,8],[10,8],[10,0]]], [[[14,2],[16,2],[16,4],[14,2]]]]}}]}"#;
pub(super) const TOPOJSON: &str = r#"{"type": "Topology", "transform": {"scale": [2, 2], "translate": [10, 0]},
    "arcs": [[[0,0],[4,0],[0,4]], [[0,0],[4,4]], [[2,1],[1,0],[0,1],[-1,-1]], [[4,4],[-4,0],[0,-4]]],
    "objects": {"land": {"type": "Polygon", "arcs": [[0, 3]]}, "parts": {"type": "GeometryCollection", "geometries": [
    {"type": "Polygon", "id": "01", "properties": {"name": "Ring"}, "arcs": [[0, -2], [2]]},
    {"type": "MultiPolygon", "id": 2, "properties": {"name": "Isles"}, "arcs": [[[1, 3]], [[2]]]}]}}}"#;

fn regions(text: &str) -> Regions {
    match load(text).dataset {
        Dataset::Regions(regions) => regions,
        other => panic!("not regions: {other:?}"),
    }
}

#[test]
fn both_formats_give_the_same_holes_and_multipolygons() {
    let (geo, topo) = (regions(GEOJSON), regions(TOPOJSON));
    assert_eq!(geo.shapes()[0][0].outline, [[10.0, 0.0], [18.0, 0.0], [18.0, 8.0]]);
    assert_eq!((geo.shapes()[0][0].holes.len(), geo.shapes()[1].len()), (1, 2));
    assert_eq!(geo.shapes(), topo.shapes());
    assert_eq!(shown(topo.properties()), "id|name / 01|Ring / 2|Isles");
    assert_says(&refusal(TOPOJSON.replace("[1, 3]", "[1, 9]"), ""), &["TopoJSON", "feature 1"]);
}

#[test]
fn keys_join_with_or_without_leading_zeros_and_the_rest_are_reported() {
    let table = load("code,plain,name,other\n002,1,ring,p\n1,2,Nowhere,q\n077,3,ring,r\n").into_table().unwrap();
    let regions = regions(GEOJSON);
    let join = regions.join(&table, "code").unwrap();
    assert_eq!((join.regions, join.unmatched_keys), (vec![Some(1), Some(0), None], vec!["077".to_owned()]));
    assert_says(&join.warnings[0], &["077"]);
    assert_eq!(regions.join(&table, "plain").unwrap().regions, [Some(0), Some(1), None]);
    let by_name = regions.join(&table, "name").unwrap();
    assert_eq!((by_name.property.as_str(), by_name.unmatched_regions), ("name", vec![1]));
    assert_says(&regions.join(&table, "other").unwrap_err().to_string(), &["\"p\"", "another column as the key"]);
}
