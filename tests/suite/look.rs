//! The words, formats, colours and layers of a chart, as its SVG and its pixels have them.

use std::io::Cursor;

use image::{AnimationDecoder, Rgba, RgbaImage};

use crate::support::{Folder, difference, pixels_near};

const SHOPS: &str = "shop,day,sales,share,flag\n\
    North,2024-03-01,1200.5,0.25,red.png\nNorth,2024-05-01,2400,0.5,red.png\n\
    South,2024-03-01,4774318,0.125,none.png\nSouth,2024-05-01,900,0.75,none.png\n";
const RED: [u8; 3] = [255, 0, 0];

fn shops() -> Folder {
    let folder = Folder::new();
    folder.write("shops.csv", SHOPS);
    RgbaImage::from_pixel(30, 20, Rgba([255, 0, 0, 255])).save(folder.path("red.png")).unwrap();
    RgbaImage::from_pixel(30, 20, Rgba([0, 0, 0, 255])).save(folder.path("none.png")).unwrap();
    folder
}

/// Each text of a command's picture, with its height in pixels.
fn sized_texts(folder: &Folder, line: &str) -> Vec<(String, f64)> {
    folder.run(&format!("{line} -o picture.svg"));
    let text = folder.text("picture.svg");
    let document = roxmltree::Document::parse(&text).unwrap();
    let number = |text: Option<&str>| text.unwrap().parse::<f64>().unwrap();
    let root = document.root_element();
    let scale = number(root.attribute("width")) / number(root.attribute("viewBox").unwrap().split(' ').nth(2));
    let of = |node: roxmltree::Node| {
        let words = node.descendants().filter(|own| own.is_text()).filter_map(|own| own.text());
        (words.collect(), number(node.attribute("font-size")) * scale)
    };
    document.descendants().filter(|node| node.has_tag_name("text")).map(of).collect()
}

fn texts(folder: &Folder, line: &str) -> Vec<String> {
    sized_texts(folder, line).into_iter().map(|(text, _)| text).collect()
}

#[track_caller]
fn assert_has(texts: &[String], wanted: &[&str]) {
    assert!(wanted.iter().all(|text| texts.iter().any(|own| own == text)), "wanted {wanted:?} in {texts:?}");
}

#[test]
fn a_users_words_stay_text_and_take_the_place_of_the_files() {
    let words = "--title '<b>Up & away</b>' --subtitle '</text><script>' --source 'Source: us' --name sales=Takings";
    let texts = texts(&shops(), &format!("chart shops.csv --view 'bar:shop,mean(sales)' {words} --name shop="));
    assert_has(&texts, &["<b>Up & away</b>", "</text><script>", "Source: us", "Takings"]);
    assert!(!texts.iter().any(|text| text.contains("sales") || text == "shop" || text.contains("rows")), "{texts:?}");
}

#[test]
fn a_titled_chart_counts_only_the_rows_that_are_out_of_view() {
    let line = "chart shops.csv --view scatter:share,sales --title T --domain share=0.2..1";
    assert_has(&texts(&shops(), line), &["1 outside the axes"]);
    assert!(!texts(&shops(), &format!("{line} --hide counts")).iter().any(|text| text.contains("outside")));
}

#[test]
fn formats_and_locales_write_values_ticks_and_times() {
    let folder = shops();
    let bars = "chart shops.csv --view 'bar:shop,max(share)' --number-format share=.1%";
    assert_has(&texts(&folder, bars), &["50.0%", "75.0%"]);
    let german = "chart shops.csv --view bar:shop,sales --locale de-DE --number-format 'sales={,.2f} €'";
    assert_has(&texts(&folder, german), &["3.600,50 €", "4.775.218,00 €"]);
    let months = "chart shops.csv --view line:day,share --color shop --locale fr-FR --number-format 'day=%B %Y'";
    assert_has(&texts(&folder, months), &["avril 2024", "North", "South"]);
}

#[test]
fn what_cannot_be_used_is_named() {
    let folder = shops();
    folder.write("bad.ttf", "no font");
    folder.write("bad.png", "no picture");
    folder.write("bad.toml", "[look]\ncolour-of-sky = 1");
    for (flag, status, named) in [
        ("--number-format sales=.2q", 1, ".2q"),
        ("--number-format day=.2f", 1, ".2f"),
        ("--locale xx-YY", 2, "xx-YY"),
        ("--background-color blurple", 2, "blurple"),
        ("--colors North=blurple", 2, "blurple"),
        ("--palette viridiss", 2, "viridiss"),
        ("--font bad.ttf", 1, "bad.ttf"),
        ("--font 'No Such Family'", 1, "No Such Family"),
        ("--logo bad.png", 1, "bad.png"),
        ("--style bad.toml", 1, "colour-of-sky"),
        ("--rule sales=many", 1, "many"),
        ("--band nothing=1..2", 1, "nothing"),
    ] {
        folder.refuses(&format!("chart shops.csv --view bar:shop,sales {flag} -o a.png"), status, &[named]);
    }
}

#[test]
fn colours_go_by_name_and_a_house_style_fills_in_what_is_not_given() {
    let folder = shops();
    folder
        .write("house/style.toml", "[look]\nbackground-color = '#102030'\ncolors = { North = 'lime', South = 'blue' }");
    let picture = folder.picture("chart shops.csv --view bar:shop --style house/style.toml --colors South=red");
    assert_eq!(picture[(0, 0)], Rgba([0x10, 0x20, 0x30, 255]));
    let [north, south] = [[0, 255, 0], RED].map(|color| pixels_near(&picture, color));
    assert!(north.len() > 50_000 && south.len() > 50_000);
    assert!(north.iter().all(|&(x, _)| x < 660) && south.iter().all(|&(x, _)| x > 620));
}

#[test]
fn a_logo_lies_in_the_corner_and_an_icon_on_its_own_bar() {
    let folder = shops();
    let logo = pixels_near(&folder.picture("chart shops.csv --view bar:shop --logo red.png"), RED);
    assert!(logo.len() > 300 && logo.iter().all(|&(x, y)| x > 1100 && y < 80));
    let icon = pixels_near(&folder.picture("chart shops.csv --view bar:shop --icons flag"), RED);
    assert!(icon.len() > 300 && icon.iter().all(|&(x, _)| x < 640));
}

#[test]
fn no_text_of_an_upright_video_is_under_24_pixels_and_long_words_wrap() {
    let (folder, title) = (Folder::new(), "The cars of three continents grew lighter and more frugal over the years");
    let views = ["scatter:Weight,MPG", "bar:Cylinders", "bar:Name,MPG --top 30", "line:Year,mean(MPG)", "donut:Origin"];
    for view in
        views.into_iter().chain(["area:Year,count", "box:MPG,Cylinders", "heatmap:Weight,MPG", "treemap:Origin"])
    {
        let line =
            format!("chart demo:cars --view {view} --color Origin --size 1080x1920 --title '{title}' --source S");
        let texts = sized_texts(&folder, &line);
        assert!(texts.iter().all(|(_, size)| *size >= 23.99), "{view}: {texts:?}");
        let largest = texts.iter().find(|(text, _)| text.starts_with("The cars")).unwrap().1;
        let lines = Vec::from_iter(texts.iter().filter(|(_, size)| *size == largest).map(|(text, _)| text.as_str()));
        assert!(lines.len() > 1 && lines.join(" ") == title, "{view}: {lines:?}");
    }
}

#[test]
fn rules_bands_and_trends_lie_at_their_values() {
    let folder = Folder::new();
    // The least squares line is y = 2 + 0.6 x.
    folder.write("a.csv", "x,y\n0,1\n0,3\n10,7\n10,9\n");
    let plot = "chart a.csv --view scatter:x,y --palette red --opacity 1";
    let plain = folder.picture(plot);
    // The outermost dots give the scales.
    let dots = pixels_near(&plain, RED);
    let middle = |is_left: bool, is_low: bool| {
        let own = Vec::from_iter(
            dots.iter().filter(|(x, y)| (*x < 640) == is_left && if is_low { *y > 590 } else { *y < 130 }),
        );
        [own.iter().map(|at| at.0).sum::<u32>(), own.iter().map(|at| at.1).sum()]
            .map(|sum| f64::from(sum) / own.len() as f64)
    };
    let ([left, bottom], [right, top]) = (middle(true, true), middle(false, false));
    let in_units = |(x, y): (u32, u32)| {
        (10.0 * (f64::from(x) - left) / (right - left), 1.0 + 8.0 * (f64::from(y) - bottom) / (top - bottom))
    };
    let changed = |flag: &str| {
        let layered = folder.picture(&format!("{plot} {flag}"));
        Vec::from_iter(
            layered
                .enumerate_pixels()
                .filter(|(x, y, pixel)| plain[(*x, *y)] != **pixel)
                .map(|(x, y, _)| in_units((x, y))),
        )
    };
    let rule = changed("--rule y=4");
    assert!(rule.len() > 1000 && rule.iter().all(|(_, y)| (y - 4.0).abs() < 0.03));
    let band = changed("--band x=2.5..5");
    assert!(band.len() > 150_000 && band.iter().all(|(x, _)| (2.48..5.02).contains(x)));
    let trend = changed("--trend linear");
    assert!(trend.len() > 1000 && trend.iter().all(|(x, y)| (y - 2.0 - 0.6 * x).abs() < 0.05));
}

#[test]
fn a_step_cuts_to_a_file_that_shares_nothing() {
    let folder = shops();
    folder.write("pets.csv", "pet,legs\ncat,4\nhen,2\n");
    let story = |cut: bool| {
        let first = "version = 3\ndata.file = 'shops.csv'\nchart.color = 'shop'\n[[step]]\nview = 'bar:shop'\n";
        folder.write("s.toml", format!("{first}[[step]]\nview = 'bar:pet,legs'\ndata.file = 'pets.csv'\ncut = {cut}"));
    };
    story(false);
    folder.refuses("play s.toml -o a.png", 1, &["step 2"]);
    story(true);
    assert_eq!(folder.run("play s.toml --values -").stdout, b"label,value\ncat,4\nhen,2\n");
    assert!(difference(&folder.picture("play s.toml"), &folder.picture("chart pets.csv --view bar:pet,legs")) < 0.01);
}

#[test]
fn a_loop_rests_on_its_last_frame_unless_its_frames_are_fixed() {
    let folder = shops();
    let seconds = |flags: &str| {
        folder.run(&format!("morph shops.csv --from bar:shop --to pie:shop --size 160x120 {flags} -o a.gif"));
        let frames = image::codecs::gif::GifDecoder::new(Cursor::new(folder.bytes("a.gif"))).unwrap().into_frames();
        frames.map(|frame| std::time::Duration::from(frame.unwrap().delay()).as_secs_f64()).sum::<f64>()
    };
    assert!(seconds("") > seconds("--hold 0") + 0.9);
    assert!((seconds("--hold 3") - seconds("--hold 0") - 3.0).abs() < 0.11);
    assert!((seconds("--fps 10 --duration 2") - 2.0).abs() < 0.01);
}
