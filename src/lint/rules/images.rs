//! Icons and images that are not drawn even if their files are there.

use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::picture::Content;
use crate::terminal::{
    Focus, ImageFlaw, MediaKey, MediaKind, MediaPath, MediaUse, catalog, without_icon_index,
};

const CONVERT_SVG: &str = "it draws no SVG. Convert it to PNG";

pub static UNDRAWN_IMAGE: Rule = Rule {
    code: "undrawn-image",
    severity: Severity::Warning,
    topic: Topic::Media,
    needs: Needs::Tree,
    summary: "An icon or image is an SVG or no image at all, is sought in Terminal's own package, \
              has an index as in `x.dll,3`, or is relative inside a group or beside `iterateOn`.",
    search: Some(undrawn_image),
};

fn undrawn_image(check: &mut Check<'_>) {
    for media in &check.fragment.media {
        let node = check.node(media.node);
        let flaw = check.fragment.image_flaw(media);
        let Some(cause) = flaw.map(explain).or_else(|| wrong_content(check, media)) else {
            continue;
        };
        let text = node.as_str().unwrap_or_default();
        let message = format!("Terminal does not show {}: {cause}.", quoted(&text));
        let meant = flaw.and_then(|flaw| meant(&text, flaw));
        let problem = check.report(&UNDRAWN_IMAGE, node.span(), message);
        if let Some(meant) = meant {
            let title = format!("Use {}", quoted(meant));
            problem.offer_value(Certainty::Guess, title, node, meant.into());
        }
    }
}

fn explain(flaw: ImageFlaw) -> &'static str {
    match flaw {
        ImageFlaw::Svg => CONVERT_SVG,
        ImageFlaw::NotInTerminalsPackage => {
            "ms-appx:/// means Terminal's own package, not yours. Put the file beside the JSON"
        }
        ImageFlaw::InTerminalsData => {
            "ms-appdata: means Terminal's own data, not yours. Put the file beside the JSON"
        }
        ImageFlaw::IconIndex => {
            "from 1.24 it takes the number for a part of the file's name. \
             Save the icon as a file of its own"
        }
        ImageFlaw::NeverResolved => {
            "inside a group or beside \"iterateOn\" it never looks in the fragment's folder. \
             Use an emoji or a full path"
        }
    }
}

/// What to write instead, where a part of the text will do.
fn meant(text: &str, flaw: ImageFlaw) -> Option<&str> {
    match flaw {
        ImageFlaw::NotInTerminalsPackage | ImageFlaw::InTerminalsData => text.rsplit('/').next(),
        // Without a number Terminal takes the first icon.
        ImageFlaw::IconIndex if text.ends_with(",0") => Some(without_icon_index(text)),
        _ => None,
    }
}

/// Why the file in the fragment's folder is no picture, whatever its name says.
fn wrong_content(check: &Check<'_>, media: &MediaUse) -> Option<&'static str> {
    let is_picture = matches!(media.kind, MediaKind::Icon | MediaKind::Image);
    if !is_picture || check.fragment.version < MediaPath::LOCAL_SINCE {
        return None;
    }
    let file = MediaKey::Local(media.path.local()?.clone());
    match check.content_of(&file)? {
        Content::Svg => Some(CONVERT_SVG),
        Content::Empty => Some("the file is empty. Replace it with the image"),
        Content::WebPage => Some("the file holds a web page. Download the image itself"),
        Content::LfsPointer => Some("the file holds a Git LFS pointer. Run git lfs pull"),
        Content::WindowedProgram | Content::Other => None,
    }
}

pub static ICON_NOT_HIDDEN: Rule = Rule {
    code: "icon-not-hidden",
    severity: Severity::Hint,
    topic: Topic::Media,
    needs: Needs::Tree,
    summary: "From 1.24 a profile's icon `none` gives the program's icon.",
    search: Some(icon_not_hidden),
};

/// See `Profile::ResolveMediaResources` in `Profile.cpp`.
fn icon_not_hidden(check: &mut Check<'_>) {
    if check.fragment.version < MediaPath::LOCAL_SINCE {
        return;
    }
    for stub in &check.fragment.stubs {
        if let Some(field) = stub.layer.field(&catalog::ICON, Focus::Focused)
            && stub.layer.text(&catalog::ICON) == Some("none")
        {
            let node = check.node(field.node);
            let message = "From 1.24 \"none\" does not hide the icon: Terminal shows the \
                           program's own. Name a transparent image for a blank.";
            check.report(&ICON_NOT_HIDDEN, node.span(), message);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    fn icon(text: &str) -> Case {
        Case::profile(&format!(r#""icon": «"{text}"»"#))
    }

    #[test]
    fn an_svg_is_one_problem_by_its_name_or_its_bytes() {
        icon("logo.SVG").fires(&UNDRAWN_IMAGE, "no SVG");
        icon("https://example.com/logo.svg?raw=1").fires(&UNDRAWN_IMAGE, "no SVG");
        let holding = |content| icon("logo.png").holding("logo.png", content);
        holding(Content::Svg).fires(&UNDRAWN_IMAGE, "no SVG");
        holding(Content::WebPage).fires(&UNDRAWN_IMAGE, "a web page");
        holding(Content::Other).is_fine_by(&UNDRAWN_IMAGE);
    }

    #[test]
    fn a_resource_is_terminals_own() {
        icon("ms-appx:///Assets/Logo.png")
            .fires(&UNDRAWN_IMAGE, "own package")
            .guesses(r#""icon": "Logo.png""#);
        icon("ms-appdata:///roaming/a.png").fires(&UNDRAWN_IMAGE, "own data");
        icon("ms-appx:///profileicons/pwsh.png").is_fine_by(&UNDRAWN_IMAGE);
    }

    #[test]
    fn an_index_works_only_before_1_24() {
        icon("C:/a.dll,3").fires(&UNDRAWN_IMAGE, "the number");
        icon("C:/a.exe,0")
            .fires(&UNDRAWN_IMAGE, "the number")
            .guesses(r#""icon": "C:/a.exe""#);
        icon("C:/a.dll,3")
            .version("1.23")
            .is_fine_by(&UNDRAWN_IMAGE);
    }

    #[test]
    fn only_a_plain_top_level_action_finds_a_relative_icon() {
        let find = r#"{"id": "x", "icon": «"a.png"», "command": "find"}"#;
        let case = |actions: &str| Case::list("actions", actions).media("a.png");
        case(find).is_fine_by(&UNDRAWN_IMAGE);
        case(&format!(
            r#"{{"name": "G", "icon": "a.png", "commands": [{find}]}}"#
        ))
        .fires(&UNDRAWN_IMAGE, "inside a group");
    }

    #[test]
    fn none_hides_the_icon_only_before_1_24() {
        icon("none").fires(&ICON_NOT_HIDDEN, "program's own");
        icon("none").version("1.23").is_fine_by(&ICON_NOT_HIDDEN);
    }
}
