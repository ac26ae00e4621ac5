//! The embedded runtime beside Node itself.

use std::process::Command;

use crate::support::Project;

/// Both must print the same, and the embedded runtime no warning.
#[track_caller]
fn assert_alike(code: &str, zone: &str) {
    let project = Project::new(&[("a.mjs", code)]);
    let run = project.pipe_lsp(&["run", "a.mjs"]).env("TZ", zone).env("LC_ALL", "en_US.UTF-8");
    let ours = run.run().exits(0);
    let mut node = Command::new("node");
    node.arg(project.root().join("a.mjs")).env("TZ", zone).env("LC_ALL", "en_US.UTF-8");
    let theirs = String::from_utf8(node.output().unwrap().stdout).unwrap();
    for (ours, theirs) in ours.stdout.lines().zip(theirs.lines()) {
        assert_eq!(ours, theirs, "in {zone}");
    }
    assert!(!theirs.is_empty());
    assert_eq!((ours.stdout.len(), ours.stderr.as_str()), (theirs.len(), ""));
}

#[test]
fn the_recorded_values_are_nodes() {
    assert_alike(include_str!("../binary/evaluation/like_node.mjs"), "America/New_York");
    assert_alike(include_str!("../binary/evaluation/web.mjs"), "UTC");
}

#[test]
fn local_times_agree_around_each_change_of_the_clocks() {
    let code = "
        const offset = (year, day) => new Date(Date.UTC(year, 0, day)).getTimezoneOffset();
        for (const year of [1972, 2011, 2024]) for (let day = 1; day <= 366; day++) {
            if (day > 1 && offset(year, day) === offset(year, day - 1)) continue;
            for (let minute = -48 * 60; minute < 24 * 60; minute += 30) {
                const instant = new Date(Date.UTC(year, 0, day, 0, minute));
                console.log(instant.toLocaleString(), +new Date(year, 0, day, 0, minute),
                    Date.parse(instant.toISOString().slice(0, -1)),
                    new Date(instant).setDate(instant.getDate() + 1), instant.setMilliseconds(1));
            }
        }";
    // Among them are changes at midnight, by half an hour, by a whole day, and by odd seconds.
    let zones = "America/New_York Europe/London America/Sao_Paulo Australia/Lord_Howe \
                 Pacific/Apia Africa/Monrovia";
    for zone in zones.split(' ') {
        assert_alike(code, zone);
    }
}

#[test]
fn every_pair_of_known_characters_compares_alike() {
    let code = "
        const ascii = Array.from({ length: 95 }, (_, n) => String.fromCharCode(32 + n));
        const all = [...ascii, ...'\\t\\náàăâǎåäőãȧçąāÁÄ', 'ab', 'áa', 'aá', '02', '10'];
        for (const options of [{}, { numeric: true }, { sensitivity: 'accent' }]) for (const a of all)
            console.log(all.map((b) => a.localeCompare(b, 'en', options) + 1).join(''));";
    assert_alike(code, "UTC");
}
