//! The numbers and the pixels of areas, box plots and choropleths.

use proptest::prelude::*;
use vizmorph::data::Column;

use super::{numbers, seeded, values};
use crate::support::{Folder, pixels_near};

/// As NumPy's `quantile` has it by default.
fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    let [below, above] = [place.floor(), place.ceil()].map(|index| sorted[index as usize]);
    below + (above - below) * place.fract()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_box_has_the_quartiles_and_the_whiskers_of_tukey(cubed in prop::collection::vec(-9i32..9, 1..60)) {
        let mut sorted = Vec::from_iter(cubed.iter().map(|own| f64::from(own.pow(3))));
        let table = values(vec![Column::numbers("v", sorted.clone())], "box:v", |_| {});
        sorted.sort_by(f64::total_cmp);
        let [q1, median, q3] = [0.25, 0.5, 0.75].map(|share| quantile(&sorted, share));
        let reach = 1.5 * (q3 - q1);
        sorted.retain(|own| (q1 - reach..=q3 + reach).contains(own));
        let [low, high] = [sorted[0].min(q1), sorted[sorted.len() - 1].max(q3)];
        for (name, wanted) in [("q1", q1), ("median", median), ("q3", q3), ("low", low), ("high", high)] {
            prop_assert!((numbers(&table, name)[0].unwrap() - wanted).abs() < 1e-9, "{name}");
        }
    }
}

#[test]
fn the_bands_of_an_area_and_of_a_stream_cover_their_shares() {
    let folder = Folder::new();
    folder.write("a.csv", "t,k,v\n0,a,1\n0,b,1\n0,b,1\n1,a,3\n1,b,6\n2,a,1\n2,b,10\n");
    for view in ["area", "stream"] {
        let picture = folder.picture(&format!("chart a.csv --view {view}:t,v --color k --colors a=red,b=blue --bare"));
        let [a, b] = [[255, 0, 0], [0, 0, 255]].map(|color| pixels_near(&picture, color).len() as f64);
        // By the trapezoid rule, their areas are 4 and 12.
        assert!((a / (a + b) - 0.25).abs() < 0.01, "{view}: {a} and {b}");
    }
}

#[test]
fn a_choropleth_joins_codes_that_lost_their_zero_and_lists_what_it_cannot() {
    let folder = Folder::new();
    let square = |id: &str, x: u32| {
        let ring = [[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]];
        serde_json::json!({"type": "Feature", "id": id, "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let features = [square("01001", 0), square("01003", 1), square("12001", 2)];
    folder.write("c.geojson", serde_json::json!({"type": "FeatureCollection", "features": features}).to_string());
    folder.write("a.csv", "fips,rate\n1001,1\n1003,9\n99999,5\n");
    let line = "chart a.csv --view choropleth:fips,rate --regions c.geojson --palette red,blue --size 600x200 --bare";
    let said = String::from_utf8(folder.run(&format!("{line} -o a.png")).stderr).unwrap();
    assert!(said.contains("99999") && said.contains("12001"), "{said}");
    let picture = folder.image("a.png");
    assert_eq!([100, 300].map(|x| picture[(x, 100)].0), [[255, 0, 0, 255], [0, 0, 255, 255]]);
}

#[test]
fn countries_are_known_by_their_codes_and_their_common_names() {
    let folder = Folder::new();
    let names =
        ["DEU", "fr", "Côte d'Ivoire", "\"Korea, Rep.\"", "UK", "Russia", "Czechia", "Türkiye", "DR Congo", "USA"];
    folder.write("a.csv", format!("land,v\nAtlantis,1\n{},2\n", names.join(",2\n")));
    let output = folder.run("chart a.csv --view choropleth:land,v --values -");
    assert!(String::from_utf8(output.stderr).unwrap().contains("1 value of 'land': Atlantis\n"));
    assert_eq!(output.stdout.iter().filter(|&&byte| byte == b'\n').count(), 1 + names.len());
}
