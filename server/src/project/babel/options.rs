//! Reads Babel's options, in the order in which `loadOptions` merges them.

use std::{path::Path, sync::Arc};

use super::{
    conditions::{Condition, Syntax},
    findings::{Effect, Finding, Scope},
    scripts::{Script, Scripts, is_among},
    values::{arguments, is_nothing, key},
};
use crate::{
    model::{Dialect, TopicToken},
    syntax::{Field, Kind, Node},
};

/// The section of `env` that Babel takes when no variable names one.
const DEFAULT_ENV: &str = "development";

/// Under these keys a bundler's plugin keeps the options that it passes on.
const INNER_OPTIONS: [&str; 3] = ["babelConfig", "config", "loaderOptions"];

#[derive(Clone)]
pub struct Place<'s> {
    /// Where relative paths start.
    pub folder: &'s Path,
    pub scope: Scope,
}

impl Place<'_> {
    fn with(&self, condition: Condition) -> Self {
        let mut place = self.clone();
        place.scope.conditions.push(Arc::new(condition));
        place
    }

    pub fn doubted(&self, is_doubtful: bool) -> Self {
        let mut place = self.clone();
        place.scope.is_doubtful |= is_doubtful;
        place
    }

    /// Narrowed by an object's `test`, `include` and `exclude`.
    pub fn within(&self, scripts: &Scripts, object: Node, syntax: Syntax) -> Self {
        let read = |name| Condition::read(scripts, object, name, self.folder, syntax);
        let filter = read("filter").filter(|_| syntax == Syntax::Bundler);
        let conditions =
            [read("test"), read("include"), read("exclude").map(Condition::negated), filter];
        conditions.into_iter().flatten().fold(self.clone(), |place, it| place.with(it))
    }
}

pub struct Reader<'s> {
    pub scripts: &'s Scripts,
    pub findings: Vec<Finding>,
    /// Every `[plugin, options]` that has been read.
    pub entries: Vec<Node<'s>>,
    /// The options that are being read, to end a cycle.
    open: Vec<Node<'s>>,
}

impl<'s> Reader<'s> {
    pub fn new(scripts: &'s Scripts) -> Self {
        Self { scripts, findings: Vec::new(), entries: Vec::new(), open: Vec::new() }
    }

    pub fn note(&mut self, effect: Effect, node: Node, place: &Place) {
        let file = self.scripts.of(node).path.clone();
        self.findings.push(Finding { effect, file, scope: place.scope.clone() });
    }

    pub fn options(&mut self, node: Node<'s>, place: &Place<'s>, syntax: Syntax) {
        let scripts = self.scripts;
        let values = objects(scripts, node);
        let place = &place.doubted(values.len() > 1);
        for value in values {
            if is_among(value, &self.open) {
                continue;
            }
            self.open.push(value);
            let read = || match value.kind() {
                Kind::Object | Kind::Program => self.object(value, place, syntax),
                // Such as a merge, or a preset's `declare`.
                _ => {
                    let is_plain = |it: Node| it.text() == "Object.assign";
                    if !value.child(Field::Callee).is_some_and(is_plain) {
                        self.note(Effect::Hides, value, place);
                    }
                    arguments(value).for_each(|it| self.options(it, place, syntax));
                }
            };
            if scripts.step(read).is_none() {
                self.note(Effect::Hides, value, place);
            }
            self.open.pop();
        }
    }

    fn object(&mut self, object: Node<'s>, place: &Place<'s>, syntax: Syntax) {
        let scripts = self.scripts;
        let place = &place.within(scripts, object, syntax);
        let has_computed_key =
            |it: Node| it.child(Field::Key).is_some_and(|it| it.is(Kind::ComputedKey));
        if object.is_broken() || object.operands().any(has_computed_key) {
            self.note(Effect::Hides, object, place);
        }
        let read = |name| Condition::read(scripts, object, name, place.folder, Syntax::Babel);
        for condition in
            [read("ignore"), read("only").map(Condition::negated)].into_iter().flatten()
        {
            self.note(Effect::Ignores, object, &place.with(condition));
        }
        for base in ["configFile", "extends"].into_iter().flat_map(|it| scripts.shown(object, it)) {
            self.extend(base, place);
        }
        for inner in INNER_OPTIONS.into_iter().flat_map(|it| scripts.shown(object, it)) {
            self.options(inner, place, Syntax::Babel);
        }
        self.presets(&self.list(object, "presets"), place);
        self.plugins(&self.list(object, "plugins"), place);
        for parser in
            scripts.shown(object, "parserOpts").into_iter().flat_map(|it| scripts.values(it))
        {
            self.plugins(&self.list(parser, "plugins"), place);
        }
        for sections in scripts.shown(object, "env").into_iter().flat_map(|it| scripts.values(it)) {
            if !sections.is(Kind::Object) {
                self.options(sections, place, Syntax::Babel);
                continue;
            }
            for section in sections.operands() {
                let place = place.doubted(key(section) != Some(DEFAULT_ENV));
                self.options(section.child(Field::Value).unwrap_or(section), &place, Syntax::Babel);
            }
        }
        for section in self.list(object, "overrides") {
            self.options(section, place, Syntax::Babel);
        }
    }

    fn list(&self, object: Node<'s>, name: &str) -> Vec<Node<'s>> {
        let lists = self.scripts.property(object, name).into_iter();
        lists.flat_map(|it| self.scripts.items(it)).collect()
    }

    fn extend(&mut self, base: Node<'s>, place: &Place<'s>) {
        if self.scripts.value(base).is_some_and(|it| it.is(Kind::KeywordLiteral)) {
            return;
        }
        let script = self.scripts.text(base).and_then(|name| {
            self.local(&name, place).or_else(|| {
                let mut folders = place.folder.ancestors().filter(|_| !name.starts_with('.'));
                folders.find_map(|it| self.scripts.find(&it.join("node_modules").join(&name)))
            })
        });
        match script {
            Some(script) => self.file(script, place.scope.clone()),
            None => self.note(Effect::Hides, base, place),
        }
    }

    fn local(&self, name: &str, place: &Place) -> Option<&'s Script> {
        (name.starts_with('.') || Path::new(name).is_absolute()).then_some(())?;
        self.scripts.find(&place.folder.join(name))
    }

    fn file(&mut self, script: &'s Script, scope: Scope) {
        self.options(script.root(), &Place { folder: script.folder(), scope }, Syntax::Babel);
    }

    pub fn presets(&mut self, items: &[Node<'s>], place: &Place<'s>) {
        let scripts = self.scripts;
        let mut place = place.clone();
        place.scope.is_in_preset = true;
        for item in items.iter().flat_map(|&it| scripts.values(it)).filter(|&it| !is_nothing(it)) {
            let preset = item.operands().next().filter(|_| item.is(Kind::Array)).unwrap_or(item);
            let name = scripts.name(preset);
            if let Some(effect) = effect_of(scripts, item) {
                self.entries.push(item);
                self.note(effect, item, &place);
            } else if !name.as_deref().is_some_and(is_babels_own) {
                self.note(Effect::Hides, item, &place);
                match name.map(|it| self.local(&it, &place)) {
                    Some(Some(script)) => self.file(script, place.scope.clone()),
                    Some(None) => {}
                    None => self.options(preset, &place, Syntax::Babel),
                }
            }
        }
    }

    pub fn plugins(&mut self, items: &[Node<'s>], place: &Place<'s>) {
        let scripts = self.scripts;
        let mut found = None;
        for item in items.iter().flat_map(|&it| scripts.values(it)).filter(|&it| !is_nothing(it)) {
            let plugin = item.operands().next().filter(|_| item.is(Kind::Array)).unwrap_or(item);
            let is_inline = |it: Node| it.is(Kind::Object) || it.kind().is_function();
            let is_shown = |it: Node| is_inline(it) || scripts.name(it).is_some();
            if let Some(effect) = effect_of(scripts, item) {
                self.entries.push(item);
                // Babel refuses a plugin twice in one list, so the code must choose between them.
                let differs = found.is_some_and(|(earlier, _)| earlier != effect);
                found = Some((if differs { Effect::Computes } else { effect }, item));
            } else if !scripts.values(plugin).into_iter().all(is_shown) {
                self.note(Effect::Hides, item, place);
            }
        }
        if let Some((effect, item)) = found {
            self.note(effect, item, place);
        }
    }
}

/// The values of options, which may be given as a function.
pub fn objects<'s>(scripts: &'s Scripts, node: Node<'s>) -> Vec<Node<'s>> {
    let called =
        |it: Node<'s>| if it.kind().is_function() { scripts.results(it) } else { vec![it] };
    let results = scripts.values(node).into_iter().flat_map(called);
    results.flat_map(|it| scripts.values(it)).filter(|&it| !is_nothing(it)).collect()
}

/// What an item of `plugins` or `presets` says of pipelines.
pub fn effect_of(scripts: &Scripts, item: Node) -> Option<Effect> {
    if !item.is(Kind::Array) {
        return scripts.name(item).is_some_and(|it| is_plugin(&it)).then_some(Effect::Computes);
    }
    let mut parts = item.operands();
    let is_plugin = is_plugin(&scripts.name(parts.next()?)?);
    let options = parts.next().and_then(|it| scripts.value(it));
    let option = |name| options.map_or(Vec::new(), |it| scripts.shown(it, name));
    // The second is the option of the presets `stage-0` and `stage-1`.
    let proposal = option(if is_plugin { "proposal" } else { "pipelineProposal" });
    if !is_plugin && proposal.is_empty() {
        return None;
    }
    if options.is_some_and(|it| it.text() == "false") {
        return Some(Effect::Disables);
    }
    let dialect = || {
        let [proposal] = proposal[..] else { return None };
        let dialect =
            Dialect::named(&scripts.text(proposal)?, None).filter(|&it| it != Dialect::Pipe)?;
        match (dialect, &scripts.property(options?, "topicToken")[..]) {
            (Dialect::Hack(_), &[token, ..]) => {
                TopicToken::spelled(&scripts.text(token)?).map(Dialect::Hack)
            }
            _ => Some(dialect),
        }
    };
    Some(dialect().map_or(Effect::Computes, Effect::Names))
}

fn is_plugin(name: &str) -> bool {
    name.trim_start_matches("module:").split('/').any(|part| {
        let name = part.trim_start_matches("babel-").trim_start_matches("plugin-");
        matches!(
            name,
            "proposal-pipeline-operator" | "syntax-pipeline-operator" | "pipelineOperator"
        )
    })
}

/// Whether this is a preset of Babel's that has no pipelines, by its name of today or of Babel 6.
fn is_babels_own(name: &str) -> bool {
    let name = name.trim_start_matches("module:").trim_start_matches("@babel/");
    let name = name.trim_start_matches("babel-").trim_start_matches("preset-");
    let others = ["env", "react", "typescript", "flow", "modules", "minify", "latest"];
    others.contains(&name) || matches!(name, "es2015" | "es2016" | "es2017" | "stage-2" | "stage-3")
}
