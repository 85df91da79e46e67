//! `bnfls check`.

use std::io::Write;

use bnfls_findings::Depth;
use bnfls_model::{Settings, Severity, wording::count};
use serde_json::json;

use crate::{
    Answer, Failure,
    args::{Check, CheckFormat},
    remark,
    render::{human, json, sarif},
    source::{Source, files_at},
};

pub fn run(out: &mut dyn Write, arguments: &Check) -> Answer {
    let flags = Settings { max_diagnostics: arguments.max_diagnostics, ..arguments.reading.flags() };
    let (mut entries, mut failures) = (Vec::new(), Vec::new());
    let (mut is_clean, mut is_past_limit) = (true, false);
    for path in arguments.paths.iter().flat_map(|path| files_at(path)) {
        let source = match path.and_then(|path| Source::read(&path, flags.clone())) {
            Ok(source) => source,
            Err(reason) => {
                remark(&format!("error: {reason}"));
                failures.push(reason);
                continue;
            }
        };
        let findings = bnfls_findings::findings(&source.model, Depth::Full);
        is_clean &= findings.shown.iter().all(|finding| finding.severity > Severity::Warning);
        is_past_limit |= source.model.past_limit().is_some();
        match arguments.format {
            CheckFormat::Json => entries.push(json::checked(&source, &findings)),
            CheckFormat::Sarif => entries.extend(findings.shown.iter().map(|finding| sarif::result(&source, finding))),
            CheckFormat::Human => {
                human::print(out, &source, &findings.shown)?;
                out.flush()?;
            }
        }
        findings.omission().into_iter().for_each(|omission| remark(&format!("{}: {omission}", source.name)));
        let model = &source.model;
        if let Some(limit) = model.past_limit().filter(|_| arguments.format != CheckFormat::Human) {
            remark(&format!("error: {}: {limit}", source.name));
        } else if arguments.format == CheckFormat::Human && model.start().is_some() {
            let rules = count(model.grammar().named_rules().len(), "rule");
            remark(&format!("{}: {} ({rules}, {})", source.name, model.verdict(), model.reading()));
        }
    }
    match arguments.format {
        CheckFormat::Json => json::print(out, &json!({ "files": entries }))?,
        CheckFormat::Sarif => json::print(out, &sarif::log(entries, &failures))?,
        CheckFormat::Human => {}
    }
    if failures.is_empty() && !is_past_limit { Ok(is_clean) } else { Err(Failure::Reported) }
}
