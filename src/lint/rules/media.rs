//! Icons, images, sounds, shaders and fonts that users may not get.
//!
//! From 1.24 Terminal resolves a media path against the folder of the file that names it
//! (`ResolveMediaResource` in `MediaResourceSupport.h`).

use std::borrow::Cow;
use std::collections::HashSet;

use crate::json::Node;
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::lint::user_folder::find_user_folder;
use crate::terminal::load::{FragmentKind, List, Site};
use crate::terminal::placeholder::Placeholder;
use crate::terminal::{Focus, LocalPath, MediaKind, MediaPath, MediaUse, catalog};

/// They come with Terminal or with Windows.
const FONTS_EVERYWHERE: [&str; 5] = [
    "Cascadia Mono",
    "Cascadia Code",
    "Consolas",
    "Courier New",
    "Lucida Console",
];
const PUT_IT_BESIDE: &str = "Put the file beside the JSON";

/// A string that names a media file.
struct Reference<'a> {
    media: &'a MediaUse,
    node: Node<'a>,
    text: Cow<'a, str>,
}

/// The file's references, less those with a control character or a flaw, which are problems of
/// their own.
fn references<'a>(check: &Check<'a>) -> impl Iterator<Item = Reference<'a>> + use<'a> {
    let json = check.json;
    let fragment = check.fragment;
    let media = fragment.media.iter();
    let flawless = media.filter(move |media| fragment.image_flaw(media).is_none());
    let references = flawless.map(move |media| {
        let node = json.node(media.node);
        let text = node.as_str().unwrap_or_default();
        Reference { media, node, text }
    });
    references.filter(|reference| !reference.text.contains(char::is_control))
}

pub static MISSING_MEDIA: Rule = Rule {
    code: "missing-media",
    severity: Severity::Warning,
    topic: Topic::Media,
    needs: Needs::Tree,
    summary: "From 1.24 a relative path, a web address or another package's resource is a file in \
              the fragment's folder, and it is not there.",
    search: Some(missing_media),
};

fn missing_media(check: &mut Check<'_>) {
    let looks_beside = check.fragment.version >= MediaPath::LOCAL_SINCE;
    for Reference { media, node, .. } in references(check) {
        if !looks_beside && !matches!(media.path, MediaPath::InFragmentDir(_)) {
            continue;
        }
        let Some(path) = media.path.local() else {
            continue;
        };
        // No file is copied with a WSL template, and that is a problem of its own.
        let is_template = check.fragment.kind == FragmentKind::Wsl;
        if !is_template && is_left_behind(check, path) {
            let message = format!(
                "{} lies outside the fragment's folder, so no install or export takes it along. \
                 {PUT_IT_BESIDE}.",
                quoted(path.as_str())
            );
            check.report(&MISSING_MEDIA, node.span(), message);
            continue;
        }
        if is_template || check.has_media(path) {
            continue;
        }
        let name = quoted(path.as_str());
        let cause = match media.path {
            MediaPath::Relative(_) | MediaPath::InFragmentDir(_) => {
                format!("{name} is not in the fragment's folder")
            }
            _ => format!(
                "from 1.24 it looks for {name} in the fragment's folder instead of at this \
                 address, and it is not there"
            ),
        };
        let effect = effect_of_missing(check, media.kind, node);
        let cure = match media.path {
            MediaPath::Web(_) if path.as_str().contains('%') => {
                "Terminal does not unescape the name, so publish the file under a plain one"
            }
            _ => PUT_IT_BESIDE,
        };
        let message = format!("{effect}: {cause}. {cure}.");
        check.report(&MISSING_MEDIA, node.span(), message);
    }
}

/// Whether a file is there only beside the source. In a root the fragment is installed already.
fn is_left_behind(check: &Check<'_>, path: &LocalPath) -> bool {
    let is_source = check.context.files[check.file].site == Site::Repository;
    is_source && !path.is_inside() && check.has_media(path)
}

/// A missing icon gives way to that of its own stub's command line, not of the merged one
/// (`Profile::ResolveMediaResources` in `Profile.cpp`).
fn effect_of_missing(check: &Check<'_>, kind: MediaKind, node: Node<'_>) -> &'static str {
    let is_in_action = || check.fragment.index_around(List::Actions, node).is_some();
    let has_program = || {
        node.parent()
            .is_some_and(|stub| stub.get("commandline").is_some())
    };
    match kind {
        MediaKind::Icon if is_in_action() => "Terminal shows no icon",
        MediaKind::Icon if !has_program() => "Terminal shows the icon of cmd.exe instead",
        MediaKind::Icon => "Terminal shows the program's own icon instead",
        MediaKind::Image => "Terminal shows no image",
        MediaKind::Sound => "Terminal cannot play this sound",
        MediaKind::Shader => "Terminal uses no shader",
    }
}

pub static UNSUPPORTED_MEDIA: Rule = Rule {
    code: "unsupported-media",
    severity: Severity::Warning,
    topic: Topic::Media,
    needs: Needs::Tree,
    summary: "The chosen version does not take this kind of path: a relative one or a compound \
              emoji before 1.24, a network path or another scheme from 1.24.",
    search: Some(unsupported_media),
};

fn unsupported_media(check: &mut Check<'_>) {
    let version = check.fragment.version;
    for Reference { media, node, text } in references(check) {
        let is_profiles = check.fragment.index_around(List::Profiles, node).is_some();
        let (verb, objection) = if version < MediaPath::LOCAL_SINCE {
            (
                "ignores",
                objection_before_1_24(&media.path, &text, is_profiles),
            )
        } else {
            ("refuses", objection_from_1_24(&media.path))
        };
        if let Some(Objection { kind, cure }) = objection {
            let text = quoted(&text);
            let mut message = format!("Terminal {version} {verb} {text}: it is {kind}. {cure}.");
            let is_validated = matches!(node.key().as_ref(), "icon" | "backgroundImage")
                && matches!(media.path, MediaPath::Relative(_) | MediaPath::Glyph);
            if is_profiles && is_validated {
                message += " In 1.21, and early builds of 1.22 and 1.23, it also warns the user \
                            at start-up.";
            }
            let problem = check.report(&UNSUPPORTED_MEDIA, node.span(), message);
            if let MediaPath::Relative(path) = &media.path {
                let title = format!("Start it with {}", Placeholder::FragmentDir);
                let absolute = Placeholder::FragmentDir.join(path);
                problem.offer_value(Certainty::Guess, title, node, absolute.into());
            }
        }
    }
}

/// What kind of path a version does not take, and what to use instead.
struct Objection {
    kind: &'static str,
    cure: &'static str,
}

/// Those versions take a profile's icon of more than two UTF-16 units for a path
/// (`CascadiaSettings::_validateMediaResources` in `CascadiaSettings.cpp`).
fn objection_before_1_24(path: &MediaPath, text: &str, is_profiles: bool) -> Option<Objection> {
    match path {
        MediaPath::Glyph if is_profiles && text.encode_utf16().count() > 2 => Some(Objection {
            kind: "an emoji of several characters, which needs 1.24",
            cure: "Choose a simple emoji",
        }),
        MediaPath::Relative(_) => Some(Objection {
            kind: "a relative path, which needs 1.24",
            cure: "Start it with ${fragment.dir}, which installing fills in. A web address with \
                   a file of the same name beside the JSON works in all versions too",
        }),
        MediaPath::OtherPackage(_) => Some(Objection {
            kind: "another package's resource, which needs 1.24",
            cure: "Use a web address or an absolute path",
        }),
        _ => None,
    }
}

fn objection_from_1_24(path: &MediaPath) -> Option<Objection> {
    let kind = match path {
        MediaPath::Network => "a network (UNC) path",
        MediaPath::OtherScheme => "an address of this kind",
        _ => return None,
    };
    Some(Objection {
        kind,
        cure: PUT_IT_BESIDE,
    })
}

pub static DEPENDS_ON_PC: Rule = Rule {
    code: "depends-on-pc",
    severity: Severity::Hint,
    topic: Topic::Media,
    needs: Needs::Tree,
    summary: "Only the user's PC can tell whether a font, or a file outside the fragment's \
              folder, is there.",
    search: Some(depends_on_pc),
};

fn depends_on_pc(check: &mut Check<'_>) {
    report_files_outside_folder(check);
    report_uncommon_fonts(check);
}

/// Names each path once in a file, however many profiles use it.
fn report_files_outside_folder(check: &mut Check<'_>) {
    let mut reported = HashSet::new();
    for Reference { media, node, text } in references(check) {
        // A personal path and a missing file have warnings of their own.
        let is_up_to_the_pc = match &media.path {
            MediaPath::Absolute => find_user_folder(&text).is_none(),
            MediaPath::Relative(path) => {
                !path.is_inside() && check.has_media(path) && !is_left_behind(check, path)
            }
            _ => false,
        };
        if is_up_to_the_pc && reported.insert(text.clone()) {
            // A long path would be cut before its name.
            let name = text.rsplit(['\\', '/']).next().unwrap_or_default();
            let message = format!(
                "{} is used only if the user's PC has it at this path. \
                 A file beside the JSON is installed with it.",
                quoted(name)
            );
            check.report(&DEPENDS_ON_PC, node.span(), message);
        }
    }
}

/// Names each font once in a file, however many profiles use it.
fn report_uncommon_fonts(check: &mut Check<'_>) {
    let mut reported = HashSet::new();
    for stub in &check.fragment.stubs {
        if let Some(field) = stub.layer.field(&catalog::FONT_FACE, Focus::Focused)
            && let Some(faces) = stub.layer.text(&catalog::FONT_FACE)
            && !faces.split(',').all(is_everywhere)
            && reported.insert(faces)
        {
            let message = format!(
                "Users without the font {} get a warning and another font. \
                 Install it with your app, or leave the font to them.",
                quoted(faces)
            );
            check.report(&DEPENDS_ON_PC, check.node(field.node).span(), message);
        }
    }
}

fn is_everywhere(face: &str) -> bool {
    let mut fonts = FONTS_EVERYWHERE.iter();
    let face = face.trim().trim_matches(['"', '\'']);
    fonts.any(|font| font.eq_ignore_ascii_case(face))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn local_files_are_looked_for_from_1_24() {
        for members in [
            r#""icon": «"A.png"»"#,
            r#""bellSound": [«"A.png"»]"#,
            r#""unfocusedAppearance": {"backgroundImage": «"https://example.com/A.png"»}"#,
        ] {
            let case = || Case::profile(members);
            case().fires(&MISSING_MEDIA, r#""A.png""#);
            case().media("a.png").is_fine_by(&MISSING_MEDIA);
            case().version("1.23").is_fine_by(&MISSING_MEDIA);
        }
    }

    #[test]
    fn a_placeholder_is_no_file() {
        let action = r#"{"iterateOn": "profiles", "icon": "${profile.icon}", "command": "newTab"}"#;
        Case::list("actions", action).is_fine_by(&MISSING_MEDIA);
    }

    #[test]
    fn the_fragments_own_folder_works_in_every_version() {
        let icon = r#""icon": «"${fragment.dir}\\a.png"»"#;
        let case = || Case::profile(icon).version("1.21");
        case().fires(&MISSING_MEDIA, r#""a.png" is not in"#);
        case().media("a.png").is_fine_by(&MISSING_MEDIA);
        case().is_fine_by(&UNSUPPORTED_MEDIA);
        Case::profile(r#""icon": «"a.png"»"#)
            .version("1.21")
            .fires(&UNSUPPORTED_MEDIA, "${fragment.dir}")
            .guesses(icon);
    }

    #[test]
    fn each_version_has_paths_that_it_does_not_take() {
        Case::profile(r#""icon": «"a.png"»"#)
            .version("1.23")
            .fires(&UNSUPPORTED_MEDIA, "needs 1.24");
        Case::profile(r#""icon": «"\\\\nas\\a.png"»"#).fires(&UNSUPPORTED_MEDIA, "UNC");
        Case::profile(r#""icon": "https://example.com/a.png""#)
            .version("1.23")
            .is_fine_by(&UNSUPPORTED_MEDIA);
    }

    #[test]
    fn absolute_paths_and_fonts_are_the_pcs_to_decide() {
        Case::profile(r#""icon": «"%ProgramFiles%/a.png"»"#).fires(&DEPENDS_ON_PC, "a.png");
        Case::profile(r#""font": {"face": «"Fira Code"»}"#).fires(&DEPENDS_ON_PC, "Fira Code");
        Case::profile(r#""icon": "🚀", "font": {"face": "Consolas"}"#).is_fine_by(&DEPENDS_ON_PC);
    }

    #[test]
    fn an_escape_in_an_address_stays_in_the_files_name() {
        Case::profile(r#""icon": «"https://example.com/My%20Icon.png"»"#)
            .media("my icon.png")
            .fires(&MISSING_MEDIA, "does not unescape");
    }

    #[test]
    fn a_missing_icon_gives_way_to_the_stubs_own_program() {
        Case::profile(r#""icon": «"a.png"»"#).fires(&MISSING_MEDIA, "icon of cmd.exe");
        Case::profile(r#""commandline": "a.exe", "icon": «"a.png"»"#)
            .fires(&MISSING_MEDIA, "the program's own icon");
    }

    #[test]
    fn a_file_outside_the_folder_is_left_behind_unless_the_fragment_is_installed() {
        let case = || Case::profile(r#""icon": «"../a.png"»"#).media("../a.png");
        case()
            .site(Site::Repository)
            .fires(&MISSING_MEDIA, "no install or export");
        case().site(Site::Root).is_fine_by(&MISSING_MEDIA);
    }

    #[test]
    fn a_compound_emoji_needs_1_24() {
        let icon = |emoji| Case::profile(&format!(r#""icon": «"{emoji}"»"#));
        icon("👩‍💻")
            .version("1.21")
            .fires(&UNSUPPORTED_MEDIA, "at start-up");
        icon("👩‍💻").is_fine_by(&UNSUPPORTED_MEDIA);
        icon("⛏️").version("1.21").is_fine_by(&UNSUPPORTED_MEDIA);
    }
}
