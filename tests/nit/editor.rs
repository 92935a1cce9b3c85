//! The language server.

use crate::Project;

#[test]
fn an_editor_gets_diagnostics_definitions_references_and_hover() {
    let at_call = r#""params":{"textDocument":{"uri":"file:///m.pl"},"position":{"line":0,"character":5}}"#;
    let messages = [
        r#""id":1,"method":"initialize","params":{}"#.to_owned(),
        r#""method":"initialized","params":{}"#.to_owned(),
        r#""method":"textDocument/didOpen","params":{"textDocument":{"uri":"file:///m.pl","text":"p :- q, ghost.\nq.\n"}}"#.to_owned(),
        format!(r#""id":2,"method":"textDocument/definition",{at_call}"#),
        format!(r#""id":3,"method":"textDocument/references",{at_call}"#),
        format!(r#""id":4,"method":"textDocument/hover",{at_call}"#),
        r#""id":5,"method":"shutdown""#.to_owned(),
        r#""method":"exit""#.to_owned(),
    ];
    let framed =
        messages.map(|message| format!("Content-Length: {}\r\n\r\n{{{message}}}", message.len() + 2));
    let (status, output) = Project::with(&[]).feed("--lsp", &framed.concat());
    let replies: Vec<_> = output.split("Content-Length").skip(2).collect();
    assert_eq!((status, replies.len()), (0, 5), "{output}");
    let expected = [
        "ghost/0 is not defined.",
        r#""start":{"character":0,"line":1}"#,
        r#""start":{"character":5,"line":0}"#,
        "q/0: 1 clause(s) in module user.",
    ];
    for (reply, expected) in replies.iter().zip(expected) {
        assert!(reply.contains(expected), "{reply}");
    }
}
