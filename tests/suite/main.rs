//! The built program, from outside: its command line and its standard streams.

mod client;
mod editor;
mod program;

mod actions;
mod check;
mod classes;
mod clients;
mod course;
mod export;
mod features;
mod formats;
mod generate;
mod imports;
mod language;
mod latex;
mod limits;
mod manual;
mod notations;
mod odd_marks;
mod output;
mod pages;
mod parse;
mod protocol;
mod reading;
mod referees;
mod repairs;
mod rewrite;
mod samples;
mod shipping;
mod spellings;
mod steering;
mod textbook;
mod top_down;
mod typing;
mod versions;
