//! `bnfls classify`.

use std::io::Write;

use bnfls_view::classes;

use crate::{
    Answer,
    args::{Classify, TextOrJson},
    render::json,
    source::Source,
};

pub fn run(out: &mut dyn Write, arguments: &Classify) -> Answer {
    let source = Source::well_formed(&arguments.input, "it is not classified")?;
    match arguments.format {
        TextOrJson::Human => classes::write(out, &source.model)?,
        TextOrJson::Json => json::print(out, &json::classes(&source.model))?,
    }
    Ok(true)
}
