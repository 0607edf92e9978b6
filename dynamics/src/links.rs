//! What a game on real links asks of its input.

use shapcast_metric::{Graph, Metric};

use crate::{Error, Sharing, Start};

/// The graph whose links the agents share, or `None` if they share the edges of the metric. Refuses
/// a metric that has no links, and a start that hangs a vertex by anything else.
pub(crate) fn shared_links<'a>(
    metric: &'a dyn Metric,
    start: &Start,
    sharing: Sharing,
) -> Result<Option<&'a Graph>, Error> {
    let graph = match sharing {
        Sharing::Metric => return Ok(None),
        Sharing::Links => metric.structure().graph(),
    };
    let Some(graph) = graph else {
        let cause = "points and matrices have no links to share; give a graph, or share the metric";
        return Err(Error::new("sharing", cause));
    };
    for (i, &(v, parent, _)) in start.vertices().iter().enumerate() {
        if parent.is_some_and(|parent| graph.edge_length(v, parent).is_none()) {
            let cause = "has no link to its parent; hang it from a neighbour, or share the metric";
            return Err(Error::about(format!("start[{i}]"), v, cause));
        }
    }
    Ok(Some(graph))
}
