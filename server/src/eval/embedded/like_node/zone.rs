//! The machine's time zone. Times are in milliseconds since 1970.

const DAY: f64 = 86_400_000.0;

/// Elsewhere the engine applies today's offset to every date.
pub const IS_KNOWN: bool = cfg!(unix);

/// How far local time is ahead at an instant. Old offsets have seconds, which the engine drops.
pub fn offset(instant: f64) -> f64 {
    rule(instant).map_or(0.0, |(offset, _)| offset)
}

pub fn is_utc(instant: f64) -> bool {
    rule(instant).is_some_and(|(_, is_utc)| is_utc)
}

/// The instant at which clocks show `local`. If they show it twice or skip it, the offset from
/// before the change counts.
pub fn instant(local: f64) -> f64 {
    let (before, after) = (offset(local - DAY), offset(local + DAY));
    let holds = |candidate: f64| offset(local - candidate) == candidate;
    local - if before == after || holds(before) || !holds(after) { before } else { after }
}

#[cfg(unix)]
fn rule(instant: f64) -> Option<(f64, bool)> {
    let seconds = (instant / 1000.0).floor() as _;
    // SAFETY: zeros are a valid `tm`. A name that is not null is a string that the library keeps.
    unsafe {
        let mut time = std::mem::zeroed();
        let time = libc::localtime_r(&seconds, &mut time).as_ref()?;
        let is_utc = !time.tm_zone.is_null() && std::ffi::CStr::from_ptr(time.tm_zone) == c"UTC";
        Some((time.tm_gmtoff as f64 * 1000.0, is_utc && time.tm_gmtoff == 0))
    }
}

#[cfg(not(unix))]
fn rule(_: f64) -> Option<(f64, bool)> {
    None
}
