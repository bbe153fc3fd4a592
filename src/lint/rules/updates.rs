use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Rule, Severity, quoted};
use crate::terminal::{Focus, Guid, Status, catalog, inbox};

pub static UPDATES_NOTHING: Rule = Rule {
    code: "updates-nothing",
    severity: Severity::Warning,
    summary: "The target of `updates` is not in the given settings, was deleted or disabled there, or loads only after the update.",
    check: |check| {
        for (node, target) in missed(check) {
            let cause = match (check.definition_of(target), check.context.merged.profile(target)) {
                (Some(later), Some(_)) if later.file == check.file => "its profile comes later in this file. Put the update after it".into(),
                (Some(later), Some(_)) => format!("its profile comes from {}, which loads later. Until the user's settings list it, this does nothing", check.file_name(later.file)),
                (None, _) if check.context.user.is_some() => "this user has no profile with that GUID, and \"updates\" never creates one. Use \"guid\" for a new profile".into(),
                _ => continue,
            };
            check.report(
                node.span(),
                format!("Terminal skips these \"updates\": {cause}."),
            );
        }
        report_unseen_targets(check);
    },
};

pub static UNCERTAIN_TARGET: Rule = Rule {
    code: "uncertain-target",
    severity: Severity::Hint,
    summary: "Without settings to check against, only the user's PC can tell whether the target of `updates` exists.",
    check: |check| {
        for (node, target) in missed(check)
            .filter(|_| check.context.user.is_none())
            .collect::<Vec<_>>()
        {
            if check.definition_of(target).is_none() {
                let profile = inbox::known(target)
                    .map_or("a profile with this GUID".into(), |known| {
                        format!("the generated profile {}", quoted(known.name))
                    });
                check.report(
                    node.span(),
                    format!("\"updates\" takes effect only for users who have {profile}. It never creates one."),
                );
            }
        }
    },
};

pub static RISKY_UPDATE: Rule = Rule {
    code: "risky-update",
    severity: Severity::Warning,
    summary: "An `updates` stub changes `commandline` or `elevate`, which users then run unawares.",
    check: |check| {
        for (_, stub) in check.stubs().filter(|(_, stub)| stub.updates.is_some()) {
            let is_own = stub
                .updates
                .and_then(|target| check.definition_of(target))
                .is_some_and(|item| {
                    check.context.files[item.file].fragment.source == check.fragment.source
                });
            let fields = [&catalog::COMMANDLINE, &catalog::ELEVATE]
                .map(|setting| stub.layer.field(setting, Focus::Focused));
            for field in fields
                .into_iter()
                .flatten()
                .filter(|field| !is_own && field.value.is_some())
            {
                let member = check.node(field.node);
                let message = format!(
                    "This update changes \"{}\" of a profile that users already have, and they will run it unawares. Add a profile of your own instead.",
                    field.setting.key
                );
                check.report(member.head(), message).offer_removal(member);
            }
        }
    },
};

fn report_unseen_targets(check: &mut Check<'_>) {
    let Some(user) = check.context.user else {
        return;
    };
    for (item, stub) in check.merged_stubs().collect::<Vec<_>>() {
        let target = stub
            .updates
            .filter(|&target| check.definition_of(target).is_none());
        let Some(profile) = target.and_then(|target| check.context.merged.profile(target)) else {
            continue;
        };
        let cause = match (profile.status, &profile.source) {
            (Status::Deleted, _) => "they deleted it",
            (Status::Orphaned, Some(source)) if user.has_disabled(source) => {
                "they disabled its source"
            }
            _ => continue,
        };
        let span = check.node(check.written(item).node).head();
        check.report(
            span,
            format!(
                "These \"updates\" never show for this user, who does not see {}: {cause}.",
                quoted(profile.name())
            ),
        );
    }
}

/// The `updates` values in this file that found no profile.
fn missed<'a>(check: &Check<'a>) -> impl Iterator<Item = (Node<'a>, Guid)> + use<'a> {
    let (merged, fragment) = (check.context.merged, check.fragment);
    let missed = check
        .merged_stubs()
        .filter(|(item, _)| merged.missed_updates.binary_search(item).is_ok());
    missed.filter_map(|(item, stub)| {
        Some((
            fragment
                .json
                .node(fragment.written_stub(item.index)?.node)
                .get("updates")?,
            stub.updates?,
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, guid_of_a};

    fn update(target: Guid, members: &str) -> String {
        format!(r#"{{"updates": "{target}"{members}}}"#)
    }

    #[test]
    fn a_missing_target_is_a_hint_until_settings_are_given() {
        let case = Case::list("profiles", &update(Guid::for_generated("Ubuntu"), ""));
        case.clone().fires(&UNCERTAIN_TARGET, "Ubuntu");
        case.is_fine_by(&UPDATES_NOTHING);
        case.clone()
            .settings("{}")
            .fires(&UPDATES_NOTHING, "never creates");
        case.settings("{}").is_fine_by(&UNCERTAIN_TARGET);
    }

    #[test]
    fn a_target_that_loads_later_is_missed_unless_the_user_lists_it() {
        let case = Case::list(
            "profiles",
            &format!(
                r#"{}, {{"name": "A", "guid": "{1}"}}"#,
                update(guid_of_a(), r#", "name": "B""#),
                guid_of_a()
            ),
        );
        case.clone().fires(&UPDATES_NOTHING, "later in this file");
        case.settings(&format!(
            r#"{{"profiles": [{{"guid": "{}"}}]}}"#,
            guid_of_a()
        ))
        .is_fine_by(&UPDATES_NOTHING);
        let theirs = Guid::for_fragment("Zebra", "Z");
        Case::list("profiles", &update(theirs, ""))
            .before(r#"{"profiles": [{"name": "Z"}]}"#)
            .fires(&UPDATES_NOTHING, r"Zebra\z.json");
    }

    #[test]
    fn changing_what_a_profile_runs_is_risky() {
        let cmd = Guid::for_generated("cmd");
        Case::list("profiles", &update(cmd, r#", "elevate": true"#))
            .fires(&RISKY_UPDATE, "elevate")
            .guesses(&update(cmd, ""));
        Case::list("profiles", &update(cmd, r#", "commandline": "a.exe""#))
            .fires(&RISKY_UPDATE, "commandline");
        Case::list("profiles", &update(cmd, r#", "tabTitle": "x""#)).is_fine_by(&RISKY_UPDATE);
    }

    #[test]
    fn a_target_whose_source_is_disabled_never_shows() {
        let ubuntu = Guid::for_generated("Ubuntu");
        let listed = format!(
            r#""profiles": [{{"guid": "{ubuntu}", "name": "Ubuntu", "source": "{}"}}]"#,
            inbox::WSL
        );
        let case = Case::list("profiles", &update(ubuntu, ""));
        case.clone()
            .settings(&format!("{{{listed}}}"))
            .is_fine_by(&UPDATES_NOTHING);
        let disabled = format!(
            r#"{{{listed}, "disabledProfileSources": ["{}"]}}"#,
            inbox::WSL
        );
        case.settings(&disabled)
            .fires(&UPDATES_NOTHING, "disabled its source");
    }
}
