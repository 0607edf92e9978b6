//! Best responses outside EQ-P, with the paper's rule for ties.

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::describe;
use crate::facts::moment::Response;

pub(super) struct BestResponse;

impl Statement for BestResponse {
    const ID: &'static str = "best-response";
    const WORDS: &'static str =
        "Outside EQ-P, every path taken is a best response, with the paper's tie rule.";
    const PURPOSE: &'static str = "Agents are selfish: each takes a path that costs it least, and of those one with the \
         fewest new edges.";

    type Subject<'a> = Response<'a>;

    fn when(moment: Moment<'_>) -> Option<Response<'_>> {
        match moment {
            Moment::Response(response) => Some(response),
            _ => None,
        }
    }

    fn test(response: Response<'_>, Context { revealed, .. }: &mut Context) -> Verdict {
        Verdict::unless(response.standing.better(), |better| {
            let who = if response.is_newcomer { "a newcomer takes" } else { "an agent changes to" };
            describe::better_path(
                &format!("{who} {}", revealed.names(response.path)),
                better,
                revealed,
            )
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let line = Example::new("r a 10, a b 1").non_eq_p();
        vec![
            line.verdict::<Self>("arrive a>r; close; arrive b>r"),
            line.verdict::<Self>("arrive a>r b>a>r"),
            line.verdict::<Self>("arrive a>r; close; arrive b>a>r; reroute b>r"),
        ]
    }
}
