//! SVG and PDF, rasterized by other programs.

use std::process::Command;

use image::RgbaImage;
use image::imageops::{FilterType, resize};

use crate::support::{Folder, difference};

fn tool(folder: &Folder, line: &str) -> String {
    let words = Vec::from_iter(line.split(' '));
    let output = Command::new(words[0]).args(&words[1..]).current_dir(folder.path("")).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn svg_pixels(svg: &str) -> RgbaImage {
    use resvg::usvg;
    let mut options = usvg::Options::default();
    options.fontdb_mut().load_fonts_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/fonts"));
    let tree = usvg::Tree::from_str(svg, &options).unwrap();
    let size = tree.size().to_int_size();
    let mut pixels = resvg::tiny_skia::Pixmap::new(size.width(), size.height()).unwrap();
    resvg::render(&tree, Default::default(), &mut pixels.as_mut());
    RgbaImage::from_raw(size.width(), size.height(), pixels.take_demultiplied()).unwrap()
}

/// Rasterizers differ in how they smooth an edge, but not in how much ink lies about it.
fn softened(image: &RgbaImage) -> RgbaImage {
    resize(image, 200, 125, FilterType::Triangle)
}

fn assert_alike(folder: &Folder, scene: &str) {
    let scene = format!("{scene} --size 800x500");
    let expected = softened(&folder.picture(&scene));
    folder.run(&format!("{scene} -o a.svg"));
    folder.run(&format!("{scene} -o a.pdf"));
    tool(folder, "pdftocairo -png -singlefile -r 96 a.pdf page");
    let blank = RgbaImage::from_pixel(200, 125, expected[(0, 0)]);
    for (format, pixels) in [("SVG", svg_pixels(&folder.text("a.svg"))), ("PDF", folder.image("page.png"))] {
        assert_eq!(pixels.dimensions(), (800, 500));
        let (apart, ink) = (difference(&softened(&pixels), &expected), difference(&blank, &expected));
        assert!(apart < 0.1 * ink && apart < 2.0, "{format} of {scene}: {apart} of {ink}");
    }
}

#[test]
fn every_view_matches_its_png_in_paths_alone() {
    let folder = Folder::new();
    let views = "table parallel splom hyperbox linear spiral sunburst treemap sunburst-full treemap-squarified \
        treemap-sliced node-link scatter bar pie line heatmap swarm map";
    for name in views.split(' ') {
        let data = match name {
            "map" => "zipcodes --filter latitude=44..45",
            "node-link" => "miserables",
            "sunburst" | "treemap" => "flare",
            "line" | "linear" | "spiral" => "seattle-weather",
            _ => "cars --color Origin --highlight 8",
        };
        assert_alike(&folder, &format!("morph demo:{data} --from {name} --to {name}"));
        assert!(!folder.text("a.svg").contains("<image"), "{name}");
    }
}

#[test]
fn so_do_frames_in_motion_densities_samples_and_warps() {
    let folder = Folder::new();
    for scene in [
        "morph demo:cars --from bar:Cylinders --to pie:Origin --theme dark --at 0.6",
        "morph demo:cars --from table --to parallel --at 0.5",
        "morph demo:zipcodes --from map --to map",
        "pixelplex demo:provinces --at 0.5",
        "pixelplex demo:files --at 0.5",
        "pixelplex demo:links --at 0.5",
        "transmogrify --example rose --at 0.5",
        "play demo:explore",
        "pixelplex demo:cars --max-lines 0 --at 0.5",
    ] {
        assert_alike(&folder, scene);
    }
    let svg = folder.text("a.svg");
    assert!(svg.find("<image").unwrap() < svg.rfind(">Horsepower</text>").unwrap());
}

#[test]
fn text_stays_text_and_a_story_has_a_page_for_each_step() {
    let folder = Folder::new();
    let title = "</text><script>a & b\u{1} Größe ≥ 5 ☃ سلام";
    for name in ["a.svg", "a.pdf"] {
        assert!(
            folder.command(&format!("play demo:tour -o {name}")).args(["--title", title]).status().unwrap().success()
        );
    }
    let svg = folder.text("a.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    let words = |node: roxmltree::Node| {
        String::from_iter(node.descendants().filter(|own| own.is_text()).filter_map(|own| own.text()))
    };
    assert!(texts.map(words).any(|text| text == title.replace('\u{1}', " ")) && svg.contains("@font-face"));

    assert!(tool(&folder, "pdfinfo a.pdf").lines().any(|line| line.starts_with("Pages:") && line.ends_with(" 6")));
    let second = tool(&folder, "pdftotext -f 2 -l 2 a.pdf -");
    assert!(second.contains("The dots pack into bars.") && second.contains("Größe ≥ 5 ☃"), "{second}");
    let fonts = tool(&folder, "pdffonts a.pdf");
    assert!(
        fonts.contains("Inter-Regular") && fonts.lines().skip(2).all(|font| font.contains("yes yes yes")),
        "{fonts}"
    );
}
