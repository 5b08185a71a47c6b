//! From the bytes of a file to text whose lines end in `\n`.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// The first line for which Windows-1252 had to be guessed.
    pub guessed_at: Option<usize>,
}

/// The value of `--encoding`.
pub fn named(label: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| "write a name such as utf-8, utf-16le, windows-1250 or macintosh".into())
}

pub fn decode(bytes: &[u8], named: Option<&'static Encoding>) -> Result<Decoded, String> {
    let mut guessed_at = None;
    let text = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err("this is a spreadsheet, a document or an archive: save it as CSV UTF-8 or as plain text".into());
        }
        _ if bytes.starts_with(b"%PDF-") => {
            return Err("this is a PDF: copy its sequents into a text file".into());
        }
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        _ => match Encoding::for_bom(bytes).map(|(marked, _)| marked).or(named).or(utf16(bytes)) {
            Some(encoding) => encoding.decode(bytes).0.into_owned(),
            // Line by line, since one line from another editor must not spoil the rest.
            None => (bytes.split_inclusive(|&byte| byte == b'\n').enumerate())
                .map(|(index, line)| match std::str::from_utf8(line) {
                    Ok(line) => line.into(),
                    Err(_) => {
                        guessed_at.get_or_insert(index + 1);
                        WINDOWS_1252.decode_without_bom_handling(line).0
                    }
                })
                .collect(),
        },
    };
    // Old programs end a file with Ctrl-Z, and joined files have byte-order marks in the middle.
    let text = text.trim_end_matches(['\u{1A}', '\0']).replace('\u{FEFF}', "");
    if text.contains('\0') {
        return Err(
            "this is no text file: save it as UTF-8, or name its encoding with --encoding".into()
        );
    }
    Ok(Decoded {
        text: text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"),
        guessed_at,
    })
}

/// Recognises UTF-16 without a byte-order mark, by the zero half of its ASCII characters.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |half| bytes.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) > bytes.len() / 8).then_some(if odd >= even { UTF_16LE } else { UTF_16BE })
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> String {
    let decode = |&unit| char::from_u32(number(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(decode).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "∀x Größer(x) ⊢ ¬A\nB\n";

    #[test]
    fn every_form_of_unicode_gives_the_same_text() {
        let crlf = TEXT.replace('\n', "\r\n");
        for text in [crlf.clone(), format!("\u{FEFF}{crlf}"), TEXT.replace('\n', "\r")] {
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, text.into_bytes()] {
                assert_eq!(
                    decode(&bytes, None),
                    Ok(Decoded { text: TEXT.into(), guessed_at: None })
                );
            }
        }
        let wide: Vec<_> =
            format!("\u{FEFF}{TEXT}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        assert_eq!(decode(&wide, None).unwrap().text, TEXT);
    }

    #[test]
    fn a_code_page_is_guessed_aloud_or_named() {
        let mixed = ["A ⊢ A\n".as_bytes(), b"\xACGr\xF6\xDFer"].concat();
        assert_eq!(
            decode(&mixed, None),
            Ok(Decoded { text: "A ⊢ A\n¬Größer".into(), guessed_at: Some(2) })
        );
        assert_eq!(decode(b"\xC4", named("windows-1251").ok()).unwrap().text, "Д");
    }

    #[test]
    fn other_kinds_of_file_are_named() {
        assert!(decode(b"PK\x03\x04...", None).unwrap_err().contains("spreadsheet"));
        assert!(decode(b"%PDF-1.7", None).unwrap_err().contains("PDF"));
        assert!(decode(b"\x7fELF\x02\x01\x01\0 and so on", None).unwrap_err().contains("no text"));
    }
}
