//! What the judges of all dynamics have in common.

use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Group, Options};
use shapcast_metric::{Rational, Vertex};
use shapcast_routing::MAX_AGENTS;

use super::Check;
use super::cuts::Cuts;
use super::ledger::{Fault, Halt, Ledger};
use super::shape::Shape;
use super::view::View;
use super::world::World;

#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) world: World,
    pub(super) cuts: Cuts,
    pub(super) ledger: Ledger,
    pub(super) options: Options,
    /// Everything is checked while no more vertices than this are revealed.
    pub(super) limit: usize,
    pub(super) agents: u64,
    pub(super) arrivals: u128,
    /// The present tree, when it has been worked out.
    pub(super) view: Option<View>,
    /// Known once the run has ended.
    pub(super) is_equilibrium: bool,
}

impl Case {
    /// The case, and the tree that its run starts from.
    pub(super) fn open(header: &Header, limit: usize) -> (Self, Shape) {
        let mut world = World::new(header.network().clone(), header.root());
        let start = header.start().vertices();
        for entry in start {
            world.reveal(entry.0);
        }
        let mut shape = Shape::default();
        shape.grow(world.len());
        for &(v, parent, agents) in start {
            let [x, parent] = [v, parent.unwrap_or(v)].map(|v| world.reveal(v));
            shape.spots[x].agents = agents;
            if parent != x {
                shape.hang(x, parent, world.distance(x, parent));
            }
        }
        let case = Self {
            world,
            cuts: Cuts::default(),
            ledger: Ledger { line: 1, ..Ledger::default() },
            options: header.options(),
            limit,
            agents: start.iter().map(|entry| entry.2).sum(),
            arrivals: 0,
            view: None,
            is_equilibrium: false,
        };
        (case, shape)
    }

    pub(super) fn is_thorough(&self) -> bool {
        self.world.len() <= self.limit
    }

    /// Reveals a newcomer's vertex, and counts the agents in.
    pub(super) fn admit(&mut self, at: Vertex, agents: u64) -> Result<usize, Halt> {
        if agents == 0 || self.agents.saturating_add(agents) > MAX_AGENTS {
            let name = self.world.name_of(at);
            return Err(self
                .ledger
                .halt(format!("{agents} agents arrive at {name}, which is none or too many")));
        }
        self.agents += agents;
        self.arrivals += u128::from(agents);
        Ok(self.world.reveal(at))
    }

    /// The vertex of a group and the number of its first agent, if they are all among those present there.
    pub(super) fn locate(
        &mut self,
        group: &Group,
        present: impl FnOnce(usize) -> u64,
    ) -> Result<(usize, u64), Halt> {
        let x = self.world.rank(group.at());
        let (present, agents) = (x.map_or(0, present), group.agents());
        let first = group.first().unwrap_or(present.saturating_sub(agents));
        x.filter(|_| agents > 0 && first.saturating_add(agents) <= present)
            .map(|x| (x, first))
            .ok_or_else(|| {
                let name = self.world.name_of(group.at());
                self.ledger.halt(format!(
                    "{name} has {present} agent(s), so not {agents} from number {first} on"
                ))
            })
    }

    pub(super) fn check_cost(&mut self, stated: &Rational, cost: u128) {
        self.ledger.test(Check::Observation1, *stated == cost.into(), || {
            let comparison = self.world.compare(
                "stated cost, and that of the edges in use",
                stated.clone(),
                "=",
                cost,
            );
            Fault("the record states a wrong cost".into(), vec![comparison])
        });
    }
}
