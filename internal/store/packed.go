package store

import (
	"compress/gzip"
	"errors"
	"io"
)

// WritePacked writes data, through gzip if packed is set.
func WritePacked(w io.Writer, data []byte, packed bool) error {
	if !packed {
		_, err := w.Write(data)
		return err
	}
	packer := gzip.NewWriter(w)
	_, err := packer.Write(data)
	return errors.Join(err, packer.Close())
}
