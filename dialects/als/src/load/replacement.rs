//! Putting a file's clauses where its earlier ones stood. Clauses from elsewhere stay as they are, and within a
//! procedure those of one file stay together.

use rustc_hash::FxHashMap;
use trilogue_engine::database::{ClauseRef, End};
use trilogue_engine::{Atom, Machine, ProcedureId, Stop};

use crate::database::forget_if_emptied;

/// The procedures to which each file has given clauses.
#[derive(Default)]
pub struct Files(pub FxHashMap<Atom, Vec<ProcedureId>>);

pub fn is_loaded(machine: &mut Machine, file: Atom) -> bool {
    machine.state::<Files>().0.contains_key(&file)
}

/// One load of a file.
pub struct Replacement {
    pub file: Atom,
    /// For each procedure of the file, how many clauses from elsewhere come before the file's own.
    places: FxHashMap<ProcedureId, usize>,
}

impl Replacement {
    /// Begins a load, and erases what the file gave before if it `replaces` that.
    pub fn begin(machine: &mut Machine, file: Atom, replaces: bool) -> Replacement {
        let mut replacement = Replacement { file, places: FxHashMap::default() };
        let earlier = machine.state::<Files>().0.entry(file).or_default();
        for id in if replaces { std::mem::take(earlier) } else { Vec::new() } {
            let mut clauses = machine.clauses(id);
            if let Some(place) = clauses.iter().position(|clause| replacement.owns(*clause)) {
                replacement.places.insert(id, place);
                clauses.retain(|clause| replacement.owns(*clause));
                for clause in clauses {
                    machine.erase(clause);
                }
                forget_if_emptied(machine, id);
            }
        }
        replacement
    }

    fn owns(&self, clause: ClauseRef) -> bool {
        clause.origin().is_some_and(|origin| origin.file == self.file)
    }

    /// Notes that the file is about to give the procedure a clause.
    pub fn note(&mut self, machine: &Machine, id: ProcedureId) {
        self.places.entry(id).or_insert_with(|| machine.procedure(id).clause_count());
    }

    /// Ends the load: clauses from elsewhere that belong after the file's are moved behind them.
    pub fn finish(&self, machine: &mut Machine) -> Result<(), Stop> {
        let procedures = machine.state::<Files>().0.entry(self.file).or_default();
        procedures.extend(self.places.keys());
        for (&id, &place) in &self.places {
            let clauses = machine.clauses(id);
            let Some(last_own) = clauses.iter().rposition(|clause| self.owns(*clause)) else { continue };
            let others = clauses.iter().enumerate().skip(place).filter(|(_, clause)| !self.owns(**clause));
            let later: Vec<(usize, &ClauseRef)> = others.collect();
            if later.first().is_some_and(|(index, _)| *index < last_own) {
                later.into_iter().try_for_each(|(_, clause)| move_to_end(machine, *clause))?;
            }
        }
        Ok(())
    }
}

fn move_to_end(machine: &mut Machine, clause: ClauseRef) -> Result<(), Stop> {
    let terms = machine.clause_terms(clause);
    machine.add_clause(clause.procedure(), terms, clause.scope(), End::Back, clause.origin())?;
    machine.erase(clause);
    Ok(())
}
