// Command bindgen writes what Python and Fortran need to know of armijo.h, and assembles the
// Fortran module from its parts.
package main

//go:generate go run . ../..

import (
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
)

const (
	headerPath  = "include/armijo.h"
	partsPath   = "bindings/fortran/parts"
	fortranPath = "bindings/fortran/armijo.f90"
	pythonPath  = "bindings/python/armijo/_native/header.py"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: bindgen CHECKOUT")
	}
	root := os.Args[1]
	files, err := generate(os.DirFS(root))
	if err != nil {
		log.Fatal(err)
	}
	for path, text := range files {
		if err := os.WriteFile(filepath.Join(root, path), []byte(text), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

// generate returns the text of each generated file, by its path in the checkout.
func generate(checkout fs.FS) (map[string]string, error) {
	source, err := fs.ReadFile(checkout, headerPath)
	if err != nil {
		return nil, err
	}
	h, err := parseHeader(string(source))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", headerPath, err)
	}
	declarations, err := fortranDeclarations(h, fortranExceptions)
	if err != nil {
		return nil, err
	}
	parts, err := fs.Sub(checkout, partsPath)
	if err != nil {
		return nil, err
	}
	module, err := assemble(parts, declarations)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", partsPath, err)
	}
	return map[string]string{pythonPath: pythonModule(h), fortranPath: module}, nil
}
