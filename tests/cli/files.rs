//! Reading files as editors save them, and writing them whole.

use super::*;

/// A text as various editors would save it. Each has Latin-1 or wide characters in a comment.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        marked.clone().into(),
        marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").trim_end().into(),
        text.replace(' ', "\u{A0}").into(),
        text.chars().map(|latin| latin as u8).collect(),
    ]
}

#[test]
fn every_kind_of_file_is_decoded_alike() {
    for program in as_saved(&format!("-- café\n{FACTORIAL}")) {
        Folder::new().with("p.ccfl", program).run(&["eval", "p.ccfl", "-e", "fac 4"]).gives(0, "24\n");
    }
    for process in as_saved("% café\na.\na :- b.\n") {
        Folder::new().with("p.lmn", process).run(&["eval", "p.lmn", "--hide-rules"]).gives(0, "b\n");
    }
    for session in as_saved("ccfl> 1 + -- café\n....> 2\n3\n") {
        Folder::new().with("s", session).run(&["replay", "--check", "s"]).gives(0, "");
    }
    for input in as_saved("1 + -- café\n 2\n:type 'a'\n") {
        Folder::new().pipe(&[], input).gives(0, "3\n'a' :: Char\n");
    }
}

#[test]
fn what_is_no_source_is_refused_by_name() {
    let folder = Folder::new()
        .with("dir/fac.ccfl", FACTORIAL)
        .with("binary", b"\x7fELF\x02\0\0")
        .with("latin", b"def s = \"caf\xe9\"");
    folder.run(&["check", "dir"]).gives(2, "").says("`dir`: it is a directory");
    folder.run(&["check", "dir/fac"]).gives(2, "").says("no such file").says("`fac.ccfl`");
    folder.run(&["check", "binary"]).gives(2, "").says("binary file");
    folder.run(&["check", "latin"]).gives(2, "").says("latin:1:9").says("UTF-8");
    folder.with("huge", vec![b' '; (16 << 20) + 1]).run(&["check", "huge"]).gives(2, "").says("16 MiB");
}

#[test]
fn an_output_file_gets_the_format_of_its_name() {
    let folder = Folder::new().with("old.svg", "old");
    folder.run(&["trace", "-e", "1 + 2", "-o", "old.svg"]).gives(0, "");
    assert!(folder.read("old.svg").trim_end().ends_with("</svg>"));
    folder.pipe(&[], ":export new.tex 0..1 1 + 2").gives(0, "").says("Wrote new.tex");
    assert!(folder.read("new.tex").contains("\\end{tikzpicture}"));
}

#[test]
fn a_failed_write_leaves_all_as_it_was() {
    let folder = Folder::new().with("old.txt", "old").with("p.ccfl", FACTORIAL);
    folder.run(&["trace", "-e", "1 + 2", "--steps", "7..", "-o", "old.txt"]).gives(2, "").says("ends at step 1");
    folder.run(&["trace", "-e", "1", "-o", "nowhere/new.txt"]).gives(2, "").says("cannot write `nowhere/new.txt`");
    folder.run(&["trace", "p.ccfl", "-e", "1", "-o", "./p.ccfl"]).gives(2, "").says("loaded program");
    folder.pipe(&["p.ccfl"], ":save p.ccfl\n:save .\nfac 3").gives(0, "6\n").says("loaded program").says("directory");
    assert_eq!((folder.read("old.txt"), folder.read("p.ccfl")), ("old".into(), FACTORIAL.into()));
    assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_a_stream_is_added_to() {
    let folder = Folder::new().with("log", "old\n").with("target", "");
    let trace = |output| ["trace", "-e", "1", "--format", "terms", "-o", output];
    std::os::unix::fs::symlink("target", folder.path("link")).unwrap();
    folder.run(&trace("link")).gives(0, "");
    assert!(folder.path("link").is_symlink() && folder.read("target").ends_with(" 1\n"));
    let log = std::fs::File::options().append(true).open(folder.path("log")).unwrap();
    assert!(folder.command(&trace("/dev/stdout")).stdout(log).status().unwrap().success());
    assert_eq!(folder.read("log"), format!("old\n{}", folder.read("target")));
}

#[cfg(unix)]
#[test]
fn a_dangling_link_is_written_through() {
    let folder = Folder::new().with("figures/other", "");
    for (target, link) in [("figures/inner", "outer"), ("new", "figures/inner"), ("loop", "loop"), ("no/new", "lost")] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    let trace = |output| folder.run(&["trace", "-e", "1", "--format", "terms", "-o", output]);
    trace("outer").gives(0, "");
    assert!(folder.read("figures/new").ends_with(" 1\n"));
    trace("loop").gives(2, "").says("circle");
    trace("lost").gives(2, "").says("no such file");
    assert!(["outer", "figures/inner", "loop", "lost"].iter().all(|link| folder.path(link).is_symlink()));
}

#[test]
fn a_figure_too_large_for_viewers_is_written_with_a_warning() {
    let folder = Folder::new().with("p.ccfl", FACTORIAL);
    let trace = |query| folder.run(&["trace", "p.ccfl", "-e", query, "-o", "new.svg"]);
    trace("let f n = if n == 0 then 0 else f (n - 1) in f 200").gives(0, "").says("pixels tall").says("32,767");
    assert!(folder.read("new.svg").ends_with("</svg>\n"));
    assert_eq!(trace("fac 3").gives(0, "").err, "");
}
