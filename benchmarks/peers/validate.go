package main

import (
	"context"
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
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, s := range all {
		group.Go(func() error { return s.simulate(ctx) })
	}
	if err := group.Wait(); err != nil {
		return err
	}

	page, misses := string(text), []string(nil)
	for _, t := range tables {
		text, missed := t.render(all)
		misses = append(misses, missed...)
		fmt.Fprintf(out, "%s\n\n%s\n", t.name, text)
		if page, err = replaceTable(page, t.name, text); err != nil {
			return fmt.Errorf("%s: %w", *doc, err)
		}
	}
	if err := os.WriteFile(*doc, []byte(page), 0o666); err != nil {
		return err
	}
	return judge(misses, out)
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
