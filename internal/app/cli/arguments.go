package cli

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/base/units"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
)

// arrange puts a command's flags before its arguments, the only place where the parser sees them.
// It also refuses unknown commands and flags, so as to name the nearest.
func (a *app) arrange(commands []*cli.Command, args []string) ([]string, error) {
	if len(args) > 1 && slices.Contains([]string{"help", "h", "-h", "--help"}, args[0]) {
		args = []string{args[1], "--help"}
	}
	switch {
	case len(args) == 0:
		return nil, nil
	case args[0] == "help" || args[0] == "h":
		return []string{"help"}, nil
	case args[0] == "version":
		return []string{"--version"}, nil
	case strings.HasPrefix(args[0], "-"):
		return args[:1], nil
	}
	command := findCommand(commands, args[0])
	if command == nil {
		return nil, &problem.Error{What: fmt.Sprintf("there is no command %.60q", args[0]), Remedy: setting.Suggest(args[0], commandNames(commands))}
	}
	var flags, plain []string
	for rest := args[1:]; len(rest) > 0; rest = rest[1:] {
		word := rest[0]
		if word == "--" {
			plain = append(plain, rest[1:]...)
			break
		}
		if !strings.HasPrefix(word, "-") || word == "-" {
			plain = append(plain, word)
			continue
		}
		name, _, hasValue := strings.Cut(strings.TrimLeft(word, "-"), "=")
		flag := findFlag(command, name)
		switch {
		case name == "help" || name == "h":
			return []string{command.Name, "--help"}, nil
		case flag == nil:
			return nil, a.unknownFlag(command, name)
		case hasValue || !flag.TakesValue():
			flags = append(flags, word)
		case len(rest) == 1 || strings.HasPrefix(rest[1], "--") && name != "sbatch": // whose value is itself an option
			return nil, &problem.Error{File: "--" + name, What: "needs a value", Remedy: a.seeHelp(command)}
		default:
			flags, rest = append(flags, word, rest[1]), rest[1:]
		}
	}
	return slices.Concat(args[:1], flags, []string{"--"}, plain), nil
}

func findCommand(commands []*cli.Command, name string) *cli.Command {
	return (&cli.Command{Subcommands: commands}).Command(name)
}

func commandNames(commands []*cli.Command) []string {
	var names []string
	for _, command := range commands {
		if !command.Hidden {
			names = append(names, command.Name)
		}
	}
	return names
}

func findFlag(command *cli.Command, name string) cli.DocGenerationFlag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag.(cli.DocGenerationFlag)
		}
	}
	return nil
}

func flagNames(command *cli.Command) []string {
	var names []string
	for _, flag := range command.VisibleFlags() {
		names = append(names, "--"+flag.Names()[0])
	}
	return names
}

func (a *app) unknownFlag(command *cli.Command, name string) error {
	bad := &problem.Error{What: fmt.Sprintf("%s has no flag --%.60s", command.Name, name), Remedy: a.seeHelp(command)}
	if _, isKey := setting.Find(a.catalog.Fields(), name); isKey && findFlag(command, "set") != nil {
		bad.Remedy = "write --set " + name + "=VALUE"
	} else if nearest := scenario.Nearest("--"+name, flagNames(command)); nearest != "" {
		bad.Remedy = "did you mean " + nearest + "?"
	}
	return bad
}

func (a *app) seeHelp(command *cli.Command) string {
	if command.Name == a.name {
		return fmt.Sprintf("flags follow the command; see `%s --help`", a.name)
	}
	return fmt.Sprintf("see `%s %s --help`", a.name, command.Name)
}

func (a *app) usageError(c *cli.Context, err error, _ bool) error {
	what := strings.Replace(strings.TrimSuffix(err.Error(), ": parse error"), "for flag -", "for --", 1)
	return &problem.Error{What: what, Remedy: a.seeHelp(c.Command)}
}

// argument returns the command's one argument, which its ArgsUsage names.
func (a *app) argument(c *cli.Context) (string, error) { return a.onlyOne(c, c.Args().Slice()) }

func (a *app) onlyOne(c *cli.Context, args []string) (string, error) {
	if len(args) == 0 || args[0] == "" {
		return "", &problem.Error{What: fmt.Sprintf("%s needs its %s", c.Command.Name, c.Command.ArgsUsage), Remedy: a.seeHelp(c.Command)}
	}
	return args[0], a.noMore(c, args[1:])
}

// noMore refuses arguments that a command has no use for.
func (a *app) noMore(c *cli.Context, args []string) error {
	if len(args) == 0 {
		return nil
	}
	bad := &problem.Error{What: fmt.Sprintf("unexpected argument %.60q", args[0]), Remedy: a.seeHelp(c.Command)}
	if strings.Contains(args[0], "=") && findFlag(c.Command, "set") != nil {
		bad.Remedy = "put --set before each setting"
	}
	return bad
}

// count reads a string flag as a whole number within limits. Unlike the parser's own
// integers it takes 1e3, and does not read 010 as 8. It is 0 if the flag is absent.
func count(c *cli.Context, name string, least, most int) (int, error) {
	if !c.IsSet(name) {
		return 0, nil
	}
	return parseCount(name, c.String(name), least, most)
}

// counts is count for a flag that takes a list.
func counts(c *cli.Context, name string, least, most int) (all []int, err error) {
	for _, text := range items(c, name) {
		n, err := parseCount(name, text, least, most)
		if err != nil {
			return nil, err
		}
		all = append(all, n)
	}
	return all, nil
}

// items reads a flag that may repeat, and whose values may hold several with commas between.
func items(c *cli.Context, name string) (all []string) {
	for _, value := range c.StringSlice(name) {
		all = append(all, strings.Split(value, ",")...)
	}
	return all
}

func parseCount(name, text string, least, most int) (int, error) {
	n, err := units.ParseInt(text, units.None)
	if err != nil || n < int64(least) || n > int64(most) {
		return 0, &problem.Error{
			File: "--" + name, What: fmt.Sprintf("cannot be %.60q", text),
			Remedy: fmt.Sprintf("give a whole number from %d to %d", least, most),
		}
	}
	return int(n), nil
}

// outFolder reads --out. It is empty if the flag is absent.
func outFolder(c *cli.Context) (string, error) {
	if c.IsSet("out") && c.String("out") == "" {
		return "", &problem.Error{File: "--out", What: "is empty", Remedy: "name a folder"}
	}
	return c.String("out"), nil
}

var plainWord = regexp.MustCompile(`^[\w./:=+@-]+$`)

// commandLine returns a command of this program that the user can paste into a shell.
func (a *app) commandLine(args ...string) string {
	words := append([]string{a.name}, args...)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
