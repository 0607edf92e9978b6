//! The shape of a statement, and the macro that makes the registry of them.

pub(super) use crate::facts::context::Context;
pub(super) use crate::facts::moment::Moment;
pub(super) use crate::facts::rulebook::Rulebook;
pub(super) use crate::verdict::Verdict;

/// Something that should be true of every run.
pub(crate) trait Statement {
    /// Its name in findings and reports.
    const ID: &'static str;
    /// What must hold, in one sentence.
    const WORDS: &'static str;
    /// Why it matters, for someone who has not read the paper.
    const PURPOSE: &'static str;

    /// What it speaks of.
    type Subject<'a>: Copy;

    /// Whether it is claimed of these rules at all.
    fn is_for(_rulebook: Rulebook) -> bool {
        true
    }

    /// When it applies: its subject at this moment, if it has one.
    fn when(moment: Moment<'_>) -> Option<Self::Subject<'_>>;

    /// What it assumes of its subject. Where that fails, nothing is tested or counted.
    fn premise(_subject: Self::Subject<'_>, _context: &Context) -> bool {
        true
    }

    fn test(subject: Self::Subject<'_>, context: &mut Context) -> Verdict;

    /// What the test says of cases that it must refuse. No trace can break a true lemma, so the example
    /// for one is a case outside its premise, or a state that has been tampered with.
    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict>;
}

/// The verdict of one statement, unless it does not apply at this moment or its premise is unmet.
#[inline(always)]
pub(super) fn judge<S: Statement>(moment: Moment<'_>, context: &mut Context) -> Option<Verdict> {
    let subject = S::when(moment)?;
    (S::is_for(context.rulebook) && S::premise(subject, context)).then(|| S::test(subject, context))
}

/// Defines `Check`, with a variant for each statement, and `judge_all`.
macro_rules! registry {
    ($($file:ident::$name:ident,)*) => {
        /// A statement that the checker tests. Lemmas are numbered as in the paper's first version, and
        /// `Proof3` to `Proof11` as in Shapcast's proof of the repaired rules.
        ///
        /// ```
        /// use shapcast_verify::Check;
        ///
        /// assert_eq!(Check::Claim7.id(), "claim-7");
        /// assert!(Check::Claim7.statement().contains("improving move"));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Check {
            $(
                #[doc = concat!("`", stringify!($file), "`: [`Check::statement`] gives its words.")]
                $name,
            )*
        }

        impl Check {
            /// Every check, in order. A later release may add more.
            pub const ALL: &'static [Self] = &[$(Self::$name),*];

            /// The id used in findings and reports.
            pub const fn id(self) -> &'static str {
                match self {
                    $(Self::$name => <$file::$name as statement::Statement>::ID,)*
                }
            }

            /// What must hold.
            pub const fn statement(self) -> &'static str {
                match self {
                    $(Self::$name => <$file::$name as statement::Statement>::WORDS,)*
                }
            }

            /// Whether it is claimed of this rulebook at all.
            pub(crate) fn is_for(self, rulebook: statement::Rulebook) -> bool {
                match self {
                    $(Self::$name => <$file::$name as statement::Statement>::is_for(rulebook),)*
                }
            }

            /// Why it matters, for someone who has not read the paper.
            pub const fn purpose(self) -> &'static str {
                match self {
                    $(Self::$name => <$file::$name as statement::Statement>::PURPOSE,)*
                }
            }
        }

        impl std::fmt::Display for Check {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.id())
            }
        }

        /// Tests every statement that applies at this moment. It is inlined so that the others cost nothing.
        #[inline(always)]
        pub(crate) fn judge_all(
            moment: statement::Moment<'_>,
            context: &mut statement::Context,
            mut report: impl FnMut(Check, statement::Verdict),
        ) {
            $(
                if let Some(verdict) = statement::judge::<$file::$name>(moment, context) {
                    report(Check::$name, verdict);
                }
            )*
        }

        #[cfg(test)]
        fn broken_examples(check: Check) -> Vec<statement::Verdict> {
            match check {
                $(Check::$name => <$file::$name as statement::Statement>::broken_examples(),)*
            }
        }
    };
}

pub(super) use registry;
