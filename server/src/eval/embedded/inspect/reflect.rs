//! Looks at values without running any of the program's code.

use std::mem::MaybeUninit;

use rquickjs::{
    Atom, Coerced, Ctx, Error, Filter, FromJs, Function, IntoJs, Object, Result, Value,
    function::This, qjs,
};

pub enum Property<'js> {
    Data(Value<'js>),
    Accessor { get: bool, set: bool },
}

/// What one of the web classes holds.
pub struct View<'js> {
    pub class: String,
    pub fields: Option<Object<'js>>,
    /// The names and values of a `URLSearchParams`.
    pub pairs: Option<Vec<[Value<'js>; 2]>>,
}

#[derive(Clone)]
pub struct Reflect<'js> {
    intrinsics: Object<'js>,
}

impl<'js> Reflect<'js> {
    /// Must be called before the program runs.
    pub fn new(ctx: &Ctx<'js>) -> Result<Self> {
        Ok(Self { intrinsics: ctx.eval(include_str!("intrinsics.js"))? })
    }

    pub fn ctx(&self) -> &Ctx<'js> {
        self.intrinsics.ctx()
    }

    /// An entry of `intrinsics.js`.
    pub fn intrinsic<T: FromJs<'js>>(&self, name: &str) -> Result<T> {
        self.intrinsics.get(name)
    }

    pub fn call<T: FromJs<'js>>(&self, method: &str, this: &Value<'js>) -> Result<T> {
        self.intrinsic::<Function>(method)?.call((This(this.clone()),))
    }

    /// The engine's own name for the kind of object, which no prototype can disguise.
    pub fn class(&self, object: &Object<'js>) -> Result<String> {
        let ctx = self.ctx().as_raw().as_ptr();
        // SAFETY: the object is alive; the atom is ours to free, and the string ours to own.
        let name = unsafe {
            let class = qjs::JS_GetClassID(object.as_raw());
            let atom = qjs::JS_GetClassName(qjs::JS_GetRuntime(ctx), class);
            let name = qjs::JS_AtomToString(ctx, atom);
            qjs::JS_FreeAtom(ctx, atom);
            Value::from_raw(self.ctx().clone(), name)
        };
        text(&name)
    }

    /// What stands behind any number of proxies; `None` if one is revoked.
    pub fn unwrap_proxies(&self, mut object: Object<'js>) -> Option<Object<'js>> {
        while object.is_proxy() {
            // SAFETY: the proxy is alive, and the result is ours to own.
            let target = unsafe {
                let target = qjs::JS_GetProxyTarget(self.ctx().as_raw().as_ptr(), object.as_raw());
                Value::from_raw(self.ctx().clone(), target)
            };
            if target.is_exception() {
                self.ctx().catch();
            }
            object = target.into_object()?;
        }
        Some(object)
    }

    /// `object` must not be a proxy.
    pub fn own(
        &self,
        object: &Object<'js>,
        key: impl IntoJs<'js>,
    ) -> Result<Option<Property<'js>>> {
        let key = key.into_js(self.ctx())?;
        let ctx = self.ctx().as_raw().as_ptr();
        let mut descriptor = MaybeUninit::<qjs::JSPropertyDescriptor>::uninit();
        // SAFETY: both values are alive. A positive answer fills the descriptor and hands us its
        // three values.
        let (value, getter, setter, flags) = unsafe {
            let atom = qjs::JS_ValueToAtom(ctx, key.as_raw());
            let found = qjs::JS_GetOwnProperty(ctx, descriptor.as_mut_ptr(), object.as_raw(), atom);
            qjs::JS_FreeAtom(ctx, atom);
            match found {
                ..0 => return Err(Error::Exception),
                0 => return Ok(None),
                1.. => {}
            }
            let found = descriptor.assume_init();
            let own = |raw| Value::from_raw(self.ctx().clone(), raw);
            (own(found.value), own(found.getter), own(found.setter), found.flags)
        };
        Ok(Some(if flags as u32 & qjs::JS_PROP_GETSET == 0 {
            Property::Data(value)
        } else {
            Property::Accessor { get: !getter.is_undefined(), set: !setter.is_undefined() }
        }))
    }

    pub fn own_data(&self, object: &Object<'js>, key: &str) -> Result<Option<Value<'js>>> {
        Ok(match self.own(object, key)? {
            Some(Property::Data(value)) => Some(value),
            _ => None,
        })
    }

    /// The object and its prototypes, up to the first proxy.
    pub fn chain(&self, object: &Object<'js>) -> impl Iterator<Item = Object<'js>> + use<'js> {
        std::iter::successors(Some(object.clone()), |link| {
            link.get_prototype().filter(|prototype| !prototype.is_proxy())
        })
    }

    /// An own or inherited property, unless it is an accessor.
    pub fn inherited(
        &self,
        object: &Object<'js>,
        key: impl IntoJs<'js>,
    ) -> Result<Option<Value<'js>>> {
        let key = key.into_js(self.ctx())?;
        for link in self.chain(object) {
            match self.own(&link, key.clone())? {
                Some(Property::Data(value)) => return Ok(Some(value)),
                Some(Property::Accessor { .. }) => break,
                None => {}
            }
        }
        Ok(None)
    }

    /// Empty unless the property holds a string.
    pub fn inherited_text(&self, object: &Object<'js>, key: impl IntoJs<'js>) -> Result<String> {
        let value = self.inherited(object, key)?.filter(Value::is_string);
        value.map_or(Ok(String::new()), |value| text(&value))
    }

    /// The enumerable own keys: strings, then symbols.
    pub fn keys(
        &self,
        object: &Object<'js>,
    ) -> impl Iterator<Item = Result<Value<'js>>> + use<'js> {
        let filter = Filter::new().string().symbol().enum_only();
        object.own_keys::<Atom>(filter).map(|key| key?.to_value())
    }

    /// `None` for an object that inherits from no class.
    pub fn constructor_name(&self, object: &Object<'js>) -> Result<Option<String>> {
        for link in self.chain(object).skip(1) {
            let constructor = self.own_data(&link, "constructor")?.filter(Value::is_function);
            if let Some(constructor) = constructor.and_then(Value::into_object)
                && !constructor.is_proxy()
            {
                let name = self.inherited_text(&constructor, "name")?;
                if !name.is_empty() {
                    return Ok(Some(name));
                }
            }
        }
        Ok(object.get_prototype().map(|_| "Object".to_owned()))
    }

    /// The size of a `Map` or `Set`, and its first entries.
    pub fn entries(
        &self,
        collection: &Object<'js>,
        is_map: bool,
        limit: usize,
    ) -> Result<(usize, Vec<[Value<'js>; 2]>)> {
        let [size, entries, next] = match is_map {
            true => ["mapSize", "mapEntries", "mapNext"],
            false => ["setSize", "setEntries", "setNext"],
        };
        let size: usize = self.call(size, collection)?;
        let iterator: Value = self.call(entries, collection)?;
        let first = (0..size.min(limit)).map(|_| {
            let pair: Object = self.call::<Object>(next, &iterator)?.get("value")?;
            Ok([pair.get(0)?, pair.get(1)?])
        });
        Ok((size, first.collect::<Result<_>>()?))
    }

    /// The first UTF-16 units of a string, and how many follow them.
    pub fn prefix(&self, string: &Value<'js>, limit: usize) -> Result<(Vec<u16>, usize)> {
        let mut length = 0;
        // SAFETY: the string is alive, and its length is no property that a program can replace.
        unsafe { qjs::JS_GetLength(self.ctx().as_raw().as_ptr(), string.as_raw(), &mut length) };
        let rest = (length as usize).saturating_sub(limit);
        let prefix: Value = match rest {
            0 => string.clone(),
            _ => self.intrinsic::<Function>("slice")?.call((This(string.clone()), 0, limit))?,
        };
        let ctx = self.ctx().as_raw().as_ptr();
        let mut length = 0;
        // SAFETY: a pointer that is not null leads to `length` units, until we free it.
        unsafe {
            let start = qjs::JS_ToCStringLenUTF16(ctx, &mut length, prefix.as_raw());
            if start.is_null() {
                return Err(Error::Exception);
            }
            let units = std::slice::from_raw_parts(start, length as usize).to_vec();
            qjs::JS_FreeCStringUTF16(ctx, start);
            Ok((units, rest))
        }
    }

    /// Lets printing see the private state of our own classes. `viewer` runs nothing of the program's.
    pub fn add_viewer(&self, name: &str, viewer: Function<'js>) -> Result<()> {
        self.intrinsic::<Object>("viewers")?.set(name, viewer)
    }

    /// `None` unless the object is a `URL` or the like.
    pub fn view(&self, object: &Object<'js>) -> Result<Option<View<'js>>> {
        for entry in self.intrinsic::<Object>("viewers")?.props::<Atom, Function>() {
            if let Some(view) = entry?.1.call::<_, Option<Object>>((object.clone(),))? {
                let list: Value = view.get("pairs")?;
                let pair = |at| {
                    let pair = self.item(&list, at)?;
                    Some([self.item(&pair, 0)?, self.item(&pair, 1)?])
                };
                let pairs = list.is_object().then(|| (0..).map_while(pair).collect());
                return Ok(Some(View {
                    class: view.get("class")?,
                    fields: view.get("fields")?,
                    pairs,
                }));
            }
        }
        Ok(None)
    }

    /// By replacing a method of arrays, a program can get hold of even a private one.
    fn item(&self, array: &Value<'js>, at: usize) -> Option<Value<'js>> {
        match self.own(array.as_object().filter(|it| !it.is_proxy())?, at) {
            Ok(Some(Property::Data(item))) => Some(item),
            _ => None,
        }
    }

    /// The engine does not count a `DOMException` as one.
    pub fn is_error(&self, value: &Value<'js>) -> bool {
        let is_dom = |it| self.class(it).is_ok_and(|class| class == "DOMException");
        value.is_error() || value.as_object().is_some_and(is_dom)
    }

    /// The frames recorded when an error was made; empty for any other value.
    pub fn stack(&self, value: &Value<'js>) -> Result<String> {
        let stack = match value.as_object() {
            _ if value.is_error() => Some(self.call("errorStack", value)?),
            Some(object) if self.is_error(value) => self.own_data(object, "stack")?,
            _ => None,
        };
        stack.filter(Value::is_string).map_or(Ok(String::new()), |stack| text(&stack))
    }
}

/// JavaScript's conversion to a string, which runs the program's code only for an object.
pub fn text(value: &Value) -> Result<String> {
    value.get::<Coerced<rquickjs::String>>()?.0.to_string_lossy()
}
