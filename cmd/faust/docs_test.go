package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"example.com/faust/internal/report"
	"example.com/faust/internal/testkit"
	"example.com/faust/lang"
)

var fencedBlock = regexp.MustCompile("(?ms)^```(sh|console|faust|bench)\n(.*?)^```$")

// TestDocs runs every block of the manual. An sh block is commands that must
// succeed. A console block also has what they print, with ... for any lines. A
// faust block is a script, and a bench block a netlist.
func TestDocs(t *testing.T) {
	if testing.Short() {
		t.Skip("the whole manual takes long")
	}
	root := testkit.Root(t)
	for _, page := range append(testkit.Must(filepath.Glob(filepath.Join(root, "docs/*.md")))(t), filepath.Join(root, "README.md")) {
		dir := t.TempDir()
		testkit.Check(t, copyExamples(t, dir))
		for _, block := range fencedBlock.FindAllStringSubmatch(string(testkit.Must(os.ReadFile(page))(t)), -1) {
			t.Run(filepath.Base(page), func(t *testing.T) { runBlock(t, dir, block[1], block[2]) })
		}
	}
}

func runBlock(t *testing.T, dir, kind, text string) {
	switch kind {
	case "faust", "bench":
		path := filepath.Join(dir, "examples", "block."+kind)
		testkit.Check(t, os.WriteFile(path, []byte(text), 0o666))
		if status, _, stderr := faust(map[string]string{"faust": "run", "bench": "show"}[kind], path); status != statusDone {
			t.Errorf("%s\n%s", text, stderr)
		}
	case "sh":
		for line := range strings.Lines(strings.ReplaceAll(text, "\\\n", "")) {
			if output, err := shell(t, dir, line); err != nil {
				t.Errorf("%s%s%v", line, output, err)
			}
		}
	default:
		for _, exchange := range strings.Split("\n"+text, "\n$ ")[1:] {
			line, want, _ := strings.Cut(strings.TrimSuffix(exchange, "\n")+"\n", "\n")
			pattern := "^" + strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`+"\n", `(?s:.*)`) + "$"
			if output, _ := shell(t, dir, line); !regexp.MustCompile(pattern).MatchString(output) {
				t.Errorf("%s\nprinted:\n%s\nand the manual has:\n%s", line, output, want)
			}
		}
	}
}

// slurmStandIn runs a job array here and now: a test must not submit to a cluster.
const slurmStandIn = `sbatch() {
	for argument; do case $argument in --array=1-*) last=${argument#--array=1-};; esac; script=$argument; done
	for i in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$i sh -c "$script" || return; done
}; `

// shell runs go commands in the module, and all others in dir.
func shell(t *testing.T, dir, line string) (string, error) {
	if _, err := exec.LookPath("sh"); err != nil {
		testkit.Missing(t, "the manual's commands need sh")
	}
	line = strings.TrimSpace(strings.Split(line, "  #")[0])
	if line == ".ci/run" || strings.HasPrefix(line, "go test ./...") || strings.HasPrefix(line, "go generate") {
		// These run this test, or change the sources under it. CI is their test.
		script := string(testkit.Must(os.ReadFile(filepath.Join(testkit.Root(t), ".ci/run")))(t))
		if line != ".ci/run" && !strings.Contains(script, "\n"+line+"\n") {
			t.Errorf(".ci/run does not run %s", line)
		}
		return "", nil
	}
	if _, err := exec.LookPath("parallel"); err != nil && strings.HasPrefix(line, "parallel ") {
		testkit.Missing(t, "this recipe needs GNU parallel")
	}
	if strings.HasPrefix(line, "sbatch ") {
		line = slurmStandIn + line
	}
	if strings.HasPrefix(line, "go run ./internal/benchmark") {
		line += " -runs 1 -only 'c7552|s5378|^4 copies|iris|xor5'" // the whole takes many minutes
	}
	command := exec.CommandContext(t.Context(), "sh", "-c", line)
	command.Dir, command.Env = dir, append(os.Environ(), "GOBIN="+dir, "GOFLAGS=-benchtime=1x")
	if strings.Contains(line, "benchmark") || strings.Contains(line, " -bench ") {
		command.Env = append(command.Env, "FAUST_CORPUS="+testkit.Corpus(t, "."))
	}
	if strings.HasPrefix(line, "go ") {
		command.Dir = testkit.Root(t)
	}
	output, err := command.CombinedOutput()
	return string(output), err
}

func TestHelpExamplesRun(t *testing.T) {
	dir := t.TempDir()
	testkit.Check(t, copyExamples(t, dir))
	root := (&app{Printer: report.Printer{Out: io.Discard, Err: io.Discard}}).rootCommand()
	for commands := []*cobra.Command{root}; len(commands) > 0; commands = commands[1:] {
		command := commands[0]
		commands = append(commands, command.Commands()...)
		if command.Example == "" {
			t.Errorf("%s has no example", command.Name())
		}
		runBlock(t, dir, "sh", command.Example)
	}
	for keyword := range lang.Keywords() {
		help, err := shell(t, dir, "echo 'HELP "+keyword+";' | faust run -")
		testkit.Check(t, err)
		_, example, found := strings.Cut(strings.ReplaceAll(help, "\n", " "), "For example:")
		if !found || !strings.Contains(example, keyword) {
			t.Fatalf("HELP %s has no example: %s", keyword, help)
		}
		runBlock(t, dir, "faust", `CIRCUIT "adder.bench"; APPLY 100, 011;`+example)
	}
}
