//! `derive`, its formats, and marking with `--check`.

use serde_json::{Value, json};

use super::*;

const BY_NAME: &str = "square (1 + 2)\n= (1 + 2) * (1 + 2)\n= 9\n";
const BY_VALUE: &str = "square (1 + 2)\r\n→ square 3\r\n⇒ 3 × 3\r\n=> 9";

fn folder() -> Folder {
    let wide: Vec<u8> = format!("\u{FEFF}{BY_VALUE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    Folder::new().with("square.hs", "square x = x * x").with("ann.txt", BY_NAME).with("bob.txt", wide)
}

fn objects(ran: &Ran) -> Vec<Value> {
    ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn json_has_an_object_for_each_line() {
    assert_eq!(
        objects(&folder().run(&["derive", "square.hs", "-e", "square 3", "--format", "json"])),
        [
            json!({"step": 0, "term": "square 3", "depth": 0, "by": null, "function": null}),
            json!({"step": 1, "term": "3 * 3", "depth": 0, "by": "square x = x * x", "function": "square"}),
            json!({"step": 2, "term": "9", "depth": 0, "by": "3 * 3 = 9", "function": null}),
        ]
    );
}

#[test]
fn the_ending_of_a_file_chooses_the_format_and_text_stays_text() {
    let folder = folder();
    folder.run(&["derive", "square.hs", "-e", "False || null \"%{\"", "-o", "a.tex"]).gives(0, "");
    assert!(folder.read("a.tex").ends_with("\\ccflend\n") && !folder.read("a.tex").contains("\"%"));
    folder.pipe(&["square.hs"], ":export a.md False || True");
    assert!(folder.read("a.md").contains("| `False \\|\\| True` |"), "{}", folder.read("a.md"));
    assert_eq!(folder.run(&["derive", "square.hs", "-e", "1", "-o", "square.hs"]).status, 2);
}

#[test]
fn limits_and_errors_end_a_derivation_as_they_end_a_trace() {
    assert_eq!(folder().run(&["derive", "-e", "length [1..]", "--max-steps", "50"]).says("max-steps").status, 4);
    assert_eq!(folder().run(&["derive", "-e", "head []"]).says("no rule").status, 1);
    assert_eq!(folder().run(&["derive", "-e", "x + 1"]).says("waits").status, 3);
}

#[test]
fn each_file_gets_a_verdict() {
    let check = |files: &[&str]| {
        folder()
            .run(&[&["derive", "square.hs", "-e", "square (1 + 2)", "--strategy", "value", "--check"], files].concat())
    };
    check(&["bob.txt"]).gives(0, "bob.txt: right, 4 lines\n");
    check(&["ann.txt", "bob.txt"])
        .gives(1, "ann.txt:2: wrong, after 1 of 3 lines\nbob.txt: right, 4 lines\n")
        .says("next comes `square 3`")
        .says("right under `outermost`");
    check(&["none.txt", "bob.txt"]).gives(2, "none.txt: unreadable\nbob.txt: right, 4 lines\n");
    assert_eq!(
        objects(&check(&["ann.txt", "--format", "json"])),
        [json!({
            "file": "ann.txt", "verdict": "wrong", "lines": 3, "right": 1, "line": 2,
            "message": "under `value`, the run does not come to this line",
            "next": "square 3", "by": "1 + 2 = 3", "strategies": ["outermost"], "left_out": 0,
        })]
    );
}

#[test]
fn without_a_query_the_first_line_is_one() {
    folder()
        .run(&["derive", "--strategy", "name", "--check", "ann.txt", "square.hs"])
        .gives(0, "ann.txt: right, 3 lines, 2 left out\n");
}

#[test]
fn a_derivation_may_follow_any_choice() {
    let folder = Folder::new()
        .with("coin.ccfl", COIN)
        .with("0.txt", "coin a\n= a =:= 0\n= Success")
        .with("1.txt", "a =:= 1\n= Success");
    assert_eq!(folder.run(&["derive", "coin.ccfl", "-e", "coin a", "--check", "0.txt", "1.txt"]).status, 0);
    let query = "coin a & coin b & coin c & coin d & coin e & coin f & coin g & coin h & coin i & coin j";
    folder.run(&["derive", "coin.ccfl", "-e", query, "-o", "run.txt"]).gives(0, "");
    assert_eq!(folder.run(&["derive", "coin.ccfl", "-e", query, "--check", "run.txt", "--every-line"]).status, 0);
}

#[test]
fn a_bad_file_performs_nothing_and_keeps_no_other_from_its_verdict() {
    let folder = folder()
        .with("write.txt", "Ann\nwriteFile \"made.txt\" \"!\"\n= return ()")
        .with("read.txt", "getLine >>= putStr\n= putStr \"secret\"\n= return ()")
        .with("photo.txt", b"\x89PNG\r\n\0\0");
    let files = ["write.txt", "read.txt", "photo.txt", "bob.txt"];
    let ran = folder.pipe(
        &[&["derive", "square.hs", "--strategy", "value", "--format", "json", "--check"], &files[..]].concat(),
        "secret\n",
    );
    let verdicts: Vec<_> = objects(&ran).iter().map(|file| file["verdict"].clone()).collect();
    assert_eq!((ran.status, json!(verdicts)), (2, json!(["right", "wrong", "unreadable", "right"])));
    assert!(!folder.path("made.txt").exists());
}

#[test]
fn practice_judges_each_entry_and_ends_with_a_tally() {
    let practice =
        |entries| folder().pipe(&["practice", "square.hs", "-e", "square (1 + 2)", "--strategy", "value"], entries);
    let ran = practice("(1+2) * (1+2)\n?\nsquare (1+2)\n\nsqare 3\n--> 9  by arithmetic\nnever read\n");
    let (_, dialogue) = ran.out.split_once("\n\n").unwrap();
    let expected = "  square (1 + 2)
= (1+2) * (1+2)
    wrong: under `value`, the run does not come to this line
    this line is right under `outermost`
= ?
  square (1 + 2)
          ‾‾‾‾‾
= square (1+2)
    that is still the same line
= 
    { 1 + 2 = 3 }
  square 3
= sqare 3
    not judged: `sqare` is not defined
    did you mean `square`?
= --> 9  by arithmetic
    right; 1 line left out

That is the answer: 1 line right, 1 wrong, 1 shown, 1 left out.
";
    assert_eq!((ran.status, dialogue), (0, expected));
    assert_eq!(practice("square 3\n").status, 1);
    let ran = folder().pipe(&["square.hs"], ":practice --any-order square (1 + 2)\nsquare 3\n9\n6 * 7\n");
    assert!(ran.out.ends_with("2 lines right, 0 wrong, 0 shown, 1 left out.\n42\n"), "{ran:?}");
}

/// Each file is named after its strategy, and starts with its query.
#[test]
fn what_the_release_printed_is_right() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/released/derivations");
    let names: Vec<_> =
        released.read_dir().unwrap().map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    let mut marked = 0;
    for (program, language) in [("Book.hs", "haskell"), ("processes.ccfl", "ccfl")] {
        for strategy in ["value", "outermost", "need", "none"] {
            let files: Vec<_> =
                names.iter().filter(|name| name.starts_with(&format!("{language}-{strategy}-"))).collect();
            let mut command = Command::new(env!("CARGO_BIN_EXE_ccfl"));
            command.args(["derive", program, "--strategy", strategy, "--check"]).args(&files).current_dir(&released);
            let output = command.stdin(Stdio::null()).output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            marked += files.len();
        }
    }
    assert_eq!(marked + 2, names.len());
}
