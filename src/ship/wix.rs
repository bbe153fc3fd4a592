use std::collections::HashMap;
use std::fmt::Write;

use super::template::fill;
use super::{Reach, SOURCE_FOLDER, subfolders, windows_parts};
use crate::terminal::{Bundle, Guid};

/// How deep the app's folder is indented in the template.
const INDENT: usize = 14;

pub fn include(bundle: &Bundle, reach: Reach) -> String {
    let mut folders = HashMap::<String, Contents<'_>>::new();
    for (folder, name) in bundle.files.iter().map(|file| windows_parts(&file.path)) {
        folders.entry(folder).or_default().files.push(name);
    }
    for subfolder in subfolders(bundle) {
        let (parent, name) = subfolder.rsplit_once('\\').unwrap_or_default();
        folders
            .entry(parent.into())
            .or_default()
            .subfolders
            .push(name.into());
    }
    let mut source = Source {
        bundle,
        reach,
        folders,
        tree: String::new(),
        components: Vec::new(),
    };
    source.directory("", bundle.app.as_str(), INDENT);
    let components: Vec<_> = source
        .components
        .iter()
        .map(|id| format!("      <ComponentRef Id=\"{id}\" />"))
        .collect();
    fill(
        include_str!("../../assets/export/fragment.wxs"),
        &[
            ("WHO", reach.who()),
            (
                "ROOT",
                reach.pick("LocalAppDataFolder", "CommonAppDataFolder"),
            ),
            ("TREE", source.tree.trim_end()),
            ("COMPONENTS", &components.join("\n")),
        ],
    )
}

#[derive(Default)]
struct Contents<'a> {
    files: Vec<&'a str>,
    subfolders: Vec<String>,
}

struct Source<'a> {
    bundle: &'a Bundle,
    reach: Reach,
    /// Those that are still to be written.
    folders: HashMap<String, Contents<'a>>,
    tree: String,
    components: Vec<String>,
}

impl Source<'_> {
    fn line(&mut self, indent: usize, text: &str) {
        _ = writeln!(self.tree, "{:indent$}{text}", "");
    }

    /// Windows Installer counts references by GUID, so one path must get the same one in every release.
    fn identity(&self, path: &str) -> (String, String) {
        let seed = format!(
            "{}:{}",
            self.reach.pick("user", "machine"),
            path.to_lowercase()
        );
        let guid = Guid::for_fragment(self.bundle.app.as_str(), &seed)
            .to_string()
            .to_uppercase();
        (
            format!("TerminalFragment.{}", guid.replace(['{', '}', '-'], "")),
            guid,
        )
    }

    fn directory(&mut self, folder: &str, name: &str, indent: usize) {
        let (id, _) = self.identity(folder);
        self.line(
            indent,
            &format!("<Directory Id=\"{id}\" Name=\"{}\">", escaped(name)),
        );
        let mut folders_to_remove = Vec::new();
        if folder.is_empty() {
            folders_to_remove.push(id);
            folders_to_remove.extend(
                subfolders(self.bundle)
                    .iter()
                    .map(|folder| self.identity(folder).0),
            );
            folders_to_remove.extend(
                ["Root", "Terminal", "Microsoft"].map(|name| format!("TerminalFragment.{name}")),
            );
        }
        let contents = self.folders.remove(folder).unwrap_or_default();
        for file in contents.files {
            self.component(
                folder,
                file,
                std::mem::take(&mut folders_to_remove),
                indent + 2,
            );
        }
        for name in contents.subfolders {
            self.directory(&format!("{folder}\\{name}"), &name, indent + 2);
        }
        self.line(indent, "</Directory>");
    }

    fn component(
        &mut self,
        folder: &str,
        name: &str,
        folders_to_remove: Vec<String>,
        indent: usize,
    ) {
        let path = format!("{folder}\\{name}");
        let ((id, guid), is_per_user) = (self.identity(&path), self.reach == Reach::PerUser);
        let source = escaped(&format!("{SOURCE_FOLDER}{path}").replace('\\', "/"));
        self.line(indent, &format!("<Component Id=\"{id}\" Guid=\"{guid}\">"));
        let key_path = if is_per_user { "" } else { " KeyPath=\"yes\"" };
        self.line(
            indent + 2,
            &format!(
                "<File Id=\"{id}\" Name=\"{}\" Source=\"{source}\"{key_path} />",
                escaped(name)
            ),
        );
        // In a user's profile, validation wants a registry value as the key path and each folder listed for removal.
        if is_per_user {
            let attributes = r#"Root="HKCU" Key="Software\Windows Terminal Fragments" Type="integer" Value="1" KeyPath="yes""#;
            self.line(
                indent + 2,
                &format!("<RegistryValue Name=\"{id}\" {attributes} />"),
            );
            for folder in folders_to_remove {
                self.line(
                    indent + 2,
                    &format!(
                        "<RemoveFolder Id=\"{folder}\" Directory=\"{folder}\" On=\"uninstall\" />"
                    ),
                );
            }
        }
        self.line(indent, "</Component>");
        self.components.push(id);
    }
}

/// Past XML, the preprocessor reads `$(…)` and the binder `!(loc.…)` and its like.
fn escaped(text: &str) -> String {
    let text = quick_xml::escape::escape(text).replace('$', "$$");
    ["!(loc.", "!(wix.", "!(bind"]
        .iter()
        .fold(text, |text, variable| {
            text.replace(variable, &format!("!{variable}"))
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_source_is_well_formed_and_names_stay_text() {
        let source = include(&crate::ship::awkward_bundle(), Reach::PerUser);
        let document = roxmltree::Document::parse(&source).unwrap();
        let names: Vec<_> = document
            .descendants()
            .filter(|node| node.has_tag_name("Directory"))
            .filter_map(|node| node.attribute("Name"))
            .collect();
        assert_eq!(
            names[2..],
            [
                "Fragments",
                "R&D's $$TEMP {app} $${X} $$(var.X)",
                "art",
                "$$x"
            ]
        );
        assert_eq!(escaped("Go!(now) !(loc.X)"), "Go!(now) !!(loc.X)");
        assert_eq!(
            document
                .descendants()
                .filter(|node| node.has_tag_name("ComponentRef"))
                .count(),
            2
        );
    }
}
