//! Modules: opening and closing them, exports, use lists and module closures.

use rustc_hash::FxHashSet;
use trilogue_engine::{
    Atom, Call, Functor, Machine, ModuleId, Outcome, Problem, Scope, Stop, Term, builtins,
};

use crate::database::indicators;

/// The modules of the original system, which every module uses.
const SYSTEM_MODULES: [&str; 3] = ["builtins", "sio", "debugger"];

#[derive(Default)]
pub struct Modules {
    /// The modules that are open, the innermost last. Clauses go into `user` when there is none.
    pub open: Vec<ModuleId>,
    pub declared: FxHashSet<ModuleId>,
}

/// The module into which clauses are loaded now.
pub fn current(machine: &mut Machine) -> ModuleId {
    machine.state::<Modules>().open.last().copied().unwrap_or(ModuleId::USER)
}

/// The name by which programs know the scope's module.
pub fn name(machine: &Machine, scope: Scope) -> Atom {
    if scope == machine.system_scope(scope) {
        Atom::new("builtins")
    } else {
        machine.module(scope.module).name
    }
}

/// A scope for each module that a program of this scope's dialect can name, oldest first.
pub fn all(machine: &Machine, scope: Scope) -> Vec<Scope> {
    machine.modules().map(|module| scope.in_module(module)).collect()
}

pub fn is_system(machine: &Machine, scope: Scope) -> bool {
    SYSTEM_MODULES.contains(&name(machine, scope).name())
}

/// Whether the scope's module exists for programs, and was not only named in a goal.
pub fn is_declared(machine: &mut Machine, scope: Scope) -> bool {
    scope.module == ModuleId::USER
        || is_system(machine, scope)
        || machine.state::<Modules>().declared.contains(&scope.module)
}

/// Opens a module. A new one sees what `user` exports, and `user` sees what it exports.
pub fn open(machine: &mut Machine, name: Atom, scope: Scope) {
    let module = machine.module_named(name);
    let system = machine.dialect(scope).system;
    let modules = machine.state::<Modules>();
    modules.open.push(module);
    if module != system && modules.declared.insert(module) {
        machine.use_module(module, ModuleId::USER);
        machine.use_module(ModuleId::USER, module);
        // What a program adds to a module of the system is seen everywhere.
        for name in SYSTEM_MODULES {
            let used = machine.module_named(Atom::new(name));
            if used != system {
                machine.use_module(module, used);
            }
        }
    }
}

/// Closes the innermost module, and says whether one was open.
pub fn close(machine: &mut Machine) -> bool {
    machine.state::<Modules>().open.pop().is_some()
}

/// Exports each `Name/Arity` of a list or a conjunction.
pub fn export(machine: &mut Machine, specification: Term, scope: Scope) -> Result<(), Stop> {
    for (functor, scope) in indicators(machine, specification, scope)? {
        machine.export(scope.module, functor);
    }
    Ok(())
}

/// Adds each module of a conjunction to the scope's use list.
pub fn add_uses(machine: &mut Machine, names: Term, scope: Scope) -> Result<(), Stop> {
    for name in names.operands(Atom::COMMA) {
        let used = machine.module_named(name.as_atom().ok_or_else(|| Problem::expected("atom", name))?);
        if used != machine.dialect(scope).system {
            machine.use_module(scope.module, used);
        }
    }
    Ok(())
}

builtins!(
    /// `curmod(?Module)`: The call stands in Module.
    fn curmod(call: &mut Call) -> Outcome {
        call.unify(0, name(call, call.scope()))
    }

    /// `modules(?Module, ?Uses)`: Uses are the modules in which Module seeks what it does not define.
    fn modules(call: &mut Call) -> Outcome {
        let mut rows = Vec::new();
        for scope in all(call, call.scope()) {
            if !is_declared(call, scope) {
                continue;
            }
            let uses = call.module(scope.module).uses().iter().rev().map(|used| scope.in_module(*used));
            let own = uses.filter(|used| used.module != ModuleId::USER && !is_system(call, *used));
            let mut uses: Vec<Atom> = own.map(|used| name(call, used)).collect();
            uses.extend(
                [Atom::new("builtins"), Atom::USER].into_iter().filter(|used| *used != name(call, scope)),
            );
            rows.push([
                name(call, scope).into(),
                call.list_onto(uses.into_iter().map(Term::from), Term::NIL),
            ]);
        }
        call.unify_each(0, &rows)
    }

    /// `create_new_module(+Module)`: Opens Module, as `module Module.` in a file does.
    fn create_new_module(call: &mut Call) -> Outcome {
        let name = call.atom(0)?;
        let scope = call.scope();
        open(call, name, scope);
        Ok(true)
    }

    /// `endmodule`: Closes the module that was opened last.
    fn endmodule(call: &mut Call) -> Outcome {
        Ok(close(call))
    }

    /// `export(:Procedures)`: Exports each `Name/Arity` from the calling module.
    fn export_procedures(call: &mut Call) -> Outcome {
        let specification = call.term(0);
        let scope = call.scope();
        export(call, specification, scope).map(|()| true)
    }

    /// `use(:Modules)`: Lets the calling module see what these modules export.
    fn use_modules(call: &mut Call) -> Outcome {
        let names = call.term(0);
        let scope = call.scope();
        add_uses(call, names, scope).map(|()| true)
    }

    /// `module_closure(+Name, +Arity)`, `module_closure(+Name, +Arity, +Procedure)`: Defines and exports
    /// Name/Arity, to call Procedure, by default Name itself, with the caller's module as a further,
    /// first argument.
    fn module_closure(call: &mut Call) -> Outcome {
        let name = call.atom(0)?;
        let arity = call.count(1)?;
        let scope = call.scope();
        let target = if call.arity() == 3 { call.atom(2)? } else { name }.keep();
        if arity >= trilogue_engine::machine::MAX_PROCEDURE_ARITY {
            return Err(Problem::Representation("max_arity").at(1));
        }
        let id = call.define(scope, Functor::new(name, arity));
        call.change_procedure(id, |procedure| procedure.closure = Some(target));
        call.export(scope.module, Functor::new(name, arity));
        Ok(true)
    }
);
