package main

import (
	"bufio"
	"context"
	"os"
	"os/signal"

	"example.com/faust/internal/interrupt"
	"example.com/faust/internal/session"
	"example.com/faust/internal/terminal"
)

// prompt runs the statements that are typed, or piped in, a line at a time.
func (a *app) prompt(ctx context.Context, s *session.Session) error {
	a.status.End()
	if !terminal.Is(a.in) {
		return s.Prompt(ctx, standardInput, piped{bufio.NewReader(a.in), a.status})
	}
	defer interrupt.Catch()()
	person := &keyboard{app: a, session: s, Editor: terminal.NewEditor(a.Err)}
	defer person.Close()
	if person.Edits() {
		a.Aside("HELP; lists the statements, Tab completes, Ctrl-C stops a statement, and Ctrl-D leaves.")
	} else {
		a.Aside("HELP; lists the statements, Ctrl-C stops one, and END; leaves.")
	}
	return s.Prompt(ctx, standardInput, person)
}

// A keyboard is the console of a person at a terminal.
type keyboard struct {
	*terminal.Editor
	app     *app
	session *session.Session
	advised bool
}

func (k *keyboard) ReadLine(ctx context.Context, unfinished string) (string, error) {
	prompt := "faust> "
	if unfinished != "" {
		if prompt = "  ...> "; !k.advised {
			k.app.Aside("(A statement ends with a semicolon, and FAULTS with END; Ctrl-C drops this one.)")
		}
		k.advised = true
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	return k.Editor.ReadLine(ctx, prompt, func(line string) (int, []string) { return k.session.Complete(unfinished, line) })
}

func (k *keyboard) Work(ctx context.Context, do func(context.Context)) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	k.app.status.Begin(false)
	defer k.app.status.End()
	do(ctx)
}

// piped is the console of another program. There Ctrl-C ends the session.
type piped struct {
	lines  *bufio.Reader
	status *terminal.Status
}

func (p piped) ReadLine(context.Context, string) (string, error) { return p.lines.ReadString('\n') }

func (piped) Remember(string) {}

func (p piped) Work(ctx context.Context, do func(context.Context)) {
	p.status.Begin(false)
	defer p.status.End()
	do(ctx)
}
