//! Lemma 14: the lower bound's newcomers have no choice.

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::describe;
use crate::facts::moment::Response;
use crate::facts::search::Standing;
use crate::facts::zigzag::Zigzag;

pub(super) struct Lemma14;

impl Statement for Lemma14 {
    const ID: &'static str = "lemma-14";
    const WORDS: &'static str =
        "In the lower bound, each newcomer's only best response is its canonical path.";
    const PURPOSE: &'static str = "The schedule leaves the newcomers no choice, so the dear tree is built whatever they \
         do with ties.";

    type Subject<'a> = (Response<'a>, &'a Zigzag);

    fn when(moment: Moment<'_>) -> Option<(Response<'_>, &'_ Zigzag)> {
        match moment {
            Moment::Response(response) => Some((response, response.zigzag?)),
            _ => None,
        }
    }

    fn test(
        (response, zigzag): Self::Subject<'_>,
        Context { revealed, .. }: &mut Context,
    ) -> Verdict {
        let takes = || format!("a newcomer takes {}", revealed.names(response.path));
        let is_canonical = |&[x, y]: &[usize; 2]| {
            zigzag.inward(revealed.vertices[x]) == Some(revealed.vertices[y])
        };
        if !response.path.array_windows().all(is_canonical) {
            return Verdict::refuses(format!(
                "{}, but its canonical path goes inward, one layer at a time",
                takes()
            ));
        }
        match response.standing {
            Standing::OnlyBest => Verdict::holds(),
            Standing::Unbeaten => Verdict::refuses(format!(
                "{}, which should be its only best response, but another path is just as good",
                takes()
            )),
            Standing::Beaten(better) => describe::better_path(&takes(), better, revealed),
        }
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let after_paving = |records: &str| {
            Example::lower_bound(2)
                .verdict::<Self>(&format!("arrive v^0_1_1>r; arrive v^0_1_2>r; {records}"))
        };
        let paved = |crowd| format!("arrive v^0_1_2>r*{crowd}; arrive v^1_1_2>v^0_1_2>r*{crowd}");
        vec![
            after_paving("arrive v^1_1_1>r"),
            after_paving(&format!("{}; arrive v^1_1_1>v^0_1_1>r", paved(9))),
            // Both ways cost 1/2 + 1 with one new edge: that is, 1/2 + 1/2 + 1/2.
            Example::lower_bound(2).verdict::<Self>(
                "arrive v^0_1_1>r; arrive v^0_1_2>r; arrive v^1_1_2>v^0_1_2>r; depart v^0_1_2; \
                 arrive v^1_1_1>v^0_1_1>r",
            ),
        ]
    }
}
