package tracefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// jsonReader reads GeoJSON's features, NetJSON's nodes and plain records, all as the rows of a table.
type jsonReader struct {
	*samples
	// shapes holds a reading for each set of fields, since records need not have the same.
	shapes map[string]*jsonShape
	last   *jsonShape
	row    typedRow

	unplaced, untimed tally
}

type jsonShape struct {
	paths []string
	*tableReader
	fault *problem.Error // in place of the reader
	// isFeature is set for GeoJSON's features. times is the field that may list a track's times, or -1.
	isFeature bool
	times     int
}

func readJSON(s *samples) error {
	r := &jsonReader{samples: s, shapes: map[string]*jsonShape{}, row: typedRow{input: s.input}}
	before := s.count()
	walker := jsonWalker{file: s.File, visit: r.visit, skipped: func(key string) {
		if key == "links" || key == "edges" {
			s.warn(0, "the file's "+key+" are not used: the radio model decides which nodes hear each other", "")
		}
	}}
	if err := walker.walk(); err != nil {
		return err
	}
	const noTimes = "has a line or an area without times"
	if s.count() == before && r.untimed.count > 0 {
		return s.problemAt(r.untimed.line, "this GeoJSON feature "+noTimes+", so it is not a track",
			"list a time for each point in the property coordTimes; a file of buildings goes in radio.buildings.file")
	}
	if s.count() == before && r.unplaced.count > 0 {
		return s.problemAt(r.unplaced.line, "this is a network graph or a list of features, and none has a position", `give each a field such as "location": {"lat": 47.3, "lng": 8.5}`)
	}
	s.warnOfEach(r.untimed, "this feature "+noTimes+", and is left out", "")
	s.warnOfEach(r.unplaced, "this record has no position, and is left out", "")
	return nil
}

func (r *jsonReader) visit(rec *record) error {
	if crs, ok := rec.get("crs.properties.name"); ok {
		r.takeCRS(crs)
	}
	if kind, _ := rec.get("type"); rec.holdsRecords || kind == "FeatureCollection" || kind == "NetworkGraph" {
		return nil
	}
	shape, err := r.shapeOf(rec)
	if err != nil {
		return err
	}
	mayLack := shape.isFeature || rec.within == "nodes"
	if shape.fault != nil {
		if mayLack && shape.fault.Key == "" && strings.HasPrefix(shape.fault.What, "there is no") {
			r.unplaced.add("", r.here())
			return nil
		}
		bad := r.Problem("in this JSON record, "+shape.fault.What, "name the right fields in mobility.columns, or "+recordRemedy)
		bad.Key = shape.fault.Key
		return bad
	}
	r.row.bindings = shape.bindings
	for i, b := range shape.bindings {
		if r.row.cells[i] = (cell{}); b.Index >= 0 && rec.texts[b.Index] != "" {
			r.row.cells[i] = cell{kind: anyText, text: rec.texts[b.Index]}
		}
	}
	switch {
	case mayLack && r.row.missing(pointColumn) && r.row.missing(xColumn):
		r.unplaced.add("", r.here())
		return nil
	case strings.HasSuffix(r.row.Cell(pointColumn), "\n"):
		return r.track(shape, rec)
	case !shape.has(nodeColumn) && shape.has(timeColumn) && !r.namesByFile():
		return r.Problem("the JSON record has no id of a node among "+textfile.Quote(strings.Join(shape.header, ", ")), "set mobility.columns.node to the field that names the node")
	}
	return shape.put(&r.row)
}

func (r *jsonReader) shapeOf(rec *record) (shape *jsonShape, err error) {
	if r.last != nil && slices.Equal(r.last.paths, rec.paths) {
		return r.last, nil
	}
	const enough = 1000
	key := strings.Join(rec.paths, "\x00") + fmt.Sprint(len(rec.paths))
	if shape = r.shapes[key]; shape == nil {
		if len(r.shapes) == enough {
			clear(r.shapes)
		}
		shape, err = r.newShape(slices.Clone(rec.paths))
		r.shapes[key] = shape
	}
	r.last = shape
	return shape, err
}

func (r *jsonReader) newShape(paths []string) (shape *jsonShape, err error) {
	shape = &jsonShape{paths: paths, times: -1}
	shape.isFeature = slices.ContainsFunc(paths, func(path string) bool { return isOneOf(path, "geometry geometry.type temporalGeometry.type") })
	named := slices.Clone(paths)
	if at := slices.Index(named, "id"); at >= 0 && shape.isFeature { // often a mere count, so its properties come first
		named[at] = "feature_id"
	}
	header, columns := columnNames(named), r.tableColumns()
	columns[nodeColumn].Optional = true
	// GeoJSON's coordinates stand beside a type, wherever they are.
	geometry := slices.IndexFunc(paths, func(path string) bool {
		outer, found := strings.CutSuffix(path, "coordinates")
		return found && len(outer) < maxID && slices.Contains(paths, outer+"type")
	})
	if o := r.options.Columns; geometry >= 0 && o.X == "" && o.Point == "" {
		columns[pointColumn].Chosen, columns[xColumn].Names, columns[yColumn].Names = fmt.Sprint(geometry+1), nil, nil
		r.takeCRS("")
	}
	for _, name := range strings.Fields("coordtimes times timestamps datetimes time timestamp t") {
		if shape.times < 0 {
			shape.times = slices.IndexFunc(header, func(other string) bool { return strings.Join(textfile.NameWords(other), "") == name })
		}
	}
	columns[timeColumn].FirstOfEquals = shape.times >= 0 && !isOneOf(header[shape.times], "time timestamp t")
	bindings, fault := textfile.Bind(header, columns)
	if shape.fault = fault; fault == nil {
		shape.tableReader, err = newTableReader(r.samples, header, bindings)
	}
	return shape, err
}

// track reads a line whose times are in a list beside it, or are the fourth values of its points.
func (r *jsonReader) track(shape *jsonShape, rec *record) error {
	points, times := r.row.Cell(pointColumn), ""
	if shape.times >= 0 {
		times = strings.ReplaceAll(strings.TrimSpace(rec.texts[shape.times]), "\n", "\t")
	}
	count, timeCount := strings.Count(points, "\n"), strings.Count(times, "\t")+1
	if timeCount > 1 && timeCount != count {
		return r.Problem(fmt.Sprintf("the track has %d points and %d times", count, timeCount), "give a time for each point")
	}
	if r.records+count > maxRecords {
		return r.tooManyRecords()
	}
	listed := times != "" && timeCount == count
	track := make([]sample, 0, count)
	for text := range strings.Lines(points) {
		p, ok := readPoint(text)
		if !ok {
			return r.Problem(textfile.Quote(strings.TrimSpace(text))+" is not a point", "write each like [8.5, 47.3]")
		}
		when := ""
		switch {
		case listed:
			when, times, _ = strings.Cut(times, "\t")
		case p.count == len(p.values):
			when = strings.TrimSpace(text[strings.LastIndexByte(text, '\t')+1:])
		default:
			r.untimed.add("", r.here())
			return nil
		}
		t, err := r.timeOfText(when)
		if err != nil {
			return err
		}
		track = append(track, sample{t: t, line: r.here()})
		r.locate(&track[len(track)-1], p)
	}
	name := r.row.Cell(nodeColumn)
	if r.inFolder && isOneOf(cmp.Or(shape.bindings[nodeColumn].Base, "name"), "name featureid") && r.options.Columns.Node == "" {
		name = ""
	}
	return r.putTrack(name, track)
}
