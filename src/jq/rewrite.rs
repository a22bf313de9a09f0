//! Rewriting a parsed program, so that jaq runs it with jq's meaning.
//!
//! | jq | becomes | because |
//! | --- | --- | --- |
//! | `p \|= f`, `p = v`, `p += v` | `_modify(path(p); …)` | jq updates by paths, and deletes last |
//! | `l + r`, both generators | `r as $r \| l + $r` | jq's right side varies slowest |
//! | `reduce … (…; f)` | `_last(f)` | jq goes on with the last result alone |
//! | `env(NAME)` | `env("NAME")` | yq's scripts have no quotes there |
//! | `def f: body;` | `_guard \| body` | endless recursion must be an error and not a crash |

use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::{BinaryOp, Pattern, Term};
use jaq_core::path::Part;

type Ast<'s> = Term<&'s str>;

/// No program can spell this name.
const RIGHT: &str = "$ right";

fn call<'s, const N: usize>(name: &'static str, arguments: [Ast<'s>; N]) -> Ast<'s> {
    Term::Call(name, arguments.into())
}

fn binary<'s>(left: Ast<'s>, operator: BinaryOp<&'s str>, right: Ast<'s>) -> Ast<'s> {
    Term::BinOp(left.into(), operator, right.into())
}

fn with_right<'s>(right: Ast<'s>, body: Ast<'s>) -> Ast<'s> {
    binary(right, BinaryOp::Pipe(Some(Pattern::Var(RIGHT))), body)
}

/// Whether a term is sure to have one result, if it has no error.
fn is_single(term: &Ast<'_>) -> bool {
    match term {
        Term::Id | Term::Num(_) | Term::Var(_) | Term::Arr(_) => true,
        Term::Str(_, parts) => {
            parts.iter().all(|part| !matches!(part, StrPart::Term(term) if !is_single(term)))
        }
        Term::Neg(term) => is_single(term),
        Term::BinOp(left, BinaryOp::Math(_) | BinaryOp::Cmp(_) | BinaryOp::Pipe(None), right) => {
            is_single(left) && is_single(right)
        }
        Term::Path(start, path) => is_single(start)
            && path.0.iter().all(
                |step| matches!(step, (Part::Index(key), jaq_core::path::Opt::Essential) if is_single(key)),
            ),
        _ => false,
    }
}

/// The terms right inside a term.
pub fn subterms<'t, 's>(term: &'t mut Ast<'s>) -> Vec<&'t mut Ast<'s>> {
    match term {
        Term::Id | Term::Recurse | Term::Num(_) | Term::Var(_) | Term::Break(_) => Vec::new(),
        Term::Str(_, parts) => parts
            .iter_mut()
            .filter_map(|part| if let StrPart::Term(term) = part { Some(term) } else { None })
            .collect(),
        Term::Arr(items) => items.as_deref_mut().into_iter().collect(),
        Term::Obj(entries) => {
            entries.iter_mut().flat_map(|(key, value)| [key].into_iter().chain(value)).collect()
        }
        Term::Neg(inner) | Term::Label(_, inner) => vec![inner],
        Term::BinOp(left, _, right) => vec![left, right],
        Term::Fold(_, source, _, arguments) => [&mut **source].into_iter().chain(arguments).collect(),
        Term::TryCatch(body, handler) => [&mut **body].into_iter().chain(handler.as_deref_mut()).collect(),
        Term::IfThenElse(branches, otherwise) => branches
            .iter_mut()
            .flat_map(|(test, then)| [test, then])
            .chain(otherwise.as_deref_mut())
            .collect(),
        Term::Def(definitions, body) => {
            definitions.iter_mut().map(|definition| &mut definition.body).chain([&mut **body]).collect()
        }
        Term::Call(_, arguments) => arguments.iter_mut().collect(),
        Term::Path(start, path) => {
            let keys = path.0.iter_mut().flat_map(|(part, _)| match part {
                Part::Index(key) => vec![key],
                Part::Range(from, to) => from.iter_mut().chain(to).collect(),
            });
            [&mut **start].into_iter().chain(keys).collect()
        }
    }
}

pub fn rewrite(term: &mut Ast<'_>) {
    subterms(term).into_iter().for_each(|inner| crate::stack::deeper(|| rewrite(inner)));
    match term {
        Term::Def(definitions, _) => {
            for definition in definitions {
                definition.body =
                    binary(call("_guard", []), BinaryOp::Pipe(None), std::mem::take(&mut definition.body));
            }
        }
        Term::Call("env" | "strenv", arguments) => {
            // yq takes the bare word as the name.
            if let [name] = &mut arguments[..]
                && let Term::Call(word, none) = name
                && none.is_empty()
            {
                *name = Term::Str(None, vec![StrPart::Str(word)]);
            }
        }
        Term::Fold("reduce", _, _, arguments) => {
            for update in arguments.iter_mut().skip(1).filter(|update| !is_single(update)) {
                *update = call("_last", [std::mem::take(update)]);
            }
        }
        Term::BinOp(left, operator, right) => {
            let (left, right) = (std::mem::take(&mut **left), std::mem::take(&mut **right));
            *term = rewrite_operation(left, operator.clone(), right);
        }
        _ => {}
    }
}

fn rewrite_operation<'s>(left: Ast<'s>, operator: BinaryOp<&'s str>, right: Ast<'s>) -> Ast<'s> {
    let modify = |left: Ast<'s>, update: Ast<'s>| call("_modify", [call("path", [left]), update]);
    // With all values known first, nothing else holds the input, and it is changed without a copy.
    let assign = |left: Ast<'s>, right: Ast<'s>, update: Ast<'s>| {
        with_right(call("_eagerly", [right]), modify(left, update))
    };
    match operator {
        BinaryOp::Update => modify(left, right),
        BinaryOp::Assign => assign(left, right, Term::Var(RIGHT)),
        BinaryOp::UpdateMath(math) => {
            assign(left, right, binary(Term::Id, BinaryOp::Math(math), Term::Var(RIGHT)))
        }
        BinaryOp::UpdateAlt => assign(left, right, binary(Term::Id, BinaryOp::Alt, Term::Var(RIGHT))),
        BinaryOp::Math(_) | BinaryOp::Cmp(_) if !is_single(&left) && !is_single(&right) => {
            with_right(right, binary(left, operator, Term::Var(RIGHT)))
        }
        _ => binary(left, operator, right),
    }
}
