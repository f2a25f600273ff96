package heap

import (
	"os"
	"regexp"
	"strconv"
	"syscall"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Measure finds the tightest of the limits of the machine, the control group and ulimit.
func Measure() Room {
	room := Unlimited()
	if machine := readSizes("/proc/meminfo"); machine["MemAvailable"] > 0 {
		room = Room{Limit: machine["MemTotal"] + machine["SwapTotal"], Setter: "this machine", Free: machine["MemAvailable"]}
	}
	if limit, err := memlimit.FromCgroup(); err == nil && limit < uint64(unlimited) {
		room.lower(Bytes(limit), "the control group of this job or container")
	}
	// Go has reserved many addresses already. It takes more in steps of 64 MiB, and so does each new thread under cgo.
	const steps = 128 << 20
	taken := readSizes("/proc/self/status")
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur < uint64(unlimited) {
		room.lower(Bytes(limit.Cur)-taken["VmSize"]+taken["VmRSS"]+program-steps, "the address-space limit (ulimit -v)")
	}
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) == nil && limit.Cur < uint64(unlimited) {
		room.lower(Bytes(limit.Cur)-taken["VmData"]+taken["VmRSS"], "the data limit (ulimit -d)")
	}
	return room
}

var sizePattern = regexp.MustCompile(`(?m)^(\w+):\s*(\d+) kB$`)

func readSizes(path string) map[string]Bytes {
	text, _ := os.ReadFile(path) // without /proc there are no sizes
	sizes := map[string]Bytes{}
	for _, match := range sizePattern.FindAllStringSubmatch(string(text), -1) {
		kilobytes, _ := strconv.ParseInt(match[2], 10, 64)
		sizes[match[1]] = Bytes(kilobytes) << 10
	}
	return sizes
}
