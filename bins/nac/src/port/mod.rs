//! Porting a program to another system.
//!
//! What each builtin becomes is data, in `porting/`. A [`plan::Plan`] applies those rules to a clause, and
//! [`render`] writes only the terms that change. A first pass over the program finds the [`Traits`] on which rules
//! depend, and a second makes the edits.

mod assembly;
mod conditions;
mod declarations;
mod directives;
mod hazards;
mod interludes;
mod layout;
mod libraries;
mod meaning;
mod names;
mod plan;
mod render;
mod route;
mod runtime;
mod scopes;
mod survey;
mod table;

use std::path::Path;

use rustc_hash::FxHashSet;
use trilogue_analysis::rules::Modules;
use trilogue_analysis::{Clause, Dialect, Edit, Indicator, Place, Program, System, Term, operators_of};
use trilogue_syntax::Operators;

pub use route::Target;

use crate::output::relative_paths;
use crate::rewrite::{Rewrite, top};
use crate::spelling;
use declarations::Guards;
use libraries::{Catalogue, Libraries};
use names::Renames;
use plan::{Action, Plan, Role};
use survey::{Traits, Usage};
use table::Table;

/// The name of the file that holds the support predicates of a project, without its suffix.
const SHARED_FILE: &str = "ported_support";

/// What holds for a whole run, of the program and of the libraries that it borrows from.
struct Setting<'a> {
    source: &'a System,
    /// The dialect of ours whose tokens the target reads alike.
    target: &'a System,
    goal: Target,
    table: Table,
    libraries: Libraries,
    traits: Traits,
    /// The predicates that the program defines, in any module.
    defined: FxHashSet<Indicator>,
    /// Whether the target is a later release of the source.
    is_successor: bool,
    keeps_modules: bool,
    /// Whether every file of the program is being ported.
    has_every_file: bool,
}

impl Setting<'_> {
    fn atom(&self, name: &str) -> String {
        spelling::atom(self.target, name)
    }

    fn string(&self, text: &str) -> String {
        let escaped = |character: char| match character {
            '"' => "\\\"".to_owned(),
            '\\' | '\0'..' ' | '\x7f' => {
                self.atom(&format!(" {character}"))[2..].trim_end_matches('\'').to_owned()
            }
            _ => character.to_string(),
        };
        format!("\"{}\"", text.chars().map(escaped).collect::<String>())
    }

    fn has_closures(&self) -> bool {
        self.target.builtins.contains_key(&Indicator("call", 2))
    }

    fn is_reserved(&self, indicator: Indicator) -> bool {
        self.table.reserved.contains(&indicator)
            || self.table.support.contains_key(&indicator)
            || runtime::TABLES.contains(&indicator)
            || self.table.target_operators.is_none() && self.target.builtins.contains_key(&indicator)
    }
}

/// Ports the clauses of a program or of a library.
struct Porter<'a> {
    setting: &'a Setting<'a>,
    program: &'a Program<'a>,
    renames: &'a Renames,
    guards: &'a Guards<'a>,
    /// The operators of each system, after the clauses so far.
    operators: Operators,
    source_operators: Operators,
    /// The predicates of the library, if this is one.
    own_library: Option<&'a Catalogue>,
}

struct PortedClause {
    text: Option<String>,
    warnings: Vec<(Place, String)>,
    needs_support: bool,
}

impl<'a> Porter<'a> {
    fn new(
        setting: &'a Setting<'a>,
        program: &'a Program<'a>,
        renames: &'a Renames,
        guards: &'a Guards<'a>,
    ) -> Porter<'a> {
        let operators = setting.table.target_operators.as_ref().unwrap_or(&setting.target.operators).clone();
        let source_operators = setting.source.operators.clone();
        let mut porter =
            Porter { setting, program, renames, guards, operators, source_operators, own_library: None };
        for (priority, kind, name) in &program.library_operators {
            porter.operators.define(*priority, *kind, name);
            porter.source_operators.define(*priority, *kind, name);
        }
        porter
    }

    fn obey_operators(&mut self, clause: &Clause) {
        let goals = clause.conjuncts().into_iter().filter(|_| clause.key.is_none());
        let exported = |goal: Term<'_>| {
            goal.unpack("module").map_or_else(
                || operators_of(goal),
                |[_, list]| list.items().into_iter().flat_map(operators_of).collect(),
            )
        };
        for (priority, kind, name) in goals.flat_map(exported) {
            self.operators.define(priority, kind, name);
            self.source_operators.define(priority, kind, name);
        }
    }

    /// Whether a call of a predicate that is not defined may do something else on the target.
    fn is_undefined_noticed(&self, indicator: Indicator, is_guarded: bool) -> bool {
        let setting = self.setting;
        is_guarded
            || self.own_library.is_some()
            || setting.table.setting("undefined_differs").is_some()
            || setting.source.libraries.contains_key(&indicator)
            || !setting.keeps_modules && setting.defined.contains(&indicator)
    }

    fn clause(&self, clause: &Clause, hazards: &[hazards::Hazard], usage: &mut Usage) -> PortedClause {
        let mut plan = Plan::new(self, clause, usage);
        for (id, message) in hazards {
            let is_written = plan.decisions[*id as usize].seat.is_some();
            plan.warn(
                if is_written { clause.sentence.term(*id) } else { clause.sentence.root() },
                message.clone(),
            );
        }
        let is_rewritten = plan.decisions.iter().any(|decision| {
            let is_body =
                decision.seat.is_some_and(|seat| !matches!(seat.role, Role::Sentence | Role::Definition(_)));
            is_body && (decision.wrapping.is_some() || !matches!(decision.action, Action::Keep))
        });
        if is_rewritten || clause.is_grammar_rule {
            plan.usage.rewritten.extend(clause.key);
        }
        let warned = clause.sentence.terms().zip(&plan.decisions);
        let warnings = warned
            .filter_map(|(term, decision)| Some((clause.place(term), decision.warning.clone()?)))
            .collect();
        PortedClause { text: render::render(&plan), warnings, needs_support: plan.needs_support }
    }
}

/// The edits that port the chosen files. With `is_shared`, the support predicates get a file of their own.
pub fn port(
    program: &Program,
    chosen: &[usize],
    goal: Target,
    is_shared: bool,
    dialects: &[Dialect],
) -> Result<Rewrite, String> {
    let source = program.system;
    if source.profile.name == goal.name()
        || !goal.is_standard() && route::family(source.profile.name) == goal.name()
    {
        return Ok(Rewrite::default());
    } else if chosen.len() > 1 && !is_shared {
        return Err("several files are ported with --out-dir".to_owned());
    }
    let system = |name: &str| {
        Dialect::named(name, dialects).and_then(|dialect| System::new(dialect.profile, dialect.rules))
    };
    let target = system(&goal.dialect())?;
    let other = (!goal.is_standard()).then(|| system(route::TABLE_DIALECT)).transpose()?;
    let mut setting = Setting {
        source,
        target: &target,
        goal,
        table: Table::read(&goal.route(source.profile.name), other.as_ref().unwrap_or(&target))?,
        libraries: Libraries::default(),
        traits: Traits::new(program),
        defined: program.definitions().map(|(key, ..)| key.1).collect(),
        is_successor: route::family(source.profile.name) == goal.name(),
        keeps_modules: source.rules.modules == Modules::Files && goal.is_standard(),
        has_every_file: is_shared,
    };
    let renames = names::renames(program, !setting.keeps_modules, |indicator| setting.is_reserved(indicator));
    let guards = Guards::new(program);
    let pass = |setting: &Setting| {
        let mut usage = Usage::default();
        (Porter::new(setting, program, &renames, &guards).clauses(chosen, &mut usage), usage)
    };

    let first = pass(&setting).1;
    setting.traits.learn(first);
    setting.libraries = Libraries::default();
    setting.traits.translates_goals = setting.table.setting("calls_differ").is_some()
        || !Porter::new(&setting, program, &renames, &guards).late_goals().values().all(Vec::is_empty);
    let ((mut rewrite, deadlines), mut usage) = pass(&setting);

    // The run-time tables depend on the names that the support needs, and the other way round.
    let (needs, has_strings) = (std::mem::take(&mut usage.needs), usage.has_strings);
    setting.traits.learn(usage);
    let support = loop {
        let mut porter = Porter::new(&setting, program, &renames, &guards);
        program.clauses.iter().for_each(|clause| porter.obey_operators(clause));
        let support = porter.support(needs.iter().copied());
        if !setting.traits.extend(&support.usage) {
            break support.text(source.profile.name);
        }
    };
    let porter = Porter::new(&setting, program, &renames, &guards);
    porter.finish(chosen, &mut rewrite, (support, deadlines), has_strings);
    Ok(rewrite)
}

impl Porter<'_> {
    /// Adds what goes before and after the clauses of each file.
    fn finish(
        &self,
        chosen: &[usize],
        rewrite: &mut Rewrite,
        (support, deadlines): (Option<String>, assembly::Deadlines),
        has_strings: bool,
    ) {
        let (program, table) = (self.program, &self.setting.table);
        let mut declarations = self.missing_declarations(chosen[0]);
        let is_shared = self.setting.has_every_file;
        rewrite.suffix = self.setting.target.profile.suffixes.first().copied();
        for (&index, path) in chosen.iter().zip(relative_paths(program, chosen)) {
            let (file, mut header, mut first) = (&program.files[index], String::new(), Vec::new());
            self.interludes(index, rewrite);
            let has_borrowed_strings = support.as_ref().is_some_and(|support| support.contains('"'));
            header.extend(table.setting("strings").filter(|_| has_strings || has_borrowed_strings));
            if let Some(loader) = table.setting("load").filter(|_| is_shared && support.is_some()) {
                let way = "../".repeat(path.components().count() - 1) + SHARED_FILE;
                header += &loader.replace("FILE", &self.setting.atom(&way));
            }
            header.extend(declarations.remove(&index));
            let (start, lead) = self.header_place(index);
            let is_conditional = program.conditionals.iter().any(|clause| clause.file == index);
            match (support.as_ref().filter(|_| !is_shared), deadlines.get(&index)) {
                (None, _) => {}
                (Some(support), Some(_)) if is_conditional => header += &format!("{support}\n"),
                (Some(support), Some(&deadline)) => rewrite.insert(index, deadline, format!("{support}\n")),
                (Some(support), None) => {
                    rewrite.insert(index, assembly::end_of_clauses(file), format!("\n{support}"))
                }
            }
            if let Some(declaration) = table.setting("encoding").filter(|_| !file.text.is_ascii()) {
                let name = if str::from_utf8(&file.bytes).is_ok() { "utf8" } else { "iso_latin_1" };
                let is_marked = [&b"\xef\xbb"[..], b"\xff\xfe", b"\xfe\xff"]
                    .iter()
                    .any(|mark| file.bytes.starts_with(mark));
                first.extend(
                    (!is_marked).then(|| Edit::insertion(top(file), declaration.replace("NAME", name))),
                );
            }
            first.extend((!header.is_empty()).then(|| Edit::insertion(start, format!("{lead}{header}"))));
            if !first.is_empty() {
                rewrite.edits.entry(index).or_default().splice(..0, first);
            }
        }
        if let Some(support) = support.filter(|_| is_shared) {
            let path = Path::new(SHARED_FILE).with_extension(rewrite.suffix.unwrap_or_default());
            rewrite.added.push((path, table.setting("strings").unwrap_or_default().to_owned() + &support));
        }
        rewrite.warnings.sort_by_key(|(place, _)| (place.file, place.span.start));
    }
}
