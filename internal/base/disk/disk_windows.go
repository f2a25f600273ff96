package disk

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

var noRoom = []error{windows.ERROR_DISK_FULL, windows.ERROR_HANDLE_DISK_FULL, windows.ERROR_DISK_QUOTA_EXCEEDED}

// taken tries to lock file, and reports whether someone else has.
func taken(file *os.File, shared bool) bool {
	flags := uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	if !shared {
		flags |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, new(windows.Overlapped))
	return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

func release(file *os.File, _ bool) {
	file.Close()
	os.Remove(file.Name()) // refused while anyone else has it open
}
