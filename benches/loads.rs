//! Fragments of three sizes: 4 kB, 0.5 MB and 5 MB.

use std::path::PathBuf;

use fragment_studio::Guid;
use serde_json::{Value, json};

pub const LOADS: [&str; 3] = ["usual", "large", "huge"];
const COLORS: &str = "background foreground cursorColor selectionBackground \
    black red green yellow blue purple cyan white \
    brightBlack brightRed brightGreen brightYellow brightBlue brightPurple brightCyan brightWhite";

/// Writes a load under `target/tmp`, and returns its app folder.
pub fn folder(load: &str) -> PathBuf {
    let (profile_count, scheme_count) = match load {
        "usual" => (5, 4),
        "large" => (200, 600),
        _ => (2000, 6000),
    };
    let mut random = 1;
    let profiles: Value = (0..profile_count)
        .map(|index| profile(index, index % scheme_count))
        .collect();
    let schemes: Value = (0..scheme_count)
        .map(|index| scheme(index, &mut random))
        .collect();
    let fragment = json!({ "profiles": profiles, "schemes": schemes });

    // Terminal indents by four spaces, and serde_json by two.
    let mut text = String::new();
    for line in format!("{fragment:#}").lines() {
        let indent = &line[..line.len() - line.trim_start().len()];
        text.extend([indent, line, "\n"]);
    }
    let folder = PathBuf::from_iter([env!("CARGO_TARGET_TMPDIR"), load, "Fragments", "Load"]);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("load.json"), text).unwrap();
    folder
}

fn profile(index: usize, scheme: usize) -> Value {
    json!({
        "guid": Guid::for_generated(&index.to_string()),
        "name": format!("Host {index}"),
        "commandline": format!("ssh.exe host{index}.example.com"),
        "colorScheme": format!("Scheme {scheme}"),
        "font": { "face": "Cascadia Mono", "size": 11 },
    })
}

/// `random` is the state of a linear congruential generator, so the colors are the same each time.
fn scheme(index: usize, random: &mut u32) -> Value {
    let mut scheme = json!({ "name": format!("Scheme {index}") });
    for key in COLORS.split(' ') {
        scheme[key] = format!("#{:06X}", *random >> 8).into();
        *random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
    }
    scheme
}
