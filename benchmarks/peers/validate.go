package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

// setting is the runs of one protocol on cases that differ only in their seed.
type setting struct {
	*testCase // the first of them
	protocol  string
	runs      []figures
}

// mean returns a simulator's figures as means over the seeds. They are NaN if it has no runs.
func (s *setting) mean(simulator string) figures {
	runs := slices.DeleteFunc(slices.Clone(s.runs), func(f figures) bool { return f.simulator != simulator })
	mean := func(figure func(figures) float64) (sum float64) {
		for _, f := range runs {
			sum += figure(f)
		}
		return sum / float64(len(runs))
	}
	return figures{
		sent: mean(func(f figures) float64 { return f.sent }), delivered: mean(func(f figures) float64 { return f.delivered }),
		delayP50: mean(func(f figures) float64 { return f.delayP50 }), control: mean(func(f figures) float64 { return f.control }),
	}
}

func (s *setting) subject() string {
	return s.protocol + " on " + seedFlag.ReplaceAllString(s.words, "")
}

var seedFlag = regexp.MustCompile(` --seed \d+`)

// settings groups the rows of expected.csv.
func settings() ([]*setting, error) {
	recorded, err := expected()
	if err != nil {
		return nil, err
	}
	var all []*setting
	byName := map[string]*setting{}
	for _, f := range recorded {
		name := f.protocol + " " + seedFlag.ReplaceAllString(f.words, "")
		if byName[name] == nil {
			c, err := parseCase(strings.Fields(f.words))
			if err != nil {
				return nil, fmt.Errorf("expected.csv: %s: %w", f.words, err)
			}
			byName[name] = &setting{testCase: c, protocol: f.protocol}
			all = append(all, byName[name])
		}
		byName[name].runs = append(byName[name].runs, f)
	}
	return all, nil
}

// simulate adds terminode's run of each case that ns-2 ran.
func (s *setting) simulate(ctx context.Context) error {
	for _, theirs := range s.runs {
		if theirs.simulator != "ns2" {
			continue
		}
		c, err := parseCase(strings.Fields(theirs.words))
		if err != nil {
			return err
		}
		ours, err := measure(ctx, "terminode", s.protocol, c)
		if err != nil {
			return fmt.Errorf("%s on %s: %w", s.protocol, c.words, err)
		}
		s.runs = append(s.runs, ours)
	}
	return nil
}

func validateCommand(ctx context.Context, args []string, out io.Writer) error {
	flags := flag.NewFlagSet("validate", flag.ContinueOnError)
	doc := flags.String("doc", "docs/validation.md", "")
	only := flags.String("only", "", "")
	if err := parseFlags(flags, args); err != nil {
		return err
	}
	text, err := os.ReadFile(*doc)
	if err != nil {
		return misuse{err}
	}
	all, err := settings()
	if err != nil {
		return err
	}
	pairs, err := wifiPairs()
	if err != nil {
		return err
	}
	v := validation{page: string(text), only: *only, out: out}
	if err := errors.Join(validate(ctx, &v, tables, all), validate(ctx, &v, wifiTables, pairs), validate(ctx, &v, olsrTables, olsrCases(pairs))); err != nil {
		return err
	}
	if v.written == 0 {
		return misusef("no table's name begins with %q", *only)
	}
	if err := os.WriteFile(*doc, []byte(v.page), 0o666); err != nil {
		return err
	}
	return judge(v.misses, out)
}

// validation is the manual's page while its tables are rewritten.
type validation struct {
	page, only string
	out        io.Writer
	written    int
	misses     []string
}

// validate runs the comparisons that the chosen tables hold, and rewrites those tables.
func validate[C comparison](ctx context.Context, v *validation, tables []table[C], all []C) error {
	tables = slices.DeleteFunc(slices.Clone(tables), func(t table[C]) bool { return !strings.HasPrefix(t.name, v.only) })
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, c := range all {
		if slices.ContainsFunc(tables, func(t table[C]) bool { return t.holds(c) }) {
			group.Go(func() error { return c.simulate(ctx) })
		}
	}
	err := group.Wait()
	for i := 0; i < len(tables) && err == nil; i++ {
		text, missed := tables[i].render(all)
		v.written, v.misses = v.written+1, append(v.misses, missed...)
		fmt.Fprintf(v.out, "%s\n\n%s\n", tables[i].name, text)
		v.page, err = replaceTable(v.page, tables[i].name, text)
	}
	return err
}

// judge prints the misses that the manual discusses, and fails on any other.
func judge(misses []string, out io.Writer) error {
	var news []string
	for _, miss := range misses {
		if knownMiss.MatchString(miss) {
			fmt.Fprintln(out, "known miss:", miss)
		} else {
			news = append(news, miss)
		}
	}
	if len(news) > 0 {
		return fmt.Errorf("outside the tolerances:\n%s", strings.Join(news, "\n"))
	}
	return nil
}
