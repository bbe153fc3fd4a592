use std::collections::HashSet;

use super::commandline::user_folder;
use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Rule, Severity, quoted};
use crate::terminal::{Focus, MediaKind, MediaPath, MediaUse, catalog};

/// They come with Terminal or with Windows.
const FONTS_EVERYWHERE: [&str; 5] = [
    "Cascadia Mono",
    "Cascadia Code",
    "Consolas",
    "Courier New",
    "Lucida Console",
];

pub static MISSING_MEDIA: Rule = Rule {
    code: "missing-media",
    severity: Severity::Warning,
    summary: "From 1.24 a relative path, a web address or another package's resource is a file in the fragment's folder, and it is not there.",
    check: |check| {
        for (media, node) in uses(check)
            .filter(|_| check.fragment.version >= MediaPath::LOCAL_SINCE)
            .collect::<Vec<_>>()
        {
            let Some(path) = media.path.local().filter(|path| {
                !(check.context.has_media)(&check.context.files[check.file].path, path)
            }) else {
                continue;
            };
            let effect = match media.kind {
                MediaKind::Icon if node.ancestors().any(|it| it.key() == "actions") => {
                    "Terminal shows no icon"
                }
                MediaKind::Icon => "Terminal shows the program's own icon instead",
                MediaKind::Image => "Terminal shows no image",
                MediaKind::Sound => "Terminal cannot play this sound",
                MediaKind::Shader => "Terminal uses no shader",
            };
            let name = quoted(path.as_str());
            let cause = match media.path {
                MediaPath::Relative(_) => format!("{name} is not in the fragment's folder"),
                _ => format!(
                    "from 1.24 it looks for {name} in the fragment's folder instead of at this address, and it is not there"
                ),
            };
            check.report(
                node.span(),
                format!("{effect}: {cause}. Put the file beside the JSON."),
            );
        }
    },
};

pub static UNSUPPORTED_MEDIA: Rule = Rule {
    code: "unsupported-media",
    severity: Severity::Warning,
    summary: "The chosen version does not take this kind of path: a relative one before 1.24, a network path or another scheme from 1.24.",
    check: |check| {
        let version = check.fragment.version;
        for (media, node) in uses(check) {
            let (verb, kind, cure) = match (&media.path, version >= MediaPath::LOCAL_SINCE) {
                (MediaPath::Relative(_), false) => (
                    "ignores",
                    "a relative path, which needs 1.24",
                    "A web address with a file of the same name beside the JSON works in all versions",
                ),
                (MediaPath::OtherPackage(_), false) => (
                    "ignores",
                    "another package's resource, which needs 1.24",
                    "Use a web address or an absolute path",
                ),
                (MediaPath::Network, true) => (
                    "refuses",
                    "a network (UNC) path",
                    "Put the file beside the JSON",
                ),
                (MediaPath::OtherScheme, true) => (
                    "refuses",
                    "an address of this kind",
                    "Put the file beside the JSON",
                ),
                _ => continue,
            };
            let text = quoted(&node.as_str().unwrap_or_default());
            check.report(
                node.span(),
                format!("Terminal {version} {verb} {text}: it is {kind}. {cure}."),
            );
        }
    },
};

pub static DEPENDS_ON_PC: Rule = Rule {
    code: "depends-on-pc",
    severity: Severity::Hint,
    summary: "Only the user's PC can tell whether a font, or a file outside the fragment's folder, is there.",
    check: |check| {
        for (media, node) in uses(check) {
            let text = node.as_str().unwrap_or_default();
            let leaves = || matches!(&media.path, MediaPath::Relative(path) if !path.is_inside() && (check.context.has_media)(&check.context.files[check.file].path, path));
            if media.path == MediaPath::Absolute && user_folder(&text).is_none() || leaves() {
                check.report(
                    node.span(),
                    format!(
                        "{} is used only if the user's PC has it. A file beside the JSON is installed with it.",
                        quoted(&text)
                    ),
                );
            }
        }
        let mut seen = HashSet::new();
        for field in check
            .fragment
            .stubs
            .iter()
            .filter_map(|stub| stub.layer.field(&catalog::FONT_FACE, Focus::Focused))
        {
            let Some(faces) = field.value.as_ref().and_then(|value| value.as_text()) else {
                continue;
            };
            let is_everywhere = |face: &str| {
                FONTS_EVERYWHERE
                    .iter()
                    .any(|known| known.eq_ignore_ascii_case(face.trim()))
            };
            if !faces.split(',').all(is_everywhere) && seen.insert(faces) {
                let message = format!(
                    "Users without the font {} get a warning and another font. Install it with your app, or leave the font to them.",
                    quoted(faces)
                );
                check.report(check.node(field.node).span(), message);
            }
        }
    },
};

/// A path with a control character in it is another rule's.
fn uses<'a>(check: &Check<'a>) -> impl Iterator<Item = (&'a MediaUse, Node<'a>)> + use<'a> {
    let json = check.json;
    let uses = check
        .fragment
        .media
        .iter()
        .map(move |media| (media, json.node(media.node)));
    uses.filter(|(_, node)| {
        !node
            .as_str()
            .is_some_and(|text| text.contains(char::is_control))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn local_files_are_looked_for_from_1_24() {
        for members in [
            r#""icon": "A.png""#,
            r#""bellSound": ["A.png"]"#,
            r#""unfocusedAppearance": {"backgroundImage": "https://example.com/A.png"}"#,
        ] {
            Case::profile(members).fires(&MISSING_MEDIA, "A.png");
            Case::profile(members)
                .media("a.png")
                .is_fine_by(&MISSING_MEDIA);
            Case::profile(members)
                .version("1.23")
                .is_fine_by(&MISSING_MEDIA);
        }
        Case::list(
            "actions",
            r#"{"iterateOn": "profiles", "icon": "${profile.icon}", "command": "newTab"}"#,
        )
        .is_fine_by(&MISSING_MEDIA);
    }

    #[test]
    fn each_version_has_paths_that_it_does_not_take() {
        Case::profile(r#""icon": "a.png""#)
            .version("1.23")
            .fires(&UNSUPPORTED_MEDIA, "1.24");
        Case::profile(r#""icon": "\\\\nas\\a.png""#).fires(&UNSUPPORTED_MEDIA, "UNC");
        Case::profile(r#""icon": "https://example.com/a.png""#)
            .version("1.23")
            .is_fine_by(&UNSUPPORTED_MEDIA);
    }

    #[test]
    fn absolute_paths_and_fonts_are_the_pcs_to_decide() {
        Case::profile(r#""icon": "%ProgramFiles%/a.png""#).fires(&DEPENDS_ON_PC, "a.png");
        Case::profile(r#""font": {"face": "Fira Code"}"#).fires(&DEPENDS_ON_PC, "Fira Code");
        Case::profile(r#""icon": "🚀", "font": {"face": "Consolas"}"#).is_fine_by(&DEPENDS_ON_PC);
    }
}
