//! Changes a parsed rule where the crate would not run it as the server does.
//!
//! The crate counts only the iterations of loops, and `[s + s].map(s, s + s)…` would fill the memory. So a
//! check of size goes around what each loop runs over, and around the calls that multiply a string.
//! `lists.range` is charged for its items before it makes them.
//! The crate also fails on a search that starts at the end of a string, where the server finds nothing.

use std::cell::Cell;

use cel::common::ast::{CallExpr, EntryExpr, Expr};
use cel::common::types::{CelBytes, CelInt, CelList, CelMap, CelOptional, CelString, DYN_TYPE};
use cel::common::value::Val;
use cel::{DeclarationError, Env, ExecutionError, IdedExpr};

use super::declare::{failure, overloads};
use crate::runtime::stack::deeper;

/// The server's limit. Each iteration of a loop, and each item of a `lists.range`, costs at least 1.
pub const MOST_COST_OF_RULE: u64 = 1_000_000;
/// No rule can spell a name that starts with `@`.
const CHECK: &str = "@bounded";
/// More than a request to the server may hold.
const LARGEST_VALUE: usize = 4 << 20;

thread_local! {
    /// How many items the running rule has asked of `lists.range`. The crate gives a function no context.
    pub static GENERATED_ITEMS: Cell<u64> = const { Cell::new(0) };
}

pub fn declare(env: &mut Env) -> Result<(), DeclarationError> {
    overloads! { env;
        function "@charged"(count: CelInt) => charge(**count)?;
        method "@indexOf"(text: CelString, part: CelString, start: CelInt) => search(text, part, **start, false)?;
        method "@lastIndexOf"(text: CelString, part: CelString, start: CelInt) => search(text, part, **start, true)?;
    }
    env.add_overload(CHECK, CHECK, vec![DYN_TYPE], |mut arguments| {
        let value = arguments.pop().filter(|value| size(value.as_ref()) <= LARGEST_VALUE);
        value.ok_or_else(|| failure("it costs more than the server allows"))
    })
}

fn charge(count: i64) -> Result<i64, ExecutionError> {
    GENERATED_ITEMS.set(GENERATED_ITEMS.get().saturating_add(count.try_into().unwrap_or(0)));
    if GENERATED_ITEMS.get() > MOST_COST_OF_RULE { Err(ExecutionError::Interrupted) } else { Ok(count) }
}

/// Positions count characters.
fn search(text: &str, part: &str, start: i64, is_backwards: bool) -> Result<i64, ExecutionError> {
    let start = usize::try_from(start).map_err(|_| failure("an index is out of range"))?;
    let Some((at, _)) = text.char_indices().nth(start) else {
        return Ok(if part.is_empty() { text.chars().count() as i64 } else { -1 });
    };
    let found = match is_backwards {
        true => text[..text.floor_char_boundary(at + part.len())].rfind(part),
        false => text[at..].find(part).map(|further| at + further),
    };
    Ok(found.map_or(-1, |at| text[..at].chars().count() as i64))
}

fn size(value: &dyn Val) -> usize {
    let inner = |value: &dyn Val| deeper(|| size(value));
    1 + if let Some(list) = value.downcast_ref::<CelList>() {
        list.iter().map(|item| inner(item.as_ref())).sum()
    } else if let Some(map) = value.downcast_ref::<CelMap>() {
        map.inner().iter().map(|(key, item)| inner(key.inner()) + inner(item.as_ref())).sum()
    } else if let Some(optional) = value.downcast_ref::<CelOptional>() {
        optional.option().map_or(0, inner)
    } else if let Some(bytes) = value.downcast_ref::<CelBytes>() {
        bytes.inner().len()
    } else {
        value.downcast_ref::<CelString>().map_or(0, |text| text.inner().len())
    }
}

pub fn rewrite(expression: &mut IdedExpr) {
    let parts: Vec<&mut IdedExpr> = match &mut expression.expr {
        Expr::Call(call) => call.target.as_deref_mut().into_iter().chain(&mut call.args).collect(),
        Expr::Comprehension(each) => {
            wrap(&mut each.iter_range, CHECK);
            // `optMap` binds its variable as an accumulator. The others are left as the crate expects them.
            if !each.accu_var.starts_with('@') {
                wrap(&mut each.accu_init, CHECK);
            }
            vec![&mut each.iter_range, &mut each.accu_init, &mut each.loop_step, &mut each.result]
        }
        Expr::List(list) => list.elements.iter_mut().collect(),
        Expr::Map(map) => {
            let entries = map.entries.iter_mut().filter_map(|entry| match &mut entry.expr {
                EntryExpr::MapEntry(entry) => Some([&mut entry.key, &mut entry.value]),
                EntryExpr::StructField(_) => None,
            });
            entries.flatten().collect()
        }
        Expr::Select(select) => vec![&mut select.operand],
        _ => Vec::new(),
    };
    parts.into_iter().for_each(|part| deeper(|| rewrite(part)));
    let Expr::Call(call) = &mut expression.expr else { return };
    match call.func_name.as_str() {
        "indexOf" | "lastIndexOf" if call.args.len() == 2 => call.func_name.insert(0, '@'),
        "replace" | "join" => wrap(expression, CHECK),
        "range" | "lists.range" => call.args.iter_mut().for_each(|count| wrap(count, "@charged")),
        _ => {}
    }
}

fn wrap(expression: &mut IdedExpr, function: &str) {
    let args = vec![std::mem::take(expression)];
    expression.expr = Expr::Call(CallExpr { func_name: function.to_owned(), target: None, args });
}
