//! A packaged app's public folder, and the declaration that tells Terminal about it.

use quick_xml::escape::escape;
use roxmltree::Node;

use super::template::fill;
use crate::json::{Edit, Encoding, Span, apply, decode};
use crate::terminal::package::{self, CATEGORY, EXTENSION_NAME, UAP3};
use crate::terminal::{AppName, Bundle, LocalPath, OutFile};

/// The schema's limit on an `Id`.
const LONGEST_ID: usize = 39;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    id: String,
    public_folder: LocalPath,
}

impl Declaration {
    /// What is not given comes from the `manifest`'s own declaration, or else from the app's name.
    pub fn new(
        app: &str,
        id: Option<&str>,
        public_folder: Option<&str>,
        manifest: Option<&str>,
    ) -> Result<Self, String> {
        let document = manifest.map(package::parse).transpose()?;
        let declared = |name| {
            package::declaration(document.as_ref()?)?
                .attribute(name)
                .filter(|value| !value.is_empty())
        };
        let from_app: String = app
            .chars()
            .filter(|c| c.is_ascii_alphanumeric())
            .take(LONGEST_ID)
            .collect();
        let id = id.or(declared("Id")).unwrap_or(if from_app.is_empty() {
            "Terminal"
        } else {
            &from_app
        });
        if id.is_empty()
            || id.len() > LONGEST_ID
            || !id
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || ".-".contains(c))
        {
            return Err(format!(
                "the Id must be 1 to {LONGEST_ID} ASCII letters, digits, dots or hyphens"
            ));
        }
        let public_folder = LocalPath::new(
            public_folder
                .or(declared("PublicFolder"))
                .unwrap_or("Public"),
        );
        public_folder
            .parts()
            .try_for_each(|part| part.parse::<AppName>().map(drop))
            .map_err(|cause| format!("the public folder is not usable: {cause}"))?;
        Ok(Self {
            id: id.into(),
            public_folder,
        })
    }

    pub fn public_folder(&self) -> String {
        self.public_folder.as_str().replace('/', "\\")
    }

    pub fn files(&self, bundle: &Bundle) -> Vec<OutFile> {
        let element = self
            .lines("uap3", "  ")
            .map(|line| format!("  {line}"))
            .join("\n");
        let glue = OutFile::new(
            crate::terminal::package::DECLARATION_NAME,
            fill(
                include_str!("../../assets/export/AppExtension.xml"),
                &[("DECLARATION", &element)],
            ),
        );
        let folder = format!("{}/Fragments", self.public_folder);
        std::iter::once(glue)
            .chain(bundle.files.iter().map(|file| file.within(&folder)))
            .collect()
    }

    fn lines(&self, prefix: &str, unit: &str) -> [String; 3] {
        let (id, folder) = (&self.id, self.public_folder());
        [
            format!("<{prefix}:Extension Category=\"{CATEGORY}\">"),
            format!(
                "{unit}<{prefix}:AppExtension Name=\"{EXTENSION_NAME}\" Id=\"{id}\" DisplayName=\"{id}\" PublicFolder=\"{}\" />",
                escape(&folder)
            ),
            format!("</{prefix}:Extension>"),
        ]
    }

    /// The manifest with this declaration in it, in the encoding that it had. Nothing else changes.
    pub fn added_to(&self, manifest: &[u8]) -> Result<Vec<u8>, String> {
        let decoded = decode(manifest);
        let text = format!(
            "\u{FEFF}{}",
            apply(&decoded.text, &self.edits(&decoded.text)?)
        );
        package::Package::read(&text[3..])?.public_folder?;
        match decoded.encoding {
            _ if decoded.damaged => Err(format!(
                "it has bytes that mean nothing in {}",
                decoded.encoding
            )),
            Encoding::Utf8 | Encoding::Utf8WithBom => Ok(decoded.encoding.save_as_utf8(&text[3..])),
            Encoding::Utf16Le => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            other => Err(format!("it is {other}. Save it as UTF-8")),
        }
    }

    fn edits(&self, text: &str) -> Result<Vec<Edit>, String> {
        let document = package::parse(text)?;
        let root = document.root_element();
        if let Some(existing) = package::declaration(&document) {
            let wanted = [
                ("Id", self.id.clone()),
                ("PublicFolder", self.public_folder()),
            ];
            let differs = |(name, value): &(&str, String)| {
                existing.attribute(*name).map(LocalPath::new) != Some(LocalPath::new(value))
            };
            return Ok(wanted
                .into_iter()
                .filter(differs)
                .map(|(name, value)| set_attribute(existing, name, &value))
                .collect());
        }
        let application = package::child(root, "Applications")
            .and_then(|it| package::child(it, "Application"))
            .ok_or("it has no Application")?;
        let mut edits = Vec::new();
        let prefix = root.lookup_prefix(UAP3).map_or_else(
            || {
                crate::words::free_name("uap3", "_", |it| {
                    root.lookup_namespace_uri(Some(it)).is_some()
                })
            },
            String::from,
        );
        if root.lookup_prefix(UAP3).is_none() {
            edits.push(set_attribute(root, &format!("xmlns:{prefix}"), UAP3));
        }
        let ignorable = root.attribute("IgnorableNamespaces").unwrap_or_default();
        if !ignorable.split_whitespace().any(|listed| listed == prefix) {
            edits.push(set_attribute(
                root,
                "IgnorableNamespaces",
                format!("{ignorable} {prefix}").trim_start(),
            ));
        }
        let unit = application
            .parent()
            .and_then(indent_of)
            .filter(|unit| !unit.is_empty())
            .unwrap_or("  ");
        let lines = self.lines(&prefix, unit);
        edits.push(match package::child(application, "Extensions") {
            Some(extensions) => append_child(extensions, &lines, unit),
            None => append_child(
                application,
                &[
                    &["<Extensions>".into()],
                    lines.map(|line| format!("{unit}{line}")).as_slice(),
                    &["</Extensions>".into()],
                ]
                .concat(),
                unit,
            ),
        });
        Ok(edits)
    }
}

fn indent_of<'text>(element: Node<'_, 'text>) -> Option<&'text str> {
    let (_, line) = element.document().input_text()[..element.range().start].rsplit_once('\n')?;
    line.trim().is_empty().then_some(line)
}

fn tag_of<'text>(element: Node<'_, 'text>) -> &'text str {
    element.document().input_text()[element.range().start + 1..]
        .split(|c: char| c.is_whitespace() || c == '/' || c == '>')
        .next()
        .unwrap_or_default()
}

fn set_attribute(element: Node<'_, '_>, name: &str, value: &str) -> Edit {
    if let Some(range) = element
        .attribute_node(name)
        .map(|attribute| attribute.range_value())
    {
        return Edit::replace(Span::new(range.start, range.end), escape(value));
    }
    // It goes before the first attribute, with the same gap after it as that one has before it.
    let text = element.document().input_text();
    let (at, attribute) = match element.attributes().next().map(|first| first.range().start) {
        Some(first) => (
            first,
            format!(
                "{name}=\"{}\"{}",
                escape(value),
                &text[text[..first].trim_end().len()..first]
            ),
        ),
        None => {
            let tag_end =
                element.range().start + text[element.range()].find('>').unwrap_or_default();
            (
                text[..tag_end].trim_end_matches('/').trim_end().len(),
                format!(" {name}=\"{}\"", escape(value)),
            )
        }
    };
    Edit::insert(at, attribute)
}

fn append_child(parent: Node<'_, '_>, lines: &[String], unit: &str) -> Edit {
    let (text, range) = (parent.document().input_text(), parent.range());
    let outer = format!(
        "{}{}",
        if text.contains("\r\n") { "\r\n" } else { "\n" },
        indent_of(parent).unwrap_or_default()
    );
    let body: String = lines
        .iter()
        .map(|line| format!("{outer}{unit}{line}"))
        .collect();
    match text[..range.end].strip_suffix("/>") {
        Some(open) => Edit::replace(
            Span::new(open.trim_end().len(), range.end),
            format!(">{body}{outer}</{}>", tag_of(parent)),
        ),
        None => Edit::insert(
            text[..text[..range.end].rfind("</").unwrap_or(range.end)]
                .trim_end()
                .len(),
            body,
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn manifest(attributes: &str, application: &str) -> String {
        format!(
            "\u{FEFF}<Package\r\n\txmlns=\"x\"{attributes}>\r\n\t<!-- mine -->\r\n\t<Identity Name=\"A\" Publisher=\"CN=A\"/>\r\n\
             \t<Applications>\r\n\t\t<Application Id=\"App\"{application}\r\n\t</Applications>\r\n</Package>\r\n"
        )
    }

    fn added(manifest: &str, folder: Option<&str>) -> String {
        let declaration = Declaration::new("R&D", None, folder, Some(&manifest[3..])).unwrap();
        String::from_utf8(declaration.added_to(manifest.as_bytes()).unwrap()).unwrap()
    }

    #[test]
    fn the_edit_is_minimal_and_a_second_run_changes_nothing() {
        let once = added(&manifest("\r\n\tIgnorableNamespaces=\"uap\"", " />"), None);
        let expected = manifest(
            &format!("\r\n\txmlns:uap3=\"{UAP3}\"\r\n\tIgnorableNamespaces=\"uap uap3\""),
            &format!(
                ">\r\n\t\t\t<Extensions>\r\n\t\t\t\t<uap3:Extension Category=\"{CATEGORY}\">\r\n\t\t\t\t\t\
                 <uap3:AppExtension Name=\"{EXTENSION_NAME}\" Id=\"RD\" DisplayName=\"RD\" PublicFolder=\"Public\" />\r\n\
                 \t\t\t\t</uap3:Extension>\r\n\t\t\t</Extensions>\r\n\t\t</Application>"
            ),
        );
        assert_eq!(once, expected);
        assert_eq!(added(&once, None), once);
        assert_eq!(
            added(&once, Some("A&B/C")),
            once.replace("\"Public\"", "\"A&amp;B\\C\"")
        );
    }

    #[test]
    fn an_existing_prefix_and_existing_extensions_are_used() {
        let once = added(
            &manifest(
                &format!(" xmlns:three=\"{UAP3}\""),
                "><Extensions><Other/></Extensions></Application>",
            ),
            None,
        );
        assert!(
            once.contains("IgnorableNamespaces=\"three\"") && once.contains("<three:Extension"),
            "{once}"
        );
        assert_eq!(once.matches("<Extensions>").count(), 1);
    }

    #[test]
    fn unusable_ids_and_folders_are_refused() {
        assert!(Declaration::new("A", Some("a b"), None, None).is_err());
        assert!(Declaration::new("A", None, Some("../x"), None).is_err());
        assert_eq!(
            Declaration::new("한빛 도구", None, None, None).unwrap().id,
            "Terminal"
        );
    }
}
