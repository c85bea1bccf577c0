package textfile_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"example.com/faust/internal/testkit"
	"example.com/faust/internal/textfile"
)

func gzipped(t *testing.T, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(text))
	testkit.Check(t, errors.Join(err, w.Close()))
	return packed.String()
}

func byLines(t *testing.T, r io.Reader) string {
	var kept []*textfile.File
	testkit.Check(t, textfile.Lines("f", r, func(line *textfile.File) bool {
		kept = append(kept, line.Keep())
		return true
	}))
	var text strings.Builder
	for i, line := range kept {
		if text.WriteString(line.Text + "\n"); line.Line(0) != i+1 {
			t.Fatalf("line %d has the number %d", i+1, line.Line(0))
		}
	}
	return text.String()
}

func TestLinesCrossChunks(t *testing.T) {
	text := strings.Repeat("short é\n", 50_000) + strings.Repeat("long", 100_000) + "\n\nlast\n"
	if byLines(t, strings.NewReader(strings.ReplaceAll(text, "\n", "\r\n"))) != text || byLines(t, strings.NewReader(text)) != text {
		t.Error("the lines are not the text's")
	}
}

func TestFilesAsPeopleSaveThemReadAsClean(t *testing.T) {
	const clean, windows = "INPUT(é)\ny = NOT(é)\n", "INPUT(é)\r\ny = NOT(é)\r\n"
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		return testkit.Must(unicode.UTF16(order, mark).NewEncoder().String(windows))(t)
	}
	for what, saved := range map[string]string{
		"CR LF": windows, "CR": strings.ReplaceAll(clean, "\n", "\r"), "a byte order mark": "\ufeff" + clean,
		"UTF-16 LE": utf16(unicode.LittleEndian, unicode.UseBOM), "UTF-16 BE": utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 with no mark": utf16(unicode.LittleEndian, unicode.IgnoreBOM), "Windows-1252": strings.ReplaceAll(clean, "é", "\xe9"),
		"gzip of UTF-16":  gzipped(t, utf16(unicode.LittleEndian, unicode.UseBOM)),
		"no-break spaces": strings.ReplaceAll(clean, " ", "\u00a0"), "a DOS end mark": windows + "\x1a",
	} {
		if got := testkit.Must(textfile.Read("f", strings.NewReader(saved)))(t).Text; got != clean {
			t.Errorf("%s: got %q", what, got)
		}
		if got := byLines(t, iotest.OneByteReader(strings.NewReader(saved))); got != clean {
			t.Errorf("%s, by lines: got %q", what, got)
		}
	}
}

func TestWhatIsNotTextIsRefused(t *testing.T) {
	for saved, want := range map[string]string{"\x7fELF\x02\x01\x01\x00 and so on": "f: this is a binary file", gzipped(t, "INPUT(a)")[:15]: "f: cannot unpack"} {
		if _, err := textfile.Read("f", strings.NewReader(saved)); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestErrorsStayShortAndPrintable(t *testing.T) {
	file := &textfile.File{Name: "f", Text: "\n" + strings.Repeat("é", 1000) + "\x1b[2J" + strings.Repeat("b", 1000)}
	var errs textfile.List
	for range 100 {
		errs.Add(file.Errorf(2001, "odd"))
	}
	got := errs.Error()
	if strings.Count(got, "f:2:1001: odd\n") != 20 || strings.Contains(got, "\x1b") || len(got) > 20*400 {
		t.Errorf("got %q", got)
	}
}
