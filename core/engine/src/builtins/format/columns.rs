//! Column stops, and the padding that fills the space up to one.

/// Formatted text, with what is known of its last line.
pub(super) struct Columns {
    pub(super) text: String,
    /// How many characters the line had before the text began.
    first_column: usize,
    /// The last stop: where it is in the text, and its column.
    stop: (usize, usize),
    /// The places in the text since that stop where padding may go, each with its character.
    fills: Vec<(usize, char)>,
}

impl Columns {
    pub(super) fn new(first_column: usize) -> Columns {
        Columns { text: String::new(), first_column, stop: (0, 0), fills: Vec::new() }
    }

    fn line_start(&self) -> usize {
        self.text.rfind('\n').map_or(0, |end| end + 1)
    }

    /// The column that the next character will have.
    pub(super) fn position(&self) -> usize {
        let start = self.line_start();
        self.text[start..].chars().count() + if start == 0 { self.first_column } else { 0 }
    }

    /// The column of the last stop on this line, or 0.
    pub(super) fn previous_stop(&self) -> usize {
        if self.stop.0 < self.line_start() { 0 } else { self.stop.1 }
    }

    pub(super) fn mark_fill(&mut self, fill: char) {
        self.fills.push((self.text.len(), fill));
    }

    /// Pads the text to reach a column, unless it is there already. The last fills take any odd characters.
    pub(super) fn stop_at(&mut self, column: usize) {
        let position = self.position();
        let start = self.line_start();
        self.fills.retain(|(place, _)| *place >= start);
        if self.fills.is_empty() {
            self.mark_fill(' ');
        }
        let missing = column.saturating_sub(position);
        let count = self.fills.len();
        for (index, (place, fill)) in self.fills.drain(..).rev().enumerate() {
            let share = missing / count + usize::from(index < missing % count);
            self.text.insert_str(place, &fill.to_string().repeat(share));
        }
        self.stop = (self.text.len(), column.max(position));
    }
}

#[cfg(test)]
mod tests {
    use super::Columns;

    #[test]
    fn two_fills_centre_the_text() {
        let mut columns = Columns::new(0);
        columns.mark_fill('*');
        columns.text.push_str("ab");
        columns.mark_fill('*');
        columns.stop_at(7);
        assert_eq!(columns.text, "**ab***");
    }

    #[test]
    fn a_new_line_forgets_stops_and_fills() {
        let mut columns = Columns::new(3);
        columns.stop_at(5);
        columns.mark_fill('.');
        columns.text.push_str("\nx");
        assert_eq!(columns.previous_stop(), 0);
        columns.stop_at(3);
        assert_eq!(columns.text, "  \nx  ");
    }
}
