//! What the tests share: an example, a folder of their own, and a way to run the command line.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use fragment_studio::Version;
use fragment_studio::internal::{Document, Fragment, Home, OutsideChange, Workspace, decode};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

pub const EXAMPLE: &str = include_str!("../../assets/examples/Acme/acme.json");
pub const ICON: &[u8] = include_bytes!("../../assets/examples/Acme/acme.png");

/// The same cases on every run, unless `FUZZ_SEED` and `FUZZ_SCALE` ask for others and for more.
pub fn seeded(cases: u32) -> Config {
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    Config {
        cases: cases * number("FUZZ_SCALE", 1),
        rng_seed: RngSeed::Fixed(number("FUZZ_SEED", 1).into()),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn load(bytes: &[u8]) -> Fragment {
    Fragment::load(decode(bytes), "Acme", Version::default())
}

/// A document that was never saved, with one file.
pub fn unsaved(text: &str) -> Workspace {
    Workspace::new(
        Document::new("Acme", text, Version::default()),
        Home::Unsaved,
    )
}

pub fn first_text(workspace: &Workspace) -> &str {
    workspace.document().files()[0].text()
}

/// Looks at the disk, as the window does when something has happened in the folder.
pub fn sync(workspace: &mut Workspace) -> Vec<OutsideChange> {
    let inspection = workspace.storage().inspection(workspace.document());
    workspace.sync(inspection.unwrap().run())
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

/// A folder of its own for one test.
pub struct Sandbox(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With the example app in `Acme/`.
    pub fn with_example() -> Self {
        let sandbox = Self::new();
        sandbox.write("Acme/acme.json", EXAMPLE);
        sandbox.write("Acme/acme.png", ICON);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        let mut path = self.0.path().to_owned();
        path.extend(name.split('/').filter(|part| !part.is_empty()));
        path
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    /// A stand-in for a program, as a line of `sh`.
    #[cfg(unix)]
    pub fn write_script(&self, name: &str, line: &str) {
        let source = self.write(&format!("{name}.sh"), format!("#!/bin/sh\n{line}\n"));
        // A child copies it, because a file that any thread here holds open cannot be run.
        let mut install = Command::new("install");
        install.arg(source).arg(self.path(name));
        assert!(install.status().unwrap().success());
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The files below a folder, sorted, with `/` in their paths.
    pub fn list(&self, name: &str) -> Vec<String> {
        let mut names = Vec::new();
        walk(&self.path(name), "", &mut names);
        names.sort();
        names
    }

    pub fn command(&self, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fragment-cli"));
        command
            .current_dir(self.0.path())
            .args(args)
            .env_remove("WSL_DISTRO_NAME")
            .env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs `fragment-cli` with arguments that have no spaces in them.
    pub fn cli(&self, args: &str) -> Run {
        Run::of(&mut self.command(args.split(' ')))
    }
}

fn walk(folder: &Path, prefix: &str, names: &mut Vec<String>) {
    let Ok(entries) = fs::read_dir(folder) else {
        return;
    };
    for entry in entries.map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            walk(&entry.path(), &format!("{name}/"), names);
        } else {
            names.push(name);
        }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn notes(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "{text:?} is not in: {}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "{text:?} is not in: {}",
            self.stdout
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// The codes in the output of `check --json`, hints aside.
    pub fn codes(&self) -> Vec<String> {
        let json = self.json();
        let problems = json["problems"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|problem| problem["severity"] != "hint");
        problems
            .map(|problem| problem["code"].as_str().unwrap().into())
            .collect()
    }
}
