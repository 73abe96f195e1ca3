//! Draws derived types from a seed. Each plan is drawn several times, with other skipped fields,
//! links and rows, so that many types are nearly alike.

use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};
use std::fmt::Write;

const PLANS: u64 = 16;
const VARIANTS: usize = 8;

struct Source {
    text: String,
    types: usize,
    details: StdRng,
}

/// The paths to the fields that a link may point to.
#[derive(Default)]
struct Targets {
    cells: Vec<String>,
    perms: Vec<String>,
}

impl Source {
    /// Defines a struct, and returns its name.
    fn draw(&mut self, plan: &mut StdRng, depth: usize) -> (String, Targets) {
        let mut fields = Vec::new();
        let mut shown = Vec::new();
        let mut targets = Targets::default();
        let is_named = plan.random_bool(0.25);

        for place in 0..plan.random_range(2..5) {
            if !is_named && self.details.random_bool(0.3) {
                fields.push("#[rank(skip)] ()".to_owned());
            }
            let member = if is_named { format!("f{place}") } else { fields.len().to_string() };
            let (options, ty) = self.field(plan, depth, &member, &mut targets);
            let name = if is_named { format!("{member}:") } else { String::new() };
            fields.push(format!("#[rank({options})] {name} {ty}"));
            shown.push(format!("&self.{member}"));
        }

        self.types += 1;
        let name = format!("Type{}", self.types);
        let fields = fields.join(", ");
        let body = if is_named { format!("{{ {fields} }}") } else { format!("({fields});") };
        let shown = shown.join(", ");

        self.text += &format!(
            "#[derive(permrank::Rank)] struct {name} {body}
            impl std::fmt::Debug for {name} {{
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {{ ({shown}).fmt(f) }}
            }}\n"
        );
        (name, targets)
    }

    /// The options and the type of one field.
    fn field(
        &mut self,
        plan: &mut StdRng,
        depth: usize,
        member: &str,
        targets: &mut Targets,
    ) -> (String, String) {
        let mut link = |option: &str, paths: &[String]| {
            paths
                .choose(&mut self.details)
                .map_or(String::new(), |path| format!("{option} = {path}"))
        };

        match plan.random_range(0..if depth == 0 { 8 } else { 6 }) {
            0 | 1 => {
                targets.cells.push(format!("({member})"));
                ("range = 0..4".into(), "u8".into())
            }
            2 => (format!("range = 0..4, {}", link("disjoint_from", &targets.cells)), "u8".into()),
            3 | 4 => {
                let options = format!("perm, {}", link("same_parity_as", &targets.perms));
                targets.perms.push(format!("({member})"));
                (options, "[u8; 3]".into())
            }
            5 => {
                let boards = ["[u8; 6]", "[[u8; 3]; 2]", "[[u8; 2]; 3]"];
                ("radix = 2".into(), boards[self.details.random_range(0..3)].into())
            }
            _ => {
                let (name, inner) = self.draw(plan, depth + 1);
                let within =
                    |path: &String| format!("({member}).{}", path.trim_matches(['(', ')']));
                targets.cells.extend(inner.cells.iter().map(within));
                targets.perms.extend(inner.perms.iter().map(within));
                (String::new(), name)
            }
        }
    }
}

fn main() {
    let mut source = Source { text: String::new(), types: 0, details: StdRng::seed_from_u64(1) };
    let mut listing = String::new();
    for seed in 0..PLANS {
        for _ in 0..VARIANTS {
            let (name, _) = source.draw(&mut StdRng::seed_from_u64(seed), 0);
            write!(listing, "examine::<{name}>(), ").unwrap();
        }
    }
    let text = format!("{}fn all() -> Vec<Examined> {{ vec![{listing}] }}", source.text);
    std::fs::write(format!("{}/types.rs", std::env::var("OUT_DIR").unwrap()), text).unwrap();
}
