//! The fields of an extension's `package.json` that the form offers.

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Text,
    /// A link, which `repository` and `bugs` may also hold as `{"url": …}`.
    Link,
    /// Words with commas between.
    Words,
    Categories,
    Color,
    Choice(&'static [&'static str]),
    Bool,
    /// `marketplace`, a link, or `false`.
    Questions,
    Badges,
}

pub struct Field {
    pub path: &'static [&'static str],
    pub label: &'static str,
    pub input: Input,
    pub help: &'static str,
}

const fn field(
    path: &'static [&'static str],
    label: &'static str,
    input: Input,
    help: &'static str,
) -> Field {
    Field {
        path,
        label,
        input,
        help,
    }
}

/// How many of [`FIELDS`] every extension needs attention to.
pub const MAIN_FIELDS: usize = 5;

pub static FIELDS: [Field; 21] = [
    field(
        &["publisher"],
        "Publisher",
        Input::Text,
        "Your Marketplace publisher id.",
    ),
    field(
        &["name"],
        "Identifier",
        Input::Text,
        "The extension's id: lower case, no spaces.",
    ),
    field(
        &["displayName"],
        "Display name",
        Input::Text,
        "The name in the Marketplace.",
    ),
    field(
        &["description"],
        "Description",
        Input::Text,
        "One line, shown and searched in the Marketplace.",
    ),
    field(
        &["version"],
        "Version",
        Input::Text,
        "SemVer, such as 1.0.0.",
    ),
    field(
        &["engines", "vscode"],
        "VS Code",
        Input::Text,
        "The versions that it works in, such as ^1.70.0.",
    ),
    field(
        &["categories"],
        "Categories",
        Input::Categories,
        "Where the Marketplace lists it.",
    ),
    field(
        &["keywords"],
        "Keywords",
        Input::Words,
        "Up to five, with commas between.",
    ),
    field(
        &["icon"],
        "Icon file",
        Input::Text,
        "An image of at least 128 × 128 in the extension's folder. icon.png is made for you.",
    ),
    field(
        &["galleryBanner", "color"],
        "Banner color",
        Input::Color,
        "The color behind the Marketplace header.",
    ),
    field(
        &["galleryBanner", "theme"],
        "Banner theme",
        Input::Choice(&["dark", "light"]),
        "Dark gives light text on the banner.",
    ),
    field(
        &["license"],
        "License",
        Input::Text,
        "An SPDX name such as MIT, or SEE LICENSE IN <file>.",
    ),
    field(
        &["repository"],
        "Repository",
        Input::Link,
        "The source's address. The README can show a preview only with one.",
    ),
    field(
        &["bugs"],
        "Issues",
        Input::Link,
        "Where users report problems.",
    ),
    field(
        &["homepage"],
        "Home page",
        Input::Link,
        "The extension's web page.",
    ),
    field(
        &["preview"],
        "Preview release",
        Input::Bool,
        "Marks it as a preview in the Marketplace.",
    ),
    field(
        &["qna"],
        "Questions",
        Input::Questions,
        "marketplace, the address of your own page, or false.",
    ),
    field(
        &["markdown"],
        "Markdown",
        Input::Choice(&["github", "standard"]),
        "How the Marketplace renders the README.",
    ),
    field(
        &["badges"],
        "Badges",
        Input::Badges,
        "Small images in the Marketplace's side bar.",
    ),
    field(
        &["extensionPack"],
        "Extension pack",
        Input::Words,
        "Extensions to install along with it, as publisher.name.",
    ),
    field(
        &["extensionDependencies"],
        "Dependencies",
        Input::Words,
        "Extensions that it needs, as publisher.name.",
    ),
];
