//! A derivation as numbered lines, or as LaTeX.

use std::fmt::Write;

use super::Line;
use crate::notation::ELLIPSIS;
use crate::trace::Definition;

/// How many levels of the tree are drawn beside a line.
const MAX_INDENT: usize = 24;
/// The most premises that bussproofs can set over one bar.
const MAX_PREMISES: usize = 5;

/// Pfenning's linear form, in which a line cites its premises, with the tree drawn beside it.
pub fn text(lines: &[Line], legend: &[Definition]) -> String {
    let justification = |line: &Line| {
        let premises: Vec<_> = line.premises.iter().map(|index| (index + 1).to_string()).collect();
        format!("{} {}", line.rule, premises.join(", "))
    };
    let justifications: Vec<_> = lines.iter().map(justification).collect();
    let width = justifications.iter().map(|it| it.chars().count()).max().unwrap_or(0).min(36);
    let digits = lines.len().to_string().len();
    let mut text = String::new();
    for (index, branch) in branches(lines).iter().enumerate() {
        let (number, judgment) = (index + 1, &lines[index].judgment);
        _ = writeln!(
            text,
            "{number:digits$}  {:width$}  {branch}{judgment}",
            justifications[index]
        );
    }
    legend.iter().fold(text, |text, line| text + "where " + &line.text + "\n")
}

/// What joins each line to its conclusion, which is further down.
fn branches(lines: &[Line]) -> Vec<String> {
    let mut branches = vec![String::new(); lines.len()];
    // The bars that pass by the premises of each line.
    let mut bars = branches.clone();
    for (index, line) in lines.iter().enumerate().rev() {
        let mut passing = std::mem::take(&mut bars[index]);
        if passing.chars().count() > 2 * MAX_INDENT {
            passing = ELLIPSIS.chars().chain(passing.chars().skip(3)).collect();
        }
        for (position, &premise) in line.premises.iter().enumerate() {
            let [joint, bar] = if position == 0 { ["┌ ", "  "] } else { ["├ ", "│ "] };
            (branches[premise], bars[premise]) = (passing.clone() + joint, passing.clone() + bar);
        }
    }
    branches
}

/// bussproofs builds a tree on a stack, so it wants the lines in just the order that they have.
pub fn latex(lines: &[Line], legend: &[Definition]) -> String {
    const INFERENCES: [&str; MAX_PREMISES] =
        ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
    let mut text = String::from("\\begin{derivation}\n");
    for Line { judgment, rule, premises } in lines {
        let mut count = premises.len();
        if count == 0 {
            text += "\\AxiomC{}\n";
        }
        while count > MAX_PREMISES {
            text += "\\noLine\\QuinaryInfC{$\\vdots$}\n";
            count -= MAX_PREMISES - 1;
        }
        let inference = INFERENCES[count.saturating_sub(1)];
        _ = writeln!(text, "\\RightLabel{{\\scriptsize\\textsf{{{}}}}}", escape(rule));
        _ = writeln!(text, "\\{inference}InfC{{\\texttt{{{}}}}}", escape(judgment));
    }
    text += "\\DisplayProof\n";
    for line in legend {
        _ = writeln!(text, "\\par\\smallskip where \\texttt{{{}}}", escape(&line.text));
    }
    text + "\\end{derivation}\n"
}

/// Each derivation gets a page that is as large as it is.
pub fn document(body: &str) -> String {
    format!(
        "\\documentclass[multi=derivation,varwidth=\\maxdimen,border=12pt]{{standalone}}\n\
         \\usepackage{{amssymb}}\n\
         \\usepackage{{bussproofs}}\n\
         \\newenvironment{{derivation}}{{}}{{}}\n\
         \\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

/// Text that TeX prints as it is, in ASCII.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '_' => escaped += "\\_",
            'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' | '(' | ')' | '.' | ',' | '\'' => {
                escaped.push(character)
            }
            '+' | '*' | '=' | ':' | ';' => escaped.push(character),
            '₀'..='₉' => {
                _ = write!(escaped, "${{}}_{}$", u32::from(character) - u32::from('₀'))
            }
            _ if let Some(symbol) = symbol(character) => _ = write!(escaped, "$\\{symbol}$"),
            _ => _ = write!(escaped, "{{\\char{}}}", u32::from(character)),
        }
    }
    escaped
}

fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        '↪' => "hookrightarrow",
        '⊢' => "vdash",
        '▷' => "triangleright",
        '⇒' => "Rightarrow",
        '⟨' => "langle",
        '⟩' => "rangle",
        '⌜' => "ulcorner",
        '⌝' => "urcorner",
        '↑' => "uparrow",
        '∀' => "forall",
        '·' => "cdot",
        '•' => "bullet",
        '…' => "ldots",
        'Λ' => "Lambda",
        'η' => "eta",
        'α' => "alpha",
        'β' => "beta",
        'γ' => "gamma",
        'δ' => "delta",
        _ => return None,
    })
}
