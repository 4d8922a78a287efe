//! The results as an SVG chart: a row for each program, with a mark for each system at its speed as a
//! multiple of ocamlopt's.

use crate::measure::Row;
use crate::system::System;

const WIDTH: f64 = 720.0;
const LEFT: f64 = 110.0;
const RIGHT: f64 = 24.0;
const TOP: f64 = 84.0;
const ROW: f64 = 22.0;
/// The axis is logarithmic, and has a line at each of these.
const GRID: [f64; 6] = [0.125, 0.25, 0.5, 1.0, 2.0, 4.0];

/// Each has a shape as well as a colour. The last is drawn on top.
const MARKS: [(System, &str); 4] = [
    (System::Smlnj, r##"d="M0-5L5 4H-5Z" fill="#009e73""##),
    (System::Poly, r##"d="M-4-4H4V4H-4Z" fill="#e69f00""##),
    (
        System::Bytecode,
        r##"d="M-4 0A4 4 0 1 0-4-.01Z" fill="white" stroke="#0072b2" stroke-width="2""##,
    ),
    (System::Miniml, r##"d="M-6 0A6 6 0 1 0-6-.01Z" fill="#0072b2""##),
];

fn position(speed: f64) -> f64 {
    let [least, .., most] = GRID;
    LEFT + (WIDTH - LEFT - RIGHT) * (speed.clamp(least, most) / least).ln() / (most / least).ln()
}

pub fn render(rows: &[Row]) -> String {
    let mut rows: Vec<_> =
        rows.iter().filter_map(|row| Some((row, row.lead(System::Ocamlopt)?))).collect();
    rows.sort_by(|a, b| b.1.total_cmp(&a.1));
    let bottom = TOP + ROW * rows.len() as f64;

    let mut shapes = vec![
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_string(),
        text(12.0, 22.0, "start", "Speed as a multiple of ocamlopt's (further right is faster)"),
    ];
    for (index, (system, shape)) in (0..).zip(MARKS.iter().rev()) {
        let x = LEFT + 130.0 * f64::from(index);
        shapes.extend([mark(x, 44.0, shape), text(x + 12.0, 48.0, "start", system.name())]);
    }
    for speed in GRID {
        let (x, colour) = (position(speed), if speed == 1.0 { "black" } else { "#ccc" });
        shapes.push(format!(r#"<path d="M{x:.1} {} V{bottom}" stroke="{colour}"/>"#, TOP - 4.0));
        shapes.push(text(x, TOP - 10.0, "middle", &speed.to_string()));
    }
    for (index, (row, lead)) in (0..).zip(rows) {
        let y = TOP + ROW * (f64::from(index) + 0.5);
        shapes.push(format!(r##"<path d="M{LEFT} {y} H{}" stroke="#eee"/>"##, WIDTH - RIGHT));
        shapes.push(text(LEFT - 12.0, y + 4.0, "end", &row.program));
        for (system, shape) in MARKS {
            shapes.extend(row.lead(system).map(|behind| mark(position(lead / behind), y, shape)));
        }
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{}\" \
         font-family=\"sans-serif\" font-size=\"13\">\n{}\n</svg>\n",
        bottom + 8.0,
        shapes.join("\n")
    )
}

fn mark(x: f64, y: f64, shape: &str) -> String {
    format!(r#"<path transform="translate({x:.1} {y})" {shape}/>"#)
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y}" text-anchor="{anchor}">{words}</text>"#)
}
