//! The manual. Start with the [`guide`].

/// A page's own links lead to files. The first definition of a label wins, so those in `links.md` replace them here.
macro_rules! pages {
    ($($page:ident)*) => {$(
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
        pub mod $page {}
    )*};
}

pages!(guide choosing types searches sharded games symmetry tables loops files recipes);
pages!(macros orders examples migrating limits performance architecture);
