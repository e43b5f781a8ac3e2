//! What each release promised its users. A release adds its own files here, and no later change edits them.

mod command_line_0_1;
mod library_0_1;
