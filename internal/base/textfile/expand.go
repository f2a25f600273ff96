package textfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terminode-sim/terminode/internal/base/problem"
)

// Listing is the files that a folder or a pattern such as cabs/*.txt stands for.
type Listing struct {
	Folder string
	// Files are relative to Folder, with slashes, and sorted. LeftOut holds what stands beside them and may be data too.
	Files, LeftOut []string
}

// Path returns the path of one of the Files.
func (l *Listing) Path(file string) string { return filepath.Join(l.Folder, filepath.FromSlash(file)) }

// Expand lists a folder or a pattern. It returns nil for any other path, whether or not that exists.
func Expand(path string) (*Listing, error) {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() || err != nil && !strings.ContainsAny(path, "*?[") {
		return nil, nil
	}
	// What exists is taken literally, since a folder's own name may hold brackets.
	l, pattern := &Listing{Folder: path}, ""
	for ; err != nil && filepath.Dir(l.Folder) != l.Folder; _, err = os.Stat(l.Folder) {
		l.Folder, pattern = filepath.Dir(l.Folder), strings.TrimSuffix(filepath.Base(l.Folder)+"/"+pattern, "/")
	}
	if pattern == "" {
		err = l.addFolder(".")
	} else {
		err = l.addMatches(pattern)
	}
	switch {
	case err != nil:
		return nil, unreadable(path, err)
	case len(l.Files) > 0:
		slices.Sort(l.Files)
		return l, nil
	case pattern != "":
		return nil, &problem.Error{File: path, What: "no file matches this pattern", Remedy: "check the path; * stands for any part of one name"}
	}
	return nil, &problem.Error{File: path, What: "this folder holds no data file", Remedy: "name a file, or the files of folders within it by a pattern such as data/*/*.csv"}
}

func (l *Listing) addMatches(pattern string) error {
	matches, err := fs.Glob(os.DirFS(l.Folder), pattern)
	if err != nil {
		return &problem.Error{File: l.Path(pattern), What: "there is no such file, and a bracket of the pattern is left open", Remedy: "check the path"}
	}
	for _, file := range matches {
		if info, err := os.Stat(l.Path(file)); err == nil && !info.IsDir() && !isHidden(info.Name()) {
			l.Files = append(l.Files, file)
		}
	}
	return nil
}

func (l *Listing) addFolder(folder string) error {
	entries, err := os.ReadDir(l.Path(folder))
	if err != nil {
		return err
	}
	for _, entry := range entries {
		file := strings.TrimPrefix(folder+"/"+entry.Name(), "./")
		if isHidden(entry.Name()) || isNote(entry.Name()) {
			continue
		}
		info, err := os.Stat(l.Path(file))
		switch {
		case err != nil:
			return unreadable(l.Path(file), err)
		case entry.IsDir() && strings.Contains(entry.Name(), "="): // a partition of a table, as Spark and DuckDB write them
			if err := l.addFolder(file); err != nil {
				return err
			}
		case !info.Mode().IsRegular() || strings.HasPrefix(entry.Name(), "_"):
			l.LeftOut = append(l.LeftOut, file)
		default:
			l.Files = append(l.Files, file)
		}
	}
	return nil
}

// isHidden tells the files that systems and editors leave behind.
func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") ||
		slices.Contains([]string{"_success", "thumbs.db", "desktop.ini", "__macosx"}, strings.ToLower(name))
}

// isNote tells the files that describe the data beside them.
func isNote(name string) bool {
	name = strings.ToLower(name)
	extension := filepath.Ext(name)
	return slices.Contains([]string{".md", ".pdf", ".yaml", ".yml", ".py", ".sh"}, extension) ||
		slices.Contains([]string{"readme", "license", "licence", "copying"}, strings.TrimSuffix(name, extension))
}
