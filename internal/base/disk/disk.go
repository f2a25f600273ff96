// Package disk writes files so that one under its final name is always whole, and locks folders.
package disk

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const draftSuffix = ".partial"

// Draft is a file being written under a hidden name, which no glob for its final name matches.
type Draft struct {
	*os.File
	name string
}

// NewDraft starts a file in the folder of path.
func NewDraft(path string) (*Draft, error) {
	dir, name := filepath.Split(path)
	file, err := os.OpenFile(filepath.Join(dir, "."+name+"."+rand.Text()[:8]+draftSuffix), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	return &Draft{File: file, name: name}, nil
}

// Finish puts the content on the disk. Network file systems may report a full disk no sooner.
func (d *Draft) Finish() error {
	err := d.Sync()
	if errors.Is(err, errors.ErrUnsupported) {
		err = nil
	}
	return errors.Join(err, d.Close())
}

// Publish gives a finished draft its final name, in dir.
func (d *Draft) Publish(dir string) error { return os.Rename(d.Name(), filepath.Join(dir, d.name)) }

// Discard removes the draft, unless it was published.
func (d *Draft) Discard() {
	d.Close()
	os.Remove(d.Name())
}

// RemoveDrafts clears what a killed process left in dir. The caller holds the folder's lock.
func RemoveDrafts(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, ".") && strings.HasSuffix(name, draftSuffix) {
			os.Remove(filepath.Join(dir, name))
		}
	}
}

// Write replaces the file at path with what fill writes, whole or not at all.
func Write(path string, fill func(*os.File) error) error {
	draft, err := NewDraft(path)
	if err != nil {
		return Explain(path, err)
	}
	defer draft.Discard()
	if err = fill(draft.File); err == nil {
		err = draft.Finish()
	}
	if err == nil {
		err = draft.Publish(filepath.Dir(path))
	}
	return Explain(path, err)
}

// WriteFile replaces the file at path with data, whole or not at all.
func WriteFile(path string, data []byte) error {
	return Write(path, func(file *os.File) error {
		_, err := file.Write(data)
		return err
	})
}

// ErrFull is the cause of a write that found no room.
var ErrFull = errors.New("the disk is full")

// Explain names a full disk as the cause of a failure to write path. It leaves other errors as they are.
func Explain(path string, err error) error {
	if errors.Is(err, ErrFull) {
		return err
	}
	for _, cause := range noRoom {
		if errors.Is(err, cause) {
			return fmt.Errorf("cannot write %s: %w (%w); free some space or choose another folder", path, ErrFull, cause)
		}
	}
	return err
}

// Exists reports whether there is anything at path.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
