package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/faust/boom"
	"example.com/faust/boom/pla"
	"example.com/faust/circuit"
	"example.com/faust/circuit/bench"
	"example.com/faust/circuit/verilog"
	"example.com/faust/internal/setup"
)

// A coverFormat is a way to write the result of minimize.
type coverFormat struct {
	name       string
	extensions []string
	write      func(io.Writer, *pla.File) error
}

func (f coverFormat) String() string { return f.name }

var coverFormats = []coverFormat{
	{"pla", []string{".pla", ""}, pla.Write},
	{"equations", []string{".eqn"}, pla.WriteEquations},
	{"verilog", []string{".v"}, asCircuit(verilog.Write)},
	{"vhdl", []string{".vhd", ".vhdl"}, pla.WriteVHDL},
	{"html", []string{".html", ".htm"}, pla.WriteHTML},
	{"bench", []string{".bench"}, asCircuit(bench.Write)},
}

func asCircuit(write func(io.Writer, *circuit.Circuit) error) func(io.Writer, *pla.File) error {
	return func(w io.Writer, f *pla.File) error {
		c, err := f.Circuit(circuit.Options{})
		if err != nil {
			return err
		}
		return write(w, c)
	}
}

// oneOf returns a flag that takes the name of one of some values.
func oneOf[T fmt.Stringer](value *T, values ...T) choice[T] {
	var names []string
	for _, v := range values {
		names = append(names, v.String())
	}
	return choice[T]{value, func(text string) (T, bool) {
		i := slices.Index(names, strings.ToLower(text))
		return values[max(i, 0)], i >= 0
	}, strings.Join(names, "|")}
}

func (m *minimization) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVarP(&m.output, "output", "o", "", "write the cover to `FILE`, in the format of its extension, and print its figures")
	flags.Var(oneOf(&m.format, coverFormats...), "format", "write the cover in this format (default pla)")
	flags.StringVar(&m.html, "html", "", "also write the cover to `FILE` as a table")
	flags.BoolVar(&m.summary, "summary", false, "print the figures, and not the cover")
	flags.Var(oneOf(&m.Cost, boom.Terms, boom.Literals, boom.OutputCost, boom.Total), "cost", "what to make small; total is literals plus output")
	flags.IntVar(&m.Iterations, "iterations", 0, "stop after `N` iterations")
	flags.IntVar(&m.Patience, "patience", 0, "stop after `N` iterations in a row with no improvement")
	flags.Func("time", "stop after this `TIME`, such as 30, 1.5s or 2m; the result may then differ from run to run", m.setTime)
	flags.Uint64Var(&m.Seed, "seed", setup.DefaultSeed, "the seed `S` that fixes the result")
	flags.Func("ratio", "the ratio `CD:FC` of iterations by CD-Search and by FC-Min (default 1:1)", m.setRatio)
	flags.Var(oneOf(&m.Expansion, boom.Sequential, boom.Multiple, boom.Exhaustive), "expansion", "how implicants are made prime")
	flags.Var(oneOf(&m.Covering, boom.LocalSearch, boom.LCMC, boom.Score), "covering", "how a cover is picked from the implicants")
	flags.BoolVar(&m.NoReduction, "no-reduction", false, "do not reduce primes so that they serve more outputs")
	flags.BoolVar(&m.NoReshape, "no-reshape", false, "make no reduce-and-expand passes, as in the published BOOM-II")
}

func (m *minimization) setTime(text string) (err error) {
	if m.Time, err = time.ParseDuration(text); err != nil {
		m.Time, err = time.ParseDuration(text + "s")
	}
	if err != nil || m.Time <= 0 {
		return errors.New("give a time above 0, such as 30, 1.5s or 2m")
	}
	return nil
}

func (m *minimization) setRatio(text string) error {
	left, right, _ := strings.Cut(text, ":")
	cd, cdErr := strconv.ParseUint(left, 10, 30)
	fc, fcErr := strconv.ParseUint(right, 10, 30)
	if m.CDSearch, m.FCMin = int(cd), int(fc); cdErr != nil || fcErr != nil || cd+fc == 0 {
		return errors.New("give two whole numbers, such as 1:0 for CD-Search alone or 0:1 for FC-Min alone")
	}
	return nil
}

// check also settles the format.
func (m *minimization) check(command *cobra.Command, json bool) error {
	changed := command.Flags().Changed
	switch {
	case changed("iterations") && m.Iterations < 1, changed("patience") && m.Patience < 1:
		return usagef("--iterations and --patience need at least 1")
	case changed("format") && m.output == "" && (json || m.summary):
		return usagef("--json and --summary print in place of the cover, so with them --format needs --output")
	case changed("format"):
		return nil
	}
	extension := strings.ToLower(filepath.Ext(m.output))
	i := slices.IndexFunc(coverFormats, func(f coverFormat) bool { return slices.Contains(f.extensions, extension) })
	if i < 0 {
		return usagef("%s is the extension of no format, so choose one with --format", extension)
	}
	m.format = coverFormats[i]
	return nil
}
