package core

import (
	"io"
	"os"

	"armijo/core/internal/checkpoint"
	"armijo/core/internal/constrained"
	"armijo/core/internal/iteration"
	"armijo/core/internal/leastsquares"
	"armijo/core/internal/machine"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/run"
)

// resumable lists the machines that a checkpoint may name.
var resumable = []*machine.Builder{&iteration.Builder, &leastsquares.Builder, &constrained.Builder, &constrained.FitBuilder}

// Save writes the whole run to w. It works at any point between two calls,
// and after the run has ended.
func (s *Solver) Save(w io.Writer) error {
	if err := vetResumable(s); err != nil {
		return err
	}
	if err := s.run.Write(w); err != nil {
		return failure(FileError, "cannot write the checkpoint: %v", err)
	}
	return nil
}

// Load replaces the run by one that Save wrote, exactly as it was: call Resume
// to go on with one that had ended. Live options that are set on s stay in
// force; any other that is set must match. A Solver of size 0 takes its size
// from the checkpoint. After an error s is unchanged.
func (s *Solver) Load(r io.ReadSeeker) error { return s.load(r, "the checkpoint", false) }

// SaveFile saves the run to a file. Whatever happens, the file is either the
// one that was there before or the new one, whole.
func (s *Solver) SaveFile(path string) error {
	if err := vetResumable(s); err != nil {
		return err
	}
	return public(s.run.SaveFile(path))
}

// LoadFile is Load from a file.
func (s *Solver) LoadFile(path string) error { return loadFile(s, path, false) }

// loadFile is told whether it takes the place of a start, which states the whole problem.
func loadFile(s *Solver, path string, starting bool) error {
	file, err := os.Open(path)
	if err != nil {
		return failure(FileError, "cannot load the checkpoint: %v", err)
	}
	defer func() { _ = file.Close() }() // it was only read
	return s.load(file, "the checkpoint "+path, starting)
}

func (s *Solver) load(in io.ReadSeeker, name string, starting bool) error {
	var loaded option.Values
	saved, err := run.Read(run.Setup{N: s.n, Options: &loaded, Reduce: ranks.Reduction(s.reduce)}, in, resumable)
	if err == nil {
		if err = s.options.Adopt(&loaded, saved.Config.Direction.TotalSize, starting); err != nil {
			saved.Release()
		}
	}
	if err != nil {
		loaded.Release()
		return failure(Status(checkpoint.Cause(err)), "cannot load %s: %v", name, err)
	}
	s.dropRun()
	s.run, s.n = saved, len(saved.Summary().X)
	saved.Follow(&s.options)
	return nil
}
