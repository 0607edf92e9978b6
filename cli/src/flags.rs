//! Flags that several commands share.

use std::str::FromStr;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use shapcast_dynamics::{Choice, Engine, Options, Rules};
use shapcast_verify::Scope;

use crate::terminal::note;

/// By default every check follows every move up to this many revealed vertices: of a tree, and of paths
/// that need not form one, whose equilibria cost more to confirm.
const THOROUGH_TREE: usize = 1200;
const THOROUGH_PATHS: usize = 500;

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

/// How a game is played and checked, but for its dynamics.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Play")]
pub(crate) struct Play {
    /// SELECT TREE MOVE as repaired, or as printed in the paper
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

    /// What to check in a run whose cost grows with this many vertices. Says so if the size decides.
    pub(crate) fn scope(&self, vertices: usize, options: Options) -> Scope {
        let scope = self.quiet_scope(vertices, options);
        if self.check.is_none() && scope == Scope::Final {
            note(format!(
                "{vertices} vertices are more than {}, so only the final state is checked in full; \
                 `--check all` judges every state",
                thorough_limit(options)
            ));
        }
        scope
    }

    pub(crate) fn quiet_scope(&self, vertices: usize, options: Options) -> Scope {
        match self.check {
            Some(Checks::Final) => Scope::Final,
            None if vertices > thorough_limit(options) => Scope::Final,
            _ => Scope::All,
        }
    }
}

fn thorough_limit(options: Options) -> usize {
    if options.keeps_tree() { THOROUGH_TREE } else { THOROUGH_PATHS }
}
