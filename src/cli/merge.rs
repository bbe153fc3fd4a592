//! `merge`.

use super::args::MergeArgs;
use super::output::{Failure, Outcome, Output, harmless};
use crate::api::{Merge, MergedProfile};
use crate::ship::install::resolve_app_dir;
use crate::terminal::FragmentFile;
use crate::terminal::load::List;
use crate::terminal::placeholder::{Folders, Placeholder, fill};
use crate::words::counted;

pub fn run(args: &MergeArgs, output: &mut Output) -> Result<Outcome, Failure> {
    let MergeArgs {
        situation: args,
        app_dir,
    } = args;
    let mut inputs = args.read(None)?;
    if let Some(app_dir) = app_dir {
        fill_app_dir(&mut inputs.files, app_dir);
    }
    for note in &inputs.notes {
        output.note(note);
    }
    for file in &inputs.files {
        if let Some(dropped) = dropped_of(file) {
            output.note(format_args!("Terminal drops {dropped}; `check` says why"));
        }
    }
    let merge = Merge::of(&inputs.merge(), &inputs.files);
    if args.json {
        output.json(&merge);
    } else {
        print(&merge, output);
    }
    Ok(Outcome::Fine)
}

fn fill_app_dir(files: &mut [FragmentFile], app_dir: &str) {
    let folders = Folders {
        app: Some(resolve_app_dir(app_dir)),
        fragment: None,
    };
    for FragmentFile { fragment, .. } in files {
        if fragment.placeholders().contains(&Placeholder::AppDir) {
            *fragment = fragment.with_text(fill(&fragment.json, &folders)).into();
        }
    }
}

/// Such as "a.json", or "1 profile, 2 schemes of a.json". `None` if all of the file loads.
fn dropped_of(file: &FragmentFile) -> Option<String> {
    let path = file.path.display();
    let Some(fragment) = file.as_loaded() else {
        return Some(path.to_string());
    };
    let mut items = Vec::new();
    for list in List::ALL {
        let count = fragment.count_dropped(list);
        if count > 0 {
            items.push(counted(count, list.noun()));
        }
    }
    if items.is_empty() {
        return None;
    }
    Some(format!("{} of {path}", items.join(", ")))
}

fn print(merge: &Merge, output: &mut Output) {
    for profile in &merge.profiles {
        print_profile(profile, output);
    }
    output.line("Schemes");
    for scheme in &merge.schemes {
        let name = harmless(&scheme.name);
        output.line(format_args!("  {name:28}  {}", scheme.layer));
    }
    if !merge.actions.is_empty() {
        output.line("");
        output.line("Actions");
    }
    for action in &merge.actions {
        let name = harmless(action.name.as_deref().unwrap_or("-"));
        let id = harmless(action.id.as_deref().unwrap_or("-"));
        let source = harmless(&action.source);
        output.line(format_args!("  {name:28}  {id:28}  {source}"));
    }
}

fn print_profile(profile: &MergedProfile, output: &mut Output) {
    let name = harmless(&profile.name);
    output.line(format_args!("{name}  {}  {}", profile.guid, profile.status));
    let width = profile.settings.keys().map(String::len).max().unwrap_or(0);
    for (key, setting) in &profile.settings {
        let value = harmless(&setting.value.to_string());
        let layer = match &setting.source {
            Some(source) => format!("{} {}", setting.layer, harmless(source)),
            None => setting.layer.into(),
        };
        output.line(format_args!("  {key:width$}  {value:24}  {layer}"));
    }
    output.line("");
}
