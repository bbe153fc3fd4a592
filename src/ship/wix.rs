//! A WiX source file that installs a bundle, with one component for each file.

use std::collections::HashMap;

use super::template::fill;
use super::{Reach, SOURCE_FOLDER, subfolders, windows_parts};
use crate::ship::Bundle;
use crate::terminal::Guid;

const TEMPLATE: &str = include_str!("../../assets/export/fragment.wxs");

/// How many spaces the app's folder is indented by in the template.
const APP_FOLDER_INDENT: usize = 14;
const INDENT_STEP: usize = 2;

/// The ids that the template gives the folders around the app's, the innermost first.
const OUTER_FOLDER_IDS: [&str; 3] = [
    "TerminalFragment.Root",
    "TerminalFragment.Terminal",
    "TerminalFragment.Microsoft",
];

/// The attributes, other than its name, of the value that marks a component as installed.
const REGISTRY_KEY_PATH: &str = concat!(
    r#"Root="HKCU" Key="Software\Windows Terminal Fragments" "#,
    r#"Type="integer" Value="1" KeyPath="yes""#,
);

/// The text of `fragment.wxs`.
pub fn include(bundle: &Bundle, reach: Reach) -> String {
    let mut writer = TreeWriter {
        bundle,
        reach,
        unwritten: folders_of(bundle),
        lines: Vec::new(),
        indent: APP_FOLDER_INDENT,
        component_ids: Vec::new(),
    };
    writer.directory("", bundle.app.as_str());

    let mut references = Vec::new();
    for id in &writer.component_ids {
        references.push(format!(r#"      <ComponentRef Id="{id}" />"#));
    }
    let root = reach.pick("LocalAppDataFolder", "CommonAppDataFolder");
    fill(
        TEMPLATE,
        &[
            ("WHO", reach.who()),
            ("ROOT", root),
            ("TREE", &writer.lines.join("\n")),
            ("COMPONENTS", &references.join("\n")),
        ],
    )
}

/// The names of what lies directly in a folder.
#[derive(Default)]
struct Folder<'a> {
    files: Vec<&'a str>,
    subfolders: Vec<String>,
}

/// The bundle's folders by path. The app's own is `""`, and the others are such as `\art\dark`.
fn folders_of(bundle: &Bundle) -> HashMap<String, Folder<'_>> {
    let mut folders = HashMap::<String, Folder<'_>>::new();
    for file in &bundle.files {
        let (path, name) = windows_parts(&file.path);
        folders.entry(path).or_default().files.push(name);
    }
    for path in subfolders(bundle) {
        let (parent_path, name) = path.rsplit_once('\\').unwrap_or_default();
        let parent = folders.entry(parent_path.to_owned()).or_default();
        parent.subfolders.push(name.to_owned());
    }
    folders
}

/// Writes the `Directory` element of the app's folder, and all that is in it.
struct TreeWriter<'a> {
    bundle: &'a Bundle,
    reach: Reach,
    unwritten: HashMap<String, Folder<'a>>,
    lines: Vec<String>,
    /// How many spaces the next line starts with.
    indent: usize,
    component_ids: Vec<String>,
}

impl TreeWriter<'_> {
    fn directory(&mut self, path: &str, name: &str) {
        let id = self.id(path);
        self.open(&format!(r#"<Directory Id="{id}" Name="{}">"#, escape(name)));
        let folder = self.unwritten.remove(path).unwrap_or_default();
        for (index, file) in folder.files.into_iter().enumerate() {
            // Some component has to remove the folders, and the very first one does.
            let removes_folders = path.is_empty() && index == 0;
            self.component(&format!(r"{path}\{file}"), file, removes_folders);
        }
        for subfolder in folder.subfolders {
            self.directory(&format!(r"{path}\{subfolder}"), &subfolder);
        }
        self.close("</Directory>");
    }

    fn component(&mut self, path: &str, name: &str, removes_folders: bool) {
        let id = self.id(path);
        let guid = self.guid(path);
        let name = escape(name);
        let source = escape(&format!("{SOURCE_FOLDER}{path}").replace('\\', "/"));
        let file = format!(r#"Id="{id}" Name="{name}" Source="{source}""#);

        self.open(&format!(r#"<Component Id="{id}" Guid="{guid}">"#));
        match self.reach {
            Reach::PerMachine => self.line(&format!(r#"<File {file} KeyPath="yes" />"#)),
            // In a user's profile, validation wants a registry value as the key path, and each
            // folder listed for removal.
            Reach::PerUser => {
                self.line(&format!("<File {file} />"));
                self.line(&format!(
                    r#"<RegistryValue Name="{id}" {REGISTRY_KEY_PATH} />"#
                ));
                if removes_folders {
                    self.folder_removals();
                }
            }
        }
        self.close("</Component>");
        self.component_ids.push(id);
    }

    fn folder_removals(&mut self) {
        let mut ids = vec![self.id("")];
        for path in subfolders(self.bundle) {
            ids.push(self.id(&path));
        }
        ids.extend(OUTER_FOLDER_IDS.map(String::from));
        for id in ids {
            self.line(&format!(
                r#"<RemoveFolder Id="{id}" Directory="{id}" On="uninstall" />"#
            ));
        }
    }

    /// The GUID of the file or folder at `path`.
    ///
    /// Windows Installer counts references by GUID, so a path must get the same in every release.
    fn guid(&self, path: &str) -> String {
        let scope = self.reach.pick("user", "machine");
        let seed = format!("{scope}:{}", path.to_lowercase());
        let guid = Guid::for_fragment(self.bundle.app.as_str(), &seed);
        guid.to_string().to_uppercase()
    }

    /// The id of the file or folder at `path`. It comes from the GUID, as a name may be any text.
    fn id(&self, path: &str) -> String {
        let digits = self.guid(path).replace(['{', '}', '-'], "");
        format!("TerminalFragment.{digits}")
    }

    fn open(&mut self, tag: &str) {
        self.line(tag);
        self.indent += INDENT_STEP;
    }

    fn close(&mut self, tag: &str) {
        self.indent -= INDENT_STEP;
        self.line(tag);
    }

    fn line(&mut self, text: &str) {
        self.lines.push(" ".repeat(self.indent) + text);
    }
}

/// Escapes `text` for an attribute.
///
/// Beyond XML, WiX's preprocessor expands `$(…)`, and its binder `!(loc.…)` and the like.
/// Doubling the first character hides them.
fn escape(text: &str) -> String {
    let mut escaped = quick_xml::escape::escape(text).replace('$', "$$");
    for variable in ["!(loc.", "!(wix.", "!(bind"] {
        escaped = escaped.replace(variable, &format!("!{variable}"));
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_source_is_well_formed_and_names_stay_text() {
        let source = include(&crate::ship::awkward_bundle(), Reach::PerUser);
        let document = roxmltree::Document::parse(&source).unwrap();
        let elements = |tag: &'static str| {
            let nodes = document.descendants();
            nodes.filter(move |node| node.has_tag_name(tag))
        };

        let names: Vec<_> = elements("Directory")
            .filter_map(|directory| directory.attribute("Name"))
            .collect();
        let app = "R&D's $$TEMP {app} $${X} $$(var.X)";
        assert_eq!(names[2..], ["Fragments", app, "art", "$$x"]);
        assert_eq!(elements("ComponentRef").count(), 2);
    }

    #[test]
    fn only_the_binders_own_variables_are_escaped() {
        assert_eq!(escape("Go!(now) !(loc.X)"), "Go!(now) !!(loc.X)");
    }
}
