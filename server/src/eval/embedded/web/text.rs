//! Turns text into bytes and back for `text.js`.

use std::cell::RefCell;

use encoding_rs::{Decoder, DecoderResult, Encoding};
use rquickjs::{Ctx, Function, Object, Result, TypedArray};

use crate::eval::embedded::{inspect::Reflect, like_node::Script};

pub fn provide<'js>(script: &Script<'js>, reflect: &Reflect<'js>) -> Result<()> {
    let ctx = reflect.ctx();
    script.provide("encode", Function::new(ctx.clone(), encode)?)?;
    script.provide("openDecoder", Function::new(ctx.clone(), open_decoder)?)?;
    super::provide_printing(script, reflect)
}

/// The whole characters that fit in `room` bytes, in memory that counts towards the limit.
fn encode(ctx: Ctx, text: String, room: f64) -> Result<TypedArray<u8>> {
    TypedArray::new_copy(ctx, &text.as_bytes()[..text.floor_char_boundary(room as usize)])
}

fn open_decoder<'js>(
    ctx: Ctx<'js>,
    label: String,
    is_fatal: bool,
    keeps_mark: bool,
) -> Result<Option<Object<'js>>> {
    let Some(encoding) = Encoding::for_label_no_replacement(label.as_bytes()) else {
        return Ok(None);
    };
    let start = move || match keeps_mark {
        true => encoding.new_decoder_without_bom_handling(),
        false => encoding.new_decoder_with_bom_removal(),
    };
    let decoder = RefCell::new(start());
    let next = move |bytes: TypedArray<'js, u8>, is_last: bool| {
        // SAFETY: no JavaScript runs while the bytes are borrowed.
        let bytes = unsafe { bytes.as_bytes() }.unwrap_or_default();
        let text = decode(&mut decoder.borrow_mut(), bytes, is_fatal, is_last);
        if is_last || text.is_none() {
            decoder.replace(start());
        }
        text
    };
    let opened = Object::new_proto(ctx.clone(), None)?;
    opened.set("encoding", encoding.name().to_ascii_lowercase())?;
    opened.set("next", Function::new(ctx, next)?)?;
    Ok(Some(opened))
}

/// `None` for wrong bytes that are fatal.
fn decode(decoder: &mut Decoder, bytes: &[u8], is_fatal: bool, is_last: bool) -> Option<String> {
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len())?);
    if !is_fatal {
        let _ = decoder.decode_to_string(bytes, &mut text, is_last);
        return Some(text);
    }
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, is_last);
    (result == DecoderResult::InputEmpty).then_some(text)
}
