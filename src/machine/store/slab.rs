//! A table of counted entries whose places are used again.

#[derive(Clone)]
pub struct Slab<T> {
    entries: Vec<(u32, Option<T>)>,
    free: Vec<u32>,
}

impl<T> Default for Slab<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), free: Vec::new() }
    }
}

impl<T> Slab<T> {
    /// The new entry has no users.
    pub fn insert(&mut self, entry: T) -> u32 {
        let place = self.free.pop().unwrap_or_else(|| {
            if self.entries.len() == self.entries.capacity() {
                self.entries.reserve_exact(self.entries.len() / 4 + 4);
            }
            self.entries.push((0, None));
            self.entries.len() as u32 - 1
        });
        self.entries[place as usize] = (0, Some(entry));
        place
    }

    pub fn remove(&mut self, place: u32) -> T {
        self.free.push(place);
        self.entries[place as usize].1.take().expect("a live entry")
    }

    pub fn get(&self, place: u32) -> &T {
        self.entries[place as usize].1.as_ref().expect("a live entry")
    }

    pub fn get_mut(&mut self, place: u32) -> &mut T {
        self.entries[place as usize].1.as_mut().expect("a live entry")
    }

    pub fn users(&mut self, place: u32) -> &mut u32 {
        &mut self.entries[place as usize].0
    }

    pub fn places(&self) -> impl Iterator<Item = u32> + '_ {
        (0..).zip(&self.entries).filter(|(_, entry)| entry.1.is_some()).map(|(place, _)| place)
    }

    /// How many places were ever needed at once.
    pub fn bound(&self) -> usize {
        self.entries.len()
    }
}
