//! SVG in, SVG out.

use crate::support::Folder;

const CHART: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="400" height="200" viewBox="0 0 200 100">
<style>.bar { fill: #3366cc }</style>
<linearGradient id="fade"><stop stop-color="#0a0"/><stop offset="1" stop-color="#0b0"/></linearGradient>
<clipPath id="left"><rect width="160" height="100"/></clipPath>
<rect width="200" height="100" fill="#eee"/>
<g transform="translate(10 0)"><rect class="bar" y="30" width="40" height="70"/></g>
<path fill-rule="evenodd" fill="#c33" d="M70 20h60v60h-60zM90 40h20v20h-20z"/>
<circle cx="160" cy="50" r="25" fill="url(#fade)" clip-path="url(#left)"/>
<path d="M0 10H200" stroke="#000" stroke-width="0.5"/>
LABELS</svg>"##;

fn folder_with(labels: &str) -> Folder {
    let folder = Folder::new();
    folder.write("chart.svg", CHART.replace("LABELS", labels));
    folder
}

#[test]
fn warped_paths_look_like_the_warped_pixels() {
    let folder = folder_with("");
    for shapes in [
        "--to ring:200,200,40,200",
        "--from circle:200,100,95 --to rect:0,0,500,160",
        "--from ring:200,100,30,140@turn=40 --to quad:0,40,400,0,380,300,30,200",
        "--from 'bezier:50:M30 160C700 -60 -300 -60 370 160' --to rect",
    ] {
        let pixels = folder.picture(&format!("transmogrify chart.svg {shapes}"));
        folder.run(&format!("transmogrify chart.svg {shapes} -o out.svg"));
        let paths = folder.picture("transmogrify out.svg");
        assert_eq!(paths.dimensions(), pixels.dimensions());
        let differs = |(a, b): &(&image::Rgba<u8>, &image::Rgba<u8>)| {
            (0..4).any(|at| a[at].abs_diff(b[at]) > 90 && a[3].max(b[3]) > 200)
        };
        let share = paths.pixels().zip(pixels.pixels()).filter(differs).count() as f64 / (pixels.len() / 4) as f64;
        assert!(share < 0.012, "{shapes}: {share}");
        assert!(!folder.text("out.svg").contains("<image") && folder.bytes("out.svg").len() < 40_000);
    }
}

#[test]
fn text_stays_text_level_and_in_its_place() {
    let folder = folder_with(
        r#"<g font-size="7" text-anchor="middle" dominant-baseline="central">
        <text x="50" y="50">R&amp;D &lt;b&gt; 東京</text><text x="50.5" y="55">Next</text>
        <text x="150" y="25" transform="rotate(90 150 25)">Turned</text><text x="100" y="95">Left out</text>
        <text x="185" y="50" clip-path="url(#left)">Clipped</text></g>"#,
    );
    folder.run("transmogrify chart.svg --from rect:0,0,400,160 --to ring:200,200,40,200 --title 'a<b' -o out.svg");
    let svg = folder.text("out.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<_> = document.descendants().filter(|node| node.has_tag_name("text")).collect();
    assert_eq!(texts.iter().map(|text| text.text().unwrap()).collect::<Vec<_>>(), ["R&D <b> 東京", "Next", "Turned"]);
    let number = |text: usize, name: &str| texts[text].attribute(name).unwrap().parse::<f64>().unwrap();
    // A quarter of the way round at radius 100, and three quarters at radius 150.
    for (text, x) in [(0, 300.0), (2, 50.0)] {
        let middle = number(text, "y") - 0.35 * number(text, "font-size");
        assert!(
            (number(text, "x") - x).abs() < 0.5 && (middle - 200.0).abs() < 0.5 && number(text, "font-size") >= 14.0
        );
    }
    assert!((number(1, "y") - number(0, "y")).abs() >= number(0, "font-size"), "labels overlap");
    assert!(!svg.contains("transform=\"rotate"));
}
