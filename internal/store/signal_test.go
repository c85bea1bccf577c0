//go:build unix

package store

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
	"testing"

	"example.com/faust/internal/interrupt"
	"example.com/faust/internal/testkit"
)

func TestSignalLeavesTheOldFileAndNoDraft(t *testing.T) {
	if path := os.Getenv("FAUST_TEST_REPLACE"); path != "" {
		t.Fatal(Replace(path, func(w io.Writer) error {
			_, _ = w.Write(make([]byte, 1<<20))
			fmt.Println("halfway")
			_, _ = io.ReadAll(os.Stdin)
			return io.ErrUnexpectedEOF
		}))
	}
	defer interrupt.Catch()() // or a child would inherit a background job's deafness to it
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		dir := t.TempDir()
		testkit.Save(t, dir, "out", "old")
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "FAUST_TEST_REPLACE="+dir+"/out")
		testkit.Must(child.StdinPipe())(t)
		said := bufio.NewReader(testkit.Must(child.StdoutPipe())(t))
		testkit.Check(t, child.Start())
		if line, _ := said.ReadString('\n'); line != "halfway\n" || len(testkit.Must(os.ReadDir(dir))(t)) != 2 {
			t.Fatalf("there is no draft: %s", line)
		}
		testkit.Check(t, child.Process.Signal(signal))
		if err := child.Wait(); child.ProcessState.Sys().(syscall.WaitStatus).Signal() != signal {
			t.Errorf("after %v it ended with %v", signal, err)
		}
		if left := testkit.Must(os.ReadDir(dir))(t); len(left) != 1 || string(testkit.Must(os.ReadFile(dir+"/out"))(t)) != "old" {
			t.Errorf("%v left %v", signal, left)
		}
	}
}
