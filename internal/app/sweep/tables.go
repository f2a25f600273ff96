package sweep

import (
	"os"
	"slices"

	"github.com/terminode-sim/terminode/export"
	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/engine/results"
)

// row is a row of either table; in summary.parquet it has no run.
type row struct {
	index int
	point *Point
	run   *Run
}

// A field makes some cells of each row.
type field struct {
	columns []export.Column
	put     func(*export.Writer, row)
}

func textField(name string, get func(row) string) field {
	return field{[]export.Column{{Name: name, Type: export.String}}, func(w *export.Writer, r row) { w.Text(get(r)) }}
}

func intField(name string, get func(row) int64) field {
	return field{[]export.Column{{Name: name, Type: export.Int64}}, func(w *export.Writer, r row) { w.Int(get(r)) }}
}

func (s *Stored) writeTables() error {
	var runs, points []row
	for i := range s.Points {
		point := &s.Points[i]
		points = append(points, row{i, point, nil})
		for j := range point.Runs {
			runs = append(runs, row{i, point, &point.Runs[j]})
		}
	}
	if err := s.writeTable(runsFile, "runs", s.runFields(), runs); err != nil {
		return err
	}
	return s.writeTable(summaryFile, "summary", s.summaryFields(), points)
}

func (s *Stored) pointFields() []field {
	fields := []field{intField("point", func(r row) int64 { return int64(r.index) })}
	for i, key := range s.Keys {
		fields = append(fields, field{[]export.Column{{Name: key.Name, Type: key.Type}}, func(w *export.Writer, r row) {
			switch value := r.point.Values[i]; key.Type {
			case export.Bool:
				w.Bool(value.Number != 0)
			case export.Int64:
				w.Int(int64(value.Number))
			case export.Float64:
				w.Float(value.Number)
			default:
				w.Text(value.Text)
			}
		}})
	}
	return fields
}

func (s *Stored) runFields() []field {
	fields := slices.Concat([]field{textField("run", func(r row) string { return r.run.ID })}, s.pointFields())
	// A varied key, such as nodes, takes the place of the summary's field of that name.
	add := func(f field) {
		if !slices.ContainsFunc(s.Keys, func(key Key) bool { return key.Name == f.columns[0].Name }) {
			fields = append(fields, f)
		}
	}
	add(intField("seed", func(r row) int64 { return int64(r.run.Summary.Seed) }))
	add(textField("scenario", func(r row) string { return r.run.Summary.Scenario }))
	add(textField("protocol", func(r row) string { return r.run.Summary.Protocol }))
	for _, name := range s.Figures() {
		figure, _ := findFigure(name)
		add(figure.field())
	}
	add(textField("fingerprint", func(r row) string { return r.run.Summary.Fingerprint }))
	add(intField("format_version", func(r row) int64 { return int64(r.run.Summary.FormatVersion) }))
	add(intField("model_version", func(r row) int64 { return int64(r.run.Summary.ModelVersion) }))
	for _, figure := range executionFigures {
		add(figure.field())
	}
	return fields
}

func (f figure) field() field {
	if f.count != nil {
		return intField(f.name, func(r row) int64 { return f.count(&r.run.Summary) })
	}
	return field{[]export.Column{realColumn(f.name)}, func(w *export.Writer, r row) { w.Float(r.run.Figure(f.name)) }}
}

func realColumn(name string) export.Column {
	return export.Column{Name: name, Type: export.Float64, Nullable: true}
}

func (s *Stored) summaryFields() []field {
	fields := append(s.pointFields(), intField("runs", func(r row) int64 { return int64(len(r.point.Runs)) }))
	for _, name := range s.Figures() {
		columns := []export.Column{realColumn(name + "_mean"), realColumn(name + "_ci95_low"), realColumn(name + "_ci95_high")}
		fields = append(fields, field{columns, func(w *export.Writer, r row) {
			estimate := r.point.Estimate(name)
			w.Float(estimate.Mean)
			w.Float(estimate.Low)
			w.Float(estimate.High)
		}})
	}
	return fields
}

func (s *Stored) writeTable(file, name string, fields []field, rows []row) error {
	var columns []export.Column
	for _, f := range fields {
		columns = append(columns, f.columns...)
	}
	return disk.Write(folder(s.Dir).path(file), func(file *os.File) error {
		w, err := export.NewWriter(file, export.Parquet, columns, results.Metadata(name))
		if err != nil {
			return err
		}
		for _, r := range rows {
			for _, f := range fields {
				f.put(w, r)
			}
		}
		if !s.Complete() {
			results.MarkIncomplete(w)
		}
		return w.Close()
	})
}
