//! How a packaged app declares its fragments, and what source they get.

use roxmltree::{Document, Node};
use sha2::{Digest, Sha256};

use super::media::LocalPath;

pub const UAP3: &str = "http://schemas.microsoft.com/appx/manifest/uap/windows10/3";
pub const CATEGORY: &str = "windows.appExtension";
pub const EXTENSION_NAME: &str = "com.microsoft.windows.terminal.settings";
/// The exported declaration, which is still to be copied into a manifest.
pub const DECLARATION_NAME: &str = "AppExtension.xml";
/// A built package's manifest, and a Visual Studio project's.
pub const MANIFEST_NAMES: [&str; 2] = ["AppxManifest.xml", "Package.appxmanifest"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Package {
    /// The source of the package's fragments.
    pub family_name: String,
    /// The folder whose `Fragments` Terminal reads, or what keeps it from reading any.
    pub public_folder: Result<LocalPath, String>,
}

impl Package {
    pub fn read(manifest: &str) -> Result<Self, String> {
        let document = parse(manifest)?;
        let identity = child(document.root_element(), "Identity");
        let attribute = |name| {
            identity
                .and_then(|it| it.attribute(name))
                .ok_or(format!("its Identity has no {name}"))
        };
        Ok(Self {
            family_name: family_name(attribute("Name")?, attribute("Publisher")?),
            public_folder: public_folder(&document),
        })
    }
}

pub fn parse(manifest: &str) -> Result<Document<'_>, String> {
    let document =
        Document::parse(manifest).map_err(|error| format!("it is not well-formed XML: {error}"))?;
    if document.root_element().tag_name().name() == "Package" {
        Ok(document)
    } else {
        Err("its root is not a Package".into())
    }
}

pub fn child<'a, 'text>(parent: Node<'a, 'text>, name: &str) -> Option<Node<'a, 'text>> {
    parent
        .children()
        .find(|node| node.tag_name().name() == name)
}

/// The `AppExtension` element that is meant for Terminal, sound or not.
pub fn declaration<'a, 'text>(document: &'a Document<'text>) -> Option<Node<'a, 'text>> {
    let is_for_terminal = |node: &Node<'_, '_>| {
        node.attribute("Name")
            .is_some_and(|name| name.eq_ignore_ascii_case(EXTENSION_NAME))
    };
    document
        .descendants()
        .filter(|node| node.tag_name().name() == "AppExtension")
        .find(is_for_terminal)
}

fn public_folder(document: &Document<'_>) -> Result<LocalPath, String> {
    let node = declaration(document).ok_or(format!(
        "the package's manifest declares no AppExtension named {EXTENSION_NAME}. Export as MSIX to add it"
    ))?;
    let ancestors: Vec<_> = node.ancestors().skip(1).take(3).collect();
    let names: Vec<_> = ancestors.iter().map(|it| it.tag_name().name()).collect();
    let fault = if names != ["Extension", "Extensions", "Application"] {
        "must stand in an Extension under the Application's Extensions"
    } else if [node, ancestors[0]]
        .iter()
        .any(|it| it.tag_name().namespace() != Some(UAP3))
    {
        "and its Extension must be in the uap3 namespace"
    } else if ancestors[0].attribute("Category") != Some(CATEGORY) {
        "needs Category=\"windows.appExtension\" on its Extension"
    } else if node.attribute("Id").is_none_or(str::is_empty) {
        "needs an Id"
    } else {
        match node
            .attribute("PublicFolder")
            .map(LocalPath::new)
            .filter(LocalPath::is_inside)
        {
            Some(folder) => return Ok(folder),
            None => "needs a PublicFolder inside the package",
        }
    };
    Err(format!(
        "the AppExtension on line {} of the package's manifest {fault}",
        document.text_pos_at(node.range().start).row
    ))
}

pub fn family_name(name: &str, publisher: &str) -> String {
    const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
    let hash = Sha256::digest(
        publisher
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    let bits = hash[..8]
        .iter()
        .fold(0_u128, |bits, &byte| bits << 8 | u128::from(byte))
        << 1;
    let id: String = (0..13)
        .rev()
        .map(|digit| char::from(ALPHABET[(bits >> (digit * 5)) as usize % 32]))
        .collect();
    format!("{name}_{id}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn manifest(extension: &str) -> String {
        format!(
            r#"<Package xmlns="x" xmlns:u="{UAP3}"><Identity Name="Acme" Publisher="CN=Acme"/>
            <Applications><Application><Extensions>{extension}</Extensions></Application></Applications></Package>"#
        )
    }

    #[test]
    fn the_family_name_is_windows_own() {
        let publisher =
            "CN=Microsoft Corporation, O=Microsoft Corporation, L=Redmond, S=Washington, C=US";
        assert_eq!(
            family_name("Microsoft.WindowsTerminal", publisher),
            "Microsoft.WindowsTerminal_8wekyb3d8bbwe"
        );
    }

    #[test]
    fn each_fault_in_the_declaration_is_named() {
        let sound = format!(
            r#"<u:Extension Category="{CATEGORY}"><u:AppExtension Name="{EXTENSION_NAME}" Id="A" PublicFolder="Pub\lic"/></u:Extension>"#
        );
        let folder = |extension: &str| Package::read(&manifest(extension)).unwrap().public_folder;
        assert_eq!(folder(&sound), Ok(LocalPath::new("Pub/lic")));
        for (from, to, mention) in [
            ("terminal", "other", "declares no"),
            ("u:", "", "uap3"),
            ("Category", "C", "Category"),
            (" Id", " I", "Id"),
            ("Pub\\", "../", "PublicFolder"),
        ] {
            assert!(
                folder(&sound.replace(from, to))
                    .unwrap_err()
                    .contains(mention),
                "{mention}"
            );
        }
    }
}
