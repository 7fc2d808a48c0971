package process

import "time"

const (
	tick = 20 * time.Millisecond
	// maxStretch bounds what load can excuse, since a bot can make load itself.
	maxStretch = 10
)

// clock measures the time that a process has had, which on a busy host is less
// than the time that has passed. It adds up ticks, so a stall of the app or a
// sleeping laptop counts as one tick, and it leaves out waiting for a CPU.
type clock struct {
	queueTimes func() map[string]time.Duration

	ticked, excused time.Duration
	queued          map[string]time.Duration
}

func (c *clock) tick() {
	c.ticked += tick
	queued := c.queueTimes()
	if c.queued != nil {
		var longest time.Duration
		for thread, total := range queued {
			longest = max(longest, total-c.queued[thread])
		}
		c.excused += longest
	}
	c.queued = queued
}

func (c *clock) used() time.Duration { return max(c.ticked-c.excused, c.ticked/maxStretch) }
