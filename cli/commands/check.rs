//! `bnfls check`.

use std::{
    collections::HashSet,
    io::Write,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use bnfls_files::{Importers, identity, is_markdown};
use bnfls_findings::{Depth, Finding, Findings, Samples};
use bnfls_model::{
    Settings, Severity,
    limits::{MAX_PRINTED_BYTES, too_much_to_print},
    wording::count,
};
use serde_json::{Value, json};

use crate::{
    Answer, Failure,
    args::{Check, CheckFormat},
    remark,
    render::{human, json, sarif},
    source::{Source, files_at, is_standard_stream},
};

/// A grammar to check.
struct Job {
    /// The file that imports the others.
    root: PathBuf,
    /// The files that were asked for, each by its identity. If the root is one, all are reported on.
    named: Vec<PathBuf>,
    /// Whether it was only found in a folder, where a Markdown file need not hold a grammar.
    is_found: bool,
}

#[derive(Default)]
struct Outcome {
    /// JSON's files, or SARIF's results.
    entries: Vec<Value>,
    failures: Vec<String>,
    has_faults: bool,
    is_past_limit: bool,
    /// The identities of the files that were reported on as another's imports.
    covered: HashSet<PathBuf>,
    /// A file that two grammars import has each of its findings shown once.
    shown: HashSet<(PathBuf, u32, String)>,
}

pub fn run(out: &mut dyn Write, arguments: &Check) -> Answer {
    let flags = Settings { max_diagnostics: arguments.max_diagnostics, ..arguments.reading.flags() };
    let mut outcome = Outcome::default();
    for job in jobs(arguments, &mut outcome) {
        if job.named.iter().all(|named| outcome.covered.contains(named)) {
            continue;
        }
        match Source::read(&job.root, flags.clone()) {
            Ok(source) if job.is_found && is_markdown(&job.root) && !source.model.is_markdown_grammar() => {}
            Ok(source) => outcome.report(out, arguments.format, &job, &source)?,
            Err(reason) => outcome.fail(reason),
        }
    }
    match arguments.format {
        CheckFormat::Json => json::print(out, &json!({ "files": outcome.entries }))?,
        CheckFormat::Sarif => json::print(out, &sarif::log(outcome.entries, &outcome.failures))?,
        CheckFormat::Human => {}
    }
    if outcome.failures.is_empty() && !outcome.is_past_limit { Ok(!outcome.has_faults) } else { Err(Failure::Reported) }
}

/// A file that another imports is checked through that one, unless `--start` or `--alone` makes it a grammar itself.
fn jobs(arguments: &Check, outcome: &mut Outcome) -> Vec<Job> {
    let mut files: Vec<(PathBuf, bool)> = Vec::new();
    for path in &arguments.paths {
        for file in files_at(path, &arguments.also) {
            match file {
                Ok(file) => files.push((file, path.is_dir())),
                Err(reason) => outcome.fail(reason),
            }
        }
    }
    let is_alone = arguments.alone || !arguments.reading.start.is_empty();
    let mut importers = Importers::default();
    if !is_alone && files.len() > 1 {
        for (file, _) in &files {
            importers.notice(file);
        }
    }
    let mut jobs: Vec<Job> = Vec::new();
    let mut roots: Vec<PathBuf> = Vec::new();
    for (file, is_found) in files {
        let named = identity(&file);
        let importer =
            if is_alone || is_standard_stream(&file) || !file.is_file() { None } else { importers.root_of(&file) };
        let root = importer.clone().unwrap_or_else(|| named.clone());
        let at = roots.iter().position(|known| *known == root).unwrap_or_else(|| {
            jobs.push(Job { root: from_here(&root), named: Vec::new(), is_found });
            roots.push(root);
            jobs.len() - 1
        });
        jobs[at].named.push(named);
        if importer.is_none() {
            jobs[at].root = file;
        }
    }
    jobs
}

/// `path` from the current folder, if it lies in or a little above that.
fn from_here(path: &Path) -> PathBuf {
    let here = identity(Path::new("."));
    let relative = here.ancestors().take(3).enumerate().find_map(|(levels, folder)| {
        let rest = path.strip_prefix(folder).ok().filter(|_| folder.parent().is_some())?;
        Some(std::iter::repeat_n(Path::new(".."), levels).chain([rest]).collect())
    });
    relative.unwrap_or_else(|| path.to_owned())
}

/// Returns how many sample files there are.
fn check_samples(source: &Source, findings: &mut Findings) -> usize {
    const INTERVAL: Duration = Duration::from_secs(2);
    let samples = Samples::find(&source.model);
    let (total, mut last_word) = (samples.count(), Instant::now());
    samples.check(findings, &mut |done| {
        if last_word.elapsed() >= INTERVAL {
            remark(&format!("{}: checked {done} of {total} sample files", source.name));
            last_word = Instant::now();
        }
    });
    total
}

impl Outcome {
    fn fail(&mut self, reason: String) {
        remark(&format!("error: {reason}"));
        self.failures.push(reason);
    }

    fn report(&mut self, out: &mut dyn Write, format: CheckFormat, job: &Job, source: &Source) -> Result<(), Failure> {
        let (model, mut findings) = (&source.model, bnfls_findings::findings(&source.model, Depth::Full));
        let sample_count = check_samples(source, &mut findings);
        let is_whole = job.named.contains(&identity(&source.path));
        for file in model.document().files() {
            let path = identity(source.path_at(file.start));
            if !is_whole && !job.named.contains(&path) {
                continue;
            }
            let is_own = |finding: &&Finding| file.span().touches(finding.span.start);
            let key = |finding: &Finding| (path.clone(), finding.span.start - file.start, finding.message.clone());
            let own = findings.shown.iter().filter(is_own).filter(|finding| !self.shown.contains(&key(finding)));
            let own: Vec<Finding> = own.cloned().collect();
            self.shown.extend(own.iter().map(key));
            self.has_faults |= own.iter().any(|finding| finding.severity <= Severity::Warning);
            if !self.covered.insert(path) && own.is_empty() {
                continue;
            }
            match format {
                CheckFormat::Json if json::spelled_size(model, &own) > MAX_PRINTED_BYTES => {
                    self.fail(format!("{}: {}", source.name, too_much_to_print("the findings")));
                }
                CheckFormat::Json => {
                    let omitted = if file.index == 0 || !is_whole { findings.omitted } else { 0 };
                    self.entries.push(json::checked(source, file, &own, omitted));
                }
                CheckFormat::Sarif => self.entries.extend(own.iter().map(|finding| sarif::result(source, finding))),
                CheckFormat::Human => human::print(out, source, &own)?,
            }
        }
        out.flush()?;
        if let Some(omission) = findings.omission() {
            remark(&format!("{}: {omission}", source.name));
        }
        self.is_past_limit |= model.past_limit_of_target().is_some();
        if let Some(limit) = model.past_limit_of_target().filter(|_| format != CheckFormat::Human || !is_whole) {
            remark(&format!("error: {}: {limit}", source.name));
        } else if format == CheckFormat::Human && model.start().is_some() {
            let mut size = count(model.grammar().named_rules().len(), "rule");
            if model.document().files().len() > 1 {
                size += &format!(" in {} files", model.document().files().len());
            }
            if sample_count > 0 {
                size += &format!(", {}", count(sample_count, "sample file"));
            }
            remark(&format!("{}: {} ({size}, {})", source.name, model.verdict(), model.reading()));
            if !is_whole {
                remark(&format!("note: {} imports what was asked for, and only that is reported on", source.name));
            }
        }
        Ok(())
    }
}
