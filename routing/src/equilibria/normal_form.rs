//! A small game as a table of payoffs, in Gambit's `.nfg` format.

use std::io::{self, Write};

use shapcast_metric::Network;

use super::packed::{ROOT, SLOTS, Set};
use super::{Error, SmallGame};
use crate::{Share, Term};

/// A [`SmallGame`] in normal form. Each agent away from the root is a player, its strategies are its
/// simple paths to the root, and its payoff is minus its share.
///
/// ```
/// use shapcast_routing::equilibria::SmallGame;
/// use shapcast_routing::metric::{Graph, Network, Unit, Vertex};
///
/// let [r, a] = [0, 1].map(Vertex::new);
/// let graph = Graph::new(2, [(r, a, 1)])?;
/// let network = Network::from_graph(vec!["r".into(), "a".into()], graph, Unit::default())?;
/// let mut file = Vec::new();
/// SmallGame::new(&**network.metric(), r, [(a, 3)])?.normal_form()?.write_nfg(&mut file, &network)?;
/// assert!(file.ends_with(b"-1/3 -1/3 -1/3\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct NormalForm<'a> {
    game: &'a SmallGame,
    /// Each player's vertex, and its number there.
    players: Vec<(usize, u64)>,
    /// The simple paths from each vertex with agents.
    paths: Vec<Vec<Vec<usize>>>,
}

impl<'a> NormalForm<'a> {
    /// The most payoffs in a table: players times strategy profiles. That admits four players on five
    /// vertices, three on six, and two on seven.
    pub const MAX_PAYOFFS: u64 = 1_000_000;

    pub(super) fn new(game: &'a SmallGame) -> Result<Self, Error> {
        let players: u64 = game.others().iter().map(|v| game.agents(v)).sum();
        if players == 0 {
            return Err(Error::NoPlayers);
        }
        // With k vertices to pass, a path goes straight to the root, or on by one of the k.
        let strategies = (1..game.others().len() as u64).fold(1u64, |fewer, k| 1 + k * fewer);
        let profiles = u32::try_from(players).ok().and_then(|power| strategies.checked_pow(power));
        if profiles.is_none_or(|profiles| profiles.saturating_mul(players) > Self::MAX_PAYOFFS) {
            return Err(Error::TooManyPayoffs { players, strategies });
        }
        let mut paths = vec![Vec::new(); game.vertices().len()];
        let mut players = Vec::new();
        for v in game.occupied().iter() {
            extend(&[v], game.others().without(Set::only(v)), &mut paths[v]);
            players.extend((0..game.agents(v)).map(|agent| (v, agent)));
        }
        Ok(Self { game, players, paths })
    }

    /// Writes the table for Gambit, with exact payoffs in the network's unit.
    ///
    /// The first agent at `a` is the player `a#0`, and its path through `b` is the strategy `a>b>r`. Gambit
    /// takes only plain ASCII, so names are percent-encoded where they must be: `é` is `%C3%A9`.
    ///
    /// # Panics
    /// If a vertex of the game is not of the network.
    pub fn write_nfg(&self, mut out: impl Write, network: &Network) -> io::Result<()> {
        let names: Vec<_> =
            self.game.vertices().iter().map(|entry| label(network.name(entry.0))).collect();
        write!(out, "NFG 1 R \"Broadcast game\" {{")?;
        for &(v, agent) in &self.players {
            write!(out, " \"{}#{agent}\"", names[v])?;
        }
        writeln!(out, " }}\n\n{{")?;
        for &(v, _) in &self.players {
            write!(out, "{{")?;
            for path in &self.paths[v] {
                let stops: Vec<_> = path.iter().map(|&at| names[at].as_str()).collect();
                write!(out, " \"{}\"", stops.join(">"))?;
            }
            writeln!(out, " }}")?;
        }
        write!(out, "}}\n\"Written by Shapcast. A payoff is minus the player's cost share.")?;
        for &(v, into) in self.game.merged() {
            let [v, into] = [v, into].map(|v| label(network.name(v)));
            write!(out, " {v} is merged into {into}, at distance zero.")?;
        }
        writeln!(out, "\"\n")?;

        let mut profile = vec![0; self.players.len()];
        loop {
            for (player, share) in self.shares(&profile).enumerate() {
                let gap = if player == 0 { "" } else { " " };
                write!(out, "{gap}{}", -network.unit().length(share.exact()))?;
            }
            writeln!(out)?;
            // The format has the first player's strategy change fastest.
            let has_more = |&i: &usize| profile[i] + 1 < self.paths[self.players[i].0].len();
            let Some(player) = (0..profile.len()).find(has_more) else { return out.flush() };
            profile[..player].fill(0);
            profile[player] += 1;
        }
    }

    /// What each player pays, given each one's strategy.
    fn shares(&self, profile: &[usize]) -> impl Iterator<Item = Share> {
        let routes = self.players.iter().zip(profile).map(|(&(v, _), &strategy)| {
            self.paths[v][strategy].windows(2).map(|e| (e[0].min(e[1]), e[0].max(e[1])))
        });
        let mut loads = [[0; SLOTS]; SLOTS];
        routes.clone().flatten().for_each(|(u, v)| loads[u][v] += 1);
        let term = move |(u, v): (usize, usize)| Term::new(self.game.length(u, v), loads[u][v]);
        routes.map(move |route| route.map(&term).collect())
    }
}

/// Adds every path that begins with `start` and goes on to the root through some of `unseen`.
fn extend(start: &[usize], unseen: Set, paths: &mut Vec<Vec<usize>>) {
    paths.push([start, &[ROOT]].concat());
    for next in unseen.iter() {
        extend(&[start, &[next]].concat(), unseen.without(Set::only(next)), paths);
    }
}

/// A name as Gambit allows it: printable ASCII, with no space at an end or after another. Its reader
/// mangles backslashes, and `%`, `#` and `>` have a meaning here.
fn label(name: &str) -> String {
    let bytes = name.as_bytes();
    let encode = |(i, &byte): (usize, &u8)| {
        let is_plain = match byte {
            b' ' => 0 < i && i + 1 < bytes.len() && bytes[i - 1] != b' ',
            b'"' | b'\\' | b'%' | b'#' | b'>' => false,
            _ => byte.is_ascii_graphic(),
        };
        if is_plain { char::from(byte).to_string() } else { format!("%{byte:02X}") }
    };
    bytes.iter().enumerate().map(encode).collect()
}
