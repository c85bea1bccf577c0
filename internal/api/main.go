// Api writes api.txt, the listing of every exported name, after it has checked that
// the packages still serve a program written against the listing as it stood.
// Its test makes the same check.
package main

import (
	"errors"
	"fmt"
	"go/types"
	"log"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

//go:generate go run .

const (
	module      = "example.com/faust"
	listingPath = "../../api.txt"
)

func main() {
	log.SetFlags(0)
	if err := update(); err != nil {
		log.Fatal(err)
	}
}

func update() error {
	public, err := publicPackages()
	if err != nil {
		return err
	}
	released, err := os.ReadFile(listingPath)
	if err != nil {
		return err
	}
	if err := checkCompatible(released, public); err != nil {
		return err
	}
	current, err := listing(public)
	if err != nil {
		return err
	}
	return os.WriteFile(listingPath, current, 0o666)
}

// publicPackages returns those that another module can import, by path.
func publicPackages() (public []*types.Package, err error) {
	all, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes | packages.NeedImports}, module+"/...")
	if err != nil {
		return nil, err
	}
	for _, p := range all {
		for _, e := range p.Errors {
			err = errors.Join(err, e)
		}
		if p.Name != "main" && !strings.Contains(p.PkgPath+"/", "/internal/") {
			public = append(public, p.Types)
		}
	}
	if len(public) == 0 {
		return nil, fmt.Errorf("no package of %s was found", module)
	}
	slices.SortFunc(public, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return public, err
}
