use super::*;
use crate::commands::workspace::{Subject, Workspace};
use crate::engine::{Language, Settings, Strategy};
use crate::host::Memory;
use crate::source::Source;

const HASKELL: &str = "\
import qualified Data.Map as M
data Tree = Leaf | Node Tree Int Tree deriving (Eq, Show)
grow 0 = Leaf
grow n = Node (grow (n - 1)) n (grow (n - 1))
total xs = go 0 xs
  where go sofar [] = sofar
        go sofar (y:ys) = go (sofar + y) ys
same x = x
sign n | n < 0 = -1 | n > 0 = 1 | otherwise = 0
counts xs = M.toList (M.fromListWith (+) [(sign x, 1.5) | x <- xs])
";

const CCFL: &str = "\
def feed 0 out = out =:= []
def feed n out = with rest in out =:= n : rest & feed (n - 1) rest
def eat xs r = xs =:= [] -> r =:= 0 | xs =:= y : ys -> eat ys r
";

fn load(name: &str, text: &str) -> Workspace {
    Workspace::load(&Memory::default(), vec![Source::new(name, text)], Language::Ccfl).unwrap().0
}

fn start(workspace: &Workspace, query: &str, strategy: Strategy) -> Box<dyn Engine> {
    let subject: Subject =
        workspace.process.clone().unwrap_or_else(|| workspace.query(&Source::new("<query>", query)).unwrap());
    subject.start(&Settings {
        strategy,
        language: workspace.program.language(),
        names_work: false,
        ..Settings::default()
    })
}

#[test]
fn the_figures_are_those_of_a_plain_run() {
    let (haskell, ccfl) = (load("Demo.hs", HASKELL), load("demo.ccfl", CCFL));
    let lmntal = load("demo.lmn", "n(0). up @@ n(X) :- X < 900 | n(X+1), m. down @@ n(900), m :- n(900).");
    let queries = [
        (&haskell, "total (map same [1..400])"),
        (&haskell, "grow 5 == grow 5"),
        (&haskell, "counts [-3..9]"),
        (&haskell, "mapM_ (print . sign) [1,0] >> print (2 ^ 900, head [] + 1)"),
        (&ccfl, "feed 200 xs & eat xs r"),
        (&lmntal, ""),
    ];
    for ((workspace, query), strategy) in queries.into_iter().flat_map(|query| Strategy::ALL.map(|own| (query, own))) {
        let mut plain = start(workspace, query, strategy);
        let mut sizes = vec![plain.size()];
        while plain.end().is_none() && plain.steps() < 20_000 {
            plain.advance(1);
            sizes.push(plain.size());
        }
        let Profile { curve, costs, parts, .. } = profile(start(workspace, query, strategy), 20_000, &mut |_| true);
        let (samples, case) = (curve.samples(), format!("{query} under {strategy:?}"));
        assert_eq!(costs.iter().map(|cost| cost.steps).sum::<u64>(), plain.steps(), "{case}");
        assert!(samples.iter().all(|&(step, size)| sizes[step as usize] == size), "{case}");
        assert!(samples.len() <= 1000 && samples.contains(&curve.peak()), "{case}");
        assert_eq!(Some(&curve.peak().1), sizes.iter().max(), "{case}");
        assert_eq!(parts.iter().map(|part| part.count).sum::<u64>(), curve.peak().1, "{case}");
        let words = format!("{costs:?} {parts:?}");
        assert!(
            ["prim", "Prim", "Bin", "sumFrom", "lengthFrom"].iter().all(|private| !words.contains(private)),
            "{words}"
        );
    }
}

#[test]
fn steps_go_to_the_function_that_led_to_them() {
    let workspace = load("Demo.hs", HASKELL);
    let costs = |query| profile(start(&workspace, query, Strategy::Need), u64::MAX, &mut |_| true).costs;
    let cost = |query, name: &str| costs(query).into_iter().find(|cost| cost.name == name).unwrap();
    assert_eq!(cost("total [1..50]", "total.go").calls, 51);
    // One step is its rule, and one hands on its result, although the library made the call.
    assert_eq!(cost("map same [1,2,3]", "same"), Cost { name: "same".into(), calls: 3, steps: 6 });
    assert_eq!(cost("(sign 1, sign 2.5, sign 0)", "sign").calls, 3);
    assert_eq!(costs("counts [1,2,3,4,5]")[0].name, "counts");
}

#[test]
fn the_parts_of_a_late_or_a_large_peak_are_found() {
    let workspace = load("Demo.hs", HASKELL);
    for (query, length) in [("sum [1..20000] `seq` total [1..300]", 300), ("total [1..110000]", 110_000)] {
        let Profile { parts, .. } = profile(start(&workspace, query, Strategy::Need), u64::MAX, &mut |_| true);
        assert!(parts[0].name == "+" && parts[0].count.abs_diff(length) <= 2, "{parts:?}");
        assert_eq!(parts[0].origin.as_deref(), Some("built by `total.go`"));
    }
}
