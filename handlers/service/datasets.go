package service

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

const maxNameLength = 200

// CreateDataset reads the files and stores them as a dataset. An empty name is taken from the first file's.
func (s *Service) CreateDataset(ctx context.Context, name string, files []format.File, opts format.Options) (Dataset, error) {
	return s.importFiles(ctx, name, files, opts, "")
}

// importFiles is CreateDataset in place of the pending upload with the token, if there is one.
func (s *Service) importFiles(ctx context.Context, name string, files []format.File, opts format.Options, token string) (Dataset, error) {
	name, err := cleanName(name)
	if err != nil {
		return Dataset{}, err
	}
	if err := s.heavy.Acquire(ctx, 1); err != nil {
		return Dataset{}, err
	}
	defer s.heavy.Release(1)
	d, report, err := format.Read(ctx, files, opts)
	if err != nil {
		return Dataset{}, err
	}
	return s.addDataset(ctx, cmp.Or(name, nameFromFiles(files)), d, format.Summarize(d, report), token)
}

func (s *Service) addDataset(ctx context.Context, name string, d *dataset.Dataset, summary format.Summary, token string) (Dataset, error) {
	id, err := s.store.CreateDataset(ctx, name, d, summary, token)
	if err != nil {
		return Dataset{}, err
	}
	return s.Dataset(ctx, id)
}

// CreateExample stores the built-in synthetic dataset of a kind.
func (s *Service) CreateExample(ctx context.Context, kind dataset.Kind) (Dataset, error) {
	d := dataset.Example(kind)
	if d == nil {
		return Dataset{}, newError(CodeInvalid, "kind", "kind must be graph, itemset or sequence, not %q", kind)
	}
	names := map[dataset.Kind]string{
		dataset.Graphs: "Synthetic molecules", dataset.Itemsets: "Synthetic baskets", dataset.Sequences: "Synthetic DNA",
	}
	return s.addDataset(ctx, names[kind], d, format.Summarize(d, &format.Report{Format: "example"}), "")
}

// FetchDataset downloads the TUDataset of that name from the configured address, and stores it.
func (s *Service) FetchDataset(ctx context.Context, name string, opts format.Options) (Dataset, error) {
	name = strings.TrimSpace(name)
	if err := s.heavy.Acquire(ctx, 1); err != nil {
		return Dataset{}, err
	}
	file, err := format.FetchTU(ctx, nil, s.tuBaseURL, name)
	s.heavy.Release(1)
	if e, ok := errors.AsType[*format.Error](err); ok && e.Option == "" && !e.Limit {
		return Dataset{}, &Error{Code: CodeUpstream, Message: e.Error(), cause: err}
	}
	if err != nil {
		return Dataset{}, err
	}
	return s.CreateDataset(ctx, name, []format.File{file}, opts)
}

// Dataset returns a dataset's description.
func (s *Service) Dataset(ctx context.Context, id int64) (Dataset, error) {
	d, err := s.store.Dataset(ctx, id)
	return d, missing(err, "dataset", id)
}

// Datasets returns a page of the datasets, newest first, and how many there are.
func (s *Service) Datasets(ctx context.Context, page Page) ([]Dataset, int, error) {
	return s.store.Datasets(ctx, bounded(page))
}

// Records returns a dataset's records, with its current display names.
func (s *Service) Records(ctx context.Context, id int64) (*dataset.Dataset, error) {
	names, err := s.store.Names(ctx, id)
	if err != nil {
		return nil, missing(err, "dataset", id)
	}
	d, err := cached(ctx, s.cache, fmt.Sprint("dataset ", id), datasetSize, func(ctx context.Context) (*dataset.Dataset, error) {
		return s.store.Records(ctx, id)
	})
	if err != nil {
		return nil, missing(err, "dataset", id)
	}
	named := *d
	named.Names = names
	return &named, nil
}

// RenameDataset replaces a dataset's name and its display names, which its
// models show too. One that is nil is kept, and if one is refused so are both.
func (s *Service) RenameDataset(ctx context.Context, id int64, name *string, names *dataset.Names) error {
	if name != nil {
		clean, err := cleanName(*name)
		if err != nil {
			return err
		}
		if name = &clean; clean == "" {
			return newError(CodeInvalid, "name", "name cannot be empty")
		}
	}
	if names != nil {
		clean, err := cleanDisplayNames(*names)
		if err != nil {
			return err
		}
		names = &clean
	}
	return missing(s.store.RenameDataset(ctx, id, name, names), "dataset", id)
}

// cleanDisplayNames cleans each name, and drops the empty ones.
func cleanDisplayNames(names dataset.Names) (dataset.Names, error) {
	for _, table := range []*map[string]string{&names.Labels, &names.EdgeLabels, &names.Classes} {
		kept := map[string]string{}
		for key, given := range *table {
			name, err := cleanName(given)
			if err != nil {
				return names, newError(CodeInvalid, "names", "the display name of %.40q can have at most %d characters", key, maxNameLength)
			}
			if name != "" {
				kept[key] = name
			}
		}
		*table = kept
	}
	return names, nil
}

// DeleteDataset removes a dataset with its models and evaluations. It is refused
// with CodeConflict while any of those is queued or running.
func (s *Service) DeleteDataset(ctx context.Context, id int64) error {
	return missing(s.store.DeleteDataset(ctx, id), "dataset", id)
}

// cleanName puts a name on one line, and refuses one that is too long.
func cleanName(name string) (string, error) {
	name = oneLine(name)
	if utf8.RuneCountInString(name) > maxNameLength {
		return "", newError(CodeInvalid, "name", "a name can have at most %d characters", maxNameLength)
	}
	return name, nil
}

func oneLine(text string) string {
	gap := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "\uFFFD"), gap), " ")
}

// nameFromFiles makes a name such as MUTAG of MUTAG.zip, or of MUTAG_A.txt and its fellows.
func nameFromFiles(files []format.File) string {
	name := "Dataset"
	for i, f := range files {
		base := path.Base(strings.ReplaceAll("/"+f.Name, `\`, "/"))
		base = strings.TrimSuffix(base, ".gz")
		stem, isTU := strings.CutSuffix(base, "_A.txt")
		if !isTU {
			stem = strings.TrimSuffix(base, path.Ext(base))
		}
		if stem = oneLine(strings.Trim(stem, "/")); stem != "" && (i == 0 || isTU) {
			name = stem
		}
	}
	runes := []rune(name)
	return string(runes[:min(len(runes), maxNameLength)])
}
