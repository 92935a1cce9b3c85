//! Reading files in the order in which they would be loaded.

use std::io::Read;
use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_syntax::decode::decode_source;
use trilogue_syntax::{Operators, ReadOptions, Reader, Source, SyntaxError, TextSource};

use crate::conditions::{self, Facts, Sections, Truth};
use crate::program::USER;
use crate::readings::Readings;
use crate::rules::Modules;
use crate::search::SearchPaths;
use crate::{Clause, Fault, FaultKind, File, Indicator, Place, Program, Sentence, System, Term, goals};

/// A source file that is asked for by name.
pub struct Input {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl Input {
    /// What standard input is called in reports.
    pub const STANDARD: &str = "<stdin>";

    pub fn read(path: PathBuf) -> Result<Input, String> {
        let bytes = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(Input { path, bytes })
    }

    pub fn standard() -> Result<Input, String> {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes).map_err(|error| format!("{}: {error}", Input::STANDARD))?;
        Ok(Input { path: Input::STANDARD.into(), bytes })
    }
}

#[derive(Default)]
pub struct Request {
    pub inputs: Vec<Input>,
    /// Libraries to load first.
    pub libraries: Vec<String>,
    /// The atoms for which `option/1` holds.
    pub options: Vec<String>,
    /// The encoding of the files that do not name their own.
    pub encoding: Option<String>,
}

/// Reads the inputs and all that they load, as one program.
///
/// Several inputs may come in any order. If the first reading shows that this matters, they are read again: those
/// that no other loads come first, and a clause may use an operator that any of them declares.
pub fn load<'a>(system: &'a System, request: &'a Request) -> Program<'a> {
    let mut loader = Loader::new(system, request);
    loader.read_inputs(request.inputs.iter());
    let is_loaded = |input: &&Input| loader.reached.contains(&identity(&input.path));
    let (loaded, roots): (Vec<_>, Vec<_>) = request.inputs.iter().partition(is_loaded);
    let is_plain =
        |input: &&Input| loader.program.files[loader.known[&identity(&input.path)]].module.is_none();
    let has_unread = loader.program.faults.iter().any(|fault| fault.kind == FaultKind::Syntax);
    if request.inputs.len() > 1 && (has_unread || loaded.iter().any(is_plain)) {
        let readings = loader.readings;
        loader = Loader { readings, ..Loader::new(system, request) };
        loader.read_inputs(roots.into_iter().chain(loaded));
    }
    let mut program = loader.program;
    if loader.has_expander {
        program.modules.values_mut().for_each(|module| module.is_expanded = true);
    }
    goals::find_references(&mut program);
    program
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The path without its steps into a directory and out again, if that is the same file.
fn tidied(path: PathBuf) -> PathBuf {
    let mut tidy = PathBuf::new();
    for step in path.components() {
        if step == Component::ParentDir && tidy.file_name().is_some() {
            tidy.pop();
        } else {
            tidy.push(step);
        }
    }
    if identity(&tidy) == identity(&path) { tidy } else { path }
}

pub(crate) struct Loader<'a> {
    pub program: Program<'a>,
    request: &'a Request,
    pub operators: Operators,
    readings: Readings,
    /// Whether something that was not found may have declared operators.
    pub lacks_operators: bool,
    /// The files after which that was so.
    incomplete: FxHashSet<usize>,
    pub search_paths: SearchPaths,
    has_expander: bool,
    given: FxHashMap<PathBuf, &'a Input>,
    known: FxHashMap<PathBuf, usize>,
    /// The files that some file loads.
    reached: FxHashSet<PathBuf>,
    /// The files that have been read, each with the module that asked for it.
    read: FxHashSet<(usize, &'static str)>,
    /// The files that are being read, the innermost last.
    open: Vec<usize>,
}

/// Where the loader is in one file.
pub(crate) struct Cursor {
    pub file: usize,
    pub module: &'static str,
    /// The modules that the current one is nested in.
    pub outer: Vec<&'static str>,
    pub sections: Sections,
}

/// A sentence that could not be read.
struct Unread {
    error: SyntaxError,
    /// Whether the error stays in its place whichever of the program's operators are in force.
    is_certain: bool,
}

/// How deeply files may load one another.
const MAX_DEPTH: usize = 200;

impl<'a> Loader<'a> {
    fn new(system: &'a System, request: &'a Request) -> Loader<'a> {
        let program = Program {
            system,
            files: Vec::new(),
            clauses: Vec::new(),
            conditionals: Vec::new(),
            library_operators: Vec::new(),
            predicates: FxHashMap::default(),
            modules: [(USER, crate::Module::default())].into_iter().collect(),
            imports: Vec::new(),
            faults: Vec::new(),
            doubts: Vec::new(),
            mentioned: FxHashSet::default(),
            unread: FxHashSet::default(),
        };
        Loader {
            program,
            request,
            operators: system.operators.clone(),
            readings: Readings::new(system.operators.clone()),
            lacks_operators: false,
            incomplete: FxHashSet::default(),
            search_paths: SearchPaths::default(),
            has_expander: false,
            given: request.inputs.iter().map(|input| (identity(&input.path), input)).collect(),
            known: FxHashMap::default(),
            reached: FxHashSet::default(),
            read: FxHashSet::default(),
            open: Vec::new(),
        }
    }

    fn read_inputs(&mut self, inputs: impl Iterator<Item = &'a Input>) {
        for name in &self.request.libraries {
            if let Some(file) = self.library(name) {
                self.read_file(file, USER);
                self.import_all(file, USER);
            }
        }
        let operators = self.operators.clone();
        for input in inputs {
            if !self.known.contains_key(&identity(&input.path)) {
                (self.operators, self.lacks_operators) = (operators.clone(), false);
                let file = self.decode(&input.path, input.bytes.clone());
                self.read_file(file, USER);
                self.import_all(file, USER);
            }
        }
    }

    fn add_file(&mut self, path: &Path, text: String, bytes: Vec<u8>, is_library: bool) -> usize {
        let lines =
            std::iter::once(0).chain(text.match_indices('\n').map(|(offset, _)| offset + 1)).collect();
        self.known.insert(identity(path), self.program.files.len());
        self.program.files.push(File {
            path: path.to_owned(),
            text,
            bytes,
            lines,
            ends: Vec::new(),
            module: None,
            is_library,
        });
        self.program.files.len() - 1
    }

    fn decode(&mut self, path: &Path, bytes: Vec<u8>) -> usize {
        let (model, encoding) = (self.program.system.profile.text_model, self.request.encoding.as_deref());
        let text = decode_source(bytes.clone(), model, encoding).unwrap_or_else(|error| {
            let place = Place { file: self.program.files.len(), span: 0..0 };
            self.program.faults.push(Fault { kind: FaultKind::Syntax, place, message: error.to_string() });
            String::new()
        });
        self.add_file(path, text, bytes, false)
    }

    pub fn library(&mut self, name: &str) -> Option<usize> {
        let system = self.program.system;
        let mut names = vec![(system.rules.library_named)(name), name.to_owned()];
        // A library that stands in for another means the other by that name.
        if self.open.last().and_then(|file| self.program.files[*file].module) == Some(&names[0]) {
            names.remove(0);
        }
        let library =
            names.iter().find_map(|name| system.profile.libraries.iter().find(|known| known.name == name))?;
        let path = Path::new("<library>").join(library.name);
        Some(
            self.known
                .get(&path)
                .copied()
                .unwrap_or_else(|| self.add_file(&path, library.text.to_owned(), Vec::new(), true)),
        )
    }

    /// Where a name may lead: beside a file that is being read, or else to the current directory.
    fn places(&self, name: &str, suffixes: &[&str]) -> Vec<PathBuf> {
        let spellings = || suffixes.iter().map(|suffix| format!("{name}{suffix}"));
        let beside = (self.open.iter().rev().map(|file| &self.program.files[*file].path))
            .flat_map(|path| spellings().map(|name| path.with_file_name(name)));
        beside.chain(spellings().map(PathBuf::from)).collect()
    }

    /// Defines the predicates of an external database, and says whether it could be read.
    pub fn read_database(&mut self, name: &str, module: &'static str) -> bool {
        let read = self.program.system.rules.database;
        let Some(database) = self.places(name, &[""]).iter().find_map(|path| read(path)) else {
            return false;
        };
        for relation in database.relations {
            let predicate = self.program.predicate((module, relation));
            (predicate.is_dynamic, predicate.is_shared) = (true, true);
        }
        // Its rules may call the program's predicates.
        let words = database.rules.split(|character: char| !character.is_alphanumeric() && character != '_');
        self.program.mentioned.extend(words.map(|word| Indicator::new(word, 0).0));
        let path = Path::new("<database>").join(name.trim_start_matches('/'));
        if !self.known.contains_key(&path) {
            let file = self.add_file(&path, database.rules, Vec::new(), true);
            self.read_file(file, module);
        }
        true
    }

    /// The source file that a name stands for.
    pub fn find(&mut self, name: &str) -> Option<usize> {
        let places = self.places(name, self.program.system.rules.suffixes);
        let path = tidied(places.into_iter().find(|path| path.is_file())?);
        self.reached.insert(identity(&path));
        let known = self.known.get(&identity(&path)).copied();
        known.or_else(|| {
            let given = self.given.get(&identity(&path)).map(|input| input.bytes.clone());
            Some(self.decode(&path, given.or_else(|| std::fs::read(&path).ok())?))
        })
    }

    /// Reads a file into a module, unless that has been done or the file is a module that has been read.
    pub fn read_file(&mut self, file: usize, module: &'static str) {
        let system = self.program.system;
        self.lacks_operators |= self.incomplete.contains(&file);
        let is_repeated = !self.program.files[file].ends.is_empty();
        let has_own_module = self.program.files[file].module.is_some();
        if self.open.len() == MAX_DEPTH
            || !self.read.insert((file, module))
            || has_own_module && !self.program.files[file].is_library
        {
            return;
        }
        let original = &self.program.files[file].text;
        let chosen = system.rules.has_preprocessor.then(|| conditions::first_branches(original)).flatten();
        let is_preprocessed = chosen.is_some();
        let mut text = chosen.unwrap_or_else(|| original.clone());
        if text.starts_with("#!") {
            text.replace_range(..1, "%");
        }
        let mut cursor = Cursor { file, module, outer: Vec::new(), sections: Sections::default() };
        let (mut source, mut reader) = (TextSource::new(&text), Reader::default());
        let (was_lacking, mut start) = (self.lacks_operators, 0);
        self.open.push(file);
        while let Some(read) = self.next_sentence(&mut reader, &mut source) {
            if !is_repeated {
                self.program.files[file].ends.push(source.position().offset as usize);
            }
            match read {
                Ok(sentence) if sentence.root().atom() == Some("end_of_file") => break,
                Ok(sentence) => self.handle(sentence, &mut cursor),
                Err(mut unread) => {
                    let sentence = &text[start..source.position().offset as usize];
                    unread.is_certain &= !self.readings.may_excuse(&unread.error, sentence);
                    self.note_error(&unread, &cursor);
                }
            }
            start = source.position().offset as usize;
            if is_preprocessed {
                self.program.module(cursor.module).is_open = true;
            }
        }
        self.incomplete.extend((self.lacks_operators && !was_lacking).then_some(file));
        self.open.pop();
    }

    fn next_sentence(
        &self,
        reader: &mut Reader,
        source: &mut TextSource,
    ) -> Option<Result<Sentence, Unread>> {
        let (syntax, mut rest) = (&self.program.system.profile.syntax, source.clone());
        let error = match reader.read(source, &ReadOptions::new(syntax, &self.operators)) {
            Ok(tree) => return tree.map(|tree| Ok(Sentence::new(tree))),
            Err(error) => error,
        };
        Some(match reader.read(&mut rest, &ReadOptions::new(syntax, &self.readings.operators)) {
            Ok(tree) => Ok(Sentence::new(tree?)),
            Err(again) => Err(Unread { is_certain: again.position == error.position, error }),
        })
    }

    fn note_error(&mut self, Unread { error, is_certain }: &Unread, cursor: &Cursor) {
        if self.program.files[cursor.file].is_library {
            return;
        }
        self.program.unread.extend(error.before.first().cloned());
        let words = error.before.iter().chain(&error.after);
        self.program.mentioned.extend(words.map(|word| Indicator::new(word, 0).0));
        if error.before.first().is_some_and(|first| first == ":-" || first == "?-") {
            self.program.module(cursor.module).is_open = true;
        }
        let offset = error.position.offset as usize;
        let place = Place { file: cursor.file, span: offset..offset };
        let fault = Fault { kind: FaultKind::Syntax, place, message: error.kind.to_string() };
        match cursor.sections.truth() {
            Truth::Yes if *is_certain && !self.lacks_operators => self.program.faults.push(fault),
            Truth::No => {}
            _ => self.program.doubts.push(fault),
        }
    }

    fn handle(&mut self, sentence: Sentence, cursor: &mut Cursor) {
        let (system, root) = (self.program.system, sentence.root());
        let is_bare = root.parts().is_some_and(|parts| system.rules.bare_directives.contains(&parts));
        let command =
            root.unpack(":-").or_else(|| root.unpack("?-")).map(|[goal]| goal).or(is_bare.then_some(root));
        let facts = Facts {
            dialect: system.profile.name,
            options: &self.request.options,
            truths: system.rules.truths,
        };
        let is_conditional = command.is_some_and(|goal| {
            system
                .rules
                .directive(goal)
                .is_some_and(|directive| cursor.sections.obey(directive, goal, &facts))
        });
        if !is_conditional && cursor.sections.truth() == Truth::No {
            return;
        }
        let is_library = self.program.files[cursor.file].is_library;
        for term in sentence.terms() {
            self.readings.note(term);
            self.search_paths.note(term, system.rules);
        }
        let is_grammar_rule = root.parts() == Some(("-->", 2));
        let (mut module, mut key, mut head, mut body) =
            (cursor.module, None, None, command.map(|goal| goal.id));
        if let Some(goal) = command {
            goal.operands(",").into_iter().for_each(|goal| self.obey(goal, cursor));
        } else {
            let rule;
            (rule, module) = self.unqualified(root, module);
            let sides = rule.unpack(":-").or_else(|| rule.unpack("-->"));
            let left = sides.map_or(rule, |[left, _]| left);
            let left = left.unpack(",").filter(|_| is_grammar_rule).map_or(left, |[left, _]| left);
            let (left, owner) = self.unqualified(left, module);
            let Some((name, arity)) = left.parts() else { return };
            let defined = (owner, Indicator(name, arity + 2 * usize::from(is_grammar_rule)));
            (key, head, body) = (Some(defined), Some(left.id), sides.map(|[_, right]| right.id));
            if system.rules.expanders.contains(&name) {
                self.has_expander |= !is_library;
                self.program.module(module).is_expanded = true;
            }
            let index = self.program.clauses.len();
            let predicate = self.program.predicate(defined);
            predicate.has_rules |= body.is_some();
            if is_library { predicate.is_shared = true } else { predicate.clauses.push(index) }
        }
        if !is_library {
            let (file, is_uncertain, references) =
                (cursor.file, cursor.sections.truth() == Truth::Maybe, Vec::new());
            let clause =
                Clause { file, module, sentence, key, head, body, is_grammar_rule, is_uncertain, references };
            if is_conditional { &mut self.program.conditionals } else { &mut self.program.clauses }
                .push(clause);
        }
    }

    /// Whether a directive at this point is the program's own, and is surely obeyed as it is written.
    pub fn is_certain(&self, cursor: &Cursor) -> bool {
        cursor.sections.truth() == Truth::Yes
            && !self.has_expander
            && !self.program.files[cursor.file].is_library
    }

    pub fn unqualified<'t>(&self, term: Term<'t>, module: &'static str) -> (Term<'t>, &'static str) {
        if self.program.system.rules.modules == Modules::None {
            (term, module)
        } else {
            term.unqualified(module)
        }
    }
}
