//! Hierarchies from JSON, tables and directories.

use vizmorph::data::{Dataset, Hierarchy, Loaded, ReadOptions, read};

use super::{assert_says, assert_warns, cells, load, load_with, refusal};

pub(super) const NESTED: &str = r#"{"name": "all", "children": [
    {"name": "a", "children": [{"name": "x", "size": 1}, {"name": "y", "size": 2}]}, {"name": "b", "size": 4}]}"#;
pub(super) const PARENTS: &str = "id,name,parent,size\n4,x,2.0,1\n1,all,,\n2,a,1.0,\n5,y,2.0,2\n3,b,1.0,4\n";

fn tree(loaded: Loaded) -> Hierarchy {
    match loaded.dataset {
        Dataset::Hierarchy(tree) => tree,
        other => panic!("not a hierarchy: {other:?}"),
    }
}

fn outline(tree: &Hierarchy) -> String {
    tree.nodes().map(|node| format!("{}={}", tree.path(node), tree.size(node))).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_way_of_writing_a_hierarchy_gives_the_same_tree() {
    for (text, toml) in [
        (NESTED, ""),
        (PARENTS, ""),
        ("name,parent,value\na,all,\nb,all,4\nx,a,1\ny,a,2\n", ""),
        ("path,bytes\n/a/x,1\n/a/y,2\n/b,4\n", ""),
        ("id,value\nall,\nall.a,\nall.a.x,1\nall.a.y,2\nall.b,4\n", ""),
        ("where,n,m\na > x,1,0\na > y,2,0\nb,4,0\n", "path-column = 'where'\nsize-column = 'n'"),
        (r#"{"a": {"x": 1, "y": 2}, "b": 4}"#, "kind = 'hierarchy'"),
    ] {
        assert_eq!(outline(&tree(load_with("x", text, toml))), "=7 a=3 b=4 a/x=1 a/y=2", "{text}");
    }
    assert_eq!(cells(load(NESTED)), "path|name|size / b|b|4 / a/x|x|1 / a/y|y|2");
}

#[test]
fn rows_are_grouped_by_categories() {
    let text = "land,town,n\na,x,1\na,y,2\na,x,4\nb,,8\n";
    assert_eq!(
        outline(&tree(load_with("x", text, "group-by = ['land', 'town']"))),
        "=15 a=7 b=8 a/x=5 a/y=2 b/(missing)=8"
    );
    let counted = Hierarchy::from_groups(&load(text).into_table().unwrap(), &["land"], None).unwrap();
    assert_eq!(outline(&counted), "=4 a=3 b=1");
}

#[test]
fn a_parent_keeps_a_larger_size_but_not_a_smaller_one() {
    let with_size = |size: u32| load(NESTED.replace("\"a\",", &format!("\"a\", \"size\": {size},")));
    assert_warns(&with_size(2), &["\"a\"", "sum"]);
    assert_eq!((tree(with_size(2)).size(0), tree(with_size(10)).size(0)), (7.0, 14.0));
}

#[test]
fn negative_sizes_and_cycles_are_refused_naming_the_node() {
    assert_says(&refusal("kind,n\nrent,5\nrent,-1\n", "group-by = ['kind']"), &["\"rent\"", "negative"]);
    assert_says(&refusal("id,parent\nroot,\nleaf,loop\nloop,loop\n", ""), &["\"loop\"", "cycle"]);
    assert_says(&refusal("id,parent\na,b\nb,a\n", ""), &["cycle"]);
}

#[test]
fn a_thousand_levels_are_read_and_more_are_refused() {
    let nested = |depth: usize| format!("{}{{\"size\": 1}}{}", "{\"children\": [".repeat(depth), "]}".repeat(depth));
    assert_eq!(tree(load(nested(1000))).nodes().len(), 1001);
    assert_says(&refusal(nested(1001), ""), &["limit of 1000"]);
}

#[test]
fn a_directory_gives_sizes_and_types_without_following_links() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    std::fs::create_dir(root.join("docs")).unwrap();
    std::fs::write(root.join("docs/a.TXT"), "abc").unwrap();
    std::fs::write(root.join("run"), "12345").unwrap();
    let read = || read(root, &ReadOptions::default()).unwrap();
    assert_eq!(cells(read()), "name|path|size|type / run|run|5|(none) / a.TXT|docs/a.TXT|3|txt");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(root, root.join("loop")).unwrap();
        assert_eq!(outline(&tree(read())), "=8 docs=3 loop=0 run=5 docs/a.TXT=3");
    }
}
