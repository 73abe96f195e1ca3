mod derangements;
mod frameworks;
mod incremental;
mod lex;
mod moves;
mod orders;
