//! Lowering for `record`. Each run of a pipeline asks the npm package's recorder for an object,
//! and gives it every value. The code needs nothing outside its function but `globalThis`, so it
//! still works where there is no recorder, as when a function's text is sent to a browser.

use serde::Deserialize;

use super::watching::{Watch, Watcher};
use crate::{
    lower::{
        Lowered,
        emit::{Emitter, Names},
    },
    model::{Model, Pipeline},
    syntax::Node,
    text::Span,
};

const RECORDER: &str = "globalThis.process?.__pipeRecorder";

/// What the place where recorded code runs asks of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Surroundings {
    #[default]
    Plain,
    /// V8's coverage would count a `catch` as a branch that no test takes, so there is none.
    BlockCoverage,
    /// In Jest's sandbox, reading a global takes longer than running most pipelines.
    SlowGlobals,
}

pub(super) struct Recorder {
    /// Names this version of this file. Only letters and digits.
    key: String,
    /// The expression that finds the package's recorder.
    lookup: String,
    catches: bool,
}

pub fn for_recording(model: &Model, key: &str, surroundings: Surroundings) -> Lowered {
    // Jest lets the factory of a mock read no other outer name.
    let finder = (surroundings == Surroundings::SlowGlobals)
        .then(|| Names::with_stem(model, "mockRecorder").generated(None));
    let lookup = finder.as_ref().map_or(RECORDER.to_owned(), |it| {
        format!("(typeof {it} === \"function\" ? {it}() : void 0)")
    });
    let recorder = Recorder {
        key: key.to_owned(),
        lookup,
        catches: surroundings != Surroundings::BlockCoverage,
    };
    let mut emitter = Emitter::new(model, Watch::output(Watcher::Recorder(recorder)));
    emitter.program();
    if let Some(name) = finder {
        let function = format!("\n;function {name}() {{ return {name}.found ??= {RECORDER}; }}");
        emitter.out.write(Span::empty(model.text().len()), &function);
    }
    emitter.out.finish()
}

impl Emitter<'_> {
    /// Writes `run = …,` and returns that name, if `pipeline` is recorded.
    pub fn begin_run(&mut self, pipeline: &Pipeline, node: Node) -> Option<String> {
        self.is_watched(pipeline).then_some(())?;
        let Watcher::Recorder(Recorder { key, lookup, catches }) = &self.watch()?.watcher else {
            return None;
        };
        let (key, lookup, catches) =
            (format!("{key}:{}", pipeline.stages[0].id.pipeline), lookup.clone(), *catches);
        let mut name = self.fresh_name(None);
        let is_guarded = catches && self.watch()?.declare(&name);
        if !is_guarded {
            let temporary = self.new_temporary(None);
            name = self.name_list(&[temporary]);
        }
        let stages = pipeline.stages.len();
        self.write(node, &format!("{name} = {lookup}?.begin(\"{key}\", {stages}, {is_guarded}), "));
        Some(name)
    }

    /// Ends a `try`, and tells `runs` of what was thrown in it. A run that has finished ignores that.
    pub(super) fn reporting_catch(&mut self, runs: &[String]) -> String {
        let error = self.fresh_name(None);
        let reports: String = runs.iter().map(|it| format!("{it}?.threw({error}), ")).collect();
        format!(
            " }} catch ({error}) {{ /* istanbul ignore next -- @preserve */ throw ({reports}{error}); }}"
        )
    }
}
