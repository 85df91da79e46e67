//! The `bnfls` program: parses the command line, runs one command, and turns its answer into an exit status.

mod args;
mod commands;
mod output;
mod render;
mod source;

use std::{
    io::{self, IsTerminal, Write},
    process::ExitCode,
};

use bnfls_model::wording::visible;
use clap::{CommandFactory, Parser};

use crate::args::{Arguments, Command};

/// Whether the answer is yes, or why the job could not be done.
type Answer = Result<bool, Failure>;

enum Failure {
    Because(String),
    Output(io::Error),
    /// Standard error has the reason already.
    Reported,
}

impl Failure {
    fn report(self) -> Self {
        match self {
            Self::Because(reason) => remark(&format!("error: {reason}")),
            Self::Output(error) => {
                remark(&format!("error: cannot write to standard output: {}", bnfls_files::cause(&error)))
            }
            Self::Reported => {}
        }
        Self::Reported
    }
}

impl From<String> for Failure {
    fn from(reason: String) -> Self {
        Self::Because(reason)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Says something on standard error. If even that is closed, there is nobody left to tell.
fn remark(text: &str) {
    let lines: Vec<_> = text.split('\n').map(visible).collect();
    let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
}

fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        // The message may repeat an argument, which can be a file's name with control characters in it.
        Err(error) if error.use_stderr() => {
            remark(error.to_string().trim_end());
            return ExitCode::from(2);
        }
        Err(help) => help.exit(),
    };
    let mut out = output::standard_output(arguments.command.as_ref());
    let answer = match arguments.command {
        None if !arguments.server.stdio && io::stdin().is_terminal() => {
            Arguments::command().print_help().map(|()| true).map_err(Failure::from)
        }
        None | Some(Command::Lsp(_)) => {
            bnfls_server::serve().map_err(|error| format!("cannot start the server: {error}").into())
        }
        Some(Command::Check(arguments)) => commands::check::run(&mut out, &arguments),
        Some(Command::Classify(arguments)) => commands::classify::run(&mut out, &arguments),
        Some(Command::Sets(arguments)) => commands::tables::sets(&mut out, &arguments),
        Some(Command::Table(arguments)) => commands::tables::table(&mut out, &arguments),
        Some(Command::Fix(arguments)) => commands::rewrite::fix(&mut out, &arguments),
        Some(Command::Fmt(arguments)) => commands::rewrite::fmt(&mut out, &arguments),
        Some(Command::Convert(arguments)) => commands::export::convert(&mut out, &arguments),
        Some(Command::Generate(arguments)) => commands::export::generate(&mut out, &arguments),
        Some(Command::Report(arguments)) => commands::publish::report(&mut out, &arguments),
        Some(Command::Diagram(arguments)) => commands::publish::diagram(&mut out, &arguments),
        Some(Command::Parse(arguments)) => commands::parse::run(&mut out, &arguments),
        Some(Command::Compare(arguments)) => commands::language::compare(&mut out, &arguments),
        Some(Command::Sentences(arguments)) => commands::language::sentences(&mut out, &arguments),
        Some(Command::Automaton(arguments)) => commands::textbook::automaton(&mut out, &arguments),
        Some(Command::Items(arguments)) => commands::textbook::items(&mut out, &arguments),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "bnfls", &mut script);
            out.write_all(&script).map(|()| true).map_err(Failure::from)
        }
    };
    match out.flush().map_err(Failure::from).and(answer).map_err(Failure::report) {
        Ok(is_yes) => ExitCode::from(u8::from(!is_yes)),
        Err(_) => ExitCode::from(2),
    }
}
