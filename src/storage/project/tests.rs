//! Reading and writing `fragment.toml`.

use super::*;
use crate::document::project::{FragmentKind, WixVersion};

const FULL: &str = r#"# Quill's fragment
app = "Quill DB" # as the installer spells it
terminal = 1.22
kind = "wsl"
allow = [
    "risky-update", # we mean it
]

# For the installer
[export.wix]
out = '..\installer\terminal'
all-users = true
wix-version = 4
"#;

fn file(bytes: impl Into<Vec<u8>>) -> Result<ProjectFile, Error> {
    ProjectFile::of_bytes(FILE_NAME.into(), bytes.into())
}

fn rewritten(text: &str, change: impl Fn(&mut Project)) -> String {
    let file = file(text).unwrap();
    let mut wanted = file.project.clone();
    change(&mut wanted);
    let bytes = file.saying(&wanted);
    assert_eq!(self::file(bytes.clone()).unwrap().project, wanted);
    String::from_utf8(bytes).unwrap()
}

#[test]
fn every_key_is_read() {
    let project = parse(FULL).unwrap();
    assert_eq!(project.app, "Quill DB".parse().ok());
    assert_eq!(project.terminal, "1.22".parse().ok());
    assert_eq!(project.kind, Some(FragmentKind::Wsl));
    assert_eq!(project.allow, ["risky-update"].into());
    let expected = ExportSettings {
        out: Some("../installer/terminal".into()),
        scope: Some(InstallScope::Machine),
        wix_version: Some(WixVersion::V4),
        ..ExportSettings::default()
    };
    assert_eq!(project.export("wix"), expected);
    assert_eq!(parse(&text_of(&project)), Ok(project));
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (text, line, cause) in [
        ("\n\nap = \"A\"", 3, "no such key"),
        ("app = \"a/b\"", 1, "allows no '/'"),
        ("app = 'A\u{A0}B'", 1, "U+00A0"),
        ("app = 'Cafe\u{301}'", 1, "U+0301"),
        ("app = 3", 1, "text in quotes"),
        ("\nterminal = 1.20", 2, "known versions"),
        ("kind = \"WSL\"", 1, "fragment, wsl"),
        ("allow = \"no-guid\"", 1, "list of codes"),
        ("allow = [\n\"no-guid\",\n\"no-giud\"]", 3, "Did you mean"),
        ("allow = [\"syntax\"]", 1, "is an error"),
        ("\n[export.ino]", 2, "no such export format"),
        ("[export.inno]\nwix-version = 4", 2, "[export.inno]"),
        ("[export.inno]\napp = \"A\"", 2, "above the first"),
        ("[export.inno]\nout = \"..\\terminal\"", 2, "control"),
        ("[export.inno]\nscope='user'\nall-users=true", 3, "only one"),
        ("[export.msix]\nid = 'a b'", 2, "ASCII letters"),
        ("[export.msix]\n\npublic-folder = '5%'", 3, "percent"),
        ("[export.vscode-extension]\npublisher = 'a.b'", 2, "hyphens"),
        ("app = \"A\"\napp = \"B\"", 2, "duplicate"),
    ] {
        let error = parse(text).unwrap_err();
        assert_eq!(error.line, line, "{text}");
        assert!(error.cause.contains(cause), "{text}: {error}");
    }
}

#[test]
fn unicode_is_read_in_any_form_and_a_code_page_is_not_guessed() {
    let text = "\u{FEFF}app = \"Café\"\r\n";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into(), wide] {
        assert_eq!(file(bytes).unwrap().project.app, "Café".parse().ok());
    }
    let error = file(*b"\napp = \"Caf\xE9\"").unwrap_err().to_string();
    assert!(error.contains("line 2: this is not UTF-8"), "{error}");
}

#[test]
fn writing_keeps_comments_and_line_ends() {
    let expected = FULL
        .replace("Quill DB", "Quill")
        .replace("it\n]", "it\n    \"no-guid\",\n]")
        .replace("all-users = true\n", "")
        + "scope = \"auto\"\n";
    for line_end in ["\n", "\r\n"] {
        let text = rewritten(&FULL.replace('\n', line_end), |project| {
            project.app = "Quill".parse().ok();
            project.allow.insert("no-guid");
            project.exports.get_mut("wix").unwrap().scope = Some(InstallScope::Auto);
        });
        assert_eq!(text, expected.replace('\n', line_end));
    }
}

#[test]
fn a_table_is_added_to_a_file_of_any_style() {
    for text in [
        "",
        "# only a comment",
        "export.nsis.out = 'a'",
        "export = { nsis = { out = 'a' } }",
        "allow = [\n  'no-guid' # why\n]\n[export]\nnsis = { out = 'a' }",
    ] {
        let written = rewritten(text, |project| {
            project.app = "A\u{A0}B".parse().ok();
            project.allow.insert("unknown-key");
            project.exports.entry("inno").or_default().out = Some("it's \"b\"".into());
        });
        assert_eq!(written.matches('#').count(), text.matches('#').count());
    }
}

#[test]
fn changes_on_both_sides_are_merged_by_setting() {
    let base = parse("app = 'A'\nallow = ['no-guid']\nexport.inno.out = 'a'").unwrap();
    let mine = parse("app = 'A'\nallow = ['unknown-key']\nexport.inno.out = 'b'").unwrap();
    let theirs = "app = 'B'\nallow = ['no-guid', 'risky-update']\nexport.inno.scope = 'auto'";
    let merged = "app = 'B'\nallow = ['risky-update', 'unknown-key']\n\
                  export.inno = { out = 'b', scope = 'auto' }";
    assert_eq!(
        Ok(mine.rebased(&base, &parse(theirs).unwrap())),
        parse(merged)
    );
}
