package hello

import (
	"slices"
	"testing"

	"github.com/terminode-sim/terminode/kernel"
)

func TestAnInboxKeepsTheOrderAndHandsBackWhatItCannotHold(t *testing.T) {
	var boxes Inboxes
	if rest := boxes.Post(&Hello{}, []kernel.NodeID{0, 1}); len(rest) != 2 {
		t.Fatalf("without inboxes only %v are left to be told", rest)
	}
	inbox := boxes.Open(1, 3)
	var posted []*Hello
	for range len(inbox.hellos) {
		posted = append(posted, &Hello{At: kernel.Time(len(posted))})
		if rest := boxes.Post(posted[len(posted)-1], []kernel.NodeID{0, 1, 2}); !slices.Equal(rest, []kernel.NodeID{0, 2}) {
			t.Fatalf("%v are left to be told, want those without an inbox", rest)
		}
	}
	if rest := boxes.Post(&Hello{}, []kernel.NodeID{1}); len(rest) != 1 {
		t.Error("a full inbox took another")
	}
	var drained []*Hello
	if inbox.Drain(func(h *Hello) { drained = append(drained, h) }); !slices.Equal(drained, posted) {
		t.Error("the inbox did not return what was posted, oldest first")
	}
	if *inbox != (Inbox{room: inbox.room}) {
		t.Error("the inbox was not emptied")
	}
}
