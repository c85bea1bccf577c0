package store

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Folder keeps files under names that users choose.
type Folder string

// Save stores a payload under a name, and makes the folder if need be.
func (d Folder) Save(f Format, name string, payload any) error {
	packed, err := f.Pack(payload)
	if err != nil {
		return err
	}
	return d.Put(name, packed)
}

// Put is Save for what is packed already.
func (d Folder) Put(name string, p Packed) error {
	if err := os.MkdirAll(string(d), 0o777); err != nil {
		return err
	}
	return p.write(d.path(p.format, name))
}

// Load is the inverse of Save. With no such name, the error is fs.ErrNotExist.
func (d Folder) Load(f Format, name string, payload any) error {
	return f.Read(d.path(f, name), payload)
}

// Names lists, in order, what the folder holds of a format. A folder that
// cannot be read holds nothing.
func (d Folder) Names(f Format) (names []string) {
	entries, _ := os.ReadDir(string(d))
	for _, entry := range entries {
		if stem, ok := strings.CutSuffix(entry.Name(), "."+f.Kind); ok {
			if name, err := url.PathUnescape(stem); err == nil && escape(name) == stem {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return names
}

func (d Folder) path(f Format, name string) string {
	return filepath.Join(string(d), escape(name)+"."+f.Kind)
}

// escape keeps a name inside the folder, and apart from its other spellings on
// file systems that ignore letter case.
func escape(name string) string {
	var b strings.Builder
	for _, c := range []byte(name) {
		if 'a' <= c && c <= 'z' || '0' <= c && c <= '9' || c == '_' || c == '-' {
			b.WriteByte(c)
		} else {
			fmt.Fprintf(&b, "%%%02X", c)
		}
	}
	return b.String()
}
