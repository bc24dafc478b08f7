package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"time"

	"graphmetric/igml/format"
)

// Only the newest pending uploads are kept, and not for long.
const (
	maxUploads   = 16
	uploadMaxAge = 24 * time.Hour
)

// Upload is a set of files that cannot be read until the user answers a question.
type Upload struct {
	Token string
	// Name is for the dataset.
	Name string
	// Options are the read options given so far.
	Options  format.Options
	Question format.Error
}

// UploadFile is one file of an Upload.
type UploadFile struct {
	Name string
	Data []byte
}

// CreateUpload keeps a pending upload and returns its new token.
func (s *Store) CreateUpload(ctx context.Context, u Upload, files []UploadFile) (string, error) {
	token := rand.Text()
	return token, s.write(ctx, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx,
			`DELETE FROM uploads WHERE token NOT IN (SELECT token FROM uploads ORDER BY created_at DESC LIMIT $1)`, maxUploads-1); err != nil {
			return err
		}
		if err := change(ctx, tx, `INSERT INTO uploads (token, name, created_at, options, question) VALUES ($1, $2, $3, $4, $5)`,
			token, text(u.Name), now(), asJSON(&u.Options), asJSON(&u.Question)); err != nil {
			return err
		}
		for place, f := range files {
			if f.Data == nil {
				f.Data = []byte{} // nil would be NULL
			}
			if err := change(ctx, tx, `INSERT INTO upload_files (token, place, name, data) VALUES ($1, $2, $3, $4)`,
				token, place, text(f.Name), f.Data); err != nil {
				return err
			}
		}
		return nil
	})
}

// Upload returns a pending upload, without its files.
func (s *Store) Upload(ctx context.Context, token string) (Upload, error) {
	into := func(u *Upload) []any { return []any{&u.Token, &u.Name, asJSON(&u.Options), asJSON(&u.Question)} }
	return one(ctx, s.reader, into, `SELECT token, name, options, question FROM uploads WHERE token = $1`, text(token))
}

// UploadFiles returns the files of a pending upload, in the order in which they were given.
func (s *Store) UploadFiles(ctx context.Context, token string) ([]UploadFile, error) {
	into := func(f *UploadFile) []any { return []any{&f.Name, &f.Data} }
	files, err := all(ctx, s.reader, into, `SELECT name, data FROM upload_files WHERE token = $1 ORDER BY place`, text(token))
	if err == nil && len(files) == 0 {
		err = ErrNotFound
	}
	return files, err
}

// UpdateUpload stores the answers so far and the next question.
func (s *Store) UpdateUpload(ctx context.Context, u Upload) error {
	return change(ctx, s.writer, `UPDATE uploads SET name = $2, options = $3, question = $4 WHERE token = $1`,
		text(u.Token), text(u.Name), asJSON(&u.Options), asJSON(&u.Question))
}

// ExpireUploads removes the pending uploads that have waited too long as of the given time.
func (s *Store) ExpireUploads(ctx context.Context, at time.Time) error {
	_, err := s.writer.ExecContext(ctx, `DELETE FROM uploads WHERE created_at < $1`, at.Add(-uploadMaxAge).UnixMilli())
	return err
}
