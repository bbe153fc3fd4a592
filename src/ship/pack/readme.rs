//! A theme pack's README, which the export and the author both write in.
//!
//! Each generated section stands between two comments. The first holds the section's checksum, so
//! a later export can tell whether the author has edited it, even in a fresh clone.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::color::Scheme;
use crate::color::formats::Format;
use crate::ship::markdown;
use crate::storage::scan::exported::checksum;

const TERMINAL_STEPS: &str = include_str!("../../../assets/export/pack-install.md");
const ESCAPED_IN_LINKS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-');
const COMMENT_END: &str = " -->";

/// A scheme's picture.
pub struct Preview<'a> {
    pub scheme: &'a Scheme,
    /// From the pack's folder.
    pub path: String,
}

/// A part of the README that the export generates.
pub struct Section {
    name: &'static str,
    /// All between its two comments.
    body: String,
}

/// Why a section was not brought up to date.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error("the {0} section was edited, so it stays. Empty it to have it written again")]
    Edited(&'static str),
    #[error(
        "there is no {0} section. To get one, add the lines <!-- begin {0} --> and \
         <!-- end {0} -->"
    )]
    Absent(&'static str),
}

pub fn sections(previews: &[Preview<'_>]) -> [Section; 2] {
    let mut schemes = String::from("## Schemes\n");
    for Preview { scheme, path } in previews {
        let name = markdown::escape(&scheme.name);
        let link = utf8_percent_encode(path, ESCAPED_IN_LINKS);
        schemes += &format!("\n### {name}\n\n![{name} in PowerShell]({link})\n");
    }
    let mut install = TERMINAL_STEPS.replace('\r', "");
    for format in Format::ALL {
        let label = format.label();
        let folder = format.keyword();
        install += &format!("| [{label}]({folder}) | {} |\n", format.install_steps());
    }
    [("schemes", schemes), ("install", install)].map(|(name, text)| Section {
        name,
        body: format!("\n\n{text}\n"),
    })
}

/// The README of a first export.
pub fn new(app: &str, sections: &[Section]) -> String {
    let title = markdown::escape(app);
    let mut text = format!("# {title}\n\nColors for Windows Terminal and other terminals.\n");
    for section in sections {
        text += &format!("\n{}{}\n", section.opened(), section.closer());
    }
    text
}

impl Section {
    /// Replaces this section's earlier form in `readme`, unless the author has written in it.
    pub fn refresh_in(&self, readme: &mut String) -> Result<(), Obstacle> {
        let absent = || Obstacle::Absent(self.name);
        let opener = self.opener();
        let start = readme.find(&opener).ok_or_else(absent)?;
        let end = start + readme[start..].find(&self.closer()).ok_or_else(absent)?;
        let earlier = &readme[start + opener.len()..end];
        let (recorded, body) = earlier.split_once("-->").ok_or_else(absent)?;

        let recorded = recorded.trim();
        if !body.trim().is_empty() && recorded != checksum(body.as_bytes()) {
            let is_outdated = recorded != checksum(self.body.as_bytes());
            return if is_outdated {
                Err(Obstacle::Edited(self.name))
            } else {
                Ok(())
            };
        }
        let line_end = if readme.contains("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        readme.replace_range(start..end, &self.opened().replace('\n', line_end));
        Ok(())
    }

    fn opener(&self) -> String {
        format!("<!-- begin {} ", self.name)
    }

    /// The first comment and the body.
    fn opened(&self) -> String {
        let checksum = checksum(self.body.as_bytes());
        format!("{}{checksum}{COMMENT_END}{}", self.opener(), self.body)
    }

    fn closer(&self) -> String {
        format!("<!-- end {}{COMMENT_END}", self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn section(text: &str) -> Section {
        Section {
            name: "schemes",
            body: format!("\n{text}\n"),
        }
    }

    #[test]
    fn a_section_is_refreshed_amid_the_authors_text_in_the_files_line_ends() {
        let with = |text| (new("A", &[section(text)]) + "Mine\n").replace('\n', "\r\n");
        let mut readme = with("old");
        section("new").refresh_in(&mut readme).unwrap();
        assert_eq!(readme, with("new"));
    }

    #[test]
    fn an_edited_section_stays_until_it_is_emptied() {
        let edited = new("A", &[section("former")]).replace("former", "mine");
        let mut readme = edited.clone();
        assert_eq!(section("former").refresh_in(&mut readme), Ok(()));
        let outcome = section("new").refresh_in(&mut readme);
        assert_eq!(outcome, Err(Obstacle::Edited("schemes")));
        assert_eq!(readme, edited);

        let mut emptied = edited.replace("mine", "");
        section("new").refresh_in(&mut emptied).unwrap();
        assert_eq!(emptied, new("A", &[section("new")]));
    }

    #[test]
    fn a_readme_of_the_authors_own_gets_a_section_only_where_it_asks() {
        let outcome = section("new").refresh_in(&mut "Mine".into());
        assert_eq!(outcome, Err(Obstacle::Absent("schemes")));

        let mut readme = "Mine\n<!-- begin schemes -->\n<!-- end schemes -->".into();
        section("new").refresh_in(&mut readme).unwrap();
        assert!(readme.starts_with("Mine\n") && readme.contains("\nnew\n"));
    }
}
