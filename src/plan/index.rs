//! Indices with a type each, so that a field's cannot be taken for a machine's.

/// Declares a `u32` index, and lets it index a `Vec`.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The index as a slice takes it.
            #[inline(always)]
            pub fn at(self) -> usize {
                self.0 as usize
            }

            /// The first `count` indices.
            pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count as u32).map(Self)
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, index: $name) -> &T {
                &self[index.at()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, index: $name) -> &mut T {
                &mut self[index.at()]
            }
        }
    };
}
#[cfg(feature = "solver")]
pub(crate) use index_type;

index_type! {
    /// A place in the problem's `fields`.
    FieldIx
}

index_type! {
    /// A place in the problem's `machines`.
    MachineIx
}

index_type! {
    /// A place in an instance's `slots`.
    SlotIx
}
