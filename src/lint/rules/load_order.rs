use super::schemes::name_of;
use crate::json::Span;
use crate::lint::check::Check;
use crate::lint::problem::{Rule, Severity, quoted};
use crate::terminal::load::Stub;
use crate::terminal::{ItemRef, Origin, Profile, catalog};

pub static LOAD_ORDER: Rule = Rule {
    code: "load-order",
    severity: Severity::Warning,
    summary: "The result depends on which of two files loads first, and Terminal promises no order: the same GUID, \
              scheme name or action id, clashing updates, or an update of another file's profile.",
    check: |check| {
        if check.context.files.len() < 2
            || check.context.files[check.file].as_loaded().is_none()
            || check.is_disabled()
        {
            return;
        }
        let merged = check.context.merged;
        for (item, stub) in check.merged_stubs() {
            if let Some((span, clash)) = stub
                .target()
                .and_then(|guid| clash(check, item, stub, merged.profile(guid)?))
            {
                report(check, span, &clash);
            }
        }
        for entry in super::schemes::sound_schemes(check) {
            let winner = merged
                .scheme(&entry.scheme.name)
                .filter(|winner| winner.scheme.colors != entry.scheme.colors);
            if let Some(other) = winner
                .and_then(|winner| winner.origin.item())
                .filter(|other| other.file != check.file)
            {
                let clash = format!(
                    "{} has another scheme named {}, and wins. Rename yours",
                    check.file_name(other.file),
                    quoted(&entry.scheme.name)
                );
                report(check, name_of(check.node(entry.node)).span(), &clash);
            }
        }
        for action in check
            .fragment
            .actions
            .iter()
            .filter(|action| action.depth == 0 && !action.is_dropped)
        {
            let owner = action.identity().and_then(|(is_group, key)| {
                Some((key, *merged.action_owners.get(&(is_group, key.into()))?))
            });
            if let Some((key, file)) = owner.filter(|&(_, file)| file != check.file) {
                report(
                    check,
                    check.node(action.node).head(),
                    &format!(
                        "{} also has an action {}, and wins. Rename yours",
                        check.file_name(file),
                        quoted(key)
                    ),
                );
            }
        }
    },
};

fn report(check: &mut Check<'_>, span: Span, clash: &str) {
    check.report(
        span,
        format!("This depends on the order of loading, which Terminal does not promise: {clash}."),
    );
}

fn clash(
    check: &Check<'_>,
    item: ItemRef,
    stub: &Stub,
    profile: &Profile,
) -> Option<(Span, String)> {
    let node = check.node(check.written(item).node);
    let other_maker = profile.maker().filter(|maker| maker.file < item.file);
    if !stub.is_update() {
        let clash = format!(
            "{} has a profile with the same guid, and its settings win. Use \"updates\", or another GUID",
            check.file_name(other_maker?.file)
        );
        return Some((
            node.get("guid").map_or(node.head(), |guid| guid.span()),
            clash,
        ));
    }
    let beaten = stub
        .layer
        .fields
        .iter()
        .filter(|field| field.setting != &catalog::UPDATES && field.setting != &catalog::GUID)
        .find_map(|field| {
            let Origin::Update(other) = profile.overriding(field, item)?.origin else {
                return None;
            };
            (other.file != item.file).then_some((field, other))
        });
    if let Some((field, other)) = beaten {
        let clash = format!(
            "{} also updates \"{}\" of this profile, and wins",
            check.file_name(other.file),
            field.setting.key
        );
        let field = check
            .written(item)
            .layer
            .field(field.setting, field.focus)?;
        return Some((
            node.get(&check.node(field.node).key())
                .unwrap_or(node)
                .head(),
            clash,
        ));
    }
    // Between roots the order is fixed, and once the user's settings list the profile it no longer matters.
    let root_of = |file: usize| check.context.files[file].path.ancestors().nth(2);
    let maker = other_maker
        .filter(|maker| !profile.is_listed() && root_of(maker.file) == root_of(item.file))?;
    Some((
        node.get("updates")?.span(),
        format!(
            "on a first start \"updates\" finds its profile only if {} loads first",
            check.file_name(maker.file)
        ),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Guid;
    use crate::lint::testing::{Case, guid_of_a, scheme};

    #[test]
    fn the_file_that_loses_is_warned() {
        let profile = format!(
            r#"{{"profiles": [{{"name": "A", "guid": "{}"}}]}}"#,
            guid_of_a()
        );
        Case::file(&profile)
            .after(&profile)
            .fires(&LOAD_ORDER, r"Aardvark\a.json");
        Case::file(&profile)
            .before(&profile)
            .is_fine_by(&LOAD_ORDER);

        let schemes = |background| {
            format!(
                r#"{{"schemes": [{}]}}"#,
                scheme("Night").replace("#282C34", background)
            )
        };
        Case::file(&schemes("#000"))
            .after(&schemes("#111"))
            .fires(&LOAD_ORDER, "Night");
        Case::file(&schemes("#000"))
            .after(&schemes("#000"))
            .is_fine_by(&LOAD_ORDER);

        let actions = r#"{"actions": [{"id": "x", "command": "find"}]}"#;
        Case::file(actions)
            .after(actions)
            .fires(&LOAD_ORDER, "action");
    }

    #[test]
    fn updates_that_depend_on_the_order() {
        let update = |target: Guid, key: &str, value: &str| {
            format!(r#"{{"profiles": [{{"updates": "{target}", "{key}": "{value}"}}]}}"#)
        };
        let cmd = Guid::for_generated("cmd");
        Case::file(&update(cmd, "tabTitle", "a"))
            .before(&update(cmd, "tabTitle", "z"))
            .fires(&LOAD_ORDER, "tabTitle");
        Case::file(&update(cmd, "tabTitle", "a"))
            .before(&update(cmd, "padding", "1"))
            .is_fine_by(&LOAD_ORDER);
        let theirs = Guid::for_fragment("Aardvark", "B");
        Case::file(&update(theirs, "tabTitle", "a"))
            .after(r#"{"profiles": [{"name": "B"}]}"#)
            .fires(&LOAD_ORDER, "loads first");
    }
}
