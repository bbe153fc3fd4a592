//! The many ways in which people and programs write a color.

use palette::{FromColor, Hsl, Srgb};

use super::rgb::Rgb;

impl Rgb {
    /// Reads hex with `#`, `0x` or nothing before it, `rgb()`, `hsl()`, `r,g,b`, X11's `rgb:r/g/b` or a CSS name.
    pub fn parse(text: &str) -> Option<Self> {
        Self::parse_with_opacity(text).map(|(color, _)| color)
    }

    /// As [`Self::parse`], but a name is X11's, which has shades and differs from CSS in four colors.
    pub fn parse_x11(text: &str) -> Option<Self> {
        let name = text
            .to_ascii_lowercase()
            .replace(' ', "")
            .replace("grey", "gray");
        let hue = name.trim_end_matches(|c: char| c.is_ascii_digit());
        match (hue, name[hue.len()..].parse::<u8>().ok()) {
            ("gray", None) => Some(Self([0xBE; 3])),
            ("green", None) => Some(Self([0, 0xFF, 0])),
            ("maroon", None) => Some(Self([0xB0, 0x30, 0x60])),
            ("purple", None) => Some(Self([0xA0, 0x20, 0xF0])),
            ("gray", Some(percent @ 0..=100)) => {
                Some(Self([(f64::from(percent) * 2.55 + 0.5) as u8; 3]))
            }
            ("red" | "green" | "yellow" | "blue" | "magenta" | "cyan", Some(shade @ 1..=4)) => {
                let level = [0xFF, 0xEE, 0xCD, 0x8B][usize::from(shade - 1)];
                Some(Self(
                    Self::parse_x11(hue)?.0.map(|channel| channel.min(level)),
                ))
            }
            _ => Self::parse(text),
        }
    }

    /// As [`Self::parse`], with the opacity from 0 to 1.
    pub fn parse_with_opacity(text: &str) -> Option<(Self, f64)> {
        let text = text
            .trim()
            .trim_matches(['"', '\'', ';'])
            .to_ascii_lowercase();
        let after = |prefixes: [&str; 2]| {
            prefixes
                .into_iter()
                .find_map(|prefix| text.strip_prefix(prefix))
        };
        let channels = if let Some(named) = palette::named::from_str(&text.replace(' ', "")) {
            return Some((Self(named.into()), 1.0));
        } else if let Some(parts) = after(["rgb:", "rgba:"]) {
            parts.split('/').map(hex_fraction).collect()
        } else if let Some(arguments) = after(["rgb(", "rgba("]) {
            decimals(arguments.strip_suffix(')')?)
        } else if let Some(arguments) = after(["hsl:", "hsl("]) {
            hsl(arguments.trim_end_matches(')'))
        } else if text.contains(',') {
            decimals(&text)
        } else {
            hex(after(["#", "0x"]).unwrap_or(&text))
        };
        match *channels? {
            [r, g, b] => Some((Self::from_unit([r, g, b]), 1.0)),
            [r, g, b, opacity] => Some((Self::from_unit([r, g, b]), opacity)),
            _ => None,
        }
    }
}

fn hsl(list: &str) -> Option<Vec<f64>> {
    let numbers = list
        .split([',', ' ', '%'])
        .filter(|part| !part.is_empty())
        .map(|part| part.parse::<f64>().ok().filter(|it| it.is_finite()));
    let [hue, saturation, lightness] = *numbers.collect::<Option<Vec<_>>>()? else {
        return None;
    };
    let color = Srgb::from_color(Hsl::new(hue, saturation / 100.0, lightness / 100.0));
    Some(vec![color.red, color.green, color.blue])
}

fn hex(digits: &str) -> Option<Vec<f64>> {
    let width = match digits.len() {
        3 | 4 => 1,
        6 | 8 => 2,
        12 => 4,
        _ => return None,
    };
    (0..digits.len())
        .step_by(width)
        .map(|at| hex_fraction(digits.get(at..at + width)?))
        .collect()
}

fn hex_fraction(digits: &str) -> Option<f64> {
    let is_hex =
        (1..=4).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let value = u16::from_str_radix(digits, 16).ok().filter(|_| is_hex)?;
    Some(f64::from(value) / f64::from((1_u32 << (4 * digits.len())) - 1))
}

fn decimals(list: &str) -> Option<Vec<f64>> {
    let parts = list.split([',', ' ', '/']).filter(|part| !part.is_empty());
    let fraction = |(index, part): (usize, &str)| {
        let whole = if index == 3 { 1.0 } else { 255.0 };
        let (number, whole) = part
            .strip_suffix('%')
            .map_or((part, whole), |percent| (percent, 100.0));
        Some(number.parse::<f64>().ok()? / whole).filter(|fraction| (0.0..=1.0).contains(fraction))
    };
    parts.enumerate().map(fraction).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_gives_the_same_color() {
        for text in [
            "#663399",
            "639",
            " '0x663399' ",
            "#66339980",
            "#666633339999",
            "rgb(102, 51, 153)",
            "RGBA(40% 20% 60% / 0.5)",
            "102,51,153",
            "rgb:6/33/9999",
            "Rebecca Purple",
            "hsl(270, 50%, 40%)",
            "hsl:270 50 40",
        ] {
            assert_eq!(Rgb::parse(text), Some(Rgb([102, 51, 153])), "{text}");
        }
    }

    #[test]
    fn x11_names_have_the_values_of_its_table() {
        let names = [
            "green", "Grey", "red3", "blue2", "gray50", "gray90", "grey10", "white", "#123",
        ];
        let hex = names
            .map(|name| Rgb::parse_x11(name).unwrap().to_string())
            .join(" ");
        assert_eq!(
            hex,
            "#00FF00 #BEBEBE #CD0000 #0000EE #7F7F7F #E5E5E5 #1A1A1A #FFFFFF #112233"
        );
    }

    #[test]
    fn near_misses_are_no_colors() {
        for text in [
            "",
            "#66339",
            "rgb(300, 0, 0)",
            "1,2",
            "rgb:/1/2",
            "#ééé",
            "none",
            "nan,0,0",
        ] {
            assert_eq!(Rgb::parse(text), None, "{text}");
        }
    }
}
