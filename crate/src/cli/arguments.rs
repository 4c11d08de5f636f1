//! The command line. It is public: flags may be added, but none may change or go.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use ipnet::IpNet;

use crate::network::{Granularity, parse_prefix};

/// Verifies that a network change does exactly what its spec says.
#[derive(Parser)]
#[command(name = "rela", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check the paths before and after a change against a spec
    #[command(after_help = "Exit status: 0 pass, 1 fail, 2 inconclusive or refused.")]
    Check(CheckOptions),
    /// Say what a change did, with no spec
    #[command(after_help = "Exit status: 0 no difference, 1 some, 2 trouble.")]
    Diff(DiffOptions),
    /// Show the paths of a change, or of one snapshot alone
    #[command(after_help = "Exit status: 0, or 2 if the input could not be read or the paths could not be written.")]
    Paths(PathsOptions),
    /// Print the RIR that a spec compiles to
    Explain {
        /// The spec
        #[arg(required_unless_present = "spec", conflicts_with = "spec")]
        file: Option<PathBuf>,
        /// The spec, given as to `check`
        #[arg(long, value_name = "FILE")]
        spec: Option<PathBuf>,
    },
    /// Print the script that makes a shell complete `rela`
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Output {
    Text,
    Json,
    Markdown,
    Csv,
    Junit,
    Html,
}

#[derive(Args)]
pub struct CheckOptions {
    /// The spec, unless it is among the other files
    #[arg(long, value_name = "FILE")]
    pub spec: Option<PathBuf>,
    #[command(flatten)]
    pub inputs: InputOptions,
    /// The form of the report
    #[arg(long, default_value = "text")]
    pub format: Output,
    /// Make a pass with warnings inconclusive
    #[arg(long)]
    pub strict: bool,
    /// Show every violation in the text, and not just a few for each outcome
    #[arg(long)]
    pub all: bool,
}

#[derive(Args)]
pub struct DiffOptions {
    #[command(flatten)]
    pub inputs: InputOptions,
    /// Print the draft of an intent that explains the change
    #[arg(long)]
    pub intent: bool,
}

// What every command that reads a change takes.
#[derive(Args)]
pub struct InputOptions {
    /// Files, folders or archives of paths; `-` is standard input. Locations and a spec may be among them
    #[arg(value_name = "CHANGE", required_unless_present = "before")]
    pub changes: Vec<PathBuf>,
    /// A location database: JSON, CSV or a NetBox reply. May be repeated
    #[arg(long, value_name = "FILE")]
    pub locations: Vec<PathBuf>,
    /// The snapshot from before the change. May be repeated
    #[arg(long, value_name = "FILE", requires = "after")]
    pub before: Vec<PathBuf>,
    /// The snapshot from after the change. May be repeated
    #[arg(long, value_name = "FILE", requires = "before")]
    pub after: Vec<PathBuf>,
    /// What counts as a hop [default: the spec's own statement, else device]
    #[arg(long)]
    pub granularity: Option<Granularity>,
    /// The column of the locations that defines groups [default: group]
    #[arg(long, value_name = "COLUMN")]
    pub group_by: Option<String>,
    #[command(flatten)]
    pub threads: ThreadOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum PathsOutput {
    Text,
    /// A change file, or a snapshot for one side alone
    Json,
}

#[derive(Args)]
pub struct PathsOptions {
    /// Files, folders or archives of paths or routing tables; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present_any = ["before", "after"])]
    pub files: Vec<PathBuf>,
    /// The snapshot from before the change. May be repeated
    #[arg(long, value_name = "FILE")]
    pub before: Vec<PathBuf>,
    /// The snapshot from after the change. May be repeated
    #[arg(long, value_name = "FILE")]
    pub after: Vec<PathBuf>,
    /// Only the traffic to this address or prefix
    #[arg(long, value_name = "ADDRESS|PREFIX", value_parser = destination)]
    pub to: Option<IpNet>,
    /// Only the paths from this node, or from any VRF of this device
    #[arg(long, value_name = "NAME")]
    pub from: Option<String>,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub format: PathsOutput,
    #[command(flatten)]
    pub threads: ThreadOptions,
}

fn destination(text: &str) -> Result<IpNet, &'static str> {
    parse_prefix(text).ok_or("it is not an IP address or prefix")
}

#[derive(Args)]
pub struct ThreadOptions {
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl ThreadOptions {
    pub fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }
}
