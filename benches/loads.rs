//! Fragments of three sizes: 4 kB, 0.5 MB and 5 MB.

use std::path::PathBuf;

use fragment_studio::Guid;
use serde_json::{Value, json};

pub const LOADS: [&str; 3] = ["usual", "large", "huge"];
const COLORS: &str = "background foreground cursorColor selectionBackground black red green yellow blue purple cyan white \
                      brightBlack brightRed brightGreen brightYellow brightBlue brightPurple brightCyan brightWhite";

/// Writes a load under `target/tmp`, and returns its app folder.
pub fn folder(load: &str) -> PathBuf {
    let (profiles, schemes) = match load {
        "usual" => (5, 4),
        "large" => (200, 600),
        _ => (2000, 6000),
    };
    let mut random = std::iter::successors(Some(1_u32), |it| {
        Some(it.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
    });
    let scheme = |index| {
        let colors = COLORS
            .split(' ')
            .zip(&mut random)
            .map(|(key, bits)| (key, format!("#{:06X}", bits >> 8)));
        [("name", format!("Scheme {index}"))]
            .into_iter()
            .chain(colors)
            .collect::<Value>()
    };
    let profile = |index| {
        json!({
            "guid": Guid::for_generated(&format!("{index}")),
            "name": format!("Host {index}"),
            "commandline": format!("ssh.exe host{index}.example.com"),
            "colorScheme": format!("Scheme {}", index % schemes),
            "font": { "face": "Cascadia Mono", "size": 11 },
        })
    };
    let fragment = json!({ "profiles": (0..profiles).map(profile).collect::<Value>(), "schemes": (0..schemes).map(scheme).collect::<Value>() });
    let double_indent =
        |line: &str| format!("{}{line}\n", &line[..line.len() - line.trim_start().len()]);
    let folder = PathBuf::from_iter([env!("CARGO_TARGET_TMPDIR"), load, "Fragments", "Load"]);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(
        folder.join("load.json"),
        format!("{fragment:#}")
            .lines()
            .map(double_indent)
            .collect::<String>(),
    )
    .unwrap();
    folder
}
