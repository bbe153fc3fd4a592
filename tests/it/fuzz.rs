//! No input panics. `FUZZ_SCALE` and `FUZZ_SEED` turn these short runs into long ones.

use fragment_studio::Version;
use fragment_studio::internal::{Format, Json, Span, Workspace, import};
use proptest::prelude::*;
use proptest::sample::select;

use crate::slips::{jumble, mistype, mistyped};
use crate::support::{EXAMPLE, load, seeded};

fn any_text() -> impl Strategy<Value = String> {
    prop_oneof![4 => mistyped(2), 2 => mistyped(12), 2 => jumble(), 1 => jumble().prop_map(|it| format!("{{\"profiles\": [{{\"name\": \"A\", {it}}}]}}"))]
}

fn scheme_files() -> Vec<String> {
    let scheme = load(EXAMPLE.as_bytes()).schemes.remove(0).scheme;
    let others = [
        EXAMPLE,
        "scheme: &a \"x\"\npalette:\n  base00: *a\n  base08: [1, {b: 2}]\n  base0B: '00ff00'\ncolors:\n  normal:\n    red: '0xff0000'\n",
        "[HKEY_CURRENT_USER\\Sessions\\A%20B]\r\n\"Colour8\"=\"1,2,3\"\r\n\"ColorTable01\"=dword:00da3700\r\n\"ScreenColors\"=dword:1c",
        "#define a #f00\n#ifdef a\n*color1: a\n#else\nURxvt*color2: rgb:0/cc/0\n#endif\nBoldRed=255,0,0",
    ];
    Format::ALL
        .map(|format| format.write(&scheme))
        .into_iter()
        .chain(others.map(String::from))
        .collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn reader(text in any_text(), bytes: Vec<u8>) {
        for json in [Json::read(text), load(&bytes).json] {
            let all = Span::new(0, json.text().len());
            let tokens = json.tokens(all);
            prop_assert!(tokens.windows(2).all(|two| two[0].0.end() <= two[1].0.start()));
            for node in json.nodes() {
                prop_assert!(node.parent().is_none_or(|parent| parent.span().covers(node.whole())));
                let _ = (node.key(), node.as_str(), node.as_f64(), json.slice(node.head()), json.position(node.span().start()));
            }
            json.faults().iter().for_each(|fault| _ = json.slice(fault.span));
        }
    }

    #[test]
    fn fixes(text in any_text()) {
        let mut workspace = Workspace::new("Acme", &text, Version::default());
        for problem in &workspace.findings().problems {
            prop_assert!(text.get(problem.span.range()).is_some() && !problem.message.contains(char::is_control));
            problem.fixes.iter().for_each(|fix| _ = fix.applied_to(workspace.fragment(0)));
        }
        let loading = |workspace: &Workspace| -> Vec<_> {
            let stubs = workspace.fragment(0).as_loaded().into_iter().flat_map(|fragment| &fragment.stubs);
            stubs.filter(|stub| !stub.is_dropped).filter_map(|stub| stub.target()).collect()
        };
        let before = loading(&workspace);
        workspace.fix_all();
        let (after, fixed) = (loading(&workspace), workspace.fragment(0).json.text().to_owned());
        prop_assert!(before.iter().all(|guid| after.contains(guid)), "a profile lost its GUID in {}", fixed);
        prop_assert_eq!(workspace.fix_all(), 0, "fixes never end on {}", fixed);
    }

    #[test]
    fn scheme_import(text in mistype(select(scheme_files()), 6), bytes: Vec<u8>) {
        for bytes in [text.as_bytes(), &bytes, &[b"bplist00", bytes.as_slice()].concat()] {
            prop_assert!(import(bytes, "Fuzz").is_ok_and(|found| !found.is_empty()) || import(bytes, "Fuzz").is_err_and(|why| !why.to_string().is_empty()));
        }
    }
}
