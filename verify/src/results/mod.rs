//! Results that serialise as the program's `--json` prints them: by name, and in the input's unit.

mod equilibria;
mod json;
mod outcome;
mod timing;

pub use equilibria::NamedEquilibria;
pub use outcome::Outcome;
pub use timing::Timing;
