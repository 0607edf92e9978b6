//! Random schedules, which know nothing of the metric.

use shapcast_dynamics::Dynamics;

use crate::sweep::Dice;
use crate::sweep::draft::{Departure, EpochDraft};

/// Reveals `count` vertices singly or in batches, with its own rates of crowds, churn, returns and mass
/// departures. Outside EQ-P it also asks for responses and rounds, and picks who departs.
pub(super) fn any(dice: &mut Dice, count: usize, dynamics: Dynamics) -> Vec<EpochDraft> {
    let batch = dice.pick(&[1, 1, 3, 6, count]);
    let crowd = dice.pick(&[1, 1, 3, 7, 60, 1000, 1_000_000_000]);
    let [churn, returns] = [(); 2].map(|()| dice.pick(&[0, 20, 60]));
    let exodus = dice.pick(&[0, 0, 15]);
    let mut order: Vec<_> = (0..count).collect();
    if dice.chance(50) {
        dice.shuffle(&mut order[1..]);
    }
    let (mut epochs, mut known, mut encores) = (Vec::new(), 1, dice.below(6));
    while known < count || encores > 0 {
        encores -= usize::from(known == count);
        let fresh = (1 + dice.below(batch)).min(count - known);
        known += fresh;
        let (seen, mut epoch) = (&order[..known], EpochDraft::default());
        let mut arrivals = seen[known - fresh..].to_vec();
        arrivals.extend(dice.chance(returns).then(|| dice.pick(seen)));
        epoch.arrive.extend(arrivals.into_iter().map(|at| (at, dice.spread(1..=crowd))));
        let is_exodus = dice.chance(if fresh == 0 { 40 } else { exodus });
        let mut leavers: Vec<_> =
            seen.iter().copied().filter(|_| is_exodus && dice.chance(70)).collect();
        leavers.extend(dice.chance(churn).then(|| dice.pick(seen)));
        for at in leavers {
            let stay = if dice.chance(50) { 0 } else { dice.spread(1..=crowd.min(15)) };
            let first =
                (dynamics != Dynamics::EqP && dice.chance(50)).then(|| dice.between(0..=stay));
            epoch.depart.push(Departure { at, stay, first });
        }
        if dynamics != Dynamics::EqP {
            epoch
                .respond
                .extend((0..dice.below(4)).map(|_| (dice.pick(seen), dice.between(0..=99))));
            epoch.settles = dice.chance(10);
        }
        epochs.push(epoch);
    }
    epochs
}
