//! Which states of a run to show.

use std::ops::RangeInclusive;
use std::str::FromStr;

/// Written as `A..B` (both included), `A..`, `..B`, `N`, or several of these between commas.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Steps(Vec<RangeInclusive<u64>>);

impl Steps {
    /// The first chosen step that is not before `step`.
    pub fn first_from(&self, step: u64) -> Option<u64> {
        self.0.iter().filter(|range| *range.end() >= step).map(|range| step.max(*range.start())).min()
    }
}

impl Default for Steps {
    fn default() -> Self {
        (0..=u64::MAX).into()
    }
}

impl From<RangeInclusive<u64>> for Steps {
    fn from(range: RangeInclusive<u64>) -> Self {
        Steps(vec![range])
    }
}

impl FromStr for Steps {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.split(',').map(|part| range(part.trim())).collect::<Result<_, _>>().map(Steps)
    }
}

fn range(text: &str) -> Result<RangeInclusive<u64>, String> {
    let malformed = || format!("`{text}` names no steps: write `3`, `0..6`, `4..` or `0..2,5,6`");
    let number = |digits: &str| digits.trim().parse::<u64>().map_err(|_| malformed());
    let bound = |digits: &str, open| if digits.is_empty() { Ok(open) } else { number(digits) };
    let (first, last) = match text.split_once("..") {
        Some((first, last)) => (bound(first, 0)?, bound(last, u64::MAX)?),
        None => (number(text)?, number(text)?),
    };
    if first > last {
        return Err(format!("`{text}` ends before it begins: write `{last}..{first}`"));
    }
    Ok(first..=last)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(text: &str) -> Vec<u64> {
        let steps: Steps = text.parse().unwrap();
        (0..8).filter(|&step| steps.first_from(step) == Some(step)).collect()
    }

    #[test]
    fn ranges_include_both_ends() {
        assert_eq!(chosen("2..4"), [2, 3, 4]);
        assert_eq!(chosen("6..,..1, 3"), [0, 1, 3, 6, 7]);
    }

    #[test]
    fn malformed_ranges_are_refused() {
        for text in ["", "a", "1..2..3", "-1", "1,,2", "5..2", "99999999999999999999"] {
            assert!(text.parse::<Steps>().is_err(), "{text}");
        }
    }
}
