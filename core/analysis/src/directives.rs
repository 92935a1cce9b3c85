//! What directives declare and load.

use trilogue_syntax::OperatorKind;

use crate::loader::{Cursor, Loader};
use crate::program::USER;
use crate::rules::{Directive, Modules};
use crate::search::{LIBRARY, Location};
use crate::{Fault, FaultKind, Import, Indicator, Place, Predicate, Term};

impl Loader<'_> {
    pub fn obey(&mut self, goal: Term, cursor: &mut Cursor) {
        let (goal, module) = self.unqualified(goal, cursor.module);
        if goal.elements().is_some() {
            return self.load(Directive::Load, goal, None, module, cursor);
        }
        let Some(directive) = self.program.system.rules.directive(goal) else { return };
        let (first, second) = (goal.arguments().next().unwrap_or(goal), goal.arguments().nth(1));
        match directive {
            Directive::Module => {
                cursor.module = first.atom().unwrap_or(module);
                self.program.files[cursor.file].module = Some(cursor.module);
                self.export(second.unwrap_or(goal), cursor.module);
                second.into_iter().flat_map(Term::items).for_each(|item| self.define_operators(item, cursor));
            }
            Directive::OpenModule => {
                cursor.outer.push(std::mem::replace(&mut cursor.module, first.atom().unwrap_or(module)));
                self.program.module(cursor.module);
                self.add_use(USER, cursor.module);
            }
            Directive::CloseModule => cursor.module = cursor.outer.pop().unwrap_or(module),
            Directive::Export => self.export(first, module),
            Directive::Use => {
                first.items().into_iter().filter_map(Term::atom).for_each(|used| self.add_use(module, used))
            }
            Directive::Load | Directive::Include | Directive::Library => {
                self.load(directive, first, second, module, cursor);
            }
            Directive::LoadWithOptions => {
                let options = second.map(Term::items).unwrap_or_default();
                let imports = options.into_iter().find_map(|option| option.unpack("imports"));
                self.load(Directive::Load, first, imports.map(|[list]| list), module, cursor);
            }
            Directive::Database => {
                let is_read = Location::of(first).is_some_and(|name| self.read_database(&name.path, module));
                self.program.module(module).is_open |= !is_read;
            }
            Directive::Operator => self.define_operators(goal, cursor),
            Directive::Dynamic => self.declare(first, module, |predicate| predicate.is_dynamic = true),
            Directive::Scattered => {
                self.declare(first, module, |predicate| predicate.may_be_scattered = true)
            }
            Directive::Shared => self.declare(first, module, |predicate| predicate.is_shared = true),
            Directive::Pure => self.declare(first, module, |predicate| predicate.is_pure = true),
            Directive::MetaPredicate => {
                first.items().into_iter().for_each(|head| self.declare_modes(head, module))
            }
            Directive::Opaque => self.program.module(module).is_open = true,
            Directive::Inert | Directive::If | Directive::ElseIf | Directive::Else | Directive::EndIf => {}
        }
    }

    fn add_use(&mut self, module: &'static str, used: &'static str) {
        let uses = &mut self.program.module(module).uses;
        if !uses.contains(&used) {
            uses.push(used);
        }
    }

    fn export(&mut self, list: Term, module: &'static str) {
        self.program.module(module).exports.extend(list.items().into_iter().filter_map(Term::indicator));
    }

    fn define_operators(&mut self, goal: Term, cursor: &Cursor) {
        for operator @ (priority, kind, name) in operators_of(goal) {
            self.operators.define(priority, kind, name);
            self.program
                .library_operators
                .extend(self.program.files[cursor.file].is_library.then_some(operator));
        }
    }

    fn declare(&mut self, list: Term, module: &'static str, change: fn(&mut Predicate)) {
        let (list, module) = list.unqualified(module);
        for (item, module) in list.items().into_iter().map(|item| item.unqualified(module)) {
            item.indicator()
                .into_iter()
                .for_each(|indicator| change(self.program.predicate((module, indicator))));
        }
    }

    fn declare_modes(&mut self, head: Term, module: &'static str) {
        let (head, module) = head.unqualified(module);
        let mode =
            |mode: Term| mode.integer().and_then(|extra| char::from_digit(extra as u32, 10)).unwrap_or('?');
        if let Some((name, arity)) = head.parts() {
            self.program.predicate((module, Indicator(name, arity))).modes =
                head.arguments().map(mode).collect();
        }
    }

    fn load(
        &mut self,
        directive: Directive,
        names: Term,
        list: Option<Term>,
        module: &'static str,
        cursor: &Cursor,
    ) {
        // What a library loads matters only if it passes some of that on.
        let exports = &self.program.module(module).exports;
        let is_passed_on = list
            .into_iter()
            .flat_map(Term::items)
            .filter_map(Term::indicator)
            .any(|item| exports.contains(&item));
        if self.program.files[cursor.file].is_library && directive == Directive::Load && !is_passed_on {
            return;
        }
        for name in names.items() {
            let (name, module) = self.unqualified(name, module);
            let Some(file) = self.locate(directive, name, cursor) else {
                self.program.module(module).is_open = true;
                self.lacks_operators = true;
                continue;
            };
            self.read_file(file, module);
            let Some(source) = self.program.files[file].module else { continue };
            match list.and_then(Term::elements) {
                None => self.import_all(file, module),
                Some(items) => {
                    for (item, indicator) in
                        items.into_iter().filter_map(|item| Some((item, item.indicator()?)))
                    {
                        self.program.module(module).imports.insert(indicator, source);
                        if self.is_certain(cursor) {
                            let place = Place { file: cursor.file, span: item.span() };
                            self.program.imports.push(Import { place, key: (module, indicator), source });
                        }
                    }
                }
            }
            if self.program.files[file].is_library && self.program.module(source).is_expanded {
                self.program.module(module).is_expanded = true;
            }
        }
    }

    /// Imports the exports of a file's module, if it has one.
    pub fn import_all(&mut self, file: usize, module: &'static str) {
        let Some(source) = self.program.files[file].module else { return };
        let exports: Vec<_> = self.program.module(source).exports.iter().copied().collect();
        self.program.module(module).imports.extend(exports.iter().map(|indicator| (*indicator, source)));
    }

    /// The file that a term names. One that is plainly named and missing is a fault.
    fn locate(&mut self, directive: Directive, name: Term, cursor: &Cursor) -> Option<usize> {
        let rules = self.program.system.rules;
        let mut location = Location::of(name)?;
        location.alias = location.alias.or((directive == Directive::Library).then_some(LIBRARY));
        let (path, is_library) = (&location.path, location.alias == Some(LIBRARY));
        let embedded = is_library.then(|| self.library(path)).flatten();
        let found =
            embedded.or_else(|| self.search_paths.paths(&location).iter().find_map(|path| self.find(path)));
        // Such a dialect also searches directories that a program names as it runs.
        let may_be_elsewhere = rules.modules == Modules::Sections
            || path == USER
            || path.starts_with(['$', '~'])
            || location.alias.is_some_and(|alias| !is_library || self.search_paths.defines(alias));
        if found.is_none() && !may_be_elsewhere && self.is_certain(cursor) {
            let mut message =
                format!("The {} {path} is not found.", if is_library { "library" } else { "file" });
            message
                .extend(rules.superseded.library(path).filter(|_| is_library).map(|help| format!(" {help}")));
            let place = Place { file: cursor.file, span: name.span() };
            self.program.faults.push(Fault { kind: FaultKind::MissingFile, place, message });
        }
        found
    }
}

/// What an `op/3` goal declares.
pub fn operators_of(goal: Term) -> Vec<(u16, OperatorKind, &'static str)> {
    if let Some([priority, kind, names]) = goal.unpack("op")
        && let Some(priority @ 0..=1200) = priority.integer()
        && let Some(kind) = kind.atom().and_then(OperatorKind::from_name)
    {
        let names = names.items().into_iter().filter_map(|name| name.unqualified(USER).0.atom());
        return names.map(|name| (priority as u16, kind, name)).collect();
    }
    Vec::new()
}
