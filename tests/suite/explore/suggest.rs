use serde_json::Value;

use crate::support::Folder;

fn suggested(folder: &Folder, line: &str) -> Vec<Value> {
    let mut command = folder.command(&format!("suggest {line} --json"));
    // With these, no adapter can be found.
    let output = command.env("VK_DRIVER_FILES", "none").env("__EGL_VENDOR_LIBRARY_FILENAMES", "none").output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn columns<'a>(list: &'a [Value], change: &str) -> Vec<&'a str> {
    list.iter().filter(|own| own["change"] == change).map(|own| own["column"].as_str().unwrap()).collect()
}

#[test]
fn all_the_flags_count_as_one_demonstration_and_are_answered_best_first() {
    let folder = Folder::new();
    let rows = (0..20).map(|row| format!("n{row},{},{row},{},7\n", ["a", "b"][row % 2], 100 - 5 * row));
    folder.write("t.csv", format!("name,kind,up,down,same\n{}", String::from_iter(rows)));
    let shown =
        "--paint 0=red --paint 1=#00f --move 2=0.1,0.9 --move 19=1,0 --resize 3=0.8 --resize 18=0.1 --stack 4,6,8";
    let list = suggested(&folder, &format!("t.csv {shown}"));
    let found = ["bar", "color", "size", "x", "y"].map(|change| columns(&list, change));
    assert_eq!(found, [["kind"], ["kind"], ["down"], ["up"], ["down"]]);
    for own in &list {
        assert!(own["relevance"] == 1.0 && own["view"].is_string(), "{own}");
        assert!(own["reason"].as_str().unwrap().contains(own["column"].as_str().unwrap()), "{own}");
    }
}

#[test]
fn a_task_ranks_views_that_can_be_drawn() {
    let folder = Folder::new();
    let list = suggested(&folder, "demo:cars --task correlation");
    assert_eq!(Vec::from_iter(list.iter().map(|own| own["view"].as_str().unwrap())), ["line", "scatter", "bar"]);
    assert_eq!([&list[1]["x"], &list[1]["y"]], ["Displacement", "Weight"]);
    assert_eq!(suggested(&folder, "demo:cars --task retrieve-value")[0]["view"], "table");
    let sort = suggested(&folder, "demo:cars --view bar:Origin --move-bar USA=0");
    assert_eq!([&sort[0]["change"], &sort[0]["order"]], ["sort", "descending"]);
}

#[test]
fn a_wrong_demonstration_is_refused_with_its_cause() {
    let folder = Folder::new();
    for (flags, status, said) in [
        ("", 2, "--paint"),
        ("--paint 3", 2, "ROW=COLOR"),
        ("--paint 3=reddish", 2, "ROW=COLOR"),
        ("--move 3=0.5", 2, "ROW=X,Y"),
        ("--move 3=NaN,0", 2, "from 0 to 1"),
        ("--resize 3=2", 2, "from 0 to 1"),
        ("--stack 3,3", 2, "two different rows"),
        ("--task dance", 2, "correlation"),
        ("--view splom --paint 1=red", 2, "bar:GROUP"),
        ("--paint 406=red", 1, "0 to 405"),
        ("--view bar:Colour --paint 1=red", 1, "Colour"),
        ("--view bar:Origin --move-bar Mars=0", 1, "Japan"),
    ] {
        folder.refuses(&format!("suggest demo:cars --json {flags}"), status, &[said]);
    }
}
