//! A trace as text for people to read.

use shapcast_metric::{Network, Vertex};

use crate::{Arrival, Group, Record};

/// Records as short lines of text, each led by its epoch, for review and for snapshot tests.
///
/// `a x3` is three agents at `a`, `a x3 #5` is those numbered 5 to 7, and `a -> b` is a parent or a step of
/// a path. A name that could be mistaken for anything else is quoted.
pub fn render<'a>(network: &Network, records: impl IntoIterator<Item = &'a Record>) -> String {
    let name = |v: Vertex| {
        let name = network.name(v);
        let is_plain =
            !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_.^".contains(c));
        if is_plain { name.to_owned() } else { format!("{name:?}") }
    };
    let hops =
        |path: &[Vertex]| path.iter().map(|&v| format!(" -> {}", name(v))).collect::<String>();
    let group = |group: &Group| {
        let agents =
            if group.agents() == 1 { String::new() } else { format!(" x{}", group.agents()) };
        let first = group.first().map(|first| format!(" #{first}")).unwrap_or_default();
        format!("{}{agents}{first}", name(group.at()))
    };
    let arrival = |arrival: &Arrival| {
        let way =
            arrival.path().and_then(|path| path.get(1..)).unwrap_or(arrival.parent.as_slice());
        group(&Group::new(arrival.at, arrival.agents)) + &hops(way)
    };
    let line = |record: &Record| {
        let (what, detail) = match record {
            Record::Arrive { groups, .. } => {
                ("arrive".into(), groups.iter().map(arrival).collect::<Vec<_>>().join(", "))
            }
            Record::Depart { groups, .. } => {
                ("depart".into(), groups.iter().map(group).collect::<Vec<_>>().join(", "))
            }
            Record::Move { step, vertex, to, rehang, .. } => {
                let rehung =
                    rehang.iter().map(|&(v, to)| format!(", rehang {}{}", name(v), hops(&[to])));
                (
                    format!("move {step}"),
                    name(*vertex) + &hops(&[*to]) + &rehung.collect::<String>(),
                )
            }
            Record::Reroute { group: movers, path, .. } => {
                ("reroute".into(), group(movers) + &hops(path.get(1..).unwrap_or(&[])))
            }
            Record::Settled { cost, .. } => {
                ("settled".into(), format!("cost {}", network.unit().length(cost.clone())))
            }
            Record::Close { cost, .. } => {
                ("close".into(), format!("cost {}", network.unit().length(cost.clone())))
            }
            Record::End => return "end\n".to_owned(),
        };
        format!("{}  {what:<7}  {detail}\n", record.epoch().unwrap_or(0))
    };
    records.into_iter().map(line).collect()
}
