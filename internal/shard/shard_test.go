package shard

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/faust/diagnose"
	"example.com/faust/faults"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/testkit"
	"example.com/faust/patterns"
)

func writeParts(t *testing.T, task Task, list *faults.List, tests *patterns.Set, count int) (paths []string) {
	dir := t.TempDir()
	for i := 1; i <= count; i++ {
		paths = append(paths, filepath.Join(dir, fmt.Sprint(i)))
		work := Work{Shard: Shard{i, count}, Task: task, Job: setup.Describe(list, ""), Faults: list, Tests: tests}
		testkit.Must(work.Write(t.Context(), paths[i-1]))(t)
	}
	return paths
}

func TestMergedPartsEqualOneMachine(t *testing.T) {
	testkit.Seeds(t, 120, func(t *testing.T, r *rand.Rand) {
		shape := testkit.AnyShape(r, 1+r.IntN(40))
		if r.IntN(3) == 0 {
			shape.Storage, shape.Loops = false, false
		}
		c := testkit.RandomCircuit(t, r, shape)
		list := testkit.Pick(r, faults.All(c, faults.Options{}), testkit.RandomFaults(t, r, c, r.IntN(60), r.IntN(2) == 0))
		tests := testkit.RandomPatterns(t, r, c, testkit.Pick(r, 3, 70, 600), r.IntN(4) == 0)
		task := testkit.Pick(r, Grade, GradeNoDrop, Summary, Summary)
		paths := writeParts(t, task, list, tests, 1+r.IntN(5))
		r.Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
		merged := testkit.Must(Merge(paths))(t)
		want := testkit.Must(diagnose.Sort(t.Context(), list, tests, diagnose.Options{}))(t).Summary()
		if merged.Summary.Totals != want.Totals || task == Summary && merged.Summary != want {
			t.Fatalf("%s: got %+v, want %+v", task, merged.Summary, want)
		}
		tally := testkit.Must(diagnose.Grade(t.Context(), list, tests, diagnose.GradeOptions{NoDrop: true}))(t)
		for m := 1; m <= list.Len() && task != Summary; m++ {
			record := tally.Record(m)
			if task == Grade {
				record.Tests = 0
			}
			if merged.Record(m) != record || merged.Name(m) != list.Name(m) || !slices.Equal(merged.Equivalents(m), list.Equivalents(m)) {
				t.Fatalf("%s: got %s with %+v, want %s with %+v", task, merged.Name(m), merged.Record(m), list.Name(m), record)
			}
		}
	})
}

func TestPartsThatOverlapAreRefused(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	c := testkit.RandomCircuit(t, r, testkit.Shape{Gates: 10})
	paths := writeParts(t, Grade, faults.All(c, faults.Options{}), testkit.RandomPatterns(t, r, c, 4, false), 2)
	var p part
	testkit.Check(t, partFormat.Read(paths[0], &p))
	p.Index = 2
	testkit.Check(t, partFormat.Write(paths[1], p))
	if _, err := Merge(paths); !strings.Contains(fmt.Sprint(err), "do not hold each fault once") {
		t.Errorf("got %v", err)
	}
}
