//! Bytes to text, whichever editor saved them.

use std::rc::Rc;

use super::{Diagnostic, Source};

pub const MOST_BYTES: usize = 16 << 20;

/// Decodes UTF-8, UTF-16 or UTF-32, and ends every line in `\n`.
///
/// Bytes that are none of these become U+FFFD. That is harmless in a comment, and a parser refuses it
/// anywhere else, so no code page is ever guessed.
pub fn decode(name: &str, bytes: &[u8]) -> Result<Rc<Source>, Diagnostic> {
    if bytes.len() > MOST_BYTES {
        return Err(Diagnostic::error(format!("`{name}` is larger than 16 MiB, the fixed limit on a source"))
            .hint("split it into several files"));
    }
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => from_utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => from_utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // DOS ended a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1a');
    if text.contains('\0') {
        return Err(Diagnostic::error(format!("`{name}` is a binary file, not text")));
    }
    Ok(Source::new(name, text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")))
}

/// Whether a text that starts like this has units wider than a byte, so that it cannot be cut at `\n` bytes.
pub fn is_wide(start: &[u8]) -> bool {
    matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, ..] | [_, 0, ..])
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let units = units.iter().copied().map(unit).chain(rest.first().map(|_| 0xFFFD));
    char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    let units = units.iter().copied().map(unit).chain(rest.first().map(|_| 0xFFFD));
    units.map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> String {
        decode("file", bytes).map_or_else(|error| error.message, |source| source.text.clone())
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let plain = "def größe = \"𝛌\"\n-- 終\n";
        for saved in [plain.to_string(), format!("\u{FEFF}{plain}")] {
            for saved in [saved.clone(), saved.replace('\n', "\r\n"), saved.replace('\n', "\r")] {
                assert_eq!(text(saved.as_bytes()), plain);
                for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                    assert_eq!(text(&saved.encode_utf16().flat_map(unit).collect::<Vec<u8>>()), plain);
                }
            }
        }
        for unit in [u32::to_le_bytes, u32::to_be_bytes] {
            assert_eq!(
                text(&format!("\u{FEFF}{plain}").chars().map(u32::from).flat_map(unit).collect::<Vec<u8>>()),
                plain
            );
        }
    }

    #[test]
    fn other_bytes_are_marked_and_not_guessed() {
        assert_eq!(text(b"-- caf\xe9\n1"), "-- caf\u{FFFD}\n1");
        assert_eq!(text(b"\xff\xfe1\0+"), "1\u{FFFD}");
    }

    #[test]
    fn binary_and_huge_files_are_refused() {
        assert_eq!(text(b"\x7fELF\x02\x01\x01\0\0"), "`file` is a binary file, not text");
        assert_eq!(text(&vec![b' '; MOST_BYTES]).len(), MOST_BYTES);
        assert!(text(&vec![b' '; MOST_BYTES + 1]).contains("16 MiB"));
    }
}
