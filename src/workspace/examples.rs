//! Fragments to learn from.

use super::media::NewMedia;
use super::open::Workspace;
use crate::terminal::Version;

pub struct Example {
    pub title: &'static str,
    pub about: &'static str,
    app: &'static str,
    text: &'static str,
    media: &'static [(&'static str, &'static [u8])],
}

pub static EXAMPLES: [Example; 3] = [
    Example {
        title: "An app's shell",
        about: "Profiles, an icon, a scheme and an action",
        app: "Acme",
        text: include_str!("../../assets/examples/Acme/acme.json"),
        media: &[(
            "acme.png",
            include_bytes!("../../assets/examples/Acme/acme.png"),
        )],
    },
    Example {
        title: "A pair of schemes",
        about: "A dark scheme and its light twin",
        app: "Harbor",
        text: include_str!("../../assets/examples/Harbor/harbor.json"),
        media: &[],
    },
    Example {
        title: "Changes to existing profiles",
        about: "For PowerShell and Command Prompt",
        app: "Tweaks",
        text: include_str!("../../assets/examples/Tweaks/tweaks.json"),
        media: &[],
    },
];

impl Example {
    pub fn open(&self, version: Version) -> Workspace {
        let mut workspace = Workspace::new(self.app, self.text, version);
        for &(name, bytes) in self.media {
            workspace.add_media(NewMedia {
                name: name.into(),
                bytes: bytes.into(),
            });
        }
        workspace.draft_guids = workspace
            .fragment(0)
            .stubs
            .iter()
            .filter_map(|stub| stub.written_guid())
            .collect();
        workspace
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_examples_have_no_problems() {
        for example in &EXAMPLES {
            let workspace = example.open(Version::default());
            assert_eq!(
                workspace
                    .findings()
                    .problems
                    .first()
                    .map(|problem| &problem.message),
                None
            );
        }
    }
}
