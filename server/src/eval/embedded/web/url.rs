//! Parses and prints URLs and their queries for `url.js`.

use rquickjs::{Ctx, Function, Object, Result};
use url::{Url, form_urlencoded, quirks};

use crate::eval::embedded::{inspect::Reflect, like_node::Script};

pub fn provide<'js>(script: &Script<'js>, reflect: &Reflect<'js>) -> Result<()> {
    let ctx = reflect.ctx();
    script.provide("parse", Function::new(ctx.clone(), parse)?)?;
    script.provide("change", Function::new(ctx.clone(), change)?)?;
    script.provide("parseQuery", Function::new(ctx.clone(), parse_query)?)?;
    script.provide("printQuery", Function::new(ctx.clone(), print_query)?)?;
    super::provide_printing(script, reflect)
}

fn parse(ctx: Ctx, input: String, base: Option<String>) -> Result<Option<Object>> {
    let url = match base {
        Some(base) => Url::parse(&base).and_then(|base| base.join(&input)),
        None => Url::parse(&input),
    };
    url.ok().map(|url| parts(ctx, &url)).transpose()
}

fn change(ctx: Ctx, href: String, part: String, value: String) -> Result<Option<Object>> {
    let Ok(mut url) = Url::parse(&href) else { return Ok(None) };
    // A value that does not fit is ignored.
    match part.as_str() {
        "protocol" => _ = quirks::set_protocol(&mut url, &value),
        "username" => _ = quirks::set_username(&mut url, &value),
        "password" => _ = quirks::set_password(&mut url, &value),
        "host" => _ = quirks::set_host(&mut url, &value),
        "hostname" => _ = quirks::set_hostname(&mut url, &value),
        "port" => _ = quirks::set_port(&mut url, &value),
        "pathname" => quirks::set_pathname(&mut url, &value),
        "search" => quirks::set_search(&mut url, &value),
        "hash" => quirks::set_hash(&mut url, &value),
        _ => return Ok(None),
    }
    parts(ctx, &url).map(Some)
}

fn parts<'js>(ctx: Ctx<'js>, url: &Url) -> Result<Object<'js>> {
    let parts = Object::new_proto(ctx, None)?;
    for (name, value) in [
        ("href", quirks::href(url)),
        ("origin", &quirks::origin(url)),
        ("protocol", quirks::protocol(url)),
        ("username", quirks::username(url)),
        ("password", quirks::password(url)),
        ("host", quirks::host(url)),
        ("hostname", quirks::hostname(url)),
        ("port", quirks::port(url)),
        ("pathname", quirks::pathname(url)),
        ("search", quirks::search(url)),
        ("hash", quirks::hash(url)),
    ] {
        parts.set(name, value)?;
    }
    Ok(parts)
}

fn parse_query(query: String) -> Vec<Vec<String>> {
    let pairs = form_urlencoded::parse(query.strip_prefix('?').unwrap_or(&query).as_bytes());
    pairs.map(|(name, value)| vec![name.into_owned(), value.into_owned()]).collect()
}

fn print_query(pairs: Vec<Vec<String>>) -> String {
    let pairs = pairs.iter().filter_map(|pair| pair.first().zip(pair.get(1)));
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}
