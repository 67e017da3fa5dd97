//! Runs our command and its peers in a scratch folder.

#![allow(dead_code, reason = "each test file uses its own share")]

use std::path::PathBuf;
use std::process::{Command, Output};

pub const APRS: &str = env!("CARGO_BIN_EXE_aprs");

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// A shell line in which `aprs` is the command under test.
    pub fn shell(&self, line: &str) -> Command {
        // Where `scripts/test` installs the Python tools.
        let tools = "PATH=${XDG_CACHE_HOME:-$HOME/.cache}/aprs-studio/python/bin:$PATH";
        let script = format!("{tools}; aprs() {{ \"$APRS\" \"$@\"; }}; {line}");
        let mut command = Command::new("sh");
        command.args(["-c", &script]).env("APRS", APRS).current_dir(&self.0);
        command
    }

    pub fn attempt(&self, line: &str) -> Output {
        self.shell(line).output().unwrap()
    }

    /// The output of a line that has to succeed. A missing tool fails here.
    #[track_caller]
    pub fn run(&self, line: &str) -> String {
        let output = self.attempt(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    /// The exit code and message of a line that has to fail.
    #[track_caller]
    pub fn fail(&self, line: &str) -> (i32, String) {
        let output = self.attempt(line);
        assert!(!output.status.success(), "{line} succeeded");
        (output.status.code().unwrap(), String::from_utf8_lossy(&output.stderr).into_owned())
    }
}
