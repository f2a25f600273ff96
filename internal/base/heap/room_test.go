package heap

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

func TestARunIsRefusedOnlyIfItsStartCannotFit(t *testing.T) {
	room := Room{Limit: 8e9, Setter: "this machine", Free: 2e9}
	room.lower(4e9, "the job")
	room.lower(5e9, "a looser limit")
	for need, want := range map[Need]string{
		{1e8, 2e8}: "", {1e9, 2e9}: "only 2.0 GB is free", {1e9, 4e9}: "may need about 4.6 GB of memory, and the job allows 4.0 GB",
	} {
		if warnings, err := room.Admit(need); err != nil || len(warnings) != min(len(want), 1) || !strings.Contains(strings.Join(warnings, ""), want) {
			t.Errorf("%v: got %q and %v, want %q", need, warnings, err, want)
		}
	}
	if _, err := room.Admit(Need{4e9, 8e9}); !problem.Is(err) {
		t.Errorf("got %v, want a refusal", err)
	}
}

func TestWorkIsStoppedNearTheLimit(t *testing.T) {
	err := Room{Limit: 80e6, Setter: "the job"}.Watch(t.Context(), func(ctx context.Context) error {
		block := make([]byte, 50e6)
		<-ctx.Done()
		runtime.KeepAlive(block)
		return ctx.Err()
	})
	if !errors.Is(err, ErrOutgrown) || !strings.Contains(err.Error(), "80 MB that the job allows") {
		t.Errorf("got %v", err)
	}
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	if err := Unlimited().Watch(interrupted, context.Cause); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupt became %v", err)
	}
}
