package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/faust/internal/learn"
	"example.com/faust/internal/report"
	"example.com/faust/internal/rulebook"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/store"
)

func (a *app) learnCommand() *cobra.Command {
	var (
		job          learn.Job
		test, output string
		files        fileFlags
	)
	command := &cobra.Command{
		Use:   "learn FILE",
		Short: "Learn rules from a table, or from an AQ7 deck",
		Long: `Learns VL1 rules that tell the classes of FILE apart: a CSV or ARFF table, or a
card deck for the program AQ7. FILE may be - for standard input. A flag overrules
the deck's parameter of the same name.`,
		Example: "  faust learn examples/boards.csv --folds 5\n  faust learn examples/lamps.aq7 --diagram",
		Args:    arguments(1, "FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			if command.Flags().Changed("folds") && job.Folds < 2 {
				return usagef("--folds needs at least 2")
			}
			if err := store.CheckOutputs([]string{output, files.HTML, strings.TrimPrefix(job.Diagram, learn.ToTerminal)}, args[0], test); err != nil {
				return err
			}
			job.Jobs, job.Warn = a.jobs, a.Warn
			return a.learn(command.Context(), &job, args[0], test, output, files.HTML)
		},
	}
	flags := command.Flags()
	flags.StringVar(&test, "test", "", "score the rules on the rows of `FILE`")
	flags.IntVar(&job.Folds, "folds", 0, "score the learning by cross-validation in `N` parts")
	flags.Uint64Var(&job.Seed, "seed", setup.DefaultSeed, "the seed `S` that deals the rows into folds")
	flags.StringVarP(&output, "output", "o", "", "save the rules in `FILE`, for faust classify")
	flags.BoolVar(&job.Exact, "exact", false, "cover a table exactly, and take none of it for noise")
	flags.BoolVar(&a.All, "all", false, "shorten nothing")
	files.addHTML(command)
	addParameters(command, slices.Concat(rowParameters(&job), columnParameters(&job), job.Parameters())...)
	return command
}

// rowParameters say how rows are read and matched.
func rowParameters(job *learn.Job) []learn.Parameter {
	return []learn.Parameter{
		learn.Text("class", "the `COLUMN` that holds the class, by name or number (default the last)", &job.Table.Class),
		{Name: "match", Usage: "give a row that fits no class, or several, none or the nearest: `strict|nearest`", Set: func(text string) error {
			strict := strings.EqualFold(text, rulebook.MatchName(true))
			if !strict && !strings.EqualFold(text, rulebook.MatchName(false)) {
				return errors.New("choose strict or nearest")
			}
			job.Strict = &strict
			return nil
		}},
		learn.Switch("strict", "the same as --match strict", func(on bool) { job.Strict = &on }),
		{Name: "decimal", Usage: "the decimal mark, where a table does not show it: `point|comma`", Set: func(text string) error {
			switch strings.ToLower(text) {
			case "point", ".":
				job.Decimal = '.'
			case "comma", ",":
				job.Decimal = ','
			default:
				return errors.New("choose point or comma")
			}
			return nil
		}},
	}
}

func columnParameters(job *learn.Job) []learn.Parameter {
	t := &job.Table
	t.Levels, t.Cuts = map[string][]string{}, map[string][]float64{}
	byColumn := func(set func(column, list string) error) func(string) error {
		return func(text string) error {
			column, list, _ := strings.Cut(text, "=")
			if len(learn.Items(list)) == 0 {
				return errors.New("give a column, = and a list")
			}
			return set(column, list)
		}
	}
	return []learn.Parameter{
		learn.List("columns", "learn only from the columns of this `LIST`", func(names []string) { t.Columns = append(t.Columns, names...) }),
		learn.List("ignore", "leave out the columns of this `LIST`", func(names []string) { t.Ignore = append(t.Ignore, names...) }),
		{Name: "cut", Usage: "start an interval of a column of numbers at each threshold: `COLUMN=LIST`", Set: byColumn(func(column, list string) (err error) {
			t.Cuts[column], err = learn.Numbers(list)
			return err
		})},
		{Name: "levels", Usage: "give a column's values their order: `COLUMN=LIST`", Set: byColumn(func(column, list string) error {
			t.Levels[column] = learn.Items(list)
			return nil
		})},
	}
}

func (a *app) learn(ctx context.Context, job *learn.Job, path, test, output, html string) error {
	results, err := parseInput(a, path, func(name string, r io.Reader) ([]*learn.Result, error) { return job.Learn(ctx, name, r) })
	if err == nil && test != "" {
		err = job.Test(results, test)
	}
	if err != nil {
		return err
	}
	var books []*rulebook.Book
	var drawables []report.Drawable
	for i, r := range results {
		title := fmt.Sprintf("Problem %d, mode %s", i+1, r.Options.Mode)
		drawables = append(drawables, report.Drawable{Title: title, Problem: r.Problem, Covers: r.Covers})
		if r.Save || output != "" {
			books = append(books, r.Book)
		}
	}
	var saveErr error
	if output == "" && books != nil {
		if saveErr = learn.CheckDefaultRuleFile(learn.DefaultRuleFile); saveErr == nil {
			a.Warn(errors.New("SAVE puts the rules in the file " + learn.DefaultRuleFile))
		}
	}
	if books != nil && saveErr == nil {
		saveErr = learn.Save(cmp.Or(output, learn.DefaultRuleFile), books)
	}
	diagram, drawErr := a.Draw(job.Diagram, drawables)
	return errors.Join(a.Print(report.WithDiagram(report.Covers(results), diagram)), saveErr, drawErr, report.Covers(results).Export(html))
}
