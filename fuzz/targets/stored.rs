//! Any bytes open as a stored file or as assembly text, or are refused. Goals in them are never run.

#![no_main]

use trilogue_engine::Machine;
use trilogue_store::Stored;
use trilogue_store::assembly::Listing;
use trilogue_store::state::Entry;

/// The bytes with the length and the checksum that a container would need, so that the body is reached.
fn resealed(bytes: &[u8]) -> Option<Vec<u8>> {
    let body = bytes.get(24..bytes.len().checked_sub(4)?)?;
    let mut sealed = [&bytes[..16], &(body.len() as u64).to_le_bytes(), body].concat();
    sealed.extend(crc32fast::hash(&sealed).to_le_bytes());
    Some(sealed)
}

fn open(stored: &Stored) {
    let mut machine = trilogue_fuzz::new_machine();
    let scope = machine.install(trilogue_sicstus::SICSTUS.profile).unwrap();
    let obey = |machine: &mut Machine, term| match Entry(term).kind() {
        ("goal", _) => Ok(()),
        _ => Entry(term).obey(machine, scope).or(Ok(())),
    };
    let _ = stored.terms.for_each(&mut machine, obey);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Stored::from_bytes(bytes);
    if let Some(Ok(stored)) = resealed(bytes).map(|sealed| Stored::from_bytes(&sealed)) {
        open(&stored);
    }
    if let Ok(listing) = Listing::parse(bytes) {
        trilogue_fuzz::in_dialect(&[0], |machine, _, _| drop(listing.assemble(machine, |_, _| ())));
    }
});
