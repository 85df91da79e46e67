//! The command line's grammar. The doc comments here are the help.

use std::path::PathBuf;

use bnfls_classes::lr::Kind;
use bnfls_syntax::Family;
use clap::{
    Args, Parser, Subcommand, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};

const EXIT_STATUS: &str = "Exit status: 0 all is well, 1 the answer is no, 2 the job could not be done.";

/// Finds, explains and repairs LL(1) conflicts in grammar files, in an editor or here.
#[derive(Parser)]
#[command(name = "bnfls", version, after_help = EXIT_STATUS, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub server: Server,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report conflicts and other faults in files or folders
    Check(Check),
    /// Say which LL and LR classes the grammar is in, and whether it is ambiguous
    Classify(Classify),
    /// Print the nullable, FIRST, FOLLOW and select sets
    Sets(Sets),
    /// Print the predictive parsing table, or an LR table with its states
    Table(Table),
    /// Print the grammar, repaired toward LL(1)
    Fix(Fix),
    /// Parse a sentence, and print its tree
    Parse(Parse),
    /// Tell whether two grammars have the same language
    Compare(Compare),
    /// Print sentences of the grammar, or near misses
    Sentences(Sentences),
    /// Print a recursive-descent parser
    Generate(Generate),
    /// Print the file formatted
    Fmt(Fmt),
    /// Print the grammar in another notation
    Convert(Convert),
    /// Write one self-contained page of diagrams, sets, table and conflicts
    Report(Report),
    /// Draw the rules as railroad diagrams, in standalone SVG
    Diagram(Diagram),
    /// Draw a right-linear grammar as a finite-state machine, or any grammar's LR automaton
    Automaton(Automaton),
    /// List the LR items that are valid for a viable prefix, and their conflicts
    Items(Items),
    /// Serve the Language Server Protocol on standard input and output
    Lsp(Server),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Server {
    /// Serve the Language Server Protocol on standard input and output
    #[arg(long)]
    pub stdio: bool,
    /// Some clients pass this; `initialize` carries it too.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

fn notations() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::ALL.map(Family::name)).try_map(|name| name.parse())
}

#[derive(Args, Clone)]
pub struct Reading {
    /// The start rule; repeat it for several
    #[arg(long, value_name = "RULE")]
    pub start: Vec<String>,
    /// Read the file in this notation, in place of detecting it
    #[arg(long, value_name = "NAME", value_parser = notations())]
    pub notation: Option<Family>,
}

#[derive(Args)]
pub struct Input {
    /// The grammar, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Check {
    /// Files or folders, or - for standard input
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "human")]
    pub format: CheckFormat,
    /// Show at most this many diagnostics for each file [default: 1000]
    #[arg(long, value_name = "COUNT")]
    pub max_diagnostics: Option<usize>,
    /// In folders, also check the files with these endings, such as y,g4,lark,md
    #[arg(long, value_name = "ENDINGS", value_delimiter = ',')]
    pub also: Vec<String>,
    /// Take each file as a grammar of its own, even if another imports it
    #[arg(long)]
    pub alone: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    Human,
    Json,
    Sarif,
}

#[derive(Args)]
pub struct Classify {
    #[command(flatten)]
    pub input: Input,
    #[arg(long, value_enum, default_value = "human")]
    pub format: TextOrJson,
}

#[derive(Args)]
pub struct Tabular {
    #[command(flatten)]
    pub input: Input,
    #[arg(long, value_enum, default_value = "human")]
    pub format: TableFormat,
}

#[derive(Args)]
pub struct Sets {
    #[command(flatten)]
    pub tabular: Tabular,
    /// Derive each set line by line, as a course does
    #[arg(long)]
    pub steps: bool,
}

#[derive(Args)]
pub struct Table {
    #[command(flatten)]
    pub tabular: Tabular,
    #[arg(long, value_enum, default_value = "ll1")]
    pub kind: ParserKind,
    /// Write productions into the cells of the predictive table, in place of their numbers
    #[arg(long)]
    pub productions: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ParserKind {
    Ll1,
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

impl ParserKind {
    pub fn lr(self) -> Option<Kind> {
        match self {
            Self::Ll1 => None,
            Self::Lr0 => Some(Kind::Lr0),
            Self::Slr1 => Some(Kind::Slr1),
            Self::Lalr1 => Some(Kind::Lalr1),
            Self::Lr1 => Some(Kind::Lr1),
        }
    }
}

fn lr_kinds() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::ALL.map(Kind::key)).try_map(|key| key.parse())
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TableFormat {
    Human,
    Json,
    Markdown,
    Csv,
    Latex,
}

#[derive(Args)]
pub struct Delivery {
    /// Replace the file, keeping its encoding and line endings
    #[arg(long)]
    pub write: bool,
    /// Print a unified diff in place of the whole file
    #[arg(long)]
    pub diff: bool,
}

#[derive(Args)]
pub struct Fix {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub delivery: Delivery,
    /// Use one kind of rewrite only
    #[arg(long, value_enum)]
    pub only: Option<Rewrite>,
    /// Take no step that copies or removes a rule
    #[arg(long)]
    pub gentle: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Rewrite {
    LeftFactor,
    LeftRecursion,
}

#[derive(Args)]
pub struct Fmt {
    /// The grammar, or - for standard input; with --write, --diff or --check, any number of files and folders
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub delivery: Delivery,
    /// Change nothing, and exit with 1 if the file is not formatted
    #[arg(long, conflicts_with = "write")]
    pub check: bool,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub grammar: Input,
    /// The sentence
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, required_unless_present = "input_file")]
    pub input: Option<String>,
    /// A UTF-8 file that holds the sentence, or - for standard input
    #[arg(long, value_name = "FILE", conflicts_with = "input")]
    pub input_file: Option<PathBuf>,
    /// Also print the stack, the input and the action at each step
    #[arg(long)]
    pub trace: bool,
    /// The table to parse with. An LR kind implies --trace
    #[arg(long, value_enum, default_value = "ll1")]
    pub kind: ParserKind,
    /// Print the derivation, as E ⇒ T E' ⇒ …, in place of the tree
    #[arg(long, value_enum, value_name = "ORDER", num_args = 0..=1, default_missing_value = "leftmost")]
    pub derivation: Option<Order>,
    #[arg(long, value_enum, default_value = "human")]
    pub format: ParseFormat,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Order {
    Leftmost,
    Rightmost,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ParseFormat {
    Human,
    Json,
    Markdown,
    Latex,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TextOrJson {
    Human,
    Json,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub input: Input,
    #[arg(long, value_parser = PossibleValuesParser::new(["rust", "c", "python"]).try_map(|name| name.parse::<bnfls_generate::Language>()))]
    pub lang: bnfls_generate::Language,
    /// Make it a program that parses its standard input
    #[arg(long)]
    pub main: bool,
    /// Add a parser that goes on after an error, and returns a tree with error nodes
    #[arg(long)]
    pub recover: bool,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub input: Input,
    /// The notation to write
    #[arg(long, value_name = "NOTATION", value_parser = notations(), required_unless_present = "plain")]
    pub to: Option<Family>,
    /// Rewrite groups, options and repetitions as plain rules
    #[arg(long)]
    pub plain: bool,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub grammar: Input,
    /// Where to write the page [default: standard output]
    #[arg(short, long, value_name = "PAGE.html")]
    pub output: Option<PathBuf>,
    /// A sentence whose tree and trace the page shows; repeat it for several
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Vec<String>,
    /// Make a page to publish: no findings, and no notes to the author
    #[arg(long)]
    pub clean: bool,
}

#[derive(Args)]
pub struct Diagram {
    #[command(flatten)]
    pub input: Input,
    /// Where to write a file for each rule
    #[arg(short, long, value_name = "FOLDER", required_unless_present = "rule")]
    pub output: Option<PathBuf>,
    /// Draw this rule only: on standard output, unless a folder is given
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
}

#[derive(Args)]
pub struct Automaton {
    #[command(flatten)]
    pub input: Input,
    /// Draw the LR automaton of this kind, whatever the grammar
    #[arg(long, value_parser = lr_kinds())]
    pub kind: Option<Kind>,
    #[arg(long, value_enum, default_value = "dot")]
    pub format: Drawing,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Drawing {
    Dot,
    Mermaid,
}

#[derive(Args)]
pub struct Items {
    #[command(flatten)]
    pub input: Input,
    /// Rules and terminals, such as "E + T *"
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true, default_value = "")]
    pub prefix: String,
    /// The kind whose lookaheads and conflicts are shown
    #[arg(long, value_parser = lr_kinds(), default_value = "lr0")]
    pub kind: Kind,
    #[arg(long, value_enum, default_value = "human")]
    pub format: TextOrJson,
}

#[derive(Args)]
pub struct Compare {
    /// A grammar, or - for standard input
    pub first: PathBuf,
    /// Another, in any notation
    pub second: PathBuf,
    #[arg(long, value_enum, default_value = "human")]
    pub format: TextOrJson,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Sentences {
    #[command(flatten)]
    pub input: Input,
    #[arg(long, value_enum, default_value = "shortest")]
    pub order: SentenceOrder,
    /// How many to print [default: 10, or a whole cover]
    #[arg(long, value_name = "N")]
    pub count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value = "0")]
    pub seed: u64,
    /// Print near misses, which the grammar rejects
    #[arg(long)]
    pub rejected: bool,
    #[arg(long, value_enum, default_value = "human")]
    pub format: TextOrJson,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SentenceOrder {
    /// The shortest first
    Shortest,
    /// At random, from the seed
    Random,
    /// Few sentences that between them take every alternative
    Cover,
}
