//! Which names in a folder answer an import, and which one was meant.

use std::collections::BTreeSet;

use crate::project::resolve::other_spellings;

/// Parts of a name that an import leaves out, as in `a.ios.js` and `a.d.css.ts`.
const QUALIFIERS: [&str; 14] = [
    "d", "ios", "android", "native", "web", "windows", "macos", "visionos", "tv", "browser",
    "node", "electron", "desktop", "mobile",
];
/// A bundler can be told to add any extension, but these only accompany a module.
const COMPANIONS: [&str; 7] = ["map", "md", "txt", "html", "snap", "bak", "orig"];

/// The entries that some tool takes for `name`.
pub fn answering<'a>(
    entries: &'a BTreeSet<String>,
    name: &str,
) -> impl Iterator<Item = &'a String> {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let alike = entries.range(stem.to_owned()..).take_while(move |it| it.starts_with(stem));
    alike.filter(move |it| answers(it, name) || answers(&unqualified(it), name))
}

fn answers(entry: &str, name: &str) -> bool {
    let is_extended = |(stem, extension)| stem == name && !COMPANIONS.contains(&extension);
    entry == name
        || entry.rsplit_once('.').is_some_and(is_extended)
        || other_spellings(name).any(|it| it == entry)
}

/// Without its platform, and without the density of an image, as in `a@2x.png`.
fn unqualified(entry: &str) -> String {
    let without_density = entry.rsplit_once('@').and_then(|(stem, rest)| {
        let (density, extension) = rest.split_once("x.")?;
        density.parse::<f32>().is_ok().then(|| format!("{stem}.{extension}"))
    });
    let parts: Vec<_> = without_density.as_deref().unwrap_or(entry).split('.').collect();
    let is_kept = |&(index, part): &(usize, &&str)| {
        index == 0 || index == parts.len() - 1 || !QUALIFIERS.contains(part)
    };
    parts.iter().enumerate().filter(is_kept).map(|(_, it)| *it).collect::<Vec<_>>().join(".")
}

/// What to write for `name`, in its own style: without an extension, or with `.js` for `.ts`.
pub fn nearest<'a>(entries: impl Iterator<Item = &'a String>, name: &str) -> Option<String> {
    let (stem, extension) = split(name);
    let lower = stem.to_lowercase();
    let most = (stem.chars().count() / 3).min(2);
    let rated = entries.filter_map(|entry| {
        let (own_stem, own_extension) = split(entry);
        let distance = strsim::osa_distance(&lower, &own_stem.to_lowercase());
        (distance <= most && !COMPANIONS.contains(&own_extension.trim_start_matches('.'))).then(
            || {
                let restyled = format!("{own_stem}{extension}");
                let fits = answers(entry, &restyled);
                ((distance, !fits), if fits { restyled } else { entry.clone() })
            },
        )
    });
    rated.min().map(|(_, near)| near)
}

/// Before the last dot, unless the name begins with it.
fn split(name: &str) -> (&str, &str) {
    name.split_at(name.rfind('.').filter(|&it| it > 0).unwrap_or(name.len()))
}
