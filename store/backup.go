package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Backup writes a consistent copy of a data folder's database to a new file,
// whether or not a server is using the folder, and returns the file's path. If
// destination is a folder, the copy is made in it under FileName. The file
// appears only once it is whole.
func Backup(ctx context.Context, dir, destination string) (string, error) {
	if _, err := os.Stat(filepath.Join(dir, FileName)); err != nil {
		return "", fmt.Errorf("no database to back up in %s: %w", dir, err)
	}
	if info, err := os.Stat(destination); err == nil && info.IsDir() || destination != "" && os.IsPathSeparator(destination[len(destination)-1]) {
		destination = filepath.Join(destination, FileName)
	}
	if _, err := os.Lstat(destination); err == nil {
		return "", fmt.Errorf("%s already exists: choose another name for the backup", destination)
	}
	if err := os.MkdirAll(filepath.Dir(destination), 0o700); err != nil {
		return "", err
	}
	partial, err := os.CreateTemp(filepath.Dir(destination), ".backup-*")
	if err != nil {
		return "", err
	}
	defer os.Remove(partial.Name())
	if err := errors.Join(copyInto(ctx, dir, partial), partial.Close()); err != nil {
		return "", fmt.Errorf("backing up %s: %w", dir, err)
	}
	return destination, os.Rename(partial.Name(), destination)
}

func copyInto(ctx context.Context, dir string, file *os.File) error {
	db, err := openSQLite(dir, readerSettings, 1)
	if err != nil {
		return err
	}
	defer db.Close()
	path, err := filepath.Abs(file.Name()) // SQLite would read a name that starts with "file:" as a URI
	if err != nil {
		return err
	}
	if _, err := db.ExecContext(ctx, `VACUUM INTO $1`, path); err != nil {
		return err
	}
	return file.Sync()
}
