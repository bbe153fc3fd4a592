use super::args::Situation;
use super::output::{Failure, Outcome, Output, harmless};
use crate::api::Merge;
use crate::terminal::load::List;
use crate::words::counted;

pub fn run(args: &Situation, output: &mut Output) -> Result<Outcome, Failure> {
    let inputs = args.options().read(&args.paths)?;
    inputs.notes.iter().for_each(|note| output.note(note));
    for file in &inputs.files {
        let dropped = file.as_loaded().map(|fragment| {
            List::ALL
                .into_iter()
                .map(|list| (list, fragment.count_dropped(list)))
                .filter(|&(_, count)| count > 0)
                .map(|(list, count)| counted(count, list.noun()))
                .collect::<Vec<_>>()
                .join(", ")
        });
        match dropped {
            None => output.note(format_args!(
                "Terminal drops {}; `check` says why",
                file.path.display()
            )),
            Some(items) if !items.is_empty() => output.note(format_args!(
                "Terminal drops {items} of {}; `check` says why",
                file.path.display()
            )),
            Some(_) => {}
        }
    }
    let merge = Merge::of(&inputs.merge(), &inputs.files);
    if args.json {
        output.json(&merge)
    } else {
        print(&merge, output)
    }
    Ok(Outcome::Fine)
}

fn print(merge: &Merge, output: &mut Output) {
    for profile in &merge.profiles {
        output.line(format_args!(
            "{}  {}  {}",
            harmless(&profile.name),
            profile.guid,
            profile.status
        ));
        let width = profile
            .settings
            .keys()
            .map(String::len)
            .max()
            .unwrap_or_default();
        for (key, setting) in &profile.settings {
            let layer = setting
                .source
                .as_ref()
                .map_or(setting.layer.into(), |source| {
                    format!("{} {}", setting.layer, harmless(source))
                });
            output.line(format_args!(
                "  {key:width$}  {:24}  {layer}",
                harmless(&setting.value.to_string())
            ));
        }
        output.line("");
    }
    output.line("Schemes");
    merge.schemes.iter().for_each(|scheme| {
        output.line(format_args!(
            "  {:28}  {}",
            harmless(&scheme.name),
            scheme.layer
        ))
    });
    if !merge.actions.is_empty() {
        output.line("\nActions");
    }
    for action in &merge.actions {
        let [name, id] =
            [&action.name, &action.id].map(|text| harmless(text.as_deref().unwrap_or("-")));
        output.line(format_args!(
            "  {name:28}  {id:28}  {}",
            harmless(&action.source)
        ));
    }
}
