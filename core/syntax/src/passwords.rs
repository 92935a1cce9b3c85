//! Keeping the password in the URL of a database out of messages.

const SCHEMES: [&str; 2] = ["postgresql://", "postgres://"];
const MASK: &str = "***";

/// The message, with stars for each password in a URL that it shows.
pub fn without_passwords(message: &str) -> String {
    let mut shown = String::new();
    let mut rest = message;
    while let Some((start, scheme)) = SCHEMES.iter().filter_map(|it| Some((rest.find(it)?, it))).min() {
        let quote = rest[..start].chars().next_back().filter(|mark| matches!(mark, '\'' | '"'));
        let (before, url) = rest.split_at(start + scheme.len());
        let (url, after) = url.split_at(length(url, quote));
        shown += before;
        shown += &masked(url);
        rest = after;
    }
    shown + rest
}

/// How far a URL reaches: to its closing quote if it has an opening one, and otherwise to a space.
fn length(text: &str, quote: Option<char>) -> usize {
    let mut characters = text.char_indices().peekable();
    while let Some((place, character)) = characters.next() {
        let is_quote = Some(character) == quote;
        if character == '\\' || (is_quote && characters.peek().is_some_and(|(_, next)| *next == character)) {
            characters.next();
        } else if is_quote || character == '\n' || (quote.is_none() && character == ' ') {
            return place;
        }
    }
    text.len()
}

fn masked(url: &str) -> String {
    let parts = url.split_inclusive(['?', '&']).map(|part| match part.split_once('=') {
        Some((key @ ("password" | "sslpassword"), value)) => {
            format!("{key}={MASK}{}", if value.ends_with('&') { "&" } else { "" })
        }
        _ => part.to_owned(),
    });
    let url: String = parts.collect();
    match (url.find(':'), url.rfind('@')) {
        (Some(colon), Some(at)) if colon < at => format!("{}:{MASK}{}", &url[..colon], &url[at..]),
        _ => url,
    }
}

#[cfg(test)]
mod tests {
    use super::without_passwords;

    #[test]
    fn a_password_is_hidden_wherever_the_url_has_it() {
        for (message, shown) in [
            ("in f('postgres://me:a b@c/d@host/db', x@y)", "in f('postgres://me:***@host/db', x@y)"),
            (
                "'postgres://me:it''s@host' 'postgres://u:v@w'",
                "'postgres://me:***@host' 'postgres://u:***@w'",
            ),
            (
                "postgresql://host:1/db?password=a@b&user=me is",
                "postgresql://host:1/db?password=***&user=me is",
            ),
            ("\"postgresql://me@host:5432/db\"", "\"postgresql://me@host:5432/db\""),
        ] {
            assert_eq!(without_passwords(message), shown);
        }
    }
}
