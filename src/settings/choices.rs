//! Enums whose values have the same names in stories, on the command line and in Python.

/// Declares such an enum. Its `ALL` lists each value with its name.
macro_rules! choices {
    ($(#[$meta:meta])* $name:ident { $($(#[$own:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[derive(clap::ValueEnum, schemars::JsonSchema)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$own])* #[serde(rename = $text)] #[value(name = $text)] $variant,)+
        }

        impl $name {
            #[allow(dead_code)]
            pub(crate) fn name(self) -> &'static str {
                Self::ALL[self as usize].1
            }

            #[allow(dead_code)]
            pub(crate) const ALL: [(Self, &'static str); [$($text),+].len()] = [$((Self::$variant, $text)),+];
        }

        impl $crate::settings::Value for $name {
            fn kind() -> $crate::settings::Kind {
                $crate::settings::Kind::choice::<Self>()
            }

            fn parse(text: &str) -> Result<Self, String> {
                clap::ValueEnum::from_str(text, false).map_err(|_| format!("give one of {}", [$($text),+].join(", ")))
            }
        }
    };
}
