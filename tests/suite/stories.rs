//! Saved scenes.

use crate::support::Folder;

#[test]
fn a_saved_scene_plays_the_same_after_its_folder_has_moved() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("here")).unwrap();
    folder.run("generate clusters --rows 300 -o here/data.csv");
    let flags = "--size 400x300 --theme dark --title 'A \"title\"' --color group --brush mass=30..70 --flip age --highlight 4 --seed 9";
    for scene in ["morph here/data.csv --from parallel --to table --timing basic", "pixelplex here/data.csv --sample 7"]
    {
        let drawn = folder.picture(&format!("{scene} {flags} --at 0.4 --save here/story.toml"));
        std::fs::rename(folder.path("here"), folder.path("there")).unwrap();
        assert!(folder.picture("play there/story.toml --at 0.4") == drawn, "{scene}");
        std::fs::rename(folder.path("there"), folder.path("here")).unwrap();
    }
}

#[test]
fn a_faulty_story_is_refused_with_its_line() {
    let folder = Folder::new();
    folder.write("a.toml", "version = 1\n[data]\nfile = 'demo:cars'\n[morph]\nfrom = 'table'\nto = 'paralel'\n");
    folder.refuses("play a.toml -o a.png", 1, &["a.toml", "line 6", "paralel"]);
    folder.write("b.toml", "version = 99\nnovelty = true\n");
    folder.refuses("play b.toml -o a.png", 1, &["version 99", "update"]);
}
