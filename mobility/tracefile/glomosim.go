package tracefile

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// readGloMoSim reads a placement file and the mobility file that goes with it, whose times are
// those of arrival. One file will do if it has a line at time 0 for every node.
func readGloMoSim(s *samples) error {
	if s.inFolder {
		return s.Problem("GloMoSim files are not read as a folder", "name the mobility file in mobility.file, and the placement file in mobility.placement")
	}
	s.units, s.doubles = Metres, allowDoubles
	paired := s.options.Placement != ""
	if paired {
		if err := s.readPlacement(s.options.Placement); err != nil {
			return err
		}
	}
	err := eachGloMoSimLine(s.input, func(id string, one sample) error {
		if paired && s.byID[id] == nil {
			return s.Problem(fmt.Sprintf("%s is not in the placement file %s", nodeName(id), s.options.Placement), "place it there, or check that the two files are a pair")
		}
		return s.add(s.input, id, one)
	})
	if err != nil {
		return err
	}
	s.sort()
	for _, node := range s.nodes {
		if first := node.records[0]; first.t > 0 {
			return s.problemAt(first.line, nodeName(node.id)+" has no position to start from",
				"GloMoSim files come as a pair: set mobility.placement to the placement file, such as nodes.input")
		}
	}
	return nil
}

func (s *samples) readPlacement(path string) error {
	file, err := textfile.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	in := &input{encoding: s.encoding}
	in.begin(file, "")
	return eachGloMoSimLine(in, func(id string, one sample) error {
		if one.line = 0; one.t != 0 || s.byID[id] != nil {
			return in.Problem(nodeName(id)+" moves, and a placement file has one line a node, at time 0", "name the mobility file in mobility.file, and the placement file in mobility.placement")
		}
		return s.add(in, id, one)
	})
}

// eachGloMoSimLine reads lines of `id time (x, y, z)`. QualNet adds an orientation, which is ignored.
func eachGloMoSimLine(in *input, visit func(id string, one sample) error) error {
	var head, coordinates []string
	for in.Scan() {
		line, _, _ := strings.Cut(in.Text(), "#")
		if strings.TrimSpace(line) == "" {
			continue
		}
		before, inside, _ := strings.Cut(line, "(")
		inside, after, closed := strings.Cut(inside, ")")
		head, coordinates = textfile.Fields(head[:0], before), coordinates[:0]
		for word := range strings.SplitSeq(inside, ",") {
			if coordinates = append(coordinates, strings.TrimSpace(word)); len(coordinates) > 3 {
				break
			}
		}
		if len(coordinates) == 1 {
			coordinates = textfile.Fields(coordinates[:0], inside)
		}
		if len(head) == 3 && unicode.IsLetter(rune(head[2][0])) { // 100 S
			head = append(head[:1], head[1]+head[2])
		}
		if !closed || len(head) != 2 || !isWhole(head[0]) || len(coordinates) < 2 || len(coordinates) > 3 || strings.Contains(after, "(") {
			return in.Problem(textfile.Quote(line)+" is not a GloMoSim position", "write it like 7 100S (20.5, 30, 0), and check that the file is not truncated")
		}
		t, err := glomosimTime(in, head[1])
		if err != nil {
			return err
		}
		one, err := in.place(coordinates)
		if one.t = t; err != nil {
			return err
		}
		id := strings.TrimLeft(head[0][:len(head[0])-1], "0") + head[0][len(head[0])-1:]
		if err := visit(id, one); err != nil {
			return err
		}
	}
	return in.Err()
}

var glomosimUnits = map[string]float64{"NS": 1e-9, "US": 1e-6, "MS": 1e-3, "": 1, "S": 1, "M": 60, "H": 3600, "D": 86400}

func glomosimTime(in *input, word string) (float64, error) {
	digits := strings.TrimRightFunc(word, unicode.IsLetter)
	value, ok := textfile.Number(digits)
	unit, known := glomosimUnits[strings.ToUpper(word[len(digits):])]
	if !ok || !known {
		return 0, in.Problem(textfile.Quote(word)+" is not a time", "write a number and one of NS, US, MS, S, M, H or D")
	}
	return value * unit, in.checkTime(in.here(), value*unit)
}
