//! Byte buffers: uninterned atoms (UIAs), and the data areas that stand in for C's memory.
//!
//! A UIA is a [`Holder`] whose value is the atom that its bytes spell up to the first zero, and whose note is
//! all of its bytes. Any other atom can be read as a buffer, but not changed.

use std::collections::BTreeMap;

use trilogue_engine::machine::Holder;
use trilogue_engine::{Atom, Call, Outcome, Problem, Stop, Term, builtins};

use crate::binary::Format;
use crate::edition::Edition;
use crate::system::{bytes_of, text_of_bytes};

const WORD: usize = 4;
/// No data area has an address below this, so that 0 and other small integers are never valid.
const FIRST_ADDRESS: usize = 4096;

/// The data areas by address. An address is never used twice, so a stale one is always noticed.
#[derive(Default)]
struct Areas {
    by_address: BTreeMap<usize, Vec<u8>>,
    used: usize,
    live_bytes: usize,
}

/// The bytes, followed by zeros: at least one, and enough to fill a word.
fn padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize((bytes.len() + 1).next_multiple_of(WORD), 0);
    bytes
}

fn before_zero(bytes: &[u8]) -> Atom {
    Atom::transient(&text_of_bytes(bytes.split(|byte| *byte == 0).next().unwrap_or_default()))
}

fn unify_uia(call: &mut Call, index: usize, bytes: Vec<u8>) -> Outcome {
    let bytes = padded(bytes);
    Ok(call.unify_holder(index, before_zero(&bytes), Atom::transient(&text_of_bytes(&bytes))))
}

/// All the bytes of an argument that is a UIA or an atom.
fn contents(call: &Call, index: usize) -> Result<Vec<u8>, Stop> {
    match call.holder(index) {
        Some(holder) => Ok(bytes_of(holder.note().name())),
        None => Ok(padded(bytes_of(call.name(index)?))),
    }
}

/// Changes the UIA in the first argument, unless `change` gives `None`.
fn modify(call: &mut Call, change: impl FnOnce(&mut Vec<u8>) -> Option<()>) -> Outcome {
    let mut bytes = contents(call, 0)?;
    let holder: Holder =
        call.holder(0).ok_or_else(|| Problem::Permission("modify", "atom", call.term(0)).at(0))?;
    let changed = change(&mut bytes);
    Ok(changed
        .map(|()| holder.replace(before_zero(&bytes), Atom::transient(&text_of_bytes(&bytes))))
        .is_some())
}

fn region(bytes: &[u8], offset: usize, size: usize) -> Option<&[u8]> {
    bytes.get(offset..)?.get(..size)
}

fn overwrite(bytes: &mut [u8], offset: usize, new: &[u8]) -> Option<()> {
    bytes.get_mut(offset..)?.get_mut(..new.len()).map(|place| place.copy_from_slice(new))
}

/// An offset or a size. A negative one lies outside every buffer.
fn extent(call: &Call, index: usize) -> Result<usize, Stop> {
    Ok(usize::try_from(call.integer(index)?).unwrap_or(usize::MAX))
}

/// The format that the last letter of the builtin's name stands for.
fn format_of(call: &Call) -> Format {
    match call.functor().name_text().chars().next_back() {
        Some('b') => Format::Unsigned(1),
        Some('w') => Format::Signed(2),
        Some('l') => Format::Signed(4),
        _ => Format::Double,
    }
}

/// One `f(Offset, Type, Value)` or `f(Offset, str, Value, Length)`.
struct Field {
    term: Term,
    offset: usize,
    /// `None` for text.
    format: Option<Format>,
    value: Term,
    length: Option<usize>,
}

impl Field {
    fn of(term: Term) -> Option<Field> {
        let count = |index: usize| usize::try_from(term.argument(index).as_integer()?).ok();
        if !matches!(term.arity(), 3 | 4) {
            return None;
        }
        let kind = term.argument(1).as_atom()?;
        let format = if kind.name() == "str" { None } else { Some(Format::named(kind.name())?) };
        let length = if term.arity() == 4 { Some(count(3)?) } else { None };
        Some(Field { term, offset: count(0)?, format, value: term.argument(2), length })
    }

    fn all(call: &Call) -> Result<Vec<Field>, Stop> {
        let field = |term: Term| Field::of(term).ok_or_else(|| Problem::Domain("c_field", term).at(1));
        call.list(1)?.into_iter().map(field).collect()
    }

    fn outside(&self) -> Stop {
        Problem::Domain("field_within_area", self.term).at(1)
    }

    fn write(&self, bytes: &mut [u8]) -> Result<(), Stop> {
        let new = match self.format {
            Some(format) => format
                .bytes_of(&self.value.as_number().ok_or_else(|| Problem::expected("number", self.value))?),
            None => {
                let text =
                    bytes_of(self.value.as_name().ok_or_else(|| Problem::expected("atom", self.value))?);
                text.into_iter().chain([0]).take(self.length.unwrap_or(usize::MAX)).collect()
            }
        };
        overwrite(bytes, self.offset, &new).ok_or_else(|| self.outside())
    }

    fn read(&self, call: &mut Call, bytes: &[u8]) -> Result<Term, Stop> {
        let rest = bytes.get(self.offset..).ok_or_else(|| self.outside())?;
        Ok(match self.format {
            Some(format) => {
                call.number_term(&format.number_in(rest.get(..format.size()).ok_or_else(|| self.outside())?))
            }
            None => before_zero(&rest[..self.length.unwrap_or(usize::MAX).min(rest.len())]).into(),
        })
    }
}

/// Lends `work` the bytes from the address in the first argument to the end of its data area.
fn with_area<T>(
    call: &mut Call,
    work: impl FnOnce(&mut Call, &mut [u8]) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let address = extent(call, 0)?;
    let culprit = call.term(0);
    let areas = &mut call.state::<Areas>().by_address;
    let found =
        areas.range_mut(..=address).next_back().filter(|(start, bytes)| address - **start < bytes.len());
    let (start, bytes) = found.ok_or_else(|| Problem::Existence("c_data_area", culprit).at(0))?;
    let start = *start;
    let mut bytes = std::mem::take(bytes);
    let result = work(call, &mut bytes[address - start..]);
    call.state::<Areas>().by_address.insert(start, bytes);
    result
}

builtins!(
    /// `'$uia_alloc'(+Size, -Buffer)`: Buffer is a new UIA of zeros, with room for Size bytes and a final zero.
    fn allocate(call: &mut Call) -> Outcome {
        let Ok(size) = usize::try_from(call.integer(0)?) else { return Ok(false) };
        call.afford(size.saturating_mul(WORD))?;
        unify_uia(call, 1, vec![0; size])
    }

    /// `'$uia_size'(+Buffer, ?Size)`: Buffer has Size bytes.
    fn size(call: &mut Call) -> Outcome {
        call.unify_count(1, contents(call, 0)?.len())
    }

    /// `'$uia_clip'(+Buffer, +Size)`: Shortens Buffer to Size bytes and the zeros that fill its last word.
    fn clip(call: &mut Call) -> Outcome {
        let size = extent(call, 1)?;
        modify(call, |bytes| {
            let kept = padded(bytes.get(..size)?.to_vec());
            if kept.len() <= bytes.len() {
                *bytes = kept;
            }
            Some(())
        })
    }

    /// `'$uia_pokeb'(+Buffer, +Offset, +Number)`, `'$uia_pokew'(+Buffer, +Offset, +Number)`,
    /// `'$uia_pokel'(+Buffer, +Offset, +Number)`, `'$uia_poked'(+Buffer, +Offset, +Number)`: Stores a byte, a
    /// 16-bit word, a 32-bit word or a double.
    fn poke_number(call: &mut Call) -> Outcome {
        let offset = extent(call, 1)?;
        let new = format_of(call).bytes_of(&call.number(2)?);
        modify(call, |bytes| overwrite(bytes, offset, &new))
    }

    /// `'$uia_peekb'(+Buffer, +Offset, ?Number)`, `'$uia_peekw'(+Buffer, +Offset, ?Number)`,
    /// `'$uia_peekl'(+Buffer, +Offset, ?Number)`, `'$uia_peekd'(+Buffer, +Offset, ?Number)`: Fetches a byte, a
    /// 16-bit word, a 32-bit word or a double.
    fn peek_number(call: &mut Call) -> Outcome {
        let bytes = contents(call, 0)?;
        let format = format_of(call);
        region(&bytes, extent(call, 1)?, format.size())
            .map_or(Ok(false), |bytes| call.unify_number(2, &format.number_in(bytes)))
    }

    /// `'$uia_pokes'(+Buffer, +Offset, +Atom)`: Stores as many characters of Atom as fit.
    fn poke_text(call: &mut Call) -> Outcome {
        let offset = extent(call, 1)?;
        let mut text = bytes_of(call.name(2)?);
        if Edition::of(call.profile()).pokes_end_text {
            text.push(0);
        }
        modify(call, |bytes| {
            text.truncate((bytes.len() - 1).checked_sub(offset)?);
            overwrite(bytes, offset, &text)
        })
    }

    /// `'$uia_peeks'(+Buffer, +Offset, ?Atom)`, `'$uia_peeks'(+Buffer, +Offset, +Size, ?Atom)`: Atom is the text
    /// from Offset, of at most Size bytes.
    fn peek_text(call: &mut Call) -> Outcome {
        let bytes = contents(call, 0)?;
        let size = if call.arity() == 4 { extent(call, 2)? } else { usize::MAX };
        let Some(rest) = bytes.get(extent(call, 1)?..) else { return Ok(false) };
        unify_uia(call, call.arity() - 1, bytes_of(before_zero(&rest[..size.min(rest.len())]).name()))
    }

    /// `'$uia_peek'(+Buffer, +Offset, +Size, -Part)`: Part is a new UIA that holds Size bytes from Offset.
    fn peek_region(call: &mut Call) -> Outcome {
        let bytes = contents(call, 0)?;
        let part = region(&bytes[..bytes.len() - 1], extent(call, 1)?, extent(call, 2)?);
        part.map_or(Ok(false), |part| unify_uia(call, 3, part.to_vec()))
    }

    /// `'$uia_poke'(+Buffer, +Offset, +Size, +Source)`, `'$uia_poke'(+Buffer, +Offset, +Size, +Source, +From)`:
    /// Stores Size bytes of Source, taken from its start or from the offset From.
    fn poke_region(call: &mut Call) -> Outcome {
        let offset = extent(call, 1)?;
        let size = extent(call, 2)?;
        let source = contents(call, 3)?;
        let from = if call.arity() == 5 { extent(call, 4)? } else { 0 };
        modify(call, |bytes| overwrite(bytes.split_last_mut()?.1, offset, region(&source, from, size)?))
    }

    /// `'$c_malloc'(+Size, -Address)`: Address is that of a new data area of Size zeros.
    fn allocate_area(call: &mut Call) -> Outcome {
        let (Ok(size @ 1..), live_bytes) =
            (usize::try_from(call.integer(0)?), call.state::<Areas>().live_bytes)
        else {
            return Ok(false);
        };
        if call.afford(size.saturating_add(live_bytes)).is_err() {
            return Ok(false);
        }
        let areas = call.state::<Areas>();
        let address = FIRST_ADDRESS + areas.used;
        areas.by_address.insert(address, vec![0; size]);
        // The gap keeps an address just past one area from lying in the next.
        areas.used += (size + 1).next_multiple_of(size_of::<f64>());
        areas.live_bytes += size;
        call.unify_count(1, address)
    }

    /// `'$c_free'(+Address)`: Gives up the data area that starts at Address.
    fn free_area(call: &mut Call) -> Outcome {
        let address = extent(call, 0)?;
        let culprit = call.term(0);
        let areas = call.state::<Areas>();
        areas.live_bytes -= areas
            .by_address
            .remove(&address)
            .ok_or_else(|| Problem::Existence("c_data_area", culprit).at(0))?
            .len();
        Ok(true)
    }

    /// `'$c_set'(+Area, +Fields)`: Stores each `f(Offset, Type, Value)` in a data area or a UIA. A Type is `char`,
    /// `short`, `int`, `long`, `ptr`, `float`, `double` or `str`, which may have a length as a fourth argument.
    fn set_fields(call: &mut Call) -> Outcome {
        let fields = Field::all(call)?;
        let write = |bytes: &mut [u8]| fields.iter().try_for_each(|field| field.write(bytes));
        if call.term(0).is_number() {
            return with_area(call, |_, bytes| write(bytes)).map(|()| true);
        }
        let mut new = contents(call, 0)?;
        write(&mut new)?;
        modify(call, |bytes| overwrite(bytes, 0, &new))
    }

    /// `'$c_examine'(+Area, +Fields)`: Fetches the Value of each field, given as for `'$c_set'/2`.
    fn examine_fields(call: &mut Call) -> Outcome {
        let fields = Field::all(call)?;
        let read = |call: &mut Call, bytes: &mut [u8]| -> Result<Vec<Term>, Stop> {
            fields.iter().map(|field| field.read(call, bytes)).collect()
        };
        let values = if call.term(0).is_number() {
            with_area(call, read)
        } else {
            read(call, &mut contents(call, 0)?)
        }?;
        Ok(fields.iter().zip(values).all(|(field, value)| call.unify_terms(field.value, value)))
    }
);
