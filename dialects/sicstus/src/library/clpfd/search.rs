//! Labeling. Where no Prolog code can tell, the solver searches by itself and variables are bound only at a
//! solution. Otherwise the library branches through choice points, and asks here what to branch on.

use std::time::Duration;

use trilogue_engine::{Call, Outcome, Problem, Term, builtins};
use trilogue_finite::search::{Branching, Decision, Order, Phase, Search, Selection, Step, Strategy};
use trilogue_finite::{Conflict, Signed, Variable, require};

use super::session::{Result, Session, integer, list, misfit, parts};
use crate::statistics::processor_time;

/// Finding out whether Prolog code watches the solver takes a look at every variable. That is not worth it
/// for a search over less than this share of them.
const VARIABLES_PER_LABELED: usize = 500;

pub struct Labeling {
    search: Search,
    deadline: Option<Duration>,
    /// The last solution: the values of the variables and of the objective.
    solution: Option<Vec<i64>>,
    /// The number of choices that led to it.
    choices: i64,
}

impl Labeling {
    fn is_in_time(&self) -> bool {
        self.deadline.is_none_or(|deadline| processor_time() < deadline)
    }
}

/// Reads `phase(Variables, Selection, Branching, Order, Discrepancies)`. The library has checked the options.
fn phase(session: &mut Session, term: Term) -> Result<Phase> {
    let [terms, selection, branching, order, discrepancies] = parts(term, "phase")?;
    let variables = session.variables(terms)?;
    let unbounded = variables.iter().position(|&variable| !session.solver.is_bounded(variable));
    if let Some(term) = unbounded.and_then(|position| terms.elements().nth(position)) {
        return Err(Problem::unbound(term).into());
    }
    let selection = match selection.as_name() {
        Some("min") => Selection::LeastMin,
        Some("max") => Selection::GreatestMax,
        Some("ff") => Selection::SmallestDomain,
        Some("anti_first_fail") => Selection::LargestDomain,
        Some("occurrence") => Selection::MostWatched,
        Some("ffc") => Selection::MostConstrained,
        Some("max_regret") => Selection::GreatestRegret,
        Some("impact") => Selection::MostFailures,
        Some("dom_w_deg") => Selection::MostFailuresPerValue,
        _ => Selection::Leftmost,
    };
    let branching = match branching.as_name() {
        Some("enum") => Branching::Enumerate,
        Some("bisect") => Branching::Bisect,
        _ => Branching::Step,
    };
    let order = match order.as_name() {
        Some("down") => Order::Down,
        Some("median") => Order::Median,
        Some("middle") => Order::Middle,
        _ => Order::Up,
    };
    let discrepancies = discrepancies.as_integer().map(|most| most as usize);
    Ok(Phase { variables, strategy: Strategy { selection, branching, order, discrepancies } })
}

fn objective(session: &mut Session, term: Term) -> Result<Option<Signed>> {
    Ok(match term.parts() {
        Some(("minimize", 1)) => Some(Signed::plain(session.variable(term.argument(0))?)),
        Some(("maximize", 1)) => Some(Signed::negated(session.variable(term.argument(0))?)),
        _ => None,
    })
}

/// Does some work on the labeling that the first argument, `search(Index, Goal)`, refers to.
fn with_labeling(call: &mut Call, work: impl FnOnce(&mut Session, &mut Labeling) -> Result<bool>) -> Outcome {
    let handle = call.term(0);
    let goal = handle.arguments().nth(1).unwrap_or(handle);
    Session::run(call, goal, |session| {
        let [index, _] = parts(handle, "search")?;
        let index = integer(index)? as usize;
        let mut labelings = std::mem::take(&mut session.lasting.labelings);
        let labeling = labelings.get_mut(index).ok_or_else(|| misfit("search", handle).into());
        let outcome = labeling.and_then(|labeling| work(session, &mut labeling.1));
        session.lasting.labelings = labelings;
        outcome
    })
}

fn phase_at<'a>(session: &Session, labeling: &'a Labeling) -> Result<&'a Phase> {
    Ok(labeling
        .search
        .phases
        .get(session.call.count(1)?)
        .ok_or_else(|| misfit("phase", session.call.term(1)))?)
}

builtins!(
    /// `'$fd_search'(-Search, +Goal, +Phases, +Objective, +Milliseconds, -IsObserved)`: Begins a search, which
    /// lasts until the machine backtracks past this. IsObserved is `false` if no Prolog code watches the solver.
    fn begin(call: &mut Call) -> Outcome {
        let [goal, phases, wanted, time] = [1, 2, 3, 4].map(|index| call.term(index));
        Session::run(call, goal, |session| {
            let phases =
                list(phases)?.into_iter().map(|term| phase(session, term)).collect::<Result<Vec<_>>>()?;
            let labeled: usize = phases.iter().map(|phase| phase.variables.len()).sum();
            let is_observed =
                session.solver.variable_count() > VARIABLES_PER_LABELED * labeled || session.is_observed();
            let search = Search::new(phases, objective(session, wanted)?);
            let deadline =
                time.as_integer().map(|time| processor_time() + Duration::from_millis(time as u64));
            let handle =
                session.call.structure("search", &[Term::count(session.lasting.labelings.len()), goal]);
            let labeling = Labeling { search, deadline, solution: None, choices: 0 };
            session.lasting.labelings.push((session.solver.checkpoint(), labeling));
            session.commit();
            Ok(session.call.unify(0, handle)?
                && session.call.unify_name(5, if is_observed { "true" } else { "false" })?)
        })
    }

    /// `'$fd_advance'(+Search, -Status, -Choices)`: Lets the solver search on. Status is `paused`, or else there
    /// is a solution, perhaps with `more` to come or else the `last`. No variable is bound yet.
    fn advance(call: &mut Call) -> Outcome {
        with_labeling(call, |session, labeling| {
            let is_in_time = labeling.is_in_time();
            let search = &mut labeling.search;
            let status = match if is_in_time { search.advance(session.solver) } else { Step::Paused } {
                Step::Exhausted if session.solver.has_overflowed() => return Err(Conflict.into()),
                Step::Exhausted => return Ok(false),
                Step::Paused => "paused",
                Step::Solution if search.has_alternatives() => "more",
                Step::Solution => "last",
            };
            session.commit();
            session.check_memory()?;
            Ok(session.call.unify(1, Term::atom(status))? && session.call.unify_count(2, search.choices())?)
        })
    }

    /// `'$fd_restart'(+Search)`: The solver's next advance is from the start.
    fn restart(call: &mut Call) -> Outcome {
        with_labeling(call, |_, labeling| {
            labeling.search.restart();
            Ok(true)
        })
    }

    /// `'$fd_in_time'(+Search)`: Its time has not run out.
    fn in_time(call: &mut Call) -> Outcome {
        with_labeling(call, |_, labeling| Ok(labeling.is_in_time()))
    }

    /// `'$fd_select'(+Search, +Phase, -Position)`: The variable at this position of a phase is the one to branch
    /// on. This fails if all are fixed. Phases count from 0, and positions from 1.
    fn select(call: &mut Call) -> Outcome {
        with_labeling(call, |session, labeling| {
            let Phase { variables, strategy } = phase_at(session, labeling)?;
            let selected = strategy.selection.select(session.solver, variables);
            let Some(position) = variables.iter().position(|variable| Some(*variable) == selected) else {
                return Ok(false);
            };
            Ok(session.call.unify_count(2, position + 1)?)
        })
    }

    /// `'$fd_branches'(+Search, +Phase, ?Variable, -First, -Second)`: The constraints of the two branches.
    fn branches(call: &mut Call) -> Outcome {
        with_labeling(call, |session, labeling| {
            let strategy = phase_at(session, labeling)?.strategy;
            let term = session.call.term(2);
            let variable = session.variable(term)?;
            if !session.solver.is_bounded(variable) {
                return Err(Problem::unbound(term).into());
            }
            let first = strategy.decide(session.solver, variable);
            for (index, decision) in [(3, first), (4, first.opposite())] {
                let (name, value) = match decision {
                    Decision::Equal(value) => ("#=", value),
                    Decision::Unequal(value) => ("#\\=", value),
                    Decision::AtMost(value) => ("#=<", value),
                    Decision::AtLeast(value) => ("#>=", value),
                };
                let constraint = session.call.structure(name, &[term, Term::small(value)]);
                require(session.call.unify(index, constraint)?)?;
            }
            Ok(true)
        })
    }

    /// `'$fd_improve'(+Search)`: The objective must be better than in any solution so far.
    fn improve(call: &mut Call) -> Outcome {
        with_labeling(call, |session, labeling| {
            labeling.search.demand_improvement(session.solver)?;
            session.propagate()
        })
    }

    /// `'$fd_note_solution'(+Search, +Objective, +Choices)`: Keeps the current values as the best solution.
    fn note_solution(call: &mut Call) -> Outcome {
        with_labeling(call, |session, Labeling { search, solution, choices, .. }| {
            integer(session.call.term(1))?;
            search.note_solution(session.solver);
            let labeled = search.phases.iter().flat_map(|phase| &phase.variables).copied();
            let variables: Vec<Variable> =
                search.objective.map(|objective| objective.variable).into_iter().chain(labeled).collect();
            *solution = Some(variables.into_iter().map(|variable| session.solver.min(variable)).collect());
            *choices = integer(session.call.term(2))?;
            Ok(true)
        })
    }

    /// `'$fd_best_solution'(+Search, -Values, -Choices)`: The values of the objective and of the variables of
    /// each phase, in the last solution that was kept.
    fn best_solution(call: &mut Call) -> Outcome {
        with_labeling(call, |session, labeling| {
            let Some(values) = &labeling.solution else { return Ok(false) };
            let values = session.call.list_onto(values.iter().copied().map(Term::small), Term::NIL);
            Ok(session.call.unify(1, values)? && session.call.unify(2, Term::small(labeling.choices))?)
        })
    }
);
