mod frameworks;
mod incremental;
mod lex;
mod orders;
