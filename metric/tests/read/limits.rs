//! Files that ask for too much, and inputs that once crashed a parser.

use std::io::Read;

use crate::text::gzip;
use crate::*;

#[test]
fn a_gzip_bomb_and_an_endless_stream_are_refused() {
    assert_refused(gzip(&[b' '; 1 << 20]).repeat(2000), &["128 MiB"]);
    let endless = "a,b,1\n".as_bytes().chain(std::io::repeat(b'\n'));
    let error = Source::from_reader("in", endless, &Options::new()).unwrap_err();
    assert!(error.cause().contains("128 MiB"), "{error}");
}

#[test]
fn xml_entities_are_never_expanded() {
    let graph = "<graphml><graph><node id='&b;'/></graph></graphml>";
    let nested = format!("<!DOCTYPE x [<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>]>{graph}");
    assert_refused(nested, &["in:1", "entities"]);
    assert_refused(graph, &["in:1", "malformed"]);
}

#[test]
fn deep_nesting_is_refused() {
    let openings = [("graph [", " a ["), ("<graphml>", "<a>"), ("{\"nodes\":", "[")];
    for (start, step) in openings {
        assert_refused(start.to_owned() + &step.repeat(100_000), &["64 levels"]);
    }
}

#[test]
fn a_row_or_a_node_cannot_grow_without_end() {
    assert_refused(format!("from,to\na,b{}\n", ",".repeat(20_000)), &["in:2", "10000 cells"]);
    assert_refused(format!("graph [ node [ {} ] ]", "a 1 ".repeat(20_000)), &["10000 cells"]);
}
