//! The `.html` export, played in a real browser.

use std::process::Command;

use crate::support::Folder;

const TITLE: &str = "</title><script>document.title=\"taken\"</script> & @@frames@@ \"x\" onerror=\"y\"";

/// Added to the page. It moves the slider, presses play, and writes down what the page then shows.
const DRIVER: &str = r#"<script type="module">
const report = {title: document.title, alt: picture.ariaLabel, frames: +slider.max + 1, scripts: document.scripts.length};
const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
const ink = () => picture.getContext("2d").getImageData(0, 0, picture.width, picture.height).data.reduce((sum, value) => sum + value);
// Once the picture is another than `before`, and has come to rest.
const pixels = async before => {
  for (let last = before; ; last = ink(), await pause(400)) if (last !== before && last === ink()) return last;
};
(async () => {
  report.first = await pixels(0);
  slider.value = 3;
  slider.dispatchEvent(new Event("input"));
  report.scrubbed = await pixels(report.first);
  play.click();
  report.playing = play.textContent;
  while (play.textContent === "Pause") await pause(20);
  report.stopped = slider.valueAsNumber;
  report.last = await pixels(report.scrubbed);
  slider.value = 3;
  slider.dispatchEvent(new Event("input"));
  report.back = await pixels(report.last);
  console.log("report " + JSON.stringify(report) + " end");
})();
</script>"#;

#[test]
fn the_page_plays_and_scrubs_offline_and_a_title_stays_text() {
    let folder = Folder::new();
    let scene = "morph demo:cars --from scatter --to pie --size 320x240";
    assert!(
        folder
            .command(&format!("{scene} --fps 10 --duration 0.6 -o page.html"))
            .args(["--title", TITLE])
            .status()
            .unwrap()
            .success()
    );
    let page = folder.text("page.html");
    assert!(!page.contains("http://") && !page.contains("https://"));
    folder.write("driven.html", page + DRIVER);

    let names = ["chromium", "chromium-browser", "google-chrome"];
    let browser = names
        .into_iter()
        .find(|name| Command::new(name).arg("--version").output().is_ok())
        .expect("Chromium is installed");
    let mut command = Command::new(browser);
    command.args("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update".split(' '));
    command
        .args(["--disable-sync", "--enable-logging=stderr", "--remote-debugging-port=0"])
        .arg(format!("--user-data-dir={}", folder.path("profile").display()));
    // Its sandbox refuses to start for the superuser.
    #[cfg(unix)]
    command.args(
        (std::os::unix::fs::MetadataExt::uid(&folder.path("page.html").metadata().unwrap()) == 0)
            .then_some("--no-sandbox"),
    );
    command
        .arg(format!("file://{}", folder.path("driven.html").display()))
        .stderr(std::fs::File::create(folder.path("log")).unwrap());
    let _browser = crate::support::display::Running(command.spawn().unwrap());
    let report: serde_json::Value = crate::support::eventually("the page's report", || {
        let log = String::from_utf8_lossy(&folder.bytes("log")).into_owned();
        serde_json::from_str(log.split_once("\"report ")?.1.split_once(" end\"")?.0).ok()
    });

    assert_eq!(
        (report["title"].as_str(), report["alt"].as_str(), report["scripts"].as_u64()),
        (Some(TITLE), Some(TITLE), Some(3))
    );
    assert_eq!(
        (report["frames"].as_u64(), report["playing"].as_str(), report["stopped"].as_u64()),
        (Some(6), Some("Pause"), Some(5))
    );
    for (name, at) in [("first", "0"), ("scrubbed", "0.6"), ("last", "1"), ("back", "0.6")] {
        assert!(
            folder
                .command(&format!("{scene} --at {at} -o still.png"))
                .args(["--title", TITLE])
                .status()
                .unwrap()
                .success()
        );
        let expected: f64 = folder.image("still.png").iter().map(|&value| f64::from(value)).sum();
        assert!((report[name].as_f64().unwrap() / expected - 1.0).abs() < 0.004, "{name}");
    }
}
