//! The flag `--sharing`, and the note that points to it.

use anyhow::{Context, Result};
use shapcast_dynamics::{Game, Options, Scenario, Sharing};

use crate::flags;

#[derive(Debug, clap::Args)]
#[group(id = "sharing-flags")]
pub(crate) struct Args {
    /// What agents share: the edges of the metric, as in the paper, or a graph's own links
    #[arg(long, default_value_t, value_parser = flags::named(Sharing::ALL, Sharing::name))]
    pub(crate) sharing: Sharing,
}

impl Args {
    /// The options with this sharing, if the scenario can be played so.
    pub(crate) fn add_to(&self, options: Options, scenario: &Scenario) -> Result<Options> {
        let options = options.with_sharing(self.sharing);
        scenario.allows(options).with_context(|| format!("--sharing {}", self.sharing))?;
        Ok(options)
    }
}

/// A note, if the game is on a graph and has edges in use that are not its links. An edge that is
/// shorter than the link between its ends is not that link.
pub(crate) fn note_on_shortcuts(game: &Game) -> Option<String> {
    let graph = game.metric().structure().graph()?;
    let of_tree = game.tree().into_iter().flat_map(|tree| tree.edges());
    let of_paths = game.routing().into_iter().flat_map(|routing| routing.edges());
    let edges = of_tree
        .map(|edge| (edge.child(), edge.parent(), edge.length()))
        .chain(of_paths.map(|(u, v, length, _)| (u, v, length)));
    let (mut used, mut shortcuts) = (0, 0);
    for (u, v, length) in edges {
        used += 1;
        shortcuts += usize::from(graph.edge_length(u, v) != Some(length));
    }
    let are_not = match shortcuts {
        0 => return None,
        1 => "is no link of the graph, but a shortest path that shares",
        _ => "are no links of the graph, but shortest paths that share",
    };
    Some(format!(
        "of the edges in use under {}, {shortcuts} of {used} {are_not} nothing with the links \
         beneath; `--sharing links` plays on the links themselves",
        game.options().dynamics()
    ))
}
