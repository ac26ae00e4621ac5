//! Notices a program reaching for what only Node has.

use std::{collections::HashMap, ffi::c_int, rc::Rc};

use rquickjs::{
    Ctx, Error, Object, Result, Value,
    function::This,
    object::{Accessor, Property},
    qjs,
};

use crate::eval::embedded::warnings::Warnings;

/// Those of Node 20 to 26, and the names that CommonJS gives a script.
const GLOBALS: &str = "\
    AbortController AbortSignal Blob BroadcastChannel Buffer ByteLengthQueuingStrategy CloseEvent \
    CompressionStream CountQueuingStrategy Crypto CryptoKey CustomEvent DecompressionStream \
    ErrorEvent Event EventTarget File FormData Headers Intl MessageChannel MessageEvent \
    MessagePort Navigator Performance PerformanceEntry PerformanceMark PerformanceMeasure \
    PerformanceObserver PerformanceObserverEntryList PerformanceResourceTiming QuotaExceededError \
    ReadableByteStreamController ReadableStream ReadableStreamBYOBReader ReadableStreamBYOBRequest \
    ReadableStreamDefaultController ReadableStreamDefaultReader Request Response Storage \
    SubtleCrypto Temporal TextDecoderStream TextEncoderStream \
    TransformStream TransformStreamDefaultController URLPattern WebAssembly \
    WebSocket WritableStream WritableStreamDefaultController WritableStreamDefaultWriter \
    __dirname __filename clearImmediate crypto exports fetch global localStorage module navigator \
    process require sessionStorage setImmediate";

/// What Node adds to objects that the engine has too.
const MEMBERS: [(&str, &str); 4] = [
    ("Atomics", "waitAsync"),
    (
        "RegExp",
        "$1 $2 $3 $4 $5 $6 $7 $8 $9 $_ $& $+ $` $' \
         input lastMatch lastParen leftContext rightContext",
    ),
    ("console", "Console createTask dirxml profile profileEnd timeStamp"),
    (
        "performance",
        "clearMarks clearMeasures eventLoopUtilization getEntries getEntriesByName \
         getEntriesByType mark measure nodeTiming timerify",
    ),
];

pub fn is_node_global(name: &str) -> bool {
    GLOBALS.split(' ').any(|global| global == name)
}

pub fn install<'js>(ctx: &Ctx<'js>, warnings: &Rc<Warnings<'js>>) -> Result<()> {
    watch_globals(ctx, warnings.clone())?;
    for (owner, names) in MEMBERS {
        if let Some(object) = ctx.globals().get::<_, Option<Object>>(owner)? {
            watch_members(&object, owner, names, warnings)?;
        }
    }
    // A timer is a number here, and an object in Node.
    watch_members(
        &super::prototype(ctx, "Number")?,
        "timeout",
        "ref unref hasRef refresh",
        warnings,
    )
}

fn watch_members<'js>(
    object: &Object<'js>,
    owner: &'static str,
    names: &'static str,
    warnings: &Rc<Warnings<'js>>,
) -> Result<()> {
    for name in names.split(' ') {
        let warnings = warnings.clone();
        let get = move || warnings.lacks(name, Some(owner));
        let set = move |this: This<Object<'js>>, value: Value<'js>| {
            this.prop(name, Property::from(value).writable().enumerable().configurable())
        };
        object.prop(name, Accessor::new(get, set).configurable())?;
    }
    Ok(())
}

struct Watcher<'js> {
    ctx: Ctx<'js>,
    names: HashMap<qjs::JSAtom, &'static str>,
    warnings: Rc<Warnings<'js>>,
}

/// Gives the global object a prototype that has nothing, and sees each name that is asked of it.
/// Unlike a getter or a proxy, that leaves `typeof`, `in` and the `ReferenceError` as they are.
fn watch_globals<'js>(ctx: &Ctx<'js>, warnings: Rc<Warnings<'js>>) -> Result<()> {
    let raw = ctx.as_raw().as_ptr();
    // SAFETY: the engine copies the text. The atom is never freed, and so keeps its meaning.
    let atom =
        |name: &str| unsafe { qjs::JS_NewAtomLen(raw, name.as_ptr().cast(), name.len() as _) };
    let names = GLOBALS.split(' ').map(|name| (atom(name), name)).collect();
    let watcher = Box::into_raw(Box::new(Watcher { ctx: ctx.clone(), names, warnings }));
    let above = super::prototype(ctx, "Object")?;
    // SAFETY: a null method is one that the class lacks. The methods and the watcher are leaked,
    // so they outlive the object, which is ours to own.
    let object = unsafe {
        let methods =
            qjs::JSClassExoticMethods { get_own_property: Some(look_up), ..std::mem::zeroed() };
        let definition = qjs::JSClassDef {
            class_name: c"Object".as_ptr(),
            finalizer: None,
            gc_mark: None,
            call: None,
            exotic: Box::into_raw(Box::new(methods)),
        };
        let (runtime, mut class) = (qjs::JS_GetRuntime(raw), 0);
        qjs::JS_NewClassID(runtime, &mut class);
        if qjs::JS_NewClass(runtime, class, &definition) < 0 {
            return Err(Error::Allocation);
        }
        let object = qjs::JS_NewObjectProtoClass(raw, above.as_raw(), class);
        qjs::JS_SetOpaque(object, watcher.cast());
        Value::from_raw(ctx.clone(), object)
    };
    ctx.globals().set_prototype(Some(object.as_object().ok_or(Error::Allocation)?))
}

unsafe extern "C" fn look_up(
    _: *mut qjs::JSContext,
    _: *mut qjs::JSPropertyDescriptor,
    object: qjs::JSValue,
    name: qjs::JSAtom,
) -> c_int {
    // SAFETY: the only object of this class holds a watcher, which is never freed.
    let watcher =
        unsafe { &*qjs::JS_GetOpaque(object, qjs::JS_GetClassID(object)).cast::<Watcher>() };
    // It fails at the very end of the stack, which the program must not notice.
    if watcher.names.get(&name).is_some_and(|name| watcher.warnings.lacks(name, None).is_err()) {
        watcher.ctx.catch();
    }
    0
}
