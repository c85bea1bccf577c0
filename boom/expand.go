package boom

import (
	"math/bits"
	"slices"
)

// exhaustiveLimit is the most cubes that Exhaustive tries for one implicant. An
// implicant of n literals can lie in nearly 2^n primes.
const exhaustiveLimit = 4096

// primes returns primes that hold an implicant.
func (w *worker) primes(t term, how Expansion) (primes []term) {
	w.aim(t)
	loose := slices.Clone(w.looseLiterals(t))
	if len(loose) == 0 {
		return []term{t}
	}
	starts := len(loose)
	if how == Sequential {
		starts = 1
	}
	for start, first := 0, w.random.IntN(len(loose)); start < starts; start++ {
		prime, at := slices.Clone(t), (first+start)%len(loose)
		w.dropLiterals(prime, loose[at:])
		w.dropLiterals(prime, loose[:at])
		primes = append(primes, prime)
	}
	if how == Exhaustive {
		tries := exhaustiveLimit
		w.everyPrime(t, loose, 0, &tries, &primes)
	}
	slices.SortFunc(primes, slices.Compare)
	return slices.CompactFunc(primes, slices.Equal)
}

// everyPrime tries every way to drop literals from loose[next:].
func (w *worker) everyPrime(t term, loose []int32, next int, tries *int, primes *[]term) {
	prime := true
	for i, l := range loose {
		if !t.has(l) || i < next && !prime {
			continue
		}
		*tries--
		if *tries < 0 {
			return
		}
		t.remove(l)
		if w.implies(t) {
			prime = false
			if i >= next {
				w.everyPrime(t, loose, i+1, tries, primes)
			}
		}
		t.add(l)
	}
	if prime {
		*primes = append(*primes, slices.Clone(t))
	}
}

// looseLiterals lists the literals that may be able to go.
func (w *worker) looseLiterals(t term) []int32 {
	loose := w.essentials(t)
	for i := range loose {
		loose[i] ^= t[i]
	}
	w.literals = loose.members(w.literals[:0], 0)
	return w.literals
}

// dropLiterals drops, in turn, each of some literals that can go. Where there are
// many most can, so it tries them by halves.
func (w *worker) dropLiterals(t term, literals []int32) {
	const many = 8
	if len(literals) > 1 && len(literals) < many {
		for i := range literals {
			w.dropLiterals(t, literals[i:i+1])
		}
		return
	}
	for _, l := range literals {
		t.remove(l)
	}
	if len(literals) == 0 || w.implies(t) {
		return
	}
	for _, l := range literals {
		t.add(l)
	}
	if half := len(literals) / 2; half > 0 {
		w.dropLiterals(t, literals[:half])
		w.dropLiterals(t, literals[half:])
	}
}

// expand makes an implicant prime, by dropping its literals in a random order.
func (w *worker) expand(t term) {
	w.aim(t)
	loose := w.looseLiterals(t)
	shuffle(w.random, loose)
	w.dropLiterals(t, loose)
}

// shorten makes an implicant a prime of few literals. It keeps, one after
// another, a literal that bars about the most of what is left of the off-set.
func (w *worker) shorten(t term) {
	w.aim(t)
	loose, essential := w.looseLiterals(t), slices.Clone(w.cube(t))
	if len(loose) == 0 {
		return
	}
	for _, l := range loose {
		essential.remove(l)
	}
	left := barrierMeeting(slices.Clone(w.barrier), essential.members(w.trial[:0], 0)...)
	for end := len(loose); len(left) > 0; end-- {
		best, most := 0, 0
		for i, l := range loose[:end] {
			if n := barred(left, l) * (160 + int(w.source.Uint64()%64)); n > most {
				best, most = i, n
			}
		}
		w.work += int64(end * (3 + len(left)))
		loose[best], loose[end-1] = loose[end-1], loose[best]
		left = barrierMeeting(left, loose[end-1])
	}
	w.dropLiterals(t, loose)
}

// barrierMeeting cuts a barrier down to the rows that meet some literals.
func barrierMeeting(barrier []barrierBlock, literals ...int32) []barrierBlock {
	left := barrier[:0]
	for _, b := range barrier {
		b.rows = b.meeting(b.rows, literals)
		if b.rows != 0 {
			left = append(left, b)
		}
	}
	return left
}

// barred counts the rows of a barrier that a literal rules out.
func barred(barrier []barrierBlock, literal int32) (rows int) {
	for _, b := range barrier {
		rows += bits.OnesCount64(b.rows & b.block[literal^1])
	}
	return rows
}
