package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/builtin"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/scenario/yamlfile"
	"github.com/terminode-sim/terminode/internal/engine/sim"
)

// A basis is all that decides a run's files, but for the seed: each setting that has
// an effect, each input file by its content, and the code.
type basis map[string]string

const (
	modelVersionKey = "the model version"
	programKey      = "the program"
	digestPrefix    = "sha256:"
	idLength        = 12
)

func (b basis) id() string {
	hash := sha256.New()
	for _, key := range slices.Sorted(maps.Keys(b)) {
		fmt.Fprintf(hash, "%q=%q\n", key, b[key])
	}
	return hex.EncodeToString(hash.Sum(nil))[:idLength]
}

// changesTo says how another basis differs.
func (b basis) changesTo(now basis) []string {
	if before, after := b[modelVersionKey], now[modelVersionKey]; before != after {
		// Keys come and go between versions, and listing them would bury the reason.
		return []string{fmt.Sprintf("%s was %s and is now %s", modelVersionKey, before, after)}
	}
	var changes []string
	both := maps.Clone(now)
	maps.Copy(both, b)
	for _, key := range slices.Sorted(maps.Keys(both)) {
		before, had := b[key]
		after, has := now[key]
		switch {
		case before == after:
		case !had:
			changes = append(changes, key+" is new")
		case !has:
			changes = append(changes, key+" no longer applies")
		case key == programKey:
			changes = append(changes, "the program, which adds its own protocol or movement model, has changed")
		case strings.HasPrefix(after, digestPrefix):
			changes = append(changes, "the content of "+key+" has changed")
		default:
			changes = append(changes, fmt.Sprintf("%s was %s and is now %s", key, before, after))
		}
	}
	return changes
}

// identifier finds scenarios' bases, reading each input file again only if it seems to have changed.
type identifier struct {
	// builtin holds the protocols and models that the model version speaks for.
	builtin map[string]bool
	mutex   sync.Mutex
	digests map[fileVersion]string
}

type fileVersion struct {
	path           string
	size, modified int64
}

func newIdentifier() *identifier {
	i := &identifier{builtin: map[string]bool{}, digests: map[fileVersion]string{}}
	for _, protocol := range builtin.Protocols() {
		i.builtin["routing.protocol="+protocol.Name()] = true
	}
	for _, model := range (scenario.Catalog{}).AllModels() {
		i.builtin["mobility.model="+model.Name()] = true
	}
	return i
}

func (i *identifier) of(s *scenario.Scenario) (basis, error) {
	if err := s.CheckInputs(); err != nil {
		return nil, err
	}
	root, err := yamlfile.Parse(s.Name(), string(s.YAML()))
	if err != nil {
		return nil, err
	}
	settings, err := scenario.Overrides(root, scenario.Origin{})
	if err != nil {
		return nil, err
	}
	b, inputs := basis{modelVersionKey: strconv.Itoa(sim.ModelVersion)}, s.Inputs()
	for _, o := range settings {
		switch value := scalar(o.Value); {
		case o.Key == "seed" || value == "":
		case slices.Contains(inputs, value):
			b[o.Key], err = i.digest(value)
		case i.isAdded(o.Key, value):
			b[o.Key] = value
			b[programKey], err = i.program()
		default:
			b[o.Key] = value
		}
		if err != nil {
			return nil, err
		}
	}
	return b, nil
}

// isAdded reports whether a key, perhaps a group's, chooses a protocol or model that a user added.
func (i *identifier) isAdded(key, value string) bool {
	return slices.ContainsFunc([]string{"routing.protocol", "mobility.model"}, func(choice string) bool {
		return strings.HasSuffix("."+key, "."+choice) && !i.builtin[choice+"="+value]
	})
}

// program stands in for the model version of code that a user added.
func (i *identifier) program() (string, error) {
	path, err := runningProgram()
	if err != nil {
		return "", err
	}
	return i.digest(path)
}

// runningProgram returns a path to this process's code: where it can, one that outlasts a rebuild.
func runningProgram() (string, error) {
	const self = "/proc/self/exe"
	if _, err := os.Stat(self); err == nil {
		return self, nil
	}
	return os.Executable()
}

func (i *identifier) digest(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() {
		return "", &problem.Error{File: path, What: "this is not a plain file, and every run of a sweep has to read it", Remedy: "name a file"}
	}
	version := fileVersion{path, info.Size(), info.ModTime().UnixNano()}
	i.mutex.Lock()
	defer i.mutex.Unlock()
	if digest, known := i.digests[version]; known {
		return digest, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	i.digests[version] = digestPrefix + hex.EncodeToString(hash.Sum(nil))
	return i.digests[version], nil
}
