//! What the text of a grammar means. Joins `syntax` to `grammar`: it settles what each name stands for, follows the
//! `bnfls:` comments and settings, and keeps the way back from each symbol to its place in the text.

mod bare_names;
pub mod bottom_up;
mod code;
mod declared;
pub mod difference;
mod doubts;
mod drawing;
mod exceptions;
mod files;
mod lexicon;
mod lexing;
pub mod limits;
mod lower;
pub mod lr_wording;
mod model;
mod names;
pub mod naming;
mod precedence;
mod preface;
mod primitives;
pub mod references;
pub mod run;
mod samples;
pub mod sentences;
mod settings;
mod shift_reduce;
mod slips;
mod start;
mod steering;
pub mod tables;
mod target;
mod token_rules;
mod tokens;
pub mod typist;
mod understand;
mod unmodelled;
mod verdict;
mod versions;
pub mod wording;

pub use self::{
    code::{Code, Level, Severity},
    doubts::OtherReading,
    lower::Undefined,
    model::Model,
    names::{Names, is_upper_case},
    precedence::Operator,
    primitives::{is_keyword, may_be_token, primitive},
    samples::SamplePattern,
    settings::{Config, Settings, Words},
    slips::Slips,
    steering::{Example, Steering, VERBS, names_in},
    target::Target,
    unmodelled::Unmodelled,
};
pub use bnfls_syntax::bare;
