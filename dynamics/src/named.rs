//! Enums whose variants have one fixed name in flags, files and messages.

/// Defines such an enum, with `ALL`, `name`, `Display`, `FromStr` and serde.
macro_rules! named_enum {
    ($(#[$meta:meta])* $enum:ident { $($(#[$about:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $enum {
            $($(#[$about])* #[serde(rename = $name)] $variant,)*
        }

        impl $enum {
            /// Every variant, in order. A later release may add more.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name used in flags and files.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl std::fmt::Display for $enum {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $enum {
            type Err = $crate::Error;

            /// Takes a name in any case, and with `_` for `-`. Files take only the name itself.
            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let name = text.to_ascii_lowercase().replace('_', "-");
                Self::ALL.iter().copied().find(|variant| variant.name() == name).ok_or_else(|| {
                    $crate::Error::new(format!("{text:?}"), format!("use one of {}", [$($name),*].join(", ")))
                })
            }
        }
    };
}

pub(crate) use named_enum;
