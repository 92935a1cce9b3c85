//! A Rust program with Prolog inside: the rules are in Prolog, and the map is in Rust.
//!
//! Run it with `cargo run --example embed`.

use trilogue::{Engine, Error, Value};

const RULES: &str = "
    route(Place, Place, [Place], 0).
    route(From, To, [From|Rest], Length) :-
        road(From, Via, First),
        route(Via, To, Rest, Others),
        Length is First + Others.
";

const ROADS: [(&str, &str, i64); 4] = [
    ("Perth", "Bunbury", 175),
    ("Bunbury", "Albany", 335),
    ("Perth", "Albany", 418),
    ("Albany", "Esperance", 480),
];

/// A line for each way to get from one place to another.
fn routes(from: &str, to: &str) -> Result<Vec<String>, Error> {
    let mut prolog = Engine::new("sicstus")?;
    prolog.add_predicate("road", 3, |_| {
        Ok(ROADS
            .iter()
            .map(|&(from, to, length)| vec![Value::atom(from), Value::atom(to), length.into()])
            .collect())
    })?;
    prolog.load_text(RULES)?;

    let mut lines = Vec::new();
    let ends = [("From", Value::atom(from)), ("To", Value::atom(to))];
    for answer in prolog.query_with("route(From, To, Places, Length)", &ends)? {
        let answer = answer?;
        let places: Vec<&str> =
            answer["Places"].as_list().unwrap_or_default().iter().filter_map(Value::as_atom).collect();
        lines.push(format!(
            "{}: {} km",
            places.join(", "),
            answer["Length"].as_integer().unwrap_or_default()
        ));
    }
    Ok(lines)
}

fn main() -> Result<(), Error> {
    for line in routes("Perth", "Esperance")? {
        println!("{line}");
    }
    Ok(())
}

#[test]
fn it_finds_both_routes() {
    let expected = ["Perth, Bunbury, Albany, Esperance: 990 km", "Perth, Albany, Esperance: 898 km"];
    assert_eq!(routes("Perth", "Esperance").unwrap(), expected);
}
