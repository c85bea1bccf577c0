package learn

import (
	"fmt"
	"io"
	"os"

	"example.com/faust/internal/rulebook"
	"example.com/faust/internal/store"
)

// DefaultRuleFile is where SAVE puts rules, as AQ7 did.
const DefaultRuleFile = "COVER"

// CheckDefaultRuleFile keeps SAVE from replacing a file that the user never named.
func CheckDefaultRuleFile(path string) error {
	if text, err := os.ReadFile(path); err == nil && !rulebook.IsRuleFile(string(text)) {
		return fmt.Errorf("%s: SAVE would replace this file, which holds no rules: name another for them", path)
	}
	return nil
}

// Save writes a rule file.
func Save(path string, books []*rulebook.Book) error {
	return store.Replace(path, func(w io.Writer) error { return rulebook.Write(w, books...) })
}
