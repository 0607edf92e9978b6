//! Tree-follow moves, with their rehangs.

use shapcast_dynamics::Step;
use shapcast_metric::Vertex;

use super::EqP;
use crate::checker::replay::{Halt, Replay};
use crate::facts::moment::{BareMove, Moment, Move, Rehang};
use crate::facts::tree::Swap;
use crate::facts::waves::Waves;

/// A vertex and its new parent, as a record names them.
type Hop = (Vertex, Vertex);

impl EqP {
    pub(super) fn make_move(
        &mut self,
        replay: &mut Replay,
        step: Step,
        first: Hop,
        hops: &[Hop],
    ) -> Result<(), Halt> {
        let swap = self.resolve(replay, first, None)?;
        if !replay.context.rulebook.has_order && !hops.is_empty() {
            return Err(replay.halt("the move has a rehang, and the free rules have none"));
        }
        let Some(before) = self.state.take() else {
            return self.make_bare_move(replay, step, swap, hops);
        };
        self.apply(swap);
        let mut swapped = self.snapshot(replay);

        let (mut chain, mut stages) = (vec![swap.vertex], Vec::new());
        for &hop in hops {
            let mover = chain[chain.len() - 1];
            let swap = self.resolve(replay, hop, Some(mover))?;
            let mut hung = self.tree.clone();
            hung.swap(replay.context.swap(swap.vertex, mover));
            self.apply(swap);
            stages.push((mover, swap, hung, self.snapshot(replay)));
            chain.push(swap.vertex);
        }

        let is_covered = self.is_covered;
        let made =
            Move { step, swap, before: &before, swapped: &swapped, rehangs: &[], is_covered };
        let is_in_induction = made.is_in_induction();
        let (mut rehangs, mut last) = (Vec::new(), made.swapped);
        for &(mover, swap, ref hung, ref after) in &stages {
            rehangs.push(Rehang { mover, swap, before: last, hung, after, is_in_induction });
            last = after;
        }
        replay.announce(Moment::Move(Move { rehangs: &rehangs, ..made }));
        rehangs.into_iter().for_each(|rehang| replay.announce(Moment::Rehang(rehang)));
        let trees = [&before.tree, &self.tree];
        let waves = Waves::of_tree_move(trees, &chain, swap.to, &replay.context.revealed);
        replay.announce(Moment::Waves(&waves));

        if let Some((.., after)) = stages.pop() {
            swapped = after;
        }
        self.spare = Some(before);
        self.adopt(replay, swapped, is_in_induction);
        Ok(())
    }

    /// A move in a game that is too large to work out every state.
    fn make_bare_move(
        &mut self,
        replay: &mut Replay,
        step: Step,
        swap: Swap,
        hops: &[Hop],
    ) -> Result<(), Halt> {
        let made = BareMove { step, swap, tree: &self.tree, is_covered: self.is_covered };
        replay.announce(Moment::BareMove(made));
        self.apply(swap);
        let mut mover = swap.vertex;
        for &hop in hops {
            let swap = self.resolve(replay, hop, Some(mover))?;
            replay.announce(Moment::BareRehang { tree: &self.tree, mover, swap });
            self.apply(swap);
            mover = swap.vertex;
        }
        Ok(())
    }

    /// The swap that a record names, if it leaves a tree. A rehung vertex must be below the last mover.
    fn resolve(
        &self,
        replay: &mut Replay,
        (vertex, to): Hop,
        last_mover: Option<usize>,
    ) -> Result<Swap, Halt> {
        let (tree, revealed) = (&self.tree, &replay.context.revealed);
        let [u, v] = [vertex, to].map(|end| revealed.rank(end).filter(|&x| tree.contains(x)));
        let Some((u, v)) = u.zip(v).filter(|&(u, v)| !tree.is_under(v, u)) else {
            let (vertex, to) = (revealed.name_of(vertex), revealed.name_of(to));
            let why = "both must be in the tree, and the second not at or below the first";
            return Err(replay.halt(&format!("{vertex} cannot move to {to}: {why}")));
        };
        if let Some(mover) = last_mover.filter(|&mover| u == mover || !tree.is_under(u, mover)) {
            let (u, mover) = (revealed.name(u), revealed.name(mover));
            return Err(
                replay.halt(&format!("{u} is rehung, but is not below the last mover, {mover}"))
            );
        }
        Ok(replay.context.swap(u, v))
    }

    fn apply(&mut self, swap: Swap) {
        self.tree.swap(swap);
        self.last_mover = Some(swap.vertex);
    }
}
