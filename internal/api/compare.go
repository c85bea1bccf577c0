package main

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/txtar"
)

// checkCompatible fails if apidiff reports a change from the listing that can break a program.
func checkCompatible(listing []byte, public []*types.Package) error {
	report, err := changes(listing, public)
	if err != nil {
		return err
	}
	var breaks []string
	for _, change := range report.Changes {
		if !change.Compatible {
			breaks = append(breaks, change.Message)
		}
	}
	if len(breaks) > 0 {
		return fmt.Errorf("these changes break programs that were written against api.txt:\n%s", strings.Join(breaks, "\n"))
	}
	return nil
}

func changes(listing []byte, public []*types.Package) (apidiff.Report, error) {
	files := txtar.Parse(listing).Files
	c := &checker{sources: map[string][]byte{}, checked: map[string]*types.Package{}, standard: importer.Default()}
	for _, file := range files {
		c.sources[file.Name] = file.Data
	}
	old := &apidiff.Module{Path: module}
	for _, file := range files {
		p, err := c.Import(file.Name)
		if err != nil {
			return apidiff.Report{}, err
		}
		old.Packages = append(old.Packages, p)
	}
	return apidiff.ModuleChanges(old, &apidiff.Module{Path: module, Packages: public}), nil
}

// A checker imports packages from a listing. It knows only those and the standard
// library, so it also refuses an exported name whose type users cannot name.
type checker struct {
	sources  map[string][]byte
	checked  map[string]*types.Package
	standard types.Importer
}

func (c *checker) Import(path string) (*types.Package, error) {
	if p := c.checked[path]; p != nil {
		return p, nil
	}
	source, listed := c.sources[path]
	if host, _, _ := strings.Cut(path, "/"); !strings.Contains(host, ".") {
		return c.standard.Import(path)
	}
	if !listed {
		return nil, fmt.Errorf("%s is not one of our public packages", path)
	}
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, 0)
	if err != nil {
		return nil, err
	}
	c.checked[path], err = (&types.Config{Importer: c, IgnoreFuncBodies: true}).Check(path, positions, []*ast.File{file}, nil)
	return c.checked[path], err
}
