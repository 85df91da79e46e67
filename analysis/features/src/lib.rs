//! What an editor asks about a place in the file, one module for each question.

pub mod compare;
pub mod completion;
pub mod highlighting;
pub mod hover;
pub mod indentation;
pub mod outline;
