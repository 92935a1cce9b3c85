//! The syntax tree of one clause: a flat list of nodes, each after its children.

use std::ops::Range;

use num_bigint::BigInt;

use crate::{Number, Span, Text};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Node<'a> {
    /// An index into [`Tree::variables`].
    Variable(usize),
    Atom(&'a str),
    Integer(i64),
    BigInteger(&'a BigInt),
    Float(f64),
    DoubleQuoted(&'a str),
    BackQuoted(&'a str),
    Compound(&'a str, &'a [NodeId]),
    /// A list in brackets: its elements, and what follows the bar.
    List(&'a [NodeId], Option<NodeId>),
}

pub(crate) enum Stored {
    Variable(usize),
    Atom(Text),
    Number(Number),
    DoubleQuoted(Text),
    BackQuoted(Text),
    Compound(Text, Range<u32>),
    List(Range<u32>, Option<NodeId>),
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub(crate) name: Text,
    pub occurrences: u32,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Comment {
    /// With its delimiters, but not the line end.
    pub text: String,
    pub span: Span,
}

#[derive(Default)]
pub struct Tree {
    /// The text of every name and string, one after another.
    pub(crate) text: String,
    pub(crate) nodes: Vec<(Stored, Span)>,
    pub(crate) children: Vec<NodeId>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) comments: Vec<Comment>,
}

impl Tree {
    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.nodes.clear();
        self.children.clear();
        self.variables.clear();
        self.comments.clear();
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Every node, children before their parents.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    #[inline]
    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        let children = |range: &Range<u32>| &self.children[range.start as usize..range.end as usize];
        match &self.nodes[id.index()].0 {
            Stored::Variable(index) => Node::Variable(*index),
            Stored::Atom(name) => Node::Atom(name.within(&self.text)),
            Stored::Number(Number::Integer(value)) => Node::Integer(*value),
            Stored::Number(Number::BigInteger(value)) => Node::BigInteger(value),
            Stored::Number(Number::Float(value)) => Node::Float(*value),
            Stored::DoubleQuoted(text) => Node::DoubleQuoted(text.within(&self.text)),
            Stored::BackQuoted(text) => Node::BackQuoted(text.within(&self.text)),
            Stored::Compound(name, arguments) => Node::Compound(name.within(&self.text), children(arguments)),
            Stored::List(elements, tail) => Node::List(children(elements), *tail),
        }
    }

    /// Includes any parentheses round the term.
    #[inline]
    pub fn span(&self, id: NodeId) -> Span {
        self.nodes[id.index()].1
    }

    /// In order of first occurrence. Each `_` is one of its own.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    pub fn variable_name(&self, index: usize) -> &str {
        self.variables[index].name.within(&self.text)
    }

    /// The comments in the clause and before it, if they were asked for.
    pub fn comments(&self) -> &[Comment] {
        &self.comments
    }
}
