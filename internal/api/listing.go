package main

import (
	"bytes"
	"fmt"
	"go/format"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"
)

const heading = `The exported Go names of faust. A program written against them keeps working.
go generate ./... adds new names here, and refuses an incompatible change.

`

// listing returns the packages' exported declarations as Go without bodies: people
// can read it, and the type checker can turn it back into what apidiff compares.
func listing(public []*types.Package) ([]byte, error) {
	archive := txtar.Archive{Comment: []byte(heading)}
	for _, p := range public {
		source, err := format.Source(declarations(p))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.Path(), err)
		}
		archive.Files = append(archive.Files, txtar.File{Name: p.Path(), Data: append(source, '\n')})
	}
	return txtar.Format(&archive), nil
}

// madeUpName is what the compiler calls some results that have no name.
var madeUpName = regexp.MustCompile(`#rv\d+ `)

// A lister writes one package.
type lister struct {
	out     bytes.Buffer
	of      *types.Package
	imports map[string]bool
}

func declarations(p *types.Package) []byte {
	l := &lister{of: p, imports: map[string]bool{}}
	var exported []types.Object
	for _, name := range p.Scope().Names() {
		if object := p.Scope().Lookup(name); object.Exported() {
			exported = append(exported, object)
		}
	}
	slices.SortFunc(exported, func(a, b types.Object) int { return strings.Compare(l.sortKey(a), l.sortKey(b)) })
	for _, object := range exported {
		l.declare(object)
	}
	source := fmt.Appendf(nil, "package %s\n", p.Name())
	for _, path := range slices.Sorted(maps.Keys(l.imports)) {
		source = fmt.Appendf(source, "import %q\n", path)
	}
	return append(source, madeUpName.ReplaceAll(l.out.Bytes(), nil)...)
}

// sortKey puts types last, each followed by its constants.
func (l *lister) sortKey(object types.Object) string {
	if _, isType := object.(*types.TypeName); isType {
		return "~" + object.Name()
	}
	if named, ok := object.Type().(*types.Named); ok && named.Obj().Pkg() == l.of {
		return "~" + named.Obj().Name() + " " + object.Name()
	}
	return object.Name()
}

func (l *lister) qualify(p *types.Package) string {
	if p.Path() == l.of.Path() {
		return ""
	}
	l.imports[p.Path()] = true
	return p.Name()
}

func (l *lister) text(t types.Type) string { return types.TypeString(t, l.qualify) }

func (l *lister) declare(object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		kind := l.text(object.Type())
		value := object.Val().ExactString()
		switch {
		case kind == "untyped float":
			value = "1.0 * " + value // the exact value is a fraction of integers
			fallthrough
		case strings.HasPrefix(kind, "untyped"):
			kind = ""
		}
		fmt.Fprintf(&l.out, "const %s %s = %s\n", object.Name(), kind, value)
	case *types.TypeName:
		l.declareType(object)
	default:
		fmt.Fprintln(&l.out, types.ObjectString(object, l.qualify))
	}
}

func (l *lister) declareType(name *types.TypeName) {
	if name.IsAlias() {
		fmt.Fprintln(&l.out, types.ObjectString(name, l.qualify))
		return
	}
	if fields, isStruct := name.Type().Underlying().(*types.Struct); isStruct {
		fmt.Fprintf(&l.out, "type %s struct {\n%s}\n", name.Name(), l.fields(fields))
	} else {
		fmt.Fprintln(&l.out, types.ObjectString(name, l.qualify))
	}
	byValue := types.NewMethodSet(name.Type())
	for selection := range types.NewMethodSet(types.NewPointer(name.Type())).Methods() {
		method, receiver := selection.Obj(), name.Name()
		if !method.Exported() {
			continue
		}
		if byValue.Lookup(method.Pkg(), method.Name()) == nil {
			receiver = "*" + receiver
		}
		fmt.Fprintf(&l.out, "func (%s) %s%s\n", receiver, method.Name(), strings.TrimPrefix(l.text(method.Type()), "func"))
	}
}

// fields lists the exported ones. One blank field stands for the rest, and keeps
// whether == works on the struct.
func (l *lister) fields(s *types.Struct) string {
	var text strings.Builder
	hidden := ""
	for field := range s.Fields() {
		switch {
		case field.Exported() && field.Embedded():
			fmt.Fprintln(&text, l.text(field.Type()))
		case field.Exported():
			fmt.Fprintln(&text, field.Name(), l.text(field.Type()))
		case !types.Comparable(field.Type()):
			hidden = "_ []any\n"
		case hidden == "":
			hidden = "_ any\n"
		}
	}
	return text.String() + hidden
}
