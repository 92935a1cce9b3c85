//! What a check reports.

use trilogue_analysis::Place;

pub struct Finding {
    /// The name of the check, which is filled in after it has run.
    pub check: &'static str,
    pub place: Place,
    pub message: String,
    pub help: Option<String>,
    pub scale: Scale,
    /// Its clause as a listing shows it, if the output needs that and the clause could be read.
    pub listing: Option<String>,
    /// Text to insert, which cures the fault and changes nothing else.
    pub fix: Vec<Insertion>,
}

/// What a finding is about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scale {
    Program,
    Predicate,
    Clause,
}

/// Text to put at a byte of the finding's file.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Insertion {
    pub offset: usize,
    pub text: String,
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
            fix: Vec::new(),
        }
    }

    pub fn about(self, scale: Scale) -> Finding {
        Finding { scale, ..self }
    }

    /// The message and the help, on one line.
    pub fn full_message(&self) -> String {
        self.help.iter().fold(self.message.clone(), |message, help| format!("{message} {help}"))
    }
}
