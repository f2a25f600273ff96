package cli

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/terminode-sim/terminode/internal/app/study"
	"github.com/terminode-sim/terminode/internal/app/sweep"
	"github.com/terminode-sim/terminode/internal/base/problem"
	"github.com/terminode-sim/terminode/internal/engine/scenario"
	"github.com/terminode-sim/terminode/internal/engine/scenario/setting"
)

var shells = []string{"bash", "zsh", "fish"}

// Each script passes the words up to the cursor to `completion --words --`, and adds file names to its answer.
var completionScripts = map[string]string{
	"bash": `_FUNCTION() {
  local line=${COMP_LINE:0:COMP_POINT} words word
  read -ra words <<<"$line"
  [[ $line == *[[:space:]] ]] && words+=("")
  COMPREPLY=()
  while IFS= read -r word; do
    [[ $word == *= ]] && compopt -o nospace 2>/dev/null
    [[ ${words[${#words[@]}-1]} == *=* && $COMP_WORDBREAKS == *=* ]] && word=${word#*=}
    COMPREPLY+=("$word")
  done < <("${words[0]/#\~/$HOME}" completion --words -- "${words[@]:1}" 2>/dev/null)
  if ((${#words[@]} == 3 && ${#COMPREPLY[@]})) && [[ ${words[1]} =~ ^(run|check|positions)$ ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "${words[2]}")
  fi
}
complete -o default -F _FUNCTION PROGRAM
`,
	"zsh": `#compdef PROGRAM
_FUNCTION() {
  local -a found
  found=(${(f)"$(${~words[1]} completion --words -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
  compadd -S '' -- ${(M)found:#*=}
  compadd -- ${found:#*=}
  if ((CURRENT > 2)) && [[ $words[CURRENT-1] != --set || $PREFIX == *=* && $#found == 0 ]]; then
    compset -P '*='
    _files
  fi
}
if [[ $funcstack[1] == _PROGRAM ]]; then _FUNCTION; else compdef _FUNCTION PROGRAM; fi
`,
	"fish": `function _FUNCTION
  set -l words (commandline -opc)
  set -l current (commandline -ct)
  $words[1] completion --words -- $words[2..] "$current" 2>/dev/null
end
complete -c PROGRAM -a '(_FUNCTION)'
complete -c PROGRAM -f -n __fish_use_subcommand
`,
}

func (a *app) completionCommand() *cli.Command {
	return &cli.Command{
		Name: "completion", ArgsUsage: "SHELL", Usage: "print a script that completes commands, flags and settings",
		Description: "SHELL is bash, zsh or fish. Load the script from the shell's start-up file.\n\n" + a.examples(
			"completion bash > ~/.local/share/bash-completion/completions/"+a.name,
			"completion fish > ~/.config/fish/completions/"+a.name+".fish"),
		Flags:  []cli.Flag{&cli.BoolFlag{Name: "words", Usage: "print the completions of the last argument", Hidden: true}},
		Action: a.completion,
	}
}

func (a *app) completion(c *cli.Context) error {
	if words := c.Args().Slice(); c.Bool("words") && len(words) > 0 {
		last := len(words) - 1
		for _, candidate := range a.candidates(words[:last], words[last]) {
			if strings.HasPrefix(candidate, words[last]) {
				fmt.Fprintln(a.stdout, candidate)
			}
		}
		return nil
	}
	shell, err := a.argument(c)
	if err != nil {
		return err
	}
	script, known := completionScripts[shell]
	if !known {
		return &problem.Error{What: fmt.Sprintf("there is no completion for %.60q", shell), Remedy: setting.Suggest(shell, shells)}
	}
	function := regexp.MustCompile(`\W`).ReplaceAllString(a.name, "_") + "_complete"
	_, err = strings.NewReplacer("FUNCTION", function, "PROGRAM", a.commandLine()).WriteString(a.stdout, script)
	return err
}

// candidates lists what may follow the words before, other than file names.
func (a *app) candidates(before []string, current string) []string {
	commands := a.commands()
	if len(before) == 0 {
		return append(commandNames(commands), "help", "--help", "--version")
	}
	if len(before) == 1 && before[0] == "help" {
		return commandNames(commands)
	}
	command := findCommand(commands, before[0])
	if command == nil {
		return nil
	}
	if name, dashed := strings.CutPrefix(before[len(before)-1], "--"); dashed {
		if flag := findFlag(command, name); flag != nil && flag.TakesValue() {
			return a.flagValues(name, current)
		}
	}
	if strings.HasPrefix(current, "-") {
		return flagNames(command)
	}
	var names []string
	switch command.Name {
	case "run", "check", "positions":
		for _, builtin := range scenario.Builtins() {
			names = append(names, builtin.Name)
		}
	case "study":
		names = study.Names()
	case "completion":
		names = shells
	}
	return names
}

func (a *app) flagValues(flag, current string) []string {
	switch flag {
	case "format":
		return []string{"csv", "ns2"}
	case "figures":
		return []string{"pdf", "png", "svg"}
	case "table":
		return []string{"latex", "markdown"}
	case "metric":
		return append((&sweep.Stored{}).Figures(), "all")
	case "on":
		return []string{"local", "slurm"}
	case "set":
		return a.assignments(current)
	}
	return nil
}

// assignments lists each KEY=, or once the key is typed, each of its KEY=VALUE.
func (a *app) assignments(current string) []string {
	var found []string
	key, _, hasKey := strings.Cut(current, "=")
	for _, field := range a.catalog.Fields() {
		if !hasKey {
			found = append(found, field.Key+"=")
		} else if field.Key == key {
			for _, choice := range field.Choices {
				found = append(found, key+"="+choice)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
