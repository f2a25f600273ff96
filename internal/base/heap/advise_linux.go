package heap

import "syscall"

func adviseHugePages(bytes int) bool {
	const most = 4 << 30 // more could be refused at once, where a run that grows to it would not be
	return syscall.Madvise(make([]byte, min(bytes, most)), syscall.MADV_HUGEPAGE) == nil
}
