//! Runs a program under limits, and measures it.

use std::{
    fs::File,
    os::unix::process::CommandExt,
    path::Path,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use rustix::process::{Resource, Rlimit, setrlimit};

pub const PATIENCE: Duration = Duration::from_secs(20);
const MEMORY_CAP: u64 = 4_000_000 << 10;
const PROCESSOR_SECONDS: u64 = 40;

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: f64,
    pub memory: f64,
    pub is_success: bool,
}

pub fn milliseconds(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1000.0
}

pub fn percentile(samples: &mut [f64], percent: usize) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() * percent).div_ceil(100).max(1) - 1]
}

/// A command that dies past the cap on memory, or past `seconds` of processor time.
pub fn capped(words: &[&str], seconds: u64) -> Command {
    let mut command = Command::new(words[0]);
    let limit = |resource, most| setrlimit(resource, Rlimit { current: Some(most), maximum: Some(most) });
    // SAFETY: between fork and exec this makes two system calls, and allocates nothing.
    unsafe { command.pre_exec(move || Ok(limit(Resource::As, MEMORY_CAP).and(limit(Resource::Cpu, seconds))?)) };
    command.args(&words[1..]).stderr(Stdio::null());
    command
}

/// The median of up to 15 runs, and the peak memory of one more. `None` if the program is missing, or is killed.
pub fn cost(words: &[&str], folder: &Path, input: Option<&Path>) -> Option<Cost> {
    let run = |words: &[&str]| {
        let input = input.map_or(Stdio::null(), |path| File::open(path).unwrap().into());
        let began = Instant::now();
        let status =
            capped(words, PROCESSOR_SECONDS).current_dir(folder).stdin(input).stdout(Stdio::null()).status().ok()?;
        Some((milliseconds(began), status.code()? == 0))
    };
    let (began, mut times, mut is_success) = (Instant::now(), Vec::new(), true);
    while times.is_empty() || times.len() < 15 && began.elapsed() < Duration::from_secs(3) {
        let (time, has_succeeded) = run(words)?;
        times.push(time);
        is_success &= has_succeeded;
    }
    let report = tempfile::NamedTempFile::new().unwrap();
    run(&[&["time", "--format=%M", "--output", report.path().to_str()?], words].concat())
        .expect("GNU time is installed");
    let kilobytes: f64 = std::fs::read_to_string(report.path()).ok()?.lines().last()?.parse().ok()?;
    Some(Cost { time: percentile(&mut times, 50), memory: kilobytes / 1024.0, is_success })
}
