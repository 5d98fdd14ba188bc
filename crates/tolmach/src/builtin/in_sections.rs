//! The contract for a model that already has `write_to` and `read_from`.

/// Implements `Component` for such a type, with this kind and role, and perhaps a shrinker.
macro_rules! stored_in_sections {
    ($model:ty, $kind:literal, $role:ident $(, $shrinker:expr)?) => {
        impl $crate::component::Component for $model {
            const KIND: &str = $kind;
            type Role = $crate::component::role::$role;

            fn save<'a>(
                &'a self,
                saver: &mut $crate::component::Saver<'a>,
            ) -> Result<(), $crate::Error> {
                saver.sections(|writer, name| self.write_to(writer, name));
                Ok(())
            }

            fn load(loader: &$crate::component::Loader<'_>) -> Result<Self, $crate::Error> {
                loader.sections(Self::read_from)
            }

            $(fn shrinker(
                &self,
                _: &$crate::component::Components,
            ) -> Option<$crate::component::Shrinker<Self>> {
                Some($shrinker(self))
            })?
        }
    };
}

pub(super) use stored_in_sections;
