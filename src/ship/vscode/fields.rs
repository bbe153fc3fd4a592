//! The fields of an extension's `package.json` that the form offers.

/// The Marketplace categories that the form offers. Others get a warning.
pub const CATEGORIES: [&str; 11] = [
    "Themes",
    "Programming Languages",
    "Snippets",
    "Linters",
    "Debuggers",
    "Formatters",
    "Keymaps",
    "SCM Providers",
    "Extension Packs",
    "Language Packs",
    "Other",
];

/// What a field holds, which decides its control in the form and how it is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputKind {
    Text,
    /// A link, which `repository` and `bugs` may also hold as `{"url": …}`.
    Link,
    /// A list of strings, typed with commas between.
    Words,
    /// A list of any of [`CATEGORIES`].
    Categories,
    Color,
    /// One of these strings.
    Choice(&'static [&'static str]),
    Bool,
    /// `marketplace`, a link, or `false`.
    Questions,
    /// A list of objects, each with an image, a link and a description.
    Badges,
}

/// One row of the form.
pub struct ManifestField {
    /// The keys down to the value in `package.json`.
    pub path: &'static [&'static str],
    pub label: &'static str,
    pub input: InputKind,
    pub help: &'static str,
}

/// Every field of the form.
pub fn all() -> impl Iterator<Item = &'static ManifestField> {
    MAIN_FIELDS.iter().chain(MORE_FIELDS)
}

/// What every author should look at.
pub static MAIN_FIELDS: &[ManifestField] = &[
    ManifestField {
        path: &["publisher"],
        label: "Publisher",
        input: InputKind::Text,
        help: "Your Marketplace publisher id.",
    },
    ManifestField {
        path: &["name"],
        label: "Identifier",
        input: InputKind::Text,
        help: "The extension's id: lower case, no spaces.",
    },
    ManifestField {
        path: &["displayName"],
        label: "Display name",
        input: InputKind::Text,
        help: "The name in the Marketplace.",
    },
    ManifestField {
        path: &["description"],
        label: "Description",
        input: InputKind::Text,
        help: "One line, shown and searched in the Marketplace.",
    },
    ManifestField {
        path: &["version"],
        label: "Version",
        input: InputKind::Text,
        help: "SemVer, such as 1.0.0.",
    },
];

/// What the form folds away.
pub static MORE_FIELDS: &[ManifestField] = &[
    ManifestField {
        path: &["engines", "vscode"],
        label: "VS Code",
        input: InputKind::Text,
        help: "The versions that it works in, such as ^1.70.0.",
    },
    ManifestField {
        path: &["categories"],
        label: "Categories",
        input: InputKind::Categories,
        help: "Where the Marketplace lists it.",
    },
    ManifestField {
        path: &["keywords"],
        label: "Keywords",
        input: InputKind::Words,
        help: "Up to five, with commas between.",
    },
    ManifestField {
        path: &["icon"],
        label: "Icon file",
        input: InputKind::Text,
        help: "An image of at least 128 × 128 in the extension's folder. \
               icon.png is made for you.",
    },
    ManifestField {
        path: &["galleryBanner", "color"],
        label: "Banner color",
        input: InputKind::Color,
        help: "The color behind the Marketplace header.",
    },
    ManifestField {
        path: &["galleryBanner", "theme"],
        label: "Banner theme",
        input: InputKind::Choice(&["dark", "light"]),
        help: "Dark gives light text on the banner.",
    },
    ManifestField {
        path: &["license"],
        label: "License",
        input: InputKind::Text,
        help: "An SPDX name such as MIT, or SEE LICENSE IN <file>.",
    },
    ManifestField {
        path: &["repository"],
        label: "Repository",
        input: InputKind::Link,
        help: "The source's address. The README can show a preview only with one.",
    },
    ManifestField {
        path: &["bugs"],
        label: "Issues",
        input: InputKind::Link,
        help: "Where users report problems.",
    },
    ManifestField {
        path: &["homepage"],
        label: "Home page",
        input: InputKind::Link,
        help: "The extension's web page.",
    },
    ManifestField {
        path: &["preview"],
        label: "Preview release",
        input: InputKind::Bool,
        help: "Marks it as a preview in the Marketplace.",
    },
    ManifestField {
        path: &["qna"],
        label: "Questions",
        input: InputKind::Questions,
        help: "marketplace, the address of your own page, or false.",
    },
    ManifestField {
        path: &["markdown"],
        label: "Markdown",
        input: InputKind::Choice(&["github", "standard"]),
        help: "How the Marketplace renders the README.",
    },
    ManifestField {
        path: &["badges"],
        label: "Badges",
        input: InputKind::Badges,
        help: "Small images in the Marketplace's side bar.",
    },
    ManifestField {
        path: &["extensionPack"],
        label: "Extension pack",
        input: InputKind::Words,
        help: "Extensions to install along with it, as publisher.name.",
    },
    ManifestField {
        path: &["extensionDependencies"],
        label: "Dependencies",
        input: InputKind::Words,
        help: "Extensions that it needs, as publisher.name.",
    },
];
