//! What the library curses is built on. A window is known by a number: 0 is `curscr`, and 1 `stdscr`.

mod terminal;
mod window;

use std::fmt::Write;
use std::rc::Rc;

use nix::sys::termios::Termios;
use trilogue_engine::{Call, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::StreamId;

use window::{BLANK, Point, Window};

/// No window has more lines or columns than this.
const LARGEST: usize = 4096;

#[derive(Default)]
struct Screen {
    windows: Vec<Option<Window>>,
    saved_modes: Option<Termios>,
}

fn window(call: &mut Call, number: Term) -> Result<Window, Stop> {
    let found =
        number.as_integer().and_then(|number| call.state::<Screen>().windows.get(number as usize)?.clone());
    found.ok_or_else(|| Problem::Existence("window", number).into())
}

fn keep(call: &mut Call, number: usize, window: Option<Window>) {
    let windows = &mut call.state::<Screen>().windows;
    windows.resize(windows.len().max(number + 1), None);
    windows[number] = window;
}

fn point(call: &Call, first: usize) -> Result<Point, Stop> {
    Ok((call.count(first)?, call.count(first + 1)?))
}

fn go_to((line, column): Point) -> String {
    format!("\x1b[{};{}H", line + 1, column + 1)
}

fn send(call: &mut Call, text: &str, flushes: bool) {
    call.print(StreamId::OUTPUT, text);
    // A failure shows at the next write, or at the end.
    if flushes && let Some(output) = call.streams.get_mut(StreamId::OUTPUT) {
        let _ = output.flush();
    }
}

/// The output that makes the terminal, whose contents `shown` has, agree with a window.
fn update(shown: &Window, window: &mut Window) -> String {
    let mut text = String::new();
    let is_repaint = Rc::ptr_eq(&shown.sheet, &window.sheet);
    let clears = std::mem::take(&mut window.clears_screen) || shown.clears_screen || is_repaint;
    if clears {
        text += "\x1b[H\x1b[2J";
        for point in shown.points().filter(|_| !is_repaint) {
            shown.set(point, BLANK);
        }
    }
    let mut next = None;
    let mut stands_out = false;
    for (own, place) in window.overlap(shown) {
        let glyph = window.get(own);
        let is_changed = window.mark(own, false);
        if if clears { glyph == BLANK } else { !is_changed || glyph == shown.get(place) } {
            continue;
        }
        if next != Some(place) {
            text.push_str(&go_to(place));
        }
        if std::mem::replace(&mut stands_out, glyph.stands_out) != stands_out {
            let _ = write!(text, "\x1b[{}m", if stands_out { 7 } else { 0 });
        }
        text.push(glyph.byte.into());
        shown.set(place, glyph);
        next = Some((place.0, place.1 + 1));
        window.cursor = if window.leaves_cursor { own } else { window.cursor };
    }
    text + if stands_out { "\x1b[0m" } else { "" } + &go_to(window.on_screen(window.cursor))
}

/// Does one of the things that need only the window and integers. Nothing, if there is no such thing.
fn edit(window: &mut Window, action: &str, numbers: &[usize]) -> Option<bool> {
    let last_line = window.size.0 - 1;
    match (action, numbers) {
        ("move", &[line, column]) if window.has((line, column)) => window.cursor = (line, column),
        ("move", [_, _]) => return Some(false),
        ("add", _) => return Some(numbers.iter().all(|code| window.add(*code as u8))),
        ("insert", &[code]) => window.insert_character(code as u8),
        ("delete", []) => window.delete_character(),
        ("insert_line", []) => window.insert_line(),
        ("delete_line", []) => window.delete_line(window.cursor.0),
        ("scroll", []) if window.scrolls => window.delete_line(0),
        ("scroll", []) => return Some(false),
        ("blank_line", []) => window.blank(window.cursor, window.cursor.0),
        ("blank_rest", []) => window.blank(window.cursor, last_line),
        ("box", &[vertical, horizontal]) => window.draw_box(vertical as u8, horizontal as u8),
        ("touch", []) => {
            for point in window.points() {
                window.mark(point, true);
            }
        }
        ("touch", &[line, first, last]) => {
            let points = window.points().filter(|point| point.0 == line && (first..=last).contains(&point.1));
            for point in points {
                window.mark(point, true);
            }
        }
        ("standout", &[flag]) => window.stands_out = flag != 0,
        ("scrollok", &[flag]) => window.scrolls = flag != 0,
        ("clearok", &[flag]) => window.clears_screen = flag != 0,
        ("leaveok", &[flag]) => window.leaves_cursor = flag != 0,
        ("flushok", &[flag]) => window.flushes = flag != 0,
        _ => return None,
    }
    Some(true)
}

builtins!(
    /// `'$curses_size'(-Lines, -Columns)`: The size of the terminal.
    fn size(call: &mut Call) -> Outcome {
        let (lines, columns) = terminal::size();
        Ok(call.unify_count(0, lines)? && call.unify_count(1, columns)?)
    }

    /// `'$curses_start'(+Lines, +Columns)`: Forgets every window, and makes the first two.
    fn start(call: &mut Call) -> Outcome {
        let size = point(call, 0)?;
        let fits = [size.0, size.1].iter().all(|count| (1..=LARGEST).contains(count));
        if fits {
            let shown = Window { clears_screen: true, ..Window::new(size, (0, 0)) };
            call.state::<Screen>().windows = vec![Some(shown), Some(Window::new(size, (0, 0)))];
        }
        Ok(fits)
    }

    /// `'$curses_new'(+Parent, +Lines, +Columns, +Line, +Column, -Window)`: Makes a window, which shares the
    /// characters of Parent unless that is 0. A size of 0 reaches to Parent's edge.
    fn new_window(call: &mut Call) -> Outcome {
        let parent = window(call, call.term(0))?;
        let (lines, columns) = point(call, 1)?;
        let origin = point(call, 3)?;
        let Some(start) = parent.within(origin) else { return Ok(false) };
        let or_rest = |count: usize, rest: usize| if count == 0 { rest } else { count.min(LARGEST + 1) };
        let size = (or_rest(lines, parent.size.0 - start.0), or_rest(columns, parent.size.1 - start.1));
        let Some(part) = parent.part(size, origin) else { return Ok(false) };
        let number = call.state::<Screen>().windows.len();
        let is_own = call.count(0)? == 0;
        keep(call, number, Some(if is_own { Window::new(size, origin) } else { part }));
        call.unify_count(5, number)
    }

    /// `'$curses_delete'(+Window)`: Forgets a window.
    fn delete_window(call: &mut Call) -> Outcome {
        window(call, call.term(0))?;
        keep(call, call.count(0)?, None);
        Ok(true)
    }

    /// `'$curses_place'(+Window, +Line, +Column)`: Moves a window on the screen, and its subwindows with it. A
    /// subwindow moves within its main window.
    fn place(call: &mut Call) -> Outcome {
        let moved = window(call, call.term(0))?;
        let shown = window(call, Term::small(0))?;
        let origin = point(call, 1)?;
        let number = call.count(0)?;
        let windows = &mut call.state::<Screen>().windows;
        let is_kin = |other: &Window| Rc::ptr_eq(&other.sheet, &moved.sheet);
        let main =
            windows.iter().flatten().find(|other| moved.is_subwindow && is_kin(other) && !other.is_subwindow);
        let Some(part) = main.unwrap_or(&shown).part(moved.size, origin) else { return Ok(false) };
        if moved.is_subwindow {
            windows[number] = Some(Window { offset: part.offset, origin, ..moved.clone() });
        } else {
            for other in windows.iter_mut().flatten().filter(|other| is_kin(other)) {
                other.origin = (origin.0 + other.offset.0, origin.1 + other.offset.1);
            }
        }
        for point in moved.points() {
            moved.mark(point, true);
        }
        Ok(true)
    }

    /// `'$curses_edit'(+Window, +Action, +Numbers)`: Changes a window. Fails where curses would give its error.
    fn edit_window(call: &mut Call) -> Outcome {
        let mut edited = window(call, call.term(0))?;
        let numbers = call.typed(2, "list_of_integers", |list| {
            list.as_list()?.into_iter().map(Term::as_integer).collect::<Option<Vec<_>>>()
        })?;
        let numbers: Vec<usize> = numbers.into_iter().map(|number| number as usize).collect();
        let is_done =
            edit(&mut edited, call.name(1)?, &numbers).ok_or(Problem::Domain("action", call.term(1)))?;
        keep(call, call.count(0)?, Some(edited));
        Ok(is_done)
    }

    /// `'$curses_cursor'(+Window, ?Line, ?Column, ?Code)`: The cursor is there, on this character.
    fn cursor(call: &mut Call) -> Outcome {
        let window = window(call, call.term(0))?;
        let code = window.get(window.cursor).byte.into();
        Ok(call.unify_count(1, window.cursor.0)?
            && call.unify_count(2, window.cursor.1)?
            && call.unify_count(3, code)?)
    }

    /// `'$curses_overlap'(+Source, +Target, +Action)`: Where two windows overlap, does `overwrite`, `overlay` or
    /// `touch` on the second.
    fn overlap(call: &mut Call) -> Outcome {
        let source = window(call, call.term(0))?;
        let target = window(call, call.term(1))?;
        let action = call.name(2)?;
        for (from, to) in source.overlap(&target) {
            match action {
                "touch" => _ = target.mark(to, true),
                "overlay" if source.get(from) == BLANK => {}
                _ => target.set(to, source.get(from)),
            }
        }
        Ok(true)
    }

    /// `'$curses_refresh'(+Window)`: Shows what has changed in a window.
    fn refresh(call: &mut Call) -> Outcome {
        let mut own = window(call, call.term(0))?;
        let shown = window(call, Term::small(0))?;
        send(call, &update(&shown, &mut own), own.flushes);
        keep(call, 0, Some(Window { clears_screen: false, cursor: own.on_screen(own.cursor), ..shown }));
        keep(call, call.count(0)?, Some(own));
        Ok(true)
    }

    /// `'$curses_go_to'(+Line, +Column)`: Moves the terminal's own cursor.
    fn move_cursor(call: &mut Call) -> Outcome {
        send(call, &go_to(point(call, 0)?), true);
        Ok(true)
    }

    /// `'$curses_mode'(+Mode, +Flag)`: Switches a mode of the terminal. For `saved`, 1 saves all, and 0 restores them.
    fn mode(call: &mut Call) -> Outcome {
        match (call.name(0)?, call.count(1)? != 0) {
            ("saved", true) => call.state::<Screen>().saved_modes = terminal::modes(),
            ("saved", false) => terminal::set_modes(call.state::<Screen>().saved_modes.as_ref()),
            (mode, is_on) => terminal::switch(mode, is_on),
        }
        Ok(true)
    }

    /// `'$curses_suspend'`: Stops the process, with the saved modes in force until it goes on.
    fn suspend(call: &mut Call) -> Outcome {
        let now = terminal::modes();
        terminal::set_modes(call.state::<Screen>().saved_modes.as_ref());
        let raised = nix::sys::signal::raise(nix::sys::signal::SIGTSTP);
        terminal::set_modes(now.as_ref());
        Ok(raised.is_ok())
    }

    /// `'$curses_setting'(+Name, ?Value)`: The terminal's `erase` or `kill` character, or its `speed`.
    fn setting(call: &mut Call) -> Outcome {
        terminal::setting(call.name(0)?).map_or(Ok(false), |value| call.unify_count(1, value))
    }

    /// `'$curses_key'(+Immediate, -Code)`: Reads a key, without waiting for the end of a line if Immediate is 1.
    /// Fails if the input is no terminal.
    fn key(call: &mut Call) -> Outcome {
        let is_immediate = call.count(0)? != 0;
        if !std::io::IsTerminal::is_terminal(&std::io::stdin()) {
            return Ok(false);
        }
        call.waiting(|_| terminal::key(is_immediate))?
            .map_or(Ok(false), |code| call.unify(1, Term::small(code)))
    }
);
