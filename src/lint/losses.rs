//! Turns everything that the loader drops into an error.

use super::check::Check;
use super::rules::{actions, identity, missing, shape, value};
use crate::terminal::load::Cause;

/// Hands each loss to its handler, which reports exactly one error.
///
/// The match has no wildcard, so a new cause does not compile until it has a message.
pub fn report_all(check: &mut Check<'_>) {
    for loss in check.losses() {
        match &loss.cause {
            Cause::WrongType(value_type) => value::invalid_value(check, loss, *value_type),
            Cause::TooNew(since) => value::value_too_new(check, loss, *since),
            Cause::NotAnObject => shape::not_an_object(check, loss),
            Cause::NotAList => shape::not_a_list(check, loss),
            Cause::NoIdentity => missing::no_identity(check, loss),
            Cause::Repeats(first) => identity::duplicate_profile(check, loss, *first),
            Cause::NoName => missing::no_name(check, loss),
            Cause::MissingColors(slots) => missing::missing_colors(check, loss, slots),
            Cause::NoId => missing::no_id(check, loss),
            Cause::NoCommand => missing::no_command(check, loss),
            Cause::UnknownAction => actions::unknown_action(check, loss),
            Cause::MissingArgument(kind) => missing::missing_argument(check, loss, kind),
            Cause::SplitSize => actions::split_size(check, loss),
            Cause::EmptyGroup => missing::empty_group(check, loss),
        }
    }
}
