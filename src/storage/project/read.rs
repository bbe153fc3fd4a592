//! Reads the text of a `fragment.toml`. Nothing in it is passed over in silence.

use std::collections::BTreeSet;
use std::ops::Range;

use toml_edit::{Document, Item, Key, TableLike};

use super::{
    ExportSettings, InstallScope, Keyword, Project, ProjectError, export_keys, is_deceptive,
};
use crate::document::project::is_marketplace_id;
use crate::lint::{allowable, printable};
use crate::terminal::{LocalPath, package};

const TOP_KEYS: [&str; 5] = ["app", "terminal", "kind", "allow", "export"];

pub fn parse(text: &str) -> Result<Project, ProjectError> {
    let document = Document::parse(text).map_err(|error| {
        let offset = error.span().unwrap_or_default().start;
        ProjectError::at(text, offset, error.message().trim())
    })?;
    let mut project = Project::default();
    for entry in entries(text, document.as_table()) {
        match entry.name() {
            "app" => project.app = Some(entry.parsed(entry.plain_name()?)?),
            "terminal" => project.terminal = Some(entry.parsed(entry.word()?)?),
            "kind" => project.kind = Some(entry.keyword()?),
            "allow" => project.allow = entry.codes()?,
            "export" => read_exports(&entry, &mut project)?,
            _ => return Err(entry.unknown("key", &TOP_KEYS)),
        }
    }
    Ok(project)
}

fn read_exports(exports: &Entry<'_>, project: &mut Project) -> Result<(), ProjectError> {
    for table in exports.members()? {
        let Some((format, keys)) = export_keys().find(|(name, _)| *name == table.name()) else {
            let formats: Vec<_> = export_keys().map(|(name, _)| name).collect();
            return Err(table.unknown("export format", &formats));
        };
        project.set_export(format, read_export(&table, keys)?);
    }
    Ok(())
}

fn read_export(table: &Entry<'_>, keys: &[&str]) -> Result<ExportSettings, ProjectError> {
    let mut settings = ExportSettings::default();
    for entry in table.members()? {
        match keys.iter().copied().find(|key| *key == entry.name()) {
            Some("scope" | "all-users") if settings.scope.is_some() => {
                return Err(entry.error("keep only one of \"scope\" and \"all-users\""));
            }
            Some("out") => settings.out = Some(entry.path()?),
            Some("scope") => settings.scope = Some(entry.keyword()?),
            Some("all-users") => settings.scope = Some(entry.all_users()?),
            Some("wix-version") => settings.wix_version = Some(entry.keyword()?),
            Some("id") => settings.id = Some(entry.package_id()?),
            Some("public-folder") => settings.public_folder = Some(entry.public_folder()?),
            Some("manifest") => settings.manifest = Some(entry.path()?),
            Some("publisher") => settings.publisher = Some(entry.publisher()?),
            _ if TOP_KEYS.contains(&entry.name()) => {
                return Err(entry.error("it belongs above the first [table]"));
            }
            _ => return Err(entry.unknown(&format!("key in [export.{}]", table.name()), keys)),
        }
    }
    Ok(settings)
}

/// A key with its value.
struct Entry<'a> {
    /// Of the whole file.
    text: &'a str,
    key: &'a Key,
    item: &'a Item,
}

fn entries<'a>(text: &'a str, table: &'a dyn TableLike) -> Vec<Entry<'a>> {
    let pairs = table
        .iter()
        .filter_map(|(name, _)| table.get_key_value(name));
    pairs.map(|(key, item)| Entry { text, key, item }).collect()
}

impl<'a> Entry<'a> {
    fn name(&self) -> &'a str {
        self.key.get()
    }

    fn members(&self) -> Result<Vec<Self>, ProjectError> {
        match self.item.as_table_like() {
            Some(table) => Ok(entries(self.text, table)),
            None => Err(self.error("it must be a table, such as [export.inno]")),
        }
    }

    fn string(&self) -> Result<&'a str, ProjectError> {
        let Some(string) = self.item.as_str() else {
            return Err(self.error("it must be text in quotes"));
        };
        if string.is_empty() {
            return Err(self.error("it cannot be empty"));
        }
        // This is what becomes of "..\terminal".
        if string.contains(char::is_control) {
            let cause = "it holds a control character. In a path, write / in the place of \\";
            return Err(self.error(cause));
        }
        Ok(string)
    }

    /// A name that is what it looks like, since every derived GUID depends on its exact characters.
    fn plain_name(&self) -> Result<&'a str, ProjectError> {
        let name = self.string()?;
        let written = &self.text[self.item.span().unwrap_or_default()];
        match written.chars().find(|&c| is_deceptive(c)) {
            Some(c) => Err(self.error(format!(
                "it holds U+{0:04X}, which does not show but changes every GUID. \
                 Type the name again, or write \\u{0:04X} if it is meant",
                u32::from(c)
            ))),
            None => Ok(name),
        }
    }

    /// A string, or a number as it is written: `1.20` is not `1.2`.
    fn word(&self) -> Result<&'a str, ProjectError> {
        match self.item.span() {
            Some(span) if self.item.is_float() || self.item.is_integer() => Ok(&self.text[span]),
            _ => self.string(),
        }
    }

    fn path(&self) -> Result<String, ProjectError> {
        Ok(self.string()?.replace('\\', "/"))
    }

    fn package_id(&self) -> Result<String, ProjectError> {
        let id = self.string()?;
        package::judge_id(id).map_err(|cause| self.error(cause))?;
        Ok(id.into())
    }

    fn public_folder(&self) -> Result<String, ProjectError> {
        let folder = self.string()?;
        package::judge_public_folder(&LocalPath::new(folder)).map_err(|cause| self.error(cause))?;
        Ok(folder.into())
    }

    fn publisher(&self) -> Result<String, ProjectError> {
        let publisher = self.string()?;
        if !is_marketplace_id(publisher) {
            return Err(self.error("it must be an id of letters, digits and hyphens"));
        }
        Ok(publisher.into())
    }

    fn parsed<T: std::str::FromStr<Err: ToString>>(&self, word: &str) -> Result<T, ProjectError> {
        word.parse().map_err(|cause| self.error(cause))
    }

    fn keyword<T: Keyword>(&self) -> Result<T, ProjectError> {
        T::from_keyword(self.word()?).ok_or_else(|| {
            let words: Vec<_> = T::ALL.iter().map(|choice| choice.keyword()).collect();
            self.error(format!("it must be one of {}", words.join(", ")))
        })
    }

    fn all_users(&self) -> Result<InstallScope, ProjectError> {
        match self.item.as_bool() {
            Some(true) => Ok(InstallScope::Machine),
            Some(false) => Ok(InstallScope::User),
            None => Err(self.error("it must be true or false")),
        }
    }

    fn codes(&self) -> Result<BTreeSet<&'static str>, ProjectError> {
        const SHAPE: &str = "it must be a list of codes, such as [\"unknown-key\"]";
        let mut codes = BTreeSet::new();
        for value in self.item.as_array().ok_or_else(|| self.error(SHAPE))? {
            let code = value
                .as_str()
                .ok_or_else(|| self.error_at(value.span(), SHAPE))?;
            codes.insert(allowable(code).map_err(|cause| self.error_at(value.span(), cause))?);
        }
        Ok(codes)
    }

    fn unknown(&self, what: &str, known: &[&str]) -> ProjectError {
        self.error(format!(
            "there is no such {what}, only {}",
            known.join(", ")
        ))
    }

    fn error(&self, cause: impl ToString) -> ProjectError {
        self.error_at(self.key.span(), cause)
    }

    fn error_at(&self, span: Option<Range<usize>>, cause: impl ToString) -> ProjectError {
        let cause = format!("\"{}\": {}", printable(self.name()), cause.to_string());
        ProjectError::at(self.text, span.unwrap_or_default().start, cause)
    }
}
