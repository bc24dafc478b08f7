package service

import (
	"archive/zip"
	"errors"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/store/storetest"
)

func TestBadUploadStoresNothing(t *testing.T) {
	t.Parallel()
	ctx, s := t.Context(), open(t, Options{DataDir: t.TempDir()})
	_, err := s.StartUpload(ctx, "", file("empty.txt", ""), format.Options{})
	wantCode(t, err, CodeInvalid, "empty.txt")
	if AsError(err).Upload != "" {
		t.Error("an upload that no answer can mend was kept")
	}
	wantCode(t, refusal(s.CreateDataset(ctx, strings.Repeat("é", 201), file("a.csv", twoClassColumns), format.Options{})), CodeInvalid, "at most 200")
	wantCode(t, refusal(s.CreateExample(ctx, "tree")), CodeInvalid, "kind must be")
	if list, total, err := s.Datasets(ctx, Page{Offset: -1}); list == nil || total != 0 || err != nil {
		t.Errorf("%v of %d, error %v", list, total, err)
	}
}

const twoClassColumns = `smiles,toxic,soluble
CCO,0,1
CCN,0,1
CCCC,0,0
c1ccccc1,1,0
c1ccccc1N,1,1
ClCCl,1,0
`

func TestAmbiguousUploadIsAnsweredAfterARestart(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, Options{DataDir: dir, DatabaseURL: url})
		asked := AsError(refusal(s.StartUpload(ctx, "", file("assays.csv", twoClassColumns), format.Options{})))
		wantCode(t, asked, CodeAmbiguous, "soluble")
		storetest.Check(s.Close())

		s = open(t, Options{DataDir: dir, DatabaseURL: url})
		if q := storetest.Must(s.Upload(ctx, asked.Upload)).Question; q.Option != "class_column" || q.Preview == nil {
			t.Errorf("question %+v", q)
		}
		if again := AsError(refusal(s.AnswerUpload(ctx, asked.Upload, "", map[string]string{"class_column": "colour"}))); again.Upload != asked.Upload {
			t.Errorf("a wrong answer lost the upload: %+v", again)
		}
		answer := map[string]string{"class_column": "toxic"}
		if d := storetest.Must(s.AnswerUpload(ctx, asked.Upload, "", answer)); d.Name != "assays" || d.Summary.Classes["1"] != 3 {
			t.Errorf("dataset %+v", d)
		}
		wantCode(t, refusal(s.AnswerUpload(ctx, asked.Upload, "", answer)), CodeNotFound, "read already")
	})
}

func TestFetchDataset(t *testing.T) {
	t.Parallel()
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/PAIR.zip":
			archive := zip.NewWriter(w)
			storetest.Check(errors.Join(archive.AddFS(fstest.MapFS{
				"PAIR_A.txt":               {Data: []byte("1, 2\n2, 1\n3, 4\n4, 3\n")},
				"PAIR_graph_indicator.txt": {Data: []byte("1\n1\n2\n2\n")},
				"PAIR_graph_labels.txt":    {Data: []byte("0\n1\n")},
			}), archive.Close()))
		case "/DOWN.zip":
			w.WriteHeader(http.StatusServiceUnavailable)
		default:
			http.NotFound(w, r)
		}
	}))
	defer mirror.Close()
	ctx, s := t.Context(), open(t, Options{DataDir: t.TempDir(), TUBaseURL: mirror.URL})
	if d := storetest.Must(s.FetchDataset(ctx, " PAIR ", format.Options{})); d.Name != "PAIR" || d.Summary.Records != 2 {
		t.Errorf("dataset %+v", d)
	}
	wantCode(t, refusal(s.FetchDataset(ctx, "DOWN", format.Options{})), CodeUpstream, "503")
	wantCode(t, refusal(s.FetchDataset(ctx, "pair", format.Options{})), CodeInvalid, "no dataset named pair")
}

func TestDisplayNamesReachCachedRecordsAndModels(t *testing.T) {
	t.Parallel()
	ctx, s := t.Context(), open(t, Options{DataDir: t.TempDir()})
	id := example(t, s, dataset.Itemsets)
	model := fit(t, s, id)
	before := storetest.Must(s.Fitted(ctx, model, ChosenStep))
	storetest.Check(s.RenameDataset(ctx, id, nil, &dataset.Names{Classes: map[string]string{"pasta": " Noodle\nnight ", "other": " "}}))
	for _, names := range []dataset.Names{storetest.Must(s.Records(ctx, id)).Names, storetest.Must(s.Fitted(ctx, model, ChosenStep)).Names} {
		if names.Class("pasta") != "Noodle night" || len(names.Classes) != 1 {
			t.Errorf("names %v", names)
		}
	}
	if before.Names.Class("pasta") != "pasta" {
		t.Error("a model that was handed out earlier changed")
	}

	wantCode(t, s.RenameDataset(ctx, id, new("\t"), nil), CodeInvalid, "empty")
	storetest.Check(s.DeleteDataset(ctx, id))
	wantCode(t, refusal(s.Records(ctx, id)), CodeNotFound, "no dataset 1")
	wantCode(t, refusal(s.Fitted(ctx, model, ChosenStep)), CodeNotFound, "no model 1")
}

func TestNameFromFiles(t *testing.T) {
	for want, names := range map[string][]string{
		"HIV": {"HIV.csv.gz"}, "run 1.2": {`C:\data\run 1.2.sdf`}, "Dataset": {""}, "pos": {"pos.fa", "neg.fa"},
		"MUTAG": {"MUTAG_graph_labels.txt", "MUTAG_A.txt"}, strings.Repeat("é", 200): {strings.Repeat("é", 300)},
	} {
		var files []format.File
		for _, name := range names {
			files = append(files, format.File{Name: name})
		}
		if got := nameFromFiles(files); got != want {
			t.Errorf("%q gives %q, want %q", names, got, want)
		}
	}
}

func TestErrorsInWords(t *testing.T) {
	wantCode(t, &fs.PathError{Op: "write", Path: "upload", Err: syscall.ENOSPC}, CodeDiskFull, "free some space")
	wantCode(t, &format.Error{File: "a.txt", Line: 3, Message: "too long", Limit: true}, CodeTooLarge, "a.txt, line 3")
	if e := AsError(errors.New("password")); e.Code != CodeInternal || strings.Contains(e.Message, "password") {
		t.Errorf("an internal error shows its cause: %q", e.Message)
	}
}
