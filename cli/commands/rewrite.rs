//! `bnfls fix` and `bnfls fmt`, which give a new text for the same file.

use std::io::Write;

use bnfls_assists::repair::Only;
use bnfls_model::wording::count;
use bnfls_text::Edit;

use crate::{
    Answer, Failure,
    args::{Delivery, Fix, Fmt, Input, Rewrite},
    remark,
    source::{Source, files_at, is_standard_stream},
};

/// How many of the conflicts that remain are explained.
const MOST_EXPLAINED: usize = 20;

pub fn fix(out: &mut dyn Write, arguments: &Fix) -> Answer {
    let source = Source::well_formed(&arguments.input, "it is left as it is")?;
    let repair = bnfls_assists::repair::repair(
        &source.model,
        arguments.only.map(|only| match only {
            Rewrite::LeftFactor => Only::LeftFactor,
            Rewrite::LeftRecursion => Only::LeftRecursion,
        }),
    );
    let fixed = source.with_text(Edit::apply(&repair.edits, &source.text));
    deliver(out, &source, &fixed.text, &arguments.delivery)?;
    out.flush()?;
    repair.steps.iter().for_each(|step| remark(&format!("step: {step}")));
    let model = &fixed.model;
    let (reasons, left) = bnfls_assists::repair::unrepaired(model, MOST_EXPLAINED);
    for (what, why) in reasons {
        let why = if arguments.only.is_some() { "only one kind of rewrite was tried" } else { &why };
        remark(&format!("remains: {what}\n  why: {why}"));
    }
    remark(&match (left, repair.steps.len()) {
        (0, 0) => format!("{}: nothing to repair", source.name),
        (0, steps) => format!("{}: {} after {}", source.name, model.verdict(), count(steps, "step")),
        (left, steps) => format!("{}: {} left after {}", source.name, count(left, "conflict"), count(steps, "step")),
    });
    Ok(left == 0)
}

pub fn fmt(out: &mut dyn Write, arguments: &Fmt) -> Answer {
    let files: Vec<_> = arguments.paths.iter().flat_map(|path| files_at(path)).collect();
    if files.len() > 1 && !(arguments.check || arguments.delivery.write || arguments.delivery.diff) {
        return Err("several files need --write, --diff or --check".to_owned().into());
    }
    let mut answer = Ok(true);
    for file in files {
        let input = file.map(|file| Input { file, reading: arguments.reading.clone() });
        answer = match input.map_err(Failure::from).and_then(|input| fmt_one(out, &input, arguments)) {
            Ok(is_yes) => answer.map(|all| all && is_yes),
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) => Err(failure.report()),
        };
    }
    answer
}

fn fmt_one(out: &mut dyn Write, input: &Input, arguments: &Fmt) -> Answer {
    let source = Source::well_formed(input, "it is left as it is")?;
    let edits = bnfls_assists::format(&source.model).map_err(|reason| source.failure(reason))?;
    if !arguments.check || arguments.delivery.diff {
        deliver(out, &source, &Edit::apply(&edits, &source.text), &arguments.delivery)?;
    }
    let is_refused = arguments.check && !edits.is_empty();
    if is_refused {
        remark(&format!("{}: not formatted", source.name));
    }
    Ok(!is_refused)
}

fn deliver(out: &mut dyn Write, source: &Source, text: &str, delivery: &Delivery) -> Result<(), Failure> {
    if delivery.write && is_standard_stream(&source.path) {
        return Err("--write needs a file, not standard input".to_owned().into());
    }
    if delivery.write && text != source.text {
        let bytes = source.encoding.encode(text).ok_or_else(|| {
            source.failure("the result has characters that Latin-1 lacks, so the file is left as it is")
        })?;
        let unwritten =
            |error| source.failure(&format!("cannot be written, and is left as it is: {}", bnfls_files::cause(&error)));
        bnfls_files::replace(&source.path, &bytes).map_err(unwritten)?;
    }
    if delivery.diff {
        write!(
            out,
            "{}",
            similar::TextDiff::from_lines(source.text.as_str(), text).unified_diff().header(&source.name, &source.name)
        )?;
    } else if !delivery.write {
        out.write_all(text.as_bytes())?;
    }
    Ok(())
}
