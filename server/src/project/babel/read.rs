//! Reads one configuration file, which is parsed and never executed.

use std::{mem, path::Path};

use super::{
    conditions::{Condition, Syntax},
    findings::{Configuration, Effect, Finding, Scope},
    options::{Place, Reader, objects},
    scripts::{Scripts, changed_by},
    search::Search,
    values::arguments,
};
use crate::{
    project::{folders::normalise, read_source},
    syntax::{Field, Kind, Node},
};

/// `None` for a `package.json` without a `babel` key.
pub fn babel(scripts: &Scripts, file: &Path) -> Option<Configuration> {
    let folder = file.parent()?;
    let is_manifest = file.ends_with("package.json");
    let Some(script) = scripts.load(file) else {
        return (!is_manifest).then(|| only(Effect::Hides, file, Scope::default()));
    };
    let root =
        if is_manifest { manifest_key(scripts, script.root(), "babel")? } else { script.root() };
    let place = Place { folder: script.folder(), scope: Scope::default() };
    let mut reader = Reader::new(scripts);
    reader.options(root, &place, Syntax::Babel);
    if root.is_broken() || scripts.is_exhausted() {
        reader.note(Effect::Hides, root, &place);
    }
    root.descendants().for_each(|it| read_change(&mut reader, it, &place));

    let mut configuration = Configuration { folder: folder.to_owned(), ..Configuration::default() };
    for object in objects(scripts, root) {
        let is = |name, text| {
            let mut values = scripts.shown(object, name).into_iter();
            values.any(|it| scripts.value(it).is_some_and(|it| it.text() == text))
        };
        configuration.forbids_babelrc = is("babelrc", "false") || is("babelrcRoots", "false");
        let roots =
            scripts.shown(object, "babelrcRoots").into_iter().flat_map(|it| scripts.items(it));
        let roots: Vec<_> =
            roots.map(|it| Some(normalise(&folder.join(scripts.text(it)?)))).collect();
        configuration.babelrc_roots = if is("babelrcRoots", "true") {
            Some(Condition::of_paths([].into_iter(), folder).negated())
        } else if roots == [Some(folder.to_owned())] {
            // Alone, the root stands for itself. In a longer list it stands for all that it holds.
            Some(Condition::exactly(folder))
        } else {
            Condition::read(scripts, object, "babelrcRoots", folder, Syntax::Babel)
        };
    }
    configuration.findings = mem::take(&mut reader.findings);
    let elsewhere = Search::run(reader, root, &place);
    configuration.findings.extend(elsewhere.into_iter().flat_map(|it| it.findings));
    Some(configuration)
}

/// `config.plugins.push(…)` or `config.presets = …`, where the text does not show which options change.
fn read_change<'s>(reader: &mut Reader<'s>, node: Node<'s>, place: &Place<'s>) {
    let Some(list) = changed_by(node).and_then(|it| it.child(Field::Property)) else { return };
    let scripts = reader.scripts;
    let items = || {
        let assigned = node.child(Field::Right).into_iter().flat_map(|it| scripts.items(it));
        arguments(node).chain(assigned).collect::<Vec<_>>()
    };
    let place = place.doubted(true);
    match list.text() {
        "plugins" => reader.plugins(&items(), &place),
        "presets" => reader.presets(&items(), &place),
        "overrides" => items().into_iter().for_each(|it| reader.options(it, &place, Syntax::Babel)),
        _ => {}
    }
}

/// Each set of options that a bundler, run in `folder`, gives Babel.
pub fn bundler(scripts: &Scripts, file: &Path, folder: &Path) -> Option<Vec<Configuration>> {
    let mut root = scripts.load(file)?.root();
    if file.ends_with("package.json") {
        root = manifest_key(scripts, root, "browserify")?;
    }
    let place = Place { folder, scope: Scope::default() };
    let mut found = Search::run(Reader::new(scripts), root, &place);
    if scripts.is_exhausted() && root.text().contains("babel") {
        found.push(only(Effect::Hides, file, Scope::default()));
    }
    found.iter_mut().for_each(|it| folder.clone_into(&mut it.folder));
    Some(found)
}

pub fn babelignore(file: &Path) -> Option<Configuration> {
    let text = read_source(file).ok()?;
    let lines = text.lines().filter_map(|it| it.split('#').next()).map(str::trim);
    let ignored = Condition::of_paths(lines.filter(|it| !it.is_empty()), file.parent()?);
    Some(only(
        Effect::Ignores,
        file,
        Scope { conditions: vec![ignored.into()], ..Scope::default() },
    ))
}

fn manifest_key<'s>(scripts: &'s Scripts, root: Node<'s>, name: &str) -> Option<Node<'s>> {
    scripts.shown(root, name).pop().filter(|it| it.is(Kind::Object))
}

fn only(effect: Effect, file: &Path, scope: Scope) -> Configuration {
    Configuration {
        folder: file.parent().unwrap_or(file).to_owned(),
        findings: vec![Finding { effect, file: file.to_owned(), scope }],
        ..Configuration::default()
    }
}
