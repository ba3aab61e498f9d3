//! Small pieces that messages share.

const MOST_QUOTED: usize = 60;

/// The first line of the user's text, cut if it would swamp a message.
pub fn abridged(text: &str) -> String {
    let kept: String = text.chars().take_while(|&character| character != '\n').take(MOST_QUOTED).collect();
    if kept.len() < text.len() { kept + "…" } else { kept }
}

pub fn quoted(text: &str) -> String {
    format!("`{}`", abridged(text))
}

pub fn capitalised(word: &str) -> String {
    word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
}

/// `1 field`, `2 fields`.
pub fn counted<N: std::fmt::Display>(count: N, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`.
pub fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The candidate that `typed` is most likely a slip for. Of equally near ones, the first.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = typed.chars().count();
    if length > MOST_QUOTED {
        return None;
    }
    let most = if length < 3 { 0 } else { (length / 3).min(3) };
    let typed = typed.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(typed.len()) <= 4 * most)
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= most)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
