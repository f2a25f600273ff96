package ledger

import (
	"testing"

	"github.com/terminode-sim/terminode/internal/engine/traffic"
	"github.com/terminode-sim/terminode/kernel"
)

func TestMeasuresFollowTheOrderOfSendingAndLeaveOutTheWarmUp(t *testing.T) {
	const s = kernel.Second
	l := New([]traffic.Flow{{Src: 0, Dst: 1, Bytes: 100}}, 2, s, s)
	// Packet n is sent at n seconds. Packet 0 is in the warm-up, 2 arrives last, and 4 never does.
	arrives := map[kernel.Time]int32{2: 1, 4: 3, 5: 0, 7: 5, 8: 2}
	for now := range kernel.Time(9) {
		var log Log
		if now <= 5 {
			log.Sent = []Origination{{At: now * s, Seq: int32(now)}}
		}
		if seq, ok := arrives[now]; ok {
			for _, change := range []Change{Received, Delivered, Released} {
				log.Notes = append(log.Notes, Note{At: now * s, Seq: seq, Change: change, HeaderBytes: 12})
			}
		}
		if _, err := l.Post([]Log{log}, (now+1)*s); err != nil {
			t.Fatal(err)
		}
	}
	batch, got := l.Close(9 * s)
	// The delays of packets 1, 2, 3 and 5 are 1, 6, 1 and 2 s.
	if got.Sent != 5 || got.InFlight != 1 || got.JitterMean != 11.0/3 || got.Throughput != 4*800/8 || got.HeaderBytes != 4*12 {
		t.Errorf("the totals are %+v", got)
	}
	if flow := batch.Flows[0]; flow.JitterMean != got.JitterMean || flow.Throughput != got.Throughput || flow.HeaderBytes != got.HeaderBytes {
		t.Errorf("the only flow has %+v, and the totals are %+v", flow, got)
	}
}
