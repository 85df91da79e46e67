//! Writes recursive-descent parsers. One [`plan`] says what the parser does; a module for each of the [`languages`]
//! says how that is spelled, and fills in its templates.

mod emit;
mod languages;
mod names;
mod plan;
mod template;

use std::str::FromStr;

use bnfls_findings::Finding;
use bnfls_model::{Code, Model};

use crate::languages::{c, python, rust};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
    Python,
}

impl FromStr for Language {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "rust" => Ok(Self::Rust),
            "c" => Ok(Self::C),
            "python" => Ok(Self::Python),
            _ => Err(format!("unknown language `{name}`: choose from rust, c, python")),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub language: Language,
    /// Whether the file is a program that parses its standard input.
    pub has_main: bool,
    /// Whether it also has a parser that goes on after an error.
    pub recovers: bool,
}

pub enum Refusal {
    /// What is wrong with the grammar. There is at least one.
    Findings(Vec<Finding>),
    Limit(String),
}

pub fn generate(model: &Model, options: Options) -> Result<String, Refusal> {
    let obstacles = obstacles(model);
    let Some(start) = model.start().filter(|_| obstacles.is_empty()) else { return Err(Refusal::Findings(obstacles)) };
    let lexer = model.lexer(start).and_then(|lexer| lexer.tabled()).map_err(Refusal::Limit)?;
    let plan = plan::Plan::new(model, start, &lexer, options.recovers).map_err(Refusal::Limit)?;
    Ok(match options.language {
        Language::Rust => emit::file(&rust::Rust, &plan, options.has_main),
        Language::C => emit::file(&c::C, &plan, options.has_main),
        Language::Python => match python::past_limit(&plan) {
            Some(limit) => return Err(Refusal::Limit(limit)),
            None => emit::file(&python::Python, &plan, options.has_main),
        },
    })
}

fn obstacles(model: &Model) -> Vec<Finding> {
    let is_obstacle = |code: Code, rule| match (code, rule) {
        (Code::Syntax | Code::Limit, _) => true,
        (_, Some(rule)) if !model.analysis().is_reached(rule) => false,
        (Code::UnproductiveRule, _) => true,
        (Code::LeftRecursion, Some(rule)) => !model.is_loop(rule),
        (Code::FirstFirst | Code::FirstFollow | Code::NullableBody, Some(rule)) => !model.is_allowed(code, rule),
        _ => false,
    };
    bnfls_findings::findings_where(model, &is_obstacle).shown
}
