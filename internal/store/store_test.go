package store

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/faust/internal/testkit"
)

var note = Format{Kind: "note", Version: 1}

func TestAnyDamageIsFound(t *testing.T) {
	path, text := filepath.Join(t.TempDir(), "a"), ""
	testkit.Check(t, note.Write(path, "hello"))
	if testkit.Check(t, note.Read(path, &text)); text != "hello" {
		t.Fatalf("read %q", text)
	}
	whole := testkit.Must(os.ReadFile(path))(t)
	for i := range whole {
		altered := slices.Clone(whole)
		altered[i] ^= 4
		for _, data := range [][]byte{altered, whole[:i]} {
			testkit.Check(t, os.WriteFile(path, data, 0o666))
			if err := note.Read(path, &text); !strings.Contains(fmt.Sprint(err), "damaged") {
				t.Fatalf("damage at byte %d gave %v", i, err)
			}
		}
	}
}

func TestOtherKindsAndVersionsAreRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	for written, want := range map[Format]string{{"memo", 1}: "it is not a note", {"note", 2}: "format version 2"} {
		testkit.Check(t, written.Write(path, "hello"))
		if err := note.Read(path, new(string)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v gave %v", written, err)
		}
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	path, text := filepath.Join(t.TempDir(), "a"), ""
	testkit.Check(t, note.Write(path, "old"))
	if note.Write(path, func() {}) == nil {
		t.Error("a function was stored")
	}
	if testkit.Check(t, note.Read(path, &text)); text != "old" {
		t.Errorf("read %q", text)
	}
}

func TestNamesStayInTheFolder(t *testing.T) {
	folder := Folder(filepath.Join(t.TempDir(), "new"))
	names := []string{"%41", "..", "../up", "/root", "A", "a", `a\b`, "é"}
	for _, name := range names {
		testkit.Check(t, folder.Save(note, name, name))
	}
	if got := folder.Names(note); !slices.Equal(got, names) {
		t.Errorf("got %q", got)
	}
}
