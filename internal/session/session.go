// Package session runs FAUST statements. Each is first resolved, which checks
// it and looks up its names, and then run; a script is resolved whole before
// any of it runs.
package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"example.com/faust/internal/report"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/store"
	"example.com/faust/internal/terminal"
	"example.com/faust/internal/textfile"
	"example.com/faust/lang"
)

// Options set up a Session.
type Options struct {
	// Setup has the defaults of CIRCUIT.
	Setup setup.Options
	// Folder is what the paths in statements are relative to.
	Folder     string
	Store      store.Folder
	RecordName string // of a SAVE or a BACKUP that gives none
	Jobs       int
	KeepGoing  bool // after a statement that fails
	Timing     bool
	Verbose    bool
}

// A Session is one circuit's table and tree, and the statements that drive them.
type Session struct {
	Options
	printer *report.Printer
	scope   scope
	machine *machine // nil until there is a circuit

	current        report.Result   // the statement that is running
	running        context.Context // its context
	cutShort       error           // set if some of its output was left out
	results        report.Results
	printed        bool
	ended          bool
	failed, missed bool
	attempting     bool
	unheard        error // why results can no longer be printed
}

// New starts a session with no circuit.
func New(options Options, printer *report.Printer) *Session {
	return &Session{Options: options, printer: printer, running: context.Background()}
}

// Failed reports whether a statement was wrong, or failed while running.
func (s *Session) Failed() bool { return s.failed }

// Missed reports whether a check that a statement asked for failed.
func (s *Session) Missed() bool { return s.missed }

// An action is a resolved statement. If it fails, it has changed nothing, unless
// the cause is that ctx has ended: then run undoes it.
type action func(ctx context.Context) error

// errReported is for a statement that is wrong only because an earlier one was.
var errReported = errors.New("already reported")

// Open does what CIRCUIT does with no options.
func (s *Session) Open(ctx context.Context, path string) error {
	r := &resolver{Session: s, ctx: ctx}
	if err := r.openCircuit(path, s.Setup); err != nil {
		return err
	}
	set, err := r.defaultFaults()
	if err != nil {
		return err
	}
	s.scope.faults, s.current = set, report.Result{Statement: "CIRCUIT"}
	return s.start(ctx, set)
}

// Script runs the statements of a file, and prints their errors.
func (s *Session) Script(ctx context.Context, name string, r io.Reader) error {
	file, err := textfile.Read(name, r)
	if err != nil {
		return err
	}
	statements := s.parse(file)
	switch {
	case len(statements) == 0:
		return file.Errorf(0, "the script holds no statements")
	case s.KeepGoing:
		s.runEach(ctx, file, statements)
	default:
		s.runWhole(ctx, file, statements)
	}
	return s.finish()
}

// parse leaves out what follows END.
func (s *Session) parse(file *textfile.File) []lang.Statement {
	statements := lang.Parse(file.Name, file.Text)
	for i, statement := range statements[:max(len(statements)-1, 0)] {
		if statement.Keyword == "END" && statement.Err == nil {
			s.printer.Warn(file.Warnf(statements[i+1].Offset, "the statements after END are not run"))
			return statements[:i+1]
		}
	}
	return statements
}

func (s *Session) runWhole(ctx context.Context, file *textfile.File, statements []lang.Statement) {
	var errs textfile.List
	actions := make([]action, len(statements))
	for i := 0; i < len(statements) && !errs.Full(); i++ {
		var err error
		if actions[i], err = s.resolve(ctx, file, statements[i:]); !errors.Is(err, errReported) {
			errs.Add(err)
		}
	}
	for i := 0; i < len(actions) && len(errs) == 0 && s.unheard == nil; i++ {
		errs.Add(s.run(ctx, file, statements[i], actions[i]))
	}
	s.fail(errs.Err())
}

func (s *Session) runEach(ctx context.Context, file *textfile.File, statements []lang.Statement) {
	for i := 0; i < len(statements) && s.unheard == nil; i++ {
		before := s.scope
		do, err := s.resolve(ctx, file, statements[i:])
		if err = cmp.Or(ctx.Err(), err); err == nil {
			err = s.run(ctx, file, statements[i], do)
		}
		if err != nil && ctx.Err() != nil {
			s.scope = before
			s.printer.Aside(interruption(statements[i:]))
			return
		}
		if errors.Is(err, errReported) {
			err = file.Errorf(statements[i].Offset, "%s is skipped: the fault set that it names has errors", statements[i].Keyword)
		}
		if err != nil {
			s.scope = before
			s.fail(err)
		}
	}
}

// interruption words the stopping of the first of some statements.
func interruption(statements []lang.Statement) string {
	text := cmp.Or(statements[0].Keyword, "The statement") + " was interrupted, and the session is as it was before it."
	if later := len(statements) - 1; later > 0 {
		text += " Not run: the " + textfile.Count(later, "statement") + " after it."
	}
	return text
}

func (s *Session) fail(err error) {
	s.failed = s.failed || err != nil
	s.printer.Complain(err)
}

func (s *Session) miss(err error) {
	s.missed = s.missed || err != nil
	s.printer.Complain(err)
}

// run gives an error with no place of its own the statement's.
func (s *Session) run(ctx context.Context, file *textfile.File, statement lang.Statement, do action) error {
	s.current = report.Result{Statement: statement.Keyword}
	if s.printer.JSON || s.Timing {
		s.current.Line = file.Line(statement.Offset)
	}
	if s.Timing {
		defer func(started time.Duration) {
			s.printer.Aside(fmt.Sprintf("%s:%d: %s took %.6f s of CPU time", file.Name, s.current.Line, statement.Keyword, (cpuTime() - started).Seconds()))
		}(cpuTime())
	}
	if ctx.Done() == nil { // what nothing can interrupt need keep no copies
		return file.Place(statement.Offset, do(ctx))
	}
	return file.Place(statement.Offset, s.interruptible(ctx, do))
}

// emit prints a result of the running statement. JSON waits for the end, where
// it becomes one list.
func (s *Session) emit(r report.Report) {
	if s.cutShort = s.running.Err(); s.cutShort != nil {
		return
	}
	result := s.current
	result.Report, result.First, s.printed = r, !s.printed, true
	if s.printer.JSON {
		s.results = append(s.results, result.Frozen())
		return
	}
	switch err := s.printer.PrintUntil(s.running, result); {
	case terminal.IsClosedPipe(err):
		s.unheard = err
	case errors.Is(err, context.Canceled):
		s.cutShort = err
	default:
		s.fail(err)
	}
}

func (s *Session) finish() error {
	if s.unheard != nil {
		return s.unheard
	}
	if !s.ended && !s.failed {
		s.current = report.Result{Statement: "END"}
		s.end()
	}
	return s.printer.Print(s.results)
}
