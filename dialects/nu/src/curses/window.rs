//! A window: a rectangle of characters with a cursor, which may lie within another window's.

use std::cell::RefCell;
use std::rc::Rc;

const TAB_STOP: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Glyph {
    pub(super) byte: u8,
    pub(super) stands_out: bool,
}

pub(super) const BLANK: Glyph = Glyph { byte: b' ', stands_out: false };

/// A line and a column.
pub(super) type Point = (usize, usize);

/// Lines of places. Each has its glyph, and whether that has changed since it was last shown.
type Sheet = Vec<Vec<(Glyph, bool)>>;

#[derive(Clone)]
pub(super) struct Window {
    pub(super) sheet: Rc<RefCell<Sheet>>,
    /// Where the window begins in its sheet, and on the screen.
    pub(super) offset: Point,
    pub(super) origin: Point,
    pub(super) size: Point,
    pub(super) cursor: Point,
    pub(super) is_subwindow: bool,
    pub(super) stands_out: bool,
    pub(super) scrolls: bool,
    pub(super) clears_screen: bool,
    pub(super) leaves_cursor: bool,
    pub(super) flushes: bool,
}

impl Window {
    pub(super) fn new(size: Point, origin: Point) -> Window {
        Window {
            sheet: Rc::new(vec![vec![(BLANK, true); size.1]; size.0].into()),
            offset: (0, 0),
            origin,
            size,
            cursor: (0, 0),
            is_subwindow: false,
            stands_out: false,
            scrolls: false,
            clears_screen: false,
            leaves_cursor: false,
            flushes: true,
        }
    }

    /// The part of this window that is at a place on the screen, if it is all within it.
    pub(super) fn part(&self, size: Point, origin: Point) -> Option<Window> {
        let start = self.within(origin)?;
        let fits = start.0 + size.0 <= self.size.0 && start.1 + size.1 <= self.size.1;
        let sheet = Rc::clone(&self.sheet);
        let offset = (self.offset.0 + start.0, self.offset.1 + start.1);
        fits.then(|| Window { sheet, offset, size, is_subwindow: true, ..Window::new((0, 0), origin) })
    }

    /// The window's own point for a point of the screen.
    pub(super) fn within(&self, (line, column): Point) -> Option<Point> {
        Some((line.checked_sub(self.origin.0)?, column.checked_sub(self.origin.1)?))
            .filter(|point| self.has(*point))
    }

    pub(super) fn on_screen(&self, (line, column): Point) -> Point {
        (self.origin.0 + line, self.origin.1 + column)
    }

    pub(super) fn has(&self, (line, column): Point) -> bool {
        line < self.size.0 && column < self.size.1
    }

    /// Every point, in the order of reading.
    pub(super) fn points(&self) -> impl Iterator<Item = Point> + use<> {
        let (lines, columns) = self.size;
        (0..lines).flat_map(move |line| (0..columns).map(move |column| (line, column)))
    }

    fn at<T>(&self, (line, column): Point, use_place: impl FnOnce(&mut (Glyph, bool)) -> T) -> T {
        use_place(&mut self.sheet.borrow_mut()[self.offset.0 + line][self.offset.1 + column])
    }

    pub(super) fn get(&self, point: Point) -> Glyph {
        self.at(point, |place| place.0)
    }

    pub(super) fn set(&self, point: Point, glyph: Glyph) {
        self.at(point, |place| *place = (glyph, place.1 || place.0 != glyph));
    }

    /// Says whether a point is to be shown again, and gives whether it was.
    pub(super) fn mark(&self, point: Point, is_changed: bool) -> bool {
        self.at(point, |place| std::mem::replace(&mut place.1, is_changed))
    }

    /// Blanks the points from `start` on, as far as the end of `last_line`.
    pub(super) fn blank(&self, start: Point, last_line: usize) {
        self.points()
            .filter(|point| *point >= start && point.0 <= last_line)
            .for_each(|point| self.set(point, BLANK));
    }

    /// Moves each of the glyphs at these points to the point before it, and puts `fill` in the last.
    fn shift(&self, points: impl Iterator<Item = Point>, fill: Glyph) {
        let points: Vec<Point> = points.collect();
        for pair in points.windows(2) {
            self.set(pair[0], self.get(pair[1]));
        }
        if let Some(last) = points.last() {
            self.set(*last, fill);
        }
    }

    pub(super) fn delete_line(&self, first: usize) {
        for column in 0..self.size.1 {
            self.shift((first..self.size.0).map(|line| (line, column)), BLANK);
        }
    }

    pub(super) fn insert_line(&self) {
        let lines = (self.cursor.0..self.size.0).rev();
        for column in 0..self.size.1 {
            self.shift(lines.clone().map(|line| (line, column)), BLANK);
        }
    }

    pub(super) fn delete_character(&self) {
        self.shift((self.cursor.1..self.size.1).map(|column| (self.cursor.0, column)), BLANK);
    }

    pub(super) fn insert_character(&self, byte: u8) {
        let glyph = Glyph { byte, stands_out: self.stands_out };
        self.shift((self.cursor.1..self.size.1).rev().map(|column| (self.cursor.0, column)), glyph);
    }

    /// Gives false if the window would have to scroll, and may not.
    pub(super) fn add(&mut self, byte: u8) -> bool {
        match byte {
            b'\n' => {
                self.blank(self.cursor, self.cursor.0);
                return self.next_line();
            }
            b'\t' => return (self.cursor.1 % TAB_STOP..TAB_STOP).all(|_| self.add(b' ')),
            b'\r' => self.cursor.1 = 0,
            8 => self.cursor.1 = self.cursor.1.saturating_sub(1),
            ..b' ' | 127 => return self.add(b'^') && self.add(byte ^ 64),
            _ => {
                self.set(self.cursor, Glyph { byte, stands_out: self.stands_out });
                if self.cursor.1 + 1 == self.size.1 {
                    return self.next_line();
                }
                self.cursor.1 += 1;
            }
        }
        true
    }

    fn next_line(&mut self) -> bool {
        match self.cursor.0 + 1 < self.size.0 {
            true => self.cursor.0 += 1,
            false if self.scrolls => self.delete_line(0),
            false => return false,
        }
        self.cursor.1 = 0;
        true
    }

    pub(super) fn draw_box(&self, vertical: u8, horizontal: u8) {
        for point in self.points() {
            let is_side = point.1 == 0 || point.1 + 1 == self.size.1;
            if is_side || point.0 == 0 || point.0 + 1 == self.size.0 {
                self.set(point, Glyph { byte: if is_side { vertical } else { horizontal }, ..BLANK });
            }
        }
    }

    /// The points of this window and of another that are at one place on the screen.
    pub(super) fn overlap(&self, other: &Window) -> Vec<(Point, Point)> {
        self.points().filter_map(|point| Some((point, other.within(self.on_screen(point))?))).collect()
    }
}
