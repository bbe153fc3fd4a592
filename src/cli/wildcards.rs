//! Expands `*` and `?` in paths. On Windows the shells leave that to the program.

use std::path::{Component, Path, PathBuf};

use super::args::CliCommand;
use super::output::Failure;
use crate::storage::disk;

pub fn expand_in(command: &mut CliCommand) -> Result<(), Failure> {
    match command {
        CliCommand::Check(args) => expand_all(&mut args.situation.paths),
        CliCommand::Merge(args) => expand_all(&mut args.situation.paths),
        CliCommand::Fix(args) => expand_all(&mut args.paths),
        CliCommand::Import(args) => expand_all(&mut args.paths),
        CliCommand::Install(args) => expand_one(&mut args.fragment.path),
        CliCommand::Export(args) => expand_one(&mut args.fragment.path),
        _ => Ok(()),
    }
}

fn expand_all(paths: &mut Vec<PathBuf>) -> Result<(), Failure> {
    for pattern in std::mem::take(paths) {
        paths.extend(expanded(&pattern)?);
    }
    Ok(())
}

fn expand_one(path: &mut PathBuf) -> Result<(), Failure> {
    let Ok([only]) = <[PathBuf; 1]>::try_from(expanded(path)?) else {
        let cause = format!("{} matches several paths. Name one", path.display());
        return Err(Failure::Usage(cause));
    };
    *path = only;
    Ok(())
}

/// At least one path. Without a wildcard it is `pattern` as it was typed.
fn expanded(pattern: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !pattern.components().any(is_wild) {
        return Ok(vec![pattern.into()]);
    }
    let mut paths = vec![PathBuf::new()];
    for part in pattern.components() {
        let mut longer = Vec::new();
        for path in paths {
            if is_wild(part) {
                longer.extend(matches_in(&path, &part.as_os_str().to_string_lossy()));
            } else {
                longer.push(path.join(part));
            }
        }
        paths = longer;
    }
    paths.retain(|path| path.exists());
    if paths.is_empty() {
        let cause = format!("nothing matches {}", pattern.display());
        return Err(Failure::Usage(cause));
    }
    Ok(paths)
}

/// The `?` in the prefix `\\?\C:` is none.
fn is_wild(part: Component<'_>) -> bool {
    matches!(part, Component::Normal(name) if name.to_string_lossy().contains(['*', '?']))
}

/// As in other shells, a wildcard does not stand for the dot of `.git`.
fn matches_in(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for entry in disk::entries(&folder.join(".")).unwrap_or_default() {
        let name = disk::name_of(&entry);
        let is_hidden = name.starts_with('.') && !pattern.starts_with('.');
        if !is_hidden && is_match(pattern, &name) {
            paths.push(folder.join(entry.file_name().unwrap_or_default()));
        }
    }
    paths
}

/// Letter case does not matter, as in Windows' names.
fn is_match(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.to_lowercase().chars().collect();
    // Whether the pattern so far matches the name's first 0, 1, 2… characters.
    let mut reached = vec![false; name.len() + 1];
    reached[0] = true;
    for wanted in pattern.to_lowercase().chars() {
        let mut next = vec![false; name.len() + 1];
        next[0] = wanted == '*' && reached[0];
        for (index, &found) in name.iter().enumerate() {
            next[index + 1] = match wanted {
                '*' => reached[index + 1] || next[index],
                '?' => reached[index],
                _ => reached[index] && wanted == found,
            };
        }
        reached = next;
    }
    reached[name.len()]
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn wildcards_match_in_any_part_and_any_letter_case() {
        let top = tempfile::tempdir().unwrap();
        for name in [
            "A/a.json",
            "A/[b].JSON",
            "A/a.png",
            "B/a.json",
            ".git/a.json",
        ] {
            let path = top.path().join(name);
            fs::create_dir_all(disk::folder_of(&path)).unwrap();
            fs::write(path, "").unwrap();
        }
        for (pattern, names) in [
            ("A/*.json", &["A/a.json", "A/[b].JSON"][..]),
            ("*/a.json", &["A/a.json", "B/a.json"]),
            ("?/[b]*", &["A/[b].JSON"]),
            ("missing.json", &["missing.json"]),
        ] {
            let expected = names.iter().map(|name| top.path().join(name)).collect();
            assert_eq!(expanded(&top.path().join(pattern)).ok(), Some(expected));
        }
        assert!(expanded(&top.path().join("A/*.js")).is_err());
        assert!(expand_one(&mut top.path().join("*")).is_err());
    }
}
