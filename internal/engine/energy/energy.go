// Package energy keeps account of what each node's radio uses, and of its battery.
//
// A radio that is on draws its idle power. A frame that it sends or receives is charged the rest in one sum.
// Accounts are brought up to date only when someone asks, and hold whole nanoseconds, so neither what a node
// has used nor the time at which its battery empties depends on when or how often that is.
package energy

import (
	"math"

	"github.com/terminode-sim/terminode/internal/engine/ledger"
	"github.com/terminode-sim/terminode/internal/engine/rows"
	"github.com/terminode-sim/terminode/internal/model/tracks"
	"github.com/terminode-sim/terminode/kernel"
)

// Radio is what a radio draws in each state, in watts. Sending and Receiving are at least Idle.
type Radio struct {
	Idle, Sending, Receiving float64
	// Battery is in joules. It is 0 for a radio that never runs out.
	Battery float64
}

// Meter holds the accounts of all nodes. Within an epoch, only a node's own partition may ask about it.
type Meter struct {
	accounts []account
	tracks   *tracks.Window
	// Every account is read into the log after each step, and at the end of the run.
	step, end kernel.Time
}

type account struct {
	radio *Radio // nil for a node without an energy model
	// on is how long the radio has been on, up to settled. It includes sending and receiving.
	on, sending, receiving kernel.Time
	settled, nextReading   kernel.Time
	emptied                kernel.Time // Never while the battery lasts
	receivedUntil          kernel.Time
}

// NewMeter opens an account for each node.
func NewMeter(nodes int, radioOf func(kernel.NodeID) *Radio, window *tracks.Window, step, end kernel.Time) *Meter {
	m := &Meter{accounts: make([]account, nodes), tracks: window, step: step, end: end}
	for node := range m.accounts {
		m.accounts[node] = account{radio: radioOf(kernel.NodeID(node)), nextReading: min(step, end), emptied: kernel.Never}
	}
	window.AllowDraining()
	return m
}

// Settle brings a node's account up to now, and reports whether its battery has anything left.
// It must be called for every node at the end of each epoch, since tracks do not reach further back.
func (m *Meter) Settle(node kernel.NodeID, now kernel.Time, log *ledger.Log) (charged bool) {
	a := &m.accounts[node]
	for a.radio != nil && a.settled < now {
		m.idle(node, min(now, a.nextReading), log)
		if a.settled == a.nextReading {
			log.Energy = append(log.Energy, rows.Energy{At: a.settled, Node: node, Use: m.Use(node)})
			a.nextReading = min(a.nextReading+m.step, m.end)
		}
	}
	return a.emptied == kernel.Never
}

// idle counts the time that the radio is on until a given time, or until the battery is empty.
func (m *Meter) idle(node kernel.NodeID, until kernel.Time, log *ledger.Log) {
	a := &m.accounts[node]
	for a.settled < until && a.emptied == kernel.Never {
		on, legEnd := m.tracks.OnUntil(node, a.settled)
		span := min(until, legEnd) - a.settled
		if on {
			if left := a.idleTimeLeft(); left <= span {
				span = left
				m.empty(node, a.settled+left, log)
			}
			a.on += span
		}
		a.settled += span
	}
	a.settled = until
}

// idleTimeLeft returns how long the battery would last if the radio only idled from now on.
func (a *account) idleTimeLeft() kernel.Time {
	if a.radio.Battery == 0 {
		return kernel.Never
	}
	forIdling := a.radio.Battery - a.aboveIdle()
	if forIdling <= 0 {
		return 0
	}
	return max(0, kernel.Time(min(math.Ceil(forIdling/a.radio.Idle*1e9), float64(kernel.Never)))-a.on)
}

func (a *account) aboveIdle() float64 {
	r := a.radio
	return float64((r.Sending-r.Idle)*a.sending.Seconds()) + float64((r.Receiving-r.Idle)*a.receiving.Seconds())
}

func (m *Meter) empty(node kernel.NodeID, at kernel.Time, log *ledger.Log) {
	m.accounts[node].emptied = at
	m.tracks.Drain(node)
	log.Deaths = append(log.Deaths, ledger.Death{Node: node, At: at})
}

// Send charges a node for a frame that it has decided to send. The frame goes out whole even if it empties the battery.
func (m *Meter) Send(node kernel.NodeID, airtime, now kernel.Time, log *ledger.Log) {
	m.charge(node, &m.accounts[node].sending, airtime, now, log)
}

// Receive charges a node for a reception that is over. Time that two receptions share, as the ideal MAC allows, counts once.
func (m *Meter) Receive(node kernel.NodeID, from, until, now kernel.Time, log *ledger.Log) {
	a := &m.accounts[node]
	m.charge(node, &a.receiving, max(0, until-max(from, a.receivedUntil)), now, log)
	a.receivedUntil = max(a.receivedUntil, until)
}

func (m *Meter) charge(node kernel.NodeID, state *kernel.Time, span, now kernel.Time, log *ledger.Log) {
	if a := &m.accounts[node]; a.radio != nil && m.Settle(node, now, log) {
		if *state += span; a.idleTimeLeft() == 0 {
			m.empty(node, now, log)
		}
	}
}

// Use returns what a node had used when its account was last settled.
func (m *Meter) Use(node kernel.NodeID) rows.Use {
	a := &m.accounts[node]
	if a.radio == nil {
		return rows.Use{Emptied: kernel.Never}
	}
	use := rows.Use{Metered: true, Total: float64(a.radio.Idle*a.on.Seconds()) + a.aboveIdle(), Left: math.Inf(1), Emptied: a.emptied}
	if battery := a.radio.Battery; battery > 0 {
		if a.emptied != kernel.Never {
			use.Total = battery
		}
		use.Left = battery - use.Total
	}
	// A frame is charged before it is over, or beyond the battery's end, so the states are cut to fit the total.
	use.Sending = min(float64(a.radio.Sending*a.sending.Seconds()), use.Total)
	use.Receiving = min(float64(a.radio.Receiving*a.receiving.Seconds()), use.Total-use.Sending)
	return use
}
