package shard

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/faust/diagnose"
	"example.com/faust/internal/coverage"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/textfile"
	"example.com/faust/response"
)

// Merged is what one machine would have found.
type Merged struct {
	Task      Task
	Job       setup.Job
	Summary   diagnose.Summary    // its ClassCount only for the task Summary
	Obstacles []coverage.Obstacle // by machine; with Modules, only where the task was to grade
	Modules   []coverage.Module
	// machines is by number; the good machine's has only its digest.
	machines []partMachine
}

// Name and Equivalents are as for a fault list, where the task was to grade.
func (m *Merged) Name(machine int) string { return m.machines[machine].Name }

// Net goes with Name.
func (m *Merged) Net(machine int) string { return m.machines[machine].Net }

// Equivalents goes with Name.
func (m *Merged) Equivalents(machine int) []string { return m.machines[machine].Equivalents }

// Record is as for a tally.
func (m *Merged) Record(machine int) response.Record {
	p := &m.machines[machine]
	return response.Record{FirstTest: p.FirstTest, Tests: p.Tests, Unstable: p.Unstable, Possibly: p.Possibly}
}

type namedPart struct {
	path string
	part
}

// Merge joins every part of one job, given in any order. It names each part
// that is damaged, foreign, repeated or missing.
func Merge(paths []string) (*Merged, error) {
	var errs textfile.List
	var parts []namedPart
	for _, path := range paths {
		p := namedPart{path: path}
		err := partFormat.Read(path, &p.part)
		if err == nil && (p.Index < 1 || p.Index > p.Count || p.Count > mostShards) {
			err = errors.New("it is damaged: it has no shard number")
		}
		if err != nil {
			errs.Add(fmt.Errorf("%s: %w", path, err))
		} else {
			parts = append(parts, p)
		}
	}
	if len(parts) > 0 {
		parts, errs = sortParts(parts, errs)
	}
	if len(errs) > 0 {
		return nil, errs
	}
	return join(parts)
}

// sortParts takes the job that most parts belong to for the right one.
func sortParts(parts []namedPart, errs textfile.List) ([]namedPart, textfile.List) {
	votes, model := map[identity]int{}, parts[0]
	for _, p := range parts {
		if votes[p.identity()]++; votes[p.identity()] > votes[model.identity()] {
			model = p
		}
	}
	sorted := make([]namedPart, model.Count)
	for _, p := range parts {
		if difference := p.differenceFrom(&model.part); difference != "" {
			errs.Add(fmt.Errorf("%s: it does not belong with %s: %s", p.path, model.path, difference))
		} else if first := sorted[p.Index-1].path; first != "" {
			errs.Add(fmt.Errorf("%s: shard %d/%d is repeated: %s holds it too", p.path, p.Index, p.Count, first))
		} else {
			sorted[p.Index-1] = p
		}
	}
	const mostNamed = 20
	var missing []string
	for i, p := range sorted {
		if p.path == "" {
			missing = append(missing, Shard{i + 1, model.Count}.String())
		}
	}
	if len(missing) > mostNamed {
		missing = append(missing[:mostNamed], fmt.Sprintf("and %d more", len(missing)-mostNamed))
	}
	if len(missing) > 0 {
		errs.Add(fmt.Errorf("missing: shard %s\n    run each again with --shard, and merge all %d parts", strings.Join(missing, ", "), model.Count))
	}
	return sorted, errs
}

// An identity is what all the parts of a job have in common. Files' names are
// not, since they may differ from machine to machine.
type identity struct {
	task, start               string
	count                     int
	netlist, faults, patterns [32]byte
}

func (p *part) identity() identity {
	start := "--init " + p.Job.Init
	if p.Job.FlipFlops+p.Job.Latches == 0 {
		start = ""
	} else if p.Job.Scan {
		start = "--scan"
	} else if p.Job.Timing == "steps" {
		start += " --steps"
	}
	if p.Job.FromTest > 0 {
		start += fmt.Sprint(" --from-test ", p.Job.FromTest)
	}
	if p.Job.Chosen {
		start += " --observe " + strings.Join(p.Job.Outputs, ",")
	}
	start = cmp.Or(strings.TrimSpace(start), "the defaults")
	return identity{p.Task, start, p.Count, p.Netlist, p.Faults, p.Patterns}
}

func (p *part) differenceFrom(model *part) string {
	switch this, other := p.identity(), model.identity(); {
	case this.netlist != other.netlist && (this.start == other.start || !p.Job.Chosen && !model.Job.Chosen): // the digest covers what is observed
		return fmt.Sprintf("it is of another circuit (%s)", p.Job.Circuit)
	case this.start != other.start:
		return fmt.Sprintf("it was run with %s, not %s", this.start, other.start)
	case this.faults != other.faults:
		return fmt.Sprintf("it is of another fault list (%s)", textfile.Count(p.Job.Faults, "fault"))
	case this.patterns != other.patterns:
		return fmt.Sprintf("it is of other patterns (%d %s)", p.Job.Patterns, p.Job.Origin)
	case this.task != other.task:
		return fmt.Sprintf("it is from %s, not %s", this.task, other.task)
	case this.count != other.count:
		return fmt.Sprintf("it is one of %d shards, not %d", this.count, other.count)
	}
	return ""
}

func join(parts []namedPart) (*Merged, error) {
	first := parts[0]
	m := &Merged{Task: Task(first.Task), Job: setup.Job(first.Job), machines: []partMachine{{Digest: first.GoodDigest}}}
	for _, p := range parts {
		m.machines = append(m.machines, p.Machines...)
		for _, module := range p.Modules {
			m.Modules = append(m.Modules, coverage.Module(module))
		}
	}
	m.Modules = coverage.Join(m.Modules)
	slices.SortFunc(m.machines, func(a, b partMachine) int { return a.Number - b.Number })
	m.Summary.GoodUnstable = first.GoodUnstable
	classes := map[response.Digest]bool{}
	for number, machine := range m.machines {
		if machine.Number != number || len(m.machines) != m.Job.Faults+1 {
			return nil, fmt.Errorf("%s and the other parts do not hold each fault once: write them all with one release of faust", first.path)
		}
		m.Obstacles = append(m.Obstacles, coverage.Obstacle(machine.Obstacle))
		if classes[machine.Digest] = true; number > 0 {
			m.Summary.Add(m.Record(number))
		}
	}
	m.Summary.ClassCount = len(classes)
	return m, nil
}
