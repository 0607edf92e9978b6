//! Encodings, line ends, gzip, and telling formats apart.

use std::io::Write;

use shapcast_metric::read::{Format, Options, Source};

use crate::*;

const TABLE: &str = "from,to,length\nZürich,Genève,2.5\nGenève,Bern,4\n";

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_network() {
    let marked = format!("\u{feff}{TABLE}");
    let forms: [Vec<u8>; 10] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        TABLE.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows_1252(TABLE),
        TABLE.replace('\n', "\r\n").into(),
        TABLE.replace('\n', "\r").into(),
        format!("{TABLE}\x1a").into(),
        gzip(TABLE.as_bytes()),
        [gzip(&TABLE.as_bytes()[..17]), gzip(&TABLE.as_bytes()[17..])].concat(),
    ];
    for form in forms {
        assert_eq!(distance(&rooted(form), "Zürich", "Bern"), "6.5");
    }
    assert_noted(&rooted(windows_1252(TABLE)), "Windows-1252");
}

#[test]
fn a_line_end_split_between_two_pieces_counts_once() {
    for padding in 0..3 {
        let text = " ".repeat(padding) + &"a\r\n".repeat(50_000);
        let source = Source::from_reader("in", text.as_bytes(), &Options::new()).unwrap();
        assert_eq!(source.text().trim_start(), "a\n".repeat(50_000));
    }
}

#[test]
fn an_accent_is_the_same_in_one_character_or_two() {
    let text = "from,to,length\nZu\u{308}rich,Bern,1\nZürich,Basel,2\n";
    let read = rooted_with(text, &Options::new().with_root("Zürich"));
    assert_eq!(read.network().names(), ["Zu\u{308}rich", "Bern", "Basel"]);
}

#[test]
fn another_encoding_is_named_by_option_or_by_xml() {
    let cyrillic =
        rooted_with(b"a,\xc4\xee\xed,1\n", &Options::new().with_encoding("windows-1251"));
    assert_eq!(cyrillic.network().names(), ["a", "Дон"]);
    let xml = b"<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='\xa3'/></graph></graphml>";
    assert_eq!(instance(xml).names(), ["Ł"]);
    assert_refused_with(TABLE, &Options::new().with_encoding("klingon"), &["not an encoding"]);
}

#[test]
fn what_is_not_text_is_refused() {
    assert_refused([TABLE.as_bytes(), b"Bern,Z\xfcrich,1\n"].concat(), &["in:4", "--encoding"]);
    assert_refused("a,b,1\nb\0,c,2\n", &["in:2", "NUL"]);
    assert_refused(b"PK\x03\x04 and more", &["workbook"]);
    assert_refused(" \n", &["empty"]);
    assert_refused(&gzip(TABLE.as_bytes())[..30], &["gzip"]);
    assert_refused("// ours\n{}", &["in:1", "comment"]);
    assert_refused("just\nwords\n", &["--format"]);
    assert_refused("```csv\na,b,1\n```\n", &["Markdown"]);
}

#[test]
fn json_formats_are_told_apart() {
    let cases = [
        (r#"{"root": "nodes", "metric": {"edges": []}}"#, Format::Scenario),
        (r#"{"version": 1, "root": "header", "epochs": ["#, Format::Scenario),
        ("{\"type\": \"header\", \"metric\": {}}\n{\"type\": \"end\"}", Format::Trace),
        (
            r#"{"graph": {"metric": "km", "type": "header"}, "nodes": [], "edges": []}"#,
            Format::NodeLink,
        ),
    ];
    for (text, format) in cases {
        let source = Source::from_reader("in", text.as_bytes(), &Options::new()).unwrap();
        assert_eq!(source.format(&Options::new()), Ok(format), "{text}");
    }
}

#[test]
fn an_error_has_its_file_line_cause_and_mend() {
    let error = try_instance("a,b,1\nb,c,-2\n", &Options::new()).unwrap_err();
    assert_eq!((error.file(), error.line()), ("in", Some(2)));
    assert_eq!(error.cause(), "the length \"-2\" is negative");
    assert_eq!(error.mend(), "lengths must be 0 or more");
}
