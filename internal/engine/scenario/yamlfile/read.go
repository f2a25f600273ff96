package yamlfile

import "github.com/terminode-sim/terminode/internal/base/textfile"

// Read parses a file in any encoding that package textfile knows.
func Read(path string) (*Node, error) {
	text, err := textfile.ReadAll(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, string(text))
}
