//! SteinLib and PACE, and the repairs that every graph gets.

use shapcast_metric::Vertex;

use crate::*;

fn pace(nodes: usize, edges: &[&str], terminals: &str) -> String {
    let (count, lines) = (edges.len(), edges.join("\n"));
    format!(
        "SECTION Graph\nNodes {nodes}\nEdges {count}\n{lines}\nEND\n\nSECTION Terminals\n{terminals}\nEND\nEOF\n"
    )
}

#[test]
fn the_first_terminal_is_the_root_unless_one_is_named() {
    let text = pace(3, &["E 1 2 5000000000", "E 2 3 0"], "Terminals 2\nT 3\nT 1");
    assert_eq!(mst(&text), "5000000000");
    let read = rooted(&text);
    assert_eq!((read.root(), read.terminals()), (Vertex::new(2), &[2, 0].map(Vertex::new)[..]));
    assert_eq!(rooted(text.replace("T 3", "Root 2\nT 3")).root(), Vertex::new(1));
    assert_eq!(rooted_with(&text, &Options::new().with_root("1")).root(), Vertex::new(0));
    assert_refused_with(&text, &Options::new().with_root("11"), &["\"11\"", "closest", "\"1\""]);
}

#[test]
fn case_and_other_sections_do_not_matter() {
    let text = "33d32945 STP File\nSection Comment\nName \"END # x\"\nEnd\nSection Graph\nnodes 2\nedges 1\n\
                e 1 2 1.5 # km\nEnd\nSECTION Tree Decomposition\nc x\ns td 1 2 2\nb 1 1 2\n1 2\nEND\n\
                Section Coordinates\nDD 2 7 8\nEnd\n";
    let read = rooted(text);
    assert_eq!(distance(&read, "1", "2"), "1.5");
    assert_eq!(read.network().position(Vertex::new(1)), Some([7.0, 8.0]));
    assert_eq!(read.terminals().len(), 2);
}

#[test]
fn vertices_may_be_numbered_from_zero() {
    let read = rooted(pace(3, &["E 0 1 2", "E 1 2 3"], "Terminals 1\nT 2"));
    assert_eq!(distance(&read, "0", "2"), "5");
    assert_eq!(read.network().name(read.root()), "2");
    assert_refused(pace(3, &["E 0 1 2", "E 1 3 3"], ""), &["in:5", "no vertex 3", "from 0"]);
}

#[test]
fn parallel_edges_keep_the_shortest_and_loops_are_dropped() {
    let text = pace(2, &["E 1 2 9", "E 2 1 4", "E 1 1 1"], "");
    assert_eq!(instance(&text).edge_count(), Some(3));
    let read = rooted(&text);
    assert_eq!(distance(&read, "1", "2"), "4");
    assert_noted(&read, "1 parallel edge");
    assert_noted(&read, "1 loop");
}

#[test]
fn arcs_must_pair_up_at_equal_cost() {
    assert_eq!(distance(&rooted(pace(3, &["A 1 2 4", "A 2 1 4", "A 2 3 1 1"], "")), "3", "1"), "5");
    assert_refused(pace(2, &["A 1 2 4"], ""), &["in:4", "directed", "no arc back"]);
    let uneven = pace(2, &["A 1 2 1 10000"], "");
    assert_refused(&uneven, &["directed", "10000", "--undirected"]);
    assert_eq!((instance(&uneven).edge_count(), instance(&uneven).mst()), (Some(1), None));
    assert_eq!(
        distance(&rooted_with(&uneven, &Options::new().with_undirected(true)), "2", "1"),
        "1"
    );
}

#[test]
fn a_disconnected_graph_is_refused_or_cut_to_the_roots_component() {
    let text = pace(8, &["E 1 2 1", "E 3 4 2", "E 4 5 3"], "Terminals 3\nT 5\nT 1\nT 3");
    assert_eq!(instance(&text).component_sizes(), Some(vec![3, 2, 1, 1, 1]));
    assert_eq!(instance(&text).mst(), None);
    assert_refused(&text, &["5 components", "3, 2, 1 (3 times)", "--root-component"]);
    let read = rooted_with(&text, &Options::new().with_root_component(true));
    assert_eq!(read.network().names(), ["3", "4", "5"]);
    assert_eq!((read.root(), read.terminals()), (Vertex::new(2), &[2, 0].map(Vertex::new)[..]));
    assert_eq!(distance(&read, "3", "5"), "5");
    assert_noted(&read, "2 of 3 terminals");
}

#[test]
fn a_file_that_was_cut_short_is_refused() {
    let text = pace(3, &["E 1 2 1", "E 2 3 1"], "Terminals 2\nT 1\nT 3");
    assert_refused(&text[..text.find("E 2").unwrap()], &["in:3", "lists 1"]);
    assert_refused(&text[..text.find("T 3").unwrap()], &["terminals is 2"]);
    assert_refused(text.replace("E 2 3 1", "E 2 3"), &["in:5", "E u v length"]);
    assert_refused(text.replace("Nodes 3", "Nodes 4000000000"), &["in:2", "limit"]);
}
