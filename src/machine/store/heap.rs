//! Blocks of terms in one array, so that copying a state is cheap and freeing one cannot recurse.
//!
//! A block is two header words and its fields. The first word holds the count of users, the flags and a mark;
//! the second holds the shape and the length. Free blocks of one length form a list.
//! The arguments of most atoms fit into blocks of one standard size, which are quicker to hand out.

use super::term::{Block, Port, Term};
use crate::compile::ShapeId;

/// What may lie beneath a constructor. The flags err on one side only: they may still report work that is done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Beneath(u64);

impl Beneath {
    pub const NOTHING: Beneath = Beneath(0);
    /// Pending work. Its result may hold variables, so their flag is set too.
    pub const WORK: Beneath = Beneath(3 << 32);
    pub const VARIABLES: Beneath = Beneath(2 << 32);

    #[inline]
    pub fn and(self, other: Beneath) -> Beneath {
        Beneath(self.0 | other.0)
    }

    #[inline]
    pub fn has_work(self) -> bool {
        self == Beneath::WORK
    }
}

const HEADER: u32 = 2;
const LOW_HALF: u64 = u32::MAX as u64;
const FLAGS: u64 = Beneath::WORK.0;
const MARK_SHIFT: u32 = 34;
const END_OF_LIST: u32 = u32::MAX;
/// Stands in place of the shape in a free block, or in a long block of arguments.
const NOT_DATA: u32 = u32::MAX;
/// In place of a shape: the block has room for `STANDARD_ROOM` arguments, whatever its length.
const STANDARD: u32 = u32::MAX - 1;
const STANDARD_ROOM: u32 = 4;

#[derive(Clone, Default)]
pub struct Heap {
    words: Vec<Term>,
    /// The first free block of each length.
    free: Vec<u32>,
    free_standard: Vec<Block>,
    /// In the live blocks that are not of the standard size.
    live_words: usize,
}

impl Block {
    #[inline(always)]
    pub fn port(self, index: u32) -> Port {
        Port(self.0 + HEADER + index)
    }

    #[inline(always)]
    fn span(self, count: usize) -> std::ops::Range<usize> {
        let start = self.port(0).0 as usize;
        start..start + count
    }
}

impl std::ops::Index<Port> for Heap {
    type Output = Term;
    #[inline(always)]
    fn index(&self, port: Port) -> &Term {
        &self.words[port.0 as usize]
    }
}

impl std::ops::IndexMut<Port> for Heap {
    #[inline(always)]
    fn index_mut(&mut self, port: Port) -> &mut Term {
        &mut self.words[port.0 as usize]
    }
}

impl Heap {
    /// A copy whose words lie in the memory of `old`.
    pub fn copied_over(&self, Heap { mut words, .. }: Heap) -> Self {
        words.clone_from(&self.words);
        Self { words, free: self.free.clone(), free_standard: self.free_standard.clone(), ..*self }
    }

    /// A block for the arguments of an atom, which the caller fills.
    #[inline(always)]
    pub fn allocate_arguments(&mut self, length: u32) -> Block {
        if length > STANDARD_ROOM {
            return self.allocate(ShapeId(NOT_DATA), length);
        }
        let block = self.free_standard.pop().unwrap_or_else(|| Block(self.extend(STANDARD_ROOM)));
        self.words[block.0 as usize + 1] = Term((length as u64) << 32 | STANDARD as u64);
        block
    }

    /// A block of `length` arguments in place of this one, which is the same block if it can be. The caller fills it.
    #[inline(always)]
    pub fn resize_arguments(&mut self, block: Block, length: u32) -> Block {
        let header = &mut self.words[block.0 as usize + 1].0;
        if *header as u32 == STANDARD && length <= STANDARD_ROOM {
            *header = (length as u64) << 32 | STANDARD as u64;
            return block;
        }
        self.exchange_arguments(block, length)
    }

    #[inline(never)]
    fn exchange_arguments(&mut self, block: Block, length: u32) -> Block {
        self.free(block);
        self.allocate_arguments(length)
    }

    /// Gives a constructor whose fields are filled its users, and notes what lies beneath it.
    #[inline(always)]
    pub fn seal(&mut self, block: Block, users: u32) {
        let beneath = self.fields(block).iter().fold(Beneath::NOTHING, |all, &field| all.and(self.beneath_term(field)));
        self.words[block.0 as usize] = Term(beneath.0 | u64::from(users));
    }

    /// What may lie in or beneath a term.
    #[inline(always)]
    pub fn beneath_term(&self, term: Term) -> Beneath {
        match term.as_data() {
            Some(block) => self.beneath(block),
            None if !term.is_indirect() => Beneath::NOTHING,
            None if term.as_link().is_some() => Beneath::WORK,
            None => Beneath::VARIABLES,
        }
    }

    /// A block without users, whose fields the caller fills.
    #[inline(always)]
    pub fn allocate(&mut self, shape: ShapeId, length: u32) -> Block {
        let start = match self.free.get_mut(length as usize) {
            Some(first) if *first != END_OF_LIST => {
                let start = *first;
                *first = self.words[start as usize].0 as u32;
                start
            }
            _ => self.extend(length),
        };
        let header = &mut self.words[start as usize..start as usize + 2];
        header[0] = Term(0);
        header[1] = Term((length as u64) << 32 | shape.0 as u64);
        self.live_words += (HEADER + length) as usize;
        Block(start)
    }

    #[inline(never)]
    fn extend(&mut self, length: u32) -> u32 {
        if self.free.len() <= length as usize {
            self.free.resize(length as usize + 1, END_OF_LIST);
        }
        let (start, needed) = (self.words.len(), (HEADER + length) as usize);
        if start + needed > self.words.capacity() {
            // Doubling would overshoot the memory that `max-size` allows for.
            self.words.reserve_exact(needed + start / 4 + 64);
        }
        self.words.resize(start + needed, Term::ABSENT);
        start as u32
    }

    #[inline(always)]
    pub fn free(&mut self, block: Block) {
        if self.shape(block).0 == STANDARD { self.free_standard.push(block) } else { self.free_other(block) }
    }

    /// For a block that is not of the standard size, such as a constructor.
    #[inline(always)]
    pub fn free_other(&mut self, block: Block) {
        let header = &mut self.words[block.0 as usize..block.0 as usize + 2];
        let length = (header[1].0 >> 32) as usize;
        header[0] = Term(std::mem::replace(&mut self.free[length], block.0) as u64);
        header[1].0 |= NOT_DATA as u64;
        self.live_words -= HEADER as usize + length;
    }

    #[inline(always)]
    pub fn length(&self, block: Block) -> u32 {
        (self.words[block.0 as usize + 1].0 >> 32) as u32
    }

    #[inline(always)]
    pub fn shape(&self, block: Block) -> ShapeId {
        ShapeId(self.words[block.0 as usize + 1].0 as u32)
    }

    #[inline(always)]
    pub fn ports(&self, block: Block) -> impl DoubleEndedIterator<Item = Port> + ExactSizeIterator + use<> {
        (0..self.length(block)).map(move |index| block.port(index))
    }

    #[inline(always)]
    pub fn fields(&self, block: Block) -> &[Term] {
        self.first(block, self.length(block) as usize)
    }

    /// The first `count` fields.
    #[inline(always)]
    pub fn first(&self, block: Block, count: usize) -> &[Term] {
        &self.words[block.span(count)]
    }

    #[inline(always)]
    pub fn first_mut(&mut self, block: Block, count: usize) -> &mut [Term] {
        &mut self.words[block.span(count)]
    }

    pub fn users(&self, block: Block) -> u32 {
        self.words[block.0 as usize].0 as u32
    }

    #[inline(always)]
    pub fn add_users(&mut self, block: Block, more: u32) {
        self.words[block.0 as usize].0 += u64::from(more);
    }

    /// Gives whether that was the last user.
    #[inline(always)]
    pub fn remove_user(&mut self, block: Block) -> bool {
        let header = &mut self.words[block.0 as usize].0;
        *header -= 1;
        *header & LOW_HALF == 0
    }

    #[inline]
    pub fn beneath(&self, block: Block) -> Beneath {
        Beneath(self.words[block.0 as usize].0 & FLAGS)
    }

    #[inline]
    pub fn set_beneath(&mut self, block: Block, beneath: Beneath) {
        let header = &mut self.words[block.0 as usize].0;
        *header = *header & !FLAGS | beneath.0;
    }

    /// A number that a constructor keeps until it is freed. It is 0 until it is set.
    pub fn mark(&self, block: Block) -> u32 {
        (self.words[block.0 as usize].0 >> MARK_SHIFT) as u32
    }

    pub fn set_mark(&mut self, block: Block, mark: u32) {
        let header = &mut self.words[block.0 as usize].0;
        *header = *header & (LOW_HALF | FLAGS) | u64::from(mark) << MARK_SHIFT;
    }

    /// Every live constructor.
    pub fn data_blocks(&self) -> impl Iterator<Item = Block> + '_ {
        let within = |start: u32| ((start as usize) < self.words.len()).then_some(Block(start));
        let room = |block| if self.shape(block).0 == STANDARD { STANDARD_ROOM } else { self.length(block) };
        let blocks = std::iter::successors(within(0), move |&block| within(block.port(room(block)).0));
        blocks.filter(|&block| self.shape(block).0 < STANDARD)
    }

    pub fn live_words(&self) -> usize {
        self.live_words
    }

    pub fn all_words(&self) -> usize {
        self.words.len()
    }
}
