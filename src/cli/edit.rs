//! How the commands that edit a fragment get along with other programs, and with each other.

use super::output::Failure;
use crate::storage::Error;
use crate::workspace::Workspace;

/// In each round of a race one command wins, so this many can run at once and all succeed.
const MOST_ATTEMPTS: usize = 100;

/// Saves the workspace that `edit` reads and changes, and returns it with what `edit` had to say.
///
/// If another program changes one of its files in between, that change is not overwritten: `edit`
/// starts again from it.
pub fn edit_and_save<T>(
    mut edit: impl FnMut() -> Result<(Workspace, T), Failure>,
) -> Result<(Workspace, T), Failure> {
    let mut attempts = 0;
    loop {
        attempts += 1;
        let (mut workspace, report) = edit()?;
        match workspace.save() {
            Ok(()) => return Ok((workspace, report)),
            Err(Error::Changed(_)) if attempts < MOST_ATTEMPTS => {}
            Err(error) => return Err(Failure::refused(error)),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::storage::scan::{Reading, Sources};

    #[test]
    fn a_change_that_is_made_while_a_command_runs_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.json");
        fs::write(&path, r#"{"profiles": [{"name": 'Mine'}]}"#).unwrap();
        let mut theirs = Some(r#"{"profiles": [{"name": 'Theirs'}]}"#);
        let fix = || {
            let sources = Sources::read(&[&path], Reading::default())?;
            let mut workspace = Workspace::of_files(sources.files, sources.version);
            workspace.fix_all().unwrap();
            if let Some(text) = theirs.take() {
                fs::write(&path, text).unwrap();
            }
            Ok((workspace, ()))
        };
        assert!(edit_and_save(fix).is_ok());
        let fixed = r#"{"profiles": [{"name": "Theirs"}]}"#;
        assert_eq!(fs::read_to_string(&path).unwrap(), fixed);
    }
}
