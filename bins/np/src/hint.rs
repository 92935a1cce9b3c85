//! Noticing that a file with syntax errors was written for another dialect.

use std::path::Path;

use trilogue_dialect::{Dialect, Dialects};
use trilogue_engine::Profile;
use trilogue_syntax::decode::decode_source;
use trilogue_syntax::{Node, NodeId, OperatorKind, Operators, ReadOptions, Reader, TextSource, Tree};

/// A dialect in which the file reads without error, if it does not in this one.
pub fn likelier_dialect(path: &Path, dialect: &Dialect, dialects: Dialects) -> Option<&'static Dialect> {
    let bytes = std::fs::read(path).ok()?;
    if reads_cleanly(&bytes, dialect.profile) {
        return None;
    }
    dialects.iter().find(|other| reads_cleanly(&bytes, other.profile))
}

fn reads_cleanly(bytes: &[u8], profile: &Profile) -> bool {
    let Ok(text) = decode_source(bytes.to_vec(), profile.text_model, None) else { return false };
    let (mut source, mut reader) = (TextSource::new(&text), Reader::default());
    let mut operators = Operators::from_table(profile.operators);
    loop {
        match reader.read(&mut source, &ReadOptions::new(&profile.syntax, &operators)) {
            Ok(Some(tree)) => tree.ids().for_each(|id| _ = declare_operators(tree, id, &mut operators)),
            Ok(None) => return true,
            Err(_) => return false,
        }
    }
}

/// Obeys the node if it is a call of `op/3`.
fn declare_operators(tree: &Tree, id: NodeId, operators: &mut Operators) -> Option<()> {
    let Node::Compound("op", &[priority, kind, names]) = tree.node(id) else { return None };
    let (Node::Integer(priority @ 0..=1200), Node::Atom(kind)) = (tree.node(priority), tree.node(kind))
    else {
        return None;
    };
    let names = if let Node::List(names, _) = tree.node(names) { names } else { &[names] };
    for name in names {
        if let Node::Atom(name) = tree.node(*name) {
            operators.define(priority as u16, OperatorKind::from_name(kind)?, name);
        }
    }
    Some(())
}
