//! `bnfls fix` and `bnfls fmt`, which give a new text for the same files.

use std::{io::Write, path::Path};

use bnfls_assists::repair::{Only, Options};
use bnfls_files::Encoding;
use bnfls_model::{Code, wording::count};
use bnfls_syntax::File;
use bnfls_text::Edit;

use crate::{
    Answer, Failure,
    args::{Delivery, Fix, Fmt, Input, Rewrite},
    remark,
    render::diff,
    source::{Source, files_at, is_standard_stream},
};

/// How many of the conflicts that remain are explained.
const MOST_EXPLAINED: usize = 20;

pub fn fix(out: &mut dyn Write, arguments: &Fix) -> Answer {
    let source = Source::well_formed(&arguments.input, "it is left as it is")?;
    let only = arguments.only.map(|only| match only {
        Rewrite::LeftFactor => Only::LeftFactor,
        Rewrite::LeftRecursion => Only::LeftRecursion,
    });
    let options = Options { only, is_gentle: arguments.gentle };
    let repair = bnfls_assists::repair::repair(&source.model, options);
    deliver(out, &source, &repair.edits, &arguments.delivery)?;
    out.flush()?;
    repair.steps.iter().for_each(|step| remark(&format!("step: {step}")));
    repair.notes.iter().for_each(|note| remark(&format!("note: {note}")));
    // The repair keeps the language of the grammar as it was read, which may not be the one that was meant.
    if !repair.edits.is_empty() {
        let doubts = bnfls_findings::findings_where(&source.model, &|code, _| code == Code::OtherReading);
        doubts.shown.iter().take(MOST_EXPLAINED).for_each(|doubt| remark(&format!("note: {}", doubt.message)));
    }
    let model = &source.model.edited(&repair.edits);
    let (reasons, left) = bnfls_assists::repair::unrepaired(model, options, MOST_EXPLAINED);
    for (what, why) in reasons {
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
    let files: Vec<_> = arguments.paths.iter().flat_map(|path| files_at(path, &[])).collect();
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
    let source = Source::read(&input.file, input.reading.flags())?.alone().if_well_formed("it is left as it is")?;
    let edits = bnfls_assists::format(&source.model).map_err(|reason| source.failure(reason))?;
    if !arguments.check || arguments.delivery.diff {
        deliver(out, &source, &edits, &arguments.delivery)?;
    }
    let is_refused = arguments.check && !edits.is_empty();
    if is_refused {
        remark(&format!("{}: not formatted", source.name));
    }
    Ok(!is_refused)
}

/// A file of the grammar, before and after.
struct Change<'a> {
    path: &'a Path,
    name: String,
    encoding: Encoding,
    old: String,
    new: String,
}

impl Change<'_> {
    fn past_latin_1(&self) -> String {
        format!("{}: the result has characters that Latin-1 lacks, so the file is left as it is", self.name)
    }
}

fn deliver(out: &mut dyn Write, source: &Source, edits: &[Edit], delivery: &Delivery) -> Result<(), Failure> {
    if delivery.write && is_standard_stream(&source.path) {
        return Err("--write needs a file, not standard input".to_owned().into());
    }
    let change = |file: File<'_>| {
        let (old, at) = (file.document.rope().to_string(), file.start);
        let new = Edit::apply(&file.edits(edits), &old);
        Change { path: source.path_at(at), name: source.name_at(at), encoding: source.encoding_at(at), old, new }
    };
    let changes: Vec<Change<'_>> = source.model.document().files().map(change).collect();
    if delivery.write {
        write_files(&changes)?;
    }
    if delivery.diff {
        for change in &changes {
            let diff = diff::unified(change.path, &change.old, &change.new, change.encoding);
            out.write_all(&diff.ok_or_else(|| change.past_latin_1())?)?;
        }
    } else if !delivery.write {
        if let Some(imported) = changes[1..].iter().find(|change| change.old != change.new) {
            return Err(source.failure(&format!("the repair changes {}, so it needs --write or --diff", imported.name)));
        }
        out.write_all(changes[0].new.as_bytes())?;
    }
    Ok(())
}

/// Writes every file that changes, or none: a repair may need its edits in all of them.
fn write_files(changes: &[Change<'_>]) -> Result<(), String> {
    let mut encoded = Vec::new();
    for change in changes.iter().filter(|change| change.old != change.new) {
        let bytes = change.encoding.encode(&change.new).ok_or_else(|| change.past_latin_1())?;
        encoded.push((change, bytes));
    }
    for (at, (change, bytes)) in encoded.iter().enumerate() {
        let Err(error) = bnfls_files::replace(change.path, bytes) else { continue };
        for (written, _) in &encoded[..at] {
            let old = written.encoding.encode(&written.old);
            if old.is_none_or(|old| bnfls_files::replace(written.path, &old).is_err()) {
                remark(&format!("{}: it was written already, and cannot be put back", written.name));
            }
        }
        return Err(format!(
            "{}: cannot be written, and is left as it is: {}",
            change.name,
            bnfls_files::cause(&error)
        ));
    }
    Ok(())
}
