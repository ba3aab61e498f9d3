//! The web page in a real browser. It needs Chromium: `cargo test --test browser -- --ignored`.

#![cfg(unix)]

mod chromium;

use std::path::{Path, PathBuf};
use std::process::Command;

use chromium::Browser;
use serde_json::json;

const FIGURE_1: &str = "add (addOne (6 + 1)) (addOne 8)";
const AWKWARD: &str = "</script><b id=x>&amp;<!--<script>{{style}}";

fn write_page(folder: &Path, name: &str, arguments: &[&str]) -> PathBuf {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ccfl"));
    assert!(command.current_dir(folder).args(["trace", "-o", name]).args(arguments).status().unwrap().success());
    folder.join(name)
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_works_in_chromium() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path();
    let program = format!("-- 😀 {AWKWARD}\ndef add x y = x + y\ndef addOne = add 1\ndef say s = \"{AWKWARD}\" ++ s\n");
    std::fs::write(folder.join("<i>.ccfl"), &program).unwrap();
    let page = |name, arguments: &[&str]| write_page(folder, name, &[&["<i>.ccfl"], arguments].concat());
    let mut browser = Browser::start(&folder.join("profile"));
    browser.resize(1280, 800);

    let one = page("one.html", &["-e", FIGURE_1]);
    keys_buttons_and_slider_move(&mut browser, &one);
    two_runs_stand_side_by_side(&mut browser, &page("two.html", &["-e", FIGURE_1, "--versus", "outermost"]));
    the_lines_to_come_can_be_hidden(&mut browser, &one);
    let query = format!("say \"{AWKWARD}\"");
    text_stays_text(&mut browser, &page("awkward.html", &["-e", &query]), &query, &program);
    a_frame_can_hold_it(&mut browser, folder);
    without_scripts_the_derivation_shows(&mut browser, &one);

    for event in &browser.events {
        let method = event["method"].as_str().unwrap();
        assert!(
            !["Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"].contains(&method),
            "{event}"
        );
        if method == "Network.requestWillBeSent" {
            let url = event["params"]["request"]["url"].as_str().unwrap();
            assert!(url.starts_with("file://") && url.ends_with(".html") || url.starts_with("data:"), "{url}");
        }
    }
}

fn keys_buttons_and_slider_move(browser: &mut Browser, page: &Path) {
    browser.open(page, "#step=2");
    browser.shows(".place", &["step 2 of 12"]).shows(".state", &["add (addOne 7) (addOne 8)"]);
    browser.shows("text.next", &["addOne(8,Y)"]).press("Home").shows(".state", &[FIGURE_1]);
    let lines = browser.texts(".term");
    for line in &lines[1..] {
        browser.press("ArrowRight").shows(".state", &[line]).shows("[aria-current] .term", &[line]);
    }
    assert_eq!(browser.evaluate("location.hash"), "#step=12");
    browser.press("Home").press("Shift+ArrowRight").shows(".place", &["step 1 of 12"]);
    browser.press("t").press("End").press("ArrowLeft").shows(".place", &["step 11 of 12"]);
    browser.click("#slider", 0.5).shows(".place", &["step 6 of 12"]);
    browser.press("ArrowRight").shows(".place", &["step 7 of 12"]);
    browser.click("#first", 0.5).press("Tab").press("Tab").press("Enter").shows(".place", &["step 1 of 12"]);
    browser.click("li:last-child", 0.5).shows(".state", &["17"]);
    browser.evaluate("location.hash = 'step=5'");
    browser.shows(".place", &["step 5 of 12"]);
}

fn two_runs_stand_side_by_side(browser: &mut Browser, page: &Path) {
    browser.open(page, "#step=2,1");
    browser.shows(".state", &["add (addOne 7) (addOne 8)", "addOne (6 + 1) + addOne 8"]);
    browser.press("End").shows(".state", &["17", "17"]).press("Home").press("ArrowRight");
    browser.shows(".state", &["add (addOne 7) (addOne 8)", "addOne (6 + 1) + addOne 8"]);
    let tops = "new Set([...document.querySelectorAll('.lines')].map(lines => lines.offsetTop)).size";
    assert_eq!(browser.evaluate(tops), 1);
    browser.resize(390, 800);
    assert_eq!(browser.evaluate(tops), 2);
    browser.press("Home");
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
    // Both derivations are on the first screen, above any picture.
    let below = "Math.min(innerHeight, document.querySelector('.picture').offsetTop)";
    let lines = "[...document.querySelectorAll('.lines')]";
    assert_eq!(browser.evaluate(&format!("{lines}.every(it => it.offsetTop + it.offsetHeight <= {below})")), true);
}

fn the_lines_to_come_can_be_hidden(browser: &mut Browser, page: &Path) {
    browser.open(page, "#hide");
    browser.shows(".term", &[FIGURE_1]).shows("dt", &[]).press("ArrowRight");
    browser.shows(".term", &[FIGURE_1, "add (addOne 7) (addOne 8)"]).shows("dt", &["fired"]);
    assert_eq!(browser.evaluate("location.hash"), "#step=2&hide");
    assert_eq!(browser.press("h").shows("dt", &["fired", "next"]).texts(".term").last().unwrap(), "17");
    assert_eq!(browser.click("#hide", 0.5).texts(".term").len(), 2);
}

fn text_stays_text(browser: &mut Browser, page: &Path, query: &str, program: &str) {
    browser.open(page, "");
    browser.shows("h1", &[query]).shows(".state", &[query]).shows(".source pre", &[program]);
    browser.shows(".source h3 span", &["<i>.ccfl"]);
    assert!(browser.texts(".source mark")[0].ends_with(&format!("say s = \"{AWKWARD}\" ++ s")));
    browser.press("End").shows(".state", &[&format!("\"{AWKWARD}{AWKWARD}\"")]);
    assert_eq!(
        browser.evaluate("[document.title, document.scripts.length, document.querySelectorAll('#x, i').length]"),
        json!([query, 2, 0])
    );
}

fn a_frame_can_hold_it(browser: &mut Browser, folder: &Path) {
    // Given as text, the page has the origin of the frame's owner, so the test can look inside.
    let page = std::fs::read_to_string(folder.join("one.html")).unwrap().replace('&', "&amp;").replace('"', "&quot;");
    let host = format!("<!DOCTYPE html><meta charset=utf-8><iframe width=360 height=600 srcdoc=\"{page}\"></iframe>");
    std::fs::write(folder.join("host.html"), host).unwrap();
    browser.open(&folder.join("host.html"), "");
    browser.click("iframe", 0.01).press("End");
    assert_eq!(browser.evaluate("frames[0].document.querySelector('.state').textContent"), "17");
}

fn without_scripts_the_derivation_shows(browser: &mut Browser, page: &Path) {
    browser.call("Emulation.setScriptExecutionDisabled", json!({"value": true}));
    browser.open(page, "");
    let lines = browser.shows("nav", &[]).texts(".term");
    assert_eq!([&lines[0], &lines[lines.len() - 1]], [FIGURE_1, "17"]);
    assert!(browser.texts(".figure text").contains(&"W=6+1".to_string()));
}
