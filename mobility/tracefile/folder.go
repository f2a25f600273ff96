package tracefile

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

// readFolder reads the files of a folder or a pattern as one trace.
func (s *samples) readFolder(listing *textfile.Listing) error {
	s.inFolder = true
	names := nodesOfFiles(listing.Files)
	for i, name := range listing.Files {
		if err := s.readPath(listing.Path(name), names[i]); err != nil {
			return err
		}
	}
	if n := len(listing.LeftOut); n > 0 {
		what := textfile.Quote(listing.LeftOut[0]) + " is not read"
		if n > 1 {
			what = fmt.Sprintf("%s and %d more entries are not read", textfile.Quote(listing.LeftOut[0]), n-1)
		}
		s.warn(0, what, "to choose the files yourself, give a pattern such as data/*.txt or data/*/*.csv")
	}
	return nil
}

// nodesOfFiles names a node after each file: by its path without the extension, or by its folder if the files' names are all the same.
// A table's partition such as vehicle=7 gives its value.
func nodesOfFiles(files []string) []string {
	alike := len(files) > 1 && !slices.ContainsFunc(files, func(file string) bool { return path.Base(file) != path.Base(files[0]) })
	names := make([]string, len(files))
	for i, file := range files {
		if names[i] = withoutExtension(file); alike {
			names[i] = path.Dir(file)
		}
		for folder := range strings.SplitSeq(path.Dir(file), "/") {
			if key, value, ok := strings.Cut(folder, "="); ok && namesNodes(key) {
				names[i] = value
			}
		}
	}
	return names
}

func withoutExtension(file string) string {
	file = strings.TrimSuffix(file, ".gz")
	// What follows the last dot of 10.0.0.7 or flow.3 is part of the name.
	if extension := path.Ext(file); extension != "" && extension != file && !isWhole(extension[1:]) {
		return strings.TrimSuffix(file, extension)
	}
	return file
}

func namesNodes(column string) bool {
	_, bad := textfile.Bind([]string{column}, new(input).tableColumns()[nodeColumn:nodeColumn+1])
	return bad == nil
}
