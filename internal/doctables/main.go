// Command doctables writes options.md and statuses.md from the core's two tables.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"armijo/core"
)

const notice = "<!-- Generated from the core's table by `go generate ./core`. -->\n\n"

const optionsIntroduction = `# Options

The names are the same in every language, and letter case does not matter. A preset only supplies defaults: an option that you
set wins, in any order. **Live** options can change during a run and when it is resumed. Python and MATLAB also take the names of
SciPy and of fminunc; see [Python](python.md) and [MATLAB](matlab.md).
Setting an option for a kind of problem that it does not apply to is an error.

Without ` + "`gtol` or `grtol`" + `, the [default stopping rule](failures.md#the-default-stopping-rule) applies.

| Option | Default | Values | Live | Applies to | Meaning |
|---|---|---|---|---|---|
`

const statusesIntroduction = `# Statuses

A status of 0 or more comes with a usable point, where x, f and the gradient belong together. A negative one is an error.
In C the names are in capitals after ` + "`ARMIJO_`" + `, and in Go in camel case. Python has [the same names, with SciPy's numbers](python-reference.md#optimizeresult). [When a run fails](failures.md) says what to do.

| Number | Name | Success | Meaning |
|--:|---|---|---|
`

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: doctables FOLDER")
	}
	for name, text := range map[string]string{"options.md": options(), "statuses.md": statuses()} {
		if err := os.WriteFile(filepath.Join(os.Args[1], name), []byte(notice+text), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

func options() string {
	text := optionsIntroduction
	for _, o := range core.OptionTable() {
		text += row("`"+o.Name+"`", o.Default, o.Range, yes(o.Live), o.AppliesTo, o.Help)
	}
	return text
}

func statuses() string {
	text := statusesIntroduction
	for _, s := range core.StatusTable() {
		text += row(fmt.Sprint(int(s.Status)), "`"+s.Name+"`", yes(s.Success), s.Help)
	}
	return text
}

func row(cells ...string) string {
	escape := strings.NewReplacer("|", `\|`, "*", `\*`, "<", "&lt;")
	for i := range cells {
		cells[i] = escape.Replace(cells[i])
	}
	return "| " + strings.Join(cells, " | ") + " |\n"
}

func yes(b bool) string {
	if b {
		return "yes"
	}
	return ""
}
