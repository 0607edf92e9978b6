//! What `explain` says of all but the statements, which have their words in the checker's registry.

/// A word of the glossary, which the manual repeats.
pub(super) struct Word {
    pub(super) name: &'static str,
    /// Its other forms, and the words that its meaning covers.
    pub(super) signs: &'static str,
    pub(super) meaning: &'static str,
}

pub(super) const GLOSSARY: &[Word] = &[
    Word {
        name: "share",
        signs: "pay pays share shares load loads",
        meaning: "What one agent pays: for each edge on its path to the root, the edge's \
                  length over its load, the number of agents that use it.",
    },
    Word {
        name: "equilibrium",
        signs: "equilibrium settle settled settles",
        meaning: "A state in which no agent can lower its share by changing its path alone. To \
                  settle is to move until there is one.",
    },
    Word {
        name: "epoch",
        signs: "epoch epochs",
        meaning: "One round of a game: a batch of agents arrives, others leave, and under EQ-P \
                  all settle.",
    },
    Word {
        name: "revealed",
        signs: "revealed",
        meaning: "The root is revealed first, and any other vertex when an agent first comes \
                  to it.",
    },
    Word {
        name: "mst",
        signs: "mst",
        meaning: "The minimum spanning tree of the revealed vertices. Those that everyone has \
                  left still count, so the cost can be below it.",
    },
    Word {
        name: "optimum",
        signs: "optimum",
        meaning: "The cheapest network that joins the root and the agents now present.",
    },
    Word {
        name: "ratio",
        signs: "",
        meaning: "The cost, which is the total length of the edges in use, over the MST or the optimum.",
    },
    Word {
        name: "tick",
        signs: "tick ticks",
        meaning: "The length in which every distance is a whole number, so that ties are \
                  exact. It is 1 if all lengths are whole.",
    },
    Word {
        name: "leaf",
        signs: "leaf leaves non-leaf non-leaves",
        meaning: "A vertex with no child whose edge carries one agent. Every other vertex of \
                  the tree, the root too, is a non-leaf.",
    },
    Word {
        name: "move",
        signs: "improving improves tree-follow swap",
        meaning: "A vertex takes a new parent, and all below it follow. The move improves if \
                  the first agent to go then pays less.",
    },
    Word {
        name: "cut",
        signs: "cut cuts level centres",
        meaning: "A cluster of nearby vertices. Each level j splits the revealed vertices into \
                  cuts under 2^j ticks across, each around a centre.",
    },
    Word {
        name: "charge",
        signs: "charge charges charged",
        meaning: "The proof bills each vertex's edge to the cut that holds the vertex, at the \
                  level that fits the edge's length. If no cut is charged twice, the tree is \
                  balanced, and so cheap.",
    },
    Word {
        name: "special-cut",
        signs: "special",
        meaning: "The one cut that two non-leaves charge, just after one of them has moved.",
    },
    Word {
        name: "rehang",
        signs: "rehang rehangs rehung",
        meaning: "The repair's second part of a move. A non-leaf below the mover that charges \
                  the mover's new cut, and would not move to it, takes a new parent too.",
    },
    Word {
        name: "resist",
        signs: "resists",
        meaning: "A vertex resists another if moving there would not help even an agent who \
                  paid for all of its present edge.",
    },
    Word {
        name: "potential",
        signs: "potential",
        meaning: "Rosenthal's sum over the edges of length times (1 + 1/2 + ... + 1/load). It \
                  falls by just what a moving agent saves.",
    },
    Word {
        name: "finding",
        signs: "",
        meaning: "A report that a checked statement failed: its id, the line of the trace, and \
                  the exact numbers.",
    },
    Word {
        name: "unjudged",
        signs: "",
        meaning: "What the checker left out of a run. Its verdict says nothing about that.",
    },
];

pub(super) const STEPS: &[(&str, &str)] = &[
    ("step-2", "In a balanced tree, any vertex goes to its closest improving target."),
    ("step-3a", "In a leaf-unbalanced tree, a leaf makes an improving move to a non-leaf."),
    ("step-3b", "If step 3a has no move, a non-leaf goes to its closest improving non-leaf."),
    (
        "step-3c",
        "If steps 3a and 3b have no move, a non-leaf makes an improving move to a leaf that \
         charges the same cut.",
    ),
    (
        "step-3d",
        "If steps 3a to 3c have no move, a leaf makes an improving move to a leaf. As printed, \
         any improving move will do.",
    ),
    (
        "step-4",
        "One of the two non-leaves on the special cut goes to its closest improving non-leaf. \
         As printed, the target may be a leaf.",
    ),
    (
        "fallback",
        "Any improving move. Under the free rules every move is one. Otherwise it is made where \
         the rulebook gives none, so that the epoch still ends in an equilibrium.",
    ),
];

pub(super) const CLASSES: &[(&str, &str)] = &[
    (
        "balanced-equilibrium",
        "No cut is charged twice, and no move improves. Under the repaired rules every epoch \
         of EQ-P ends so.",
    ),
    ("balanced", "No cut is charged twice. Such a tree costs O(log n) times the MST."),
    (
        "leaf-unbalanced",
        "No cut is charged by two non-leaves, though leaves may share one. Arrivals can make a \
         tree so.",
    ),
    (
        "non-leaf-unbalanced",
        "Just one cut, the special one, is charged by two non-leaves, and one of them moved \
         last.",
    ),
    (
        "unclassified",
        "The tree is in none of the paper's four classes, or the paths form no tree. Outside \
         EQ-P that is no fault.",
    ),
];

pub(super) const RULEBOOKS: &[(&str, &str)] = &[
    (
        "repaired",
        "The default: the paper's SELECT TREE MOVE with its gaps closed. Step 3d joins two \
         leaves, step 4 goes to a non-leaf, and a move may end with a rehang.",
    ),
    (
        "paper",
        "SELECT TREE MOVE and the lemmas as the paper's first version prints them. Some of \
         those fail; `shapcast errata` shows which.",
    ),
    (
        "free",
        "Any improving move may come next, and there is no rehang. No bound is claimed, and \
         the statements that rest on the order of moves are not applied.",
    ),
];

pub(super) const DYNAMICS: &[(&str, &str)] = &[
    (
        "eq-p",
        "The agents settle in every epoch, in the order that the rulebook gives. The paper \
         bounds the cost by O(log n) times the MST.",
    ),
    (
        "non-eq-p",
        "Each newcomer takes its cheapest path, and nobody moves unless the scenario asks. The \
         cost can reach about n^(1/3) times the MST.",
    ),
    ("two-phase", "NON-EQ-P, but the agents settle once, after the last epoch."),
];

pub(super) const SHARING: &[(&str, &str)] = &[
    (
        "metric",
        "Agents share direct edges between revealed vertices, as in the paper. Two edges that \
         run over one real link share nothing.",
    ),
    (
        "links",
        "Agents share the links of the input graph, and may pass any vertex. The paper's bound \
         does not apply.",
    ),
];

pub(super) const SWEEP_CHECKS: &[(&str, &str)] = &[
    ("engines", "The fast engine and the reference engine must give the same records."),
    (
        "sparse-search",
        "The checker must find the same classes, charges and improving moves by neighbour \
         search, as for a large game, and by looking at every pair.",
    ),
    (
        "move-budget",
        "A run is given up after 1,000 moves, plus 100 for each event and for each vertex of \
         its start.",
    ),
    ("panic", "The code must not crash."),
    (
        "regression",
        "Each stored case must give the findings that are recorded for it. Stored cases count \
         toward no figure.",
    ),
];
