//! Everything in the graph counts its users, and disappears with the last.

use super::graph::{Graph, Protection, weight};
use super::term::{AtomId, Block, Term, View};

impl Graph {
    #[inline(always)]
    pub fn retain(&mut self, term: Term) {
        self.add_users(term, 1);
    }

    #[inline(always)]
    pub fn add_users(&mut self, term: Term, more: u32) {
        if !term.is_counted() {
        } else if let Some(block) = term.as_data() {
            self.heap.add_users(block, more);
        } else if let Some(atom) = term.as_link() {
            self[atom].users += more;
        } else {
            *self.rare_users(term) += more;
        }
    }

    #[inline(never)]
    pub fn rare_users(&mut self, term: Term) -> &mut u32 {
        match term.view() {
            View::Big(id) => self.bigs.users(id.0),
            View::Variable(id) => self.variables.users(id.0),
            _ => unreachable!("only integers and variables are left"),
        }
    }

    /// Gives whether that was the last user.
    #[inline(always)]
    fn remove_user(&mut self, term: Term) -> bool {
        if !term.is_counted() {
            return false;
        }
        if let Some(block) = term.as_data() {
            return self.heap.remove_user(block);
        }
        let users = match term.as_link() {
            Some(atom) => &mut self[atom].users,
            None => self.rare_users(term),
        };
        *users -= 1;
        *users == 0
    }

    #[inline(always)]
    pub fn release(&mut self, term: Term) {
        if self.remove_user(term) {
            self.free(term);
        }
    }

    #[inline(always)]
    pub fn release_block(&mut self, block: Block) {
        self.release_fields(block);
        self.heap.free(block);
    }

    #[inline(always)]
    fn release_fields(&mut self, block: Block) {
        for port in self.heap.ports(block) {
            self.release(self.heap[port]);
        }
    }

    /// Releases a constructor, and gives each of its fields so many more users. Those that count none may be left out.
    #[inline(always)]
    pub fn take_apart(&mut self, block: Block, fields: impl IntoIterator<Item = (Term, u32)>) {
        let is_last = self.heap.remove_user(block);
        for (field, uses) in fields {
            match uses.checked_sub(u32::from(is_last)) {
                None => self.release(field),
                Some(0) => {}
                Some(more) => self.add_users(field, more),
            }
        }
        if is_last {
            self.size -= 1;
            self.heap.free_other(block);
        }
    }

    /// Frees a term without users, and all that only it used.
    #[inline(never)]
    fn free(&mut self, mut term: Term) {
        loop {
            self.size -= 1;
            if let Some(block) = term.as_data() {
                self.doom_block(block);
            } else if let Some(atom) = term.as_link() {
                self.remove_atom(atom);
            } else {
                self.remove_rare(term);
            }
            let Some(next) = self.dying.pop() else { return };
            term = next;
        }
    }

    #[inline(never)]
    fn remove_rare(&mut self, term: Term) {
        match term.view() {
            View::Big(id) => self.size -= weight(&self.bigs.remove(id.0)) - 1,
            View::Variable(id) => {
                let value = self.variables.remove(id.0).value;
                self.doom(value);
            }
            _ => unreachable!("only integers and variables are left"),
        }
    }

    #[inline(always)]
    fn remove_atom(&mut self, atom: AtomId) {
        self.vacant.push(atom);
        let node = &mut self[atom];
        node.ticket = 0;
        let (value, state, arguments) = (node.value, node.protection, node.arguments);
        if value != Term::ABSENT {
            return self.doom(value);
        }
        self.cells -= usize::from(state != Protection::Merged);
        while self.stop_waiting(atom).is_some() {}
        self.doom_block(arguments);
        self.forget_walk(atom);
    }

    #[inline(always)]
    pub fn forget_walk(&mut self, atom: AtomId) {
        if !self.walks.is_empty() {
            self.walks.remove(&atom);
        }
    }

    /// Frees an atom whose only argument moves elsewhere, and gives that. Its count of users stays the same.
    #[inline(always)]
    pub fn dissolve(&mut self, atom: AtomId) -> Term {
        let node = &mut self.atoms[atom.index()];
        (node.ticket, node.users) = (0, 0);
        let (state, arguments) = (node.protection, node.arguments);
        let value = self.heap[arguments.port(0)];
        self.size -= 1;
        self.cells -= usize::from(state != Protection::Merged);
        self.heap.free(arguments);
        self.vacant.push(atom);
        value
    }

    /// Releases the atom's arguments, and leaves `value` as its only one.
    #[inline(always)]
    pub fn hold_only(&mut self, atom: AtomId, value: Term) {
        self.retain(value);
        self.release_fields(self[atom].arguments);
        self.put_only(atom, value);
    }

    /// Overwrites the atom's arguments with `value`, and changes no count of users.
    #[inline(always)]
    pub fn put_only(&mut self, atom: AtomId, value: Term) {
        let node = &mut self.atoms[atom.index()];
        node.arguments = self.heap.resize_arguments(node.arguments, 1);
        self.heap[node.arguments.port(0)] = value;
    }

    /// Removes a user. If it was the last, the loop in `free` frees the term, which avoids recursion.
    #[inline(always)]
    fn doom(&mut self, term: Term) {
        if self.remove_user(term) {
            self.dying.push(term);
        }
    }

    #[inline(always)]
    fn doom_block(&mut self, block: Block) {
        for port in self.heap.ports(block) {
            self.doom(self.heap[port]);
        }
        self.heap.free(block);
    }
}
