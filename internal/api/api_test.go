package main

import (
	"bytes"
	"fmt"
	"go/types"
	"os"
	"strings"
	"sync"
	"testing"

	"example.com/faust/internal/testkit"
)

var loaded = sync.OnceValues(publicPackages)

func load(t *testing.T) (released []byte, public []*types.Package) {
	if testing.Short() {
		t.Skip("it compiles the whole module")
	}
	return bytes.ReplaceAll(testkit.Must(os.ReadFile(listingPath))(t), []byte("\r"), nil), testkit.Must(loaded())(t)
}

func TestPackagesKeepToTheListing(t *testing.T) {
	released, public := load(t)
	testkit.Check(t, checkCompatible(released, public))
	// With no change at all, the listing is also known to leave nothing out.
	if report := testkit.Must(changes(released, public))(t); len(report.Changes) > 0 || !bytes.Equal(released, testkit.Must(listing(public))(t)) {
		t.Errorf("api.txt is out of date: run go generate ./...\n%s", report)
	}
}

func TestIncompatibleChangesAreFound(t *testing.T) {
	released, public := load(t)
	for _, c := range []struct{ now, before, want string }{
		{"func Words(n int) int\n", "func Words(n int) int\nfunc Bytes()\n", "Bytes: removed"},
		{"func Words(n int) int\n", "func Words(n int64) int\n", "Words: changed from func(int64) int to func(int) int"},
		{"const WordSize = 64\n", "const WordSize = 32\n", "WordSize: value changed"},
		{"type Word struct {\n", "type Word struct {\nZeros uint64\n", "Word.Zeros: removed"},
		{"func (*Word) Set(", "func (Word) Set(", "Word.Set: removed"},
		{"-- " + module + "/logic --\n", "-- " + module + "/gone --\npackage gone\n-- " + module + "/logic --\n", "gone: removed"},
		{"func Words(n int) int\n", "", "<nil>"}, // adding is no break
	} {
		before := strings.Replace(string(released), c.now, c.before, 1)
		if err := checkCompatible([]byte(before), public); before == string(released) || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("from %q: got %v, want %s", c.before, err, c.want)
		}
	}
}
