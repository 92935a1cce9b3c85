//! Numbers as the bytes of C's types, as the original's 32-bit, little-endian build had them.

use trilogue_engine::Number;

#[derive(Clone, Copy)]
pub enum Format {
    /// An integer of this many bytes.
    Signed(usize),
    Unsigned(usize),
    Float,
    Double,
}

impl Format {
    pub fn named(name: &str) -> Option<Format> {
        Some(match name {
            "byte" | "char" => Format::Signed(1),
            "ubyte" | "uchar" => Format::Unsigned(1),
            "short" => Format::Signed(2),
            "ushort" => Format::Unsigned(2),
            "int" | "long" => Format::Signed(4),
            "uint" | "ulong" | "ptr" => Format::Unsigned(4),
            "float" => Format::Float,
            "double" => Format::Double,
            _ => return None,
        })
    }

    pub fn size(self) -> usize {
        match self {
            Format::Signed(size) | Format::Unsigned(size) => size,
            Format::Float => size_of::<f32>(),
            Format::Double => size_of::<f64>(),
        }
    }

    /// An integer that is too large loses its high bytes, as in C.
    pub fn bytes_of(self, number: &Number) -> Vec<u8> {
        match (self, number) {
            (Format::Float, _) => (number.to_float() as f32).to_le_bytes().to_vec(),
            (Format::Double, _) => number.to_float().to_le_bytes().to_vec(),
            (_, Number::Integer(value)) => value.to_le_bytes()[..self.size()].to_vec(),
            _ => (number.to_float() as i64).to_le_bytes()[..self.size()].to_vec(),
        }
    }

    /// There must be as many bytes as the format's size.
    pub fn number_in(self, bytes: &[u8]) -> Number {
        let bits = bytes.iter().rev().fold(0, |bits, byte| bits << 8 | u64::from(*byte));
        let unused = 64 - 8 * self.size();
        match self {
            Format::Signed(_) => Number::Integer(((bits << unused) as i64) >> unused),
            Format::Unsigned(_) => Number::Integer(bits as i64),
            Format::Float => Number::Float(f32::from_bits(bits as u32).into()),
            Format::Double => Number::Float(f64::from_bits(bits)),
        }
    }
}
