package cli

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"runtime/pprof"

	"github.com/terminode-sim/terminode/internal/base/disk"
)

// profiles are held in memory until the end, because pprof ignores failed writes.
type profiles struct {
	cpuPath, heapPath string
	cpu, heap         bytes.Buffer
}

// startProfiles takes the profiles whose paths are not empty.
func startProfiles(cpuPath, heapPath string) (*profiles, error) {
	p := &profiles{cpuPath: cpuPath, heapPath: heapPath}
	for _, path := range []string{cpuPath, heapPath} {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return nil, disk.Explain(path, err)
		}
	}
	if cpuPath == "" {
		return p, nil
	}
	return p, pprof.StartCPUProfile(&p.cpu)
}

// takeHeap records the memory in use, once. It shows the most while the network still exists.
func (p *profiles) takeHeap() {
	if p.heapPath != "" && p.heap.Len() == 0 {
		runtime.GC()
		_ = pprof.WriteHeapProfile(&p.heap) // a buffer cannot fail
	}
}

func (p *profiles) stop() error {
	save := func(path string, profile *bytes.Buffer) error {
		if path == "" {
			return nil
		}
		return disk.Explain(path, os.WriteFile(path, profile.Bytes(), 0o666))
	}
	if p.cpuPath != "" {
		pprof.StopCPUProfile()
	}
	p.takeHeap()
	return errors.Join(save(p.cpuPath, &p.cpu), save(p.heapPath, &p.heap))
}
