//! Which commands let a program write to the disk, and where its messages go.

use super::*;

const COPIES: &str = r#"import Debug.Trace
import System.IO
main = do
  text <- readFile "in"
  writeFile "out" text
  withFile "./out" AppendMode (\h -> hPutStr h "!")
  appendFile "in" "?"
  mapM readFile ["in", "out"] >>= putStrLn . unwords
"#;

fn folder() -> Folder {
    Folder::new().with("Copies.hs", COPIES).with("in", "é")
}

#[test]
fn eval_and_a_query_at_the_prompt_write_to_the_disk() {
    let folder = folder();
    folder.run(&["eval", "Copies.hs"]).gives(0, "é? é!\n");
    folder.pipe(&["Copies.hs"], "main").gives(0, "é?? é?!\n");
    assert_eq!([folder.read("in"), folder.read("out")], ["é??", "é?!"]);
}

#[test]
fn every_other_command_keeps_what_is_written_inside_its_run() {
    let folder = folder().with("out", "old").with("s", "ccfl> :load Copies.hs\nccfl> main\n");
    for command in ["derive", "trace", "compare", "explore"] {
        let ran = folder.run(&[command, "Copies.hs", "-e", "main"]);
        assert!(ran.out.contains(if command == "trace" { "wrote to the file \"./out\"" } else { "? " }), "{command}");
    }
    assert_eq!(folder.pipe(&["Copies.hs"], ":compare main").out.matches("é? é!").count(), 4);
    assert!(folder.run(&["replay", "s"]).out.contains("é? é!"));
    assert_eq!([folder.read("in"), folder.read("out")], ["é", "old"]);
}

#[test]
fn a_file_that_cannot_be_opened_is_the_same_error_in_every_command() {
    for command in ["eval", "derive"] {
        let run = |query| folder().run(&[command, "Copies.hs", "-e", query]);
        run("writeFile \"no/such\" \"\"").says("no/such: openFile: does not exist (No such file or directory)");
        run("readFile \".\"").says(".: openFile: inappropriate type (is a directory)");
    }
}

#[test]
fn a_trace_goes_to_standard_error_and_is_no_part_of_the_answer() {
    folder().run(&["eval", "Copies.hs", "-e", "[trace \"hit\" 1]"]).gives(0, "[1]\n").says("hit\n");
}

#[test]
fn the_export_names_what_it_refuses() {
    for (query, what) in [
        ("Control.Monad.ST.runST (Data.STRef.newSTRef 1 >>= Data.STRef.readSTRef)", "references"),
        ("sum (Data.Array.listArray (0, 0) [1])", "arrays"),
        ("trace \"\" 1", "`Debug.Trace`"),
    ] {
        let ran = folder().run(&["compile", "Copies.hs", "--dialect", "slim", "-e", query]);
        ran.says(&format!("{what} cannot be exported to LMNtal"));
    }
}
