//! A term as it is written, in whichever form a host keeps it.

use trilogue_syntax::{Node, NodeId, Tree};

/// What reading a directive without running it needs to know of a term. Its names live for `'a`.
pub trait Subterm<'a>: Copy {
    /// The name and arity of an atom or a compound term.
    fn parts(self) -> Option<(&'a str, usize)>;
    /// An argument of a compound term, from 0.
    fn argument(self, index: usize) -> Self;
    fn integer(self) -> Option<i64>;
    fn is_variable(self) -> bool;
    /// The elements of a list that is written out to its end.
    fn elements(self) -> Option<Vec<Self>>;

    fn atom(self) -> Option<&'a str> {
        self.parts().filter(|(_, arity)| *arity == 0).map(|(name, _)| name)
    }
}

/// One node of a syntax tree.
#[derive(Clone, Copy)]
pub struct TreeNode<'a> {
    pub tree: &'a Tree,
    pub id: NodeId,
}

impl<'a> TreeNode<'a> {
    pub fn root(tree: &'a Tree) -> TreeNode<'a> {
        TreeNode { tree, id: tree.root() }
    }

    fn node(self) -> Node<'a> {
        self.tree.node(self.id)
    }
}

impl<'a> Subterm<'a> for TreeNode<'a> {
    fn parts(self) -> Option<(&'a str, usize)> {
        match self.node() {
            Node::Atom(name) => Some((name, 0)),
            Node::Compound(name, arguments) => Some((name, arguments.len())),
            _ => None,
        }
    }

    fn argument(self, index: usize) -> Self {
        let Node::Compound(_, arguments) = self.node() else { panic!("only a compound term has arguments") };
        TreeNode { id: arguments[index], ..self }
    }

    fn integer(self) -> Option<i64> {
        if let Node::Integer(value) = self.node() { Some(value) } else { None }
    }

    fn is_variable(self) -> bool {
        matches!(self.node(), Node::Variable(_))
    }

    fn elements(self) -> Option<Vec<Self>> {
        match self.node() {
            Node::List(elements, None) => Some(elements.iter().map(|&id| TreeNode { id, ..self }).collect()),
            Node::Atom("[]") => Some(Vec::new()),
            _ => None,
        }
    }
}
