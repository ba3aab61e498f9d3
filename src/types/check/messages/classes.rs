//! The wording of errors about classes.

use crate::library::KnownClass;
use crate::source::{Diagnostic, listed, quoted};
use crate::tree::DataId;
use crate::tree::ty::{Head, Predicate};
use crate::types::check::solve::{Demand, Wanted, Why};
use crate::types::check::{Checker, Promise, Ty};
use crate::types::entities::Instance;
use crate::types::text::describe::TypeWriter;

impl Checker<'_> {
    /// `Show (Tree a)`, without backticks.
    fn predicate(&mut self, wanted: &Wanted) -> String {
        let ty = self.store.export(wanted.ty, &mut self.store.numbering());
        let mut writer = TypeWriter::new(self.view, self.store.rigid_names());
        let predicate = ty.map(|ty| writer.predicate(&Predicate { class: wanted.class, ty }));
        predicate.map_or("…".into(), |predicate| writer.brief(&predicate))
    }

    /// What asks for the class.
    fn subject(&self, Demand { span, why, class, .. }: &Demand) -> String {
        match why {
            Why::Use => quoted(span.text().trim_matches('`')),
            Why::Number => format!("the number {}", quoted(span.text())),
            Why::Range => "a range".into(),
            Why::Do => "a `do`".into(),
            Why::Failure => "a pattern that can fail in a `do`".into(),
            Why::Answer => "printing the answer".into(),
            Why::Field => format!("deriving `{}`", self.program.class(*class).name),
            Why::Superclass(below) => format!("an instance of `{}`", self.program.class(*below).name),
        }
    }

    /// The promise of the rigid variable at the head of a type.
    fn promise_of(&mut self, mut ty: Ty) -> Option<Promise> {
        while let Some((Head::Apply, parts)) = self.store.shape(ty) {
            ty = parts[0];
        }
        let Head::Rigid(number) = self.store.head(ty)? else { return None };
        self.promises.get(&number).cloned()
    }

    pub fn no_instance(&mut self, wanted: &Wanted) -> Diagnostic {
        let (demand, class) = (&*wanted.origin, &self.program.class(wanted.class).name);
        let (subject, predicate) = (self.subject(demand), self.predicate(wanted));
        let [ty, whole] = self.show([wanted.ty, demand.ty]);
        let label =
            if self.store.is_same(wanted.ty, demand.ty) { String::new() } else { format!("as a part of {whole}") };
        let error = |message: String| Diagnostic::error(message).at(&demand.span, &label);
        let types = self.types_in(wanted.class, wanted.ty);
        let promise = types.iter().rev().find_map(|&ty| self.promise_of(ty));
        match &promise {
            Some(Promise::Constructor(name, pattern)) => {
                return error(format!(
                    "{subject} needs `{predicate}`, but the constructor {} does not say so",
                    quoted(name)
                ))
                .at(pattern, "this hides the type")
                .hint(format!("add `{predicate} =>` to the declaration of {}", quoted(name)));
            }
            Some(Promise::Forall) => {
                return error(format!("{subject} needs `{predicate}`, but must work for any type here"))
                    .hint("a `forall` asks for that; only the classes in its context can be used");
            }
            None if types.len() != 1 => {
                return error(format!("{subject} needs `{predicate}`, but there is no such instance"));
            }
            _ => {}
        }
        if let Some(Promise::Signature(name, signature)) = &promise {
            let is_head = self.program.instances.values().flatten().any(|own| own.place().contains(signature));
            let (what, hint) = match demand.why {
                Why::Superclass(_) if !is_head => {
                    ("this `deriving`".into(), "write the instance out, with that context".into())
                }
                _ if is_head => ("the instance".into(), format!("add `{predicate} =>` after the word `instance`")),
                _ if signature.text().contains("=>") => {
                    (format!("the signature of {}", quoted(name)), format!("add `{predicate}` to its context"))
                }
                _ => (format!("the signature of {}", quoted(name)), format!("add `{predicate} =>` after its `::`")),
            };
            return error(format!("{subject} needs `{predicate}`, but {what} does not say so"))
                .at(signature, if types.len() == 1 { format!("this allows any type {ty}") } else { String::new() })
                .hint(hint);
        }
        let (head, string) = (self.store.head(wanted.ty), self.string());
        let what = match head {
            Some(Head::Function) => "a function".into(),
            Some(Head::Data(DataId::LIST)) if self.store.is_same(wanted.ty, string) => "a string".into(),
            Some(Head::Data(DataId::LIST)) => "a list".into(),
            _ => format!("a value of type {ty}"),
        };
        let message = match (demand.why, head) {
            (Why::Number, _) if demand.class == wanted.class && !self.is_number(wanted.ty) => {
                format!("{subject} stands where {what} belongs")
            }
            (Why::Answer, Some(Head::Function)) => {
                format!("the answer cannot be printed: {ty} is a function, which has no `Show` instance")
            }
            _ => format!("{subject} needs `{predicate}`, but {ty} is not in the class `{class}`"),
        };
        self.cure(wanted, head, &predicate).into_iter().fold(error(message), Diagnostic::hint)
    }

    /// What is wanted, and the two instances that compete for it.
    fn contest(&mut self, wanted: &Wanted, why: &str, instances: [(&Instance, &str); 2]) -> Diagnostic {
        let message = format!("{} needs `{}`, {why}", self.subject(&wanted.origin), self.predicate(wanted));
        instances.into_iter().fold(Diagnostic::error(message).at(&wanted.origin.span, ""), |error, (own, does)| {
            error.at(own.place(), format!("`{}` {does}", self.program.instance_name(own)))
        })
    }

    pub fn overlapping(&mut self, wanted: &Wanted, best: &Instance, rival: &Instance) -> Diagnostic {
        self.contest(wanted, "and two instances overlap there", [(best, "fits"), (rival, "fits too")])
            .hint("one must be a special case of the other, and have `{-# OVERLAPPING #-}` after the word `instance`")
    }

    pub fn undecided_overlap(&mut self, wanted: &Wanted, best: &Instance, later: &Instance) -> Diagnostic {
        let why = "and which of two overlapping instances that is depends on a type variable";
        self.contest(wanted, why, [(best, "always fits"), (later, "may fit")])
            .hint(format!("put `{}` into the context, so that each use decides", self.predicate(wanted)))
    }

    pub fn warn_of_incoherence(&mut self, wanted: &Wanted, best: &Instance, later: &Instance) {
        let instances = [(best, "is GHC's choice for every type"), (later, "may be ccfl's choice where it fits")];
        let error = self.undecided_overlap(wanted, best, later);
        let labels = self.contest(wanted, "", instances).labels;
        self.warn(Diagnostic { is_warning: true, labels, ..error });
    }

    fn is_number(&mut self, ty: Ty) -> bool {
        matches!(
            self.store.head(ty),
            Some(Head::Int | Head::Data(DataId::INT | DataId::DOUBLE | DataId::FLOAT | DataId::RATIO))
        )
    }

    /// The likely slip behind a missing instance.
    fn cure(&mut self, wanted: &Wanted, head: Option<Head>, predicate: &str) -> Option<String> {
        let (class, why, is_number) =
            (self.program.known_as(wanted.class), wanted.origin.why, self.is_number(wanted.ty));
        let text = wanted.origin.span.text();
        let hint = match (class, head?) {
            (KnownClass::Fractional, _) if is_number && why == Why::Number => {
                "write a whole number, or use `Double`; `fromIntegral` converts to that"
            }
            (KnownClass::Fractional, _) if is_number && text.contains('/') => {
                "convert each whole number with `fromIntegral`, or divide with `div`"
            }
            (KnownClass::Fractional | KnownClass::Floating | KnownClass::RealFrac | KnownClass::RealFloat, _)
                if is_number =>
            {
                "convert the whole number with `fromIntegral`"
            }
            (KnownClass::Integral, _) if is_number => {
                "this is for whole numbers: `round`, `floor` or `truncate` gives one, and `/` divides fractions"
            }
            (_, Head::Function) if why == Why::Number => {
                "is an operator or a comma missing after it, or are two arguments swapped?"
            }
            (_, Head::Function) if text == "-" => "a negative argument needs parentheses: `f (-1)`",
            (_, Head::Function) if why == Why::Answer => "give it more arguments; `:type` shows its type",
            (_, Head::Function) => {
                "a function here lacks an argument, or has one too many; a call inside another needs parentheses"
            }
            (_, Head::Data(DataId::IO)) => "an action is not its result; get that with `x <- action` in a `do`",
            (_, Head::Data(DataId::LIST)) if why == Why::Number => {
                "`[1]` is a list of one number, and `show 1` is a string"
            }
            (KnownClass::Num, Head::Data(DataId::LIST)) => "lists and strings are joined with `++`",
            (_, Head::Data(DataId::BOOL)) if why == Why::Number => "compare the number to get a `Bool`, as in `n /= 0`",
            (KnownClass::Num, Head::Char) => "`fromEnum` gives the code of a character, and `'1'` is the digit",
            (KnownClass::Num, Head::Tuple(_)) => "arguments are separated by spaces: `f x y`, not `f (x, y)`",
            (_, Head::Data(id)) if !self.program.data_type(id).span.source.is_library() && why != Why::Number => {
                let name = &self.program.data_type(id).name;
                let (known, class) = (class, &self.program.class(wanted.class).name);
                return Some(match known {
                    KnownClass::Eq
                    | KnownClass::Ord
                    | KnownClass::Show
                    | KnownClass::Read
                    | KnownClass::Enum
                    | KnownClass::Bounded => format!(
                        "add `deriving {class}` to the declaration of `{name}`, or write `instance {predicate}`"
                    ),
                    _ => format!("write `instance {predicate} where` and its methods"),
                });
            }
            _ => return None,
        };
        Some(hint.into())
    }

    /// No default fits what the first of these asks of its type.
    pub fn ambiguous(&mut self, undecided: &[Wanted]) -> Diagnostic {
        let is_container =
            |wanted: &&Wanted| wanted.origin.why == Why::Number && self.store.head(wanted.ty) == Some(Head::Apply);
        if let Some(number) = undecided.iter().find(is_container) {
            return Diagnostic::error(format!(
                "{} stands where a list or another container belongs",
                self.subject(&number.origin)
            ))
            .at(&number.origin.span, "")
            .hint("`[1]` is a list of one number");
        }
        let first = undecided.iter().find(|wanted| wanted.origin.why == Why::Use).unwrap_or(&undecided[0]);
        if self.store.variables(first.ty).is_empty() {
            return self.no_instance(first);
        }
        if self.program.class(first.class).arity > 1 {
            let mut instances = self.program.instances_at(first.class, self.store.head(first.ty));
            if !instances.any(|own| self.store.could_fit(own, first.ty)) {
                return self.no_instance(first);
            }
            self.is_ambiguous = true;
            return Diagnostic::error(format!("nothing says at which types {} is used", self.subject(&first.origin)))
                .at(&first.origin.span, format!("it needs `{}`", self.predicate(first)))
                .hint("add a signature to the definition, or an annotation such as `(e :: Int)`");
        }
        let mut classes: Vec<_> =
            undecided.iter().filter(|wanted| wanted.ty == first.ty).map(|wanted| wanted.class).collect();
        classes.sort_unstable();
        let has = |name| classes.iter().any(|&class| self.program.known_as(class) == name);
        let names = listed(classes.iter().take(6).map(|&class| quoted(&self.program.class(class).name)), "and");
        let subject = self.subject(&first.origin);
        if has(KnownClass::Integral)
            && [KnownClass::Fractional, KnownClass::Floating, KnownClass::RealFrac].into_iter().any(has)
        {
            return Diagnostic::error(format!(
                "the type at {subject} would have to be in {names}, and no number is both whole and fractional"
            ))
            .at(&first.origin.span, "")
            .hint("`fromIntegral` converts a whole number, and `round` or `floor` a fractional one");
        }
        self.is_ambiguous = !has(KnownClass::IsString);
        Diagnostic::error(format!("nothing says at which type {subject} is used"))
            .at(&first.origin.span, format!("it could be any type in {names}"))
            .hint("add a signature to the definition, or an annotation such as `(e :: Int)`")
    }
}
