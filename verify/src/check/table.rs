//! The one table of checks.

use std::fmt;

macro_rules! checks {
    ($($variant:ident $id:literal $statement:literal,)*) => {
        /// A statement that the checker tests. Lemmas are numbered as in the paper's first version.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Check {
            $(#[doc = $statement] $variant,)*
        }

        impl Check {
            /// Every check, in order. A later release may add more.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The id used in findings and reports.
            pub const fn id(self) -> &'static str {
                match self {
                    $(Self::$variant => $id,)*
                }
            }

            /// What must hold.
            pub const fn statement(self) -> &'static str {
                match self {
                    $(Self::$variant => $statement,)*
                }
            }
        }
    };
}

checks! {
    Lemma3 "lemma-3" "An equilibrium's paths form a tree, edges of length zero aside.",
    Duals "duals" "Each level is the greedy partition, with diameters under 2^j and centres 2^(j-1) apart.",
    Lemma5 "lemma-5" "A level with k cuts, k at least 2, proves that the MST is at least k * 2^(j-2).",
    Lemma6 "lemma-6" "A balanced tree charges each level under 32 MST, and costs at most (32 (ceil(log2 n) + 1) + 1) MST.",
    Theorem2 "theorem-2" "Every EQ-P epoch ends in a balanced equilibrium, within that cost.",
    Claim7 "claim-7" "If two vertices charge one cut and one is a leaf, one has an improving move to the other.",
    Claim8 "claim-8" "One of the two non-leaves on the special cut has an improving move to the other.",
    Lemma9 "lemma-9" "A newcomer's best response is one edge and then the tree, and it takes one.",
    Lemma10 "lemma-10" "Arrivals leave the tree leaf-unbalanced at worst, and departures never worsen its class.",
    Lemma11 "lemma-11" "Some agent has an improving path exactly when an improving tree-follow move exists.",
    Observation1 "observation-1" "The paths are possible, under EQ-P a tree, with the loads and the cost that the agents give them.",
    Definition4 "definition-4" "Taken agent by agent, every step of a move strictly improves.",
    Potential "potential" "A move lowers Rosenthal's potential, by what the movers save.",
    Select "select" "A move is one that SELECT TREE MOVE permits, at the step that it names.",
    Lemma12 "lemma-12" "A move keeps the tree in the four classes, and step 3a keeps it leaf-unbalanced.",
    Step3d "step-3d" "Step 3d moves a leaf to a leaf, and keeps the tree leaf-unbalanced.",
    Claim15 "claim-15" "A move gives its mover no improving move that it lacked.",
    BestResponse "best-response" "Outside EQ-P, every path taken is a best response, with the paper's tie rule.",
    Equilibrium "equilibrium" "Outside EQ-P, no agent has an improving path in a state that is called settled.",
    Lemma13 "lemma-13" "The lower bound ends in an equilibrium of cost m^2 (m+1).",
    Lemma14 "lemma-14" "In the lower bound, each newcomer's only best response is its canonical path.",
    Theorem1 "theorem-1" "The lower bound ends at m (m+1) / (3m-1) times the MST, on m^3 + m^2 + 1 vertices.",
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id())
    }
}

/// Theorem 2's bound on cost over MST, for `n` revealed vertices: `32·(⌈log2 n⌉ + 1) + 1`.
pub fn proven_ratio(n: usize) -> u32 {
    32 * (n.saturating_sub(1).checked_ilog2().map_or(0, |log| log + 1) + 1) + 1
}
