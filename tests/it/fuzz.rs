//! No input panics. `FUZZ_SCALE` and `FUZZ_SEED` turn these short runs into long ones.

use fragment_studio::Guid;
use fragment_studio::internal::{Format, Json, Span, Workspace, import};
use proptest::prelude::*;
use proptest::sample::select;

use crate::slips::{jumble, mistype, mistyped};
use crate::support::{EXAMPLE, first_text, load, seeded, unsaved};

fn any_text() -> impl Strategy<Value = String> {
    let in_profile = |members| format!(r#"{{"profiles": [{{"name": "A", {members}}}]}}"#);
    prop_oneof![
        4 => mistyped(2),
        2 => mistyped(12),
        2 => jumble(),
        1 => jumble().prop_map(in_profile),
    ]
}

fn scheme_files() -> Vec<String> {
    let scheme = load(EXAMPLE.as_bytes()).schemes.remove(0).scheme;
    let others = [
        EXAMPLE,
        "scheme: &a \"x\"\npalette:\n  base00: *a\n  base08: [1, {b: 2}]\n  \
         base0B: '00ff00'\ncolors:\n  normal:\n    red: '0xff0000'\n",
        "[HKEY_CURRENT_USER\\Sessions\\A%20B]\r\n\"Colour8\"=\"1,2,3\"\r\n\
         \"ColorTable01\"=dword:00da3700\r\n\"ScreenColors\"=dword:1c",
        "#define a #f00\n#ifdef a\n*color1: a\n#else\n\
         URxvt*color2: rgb:0/cc/0\n#endif\nBoldRed=255,0,0",
    ];
    Format::ALL
        .map(|format| format.write(&scheme))
        .into_iter()
        .chain(others.map(String::from))
        .collect()
}

/// Every span lies in order within the text, and everything can be read from every node.
fn assert_tree_is_whole(json: &Json) {
    let tokens = json.tokens(Span::new(0, json.text().len()));
    for pair in tokens.windows(2) {
        assert!(pair[0].0.end() <= pair[1].0.start(), "{pair:?}");
    }
    let is_in_text = |span: Span| json.text().get(span.range()).is_some();
    for node in json.nodes() {
        assert!(
            node.parent()
                .is_none_or(|parent| parent.span().covers(node.whole()))
        );
        assert!(is_in_text(node.head()));
        assert!(json.position(node.span().start()).line >= 1);
        std::hint::black_box((node.key(), node.as_str(), node.as_f64()));
    }
    assert!(json.faults().iter().all(|fault| is_in_text(fault.span)));
}

/// The GUIDs of the profiles that Terminal loads or updates.
fn loading_guids(workspace: &Workspace) -> Vec<Guid> {
    let Some(fragment) = workspace.document().files()[0].source().as_loaded() else {
        return Vec::new();
    };
    let kept = fragment.stubs.iter().filter(|stub| !stub.is_dropped);
    kept.filter_map(|stub| stub.target()).collect()
}

fn assert_fixes_are_safe(text: &str) {
    let mut workspace = unsaved(text);
    let fragment = workspace.document().files()[0].fragment();
    for problem in workspace.analysis().findings().problems() {
        assert!(text.get(problem.span.range()).is_some());
        assert!(!problem.message.contains(char::is_control));
        for fix in &problem.fixes {
            std::hint::black_box(fix.applied_to(fragment));
        }
    }
    let before = loading_guids(&workspace);
    workspace.fix_all().unwrap();
    let after = loading_guids(&workspace);
    let fixed = first_text(&workspace).to_owned();
    for guid in before {
        assert!(after.contains(&guid), "a profile lost its GUID in {fixed}");
    }
    assert_eq!(
        workspace.fix_all().unwrap(),
        [],
        "fixes never end on {fixed}"
    );
}

/// Whatever is imported is a scheme that Terminal loads, under that name and with those colors.
fn assert_import_loads(bytes: &[u8]) {
    let Ok(found) = import(bytes, "Fuzz") else {
        return;
    };
    assert!(!found.is_empty());
    for imported in found {
        let text = serde_json::json!({ "schemes": [imported.scheme.to_json()] }).to_string();
        let entry = load(text.as_bytes()).schemes.remove(0);
        assert!(!entry.is_dropped, "{text}");
        assert!(!entry.scheme.name.trim().is_empty(), "{text}");
        assert_eq!(*entry.scheme, imported.scheme);
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn reader(text in any_text(), bytes: Vec<u8>) {
        assert_tree_is_whole(&Json::read(text));
        assert_tree_is_whole(&load(&bytes).json);
    }

    #[test]
    fn fixes(text in any_text()) {
        assert_fixes_are_safe(&text);
    }

    #[test]
    fn scheme_import(text in mistype(select(scheme_files()), 6), bytes: Vec<u8>) {
        assert_import_loads(text.as_bytes());
        assert_import_loads(&bytes);
        assert_import_loads(&[b"bplist00", bytes.as_slice()].concat());
    }
}
