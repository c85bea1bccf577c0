// Package store keeps what must outlive a process, in files that are versioned,
// checksummed and replaced atomically. docs/formats.md describes them.
package store

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
)

// A Format is one kind of stored file. Its payload is a struct of its own, in
// gob: a field may be added, but any other change needs a new version.
type Format struct {
	Kind    string // one word, which is also the files' extension
	Version int
}

const header = "FAUST %s %d\n"

// ErrDamaged is the cause of a failure to read a file that was cut or altered.
var ErrDamaged = errors.New("it is damaged: its checksum does not match")

// Write replaces the file at path, or else leaves it as it was.
func (f Format) Write(path string, payload any) error {
	packed, err := f.Pack(payload)
	if err != nil {
		return err
	}
	return packed.write(path)
}

// Packed is a whole file, not yet written.
type Packed struct {
	format Format
	data   []byte
}

// Pack does the slow part of writing, and touches no file.
func (f Format) Pack(payload any) (Packed, error) {
	data := bytes.NewBuffer(fmt.Appendf(nil, header, f.Kind, f.Version))
	packer, err := gzip.NewWriterLevel(data, gzip.BestSpeed)
	if err != nil {
		return Packed{}, err
	}
	if err := errors.Join(gob.NewEncoder(packer).Encode(payload), packer.Close()); err != nil {
		return Packed{}, err
	}
	sum := sha256.Sum256(data.Bytes())
	return Packed{f, append(data.Bytes(), sum[:]...)}, nil
}

func (p Packed) write(path string) error {
	return Replace(path, func(w io.Writer) error {
		_, err := w.Write(p.data)
		return err
	})
}

// Read fills payload from the file at path. Its errors do not name the file.
func (f Format) Read(path string, payload any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	end := max(len(data)-sha256.Size, 0)
	if sum := sha256.Sum256(data[:end]); !bytes.Equal(sum[:], data[end:]) {
		if !bytes.HasPrefix(data, []byte("FAUST ")) {
			return fmt.Errorf("it is damaged, or not a %s that faust wrote", f.Kind)
		}
		return ErrDamaged
	}
	var found Format
	r := bytes.NewReader(data[:end])
	switch _, err := fmt.Fscanf(r, header, &found.Kind, &found.Version); {
	case err != nil || found.Kind != f.Kind:
		return fmt.Errorf("it is not a %s", f.Kind)
	case found.Version != f.Version:
		return fmt.Errorf("it has format version %d, and this faust reads version %d: use a newer faust", found.Version, f.Version)
	}
	unpacker, err := gzip.NewReader(r)
	if err == nil {
		err = gob.NewDecoder(unpacker).Decode(payload)
	}
	if err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	return nil
}
