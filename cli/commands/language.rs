//! `bnfls compare` and `bnfls sentences`, which are about a grammar's language rather than its rules.

use std::{io::Write, path::PathBuf};

use bnfls_features::compare::{Verdict, on_one_line};
use bnfls_model::sentences::{self, Request};
use serde_json::{Value, json};

use crate::{
    Answer,
    args::{Compare, Input, SentenceOrder, Sentences, TextOrJson},
    remark,
    render::json,
    source::{Source, is_standard_stream},
};

pub fn compare(out: &mut dyn Write, arguments: &Compare) -> Answer {
    if is_standard_stream(&arguments.first) && is_standard_stream(&arguments.second) {
        return Err("the two grammars cannot both come from standard input".to_owned().into());
    }
    let read = |file: &PathBuf| {
        Source::well_formed(&Input { file: file.clone(), reading: arguments.reading.clone() }, "nothing is compared")
    };
    let (first, second) = (read(&arguments.first)?, read(&arguments.second)?);
    let comparison = bnfls_features::compare::compare([&first.model, &second.model]);
    if arguments.format == TextOrJson::Json {
        let verdict = match comparison.verdict {
            Verdict::Same => "same",
            Verdict::Different => "different",
            Verdict::Unknown => "unknown",
        };
        let [only_first, only_second] = comparison.only.each_ref().map(Option::as_ref);
        let answer = json!({
            "verdict": verdict,
            "only_first": only_first.map(|witness| &witness.terminals),
            "only_second": only_second.map(|witness| &witness.terminals),
            "checked_up_to": comparison.checked_up_to,
            "only_first_text": only_first.map(|witness| &witness.text),
            "only_second_text": only_second.map(|witness| &witness.text),
            "notes": comparison.notes,
        });
        json::print(out, &answer)?;
    } else {
        out.write_all(comparison.report([&on_one_line(&first.name), &on_one_line(&second.name)]).as_bytes())?;
        out.flush()?;
        comparison.notes.iter().for_each(|note| remark(&format!("note: {note}")));
    }
    Ok(comparison.verdict != Verdict::Different)
}

pub fn sentences(out: &mut dyn Write, arguments: &Sentences) -> Answer {
    let source = Source::well_formed(&arguments.input, "it has no sentences to print")?;
    let order = match arguments.order {
        SentenceOrder::Shortest => sentences::Order::Shortest,
        SentenceOrder::Random => sentences::Order::Random,
        SentenceOrder::Cover => sentences::Order::Cover,
    };
    let request = Request { order, count: arguments.count, seed: arguments.seed, rejected: arguments.rejected };
    let mut found = sentences::sentences(&source.model, request).map_err(|limit| source.failure(&limit))?;
    if arguments.format == TextOrJson::Json {
        let sentence = |sentence: &sentences::Sentence| {
            let spellings = sentence.terminals.iter().map(|&terminal| source.model.grammar().spelling(terminal));
            json!({ "text": sentence.text, "terminals": spellings.collect::<Value>() })
        };
        json::print(out, &json!({ "sentences": found.sentences.iter().map(sentence).collect::<Value>() }))?;
    } else {
        for sentence in &found.sentences {
            writeln!(out, "{}", on_one_line(&sentence.text))?;
        }
        if found.sentences.iter().any(|sentence| sentence.text.contains(char::is_control)) {
            found.notes.push("a sentence with a line break or the like is in quotes, with escapes".to_owned());
        }
    }
    out.flush()?;
    found.notes.iter().for_each(|note| remark(&format!("note: {note}")));
    Ok(!found.sentences.is_empty() || arguments.count == Some(0))
}
