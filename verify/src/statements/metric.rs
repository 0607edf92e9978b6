//! The laws of a metric, on which every other statement and search rests.

use shapcast_metric::{MAX_DISTANCE, Ticks};

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::revealed::Revealed;

/// Points and graphs are metrics by construction, so only this many of their vertices are tested.
const SAMPLED: usize = 64;

pub(super) struct Metric;

impl Statement for Metric {
    const ID: &'static str = "metric";
    const WORDS: &'static str = "The distances are symmetric, zero from a vertex to itself, and obey the triangle inequality.";
    const PURPOSE: &'static str =
        "Every other statement assumes this, so a failure ends the check.";

    type Subject<'a> = usize;

    fn when(moment: Moment<'_>) -> Option<usize> {
        match moment {
            Moment::Reveal(x) => Some(x),
            _ => None,
        }
    }

    fn premise(x: usize, context: &Context) -> bool {
        !context.revealed.is_structured() || (..SAMPLED).contains(&x)
    }

    /// Tests the new vertex against those before it.
    fn test(x: usize, Context { revealed, .. }: &mut Context) -> Verdict {
        let (metric, v) = (revealed.network.metric(), revealed.vertices[x]);
        let row = &revealed.row(x).unwrap_or_default()[..=x];
        let broken = |law: String| Verdict::refuses(format!("the distances are no metric: {law}"));
        let apart = |y: usize| format!("{} and {}", revealed.name(y), revealed.name(x));
        if let Some(y) = (0..=x).find(|&y| metric.distance(revealed.vertices[y], v) != row[y]) {
            return broken(if y == x {
                format!("{} is not at distance 0 from itself", revealed.name(x))
            } else {
                format!("the distance between {} depends on the direction", apart(y))
            });
        }
        if let Some(y) = row.iter().position(|&distance| distance > MAX_DISTANCE) {
            return broken(format!("{} are over 2^62 ticks apart", apart(y)));
        }
        Verdict::unless(find_shortcut(x, row, revealed), |[a, via, b]| {
            let around = revealed.distance(a, via) + revealed.distance(via, b);
            let comparison = revealed.compare(
                "their distance, and that way",
                revealed.distance(a, b),
                "<=",
                around,
            );
            let [a, via, b] = [a, via, b].map(|y| revealed.name(y));
            Verdict::breaks(comparison, |[direct, around]| {
                format!(
                    "the distances are no metric: from {a} to {b} it is {direct}, but only {around} through {via}"
                )
            })
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let verdict = |rows| Example::of_matrix(rows).start("a:r b:r").verdict::<Self>("");
        let far = MAX_DISTANCE + 1;
        vec![
            verdict([[0, 1, 1], [1, 0, 3], [1, 3, 0]]),
            verdict([[0, 1, 3], [1, 0, 1], [3, 1, 0]]),
            verdict([[0, 3, 1], [3, 0, 1], [1, 1, 0]]),
            verdict([[0, 1, 1], [1, 0, 2], [1, 1, 0]]),
            verdict([[0, 1, 1], [1, 1, 1], [1, 1, 0]]),
            verdict([[0, MAX_DISTANCE, far], [MAX_DISTANCE, 0, far], [far, far, 0]]),
        ]
    }
}

/// Three vertices, one of them `x`, where the way from the first to the last is shorter through the second.
fn find_shortcut(x: usize, row: &[Ticks], revealed: &Revealed) -> Option<[usize; 3]> {
    (0..x).find_map(|y| {
        let sides = row.iter().zip(&revealed.row(y)?[..y]);
        let is_broken = |(&x_to_z, &y_to_z): (&Ticks, &Ticks)| {
            !(x_to_z.abs_diff(y_to_z)..=x_to_z + y_to_z).contains(&row[y])
        };
        let z = sides.into_iter().position(is_broken)?;
        let orders = [[z, y, x], [z, x, y], [y, z, x]];
        orders.into_iter().max_by_key(|&[a, _, b]| revealed.distance(a, b))
    })
}
