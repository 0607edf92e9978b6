//! The planted faults. They are listed from the top layer down, so that few crates are rebuilt for each.

/// One exact replacement in one source file.
pub(super) struct Fault {
    pub(super) name: &'static str,
    pub(super) file: &'static str,
    pub(super) right: &'static str,
    pub(super) wrong: &'static str,
}

macro_rules! faults {
    ($($file:literal { $($name:literal: $right:literal => $wrong:literal,)* })*) => {
        pub(super) const FAULTS: &[Fault] =
            &[$($(Fault { name: $name, file: $file, right: $right, wrong: $wrong },)*)*];
    };
}

faults! {
    "dynamics/src/eq_p/select.rs" {
        "3b-before-3a":
            "Step::LeafToNonLeaf,\n                Step::NonLeafToNonLeaf,"
            => "Step::NonLeafToNonLeaf, Step::LeafToNonLeaf,",
        "3c-to-any-cut": "charges.of(u) == charges.of(v)" => "charges.of(v).is_some()",
        "4-to-a-leaf": "rulebook.step_4" => "MoveKind::ANY",
        "4-wrong-mover": "{ u } else { v }" => "{ v } else { u }",
        "2-not-closest": "Step::Balanced | Step::NonLeafToNonLeaf |" => "Step::NonLeafToNonLeaf |",
        "no-rehang": "self.rulebook.rehangs" => "false",
        "rehang-to-mover-only": "!tree.is_leaf(z) &&" => "false &&",
    }
    "dynamics/src/game.rs" {
        "crowd-opens-a-vertex": "g.agents() > 1 &&" => "g.agents() > 2 &&",
    }
    "dynamics/src/eq_p/fast/certificate.rs" {
        "certificate-allows-more-rise":
            "part.load + whole(float(part.load + 1) * rise)"
            => "part.load + 1 + whole(float(part.load + 1) * rise)",
        "certificate-allows-more-fall": "if least > 1 ||" => "if least > 2 ||",
        "certificate-trusts-floats":
            "dear * (1.0 - SLOP) - cheap * (1.0 + SLOP)" => "dear - cheap",
    }
    "dynamics/src/eq_p/fast/mod.rs" {
        "move-revokes-no-certificate": "[change.moved, thinned]" => "[thinned]",
    }
    "dynamics/src/eq_p/fast/limits.rs" {
        "limit-under-the-share": "HEADROOM: f64 = 1.03" => "HEADROOM: f64 = 0.99",
    }
    "duals/src/level.rs" {
        "level-off-by-one": "log as i16 - 2" => "log as i16 - 1",
    }
    "duals/src/pass.rs" {
        "cut-radius-inclusive": "distance < radius).min_by_key" => "distance <= radius).min_by_key",
        "latest-centre-on-ties":
            "distance < self.claim_distances[w.index()]"
            => "distance <= self.claim_distances[w.index()]",
    }
    "routing/src/tree.rs" {
        "n-for-n-plus-1": "self.load + 1)" => "self.load)",
        "no-pruning-after-move": "self.prune(parent);" => "",
        "no-pruning-after-departure": "self.prune(v);" => "",
    }
    "routing/src/response.rs" {
        "tie-improves": ".map(Edge::share)).is_lt()" => ".map(Edge::share)).is_le()",
    }
    "routing/src/share.rs" {
        "plain-floats":
            "((self.value - other.value).abs() > margin)" => "(margin >= 0.0)",
    }
    "routing/src/general/search.rs" {
        "agent-counts-itself-twice": "edge.load - u64::from(is_own)" => "edge.load",
    }
    "routing/src/general/labels.rs" {
        "ties-ignore-new-edges": "ties.new_edges += usize::from(is_new);" => "",
    }
}
