package response

import "math/bits"

// A Tally records which tests detect which machines.
type Tally struct {
	machines     []Record
	detected     int
	goodUnstable int
}

// A Record is what the tests so far show of one machine.
type Record struct {
	// FirstTest is the first test that detects the machine, from 1, or 0.
	FirstTest int
	// Tests is the number of tests that detect it, of those it was tallied in.
	Tests int
	// Unstable is set if it was its unstable mark that detected it first.
	Unstable bool
	// Possibly is set while it is not detected, but has given X where the good
	// machine's output was known.
	Possibly bool
}

// NewTally starts a tally of that many machines, the good one included.
func NewTally(machines int) *Tally { return &Tally{machines: make([]Record, machines)} }

// Add tallies the next block, for the machines that are wanted.
func (t *Tally) Add(b Block, wanted func(machine int) bool) {
	first, _ := b.Span()
	good := b.Outcome(0)
	if t.goodUnstable == 0 && good.Unstable != 0 {
		t.goodUnstable = first + bits.TrailingZeros64(good.Unstable) + 1
	}
	for m := 1; m < len(t.machines); m++ {
		if !wanted(m) {
			continue
		}
		r, o := &t.machines[m], b.Outcome(m)
		detected := o.Detected(good)
		r.Tests += bits.OnesCount64(detected)
		switch {
		case r.FirstTest > 0:
		case detected != 0:
			i := bits.TrailingZeros64(detected)
			r.FirstTest, r.Unstable, r.Possibly = first+i+1, o.Unstable>>i&1 == 1, false
			t.detected++
		case o.Unknown != 0:
			r.Possibly = true
		}
	}
}

// Record returns one machine's record.
func (t *Tally) Record(machine int) Record { return t.machines[machine] }

// Undetected reports whether no test so far detects the machine.
func (t *Tally) Undetected(machine int) bool { return t.machines[machine].FirstTest == 0 }

// Detected returns the number of machines detected.
func (t *Tally) Detected() int { return t.detected }

// Totals sum up a Tally.
type Totals struct {
	Faults   int // faulty machines
	Detected int
	Unstable int // of those detected, the ones detected by being unstable
	Possibly int // of those not detected, the ones possibly detected
	// GoodUnstable is the test, from 1, that marked the good machine, or 0.
	GoodUnstable int
}

// Totals sums up the tests so far.
func (t *Tally) Totals() Totals {
	sum := Totals{Faults: len(t.machines) - 1, Detected: t.detected, GoodUnstable: t.goodUnstable}
	for _, r := range t.machines {
		if r.Unstable {
			sum.Unstable++
		}
		if r.Possibly {
			sum.Possibly++
		}
	}
	return sum
}

// Detection returns the percentage of faulty machines detected; with none, it
// is not a number.
func (t Totals) Detection() float64 { return 100 * float64(t.Detected) / float64(t.Faults) }
