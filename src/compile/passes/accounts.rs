//! How a firing changes the counts of users.
//!
//! Most arguments of the atom that fires are used once on the right, so their count stays as it is.

use crate::compile::*;

/// The first `arity` links are held by the atom that fires.
fn of(Rule { tests, body, names, .. }: &Rule, arity: usize) -> Accounts {
    let (mut uses, mut gains) = (vec![0; names.len()], Vec::new());
    // These two use an operand only sometimes, and count for themselves.
    let is_counted =
        |make: &&Make| !matches!(make, Make::Tie(Root::Value(_)) | Make::Atom(NewAtom { at_once: true, .. }));
    let makers = body.items.iter().map(|item| &item.make).filter(is_counted);
    for &operand in makers.flat_map(Make::operands).chain(body.root.operands()) {
        match operand {
            Operand::Link(link) => uses[link.index()] += 1,
            Operand::Constant(_) => gains.push((operand, 1)),
            Operand::Copy(_) => {}
        }
    }
    // A `Tie` comes after its `Reserve`, which has taken the users.
    let users = body.items.iter().map(|item| std::mem::take(&mut uses[item.link.index()])).collect();
    let (mut losses, mut taken_apart) = (Vec::new(), Vec::new());
    for &Test { link, is, .. } in tests {
        if let Is::Data { first, count, .. } = is
            && link.index() < arity
            && uses[link.index()] == 0
        {
            let fields = uses[first.index()..][..count as usize].iter_mut();
            taken_apart.push(TakenApart { link, first, uses: fields.map(std::mem::take).collect() });
            // So it is no loss below, and is not taken apart twice.
            uses[link.index()] = 1;
        }
    }
    for (link, uses) in (0..).map(LinkId).zip(uses) {
        match u32::checked_sub(uses, u32::from(link.index() < arity)) {
            None => losses.push(link),
            Some(0) => {}
            Some(more) => gains.push((Operand::Link(link), more)),
        }
    }
    Accounts { gains, users, losses, taken_apart }
}

/// Completes the accounts of every rule. Small numbers, characters and symbols have no users to count.
pub fn add_to(code: &mut Code) {
    let Code { functions, query, constants, .. } = code;
    let has_users = |operand| match operand {
        Operand::Constant(id) => match &constants[id.0 as usize] {
            Constant::Int(number) => i32::try_from(number).is_err(),
            Constant::Data(_, fields) => !fields.is_empty(),
            Constant::Char(_) => false,
            Constant::Float(_) => true,
        },
        _ => true,
    };
    let rules =
        functions.iter_mut().flat_map(|Function { rules, arity, .. }| rules.iter_mut().map(|rule| (rule, *arity)));
    for (rule, arity) in rules.chain(query.iter_mut().map(|rule| (rule, 0))) {
        rule.body.accounts = of(rule, arity as usize);
        rule.body.accounts.gains.retain(|gain| has_users(gain.0));
    }
}
