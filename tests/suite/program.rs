//! Runs `bnfls` as a user would.

use std::{
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use serde_json::Value;

pub const BNFLS: &str = env!("CARGO_BIN_EXE_bnfls");

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn transcript(&self) -> String {
        format!("{}{}exit {}\n", self.out, self.err, self.status)
    }
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Output {
    let mut child = command
        .env("NO_COLOR", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // A program may rightly stop reading early.
    std::thread::spawn(move || stdin.write_all(&input).ok());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Output { status: output.status.code().unwrap_or_else(|| panic!("{command:?} was killed: {err}")), out, err }
}

/// Runs a command on a grammar that comes from standard input.
pub fn bnfls(arguments: &[&str], grammar: impl AsRef<[u8]>) -> Output {
    run(Command::new(BNFLS).args(arguments).arg("-"), grammar)
}

/// What `check` says of the one file.
pub fn checked(grammar: impl AsRef<[u8]>) -> Value {
    bnfls(&["check", "--format", "json"], grammar).json()["files"][0].take()
}

pub fn sets(grammar: impl AsRef<[u8]>) -> Value {
    bnfls(&["sets", "--format", "json"], grammar).json()
}

#[track_caller]
pub fn each(list: &Value) -> std::slice::Iter<'_, Value> {
    list.as_array().unwrap_or_else(|| panic!("{list} is no list")).iter()
}

/// One field of each item of a list.
#[track_caller]
pub fn column(list: &Value, key: &str) -> Value {
    each(list).map(|item| item[key].clone()).collect()
}

pub fn codes(grammar: &str) -> Value {
    column(&checked(grammar)["diagnostics"], "code")
}

pub fn accepts(grammar: &str, input: &str) -> bool {
    let output = bnfls(&["parse", "--input", input], grammar);
    assert!(output.status < 2, "{output:?}");
    output.status == 0
}

pub fn tokens(grammar: &str) -> Value {
    each(&sets(grammar)["rules"]).filter(|rule| rule["token"] == true).map(|rule| rule["name"].clone()).collect()
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// The same list grammar in each notation, by file name.
pub fn notation_samples() -> Vec<(String, String)> {
    let files = std::fs::read_dir("tests/notations").unwrap().map(Result::unwrap);
    let mut samples: Vec<_> = files.map(|file| (file.file_name().into_string().unwrap(), read(file.path()))).collect();
    samples.sort();
    samples
}

pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn bnfls(&self, arguments: &[&str]) -> Output {
        run(Command::new(BNFLS).args(arguments).current_dir(&self.0), "")
    }

    /// Runs a shell script in the folder, with `bnfls` on the path.
    pub fn shell(&self, script: &str) -> Output {
        let path = format!("{}:{}", Path::new(BNFLS).parent().unwrap().display(), std::env::var("PATH").unwrap());
        run(Command::new("sh").args(["-c", script]).env("PATH", path).current_dir(&self.0), "")
    }
}
