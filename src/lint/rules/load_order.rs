//! Clashes between files, which the order of loading decides.
//!
//! Terminal takes folders and files as the file system lists them, and sorts nothing
//! (`SettingsLoader::FindFragmentsAndMergeIntoUserSettings` in
//! `CascadiaSettingsSerialization.cpp`). The warning goes to the file that loses.

use crate::json::{Node, Span};
use crate::lint::check::{Check, MergedStub};
use crate::lint::problem::Severity;
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::load::{Action, LoadedScheme};
use crate::terminal::{Origin, Profile, catalog};

pub static LOAD_ORDER: Rule = Rule {
    code: "load-order",
    severity: Severity::Warning,
    topic: Topic::LoadOrder,
    needs: Needs::Tree,
    summary: "The result depends on which of two files loads first, and Terminal promises no \
              order: the same GUID, scheme name or action id, clashing updates, or an update of \
              another file's profile.",
    search: Some(load_order),
};

struct Clash {
    span: Span,
    /// Which file wins what, and the cure.
    description: String,
}

fn load_order(check: &mut Check<'_>) {
    if check.context.files.len() < 2 || !check.is_merged() {
        return;
    }
    let mut clashes = Vec::new();
    for stub in check.merged_stubs() {
        clashes.extend(stub_clash(check, stub));
    }
    for entry in check.sound_schemes() {
        clashes.extend(scheme_clash(check, entry));
    }
    for action in check.sound_top_level_actions() {
        clashes.extend(action_clash(check, action));
    }
    for Clash { span, description } in clashes {
        let message = format!(
            "This depends on the order of loading, which Terminal does not promise: {description}."
        );
        check.report(&LOAD_ORDER, span, message);
    }
}

fn stub_clash(check: &Check<'_>, stub: MergedStub<'_>) -> Option<Clash> {
    let profile = check.context.merged.profile(stub.loaded.target()?)?;
    if !stub.loaded.is_update() {
        return same_guid(check, stub, profile);
    }
    beaten_update(check, stub, profile).or_else(|| update_of_other_file(check, stub, profile))
}

/// The earlier file that makes the profile, if it is not this one.
fn earlier_maker(check: &Check<'_>, profile: &Profile) -> Option<usize> {
    let maker = profile.defining_stub()?.file;
    (maker < check.file).then_some(maker)
}

fn same_guid(check: &Check<'_>, stub: MergedStub<'_>, profile: &Profile) -> Option<Clash> {
    let maker = check.file_name(earlier_maker(check, profile)?);
    let node = check.node(stub.written.node);
    Some(Clash {
        span: node.get("guid").map_or(node.head(), Node::span),
        description: format!(
            "{maker} has a profile with the same guid, and its settings win. \
             Use \"updates\", or another GUID"
        ),
    })
}

/// The first setting of this update that another file's update overrides.
fn beaten_update(check: &Check<'_>, stub: MergedStub<'_>, profile: &Profile) -> Option<Clash> {
    for field in &stub.written.layer.fields {
        if field.setting == &catalog::UPDATES || field.setting == &catalog::GUID {
            continue;
        }
        if let Some(winner) = profile.overriding(field, stub.item)
            && let Origin::Update(other) = winner.origin
            && other.file != check.file
        {
            let node = check.node(stub.written.node);
            // A setting within `font` or another object is reported at the stub.
            let member = node.get(&check.node(field.node).key());
            return Some(Clash {
                span: member.unwrap_or(node).head(),
                description: format!(
                    "{} also updates \"{}\" of this profile, and wins",
                    check.file_name(other.file),
                    field.setting.key
                ),
            });
        }
    }
    None
}

fn update_of_other_file(
    check: &Check<'_>,
    stub: MergedStub<'_>,
    profile: &Profile,
) -> Option<Clash> {
    let maker = earlier_maker(check, profile)?;
    let root_of = |file: usize| check.context.files[file].path.ancestors().nth(2);
    // Between roots the order is fixed. And the user's entries exist before any fragment loads.
    if root_of(maker) != root_of(check.file) || profile.is_listed() {
        return None;
    }
    Some(Clash {
        span: check.node(stub.written.node).get("updates")?.span(),
        description: format!(
            "on a first start \"updates\" finds its profile only if {} loads first",
            check.file_name(maker)
        ),
    })
}

fn scheme_clash(check: &Check<'_>, entry: &LoadedScheme) -> Option<Clash> {
    let winner = check.context.merged.scheme(&entry.scheme.name)?;
    let other = winner.origin.item()?;
    if other.file == check.file || winner.scheme.colors == entry.scheme.colors {
        return None;
    }
    Some(Clash {
        span: check.name_span(entry),
        description: format!(
            "{} has another scheme named {}, and wins. Rename yours",
            check.file_name(other.file),
            quoted(&entry.scheme.name)
        ),
    })
}

fn action_clash(check: &Check<'_>, action: &Action) -> Option<Clash> {
    let (key, identity) = action.identity(check.fragment.version)?;
    let owners = &check.context.merged.action_owners;
    let owner = *owners.get(&(key, identity.into()))?;
    if owner == check.file {
        return None;
    }
    Some(Clash {
        span: check.node(action.node).head(),
        description: format!(
            "{} also has an action {}, and wins. Rename yours",
            check.file_name(owner),
            quoted(identity)
        ),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, guid_of_a, scheme};
    use crate::terminal::Guid;

    #[test]
    fn of_two_files_with_one_guid_the_later_is_warned() {
        let guid = guid_of_a();
        let text = format!(r#"{{"profiles": [{{"name": "A", "guid": «"{guid}"»}}]}}"#);
        Case::file(&text)
            .after(&text)
            .fires(&LOAD_ORDER, r"Aardvark\a.json");
        Case::file(&text).before(&text).is_fine_by(&LOAD_ORDER);
    }

    #[test]
    fn schemes_of_one_name_clash_only_if_they_differ() {
        let text = format!(r#"{{"schemes": [{}]}}"#, scheme("«Night»"));
        Case::file(&text)
            .after(&text.replace("#282C34", "#111"))
            .fires(&LOAD_ORDER, r#"another scheme named "Night""#);
        Case::file(&text).after(&text).is_fine_by(&LOAD_ORDER);
    }

    #[test]
    fn of_two_files_with_one_action_id_the_later_is_warned() {
        let text = r#"{"actions": [«{»"id": "x", "command": "find"}]}"#;
        Case::file(text)
            .after(text)
            .fires(&LOAD_ORDER, r#"also has an action "x""#);
    }

    fn update_of_cmd(members: &str) -> String {
        let cmd = Guid::for_generated("cmd");
        format!(r#"{{"profiles": [{{"updates": "{cmd}", {members}}}]}}"#)
    }

    #[test]
    fn updates_clash_only_in_the_same_setting() {
        let case = Case::file(&update_of_cmd(r#"«"tabTitle"»: "a""#));
        case.clone()
            .before(&update_of_cmd(r#""padding": "1""#))
            .is_fine_by(&LOAD_ORDER);
        case.before(&update_of_cmd(r#""tabTitle": "z""#))
            .fires(&LOAD_ORDER, r#"also updates "tabTitle""#);
    }

    #[test]
    fn a_clash_in_a_code_page_is_marked_in_the_text_as_written() {
        // Terminal ends the string after 表, and so has more nodes than the text.
        let members = r#""x": ["表\", 1, 2, 3, 4], // "],
            «"tabTitle"»: "a""#;
        Case::file(&update_of_cmd(members))
            .in_code_page(encoding_rs::SHIFT_JIS)
            .before(&update_of_cmd(r#""tabTitle": "z""#))
            .among_others()
            .fires(&LOAD_ORDER, r#"also updates "tabTitle""#);
    }

    #[test]
    fn an_update_of_another_files_profile_needs_that_file_first() {
        let theirs = Guid::for_fragment("Aardvark", "B");
        Case::list("profiles", &format!(r#"{{"updates": «"{theirs}"»}}"#))
            .after(r#"{"profiles": [{"name": "B"}]}"#)
            .fires(&LOAD_ORDER, "loads first");
    }
}
