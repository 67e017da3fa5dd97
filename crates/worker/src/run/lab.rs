//! The lab's long jobs: the sweep of decode rate against noise, and the classic receivers' margins.

use aprs_lab::{Audition, Margin, Point, Sweep};

use super::job::{Run, Started};

impl Run for Sweep {
    fn run(self, (): (), reply: fn(Vec<Point>)) -> Started<Self> {
        for points in Sweep::run(&self) {
            reply(points);
        }
        Ok(None)
    }
}

impl Run for Audition {
    fn run(self, (): (), reply: fn([Margin; 3])) -> Started<Self> {
        reply(self.margins());
        Ok(None)
    }
}
