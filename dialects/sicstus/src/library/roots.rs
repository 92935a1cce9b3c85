//! Named mutables, from which a library reaches state that backtracking restores.

use rustc_hash::FxHashMap;
use trilogue_engine::machine::Global;
use trilogue_engine::{Atom, Call, Outcome, Term, builtins};

#[derive(Default)]
struct Roots(FxHashMap<Atom, Global>);

builtins!(
    /// `'$root'(+Name, -Mutable)`: The one mutable of this name, which starts as `[]`.
    fn root(call: &mut Call) -> Outcome {
        let name = call.atom(0)?;
        let known = call.state::<Roots>().0.get(&name).copied();
        let root = known.unwrap_or_else(|| {
            let mutable = call.structure("$mutable", &[Term::NIL, Term::small(0)]);
            let root = call.new_global(mutable);
            call.state::<Roots>().0.insert(name.keep(), root);
            root
        });
        call.unify(1, call.global(root))
    }
);
