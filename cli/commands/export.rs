//! `bnfls convert` and `generate`, which make another kind of file from a grammar.

use std::io::Write;

use bnfls_generate::{Options, Refusal};
use bnfls_model::{Code, wording::quoted};

use crate::{
    Answer,
    args::{Convert, Generate},
    remark,
    render::human,
    source::Source,
};

pub fn convert(out: &mut dyn Write, arguments: &Convert) -> Answer {
    let source = Source::well_formed(&arguments.input, "it is not converted")?;
    let to = arguments.to.unwrap_or(source.model.notation().family);
    let converted = bnfls_assists::convert::convert(&source.model, to, arguments.plain)
        .map_err(|reason| source.failure(&reason))?;
    converted.remarks.iter().for_each(|note| remark(&format!("note: {note}")));
    out.write_all(converted.text.as_bytes())?;
    Ok(true)
}

pub fn generate(out: &mut dyn Write, arguments: &Generate) -> Answer {
    let source = Source::with_rules(&arguments.input)?;
    let model = &source.model;
    if !model.is_complete() {
        return Err(source.failure("an import has failed, so no parser is generated"));
    }
    let options = Options { language: arguments.lang, has_main: arguments.main, recovers: arguments.recover };
    match bnfls_generate::generate(model, options) {
        Ok(code) => {
            if let [start, _, ..] = model.grammar().starts() {
                remark(&format!(
                    "note: the parser starts at {}; --start chooses another rule",
                    quoted(model.name(*start))
                ));
            }
            model.lexing_notes().iter().for_each(|note| remark(&format!("note: {note}")));
            let is_dead = |code: Code, rule| code == Code::DeadAlternative && model.severity(code, rule).is_some();
            human::remark_on(&source, &bnfls_findings::findings_where(model, &is_dead).shown);
            out.write_all(code.as_bytes())?;
            return Ok(true);
        }
        Err(Refusal::Limit(limit)) => return Err(source.failure(&limit)),
        Err(Refusal::Findings(findings)) if model.is_well_formed() => human::remark_on(&source, &findings),
        Err(Refusal::Findings(_)) => {}
    }
    let help = if model.is_ll1() == Some(false) {
        "; try `bnfls fix`, or settle a conflict with a comment: `bnfls: target ll2`, `left` or `allow`"
    } else {
        ""
    };
    remark(&format!("{}: no parser was generated{help}", source.name));
    Ok(false)
}
