//! A record as one line of JSON, with names for vertices and costs in the input's unit.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use shapcast_metric::{Network, Rational, Vertex};

use super::fields::{Others, require_only};
use crate::scenario::{count, some_count};
use crate::{Arrival, Group, Record, Step};

type Name<'a> = Cow<'a, str>;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Arrive,
    Depart,
    Move,
    Reroute,
    Settled,
    Close,
    #[default]
    End,
}

/// Every field of every kind.
#[derive(Default, Serialize, Deserialize)]
#[serde(expecting = "a record: an object with a `type`")]
pub(super) struct Line<'a> {
    r#type: Kind,
    #[serde(default, deserialize_with = "some_count", skip_serializing_if = "Option::is_none")]
    epoch: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    groups: Option<Vec<GroupText<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<GroupText<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<Step>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vertex: Option<Name<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<Name<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    rehang: Vec<Hang<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Rational>,
    #[serde(flatten, skip_serializing)]
    others: Others,
}

#[derive(Serialize, Deserialize)]
struct GroupText<'a> {
    at: Name<'a>,
    #[serde(deserialize_with = "count")]
    agents: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    first: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<Name<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<Vec<Name<'a>>>,
    #[serde(flatten, skip_serializing)]
    others: Others,
}

#[derive(Serialize, Deserialize)]
struct Hang<'a> {
    vertex: Name<'a>,
    to: Name<'a>,
    #[serde(flatten, skip_serializing)]
    others: Others,
}

impl<'a> Line<'a> {
    pub(super) fn of(record: &Record, network: &'a Network) -> Self {
        let name = |v: Vertex| Cow::Borrowed(network.name(v));
        let names = |path: &[Vertex]| path.iter().copied().map(name).collect();
        let text = |g: &Group| GroupText {
            at: name(g.at()),
            agents: g.agents(),
            first: g.first(),
            parent: None,
            path: None,
            others: Others::new(),
        };
        let arrival = |a: &Arrival| GroupText {
            parent: a.parent.map(name),
            path: a.path().map(names),
            ..text(&Group::new(a.at, a.agents))
        };
        let line = |r#type| Self { r#type, epoch: record.epoch(), ..Self::default() };
        let length = |ticks: &Rational| Some(network.unit().length(ticks.clone()));
        match record {
            Record::Arrive { groups, .. } => {
                Self { groups: Some(groups.iter().map(arrival).collect()), ..line(Kind::Arrive) }
            }
            Record::Depart { groups, .. } => {
                Self { groups: Some(groups.iter().map(text).collect()), ..line(Kind::Depart) }
            }
            Record::Move { step, vertex, to, rehang, .. } => Self {
                step: Some(*step),
                vertex: Some(name(*vertex)),
                to: Some(name(*to)),
                rehang: rehang
                    .iter()
                    .map(|&(v, to)| Hang { vertex: name(v), to: name(to), others: Others::new() })
                    .collect(),
                ..line(Kind::Move)
            },
            Record::Reroute { group, path, .. } => Self {
                group: Some(GroupText { path: Some(names(path)), ..text(group) }),
                ..line(Kind::Reroute)
            },
            Record::Settled { cost, .. } => Self { cost: length(cost), ..line(Kind::Settled) },
            Record::Close { cost, .. } => Self { cost: length(cost), ..line(Kind::Close) },
            Record::End => line(Kind::End),
        }
    }

    fn require_own_fields(&self) -> Result<(), String> {
        let (place, own, of_group): (_, &[_], &[_]) = match self.r#type {
            Kind::Arrive => ("an `arrive` record", &["epoch", "groups"], &["parent", "path"]),
            Kind::Depart => ("a `depart` record", &["epoch", "groups"], &["first"]),
            Kind::Move => ("a `move` record", &["epoch", "step", "vertex", "to", "rehang"], &[]),
            Kind::Reroute => ("a `reroute` record", &["epoch", "group"], &["first", "path"]),
            Kind::Settled => ("a `settled` record", &["epoch", "cost"], &[]),
            Kind::Close => ("a `close` record", &["epoch", "cost"], &[]),
            Kind::End => ("the `end` record", &[], &[]),
        };
        let slots = [
            ("epoch", self.epoch.is_some()),
            ("groups", self.groups.is_some()),
            ("group", self.group.is_some()),
            ("step", self.step.is_some()),
            ("vertex", self.vertex.is_some()),
            ("to", self.to.is_some()),
            ("rehang", !self.rehang.is_empty()),
            ("cost", self.cost.is_some()),
        ];
        require_only(place, own, &slots, &self.others)?;
        for group in self.groups.iter().flatten().chain(&self.group) {
            let slots = [
                ("first", group.first.is_some()),
                ("parent", group.parent.is_some()),
                ("path", group.path.is_some()),
            ];
            require_only("a group of this record", of_group, &slots, &group.others)?;
        }
        self.rehang.iter().try_for_each(|hang| require_only("a rehang", &[], &[], &hang.others))
    }

    pub(super) fn into_record(self, network: &Network) -> Result<Record, String> {
        fn need<T>(field: Option<T>, name: &str) -> Result<T, String> {
            field.ok_or_else(|| format!("this record needs the field `{name}`"))
        }
        self.require_own_fields()?;
        let find = |name: &Name<'_>| network.find(name).map_err(|error| error.to_string());
        let path = |path: &Vec<Name<'_>>| path.iter().map(find).collect::<Result<Vec<_>, _>>();
        let group = |text: &GroupText<'_>| -> Result<_, String> {
            let group = Group::new(find(&text.at)?, text.agents);
            Ok(text.first.map_or(group, |first| group.with_first(first)))
        };
        let arrival = |text: &GroupText<'_>| -> Result<_, String> {
            let (parent, path) = (text.parent.as_ref().map(find), text.path.as_ref().map(path));
            Ok(Arrival {
                at: find(&text.at)?,
                agents: text.agents,
                parent: parent.transpose()?,
                path: path.transpose()?,
            })
        };
        let epoch = || need(self.epoch, "epoch");
        let groups = || need(self.groups.as_ref(), "groups").map(|groups| groups.iter());
        let cost = || need(self.cost.as_ref(), "cost").map(|cost| cost / network.unit().tick());
        Ok(match self.r#type {
            Kind::Arrive => Record::Arrive {
                epoch: epoch()?,
                groups: groups()?.map(arrival).collect::<Result<_, _>>()?,
            },
            Kind::Depart => Record::Depart {
                epoch: epoch()?,
                groups: groups()?.map(group).collect::<Result<_, _>>()?,
            },
            Kind::Move => {
                let hang = |hang: &Hang<'_>| Ok((find(&hang.vertex)?, find(&hang.to)?));
                Record::Move {
                    epoch: epoch()?,
                    step: need(self.step, "step")?,
                    vertex: find(need(self.vertex.as_ref(), "vertex")?)?,
                    to: find(need(self.to.as_ref(), "to")?)?,
                    rehang: self.rehang.iter().map(hang).collect::<Result<_, String>>()?,
                }
            }
            Kind::Reroute => {
                let text = need(self.group.as_ref(), "group")?;
                let path = path(need(text.path.as_ref(), "group.path")?)?;
                Record::Reroute { epoch: epoch()?, group: group(text)?, path }
            }
            Kind::Settled => Record::Settled { epoch: epoch()?, cost: cost()? },
            Kind::Close => Record::Close { epoch: epoch()?, cost: cost()? },
            Kind::End => Record::End,
        })
    }
}
