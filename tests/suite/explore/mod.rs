//! `vizmorph explore` and `vizmorph suggest`.

mod board;
mod suggest;
