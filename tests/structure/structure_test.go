// Package structure holds the core to a shape that a newcomer can change safely.
package structure

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

const mostMethods, mostFiles = 35, 4

func eachSource(t *testing.T, visit func(path string, positions *token.FileSet, file *ast.File)) {
	t.Helper()
	positions, seen := token.NewFileSet(), 0
	for _, root := range []string{"../../core", "../../capi", "../../internal"} {
		err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || strings.Contains(path, "generator") {
				return err
			}
			file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
			if err == nil {
				seen++
				visit(path, positions, file)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if seen < 100 {
		t.Fatalf("only %d files were found", seen)
	}
}

func receiverOf(method *ast.FuncDecl) (name string) {
	ast.Inspect(method.Recv.List[0].Type, func(node ast.Node) bool {
		if identifier, ok := node.(*ast.Ident); ok && name == "" {
			name = identifier.Name
		}
		return name == ""
	})
	return name
}

func TestNoTypeSprawls(t *testing.T) {
	methods, files := map[string]int{}, map[string]map[string]bool{}
	eachSource(t, func(path string, _ *token.FileSet, file *ast.File) {
		for _, declaration := range file.Decls {
			if method, ok := declaration.(*ast.FuncDecl); ok && method.Recv != nil {
				name := filepath.Dir(path) + "." + receiverOf(method)
				if methods[name]++; files[name] == nil {
					files[name] = map[string]bool{}
				}
				files[name][path] = true
			}
		}
	})
	for name, count := range methods {
		if count > mostMethods || len(files[name]) > mostFiles {
			t.Errorf("%s has %d methods in %d files, and may have %d in %d", name, count, len(files[name]), mostMethods, mostFiles)
		}
	}
}

// A header may name what its condition tests, or take an error. Anything else is a statement of its own.
func TestConditionsHideNoStatements(t *testing.T) {
	eachSource(t, func(_ string, positions *token.FileSet, file *ast.File) {
		ast.Inspect(file, func(node ast.Node) bool {
			var header ast.Stmt
			switch node := node.(type) {
			case *ast.IfStmt:
				header = node.Init
			case *ast.SwitchStmt:
				header = node.Init
			}
			if header != nil && !onlyNames(header) {
				t.Errorf("%v: a statement hides in a condition", positions.Position(header.Pos()))
			}
			return true
		})
	})
}

func onlyNames(header ast.Stmt) bool {
	assignment, ok := header.(*ast.AssignStmt)
	if !ok {
		return false
	}
	target, ok := assignment.Lhs[0].(*ast.Ident)
	return assignment.Tok == token.DEFINE || ok && target.Name == "err" && len(assignment.Lhs) == 1
}
