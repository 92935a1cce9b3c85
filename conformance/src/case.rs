//! A case, and the parser of a file of them.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::path::{Component, Path};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Program,
    File(String),
    Run,
    Stdin,
    Stdout,
    Contains,
    Lacks,
    Status,
}

impl Section {
    /// The section that `line` opens. Any other line is content, even one that starts with dashes.
    fn opened_by(line: &str) -> Option<Self> {
        Some(match line.strip_prefix("--- ")? {
            "program" => Self::Program,
            "run" => Self::Run,
            "stdin" => Self::Stdin,
            "stdout" => Self::Stdout,
            "contains" => Self::Contains,
            "lacks" => Self::Lacks,
            "status" => Self::Status,
            other => Self::File(other.strip_prefix("file ").filter(|name| is_word(name))?.to_owned()),
        })
    }

    fn is_check(&self) -> bool {
        matches!(self, Self::Stdout | Self::Contains | Self::Lacks | Self::Status)
    }
}

#[derive(Debug)]
pub struct Case {
    pub name: String,
    /// Where the expected result comes from.
    pub source: String,
    pub line: usize,
    sections: BTreeMap<Section, String>,
}

impl Case {
    /// The case that `text`, at `line` of its file, opens.
    fn opened_by(text: &str, line: usize) -> Option<Self> {
        let heading = text.strip_prefix("=== ")?;
        let (name, source) = heading.split_once(" | ").unwrap_or((heading, ""));
        let sections = BTreeMap::new();
        is_word(name).then(|| Self { name: name.to_owned(), source: source.to_owned(), line, sections })
    }

    pub fn section(&self, section: Section) -> Option<&str> {
        self.sections.get(&section).map(String::as_str)
    }

    /// The case with its program run by the usual command, whatever its script would do.
    #[must_use]
    pub fn without_script(mut self) -> Self {
        self.sections.remove(&Section::Run);
        self
    }

    /// The name and contents of each further file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.sections.iter().filter_map(|(section, text)| match section {
            Section::File(name) => Some((name.as_str(), text.as_str())),
            _ => None,
        })
    }

    /// The exit status required, if one is.
    pub fn status(&self) -> Option<i32> {
        match self.section(Section::Status) {
            Some(text) => text.trim().parse().ok(),
            None => self.section(Section::Run).is_none().then_some(0),
        }
    }

    fn requires_something(&self) -> bool {
        self.status().is_some()
            || self.section(Section::Stdout).is_some()
            || self.section(Section::Contains).is_some_and(|lines| !lines.trim().is_empty())
    }

    fn defect(&self) -> Option<&'static str> {
        let stays_inside =
            |name| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        if self.section(Section::Program).or(self.section(Section::Run)).is_none() {
            Some("runs nothing")
        } else if !self.sections.keys().any(Section::is_check) {
            Some("checks nothing")
        } else if self.status().is_none() && self.section(Section::Status).is_some_and(|s| s.trim() != "any")
        {
            Some("has a status that is neither a number nor `any`")
        } else if !self.requires_something() {
            Some("would pass if nothing ran: it needs a status, `stdout` or `contains`")
        } else if !self.files().all(|(name, _)| stays_inside(name)) {
            Some("has a file outside its directory")
        } else {
            None
        }
    }
}

#[derive(Debug)]
pub struct ParseError {
    line: usize,
    message: String,
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.line, self.message)
    }
}

pub fn parse(text: &str) -> Result<Vec<Case>, ParseError> {
    let fault =
        |case: &Case, line, defect| ParseError { line, message: format!("case {} {defect}", case.name) };
    let mut cases = Vec::new();
    let mut current = None;
    for (content, line) in text.lines().zip(1..) {
        if let Some(case) = Case::opened_by(content, line) {
            cases.push(case);
            current = None;
        } else if let Some(case) = cases.last_mut() {
            if let Some(section) = Section::opened_by(content) {
                if case.sections.insert(section.clone(), String::new()).is_some() {
                    return Err(fault(case, line, "repeats a section"));
                }
                current = Some(section);
            } else if let Some(body) = current.as_ref().and_then(|section| case.sections.get_mut(section)) {
                body.extend([content, "\n"]);
            }
        }
    }
    let mut names = HashSet::new();
    for case in &cases {
        if let Some(defect) = case.defect().or((!names.insert(&case.name)).then_some("is defined twice")) {
            return Err(fault(case, case.line, defect));
        }
    }
    Ok(cases)
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && !text.contains(char::is_whitespace)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_split_into_cases_and_sections() {
        let cases = parse(
            "A comment.\n--- run\n=== one | manual 1 | 2\n--- program\nt.\n--- file a/b.pl\nb.\n--- stdout\n\
             === two\n--- run\nnp\n--- contains\nx\n",
        )
        .unwrap();
        let [one, two] = &cases[..] else { panic!("{cases:?}") };
        assert_eq!((one.name.as_str(), one.source.as_str(), one.line), ("one", "manual 1 | 2", 3));
        assert_eq!(one.section(Section::Program), Some("t.\n"));
        assert_eq!(one.section(Section::Stdout), Some(""));
        assert_eq!(one.files().collect::<Vec<_>>(), [("a/b.pl", "b.\n")]);
        assert_eq!(two.section(Section::Run), Some("np\n"));
    }

    #[test]
    fn lines_that_only_resemble_markers_are_content() {
        let body = "--- old.pl\n=== two words\n--- file a b\n";
        let cases = parse(&format!("=== a\n--- run\ndiff\n--- stdout\n{body}")).unwrap();
        assert_eq!(cases[0].section(Section::Stdout), Some(body));
    }

    #[test]
    fn only_a_plain_program_must_succeed_by_default() {
        let status = |sections| parse(&format!("=== a\n{sections}")).unwrap()[0].status();
        assert_eq!(status("--- program\n--- stdout\n"), Some(0));
        assert_eq!(status("--- program\n--- stdout\n--- status\nany\n"), None);
        assert_eq!(status("--- run\n--- stdout\n"), None);
        assert_eq!(status("--- run\n--- status\n2\n\n"), Some(2));
    }

    #[test]
    fn a_defective_case_is_reported_with_its_line() {
        let error = |sections| parse(&format!("\n=== a\n{sections}")).unwrap_err().to_string();
        assert_eq!(error("--- program\n"), "2: case a checks nothing");
        assert_eq!(error("--- stdout\n"), "2: case a runs nothing");
        assert_eq!(error("--- run\n--- run\n"), "4: case a repeats a section");
        assert_eq!(error("--- run\n--- stdout\n=== a\n--- run\n--- stdout\n"), "5: case a is defined twice");
        assert_eq!(
            error("--- run\n--- stdout\n--- file ../b\n"),
            "2: case a has a file outside its directory"
        );
        for weak in ["--- run\n--- lacks\nx\n", "--- program\n--- status\nany\n", "--- run\n--- contains\n\n"]
        {
            assert!(error(weak).contains("would pass if nothing ran"));
        }
        assert!(error("--- run\n--- status\nzero\n").contains("neither a number"));
    }
}
