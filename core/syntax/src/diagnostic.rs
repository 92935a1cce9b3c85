//! Showing where in a source something is wrong.

use crate::Position;
use crate::passwords::without_passwords;

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 60;

/// `file:line:column: message`, then the source line and a caret under the place. Ends with a line end.
pub fn render(path: &str, text: &str, position: Position, message: &str) -> String {
    let Position { line, column, .. } = position;
    let (shown, marker) = excerpt(text, position);
    let gutter = " ".repeat(line.to_string().len());
    format!("{path}:{line}:{column}: {message}\n  {line} | {shown}\n  {gutter} | {marker}\n")
}

/// A line with its passwords hidden, and where a column of it then is.
fn masked(line: &str, column: usize) -> (String, usize) {
    let masked = without_passwords(line);
    let unchanged = line.chars().zip(masked.chars()).take_while(|(old, new)| old == new).count();
    let moved = (column + masked.chars().count()).saturating_sub(line.chars().count());
    (masked, if column <= unchanged { column } else { moved.max(unchanged) })
}

/// The source line of a position, clipped if it is long, and a line with a caret under the position.
pub fn excerpt(text: &str, position: Position) -> (String, String) {
    let line = text.split('\n').nth(position.line.saturating_sub(1) as usize).unwrap_or_default();
    // A URL that had been clipped could not be known for one.
    let (line, column) = masked(line, position.column.saturating_sub(1) as usize);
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
