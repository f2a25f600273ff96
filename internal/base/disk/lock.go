package disk

import (
	"errors"
	"os"
)

// ErrLocked means that another process, or another run in this one, holds a lock.
var ErrLocked = errors.New("locked")

// Lock takes the lock file at path without waiting; any number may hold a shared lock together.
// The system releases it if the process dies. On a file system without locks it always succeeds.
func Lock(path string, shared bool) (unlock func(), err error) {
	for {
		file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return nil, Explain(path, err)
		}
		if taken(file, shared) {
			file.Close()
			return nil, ErrLocked
		}
		// The last holder removes the file, perhaps between our opening and locking it.
		held, _ := file.Stat()
		if named, err := os.Stat(path); err == nil && os.SameFile(held, named) {
			return func() { release(file, shared) }, nil
		}
		file.Close()
	}
}
