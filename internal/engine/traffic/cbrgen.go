package traffic

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
	"github.com/terminode-sim/terminode/kernel"
)

// object is an agent or an application of ns-2. The Agent/CBR of early cbrgen files is both.
type object struct {
	name string
	line int

	// Of an agent.
	node     kernel.NodeID
	attached bool
	peer     *object
	peerLine int
	segment  int // the size at which UDP cuts packets up

	// Of an application.
	sends      bool
	agent      *object
	flow       Flow
	bitRate    float64 // counts unless an interval was set after it
	sizedAfter bool    // the size changed after the interval was set
	switches   []switching
}

type switching struct {
	at kernel.Time
	on bool
}

type cbrReader struct {
	*input
	script  textfile.Script
	objects map[string]*object
	made    []*object
}

// readCBRGen reads the constant-bit-rate flows of an ns-2 script, as cbrgen.tcl writes them.
func readCBRGen(in *input) error {
	r := &cbrReader{input: in, script: textfile.Script{File: in.File}, objects: map[string]*object{}}
	for r.script.Next() {
		if err := r.command(r.script.Words); err != nil {
			return err
		}
	}
	if err := r.script.Err(); err != nil {
		return err
	}
	for _, o := range r.made {
		if err := r.addFlows(o); err != nil {
			return err
		}
	}
	r.warnOfFirst(func(o *object) bool { return o.sizedAfter }, "gets its packetSize_ after its interval_; both are taken as written, "+
		"but ns-2 would keep the bit rate and change the interval", "set packetSize_ first")
	r.warnOfFirst(func(o *object) bool { return o.flow.Bytes > o.agent.segment },
		"sends packets that ns-2's UDP agent would cut up, and that stay whole here", "raise the agent's packetSize_ before comparing with ns-2")
	return nil
}

func (r *cbrReader) warnOfFirst(odd func(*object) bool, what, remedy string) {
	if at := slices.IndexFunc(r.made, func(o *object) bool { return o.sends && odd(o) }); at >= 0 {
		r.warn(r.made[at].line, textfile.Quote(r.made[at].name)+" "+what, remedy)
	}
}

func (r *cbrReader) command(words []string) error {
	switch {
	case words[0] == "puts":
		return nil
	case r.script.At != "" && len(words) == 2 && (words[1] == "start" || words[1] == "stop"):
		return r.schedule(words[0], words[1] == "start")
	case r.script.At != "":
	case len(words) == 3 && words[0] == "set" && strings.HasPrefix(words[2], "[new "):
		return r.create("$"+words[1], strings.TrimSpace(words[2][len("[new "):len(words[2])-1]))
	case len(words) == 4 && words[1] == "attach-agent":
		return r.attach(words[2], words[3])
	case len(words) == 3 && words[1] == "attach":
		return r.attach(words[0], words[2])
	case len(words) == 3 && words[1] == "attach-agent":
		return r.link(words[0], words[2], func(application, agent *object) { application.agent = agent })
	case len(words) == 4 && words[1] == "connect":
		return r.link(words[2], words[3], func(a, b *object) { a.peer, b.peer, a.peerLine, b.peerLine = b, a, r.Line, r.Line })
	case len(words) == 4 && words[1] == "set" && r.objects[words[0]] != nil:
		return r.set(r.objects[words[0]], words[2], words[3])
	}
	text := r.Text()
	switch {
	case strings.Contains(text, "TCP"):
		return r.refuseTCP(text)
	case strings.Contains(text, "setdest"), strings.Contains(text, "set X_"), strings.Contains(text, "god_"):
		return r.Problem(textfile.Quote(text)+" is movement, not traffic", "movement goes in a file of its own, named by mobility.file")
	}
	return r.Problem(textfile.Quote(text)+" is not a command of a cbrgen file", "variables and loops are not read; remove it, and check that the file is not truncated")
}

func (r *cbrReader) refuseTCP(what string) error {
	return r.Problem(textfile.Quote(what)+" belongs to a TCP flow, and TCP is not simulated", "remove the flow, or make the file with cbrgen.tcl -type cbr")
}

func (r *cbrReader) create(name, class string) error {
	// The defaults are ns-2's.
	o := &object{name: strings.Clone(name), line: r.Line, segment: 1000, flow: Flow{Bytes: 210}, bitRate: 448e3}
	switch {
	case class == "Simulator":
		return nil
	case class == "Application/Traffic/CBR":
		o.sends = true
	case class == "Agent/CBR":
		o.sends, o.agent = true, o
	case strings.Contains(class, "TCP"), class == "Application/FTP", class == "Application/Telnet":
		return r.refuseTCP(name + " (" + class + ")")
	case !slices.Contains([]string{"Agent/UDP", "Agent/Null", "Agent/LossMonitor"}, class):
		return r.Problem(textfile.Quote(class)+" is not simulated", "use Application/Traffic/CBR over Agent/UDP")
	}
	const objectsToAFlow = 3
	if len(r.made) == objectsToAFlow*MaxFlows {
		return r.Problem(fmt.Sprintf("the file has more than the limit of %d flows", MaxFlows), "cut it down")
	}
	r.objects[o.name], r.made = o, append(r.made, o)
	return nil
}

func (r *cbrReader) object(name string) (*object, error) {
	if o := r.objects[name]; o != nil {
		return o, nil
	}
	return nil, r.Problem(textfile.Quote(name)+" is used before it is made", "check its name, and that the file is not truncated")
}

func (r *cbrReader) attach(node, agent string) error {
	_, id, ok := textfile.NodeVariable(node)
	if !ok {
		return r.Problem(textfile.Quote(node)+" is not a node", "write a node as $node_(7), with a whole number; variables and loops are not read")
	}
	o, err := r.object(agent)
	if err == nil {
		o.attached = true
		o.node, err = r.node(id)
	}
	return err
}

func (r *cbrReader) link(first, second string, join func(a, b *object)) error {
	a, err := r.object(first)
	if err != nil {
		return err
	}
	b, err := r.object(second)
	if err == nil {
		join(a, b)
	}
	return err
}

func (r *cbrReader) schedule(name string, on bool) error {
	o, err := r.object(name)
	if err != nil {
		return err
	}
	if !o.sends {
		return r.Problem(textfile.Quote(name)+" is not a CBR source", "start and stop the application, not its agent")
	}
	seconds, err := r.quantity("time", r.script.At)
	if err != nil {
		return err
	}
	at, err := r.instant(seconds)
	o.switches = append(o.switches, switching{at, on})
	return err
}

// addFlows adds a flow for each time that an application is started.
func (r *cbrReader) addFlows(o *object) (err error) {
	incomplete := func(lack string) error {
		return r.problemAt(o.line, textfile.Quote(o.name)+" "+lack, "complete or remove the flow, and check that the file is not truncated")
	}
	switch agent := o.agent; {
	case !o.sends && o.peer == nil:
		return incomplete("is connected to nothing")
	case !o.sends:
		return nil
	case agent == nil:
		return incomplete("has no agent")
	case agent.peer == nil:
		return incomplete("has an agent that is connected to nothing")
	case !agent.attached || !agent.peer.attached:
		return incomplete("has an end that is attached to no node")
	case !slices.ContainsFunc(o.switches, func(s switching) bool { return s.on }):
		return incomplete("is never started")
	}
	flow := o.flow
	flow.Src, flow.Dst = o.agent.node, o.agent.peer.node
	if flow.Interval == 0 {
		r.Line = o.line
		if flow.Interval, err = r.interval(8 * float64(flow.Bytes) / o.bitRate); err != nil {
			return err
		}
	}
	slices.SortStableFunc(o.switches, func(a, b switching) int { return cmp.Compare(a.at, b.at) })
	if !o.switches[0].on {
		return r.problemAt(o.line, textfile.Quote(o.name)+" is stopped before it is started", "swap the two times")
	}
	for i, s := range o.switches {
		if flow.Start, flow.Stop = s.at, kernel.Never; i+1 < len(o.switches) {
			flow.Stop = o.switches[i+1].at
		}
		if s.on {
			if err := r.add(flow, o.agent.peerLine); err != nil {
				return err
			}
		}
	}
	return nil
}
