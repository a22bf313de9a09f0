//! Pushing to a vector only if it has spare capacity. In a hot loop, even a rare call to the allocator makes
//! the compiler spill registers.

pub trait PushInRoom<T> {
    fn has_room(&self) -> bool;

    /// Pushes unless that would allocate.
    fn push_in_room(&mut self, element: T) -> Option<()>;
}

impl<T> PushInRoom<T> for Vec<T> {
    #[inline]
    fn has_room(&self) -> bool {
        self.len() != self.capacity()
    }

    #[inline]
    fn push_in_room(&mut self, element: T) -> Option<()> {
        self.has_room().then(|| self.push(element))
    }
}
