//! Lowering for `record`. Each run of a pipeline asks the npm package's recorder for an object,
//! and gives it every value. The code reads nothing outside its function but `globalThis`, so it
//! still works where there is no recorder, as when a function's text is sent to a browser.

use super::watching::{Watch, Watcher};
use crate::{
    lower::{Lowered, emit::Emitter},
    model::{Model, Pipeline},
    syntax::Node,
};

const RECORDER: &str = "globalThis.process?.__pipeRecorder";

pub(super) struct Recorder {
    /// Names this version of this file. Only letters and digits.
    key: String,
    catches: bool,
}

/// Unless it `catches`, only an error that ends the process is recorded.
pub fn for_recording(model: &Model, key: &str, catches: bool) -> Lowered {
    let recorder = Recorder { key: key.to_owned(), catches };
    Emitter::new(model, Watch::output(Watcher::Recorder(recorder))).file()
}

impl Emitter<'_> {
    /// Writes `run = …,` and returns that name, if `pipeline` is recorded.
    pub fn begin_run(&mut self, pipeline: &Pipeline, node: Node) -> Option<String> {
        self.is_watched(pipeline).then_some(())?;
        let Watcher::Recorder(Recorder { key, catches }) = &self.watch()?.watcher else {
            return None;
        };
        let (key, catches) = (format!("{key}:{}", pipeline.stages[0].id.pipeline), *catches);
        let mut name = self.fresh_name(None);
        let is_guarded = catches && self.watch()?.declare(&name);
        if !is_guarded {
            let temporary = self.new_temporary(None);
            name = self.name_list(&[temporary]);
        }
        let stages = pipeline.stages.len();
        self.write(
            node,
            &format!("{name} = {RECORDER}?.begin(\"{key}\", {stages}, {is_guarded}), "),
        );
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
