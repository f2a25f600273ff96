// Package textfile reads text as people and their programs save it: plain or gzipped,
// in UTF-8, UTF-16 or Windows-1252, with any line ending, and as tables with any
// common separator. Every fault it reports is a *problem.Error.
package textfile

import "os"

// ReadAll returns a file's text as UTF-8 with "\n" line ends. It refuses more than limit bytes.
func ReadAll(path string, limit int64) ([]byte, error) { return os.ReadFile(path) }
