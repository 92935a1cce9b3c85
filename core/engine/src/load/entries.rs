//! The comments that describe predicates in embedded Prolog text. Manuals and the reference pages are made from them.
//!
//! ```text
//! %! last(+List, ?Last), last(?Front, ?Last, ?List): Last is the last element of List,
//! %  and Front has the others.
//! ```

use std::fmt;

use crate::Profile;
use crate::profile::Library;

/// One `%!` comment: how some predicates may be called, and what they do.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Entry {
    pub heads: Vec<ModeLine>,
    /// One or more sentences.
    pub help: String,
}

/// A head such as `last(+List, ?Last)`.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct ModeLine {
    pub name: String,
    /// The mode and the name of each argument.
    pub arguments: Vec<(char, String)>,
}

impl ModeLine {
    /// Gives nothing unless every argument has a mode and a name.
    fn parse(text: &str) -> Option<ModeLine> {
        let (name, arguments) = match text.split_once('(') {
            Some((name, rest)) => {
                (name, rest.strip_suffix(')')?.split(", ").map(argument).collect::<Option<_>>()?)
            }
            None => (text, Vec::new()),
        };
        Some(ModeLine { name: name.trim_matches('\'').to_owned(), arguments })
    }

    pub fn is_for(&self, name: &str, arity: usize) -> bool {
        self.name == name && self.arguments.len() == arity
    }
}

fn argument(text: &str) -> Option<(char, String)> {
    let name = text.strip_prefix(|mode: char| "+-?@:^".contains(mode) || mode.is_ascii_digit())?;
    let is_variable = name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphanumeric);
    Some((text.chars().next().filter(|_| is_variable)?, name.to_owned()))
}

impl fmt::Display for ModeLine {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.arguments.is_empty() {
            return out.write_str(&self.name);
        }
        let arguments: Vec<String> =
            self.arguments.iter().map(|(mode, name)| format!("{mode}{name}")).collect();
        write!(out, "{}({})", self.name, arguments.join(", "))
    }
}

impl Entry {
    /// Gives nothing unless the text is mode lines, a colon and a sentence.
    fn parse(text: &str) -> Option<Entry> {
        let (heads, help) = text.split_once(": ").filter(|_| text.ends_with('.'))?;
        let mut is_in_brackets = false;
        let heads = heads.split(|character: char| {
            match character {
                '(' => is_in_brackets = true,
                ')' => is_in_brackets = false,
                _ => {}
            }
            character == ',' && !is_in_brackets
        });
        let heads = heads.map(|head| ModeLine::parse(head.trim())).collect::<Option<_>>()?;
        Some(Entry { heads, help: capitalised(help) })
    }

    /// The mode line of a predicate, if this entry describes it.
    pub fn head(&self, name: &str, arity: usize) -> Option<&ModeLine> {
        self.heads.iter().find(|head| head.is_for(name, arity))
    }
}

/// A sentence that opens with code, such as `read/1`, stays as it is.
fn capitalised(sentence: &str) -> String {
    let first_word = sentence.split([' ', ',', '.']).next().unwrap_or_default();
    let mut sentence = sentence.to_owned();
    if !first_word.is_empty() && first_word.bytes().all(|byte| byte.is_ascii_lowercase()) {
        sentence[..1].make_ascii_uppercase();
    }
    sentence
}

impl Library {
    /// The entries, in the order of the text. Each starts with `%! `, and goes on in lines that start with `%` and
    /// two spaces.
    pub fn entries(&self) -> Vec<Entry> {
        let lines: Vec<&str> = self.text.lines().collect();
        let comments = lines.chunk_by(|_, next| next.starts_with("%  "));
        comments
            .filter(|comment| comment[0].starts_with("%! "))
            .filter_map(|comment| {
                let parts: Vec<&str> = comment.iter().map(|line| line[2..].trim()).collect();
                Entry::parse(&parts.join(" "))
            })
            .collect()
    }
}

impl Profile {
    /// The entries of the prelude. A later part replaces what an earlier one defines, so the latest come first.
    pub fn prelude_entries(&self) -> Vec<Entry> {
        self.prelude.iter().rev().flat_map(Library::entries).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::profile::Library;

    fn entries(text: &'static str) -> Vec<(String, String)> {
        let shown = |entry: super::Entry| {
            let heads: Vec<String> = entry.heads.iter().map(ToString::to_string).collect();
            (heads.join(" | "), entry.help)
        };
        Library { name: "test", text }.entries().into_iter().map(shown).collect()
    }

    #[test]
    fn an_entry_has_several_heads_and_lines() {
        let text = "%! go, go(:Goal, ?X),\n%  ':='(0Goal): runs it: twice.\n%\n%  A note.\ngo.\n%! stop: halt/0, later.\n";
        let expected = [("go | go(:Goal, ?X) | :=(0Goal)", "Runs it: twice."), ("stop", "halt/0, later.")];
        assert_eq!(entries(text), expected.map(|(heads, help)| (heads.to_owned(), help.to_owned())));
    }

    #[test]
    fn a_comment_without_modes_names_or_a_sentence_is_no_entry() {
        for text in ["%! go(+X)", "%! go(X): runs.", "%! go(+): runs.", "%! go(+X): runs", "% go(+X): runs."]
        {
            assert_eq!(entries(text), [], "{text}");
        }
    }
}
