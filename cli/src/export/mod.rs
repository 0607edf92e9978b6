//! What `run` writes for other tools.

mod epochs;
mod formats;
mod tree;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::ValueEnum;
use epochs::Epochs;
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Game, Record};
use shapcast_metric::Network;
use tree::FinalTree;

use crate::files::{Content, Files, Output};
use crate::flags::one_of;

#[derive(Debug, clap::Args)]
#[group(id = "export")]
#[command(next_help_heading = "Files for other tools")]
pub(crate) struct Args {
    /// Write the final tree, with each vertex's load and share, as .csv, .graphml or .json
    /// (node-link); may be repeated
    #[arg(long, value_name = "OUT")]
    tree: Vec<PathBuf>,
    /// The format of --tree [default: from the end of its name]
    #[arg(long, value_parser = one_of::<Format>(), value_name = "FORMAT", requires = "tree")]
    tree_format: Option<Format>,
    /// Write the figures of each epoch as CSV
    #[arg(long, value_name = "OUT")]
    epochs: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    Csv,
    Graphml,
    Json,
}

impl Format {
    fn content(self) -> Content {
        match self {
            Self::Csv => Content::CSV,
            Self::Graphml => Content::GRAPHML,
            Self::Json => Content::JSON,
        }
    }

    fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        Self::from_str(&extension, true).ok().with_context(|| {
            let mend = "end it in .csv, .graphml or .json, or pass --tree-format";
            format!("--tree {}: the name shows no format; {mend}", path.display())
        })
    }
}

pub(crate) struct Export {
    network: Network,
    trees: Vec<(Format, Output)>,
    epochs: Option<Epochs>,
}

impl Export {
    /// Begins every output, so that any refusal comes before the run.
    pub(crate) fn open(args: &Args, header: &Header, files: &mut Files) -> Result<Self> {
        let (network, mut trees) = (header.network().clone(), Vec::new());
        for path in &args.tree {
            let format = args.tree_format.map_or_else(|| Format::of(path), Ok)?;
            if format == Format::Graphml {
                formats::refuse_names_outside_xml(&network)?;
            }
            trees.push((format, files.create_for(format.content(), path)?));
        }
        let epochs = args
            .epochs
            .as_ref()
            .map(|path| Epochs::new(files.create_for(Content::CSV, path)?, network.unit()));
        Ok(Self { epochs: epochs.transpose()?, network, trees })
    }

    /// Keeps the rows of the epochs that an interrupted run had ended.
    pub(crate) fn keep_partial(self) -> Result<()> {
        self.epochs.map_or(Ok(()), Epochs::keep_partial)
    }

    /// Sees each record with the game just after it; [`Record::End`] finishes the files.
    pub(crate) fn observe(&mut self, record: &Record, game: &Game) -> Result<()> {
        self.epochs.iter_mut().try_for_each(|epochs| epochs.observe(record, game))?;
        if *record != Record::End {
            return Ok(());
        }
        self.epochs.take().map(Epochs::finish).transpose()?;
        if self.trees.is_empty() {
            return Ok(());
        }
        let tree = FinalTree::of(game, &self.network);
        for (format, mut output) in self.trees.drain(..) {
            match format {
                Format::Csv => formats::csv(&tree, &mut output),
                Format::Graphml => formats::graphml(&tree, &mut output),
                Format::Json => formats::node_link(&tree, &mut output),
            }?;
            output.finish()?;
        }
        Ok(())
    }
}
