// Package slurm talks to a Slurm cluster through its commands. It knows job arrays, and nothing of sweeps.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

var reservedOption = regexp.MustCompile(`^(--(array|wrap|wait|test-only)(=|$)|-a|-W$)`)

// Check refuses options for sbatch that Submit cannot pass on, and a machine without Slurm.
func Check(options []string) error {
	if i := slices.IndexFunc(options, reservedOption.MatchString); i >= 0 {
		return &problem.Error{File: "--sbatch", What: "the sweep makes its own job arrays and waits for them, so it cannot pass on " + options[i], Remedy: "leave it out"}
	}
	for _, tool := range []string{"sbatch", "squeue"} {
		if _, err := exec.LookPath(tool); err != nil {
			return fmt.Errorf("there is no %s on the PATH; run this on a Slurm login node, or use --on local", tool)
		}
	}
	return nil
}

// meddlesome variables would hide jobs from us, change how they are listed, or keep a command from returning.
var meddlesome = regexp.MustCompile(`^(SQUEUE_|SACCT_|SCANCEL_|SBATCH_WAIT=)`)

func call(ctx context.Context, tool string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, tool, args...)
	command.Env = slices.DeleteFunc(os.Environ(), meddlesome.MatchString)
	var complaint bytes.Buffer
	command.Stderr = &complaint
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed: %s", tool, cmp.Or(strings.Join(strings.Fields(complaint.String()), " "), err.Error()))
	}
	return string(output), nil
}

// on adds the option that sends a command to another cluster, if one is named.
func on(cluster string, args ...string) []string {
	if cluster != "" {
		args = append([]string{"--clusters=" + cluster}, args...)
	}
	return args
}
