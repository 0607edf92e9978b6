//! Rosenthal's potential. Its fall is worked out from the two states alone, not from who gained.

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::harmonic::{are_alike, fall, falls};
use crate::facts::waves::{Wave, Waves};

pub(super) struct Potential;

impl Statement for Potential {
    const ID: &'static str = "potential";
    const WORDS: &'static str = "A move lowers Rosenthal's potential, by what the movers save.";
    const PURPOSE: &'static str =
        "The potential can fall only finitely often, so the moves come to an end.";

    type Subject<'a> = &'a Waves;

    fn when(moment: Moment<'_>) -> Option<&'_ Waves> {
        match moment {
            Moment::Waves(waves) => Some(waves),
            _ => None,
        }
    }

    fn test(Waves { waves, changes }: &Waves, context: &mut Context) -> Verdict {
        let revealed = &context.revealed;
        // Over an edge of load N that k agents leave, they had paid c/N + ... + c/(N-k+1) as each left.
        let (fall_of, savings) =
            (|| fall(changes.iter().copied()), waves.iter().flat_map(Wave::changes));
        if !are_alike(changes, savings.clone())
            && let (fall, saved) = (fall_of(), fall(savings))
            && fall != saved
        {
            let Some((fall, saved)) = fall.exact().zip(saved.exact()) else {
                return Verdict::refuses("the potential does not change by what the movers save");
            };
            let comparison = revealed.compare("its fall, and their savings", fall, "=", saved);
            return Verdict::breaks(comparison, |[fall, saved]| {
                format!("the potential falls by {fall}, but the movers save {saved}")
            });
        }
        let Some(does_fall) = falls(changes, context.arithmetic) else {
            return Verdict::not_applied();
        };
        Verdict::require(does_fall, || match fall_of().exact() {
            Some(fall) => {
                Verdict::breaks(revealed.compare("its fall", fall, ">", 0), |[fall, _]| {
                    format!(
                        "a move must lower the potential by more than 0, but this one lowers it by {fall}"
                    )
                })
            }
            None => Verdict::refuses("a move must lower the potential, but this one does not"),
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        use crate::facts::harmonic::LoadChange;

        let twins = Example::new("r a 100, r b 100, a b 50");
        let by_nobody = Waves {
            waves: Vec::new(),
            changes: vec![LoadChange { length: 6, before: 2, after: 0 }],
        };
        vec![
            twins.verdict::<Self>("arrive a:r b:r; move 2 a:b"),
            Example::new("r a 10, a b 100")
                .start("a:r*1000000000 b:r")
                .verdict::<Self>("move 2 a:b"),
            Self::test(&by_nobody, &mut twins.state().0),
        ]
    }
}
