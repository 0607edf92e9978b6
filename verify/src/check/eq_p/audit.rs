//! The engine's own tree and charges, against what the records imply.

use shapcast_dynamics::Game;

use crate::check::Check;
use crate::check::case::Case;
use crate::check::shape::Shape;
use crate::check::view::View;

pub(in crate::check) fn audit(case: &mut Case, shape: &Shape, game: &Game) {
    let Case { world, ledger, view, .. } = case;
    let Some(tree) = game.tree().filter(|_| game.revealed() == world.vertices) else {
        return ledger.fail(
            Check::Observation1,
            "the engine has revealed other vertices than the records have",
        );
    };
    let loaded;
    let loads = match view {
        Some(view) => &view.loads,
        None => {
            loaded = View::loaded(shape).0;
            &loaded.loads
        }
    };
    let wrong = world.vertices.iter().enumerate().find_map(|(x, &v)| {
        let held = tree.edge(v).map(|edge| (edge.parent(), edge.length(), edge.load()));
        let due =
            shape.parent(x).map(|parent| (world.vertices[parent], shape.spots[x].length, loads[x]));
        let show = |edge: Option<_>| match edge {
            Some((parent, length, load)) => {
                format!("an edge to {} of {length} ticks and load {load}", world.name_of(parent))
            }
            None => "no edge".to_owned(),
        };
        (held != due || tree.agents(v) != shape.spots[x].agents).then(|| {
            format!(
                "the engine gives {} {}, and the records give it {}",
                world.name(x),
                show(held),
                show(due)
            )
        })
    });
    let wrong = wrong.or_else(|| {
        (tree.cost() != shape.cost).then(|| "the engine's tree has another cost".to_owned())
    });
    ledger.report(Check::Observation1, wrong.map(Into::into));

    if let Some(view) = view {
        let held =
            |v| game.charge(v).map(|cut| (i32::from(cut.level().get()), world.rank(cut.centre())));
        let is_wrong = |&x: &usize| {
            held(world.vertices[x]) != view.cuts[x].map(|(j, centre)| (j, Some(centre)))
        };
        let wrong = (0..world.len()).find(is_wrong);
        ledger.report(
            Check::Duals,
            wrong.map(|x| format!("the engine charges {} to the wrong cut", world.name(x)).into()),
        );
    }
}
