//! A picture of a scheme in SVG: a PowerShell session above the sixteen colors.

use quick_xml::escape::escape;

use crate::color::{Colors, Rgb, Scheme, Slot};

const SESSION: &str = include_str!("../../../assets/previews/powershell.ansi");
const FONTS: &str = "Cascadia Mono, Consolas, Menlo, DejaVu Sans Mono, monospace";

// In pixels.
const WIDTH: usize = 528;
const MARGIN: usize = 24;
const LINE_HEIGHT: usize = 21;
const SWATCH_HEIGHT: usize = 22;
const SWATCH_COLUMNS: usize = 8;
const SWATCH_WIDTH: usize = (WIDTH - 2 * MARGIN) / SWATCH_COLUMNS;

pub fn svg(Scheme { name, colors }: &Scheme) -> String {
    let mut shapes = String::new();
    let mut y = MARGIN - LINE_HEIGHT / 4;
    for line in SESSION.lines() {
        y += LINE_HEIGHT;
        let spans = spans(line, colors);
        shapes +=
            &format!("<text x=\"{MARGIN}\" y=\"{y}\" xml:space=\"preserve\">{spans}</text>\n");
    }
    y += LINE_HEIGHT;
    for (index, slot) in Slot::table().enumerate() {
        shapes += &format!(
            "<rect x=\"{}\" y=\"{}\" width=\"{SWATCH_WIDTH}\" height=\"{SWATCH_HEIGHT}\" \
             fill=\"{}\"/>\n",
            MARGIN + index % SWATCH_COLUMNS * SWATCH_WIDTH,
            y + index / SWATCH_COLUMNS * SWATCH_HEIGHT,
            colors[slot],
        );
    }
    let height = y + 2 * SWATCH_HEIGHT + MARGIN;
    let is_outside_xml = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    let title = escape(name.replace(is_outside_xml, " "));
    let background = colors[Slot::BACKGROUND];
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}"
     viewBox="0 0 {WIDTH} {height}" font-family="{FONTS}" font-size="15">
<title>{title}</title>
<rect width="{WIDTH}" height="{height}" rx="10" fill="{background}"/>
{shapes}</svg>
"#
    )
}

/// One line of the session. Each of its sequences sets the whole style, so none is carried over.
fn spans(line: &str, colors: &Colors) -> String {
    const SAVE_CURSOR: &str = "\x1b7";
    const RESTORE_CURSOR: &str = "\x1b8";

    let line = line.replace(SAVE_CURSOR, "").replace(RESTORE_CURSOR, "");
    let mut spans = String::new();
    for run in format!("m{line}").split("\x1b[") {
        if let Some((style, text)) = run.split_once('m')
            && !text.is_empty()
        {
            let fill = color_of(style, colors);
            spans += &format!("<tspan fill=\"{fill}\">{}</tspan>", escape(text));
        }
    }
    spans
}

/// The color of text after a sequence with these parameters.
fn color_of(style: &str, colors: &Colors) -> Rgb {
    let mut color = colors[Slot::FOREGROUND];
    for parameter in style.split(';').flat_map(str::parse::<usize>) {
        let in_table = |index| Slot::from_ansi(index).map_or(color, |slot| colors[slot]);
        color = match parameter {
            // Terminal draws faint text at half of each channel.
            2 => color.over(Rgb::BLACK, 0.5),
            30..=37 => in_table(parameter - 30),
            90..=97 => in_table(parameter - 90 + 8),
            _ => color,
        };
    }
    color
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;

    #[test]
    fn a_preview_has_powershells_colors_and_its_name_as_text() {
        let colors = built_in::fallback();
        let name = "<R&D>\u{1}".into();
        let text = svg(&Scheme { name, colors });
        let document = roxmltree::Document::parse(&text).unwrap();
        let holding = |text| {
            let mut elements = document.descendants().filter(|node| node.is_element());
            elements.find(|node| node.text() == Some(text)).unwrap()
        };
        assert!(holding("<R&D> ").has_tag_name("title"));
        for (text, slot) in [("1024", Slot::BRIGHT_WHITE), ("src", Slot::WHITE)] {
            let color = colors[slot].to_string();
            assert_eq!(holding(text).attribute("fill"), Some(&*color));
        }
    }
}
