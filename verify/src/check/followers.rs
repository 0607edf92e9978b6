//! A move taken agent by agent, at a cost that does not grow with their number.

use shapcast_metric::Rational;
use shapcast_routing::Potential;

use super::Check;
use super::amount::{Amount, Part, compare, sum};
use super::ledger::{Fault, Ledger};
use super::web::Web;
use super::world::World;

/// Agents that change, one after another, from one path to another with the same ends.
#[derive(Debug)]
pub(super) struct Wave {
    pub(super) agents: u64,
    pub(super) from: Vec<usize>,
    pub(super) to: Vec<usize>,
}

/// Plays the waves on the web, and checks `definition-4` and `potential`.
///
/// Each agent of a wave finds the old edges dearer and the new ones cheaper than the one before it did,
/// so all improve if the first does. `after` gives the potential of the state that should result.
pub(super) fn check<A: Amount>(
    world: &World,
    ledger: &mut Ledger,
    web: &mut Web,
    waves: &[Wave],
    after: impl FnOnce(&Web) -> Potential,
) {
    let before = potential(web);
    let (mut saved, mut fault) = (Potential::default(), None);
    for Wave { agents, from, to } in waves.iter().filter(|wave| wave.agents > 0) {
        let [left, taken] =
            [(from, to), (to, from)].map(|(path, other)| only_on(world, web, path, other));
        let first_price: Vec<_> = taken.iter().map(|&(length, load)| (length, load + 1)).collect();
        ledger.measure(Check::Definition4, sum::<A>(&first_price).rough(), sum::<A>(&left).rough());
        if fault.is_none() && compare::<A>(&first_price, &left).is_ge() {
            let message = format!(
                "an agent does not gain by changing from {} to {}",
                world.names(from),
                world.names(to)
            );
            let [new, old] = [&first_price, &left].map(|parts| sum::<Rational>(parts));
            fault = Some(Fault(
                message,
                vec![world.compare("where the paths differ, new share and old", new, "<", old)],
            ));
        }
        // Over an edge of load N that k agents leave, they had paid c/N + ... + c/(N-k+1) as each left.
        let (fewer, more) = (
            left.iter().map(|&(c, n)| (c, n - agents)),
            taken.iter().map(|&(c, n)| (c, n + agents)),
        );
        saved = saved + Potential::of_edges(left.iter().chain(&taken).copied())
            - Potential::of_edges(fewer.chain(more));
        web.shift(world, to, |load| load + agents);
        web.shift(world, from, |load| load - agents);
    }
    let (fall, all_gain) = (before - after(web), fault.is_none());
    ledger.report(Check::Definition4, fault);
    if fall != saved {
        let values = fall.exact().zip(saved.exact());
        let compared = values
            .map(|(fall, saved)| world.compare("its fall, and the savings", fall, "=", saved));
        ledger.fail(
            Check::Potential,
            Fault(
                "the potential does not change by what the movers save".into(),
                compared.into_iter().collect(),
            ),
        );
    } else if all_gain {
        ledger.report(Check::Potential, None);
    } else if let Some(fall) = fall.exact() {
        ledger.test(Check::Potential, fall > Rational::ZERO, || {
            Fault(
                "the potential does not fall".into(),
                vec![world.compare("its fall, and zero", fall, ">", 0)],
            )
        });
    }
}

pub(super) fn potential(web: &Web) -> Potential {
    Potential::of_edges(web.edges().map(|(_, link)| (link.length, link.load)))
}

/// The length and load of each edge that is on `path` and not on `other`.
fn only_on(world: &World, web: &Web, path: &[usize], other: &[usize]) -> Vec<Part> {
    let ends = |hop: &[usize]| (hop[0].min(hop[1]), hop[0].max(hop[1]));
    let mut others: Vec<_> = other.windows(2).map(ends).collect();
    others.sort_unstable();
    let hops = path.windows(2).filter(|hop| others.binary_search(&ends(hop)).is_err());
    hops.map(|hop| web.edge(world, hop[0], hop[1])).collect()
}
