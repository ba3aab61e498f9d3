//! A direct evaluator of generated programs, which shares nothing with the machine.

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;

use super::generate::{Clause, Expr, Generated, Pattern};

#[derive(Clone)]
enum Value {
    Int(BigInt),
    Bool(bool),
    List(Vec<Value>),
    Pair(Rc<(Value, Value)>),
    Function(Rc<dyn Fn(Value) -> Value>),
}

type Environment = Vec<(&'static str, Value)>;

pub fn expected_answer(program: &Generated) -> String {
    let mut environment = Environment::new();
    for (name, body) in &program.definitions {
        environment.push((name, evaluate(body, &environment)));
    }
    evaluate(&program.query, &environment).show()
}

fn function(body: impl Fn(Value) -> Value + 'static) -> Value {
    Value::Function(Rc::new(body))
}

fn function_of_two(body: impl Fn(Value, Value) -> Value + Clone + 'static) -> Value {
    function(move |a| {
        let body = body.clone();
        function(move |b| body(a.clone(), b))
    })
}

impl Value {
    fn show(&self) -> String {
        match self {
            Value::Int(number) => number.to_string(),
            Value::Bool(value) => if *value { "True" } else { "False" }.to_string(),
            Value::List(elements) => format!("[{}]", elements.iter().map(Value::show).collect::<Vec<_>>().join(",")),
            Value::Pair(pair) => format!("({},{})", pair.0.show(), pair.1.show()),
            Value::Function(_) => panic!("an answer is data"),
        }
    }

    fn call(&self, argument: Value) -> Value {
        let Value::Function(body) = self else { panic!("not a function") };
        body(argument)
    }

    fn elements(self) -> std::vec::IntoIter<Value> {
        let Value::List(elements) = self else { panic!("not a list") };
        elements.into_iter()
    }

    fn holds(&self) -> bool {
        matches!(self, Value::Bool(true))
    }

    fn order(&self, other: &Value) -> Ordering {
        match (self, other) {
            (Value::Int(a), Value::Int(b)) => a.cmp(b),
            (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
            (Value::Pair(a), Value::Pair(b)) => a.0.order(&b.0).then(a.1.order(&b.1)),
            (Value::List(a), Value::List(b)) => {
                a.iter().zip(b).map(|(a, b)| a.order(b)).find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
            }
            _ => panic!("not comparable"),
        }
    }
}

fn evaluate(expr: &Expr, environment: &Environment) -> Value {
    let value = |expr: &Expr| evaluate(expr, environment);
    let with = |name, bound| [&environment[..], &[(name, bound)]].concat();
    match expr {
        Expr::Int(number) => Value::Int((*number).into()),
        Expr::Bool(truth) => Value::Bool(*truth),
        Expr::Name(name) => environment.iter().rfind(|entry| entry.0 == *name).expect("in scope").1.clone(),
        Expr::Library(name) => library(name),
        Expr::Infix(operator, left, right) => operate(operator, value(left), value(right)),
        Expr::Section(operator, right) => {
            let (operator, right) = (*operator, value(right));
            function(move |left| operate(operator, left, right.clone()))
        }
        Expr::Negate(operand) => operate("-", Value::Int(0.into()), value(operand)),
        Expr::Apply(function, argument) => value(function).call(value(argument)),
        Expr::Lambda(name, body) => closure(None, vec![(Pattern::Name(name), body.clone())], environment.clone()),
        Expr::If(condition, yes, no) => value(if value(condition).holds() { yes } else { no }),
        Expr::Case(scrutinee, clauses) => select(clauses, value(scrutinee), environment),
        Expr::Let(name, bound, body) => evaluate(body, &with(name, value(bound))),
        Expr::LetFunction(name, clauses, body) => {
            evaluate(body, &with(name, closure(Some(name), clauses.clone(), environment.clone())))
        }
        Expr::List(elements) => Value::List(elements.iter().map(|element| value(element)).collect()),
        Expr::Range(first, last) => Value::List((*first..=*last).map(|number| Value::Int(number.into())).collect()),
        Expr::Pair(first, second) => Value::Pair(Rc::new((value(first), value(second)))),
    }
}

fn closure(own_name: Option<&'static str>, clauses: Vec<Clause>, environment: Environment) -> Value {
    function(move |argument| {
        let mut inner = environment.clone();
        inner.extend(own_name.map(|name| (name, closure(own_name, clauses.clone(), environment.clone()))));
        select(&clauses, argument, &inner)
    })
}

fn select(clauses: &[Clause], value: Value, environment: &Environment) -> Value {
    let attempt = |(pattern, body): &Clause| {
        let mut inner = environment.clone();
        bind(pattern, &value, &mut inner).then(|| evaluate(body, &inner))
    };
    clauses.iter().find_map(attempt).expect("a clause matches")
}

fn bind(pattern: &Pattern, value: &Value, environment: &mut Environment) -> bool {
    match (pattern, value) {
        (Pattern::Name(name), _) => {
            environment.push((name, value.clone()));
            true
        }
        (Pattern::Int(wanted), Value::Int(number)) => *number == (*wanted).into(),
        (Pattern::Bool(wanted), _) => *wanted == value.holds(),
        (Pattern::Nil, Value::List(elements)) => elements.is_empty(),
        (Pattern::Cons(head, tail), Value::List(elements)) => {
            !elements.is_empty()
                && bind(head, &elements[0], environment)
                && bind(tail, &Value::List(elements[1..].to_vec()), environment)
        }
        (Pattern::Pair(first, second), Value::Pair(pair)) => {
            bind(first, &pair.0, environment) && bind(second, &pair.1, environment)
        }
        _ => true,
    }
}

fn operate(operator: &str, left: Value, right: Value) -> Value {
    match (operator, &left, &right) {
        ("+", Value::Int(a), Value::Int(b)) => Value::Int(a + b),
        ("-", Value::Int(a), Value::Int(b)) => Value::Int(a - b),
        ("*", Value::Int(a), Value::Int(b)) => Value::Int(a * b),
        ("/", Value::Int(a), Value::Int(b)) => Value::Int(a.div_floor(b)),
        ("`mod`", Value::Int(a), Value::Int(b)) => Value::Int(a.mod_floor(b)),
        ("&&", ..) => Value::Bool(left.holds() && right.holds()),
        ("||", ..) => Value::Bool(left.holds() || right.holds()),
        (":", ..) => Value::List([left].into_iter().chain(right.elements()).collect()),
        ("++", ..) => Value::List(left.elements().chain(right.elements()).collect()),
        (".", ..) => function(move |argument| left.call(right.call(argument))),
        _ => Value::Bool(match left.order(&right) {
            Ordering::Less => ["<", "<=", "/="].contains(&operator),
            Ordering::Equal => ["==", "<=", ">="].contains(&operator),
            Ordering::Greater => [">", ">=", "/="].contains(&operator),
        }),
    }
}

fn library(name: &'static str) -> Value {
    match name {
        "seq" => function_of_two(|_, second| second),
        "const" => function_of_two(|first, _| first),
        "Prelude.length" => function(|list| Value::Int(list.elements().len().into())),
        "reverse" => function(|list| Value::List(list.elements().rev().collect())),
        "map" => function_of_two(|f, list| Value::List(list.elements().map(|element| f.call(element)).collect())),
        "filter" => function_of_two(|f, list| {
            Value::List(list.elements().filter(|element| f.call(element.clone()).holds()).collect())
        }),
        "foldr" => function_of_two(|f, last| {
            function(move |list| list.elements().rfold(last.clone(), |rest, element| f.call(element).call(rest)))
        }),
        _ => function_of_two(move |left, right| operate(name.trim_matches(['(', ')']), left, right)),
    }
}
