//! Flags that several commands share.

use std::str::FromStr;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use shapcast_dynamics::{Choice, Engine, Options, Rules};
use shapcast_verify::{Scope, Session};

use crate::terminal::note;

/// Parses one of the library's named enums, and lists its names in the help and in completions.
pub(crate) fn named<T>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = shapcast_dynamics::Error> + Copy + Send + Sync,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|text| text.parse::<T>())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Checks {
    All,
    Final,
}

impl Checks {
    pub(crate) fn scope(self) -> Scope {
        match self {
            Self::All => Scope::All,
            Self::Final => Scope::Final,
        }
    }
}

/// How a game is played and checked, but for its dynamics.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Play")]
pub(crate) struct Play {
    /// SELECT TREE MOVE as repaired, as printed in the paper, or free: any improving move
    #[arg(long, default_value_t, value_parser = named(Rules::ALL, Rules::name))]
    rules: Rules,
    /// What to take where the paper allows any move: the shortest new edge, or a draw from the seed
    #[arg(long, default_value_t, value_parser = named(Choice::ALL, Choice::name))]
    choice: Choice,
    /// The seed of every random draw
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u64,
    /// How EQ-P finds its moves; both give the same trace
    #[arg(long, default_value_t, value_parser = named(Engine::ALL, Engine::name))]
    engine: Engine,
    /// Check every state, or the last one only [default: all up to 1200 vertices under EQ-P on the
    /// metric, and otherwise up to 500]
    #[arg(long, value_enum)]
    check: Option<Checks>,
}

impl Play {
    pub(crate) fn options(&self) -> Options {
        let options = Options::default().with_rules(self.rules).with_choice(self.choice);
        options.with_seed(self.seed).with_engine(self.engine)
    }

    /// The session, checked as `--check` asks. Says so if its size decides.
    pub(crate) fn scoped<'a>(&self, session: Session<'a>) -> Session<'a> {
        if self.check.is_none()
            && !session.is_thorough()
            && let Scope::UpTo(limit) = Scope::usual(session.header())
        {
            note(format!(
                "{} vertices are more than {limit}, so only the final state is checked in full; \
                 `--check all` judges every state",
                session.vertices()
            ));
        }
        self.quietly_scoped(session)
    }

    pub(crate) fn quietly_scoped<'a>(&self, session: Session<'a>) -> Session<'a> {
        self.check.map(Checks::scope).into_iter().fold(session, Session::with_scope)
    }
}
