//go:build unix

package disk

import (
	"errors"
	"os"
	"syscall"
)

var noRoom = []error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG}

// taken tries to lock file, and reports whether someone else has.
func taken(file *os.File, shared bool) bool {
	how := syscall.LOCK_EX
	if shared {
		how = syscall.LOCK_SH
	}
	return errors.Is(syscall.Flock(int(file.Fd()), how|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}

func release(file *os.File, shared bool) {
	if !shared {
		os.Remove(file.Name())
	}
	file.Close()
}
