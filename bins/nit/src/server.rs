//! The language server: diagnostics, definitions, references and hover, for the documents that are open.

use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use trilogue_analysis::{File, Input, Key, Place, Program, Target};

use crate::Checker;
use crate::finding::Finding;
use crate::output::uri_path;

/// The document in hand is the one input, and so the first file that is not a library.
fn document(program: &Program) -> usize {
    program.files.iter().position(|file| !file.is_library).unwrap_or(0)
}

pub fn serve(checker: &Checker) -> Result<(), String> {
    let (connection, threads) = Connection::stdio();
    let capabilities = json!({
        "textDocumentSync": 1, "definitionProvider": true, "referencesProvider": true, "hoverProvider": true,
    });
    connection.initialize(capabilities).map_err(|error| error.to_string())?;
    let mut server = Server { checker, documents: FxHashMap::default() };
    for message in &connection.receiver {
        let reply = match message {
            Message::Request(request)
                if connection.handle_shutdown(&request).map_err(|error| error.to_string())? =>
            {
                break;
            }
            Message::Request(request) => Some(server.answer(request)?.into()),
            Message::Notification(notification) => server.note(&notification)?.map(Message::from),
            Message::Response(_) => None,
        };
        reply
            .into_iter()
            .try_for_each(|reply| connection.sender.send(reply).map_err(|error| error.to_string()))?;
    }
    drop(connection);
    threads.join().map_err(|error| error.to_string())
}

struct Server<'a> {
    checker: &'a Checker<'a>,
    /// The text of each open document, by its URI.
    documents: FxHashMap<String, String>,
}

impl Server<'_> {
    /// Does some work on the program that starts from a document, if that is open.
    fn with_program(&self, uri: &str, work: impl Fn(Program) -> Value) -> Result<Option<Value>, String> {
        let input = self
            .documents
            .get(uri)
            .map(|text| Input { path: path_of(uri), bytes: text.clone().into_bytes() });
        Ok(self.checker.analyse(input.into_iter().collect(), work)?.pop())
    }

    fn note(&mut self, notification: &Notification) -> Result<Option<Notification>, String> {
        let parameters = &notification.params;
        let uri = parameters["textDocument"]["uri"].as_str().unwrap_or_default();
        let text = match notification.method.as_str() {
            "textDocument/didOpen" => parameters["textDocument"]["text"].as_str(),
            "textDocument/didChange" => {
                parameters["contentChanges"].as_array().and_then(|all| all.last()?["text"].as_str())
            }
            "textDocument/didClose" => None,
            _ => return Ok(None),
        };
        match text {
            Some(text) => self.documents.insert(uri.to_owned(), text.to_owned()),
            None => self.documents.remove(uri),
        };
        let diagnostics = self.with_program(uri, |program| {
            let findings = self.checker.check(&program).unwrap_or_else(|message| {
                vec![Finding::new(Place { file: document(&program), span: 0..0 }, message)]
            });
            let own = findings.into_iter().filter(|finding| finding.place.file == document(&program));
            own.map(|finding| {
                json!({
                    "range": range(&program, &finding.place), "severity": 2, "source": "nit",
                    "code": finding.check, "message": finding.full_message(),
                })
            })
            .collect()
        })?;
        let published = json!({"uri": uri, "diagnostics": diagnostics.unwrap_or(json!([]))});
        Ok(Some(Notification::new("textDocument/publishDiagnostics".to_owned(), published)))
    }

    fn answer(&self, Request { id, method, params }: Request) -> Result<Response, String> {
        let reply: fn(&Program, Key) -> Value = match method.as_str() {
            "textDocument/definition" => definitions,
            "textDocument/references" => references,
            "textDocument/hover" => hover,
            _ => {
                return Ok(Response::new_err(
                    id,
                    ErrorCode::MethodNotFound as i32,
                    format!("nit does not offer {method}"),
                ));
            }
        };
        let result =
            self.with_program(params["textDocument"]["uri"].as_str().unwrap_or_default(), |program| {
                predicate_at(&program, &params["position"]).map_or(Value::Null, |key| reply(&program, key))
            })?;
        Ok(Response::new_ok(id, result))
    }
}

/// The predicate of the innermost goal or head at a position.
fn predicate_at(program: &Program, position: &Value) -> Option<Key> {
    let file = document(program);
    let wanted = (position["line"].as_u64()? as usize, position["character"].as_u64()? as usize);
    let named = program.clauses.iter().filter(|clause| clause.file == file).flat_map(|clause| {
        let goals = clause.references.iter().map(|reference| {
            let key = if let Target::Defined(key) = reference.target { key } else { reference.key };
            (clause.sentence.term(reference.term).span(), key)
        });
        goals.chain(clause.head().map(|head| head.span()).zip(clause.key))
    });
    let at = |offset| line_and_unit(&program.files[file], offset);
    let around = named.filter(|(span, _)| (at(span.start)..=at(span.end)).contains(&wanted));
    around.min_by_key(|(span, _)| span.len()).map(|(_, key)| key)
}

fn definitions(program: &Program, key: Key) -> Value {
    let first = program.predicates.get(&key).and_then(|predicate| predicate.clauses.first());
    let clause = first.map(|index| &program.clauses[*index]);
    clause.and_then(|clause| Some(location(program, &clause.place(clause.head()?)))).into_iter().collect()
}

fn references(program: &Program, key: Key) -> Value {
    let places = program.clauses.iter().flat_map(|clause| {
        let own = clause
            .references
            .iter()
            .filter(|reference| reference.target == Target::Defined(key) || reference.key == key);
        own.map(|reference| clause.place(clause.sentence.term(reference.term)))
    });
    places.map(|place| location(program, &place)).collect()
}

fn hover(program: &Program, key: Key) -> Value {
    let mut builtins = program.system.profile.builtins.iter().copied().flatten();
    let help = builtins
        .rfind(|builtin| builtin.signatures().any(|known| (known.name, known.arity()) == (key.1.0, key.1.1)));
    let description = match program.lookup(key) {
        Target::Builtin => format!("built in. {}", help.map_or("", |builtin| builtin.help())),
        Target::Defined(key) => match program.predicates[&key].clauses.len() {
            0 => format!("from module {}.", key.0),
            count => format!("{count} clause(s) in module {}.", key.0),
        },
        Target::Unknown | Target::Undefined => "no definition is in sight.".to_owned(),
    };
    json!({"contents": {"kind": "plaintext", "value": format!("{}: {}", key.1, description.trim_end())}})
}

/// A byte's line and its distance along that in UTF-16 units, both from 0.
fn line_and_unit(file: &File, offset: usize) -> (usize, usize) {
    (file.position(offset).0 - 1, file.text[file.line_at(offset).start..offset].encode_utf16().count())
}

fn range(program: &Program, place: &Place) -> Value {
    let position = |offset| {
        let (line, character) = line_and_unit(&program.files[place.file], offset);
        json!({"line": line, "character": character})
    };
    json!({"start": position(place.span.start), "end": position(place.span.end)})
}

fn location(program: &Program, place: &Place) -> Value {
    let path = &program.files[place.file].path;
    let path = std::path::absolute(path).unwrap_or_else(|_| path.clone());
    json!({"uri": format!("file://{}", uri_path(&path)), "range": range(program, place)})
}

fn path_of(uri: &str) -> PathBuf {
    let mut pieces = uri.strip_prefix("file://").unwrap_or(uri).split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend("%".bytes().chain(piece.bytes())),
        }
    }
    std::ffi::OsString::from_vec(bytes).into()
}
