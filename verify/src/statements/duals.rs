//! The online duals: the duals crate and the engine's charges, against the checker's own partitions.

use shapcast_duals as library;
use shapcast_dynamics::Game;
use shapcast_metric::Rational;

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::moment::Level;
use crate::facts::partitions::Cut;
use crate::facts::snapshot::Snapshot;

#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Cuts(Level),
    Bound(Level),
    Charges(&'a Game, &'a Snapshot),
}

pub(super) struct Duals;

impl Statement for Duals {
    const ID: &'static str = "duals";
    const WORDS: &'static str =
        "Each level is the greedy partition, with diameters under 2^j and centres 2^(j-1) apart.";
    const PURPOSE: &'static str = "The cuts are what the proof charges edges to. Each must be small, and their centres \
         far apart.";

    type Subject<'a> = Subject<'a>;

    fn when(moment: Moment<'_>) -> Option<Subject<'_>> {
        match moment {
            Moment::Level(level) => Some(Subject::Cuts(level)),
            Moment::FinalLevel(level) => Some(Subject::Bound(level)),
            Moment::ChargeAudit { game, state } => Some(Subject::Charges(game, state)),
            _ => None,
        }
    }

    fn test(subject: Subject<'_>, context: &mut Context) -> Verdict {
        match subject {
            Subject::Cuts(level) => test_cuts(level, context),
            Subject::Bound(level) => test_bound(level, context),
            Subject::Charges(game, state) => test_charges(game, state, context),
        }
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let level = Level { j: 3, cuts: 2, first_new: 0 };
        let line = Example::new("r a 3, a b 3").start("a:r b:r");

        // The crate is shown the vertices in another order.
        let (mut context, _) = line.state();
        let mut reordered = library::Duals::new(context.revealed.network.metric().clone());
        [1, 0, 2].into_iter().for_each(|x| _ = reordered.reveal(context.revealed.vertices[x]));
        context.library = Some(reordered);

        let (mut no_metric, _) =
            Example::of_matrix([[0, 1, 1], [1, 0, 8], [1, 8, 0]]).start("a:r b:r").state();
        let other_game = Example::new("r a 3, a b 3").start("a:r b:a").game();
        let (mut audited, state) = line.state();
        vec![
            Self::test(Subject::Cuts(level), &mut context),
            Self::test(Subject::Bound(level), &mut context),
            Self::test(Subject::Cuts(level), &mut no_metric),
            Self::test(Subject::Charges(&other_game, &state), &mut audited),
        ]
    }
}

fn test_cuts(Level { j, first_new, .. }: Level, context: &mut Context) -> Verdict {
    let (library, revealed, partitions) = context.with_library();
    let centre_of = &partitions.level(revealed, j).centre_of;
    for (x, &centre) in centre_of.iter().enumerate().skip(first_new) {
        let due = revealed.vertices[centre as usize];
        let given = library
            .cut(library::Level::new(j as i16), revealed.vertices[x])
            .map(|cut| cut.centre());
        if given != Some(due) {
            let given = given.map_or("no centre".into(), |v| revealed.name_of(v));
            let (name, due) = (revealed.name(x), revealed.name_of(due));
            return Verdict::refuses(format!(
                "at level {j} the duals put {name} in the cut of {given}, but the greedy rule puts it in that of {due}"
            ));
        }
        // The greedy rule itself keeps centres apart. The diameter rests on the triangle inequality too.
        let (row, diameter) = (revealed.row(x).unwrap_or_default(), 1u128 << j);
        let mut earlier = row.iter().zip(&centre_of[..x]);
        if let Some(y) = earlier
            .position(|(&distance, &other)| other == centre && u128::from(distance) >= diameter)
        {
            let comparison = revealed.compare("their distance, and 2^j", row[y], "<", diameter);
            return Verdict::breaks(comparison, |[distance, diameter]| {
                let (u, v) = (revealed.name(x), revealed.name(y));
                format!(
                    "{u} and {v} are {distance} apart, yet share a cut at level {j}, where all must be under {diameter} apart"
                )
            });
        }
    }
    Verdict::holds()
}

/// The duals crate must certify the corrected bound of Lemma 5.
fn test_bound(Level { j, cuts, .. }: Level, context: &mut Context) -> Verdict {
    let (library, revealed, _) = context.with_library();
    let due = if cuts < 2 { Rational::ZERO } else { Rational::new((cuts as i128) << j, 4) };
    let given = library.lower_bound(library::Level::new(j as i16));
    Verdict::require(given == due, || {
        let comparison = revealed.compare("their bound, and k * 2^(j-2)", given, "=", due);
        Verdict::breaks(comparison, |[given, due]| {
            format!(
                "the duals say that level {j} proves an MST of at least {given}, but its {cuts} cuts prove {due}"
            )
        })
    })
}

fn test_charges(game: &Game, state: &Snapshot, Context { revealed, .. }: &Context) -> Verdict {
    let as_library = |cut: Cut| {
        library::Cut::new(
            library::Level::new(cut.level as i16),
            revealed.vertices[cut.centre as usize],
        )
    };
    let is_wrong = |&x: &usize| game.charge(revealed.vertices[x]) != state.cut(x).map(as_library);
    Verdict::unless((0..revealed.len()).find(is_wrong), |x| {
        let name = |cut: library::Cut| {
            format!("the cut of {} at level {}", revealed.name_of(cut.centre()), cut.level())
        };
        let [given, due] = [game.charge(revealed.vertices[x]), state.cut(x).map(as_library)]
            .map(|cut| cut.map_or("nothing".into(), name));
        Verdict::refuses(format!(
            "by the engine's books {} charges {given}, but by its edge it charges {due}",
            revealed.name(x)
        ))
    })
}
