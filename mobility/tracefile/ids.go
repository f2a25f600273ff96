package tracefile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// heldRow is a sample that is not yet filed under a node.
type heldRow struct {
	id, rival string
	sample
}

// counterTest holds a table's first rows until they show whether its column of ids names the nodes or counts the rows.
type counterTest struct {
	rows              []heldRow
	column, rival     string
	decided, isCounts bool
}

// putCounted adds a row whose id may only count the rows. Then its rival, or else its file, names the node.
func (r *tableReader) putCounted(id, rival string, one sample) error {
	const enough = 100_000
	test := &r.counter
	if !r.has(rivalColumn) && r.inFolder {
		rival = r.nodeOfFile
	}
	if test.decided {
		return r.fileCounted(heldRow{id, rival, one})
	}
	test.column, test.rival = r.bindings[nodeColumn].Name, r.bindings[rivalColumn].Name
	if test.rows = append(test.rows, heldRow{strings.Clone(id), strings.Clone(rival), one}); len(test.rows) == enough {
		return r.settleCounter()
	}
	return nil
}

func (s *samples) fileCounted(row heldRow) error {
	if s.counter.isCounts {
		row.id = row.rival
	}
	return s.add(s.input, row.id, row.sample)
}

func (s *samples) settleCounter() error {
	test, rows := &s.counter, s.counter.rows
	ids, rivals, times, steps := map[string]bool{}, map[string]bool{}, map[float64]bool{}, 0
	for i, row := range rows {
		ids[row.id], rivals[row.rival], times[row.t] = true, true, true
		if n, err := strconv.Atoi(row.id); err == nil && i > 0 && rows[i-1].id == strconv.Itoa(n-1) && rows[i-1].rival == row.rival && rows[i-1].t != row.t {
			steps++
		}
	}
	allDiffer := len(ids) == len(rows) && len(times) > 1 && len(rows) > 2
	// A count may start again with each node.
	restarts := len(rivals) > 1 && steps == len(rows)-len(rivals) && steps >= len(rivals)
	what := "the column " + textfile.Quote(test.column) + " seems to count the rows"
	switch {
	case !rivals[""] && (allDiffer && len(rivals) < len(rows) || restarts):
		source := "named after their files"
		if test.isCounts = true; test.rival != "" {
			source = "taken from " + textfile.Quote(test.rival)
		}
		s.warn(rows[0].line, what+", so the nodes are "+source, "set mobility.columns.node to say which column names them")
	case allDiffer:
		return s.problemAt(rows[0].line, what+", which would make each row a node that never moves",
			"set mobility.columns.node to the column that names the nodes, even if it is this one")
	}
	test.rows, test.decided = nil, true
	for _, row := range rows {
		if err := s.fileCounted(row); err != nil {
			return err
		}
	}
	return nil
}

// putStill adds a node without a time. It is filed once the others' times count from 0.
func (s *samples) putStill(id string, one sample) error {
	if s.still = append(s.still, heldRow{id: strings.Clone(id), sample: one}); len(s.still) > maxNodes {
		return s.fileStill()
	}
	return nil
}

func (s *samples) fileStill() error {
	for _, row := range s.still {
		if s.byID[row.id] != nil {
			return s.problemAt(row.line, nodeName(row.id)+" has a second row, and the table has no column of times",
				"name that column t_s or time, or set mobility.columns.time to its name or position")
		}
		if err := s.add(s.input, row.id, row.sample); err != nil {
			return err
		}
	}
	s.still = nil
	return nil
}

// namedTracks tells apart the whole tracks that share a name.
type namedTracks struct {
	spans     map[string]*trackSpan
	unnamed   int
	namesakes tally
}

type trackSpan struct {
	first, last float64
	nodes       int
}

// putTrack adds a whole track. Tracks of one name are one node's trips, unless their times overlap.
func (s *samples) putTrack(name string, track []sample) error {
	if len(track) == 0 {
		return nil
	}
	named := &s.tracks
	if name == "" && s.namesByFile() {
		name = s.nodeOfFile
	} else if name == "" {
		name, named.unnamed = strconv.Itoa(named.unnamed), named.unnamed+1
	}
	byTime := func(a, b sample) int { return cmp.Compare(a.t, b.t) }
	first, last := slices.MinFunc(track, byTime).t, slices.MaxFunc(track, byTime).t
	switch span := named.spans[name]; {
	case span == nil:
		named.spans[strings.Clone(name)] = &trackSpan{first, last, 1}
	case first >= span.last || last <= span.first:
		span.first, span.last = min(span.first, first), max(span.last, last)
	default:
		span.nodes++
		name += "#" + strconv.Itoa(span.nodes)
		named.namesakes.add(name, track[0].line)
	}
	track[len(track)-1].leaves = true
	for _, one := range track {
		if err := s.add(s.input, name, one); err != nil {
			return err
		}
	}
	return nil
}

// trimIDs undoes what happens to whole ids in a column of floats: 7.0 is node 7.
func (s *samples) trimIDs() {
	for _, zeros := range []string{".0", ",0", ".00", ",00"} {
		if !slices.ContainsFunc(s.nodes, func(node *member[sample]) bool {
			whole, ok := strings.CutSuffix(node.id, zeros)
			return !ok || !isWhole(whole)
		}) {
			for _, node := range s.nodes {
				node.id = strings.TrimSuffix(node.id, zeros)
			}
		}
	}
}

// warnOfEncoding tells of ids that may not be as they were written.
func (s *samples) warnOfEncoding() {
	const remedy = "set mobility.encoding to the file's encoding, such as windows-1252, windows-1251, gbk or shift_jis"
	var guessed, broken tally
	for _, node := range s.nodes {
		if strings.ContainsRune(node.id, utf8.RuneError) {
			broken.add(node.id, node.records[0].line)
		} else if s.guessed && len(node.id) != utf8.RuneCountInString(node.id) {
			guessed.add(node.id, node.records[0].line)
		}
	}
	s.warnOf(guessed, "has an id that is not UTF-8, and is read as Windows-1252", remedy)
	s.warnOf(broken, "has an id with bytes that its encoding lacks", remedy)
}
