package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/riverqueue/river"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/store/storetest"
)

var everything = Page{Limit: 100}

func open(t *testing.T, dir, url string) *Store {
	t.Helper()
	s, err := Open(t.Context(), dir, url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { storetest.Check(s.Close()) })
	return s
}

func addDataset(t *testing.T, s *Store, name string) int64 {
	d := oddRecords()
	return storetest.Must(s.CreateDataset(t.Context(), name, d, format.Summary{Records: len(d.Records)}, ""))
}

func wantError(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("error %v, want %v", got, want)
	}
}

func wantRows(t *testing.T, s *Store, want int, tables ...string) {
	t.Helper()
	for _, table := range tables {
		if got := storetest.Must(count(t.Context(), s.reader, table)); got != want {
			t.Errorf("%s has %d rows, want %d", table, got, want)
		}
	}
}

// testQueue inserts River jobs that nobody works on.
type testQueue struct {
	s     *Store
	limit int
}

type testArgs struct{}

func (testArgs) Kind() string { return JobKind }

func (q testQueue) Limit() int { return q.limit }

func (q testQueue) Enqueue(ctx context.Context, tx *sql.Tx, _ int64, _ Kind) (int64, error) {
	inserted, err := storetest.Must(river.NewClient(q.s.Driver(), &river.Config{})).InsertTx(ctx, tx, testArgs{}, nil)
	if err != nil {
		return 0, err
	}
	return inserted.Job.ID, nil
}

func TestDatasets(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, dir, url)
		first, second := addDataset(t, s, "'; DROP TABLE datasets\x00\xff"), addDataset(t, s, "second")
		want := oddRecords()
		want.Names = dataset.Names{Labels: map[string]string{"\x00": "nul"}}
		storetest.Check(s.RenameDataset(ctx, first, nil, &want.Names))
		storetest.Check(s.DeleteDataset(ctx, second))
		storetest.Check(s.Close())

		s = open(t, dir, url)
		if got := storetest.Must(s.Records(ctx, first)); !reflect.DeepEqual(got, want) {
			t.Errorf("records %+v, want %+v", got, want)
		}
		if third := addDataset(t, s, "third"); third == second {
			t.Error("the ID of a deleted dataset was given out again")
		}
		list, total, err := s.Datasets(ctx, Page{Offset: 1, Limit: 1})
		if err != nil || total != 2 || len(list) != 1 || list[0].Name != "'; DROP TABLE datasets\uFFFD" || list[0].Summary.Records != 3 {
			t.Errorf("second page: %+v of %d, error %v", list, total, err)
		}
		for _, id := range []int64{second, 1 << 62} {
			_, err = s.Records(ctx, id)
			wantError(t, err, ErrNotFound)
			wantError(t, s.RenameDataset(ctx, id, new("gone"), nil), ErrNotFound)
			wantError(t, s.DeleteDataset(ctx, id), ErrNotFound)
		}
	})
}

func TestPendingUploads(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, dir, url)
		files := []UploadFile{{Name: "b.csv", Data: []byte{0, 255}}, {Name: "a.csv"}}
		token := storetest.Must(s.CreateUpload(ctx, Upload{Name: "x"}, files))
		got := storetest.Must(s.UploadFiles(ctx, token))
		if len(got) != 2 || !reflect.DeepEqual(got[0], files[0]) || len(got[1].Data) != 0 {
			t.Errorf("files %v", got)
		}
		storetest.Must(s.CreateDataset(ctx, "x", oddRecords(), format.Summary{}, token))
		_, err := s.CreateDataset(ctx, "a second click", oddRecords(), format.Summary{}, token)
		wantError(t, err, ErrNotFound)
		wantRows(t, s, 0, "uploads", "upload_files")

		for range maxUploads + 2 {
			storetest.Must(s.CreateUpload(ctx, Upload{}, files))
		}
		storetest.Check(s.ExpireUploads(ctx, time.Now().Add(uploadMaxAge-time.Hour)))
		wantRows(t, s, maxUploads, "uploads")
		storetest.Check(s.ExpireUploads(ctx, time.Now().Add(uploadMaxAge+time.Hour)))
		wantRows(t, s, 0, "uploads", "upload_files")
	})
}

func TestNewerDatabaseIsRefusedByName(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		s := open(t, dir, url)
		storetest.Must(s.writer.Exec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (99, TRUE)`))
		storetest.Check(s.Close())
		if _, err := Open(t.Context(), dir, url); err == nil || !strings.Contains(err.Error(), "format version 99, which is newer") {
			t.Errorf("error %v", err)
		}
	})
}

func TestFolderTakesOneServer(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a #1 100% odd näme")
	first := open(t, dir, "")
	addDataset(t, first, "kept")
	if _, err := Open(t.Context(), dir, ""); err == nil || !strings.Contains(err.Error(), "already in use") {
		t.Errorf("a second Open: error %v", err)
	}
	storetest.Check(first.Close())
	storetest.Must(os.Stat(filepath.Join(dir, FileName)))
	wantRows(t, open(t, dir, ""), 1, "datasets")
}

func TestOtherFileIsLeftAlone(t *testing.T) {
	dir, content := t.TempDir(), strings.Repeat("my notes\n", 1000)
	path := filepath.Join(dir, FileName)
	storetest.Check(os.WriteFile(path, []byte(content), 0o600))
	if _, err := Open(t.Context(), dir, ""); err == nil || !strings.Contains(err.Error(), "not a database") {
		t.Errorf("error %v", err)
	}
	if string(storetest.Must(os.ReadFile(path))) != content {
		t.Error("the file was changed")
	}
}

func TestProcessesMigrateAtOnce(t *testing.T) {
	url := storetest.Postgres(t)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			s, err := Open(t.Context(), "", url)
			if err != nil {
				t.Error(err)
				return
			}
			storetest.Check(s.Close())
		})
	}
	wg.Wait()
}

func TestBadAddressKeepsItsPassword(t *testing.T) {
	if _, err := Open(t.Context(), "", "postgres://me:secret@127.0.0.1:port/db"); err == nil || strings.Contains(err.Error(), "secret") {
		t.Errorf("error %v", err)
	}
}

func TestFullDiskStoresNothingAndHarmsNothing(t *testing.T) {
	ctx, s := t.Context(), open(t, t.TempDir(), "")
	kept := addDataset(t, s, "kept")
	pages := storetest.Must(one(ctx, s.writer, single[int], `PRAGMA page_count`))
	storetest.Must(s.writer.Exec(fmt.Sprint(`PRAGMA max_page_count = `, pages+2)))
	large := dataset.Example(dataset.Graphs)
	if _, err := s.CreateDataset(ctx, "large", large, format.Summary{}, ""); !DiskFull(err) {
		t.Fatalf("error %v", err)
	}
	wantRows(t, s, 1, "datasets", "dataset_records")
	storetest.Must(s.Records(ctx, kept))

	storetest.Must(s.writer.Exec(`PRAGMA max_page_count = 1000000`))
	storetest.Must(s.CreateDataset(ctx, "large", large, format.Summary{}, ""))
	wantSound(t, s)
}

func wantSound(t *testing.T, s *Store) {
	t.Helper()
	if got := storetest.Must(one(t.Context(), s.reader, single[string], `PRAGMA integrity_check`)); got != "ok" {
		t.Errorf("integrity check: %s", got)
	}
}

func TestBackupDuringWrites(t *testing.T) {
	ctx, dir, copies := t.Context(), t.TempDir(), t.TempDir()
	s := open(t, dir, "")
	addDataset(t, s, "before")
	var wg sync.WaitGroup
	wg.Go(func() {
		for range 30 {
			addDataset(t, s, "during")
		}
	})
	path, err := Backup(ctx, dir, copies)
	wg.Wait()
	if err != nil || len(storetest.Must(os.ReadDir(copies))) != 1 {
		t.Fatalf("error %v, or files left beside the copy", err)
	}
	if _, err := Backup(ctx, dir, path); err == nil || !strings.Contains(err.Error(), "already exists") {
		t.Errorf("a backup over a backup: error %v", err)
	}
	if _, err := Backup(ctx, t.TempDir(), t.TempDir()); err == nil || !strings.Contains(err.Error(), "no database") {
		t.Errorf("a backup of an empty folder: error %v", err)
	}

	restored := open(t, copies, "")
	wantSound(t, restored)
	list, total, err := restored.Datasets(ctx, everything)
	if err != nil || total == 0 || list[total-1].Name != "before" {
		t.Fatalf("%d datasets, error %v", total, err)
	}
	wantRows(t, restored, total, "dataset_records")
}
