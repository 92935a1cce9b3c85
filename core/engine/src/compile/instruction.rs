//! The instruction set: what the compiler produces, and a back end consumes.

use std::rc::Rc;

use crate::arithmetic::Evaluable;
use crate::builtins::{Kinds, Orders};
use crate::database::Link;
use crate::interpreter::Code;
use crate::machine::REGISTERS;
use crate::term::NumberOrder;
use crate::{Builtin, Functor, ProcedureId, Record, Scope, Term};

pub type Register = u16;

/// Breaks cycles among the moves before a call, and takes values that no one wants. No argument is here.
pub const SCRATCH: Register = 255;
/// Where an instruction leaves two operands for its own slow path.
pub(crate) const OPERANDS: usize = REGISTERS - 2;

/// Where a variable lives: in a register, or in the frame if it must outlast a call.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Slot {
    X(Register),
    Y(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Source {
    Slot(Slot),
    /// An atom or an integer whose cell fits in 32 bits.
    Constant(Term),
}

/// One argument of a compound term.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operand {
    /// The first occurrence of a variable.
    New(Slot),
    Old(Source),
}

/// One or two arguments: an instruction takes them in pairs.
pub type Pair = (Operand, Option<Operand>);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Label(pub usize);

impl Label {
    /// Where a clause's tests go that have no other arm. Only slow paths come after it.
    pub const FAILURE: Label = Label(0);
}

/// Where clause selection goes next.
#[derive(Clone)]
pub enum Target {
    Label(Label),
    Clause(Rc<Code>),
    Fail,
}

/// What is live at a point in a clause where other goals may have to run first.
#[derive(Clone, Debug)]
pub struct Live {
    pub registers: Vec<Register>,
    /// `None` if the clause has no frame.
    pub slots: Option<Vec<u32>>,
}

/// A term that clause selection looks at.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Path {
    Argument(u8),
    /// An argument of an argument.
    Inside(u8, u8),
    Constant(Term),
}

/// A test that opens a clause, and that can be made before the clause is tried.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Guard {
    pub operand: Path,
    pub test: Test,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Test {
    /// Decided only if both operands are small integers.
    Compare(Orders, Path),
    Kind(Kinds),
}

/// An instruction with a `slow` label covers the usual cases, and goes there, having changed nothing, for
/// the rest. One with `live` first runs any goals that have been woken.
#[derive(Clone)]
pub enum Instruction {
    Label(Label),
    Jump(Label),
    Fail,

    // Choosing a clause.
    /// Goes by the key of a term: `open` if it is unbound or missing, and `other` if no case has it.
    Switch {
        path: Path,
        cases: Vec<(u64, Target)>,
        open: Target,
        other: Target,
    },
    /// Goes on if the test cannot be decided.
    Guard {
        guard: Guard,
        holds: Target,
        fails: Target,
    },
    /// Pushes a choice point whose alternative is the next instruction.
    TryClause {
        arity: usize,
        target: Target,
    },
    RetryClause {
        arity: usize,
        target: Target,
    },
    TrustClause {
        arity: usize,
        target: Target,
    },
    EnterClause(Target),
    Search(ProcedureId),

    // Frames and calls.
    /// Makes a frame, puts the cut level in its first slot if asked, and saves up to three arguments.
    Allocate {
        slots: usize,
        saves_level: bool,
        saves: Vec<(u32, Register)>,
    },
    /// Up to three arguments go into the frame.
    Save(Vec<(u32, Register)>),
    /// Up to three argument registers are set, one after another.
    Move(Vec<(Register, Source)>),
    Call {
        moves: Vec<(Register, Source)>,
        link: &'static Link,
        live: Vec<u32>,
    },
    /// The last call of a clause.
    Execute {
        moves: Vec<(Register, Source)>,
        link: &'static Link,
        deallocates: bool,
    },
    Proceed {
        deallocates: bool,
    },
    Builtin {
        builtin: &'static Builtin,
        link: &'static Link,
        arguments: Vec<Source>,
        otherwise: Option<Label>,
        live: Live,
    },

    // Choices within a clause.
    /// Pushes a choice point, having put the one before it in `level`.
    Try {
        level: Option<u32>,
        alternative: Label,
        live: Live,
    },
    Trust,
    /// Remembers the newest choice point.
    Mark {
        level: Slot,
        live: Live,
    },
    /// With no level, cuts to where the procedure was called.
    Cut {
        level: Option<Slot>,
        live: Live,
    },
    SoftCut {
        level: Slot,
        live: Live,
    },

    // Terms.
    Copy {
        target: Slot,
        source: Slot,
    },
    Constant {
        target: Slot,
        value: Term,
    },
    Float {
        target: Register,
        value: f64,
    },
    /// Puts one new variable in two places, which may be the same.
    Fresh(Slot, Slot),
    GetConstant {
        source: Slot,
        value: Term,
    },
    GetValue(Slot, Slot),
    /// Reads the term in a register, or builds it if that is unbound.
    GetCompound {
        register: Register,
        functor: Functor,
        first: Pair,
    },
    GetArguments(Pair),
    PutCompound {
        register: Register,
        functor: Functor,
        first: Pair,
    },
    PutArguments(Pair),
    /// Copies a record whose roots are its variables, which are the operands, and then the term.
    Build {
        register: Register,
        record: Record,
        operands: Vec<Operand>,
    },
    /// Makes sure of the heap's margin again, in a clause that builds a great deal.
    Reserve,

    // Builtins in line.
    Kind {
        source: Slot,
        kinds: Kinds,
        otherwise: Label,
        live: Live,
    },
    Identical {
        left: Slot,
        right: Source,
        expected: bool,
        otherwise: Label,
        live: Live,
    },
    Order {
        left: Slot,
        right: Slot,
        orders: Orders,
        numbers: NumberOrder,
        otherwise: Label,
        live: Live,
    },
    /// Goes to `otherwise` if the term is bound and has another key.
    Key {
        source: Slot,
        key: u64,
        otherwise: Label,
    },
    Compare {
        left: Source,
        right: Source,
        orders: Orders,
        otherwise: Label,
        slow: Label,
    },
    /// `primitive` says whether the evaluable's own instruction may be used.
    Calculate {
        evaluable: &'static Evaluable,
        primitive: bool,
        scope: Scope,
        target: Slot,
        operands: Vec<Source>,
        slow: Label,
    },
    ThreeWay {
        target: Slot,
        left: Slot,
        right: Slot,
        numbers: NumberOrder,
        slow: Label,
    },
    Argument {
        target: Slot,
        position: Source,
        term: Slot,
        slow: Label,
    },
    Functor {
        name: Slot,
        arity: Slot,
        term: Slot,
        slow: Label,
    },
}

impl Instruction {
    /// How many cells of threaded code it takes. A continuation has a description of the frame before it.
    pub fn length(&self) -> usize {
        match self {
            Instruction::Label(_) => 0,
            Instruction::Call { .. } | Instruction::Try { .. } => 2,
            _ => 1,
        }
    }

    /// Where it may go within a clause, other than on or to its slow path.
    pub fn branch(&self) -> Option<Label> {
        match *self {
            Instruction::Jump(otherwise)
            | Instruction::Kind { otherwise, .. }
            | Instruction::Identical { otherwise, .. }
            | Instruction::Order { otherwise, .. }
            | Instruction::Key { otherwise, .. }
            | Instruction::Compare { otherwise, .. } => Some(otherwise),
            Instruction::Builtin { otherwise, .. } => otherwise,
            _ => None,
        }
    }
}

impl From<Slot> for Source {
    fn from(slot: Slot) -> Source {
        Source::Slot(slot)
    }
}
