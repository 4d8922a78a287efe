//! The results as a Markdown table.

use crate::measure::Row;
use crate::system::System;

/// miniml's time and memory, its memory with no native code, and its lead over each peer that ran.
pub fn render(rows: &[Row], systems: &[System]) -> String {
    let ran =
        |peer: &System| *peer != System::Miniml && rows.iter().any(|r| r.run(*peer).is_some());
    let peers: Vec<System> = systems.iter().copied().filter(ran).collect();
    let cell = |figure: Option<f64>, digits: usize| {
        figure.map_or(String::new(), |figure| format!("{figure:.digits$}"))
    };
    let memory = |row: &Row, system| cell(row.run(system).map(|run| run.peak_mebibytes), 0);

    let mut header = ["Program", "Seconds", "MiB", "MiB, --jit off"].map(String::from).to_vec();
    header.extend(peers.iter().map(|peer| format!("× {}", peer.name())));
    let rule = ["---"].into_iter().chain(header[1..].iter().map(|_| "---:")).map(String::from);
    let mut lines = vec![header.clone(), rule.collect()];
    for row in rows {
        let seconds = cell(row.run(System::Miniml).map(|run| run.seconds), 2);
        let mut line = vec![row.program.clone(), seconds];
        line.extend([System::Miniml, System::Bytecode].map(|system| memory(row, system)));
        line.extend(peers.iter().map(|&peer| cell(row.lead(peer), 2)));
        lines.push(line);
    }
    let mut means = ["Geometric mean", "", "", ""].map(String::from).to_vec();
    means.extend(peers.iter().map(|&peer| format!("{:.2}", geometric_mean(rows, peer))));
    lines.push(means);
    lines.iter().map(|line| format!("| {} |\n", line.join(" | "))).collect()
}

fn geometric_mean(rows: &[Row], peer: System) -> f64 {
    let logarithms: Vec<f64> = rows.iter().filter_map(|row| row.lead(peer)).map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
