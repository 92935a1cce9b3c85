//! Showing where in a source something is wrong.

use crate::Position;

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 60;

/// `file:line:column: message`, then the source line and a caret under the place. Ends with a line end.
pub fn render(path: &str, text: &str, position: Position, message: &str) -> String {
    let Position { line, column, .. } = position;
    let (shown, marker) = excerpt(text, position);
    let gutter = " ".repeat(line.to_string().len());
    format!("{path}:{line}:{column}: {message}\n  {line} | {shown}\n  {gutter} | {marker}\n")
}

/// The source line of a position, clipped if it is long, and a line with a caret under the position.
pub fn excerpt(text: &str, position: Position) -> (String, String) {
    let line = text.split('\n').nth(position.line.saturating_sub(1) as usize).unwrap_or_default();
    let column = position.column.saturating_sub(1) as usize;
    let skipped = column.saturating_sub(CONTEXT);
    let visible = |character: char| if character.is_control() && character != '\t' { ' ' } else { character };
    let mut shown = String::from(if skipped > 0 { "..." } else { "" });
    let lead = shown.len() + column - skipped;
    let mut rest = line.chars().skip(skipped);
    shown.extend(rest.by_ref().take(2 * CONTEXT).map(visible));
    // Tabs are kept, so that the caret lines up however wide they are.
    let blanks = shown.chars().take(lead).map(|character| if character == '\t' { '\t' } else { ' ' });
    let marker = blanks.chain(['^']).collect();
    shown.push_str(if rest.next().is_some() { "..." } else { "" });
    (shown, marker)
}
