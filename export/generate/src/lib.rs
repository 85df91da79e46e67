//! Writes recursive-descent parsers. One [`plan`] says what the parser does; a module for each language says how
//! that is spelled, and fills in its template.

mod c;
mod emit;
mod kinds;
mod names;
mod plan;
mod python;
mod rust;

use std::str::FromStr;

use bnfls_findings::Finding;
use bnfls_model::{Code, Model};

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

pub enum Refusal {
    /// What is wrong with the grammar. There is at least one.
    Findings(Vec<Finding>),
    Limit(String),
}

/// With `has_main`, the file is a program that parses its standard input.
pub fn generate(model: &Model, language: Language, has_main: bool) -> Result<String, Refusal> {
    let analysis = model.analysis();
    let is_obstacle = |code: Code, rule| match (code, rule) {
        (Code::Syntax | Code::Limit, _) => true,
        (_, Some(rule)) if !analysis.is_reached(rule) => false,
        // No choice of alternative gets a top-down parser past these.
        (Code::LeftRecursion | Code::UnproductiveRule, _) => true,
        _ => code.is_conflict() && rule.is_some_and(|rule| !model.is_allowed(code, rule)),
    };
    let obstacles = bnfls_findings::findings_where(model, &is_obstacle).shown;
    let Some(start) = model.start().filter(|_| obstacles.is_empty()) else { return Err(Refusal::Findings(obstacles)) };
    let lexer = model.lexer(start).and_then(|lexer| lexer.tabled()).map_err(Refusal::Limit)?;
    let plan = plan::Plan::new(model, start, &lexer);
    Ok(match language {
        Language::Rust => emit::file(&rust::Rust, &plan, has_main),
        Language::C => emit::file(&c::C, &plan, has_main),
        Language::Python => match python::past_limit(&plan) {
            Some(limit) => return Err(Refusal::Limit(limit)),
            None => emit::file(&python::Python, &plan, has_main),
        },
    })
}
