//! Runs the CEL rules of `x-kubernetes-validations`: a value and its schema in, and violations out.
//!
//! The `cel` crate parses and evaluates. The rest of this folder adds the types and functions that
//! Kubernetes has and the crate lacks. A rule that needs yet others is noted as not run.

mod declare;
mod library;
mod quantity;
mod rewrite;
mod semver;
mod time;
mod values;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use cel::common::types::CelOptional;
use cel::{Context, ExecutionError, IdedExpr};
use foldhash::HashMap;
pub use quantity::Quantity;
use rewrite::MOST_COST_OF_RULE;
use serde_json::Value;

use super::kind::SchemaOrigin;
use super::pruning::Schemas;
use super::violations::{ValuePath, Violations};
use crate::go::pattern::pattern;
use crate::text::{Error, printable, quoted};

/// The server's limit for all rules of one resource.
const MOST_COST_OF_RESOURCE: u64 = 10 * MOST_COST_OF_RULE;
/// The server's limit on a rule's length.
const LONGEST_RULE: usize = 100_000;

struct CelExpression {
    tree: IdedExpr,
    /// It compares with `oldSelf`, which a new resource lacks.
    is_transition: bool,
}

pub struct CelRules {
    /// By their text. `None` for one that does not parse.
    parsed: Mutex<HashMap<String, Option<Arc<CelExpression>>>>,
    /// By their text, with the reason.
    not_run: Mutex<BTreeMap<String, String>>,
    needs_every_rule: bool,
}

impl CelRules {
    pub fn new(needs_every_rule: bool) -> Self {
        Self { parsed: Mutex::default(), not_run: Mutex::default(), needs_every_rule }
    }

    pub fn not_run(&self) -> Vec<Error> {
        self.not_run.lock().unwrap_or_else(PoisonError::into_inner).values().map(Error::new).collect()
    }

    pub fn run_on<'a>(&'a self, schemas: Schemas<'a>) -> RuleRun<'a> {
        RuleRun { rules: self, schemas, cost: AtomicU64::new(0) }
    }

    fn parse(&self, source: &str) -> Option<Arc<CelExpression>> {
        let mut parsed = self.parsed.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = parsed.get(source) {
            return known.clone();
        }
        let tree = (source.len() <= LONGEST_RULE)
            .then(|| library::ENVIRONMENT.parser().parse(source).ok())
            .flatten();
        let expression = tree.map(|mut tree| {
            rewrite::rewrite(&mut tree);
            let is_transition = tree.references().has_variable("oldSelf");
            Arc::new(CelExpression { tree, is_transition })
        });
        parsed.entry(source.to_owned()).or_insert(expression).clone()
    }
}

/// The rules of one resource, which share a budget.
pub struct RuleRun<'a> {
    rules: &'a CelRules,
    schemas: Schemas<'a>,
    cost: AtomicU64,
}

enum RuleOutcome {
    Holds,
    Broken,
    /// The server would fail to evaluate it too.
    Failed(String),
    NotRun(String),
}

impl<'a> RuleRun<'a> {
    pub fn check(
        &self,
        schema: &'a Value,
        value: &Value,
        path: &ValuePath<'_>,
        violations: &mut Violations<'_>,
    ) {
        let Some(rules) = schema["x-kubernetes-validations"].as_array() else { return };
        let is_spent = || self.cost.fetch_add(1, Ordering::Relaxed) >= MOST_COST_OF_RESOURCE;
        let mut converter = values::CelConverter::new(self.schemas);
        let mut context = Context::with_env(Arc::clone(&library::ENVIRONMENT));
        context.add_variable_as_val("self", converter.convert(schema, value));
        context.add_variable_as_val("oldSelf", Box::new(CelOptional::none()));
        context.set_interrupt(&is_spent);
        for rule in rules {
            if self.cost.load(Ordering::Relaxed) > MOST_COST_OF_RESOURCE {
                return;
            }
            let source = rule["rule"].as_str().unwrap_or_default();
            let shown = || one_line(source);
            match self.outcome(rule, source, &context, converter.has_met_dynamic_type) {
                RuleOutcome::Holds => {}
                RuleOutcome::Broken => {
                    let message = self
                        .message(rule, &context)
                        .unwrap_or_else(|| format!("this breaks the rule `{}`", shown()));
                    let below = field_pointer(rule["fieldPath"].as_str().unwrap_or_default());
                    violations.at_pointer(&(path.pointer() + &below), message);
                }
                RuleOutcome::Failed(why) => {
                    violations
                        .at_value(path, format!("the rule `{}` fails here: {}", shown(), printable(&why)));
                }
                RuleOutcome::NotRun(why) => {
                    let message = format!("the rule {} cannot be run: {}", quoted(&shown()), printable(&why));
                    if self.rules.needs_every_rule {
                        violations.at_value(path, message.clone());
                    }
                    let mut not_run = self.rules.not_run.lock().unwrap_or_else(PoisonError::into_inner);
                    not_run.insert(source.to_owned(), message);
                }
            }
        }
    }

    /// Evaluates an expression, and charges the lists that it has generated to the resource.
    fn evaluate(&self, expression: &CelExpression, context: &Context<'_, '_>) -> cel::ResolveResult {
        let result = context.resolve(&expression.tree);
        let cost = rewrite::GENERATED_ITEMS.take();
        let is_affordable = cost <= MOST_COST_OF_RULE
            && self.cost.fetch_add(cost, Ordering::Relaxed) + cost <= MOST_COST_OF_RESOURCE;
        if is_affordable { result } else { Err(ExecutionError::Interrupted) }
    }

    fn outcome(
        &self,
        rule: &Value,
        source: &str,
        context: &Context<'_, '_>,
        has_dynamic_type: bool,
    ) -> RuleOutcome {
        use ExecutionError::*;
        let Some(expression) = self.rules.parse(source) else {
            return RuleOutcome::NotRun("it does not parse".to_owned());
        };
        if expression.is_transition && rule["optionalOldSelf"] != true {
            return RuleOutcome::Holds;
        }
        if self.schemas.provenance == SchemaOrigin::Abridged {
            return RuleOutcome::NotRun(
                "this OpenAPI document leaves out the defaults that rules count on".to_owned(),
            );
        }
        match self.evaluate(&expression, context) {
            Ok(cel::Value::Bool(true)) => RuleOutcome::Holds,
            Ok(cel::Value::Bool(false)) => RuleOutcome::Broken,
            Ok(_) => RuleOutcome::NotRun("its result is no boolean".to_owned()),
            Err(UndeclaredReference(name)) => RuleOutcome::NotRun(format!("{} is unknown", quoted(&name))),
            Err(NoSuchKey(name)) => RuleOutcome::Failed(format!("there is no key {}", quoted(&name))),
            Err(FunctionError { message, .. }) => RuleOutcome::Failed(message),
            Err(IndexOutOfBounds(_)) => RuleOutcome::Failed("an index is out of range".to_owned()),
            Err(DivisionByZero(_) | RemainderByZero(_)) => {
                RuleOutcome::Failed("it divides by zero".to_owned())
            }
            Err(Overflow(..)) => RuleOutcome::Failed("a result is out of range".to_owned()),
            Err(DuplicateKey(_)) => RuleOutcome::Failed("a map gets one key twice".to_owned()),
            Err(Interrupted | IterationBudgetExceeded { .. }) => {
                self.cost.store(MOST_COST_OF_RESOURCE + 1, Ordering::Relaxed);
                RuleOutcome::Failed("it costs more than the server allows".to_owned())
            }
            // The server has checked the types of a rule, as far as the schema fixes them.
            Err(_) if has_dynamic_type => RuleOutcome::Failed("a value has the wrong type for it".to_owned()),
            Err(NoSuchOverload(error)) => RuleOutcome::NotRun(error.to_string()),
            Err(_) => RuleOutcome::NotRun("its types do not fit".to_owned()),
        }
    }

    /// As on the server, a `messageExpression` that gives no single line yields to `message`.
    fn message(&self, rule: &Value, context: &Context<'_, '_>) -> Option<String> {
        let computed =
            || match self.evaluate(&*self.rules.parse(rule["messageExpression"].as_str()?)?, context) {
                Ok(cel::Value::String(text)) if !text.trim().is_empty() && !text.trim().contains('\n') => {
                    Some(one_line(&text))
                }
                _ => None,
            };
        computed().or_else(|| rule["message"].as_str().map(one_line).filter(|text| !text.is_empty()))
    }
}

fn one_line(text: &str) -> String {
    const LONGEST_SHOWN: usize = 1_000;
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    printable(&line[..line.floor_char_boundary(LONGEST_SHOWN)])
}

/// The JSON pointer for a `fieldPath` such as `.ports['a.b']`.
fn field_pointer(path: &str) -> String {
    let steps = pattern!(r"\.([^.\[]+)|\['(.*?)'\]").captures_iter(path);
    steps.map(|step| ValuePath::Root.key(step.extract::<1>().1[0]).pointer()).collect()
}
