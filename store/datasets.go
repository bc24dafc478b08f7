package store

import (
	"context"
	"database/sql"
	"time"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// Dataset is what is known of a dataset without loading its records.
type Dataset struct {
	ID        int64
	Name      string
	CreatedAt time.Time
	Names     dataset.Names
	// Summary includes the import report.
	Summary format.Summary
}

const selectDatasets = `SELECT id, name, created_at, names, summary FROM datasets`

func datasetColumns(d *Dataset) []any {
	return []any{&d.ID, &d.Name, timeColumn{&d.CreatedAt}, asJSON(&d.Names), asJSON(&d.Summary)}
}

// CreateDataset stores d and returns its ID. Unless token is empty, the dataset
// takes the place of that pending upload, which must still be there.
func (s *Store) CreateDataset(ctx context.Context, name string, d *dataset.Dataset, summary format.Summary, token string) (id int64, err error) {
	records := encodeRecords(d)
	err = s.write(ctx, func(tx *sql.Tx) (err error) {
		if token != "" {
			if err := change(ctx, tx, `DELETE FROM uploads WHERE token = $1`, text(token)); err != nil {
				return err
			}
		}
		if id, err = nextID(ctx, tx, "datasets"); err != nil {
			return err
		}
		if err := change(ctx, tx, `INSERT INTO datasets (id, name, created_at, names, summary) VALUES ($1, $2, $3, $4, $5)`,
			id, text(name), now(), asJSON(&d.Names), asJSON(&summary)); err != nil {
			return err
		}
		return change(ctx, tx, `INSERT INTO dataset_records (dataset_id, data) VALUES ($1, $2)`, id, records)
	})
	return id, err
}

// Dataset returns one dataset's description.
func (s *Store) Dataset(ctx context.Context, id int64) (Dataset, error) {
	return one(ctx, s.reader, datasetColumns, selectDatasets+` WHERE id = $1`, id)
}

// Datasets returns a page of the datasets, newest first, and how many there are.
func (s *Store) Datasets(ctx context.Context, page Page) ([]Dataset, int, error) {
	list, err := all(ctx, s.reader, datasetColumns, selectDatasets+` ORDER BY id DESC LIMIT $1 OFFSET $2`, page.Limit, page.Offset)
	if err != nil {
		return nil, 0, err
	}
	total, err := count(ctx, s.reader, `datasets`)
	return list, total, err
}

// Records loads a dataset, with its current display names.
func (s *Store) Records(ctx context.Context, id int64) (*dataset.Dataset, error) {
	data, err := one(ctx, s.reader, single[[]byte], `SELECT data FROM dataset_records WHERE dataset_id = $1`, id)
	if err != nil {
		return nil, err
	}
	d, err := decodeRecords(data)
	if err != nil {
		return nil, err
	}
	d.Names, err = s.Names(ctx, id)
	return d, err
}

// Names returns a dataset's display names.
func (s *Store) Names(ctx context.Context, id int64) (dataset.Names, error) {
	return one(ctx, s.reader, jsonOnly[dataset.Names], `SELECT names FROM datasets WHERE id = $1`, id)
}

// RenameDataset replaces a dataset's name and its display names, each unless it is nil.
func (s *Store) RenameDataset(ctx context.Context, id int64, name *string, names *dataset.Names) error {
	return s.write(ctx, func(tx *sql.Tx) (err error) {
		if name != nil {
			err = change(ctx, tx, `UPDATE datasets SET name = $2 WHERE id = $1`, id, text(*name))
		}
		if names != nil && err == nil {
			err = change(ctx, tx, `UPDATE datasets SET names = $2 WHERE id = $1`, id, asJSON(names))
		}
		return err
	})
}

// DeleteDataset removes a dataset with its models and evaluations. It returns
// ErrInUse if any of those has an unfinished run.
func (s *Store) DeleteDataset(ctx context.Context, id int64) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		busy, err := count(ctx, tx, `runs WHERE `+unfinished+` AND (
			model_id IN (SELECT id FROM models WHERE dataset_id = $1) OR
			evaluation_id IN (SELECT id FROM evaluations WHERE dataset_id = $1))`, id)
		if err != nil {
			return err
		}
		if busy > 0 {
			return ErrInUse
		}
		return change(ctx, tx, `DELETE FROM datasets WHERE id = $1`, id)
	})
}

// exists returns ErrNotFound unless the table has a row with the ID.
func exists(ctx context.Context, q querier, table string, id int64) error {
	_, err := one(ctx, q, single[int64], `SELECT id FROM `+table+` WHERE id = $1`, id)
	return err
}
