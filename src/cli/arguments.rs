//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::values::seconds;
pub use super::values::{Numbers, OpponentChoice};
use crate::base::Format;
use crate::base::number::Rational;
use crate::game::Family;
use crate::learn::DEFAULT_PHASES;

/// Which learning algorithm should you commit to against an opponent whose payoffs you know only
/// up to a prior? menusmith computes it exactly, proves it with a certificate, and plays it.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Examples:
  menusmith solve game.json --certificate game.cert.json
  menusmith solve game.json --horizon 10000
  menusmith solve game.json --class general --explain
  menusmith compare game.json
  menusmith evaluate game.json --menu no-regret
  menusmith exploit game.json
  menusmith check game.cert.json --game game.json
  menusmith stackelberg game.json
  menusmith valid game.json --caps 1,3/2
  menusmith play game.json --learner optimal --opponent type:1 --rounds 10000
  menusmith generate rivals 5 5 3 1
  menusmith export game.nfg --to json

Exit codes: 0 done, 1 certificate rejected, 2 bad input or usage, 3 stopped by the time limit, Ctrl-C or SIGTERM."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the best learning algorithm to commit to, and prove it
    #[command(
        after_help = "Example:\n  menusmith solve game.json --class general --gap 1e-6 --certificate game.cert.json"
    )]
    Solve(Solve),
    /// Set what the best algorithm of each class earns side by side
    #[command(
        after_help = "Example:\n  menusmith compare game.json --time-limit 60 --report game.html"
    )]
    Compare(Compare),
    /// Find what each type gets from a menu, and what that leaves the learner
    #[command(
        after_help = "Example:\n  menusmith evaluate other-types.json --menu game.cert.json --slack 1/100"
    )]
    Evaluate(Evaluate),
    /// Find each type's best play in a few phases against Hedge, and bound every play
    #[command(after_help = "Example:\n  menusmith exploit game.json --phases 4 --time-limit 60")]
    Exploit(ExploitFlags),
    /// Verify a certificate, and print the claim that it proves
    #[command(after_help = "Example:\n  menusmith check game.cert.json --game game.json")]
    Check(Check),
    /// Find the leader's best mix in the one-shot game, for each type
    #[command(after_help = "Example:\n  menusmith stackelberg game.json --leader learner")]
    Stackelberg(Stackelberg),
    /// Decide whether some algorithm can hold every type to its cap
    #[command(
        after_help = "Example:\n  menusmith valid game.json --caps 1,3/2 --certificate caps.cert.json"
    )]
    Valid(Valid),
    /// Run a learner against an opponent, and set the result beside the promise
    #[command(
        after_help = "Example:\n  menusmith play game.json --learner optimal --opponent defect:1@500 --rounds 10000"
    )]
    Play(Play),
    /// Print a seeded game of a family
    #[command(after_help = "Example:\n  menusmith generate rivals 5 5 3 1 | menusmith solve -")]
    Generate(Generate),
    /// Print a game as JSON, or its no-regret linear program
    #[command(after_help = "Example:\n  menusmith export game.json --to lp > game.lp")]
    Export(Export),
    /// Print a script that completes this command's words in a shell
    #[command(
        after_help = "Example:\n  menusmith completions bash > ~/.local/share/bash-completion/completions/menusmith"
    )]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print this command's manual page
    #[command(after_help = "Example:\n  menusmith man > ~/.local/share/man/man1/menusmith.1")]
    Man,
}

#[derive(Args, Clone)]
pub struct ReadingFlags {
    /// Which player of a two-player file is the learner
    #[arg(long, value_name = "1|2", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=2))]
    pub learner_player: u8,
    /// Scale priors that do not sum to 1
    #[arg(long)]
    pub normalize_prior: bool,
    /// The files' format: json, nfg, lrsnash, gamut, table or csv [default: by their content]
    #[arg(long)]
    pub format: Option<Format>,
    /// Whether a table's first row holds names
    #[arg(long)]
    pub header: Option<YesOrNo>,
    /// Whether a table's first column holds names
    #[arg(long)]
    pub labels: Option<YesOrNo>,
    /// Whether a table's last row or column holds totals
    #[arg(long)]
    pub totals: Option<YesOrNo>,
    /// Whether `3,1` is one number or two
    #[arg(long)]
    pub cells: Option<CellsName>,
    /// Take one matrix as the whole game: the opponent earns what the learner loses
    #[arg(long)]
    pub zero_sum: bool,
    /// Whether payoffs like 0.30000000000000004 are rounded to the simple fractions that they are near
    #[arg(long)]
    pub round_floats: Option<YesOrNo>,
}

#[derive(Args, Clone)]
pub struct GameFiles {
    /// A JSON game, or .nfg, GAMUT or lrsnash files, tables or workbooks; `-` is standard input
    #[arg(required = true, value_name = "GAME")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

#[derive(Args, Clone)]
pub struct TimeLimit {
    /// Stop after this long with what is proved by then, and exit with 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub time_limit: Option<Duration>,
}

#[derive(Args, Clone)]
pub struct Precision {
    /// The widest `upper − lower` or slack, in payoff units [default: 1/10000 of the payoff range; 0 for a fixed mix]
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    pub gap: Option<Rational>,
    #[command(flatten)]
    pub limit: TimeLimit,
    /// Turn the floating-point guide off
    #[arg(long)]
    pub exact_only: bool,
}

#[derive(Args, Clone)]
pub struct Aim {
    /// What to maximise [default: expected]
    #[arg(long)]
    pub objective: Option<ObjectiveName>,
    /// Replaces the file's prior; given several times, the worst of them is maximised
    #[arg(long, value_name = "P,P,...", allow_hyphen_values = true)]
    pub prior: Vec<Numbers>,
}

#[derive(Args, Clone)]
pub struct ProblemFlags {
    /// The algorithms to choose among [default: no-regret]
    #[arg(long)]
    pub class: Option<ClassName>,
    #[command(flatten)]
    pub aim: Aim,
    /// Commit against types that would pay E to cost the learner 1, so that ties cannot hurt
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    pub spite: Option<Rational>,
    /// Choose the spite that guarantees most over T rounds
    #[arg(long, value_name = "T", conflicts_with = "spite", value_parser = clap::value_parser!(u64).range(1..))]
    pub horizon: Option<u64>,
    /// Choose the spite that guarantees most against types that may give up D a round
    #[arg(
        long,
        value_name = "D",
        conflicts_with = "spite",
        allow_hyphen_values = true
    )]
    pub slack: Option<Rational>,
    #[command(flatten)]
    pub precision: Precision,
}

impl ProblemFlags {
    /// Whether any flag that shapes the problem is given.
    pub fn is_given(&self) -> bool {
        self.class.is_some()
            || self.aim.objective.is_some()
            || !self.aim.prior.is_empty()
            || self.spite.is_some()
            || self.horizon.is_some()
            || self.slack.is_some()
            || self.precision.gap.is_some()
    }
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub game: GameFiles,
    #[command(flatten)]
    pub problem: ProblemFlags,
    /// Save the certificate
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Say why the opponent goes along, and what holds the value down
    #[arg(long)]
    pub explain: bool,
    /// Draw the menus, with their legend, as SVG or TikZ
    #[arg(long, value_name = "FILE.svg|FILE.tex")]
    pub figure: Option<PathBuf>,
    /// The figure's width, in cm, mm, in or pt [default: 8cm]
    #[arg(
        long,
        value_name = "LENGTH",
        requires = "figure",
        allow_hyphen_values = true
    )]
    pub figure_width: Option<String>,
    /// The menus that the figure draws, with commas between them [default: all]
    #[arg(long, value_name = "LIST", requires = "figure", value_delimiter = ',')]
    pub figure_menus: Vec<MenuName>,
    /// Write a page that shows the answer
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Write the game and the answer as LaTeX tables
    #[arg(long, value_name = "FILE")]
    pub latex: Option<PathBuf>,
    /// Write the answer as one LaTeX tabular, with no prose around it
    #[arg(long, value_name = "FILE")]
    pub latex_table: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub game: GameFiles,
    #[command(flatten)]
    pub aim: Aim,
    #[command(flatten)]
    pub precision: Precision,
    /// Compare against types that would pay E to cost the learner 1, so that ties cannot help
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    pub spite: Option<Rational>,
    /// Save the certificates behind the rows in this folder, which is made if need be
    #[arg(long, value_name = "DIR")]
    pub certificates: Option<PathBuf>,
    /// Write a page that draws the table
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Write the game and the table in LaTeX
    #[arg(long, value_name = "FILE")]
    pub latex: Option<PathBuf>,
    /// Write the answer as one LaTeX tabular, with no prose around it
    #[arg(long, value_name = "FILE")]
    pub latex_table: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Evaluate {
    #[command(flatten)]
    pub game: GameFiles,
    /// no-regret, no-swap-regret, a certificate's file, or a JSON file of half-spaces or vertices
    #[arg(long, value_name = "MENU")]
    pub menu: PathBuf,
    /// Of a certificate, take the largest menu under its caps, and not the one that is played
    #[arg(long)]
    pub largest: bool,
    /// A type may take any profile that pays it within E of its best
    #[arg(
        long,
        value_name = "E",
        default_value = "0",
        allow_hyphen_values = true
    )]
    pub slack: Rational,
    #[command(flatten)]
    pub aim: Aim,
    #[command(flatten)]
    pub limit: TimeLimit,
    /// Write a page that shows the answer
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Write the game and the answer as LaTeX tables
    #[arg(long, value_name = "FILE")]
    pub latex: Option<PathBuf>,
    /// Write the answer as one LaTeX tabular, with no prose around it
    #[arg(long, value_name = "FILE")]
    pub latex_table: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct ExploitFlags {
    #[command(flatten)]
    pub game: GameFiles,
    /// The most phases. The work grows exponentially with them
    #[arg(long, value_name = "P", default_value_t = DEFAULT_PHASES)]
    pub phases: usize,
    #[command(flatten)]
    pub limit: TimeLimit,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Check {
    /// A certificate from `solve` or `valid`; `-` is standard input
    pub certificate: PathBuf,
    /// Insist that the certificate is for this game
    #[arg(long, value_name = "GAME", num_args = 1..)]
    pub game: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingFlags,
    #[command(flatten)]
    pub limit: TimeLimit,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Stackelberg {
    #[command(flatten)]
    pub game: GameFiles,
    /// Who commits to a mix
    #[arg(long, default_value = "opponent")]
    pub leader: LeaderName,
    #[command(flatten)]
    pub limit: TimeLimit,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Valid {
    #[command(flatten)]
    pub game: GameFiles,
    /// The most that each type may earn
    #[arg(long, value_name = "C,C,...", allow_hyphen_values = true)]
    pub caps: Numbers,
    #[command(flatten)]
    pub precision: Precision,
    /// Save the certificate
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Play {
    #[command(flatten)]
    pub game: GameFiles,
    /// The learner's algorithm
    #[arg(long)]
    pub learner: LearnerName,
    /// type:I, defect:I@T, exploit:I, hedge:I, random:SEED, moves:FILE or stdin; types count from 1
    #[arg(long)]
    pub opponent: OpponentChoice,
    /// How many rounds to play
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u64).range(1..))]
    pub rounds: u64,
    #[command(flatten)]
    pub problem: ProblemFlags,
    /// How far `maximin` lowers its level at a time [default: 1/100 of the learner's payoff range]
    #[arg(long, value_name = "EPS", allow_hyphen_values = true)]
    pub step: Option<Rational>,
    /// The most phases of `exploit:I` [default: 3]
    #[arg(long, value_name = "P")]
    pub phases: Option<usize>,
    /// Play `optimal` from a saved certificate for this game, without solving
    #[arg(long, value_name = "FILE", conflicts_with_all = ["class", "objective", "prior", "spite", "horizon", "slack", "gap", "exact_only"])]
    pub from_certificate: Option<PathBuf>,
    /// Save the certificate of the menu that `optimal` plays
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Save every round, as a line of JSON
    #[arg(long, value_name = "FILE")]
    pub transcript: Option<PathBuf>,
    /// Write a page that shows the play against its promises
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Generate {
    /// uniform, rivals, ties or pricing
    pub family: Family,
    /// The learner's actions
    pub m: usize,
    /// The opponent's actions
    pub n: usize,
    /// The types
    pub k: usize,
    /// The same seed gives the same game
    pub seed: u64,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub game: GameFiles,
    /// The format to print
    #[arg(long)]
    pub to: ExportFormat,
    #[command(flatten)]
    pub limit: TimeLimit,
}

#[derive(ValueEnum, Clone, Copy)]
pub enum ClassName {
    /// Every algorithm without regret
    NoRegret,
    /// Every algorithm without swap regret; it can beat the menu M_NSR when the learner has ties
    NoSwapRegret,
    /// What the paper's Algorithm 1 searches; it can earn less when the learner has ties
    #[value(name = "algorithm-1")]
    Algorithm1,
    /// Every algorithm; the answer is in general an enclosure
    General,
    /// One mix for ever: the one-shot Bayesian Stackelberg equilibrium
    Fixed,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub enum ObjectiveName {
    Expected,
    Maximin,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub enum YesOrNo {
    Yes,
    No,
}

#[derive(ValueEnum, Clone, Copy)]
pub enum MenuName {
    /// M_NR
    NoRegret,
    /// Every profile of the class that pays no type more than its offer
    Largest,
    /// The menu that the learner plays
    Played,
    /// M_NSR
    NoSwapRegret,
}

#[derive(ValueEnum, Clone, Copy)]
pub enum CellsName {
    Numbers,
    Pairs,
}

#[derive(ValueEnum, Clone, Copy)]
pub enum LeaderName {
    Opponent,
    Learner,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub enum LearnerName {
    /// Solve, then play that menu
    Optimal,
    /// Anytime Hedge
    Hedge,
    /// Hart and Mas-Colell's rule
    RegretMatching,
    /// Blum–Mansour
    NoSwapRegret,
    /// The paper's Algorithm 2
    Maximin,
}

#[derive(ValueEnum, Clone, Copy)]
pub enum ExportFormat {
    /// A game file
    Json,
    /// The no-regret program, with exact fractions
    Lp,
    /// The same with 17-digit decimals, for floating-point solvers
    LpDecimal,
}
