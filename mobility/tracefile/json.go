package tracefile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// record is a JSON object, flattened. A field's path joins the keys that lead to it with dots. Its text is
// a plain value, or a list's values between tabs, with a line for each list within a list.
type record struct {
	paths, texts []string
	line         int
	// within is the key of the list that holds the record, and holdsRecords says that it holds such a list itself.
	within       string
	holdsRecords bool
}

func (r *record) get(path string) (text string, ok bool) {
	for i := range r.paths {
		if r.paths[i] == path {
			return r.texts[i], true
		}
	}
	return "", false
}

// recordLists are the keys under which a document lists its records.
const recordLists = "features nodes collection data records rows points positions locations items results tracks trips"

// jsonWalker finds the records of a document, of a list or of JSON lines. It streams, since a file may be one line.
type jsonWalker struct {
	file   *textfile.File
	stream *textfile.Stream
	tokens *jsontext.Decoder
	line   int
	visit  func(*record) error
	// skipped is told of each list of objects that is not read.
	skipped func(key string)
}

// walk visits each record once it ends, with the file at the line on which it began.
func (w *jsonWalker) walk() error {
	w.stream = w.file.Stream()
	w.tokens = jsontext.NewDecoder(w.stream, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	for r := new(record); ; {
		token, err := w.token()
		if err == io.EOF { //nolint:errorlint // one that is wrapped means a truncated file
			return nil
		}
		if err == nil {
			err = w.item(token.Kind(), r)
		}
		if err != nil {
			return err
		}
	}
}

func (w *jsonWalker) token() (jsontext.Token, error) {
	token, err := w.tokens.ReadToken()
	if err == nil {
		w.line = w.stream.LineAt(w.tokens.InputOffset())
		return token, nil
	}
	if bad, ok := errors.AsType[*problem.Error](err); ok {
		return token, bad
	}
	if bad, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		if w.file.Line = w.stream.LineAt(bad.ByteOffset); errors.Is(err, io.ErrUnexpectedEOF) {
			return token, w.file.Problem("the file ends in the middle of its JSON", "it is truncated: copy or make it again")
		}
		return token, w.file.Problem("this is not valid JSON: "+bad.Err.Error(), "mend it; JSON has double quotes, null for NaN, and no comma before a closing bracket")
	}
	return token, err
}

// item reads the record or the list of records whose first token has been read, reusing r.
func (w *jsonWalker) item(kind jsontext.Kind, r *record) error {
	switch kind {
	case '[':
		return w.items(r)
	case '{':
		r.paths, r.texts, r.line, r.holdsRecords = r.paths[:0], r.texts[:0], w.line, false
		if err := w.object(r, ""); err != nil {
			return err
		}
		w.file.Line = r.line
		return w.visit(r)
	}
	w.file.Line = w.line
	return w.file.Problem("this JSON holds bare values, not records with names", recordRemedy)
}

const recordRemedy = `write a record such as {"id": "a", "t": 0, "x_m": 10, "y_m": 20} for each position, as pandas does with orient="records"`

func (w *jsonWalker) items(r *record) error {
	for {
		token, err := w.token()
		if err != nil || token.Kind() == ']' {
			return err
		}
		if err := w.item(token.Kind(), r); err != nil {
			return err
		}
	}
}

func (w *jsonWalker) object(r *record, prefix string) error {
	const maxFields = 20_000
	for {
		token, err := w.token()
		if err != nil || token.Kind() == '}' {
			return err
		}
		key := token.String()
		if token, err = w.token(); err != nil {
			return err
		}
		path, text := prefix+key, ""
		switch kind := token.Kind(); {
		case len(r.paths) == maxFields:
			w.file.Line = r.line
			return w.file.Problem(fmt.Sprintf("the JSON record has more than the limit of %d fields", maxFields), recordRemedy)
		case len(path) > maxID && (kind == '{' || kind == '['):
			err = w.skipRest()
		case kind == '{':
			if err := w.object(r, path+"."); err != nil {
				return err
			}
			continue
		case kind == '[' && w.tokens.PeekKind() == '{' && isOneOf(key, recordLists):
			r.holdsRecords, err = true, w.items(&record{within: key})
		case kind == '[' && w.tokens.PeekKind() == '{':
			w.skipped(key)
			err = w.skipRest()
		case kind == '[':
			text, err = w.list()
		case kind != 'n':
			text = token.String()
		}
		if err != nil {
			return err
		}
		r.paths, r.texts = append(r.paths, path), append(r.texts, text)
	}
}

// skipRest passes over the rest of the list or object that has just begun.
func (w *jsonWalker) skipRest() (err error) {
	for depth := w.tokens.StackDepth(); err == nil && w.tokens.StackDepth() >= depth; {
		_, err = w.token()
	}
	return err
}

// list returns the rest of a list as the text of a field.
func (w *jsonWalker) list() (string, error) {
	var text strings.Builder
	inLine := false
	for depth := w.tokens.StackDepth(); ; {
		token, err := w.token()
		if err != nil || w.tokens.StackDepth() < depth {
			return text.String(), err
		}
		switch kind := token.Kind(); {
		case kind == '{':
			if err := w.skipRest(); err != nil {
				return "", err
			}
		case kind == ']' && inLine:
			text.WriteByte('\n')
			inLine = false
		case kind != '[' && kind != ']':
			if inLine {
				text.WriteByte('\t')
			}
			text.WriteString(token.String())
			inLine = true
		}
	}
}
