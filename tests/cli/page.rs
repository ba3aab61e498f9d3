//! The web page as a file. `tests/browser` drives it.

use serde_json::Value;

use super::*;

fn page(arguments: &[&str]) -> Ran {
    Folder::new().with("p.lmn", "a. a :- b.").run(&[&["trace", "--format", "html"], arguments].concat())
}

/// The steps of each run's states.
fn steps(page: &str) -> Vec<Vec<u64>> {
    let recordings = page.split("<script type=\"application/json\">").skip(1);
    let steps = |rest: &str| {
        let recording: Value = serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap();
        recording["states"].as_array().unwrap().iter().map(|state| state["step"].as_u64().unwrap()).collect()
    };
    recordings.map(steps).collect()
}

#[test]
fn a_page_has_the_chosen_states_and_shows_its_derivation_without_a_script() {
    let ran = page(&["-e", "2 * 3 + 1"]);
    assert_eq!((ran.status, steps(&ran.out)), (0, vec![vec![0, 1, 2, 3]]));
    assert!(ran.out.contains("{ 6 + 1 = 7 }</p><p class=\"term\">7</p>") && ran.out.contains("<ellipse"));
    assert_eq!(steps(&page(&["-e", "sum [1..9]", "--steps", "2..3,7"]).out), [[2, 3, 7]]);
    assert_eq!(steps(&page(&["p.lmn"]).out), [[0, 1]]);
    page(&["-e", "1", "--steps", "5.."]).gives(2, "").says("ends at step 0");
}

#[test]
fn a_page_says_why_its_run_stops_short() {
    for (query, status, notice) in
        [("1 / 0", 1, "error: division"), ("x + 1", 3, "Suspended"), ("sum [1..]", 4, "limit")]
    {
        let ran = page(&["-e", query, "--max-steps", "9"]);
        assert!(ran.status == status && ran.out.contains(&format!("class=\"notice\">{notice}")), "{query}");
    }
}

#[test]
fn two_hundred_steps_fit_in_a_megabyte_and_a_longer_run_is_cut() {
    // Each `<` and `&` takes several bytes, and each step changes many cells.
    let awkward = "<&".repeat(300);
    let query = format!("let t n s = if n == 0 then s else t (n - 1) s ++ t (n - 1) s in t 9 \"{awkward}\"");
    for versus in [&[][..], &["--versus", "value"]] {
        let ran = page(&[&["-e", &query, "--strategy", "none"], versus].concat());
        assert!(ran.says("the page is cut").out.len() <= 1_000_000 && ran.out.contains("It is cut after step"));
        assert!(steps(&ran.out).iter().all(|steps| steps.len() > 200), "{}", ran.err);
    }
}

#[test]
fn versus_adds_a_run_to_a_page_and_to_nothing_else() {
    let folder = Folder::new();
    folder.pipe(&[], ":export a.html --versus lazy fst (1, 2 + 3)").says("Wrote a.html");
    assert_eq!(steps(&folder.read("a.html")).iter().map(Vec::len).collect::<Vec<_>>(), [4, 2]);
    folder.run(&["trace", "-e", "1", "--versus", "need"]).gives(2, "").says("only a web page");
    page(&["-e", "1", "--versus", "fast"]).gives(2, "").says("`need`");
    page(&["p.lmn", "--versus", "need"]).gives(2, "").says("no strategies");
}
