//! What a check reports.

use trilogue_analysis::{Edit, File, Place};

pub struct Finding {
    /// The name of the check, which is filled in after it has run.
    pub check: &'static str,
    pub place: Place,
    pub message: String,
    pub help: Option<String>,
    pub scale: Scale,
    /// Its clause as a listing shows it, if the output needs that and the clause could be read.
    pub listing: Option<String>,
    /// Another place that shows why, with what to say of it.
    pub reason: Option<(Place, String)>,
    /// Changes to the finding's file, which cure the fault.
    pub fix: Vec<Edit>,
    /// Whether the fix can neither hide a bug nor change what a working program does.
    pub is_fix_safe: bool,
}

/// What a finding is about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scale {
    Program,
    Predicate,
    Clause,
}

impl Finding {
    pub fn new(place: Place, message: String) -> Finding {
        Finding {
            check: "",
            place,
            message,
            help: None,
            scale: Scale::Clause,
            listing: None,
            reason: None,
            fix: Vec::new(),
            is_fix_safe: true,
        }
    }

    pub fn about(self, scale: Scale) -> Finding {
        Finding { scale, ..self }
    }

    pub fn because(self, place: Place, label: &str) -> Finding {
        Finding { reason: Some((place, label.to_owned())), ..self }
    }

    /// Its line with single spaces, by which it is known again when the line has moved.
    pub fn source_line(&self, file: &File) -> String {
        file.text[file.line_at(self.place.span.start)].split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The message and the help, on one line.
    pub fn full_message(&self) -> String {
        self.help.iter().fold(self.message.clone(), |message, help| format!("{message} {help}"))
    }
}
