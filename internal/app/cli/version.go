package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/terminode-sim/terminode/internal/engine/results"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

// release is set by the linker in .ci/release.
var release string

// version names the build, and the versions that decide whether two builds' results compare.
func version() string {
	return fmt.Sprintf("%s (model %d, format %d, %s, %s/%s)",
		moduleVersion(), sim.ModelVersion, results.FormatVersion, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func moduleVersion() string {
	if release != "" {
		return release
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(build.Deps, &build.Main) {
			if module.Path == "github.com/terminode-sim/terminode" && module.Version != "" && module.Version != "(devel)" {
				return module.Version
			}
		}
	}
	return "devel"
}
