//! Tables in JSON.

use super::{assert_says, assert_tables, assert_warns, cells, load, load_with, refusal};

#[test]
fn a_table_is_read_in_each_shape_that_programs_write() {
    let shapes = [
        r#"[{"a": 1, "b": "x"}, {"b": "y", "a": 2}]"#,
        "{\"a\": 1, \"b\": \"x\"}\r\n\r\n{\"a\": 2, \"b\": \"y\"}",
        "{\n\"a\": 1, \"b\": \"x\"\n}\n{\n\"a\": 2, \"b\": \"y\"\n}",
        r#"{"a": [1, 2], "b": ["x", "y"]}"#,
        r#"{"a": {"0": 1, "1": 2}, "b": {"0": "x", "1": "y"}}"#,
        r#"{"columns": ["a", "b"], "index": [0, 1], "data": [[1, "x"], [2, "y"]]}"#,
        r#"[["a", "b"], [1, "x"], [2, "y"]]"#,
        r#"{"ok": true, "result": {"rows": [{"a": 1, "b": "x"}, {"a": 2, "b": "y"}]}}"#,
        r#"[{"page": 1}, [{"a": 1, "b": "x"}, {"a": 2, "b": "y"}]]"#,
        "// saved by hand\n[{\"a\": \"1\", \"b\": \"x\",}, /* next */ {\"a\": 2.0, \"b\": \"y\"},]",
    ];
    assert_tables(&shapes.map(|text| (text, "a|b / 1|x / 2|y")));
}

#[test]
fn records_may_differ_and_nest() {
    assert_tables(&[
        (r#"[{"a": 1}, {"p": {"x": 2}, "t": [1, 2]}, {"a": null}]"#, "a|p.x|t / 1|_|_ / _|2|[1,2] / _|_|_"),
        (r#"[{"a": NaN}, {"a": -Infinity}, {"a": 3, "u": "http://x/,]"}]"#, "a|u / _|_ / _|_ / 3|http://x/,]"),
        (r#"{"no": {"n": 5}, "se": {"n": 10}}"#, "key|n / no|5 / se|10"),
        (r#"[{"id": 9007199254740993}, {"id": 2}]"#, "id / 9007199254740993 / 2"),
        (r#"[{"who": "a", "children": 2}]"#, "who|children / a|2"),
        ("[3, 4]", "value / 3 / 4"),
    ]);
}

#[test]
fn a_bad_line_of_json_lines_is_skipped_and_reported() {
    let loaded = load("{\"a\": 1}\n{\"a\": \n{\"a\": 3}\n{\"a");
    assert_warns(&loaded, &["lines 2, 4"]);
    assert_eq!(cells(loaded), "a / 1 / 3");
}

#[test]
fn a_syntax_error_names_its_line() {
    assert_says(&refusal("[\n{\"a\": 1}\n{\"a\": 2}\n]", ""), &["JSON", "line 3"]);
}

#[test]
fn one_of_several_lists_can_be_chosen() {
    let text = r#"{"big": [{"a": 1}, {"a": 2}], "small": [{"b": 3}]}"#;
    assert_warns(&load(text), &["\"small\"", "`sheet`"]);
    assert_eq!(cells(load_with("x", text, "sheet = 'small'")), "b / 3");
}
