package main

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"slices"
	"strings"
)

// rule is a condition, or one term of a condition, with the value that switches it off.
type rule struct {
	file, function, text string
	line                 int
	start, end           int // in the file
	off                  bool
}

func (r rule) String() string { return fmt.Sprintf("%s:%d: %s", r.file, r.line, r.name()) }

// name stays the same when the rule moves.
func (r rule) name() string { return fmt.Sprintf("%s: %s -> %t", r.function, r.text, r.off) }

// isPlumbing says that a function only saves state, vets forged files, or takes memory. Tests of their own cover those.
func isPlumbing(function string) bool {
	name := strings.ToLower(function)
	return slices.ContainsFunc([]string{"visit", "coherent", "upgrade", "load", "new", "takeparts", "takevectors"}, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// rulesIn finds those of a file.
func rulesIn(path string) (rules []rule, err error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	for _, declaration := range file.Decls {
		function, ok := declaration.(*ast.FuncDecl)
		if !ok || isPlumbing(function.Name.Name) {
			continue
		}
		eachRule(function, func(term ast.Expr, off bool) {
			start, end := positions.Position(term.Pos()), positions.Position(term.End())
			text := strings.Join(strings.Fields(string(source[start.Offset:end.Offset])), " ")
			if !strings.HasSuffix(text, " nil") {
				rules = append(rules, rule{path, function.Name.Name, text, start.Line, start.Offset, end.Offset, off})
			}
		})
	}
	return rules, nil
}

func joins(e ast.Expr, operator token.Token) bool {
	binary, ok := ast.Unparen(e).(*ast.BinaryExpr)
	return ok && binary.Op == operator
}

// eachRule yields what makes something happen, which false switches off, and each proviso on that, which true does.
func eachRule(function *ast.FuncDecl, yield func(term ast.Expr, off bool)) {
	trigger := func(e ast.Expr) {
		if !joins(e, token.LOR) {
			yield(e, false)
		}
	}
	ast.Inspect(function, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.IfStmt:
			trigger(node.Cond)
		case *ast.SwitchStmt:
			for _, clause := range node.Body.List {
				for _, condition := range clause.(*ast.CaseClause).List {
					if node.Tag == nil {
						trigger(condition)
					}
				}
			}
		case *ast.BinaryExpr:
			for _, term := range []ast.Expr{node.X, node.Y} {
				if node.Op == token.LOR {
					trigger(term)
				} else if node.Op == token.LAND && !joins(term, token.LAND) {
					yield(term, true)
				}
			}
		}
		return true
	})
}

// instrument returns a file in which each of its rules passes through a switch. first is the number of the first.
func instrument(path string, rules []rule, first int) ([]byte, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	opening, closing := map[int]string{}, map[int]string{}
	for k, r := range rules { // outer ones come first
		opening[r.start] += fmt.Sprintf("ruleSwitch(%d, %t, ", first+k, r.off)
		closing[r.end] += ")"
	}
	var out bytes.Buffer
	for at, c := range source {
		out.WriteString(closing[at] + opening[at])
		out.WriteByte(c)
	}
	return out.Bytes(), nil
}

// switchSource is added to each package. RULE_OFF has the number of a rule, and RULE_LOG names a file for those that take effect.
const switchSource = `package %s

import (
	"fmt"
	"os"
	"strconv"
	"sync/atomic"
)

var (
	ruleOff, _ = strconv.Atoi(os.Getenv("RULE_OFF"))
	ruleLog, _ = os.OpenFile(os.Getenv("RULE_LOG"), os.O_APPEND|os.O_WRONLY, 0)
	ruleSeen   [1 << 14]atomic.Bool
)

func ruleSwitch(number int, off, value bool) bool {
	if number == ruleOff {
		return off
	}
	if ruleLog != nil && value != off && !ruleSeen[number].Load() {
		ruleSeen[number].Store(true)
		fmt.Fprintln(ruleLog, number)
	}
	return value
}
`
