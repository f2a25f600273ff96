package scenario

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/terminode-sim/terminode/internal/base/globe"
	"github.com/terminode-sim/terminode/internal/engine/sim"
	"github.com/terminode-sim/terminode/kernel"
	"github.com/terminode-sim/terminode/mobility"
)

// population is all nodes of a run, before any fails.
type population struct {
	mobility.Movement
	groups []sim.Group
	// plane is the projection that all files in degrees share, or nil if there is none.
	plane *globe.Plane
}

// A share is a group's nodes: a run of those of some movement.
type share struct {
	*mobility.Movement
	first kernel.NodeID
	nodes int
	// keepsIDs is set for the nodes of a file.
	keepsIDs bool
}

func (s *Scenario) population() (population, []string, error) {
	if err := s.CheckInputs(); err != nil {
		return population{}, nil, err
	}
	var p population
	if len(s.groups) == 0 {
		movement, warnings, err := s.movement(s.setup(), &p)
		p.Movement = movement
		return p, slices.Concat(s.warnings, warnings), err
	}
	shares, warnings, err := s.shares(&p)
	if err != nil {
		return population{}, nil, err
	}
	for i, g := range s.groups {
		p.groups = append(p.groups, sim.Group{Name: g.name, First: kernel.NodeID(p.Nodes), Nodes: shares[i].nodes, Power: g.core.Radio.Power})
		p.Nodes += shares[i].nodes
	}
	if err := s.checkNodes(p.Nodes, false); err != nil {
		return population{}, nil, err
	}
	p.join(shares)
	return p, slices.Concat(s.warnings, warnings, s.name(&p, shares)), nil
}

// shares makes each group's movement. Files come first, since a model may move within their area.
func (s *Scenario) shares(p *population) (shares []share, warnings []string, err error) {
	shares = make([]share, len(s.groups))
	var files *mobility.Movement // the first, with the area of all
	for i, g := range s.groups {
		if g.core.Mobility.File == "" {
			continue
		}
		movement, about, err := g.movement(g.setup(), p)
		if err != nil {
			return nil, nil, err
		}
		shares[i], warnings = share{&movement, 0, movement.Nodes, true}, append(warnings, about...)
		if files == nil {
			files = new(movement)
		}
		files.Area = files.Area.Include(movement.Area.Min).Include(movement.Area.Max)
	}

	// The groups that take the scenario's model divide its nodes, so moving a node from one to another changes no track.
	common, divided := new(mobility.Movement), 0
	for _, g := range s.groups {
		if g.sharesMovement() && g.model.name != "" {
			divided += g.core.Nodes
		}
	}
	next := kernel.NodeID(0)
	for i, g := range s.groups {
		if g.core.Mobility.File != "" || g.core.Nodes == 0 {
			continue
		}
		setup := g.setup()
		if g.areaOfFile {
			setup.Area = files.Area
		}
		if g.sharesMovement() && g.model.name != "" {
			shares[i], setup.Nodes = share{common, next, g.core.Nodes, false}, divided
			next += kernel.NodeID(g.core.Nodes)
		} else {
			stream := kernel.NewRand(setup.Seed, 0, "group "+g.name)
			shares[i], setup.Seed = share{new(mobility.Movement), 0, g.core.Nodes, false}, stream.Uint64()
		}
		if shares[i].Track != nil {
			continue
		}
		if *shares[i].Movement, _, err = g.movement(setup, p); err != nil {
			return nil, nil, err
		}
		if made := shares[i].Nodes; made != setup.Nodes {
			return nil, nil, g.origin.problem("mobility.model", fmt.Sprintf("the model made %d nodes in place of %d", made, setup.Nodes), "give the group that many")
		}
	}
	return shares, warnings, nil
}

// join makes the groups' movements into one.
func (p *population) join(shares []share) {
	groups, first := p.groups, true
	find := func(node kernel.NodeID) (*share, kernel.NodeID) {
		i := sim.GroupOf(groups, node)
		return &shares[i], shares[i].first + node - groups[i].First
	}
	p.Track = func(node kernel.NodeID) mobility.Track {
		share, within := find(node)
		return share.Track(within)
	}
	p.Commuter = func(node kernel.NodeID) bool {
		share, within := find(node)
		return share.Commuter != nil && share.Commuter(within)
	}
	for _, share := range shares {
		if share.nodes == 0 {
			continue
		}
		if first {
			p.Area, first = share.Area, false
		}
		p.Area, p.Heights = p.Area.Include(share.Area.Min).Include(share.Area.Max), p.Heights || share.Heights
		if p.Towns == nil {
			p.Towns = share.Towns
		}
	}
}

// name gives the nodes their ids. Those of a file keep theirs, and the others count around them.
func (s *Scenario) name(p *population, shares []share) (warnings []string) {
	if !s.readsMovement() {
		return nil
	}
	p.Names = make([]string, p.Nodes)
	taken := map[string]bool{}
	for i, g := range p.groups {
		if !shares[i].keepsIDs {
			continue
		}
		names := p.Names[g.First:g.End()]
		for node := range names {
			if names[node] = strconv.Itoa(node); shares[i].Names != nil {
				names[node] = shares[i].Names[node]
			}
		}
		isTaken := func(name string) bool { return taken[name] }
		if clash := slices.IndexFunc(names, isTaken); clash >= 0 {
			warnings = append(warnings, s.groups[i].blame(fmt.Sprintf("an earlier group has a node %.60q too, so this file's ids begin with %s/", names[clash], g.Name), "", "mobility.file").Error())
		}
		for slices.ContainsFunc(names, isTaken) {
			for node := range names {
				names[node] = g.Name + "/" + names[node]
			}
		}
		for _, name := range names {
			taken[name] = true
		}
	}
	number := 0
	for i, g := range p.groups {
		for node := g.First; node < g.End() && !shares[i].keepsIDs; node++ {
			for number = max(number, int(node)); taken[strconv.Itoa(number)]; {
				number++
			}
			p.Names[node] = strconv.Itoa(number)
			number++
		}
	}
	return warnings
}
