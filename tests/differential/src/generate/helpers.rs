//! The declarations that forms and printers rely on. A program starts with those that it mentions.

use super::Style;

/// Each may use those before it.
const HELPERS: [(&str, &str); 11] = [
    ("hide", "fun hide x = Vector.sub (vector [x], 0);"),
    (
        "roll",
        "val seed = ref 1;\n\
         fun roll bound = (seed := (!seed * 1103 + 12345) mod 1000003; !seed div 7 mod bound);",
    ),
    ("spent", "fun spent gas = (gas := !gas - 1; !gas < 0);"),
    (
        "try ",
        "fun try 0 _ = ()\n  \
           | try times f = (note (f ()) handle e => note (exnName e); try (times - 1) f);",
    ),
    ("show_all", "fun show_all parts = \"(\" ^ String.concatWith \", \" parts ^ \")\";"),
    ("show_real", "val show_real = Real.fmt (StringCvt.SCI (SOME 16));"),
    ("show_ref", "fun show_ref show (ref x) = \"ref \" ^ show x;"),
    ("show_option", "fun show_option _ NONE = \"NONE\" | show_option show (SOME x) = show x;"),
    ("show_list", "fun show_list show items = show_all (map show items);"),
    ("show_array", "fun show_array show items = show_list show (Array.foldr op :: [] items);"),
    ("show_vector", "fun show_vector show items = show_list show (Vector.foldr op :: [] items);"),
];

/// A small program prints its notes at its end, so that noting is no call of the host.
const NOTE_FOR_LATER: &str =
    "val notes = ref ([] : string list);\nfun note text = notes := text :: !notes;";
pub(super) const PRINT_NOTES: &str = "\nconcat (!notes);";
const NOTE_AT_ONCE: &str = "fun note text = print (text ^ \"\\n\");";

/// The helpers that `body` needs, in their order.
pub(super) fn helpers_for(body: &str, style: Style) -> Vec<&'static str> {
    let note = if style == Style::Small { NOTE_FOR_LATER } else { NOTE_AT_ONCE };
    let mut needed: Vec<&str> = Vec::new();
    for (name, text) in [("note", note)].into_iter().chain(HELPERS).rev() {
        if body.contains(name) || needed.iter().any(|later| later.contains(name)) {
            needed.push(text);
        }
    }
    needed.reverse();
    needed
}
