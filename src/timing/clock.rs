//! The playback clock of a window or a player.

/// How long a looping clock rests at the end, so that the finished view can be read.
const REST_SECONDS: f64 = 1.0;

/// Turns wall-clock time into scene time.
#[derive(Clone, Debug)]
pub(crate) struct Clock {
    pub playing: bool,
    pub reversed: bool,
    pub looping: bool,
    pub speed: f64,
    seconds: f64,
    duration: f64,
    /// An endless scene runs on past its duration, which grows with it.
    endless: bool,
    rested: f64,
}

impl Clock {
    pub fn new(duration: f64, endless: bool) -> Self {
        Self {
            playing: true,
            reversed: false,
            looping: false,
            speed: 1.0,
            seconds: 0.0,
            duration,
            endless,
            rested: 0.0,
        }
    }

    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    pub fn duration(&self) -> f64 {
        self.duration
    }

    /// Follows a scene whose length has changed, keeping the same share of the way through it.
    pub fn fit(&mut self, duration: f64, endless: bool) {
        if !(endless && self.endless) && duration != self.duration {
            self.seconds = self.seconds / self.duration * duration;
            self.duration = duration;
        }
        self.endless = endless;
    }

    pub fn seek(&mut self, seconds: f64) {
        self.seconds = seconds.clamp(0.0, self.duration);
        self.rested = 0.0;
    }

    pub fn rest_at_end(&mut self) {
        self.playing = false;
        self.seek(self.duration);
    }

    /// Play or pause. Playing from the end starts over.
    pub fn toggle(&mut self) {
        self.playing = !self.playing;
        if self.playing && self.is_finished() {
            self.rewind();
        }
    }

    /// Turns round and plays.
    pub fn reverse(&mut self) {
        self.reversed = !self.reversed;
        self.playing = false;
        self.toggle();
    }

    pub fn tick(&mut self, elapsed: f64) {
        if !self.playing {
            return;
        }
        if self.is_finished() && self.looping {
            self.rested += elapsed;
            if self.rested >= REST_SECONDS {
                self.rewind();
            }
            return;
        }
        let next = self.seconds + elapsed * if self.reversed { -self.speed } else { self.speed };
        if self.runs_on() {
            self.duration = self.duration.max(next);
        }
        self.seek(next);
        self.playing = self.looping || !self.is_finished();
    }

    fn runs_on(&self) -> bool {
        self.endless && !self.looping
    }

    fn is_finished(&self) -> bool {
        if self.reversed { self.seconds <= 0.0 } else { self.seconds >= self.duration && !self.runs_on() }
    }

    fn rewind(&mut self) {
        self.seek(if self.reversed { self.duration } else { 0.0 });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_stops_at_the_end_and_plays_back_from_there() {
        let mut clock = Clock::new(2.0, false);
        clock.speed = 2.0;
        clock.tick(1.5);
        assert_eq!((clock.seconds(), clock.playing), (2.0, false));
        clock.reverse();
        clock.tick(0.25);
        assert_eq!((clock.seconds(), clock.playing), (1.5, true));
    }

    #[test]
    fn a_loop_rests_at_the_end_and_starts_over() {
        let mut clock = Clock::new(2.0, false);
        clock.looping = true;
        clock.tick(3.0);
        clock.tick(REST_SECONDS / 2.0);
        assert_eq!(clock.seconds(), 2.0);
        clock.tick(REST_SECONDS);
        assert_eq!((clock.seconds(), clock.playing), (0.0, true));
    }

    #[test]
    fn an_endless_scene_runs_past_its_duration() {
        let mut clock = Clock::new(2.0, true);
        clock.tick(5.0);
        assert_eq!((clock.seconds(), clock.duration(), clock.playing), (5.0, 5.0, true));
    }
}
