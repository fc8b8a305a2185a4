//! Enums whose values have the same names in stories, on the command line and in panels.

/// Declares one, with `ALL`, which lists each value with its name.
macro_rules! choices {
    ($(#[$meta:meta])* $name:ident { $($(#[$own:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$own])* #[serde(rename = $text)] $variant,)+
        }

        impl $name {
            pub(crate) const ALL: [(Self, &'static str); [$($text),+].len()] = [$((Self::$variant, $text)),+];
        }
    };
}
