package checkpoint

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"armijo/core/internal/status"
)

// Replace writes beside the file and then renames. anyFailed lets the ranks
// keep all their old files when one of them cannot write its new one.
func Replace(path string, write func(io.Writer) error, anyFailed func(bool) bool, distributed bool) error {
	path = followLinks(path)
	partial, unlock, err := reservePartial(path, distributed)
	if err == nil {
		defer unlock()
		err = writePartial(path, partial, write)
	}
	if anyFailed(err != nil) && err == nil {
		err = errors.New("another rank could not write its own")
	}
	if err == nil {
		err = rename(partial, path)
	}
	if anyFailed(err != nil) && err == nil {
		err = errors.New("another rank could not replace its own")
	}
	if err != nil {
		_ = os.Remove(partial) // it may never have been made
		if distributed {
			err = fmt.Errorf("%w (each rank needs a file of its own)", err)
		}
		return status.Errorf(status.FileError, "cannot save the checkpoint %s: %v", path, err)
	}
	folder, _ := filepath.Split(path)
	syncDirectory(folder + ".")
	return nil
}

// followLinks finds the file that opening path would reach, or make. It cleans
// no path, since ".." after a link to a folder is not where it seems to be.
func followLinks(path string) string {
	const mostLinks = 40 // after a circle of them, writePartial refuses what is left
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target
		}
		path = target
	}
	return path
}

var errLocked = errors.New("another process is saving to the same file")

// reservePartial finds a name beside path that no other process is writing to.
// It takes the first of a fixed series, so that killed runs do not pile up files,
// and never waits, since the other process may be waiting for this one.
func reservePartial(path string, distributed bool) (partial string, unlock func(), err error) {
	partial = path + ".partial"
	for next := 2; ; next++ {
		unlock, err = lock(partial + ".lock")
		switch locked := errors.Is(err, errLocked); {
		case err == nil:
			return partial, unlock, nil
		case locked && distributed: // the slices would overwrite each other
			return "", nil, err
		case locked:
			partial = fmt.Sprintf("%s.partial%d", path, next)
		case distributed: // without locks, ranks that share a file still collide on this name
			return partial, func() {}, nil
		default: // there are no locks here, or an obstacle that writing will report
			return fmt.Sprintf("%s.partial-%08x", path, rand.Uint32()), func() {}, nil
		}
	}
}

func writePartial(path, partial string, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666)
	old, noOld := os.Lstat(path)
	if noOld == nil {
		mode = old.Mode().Perm()
		if !old.Mode().IsRegular() {
			return errors.New("it exists and is not a regular file")
		}
	}
	_ = os.Remove(partial) // what a killed run left; creating reports any real obstacle
	file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if noOld == nil {
		_ = file.Chmod(mode) // past the umask, where the file system has modes
	}
	if err = write(file); err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// syncDirectory makes a rename survive a power cut, on the systems that allow it.
func syncDirectory(path string) {
	if directory, err := os.Open(path); err == nil {
		_, _ = directory.Sync(), directory.Close()
	}
}
