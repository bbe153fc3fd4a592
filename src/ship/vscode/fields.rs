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
pub enum Input {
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
pub struct Field {
    /// The keys down to the value in `package.json`.
    pub path: &'static [&'static str],
    pub label: &'static str,
    pub input: Input,
    pub help: &'static str,
}

/// How many of [`FIELDS`], from the first, every author should look at. The rest are folded away.
pub const MAIN_FIELDS: usize = 5;

/// Every field, in the form's order.
pub static FIELDS: [Field; 21] = [
    Field {
        path: &["publisher"],
        label: "Publisher",
        input: Input::Text,
        help: "Your Marketplace publisher id.",
    },
    Field {
        path: &["name"],
        label: "Identifier",
        input: Input::Text,
        help: "The extension's id: lower case, no spaces.",
    },
    Field {
        path: &["displayName"],
        label: "Display name",
        input: Input::Text,
        help: "The name in the Marketplace.",
    },
    Field {
        path: &["description"],
        label: "Description",
        input: Input::Text,
        help: "One line, shown and searched in the Marketplace.",
    },
    Field {
        path: &["version"],
        label: "Version",
        input: Input::Text,
        help: "SemVer, such as 1.0.0.",
    },
    Field {
        path: &["engines", "vscode"],
        label: "VS Code",
        input: Input::Text,
        help: "The versions that it works in, such as ^1.70.0.",
    },
    Field {
        path: &["categories"],
        label: "Categories",
        input: Input::Categories,
        help: "Where the Marketplace lists it.",
    },
    Field {
        path: &["keywords"],
        label: "Keywords",
        input: Input::Words,
        help: "Up to five, with commas between.",
    },
    Field {
        path: &["icon"],
        label: "Icon file",
        input: Input::Text,
        help: "An image of at least 128 × 128 in the extension's folder. \
               icon.png is made for you.",
    },
    Field {
        path: &["galleryBanner", "color"],
        label: "Banner color",
        input: Input::Color,
        help: "The color behind the Marketplace header.",
    },
    Field {
        path: &["galleryBanner", "theme"],
        label: "Banner theme",
        input: Input::Choice(&["dark", "light"]),
        help: "Dark gives light text on the banner.",
    },
    Field {
        path: &["license"],
        label: "License",
        input: Input::Text,
        help: "An SPDX name such as MIT, or SEE LICENSE IN <file>.",
    },
    Field {
        path: &["repository"],
        label: "Repository",
        input: Input::Link,
        help: "The source's address. The README can show a preview only with one.",
    },
    Field {
        path: &["bugs"],
        label: "Issues",
        input: Input::Link,
        help: "Where users report problems.",
    },
    Field {
        path: &["homepage"],
        label: "Home page",
        input: Input::Link,
        help: "The extension's web page.",
    },
    Field {
        path: &["preview"],
        label: "Preview release",
        input: Input::Bool,
        help: "Marks it as a preview in the Marketplace.",
    },
    Field {
        path: &["qna"],
        label: "Questions",
        input: Input::Questions,
        help: "marketplace, the address of your own page, or false.",
    },
    Field {
        path: &["markdown"],
        label: "Markdown",
        input: Input::Choice(&["github", "standard"]),
        help: "How the Marketplace renders the README.",
    },
    Field {
        path: &["badges"],
        label: "Badges",
        input: Input::Badges,
        help: "Small images in the Marketplace's side bar.",
    },
    Field {
        path: &["extensionPack"],
        label: "Extension pack",
        input: Input::Words,
        help: "Extensions to install along with it, as publisher.name.",
    },
    Field {
        path: &["extensionDependencies"],
        label: "Dependencies",
        input: Input::Words,
        help: "Extensions that it needs, as publisher.name.",
    },
];
