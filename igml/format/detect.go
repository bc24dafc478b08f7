package format

import (
	"cmp"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
)

// The formats, as the format option and the Report name them.
const (
	formatTU      = "tu"
	formatGSpan   = "gspan"
	formatDGCNN   = "dgcnn"
	formatJSON    = "json"
	formatGraphML = "graphml"
	formatTable   = "table"
	formatSDF     = "sdf"
	formatItems   = "items"
	formatLIBSVM  = "libsvm"
	formatFASTA   = "fasta"
)

var formatNames = []string{
	formatTU, formatGSpan, formatDGCNN, formatJSON, formatGraphML, formatTable, formatSDF, formatItems, formatLIBSVM, formatFASTA,
}

// readSources finds each source's format, and reads each run of sources that share one.
func (r *reader) readSources(sources []*source) error {
	parts, rest, err := findTU(sources, r.opts.Format == formatTU)
	switch {
	case err != nil:
	case parts != nil && (r.opts.Format == "" || r.opts.Format == formatTU):
		r.report.Format = formatTU
		err = r.readTU(parts, rest)
	default:
		err = r.readDetected(sources)
	}
	r.warnOfUnusedOptions()
	if err == nil && len(r.entries) == 0 {
		return errorAt(unlessZero(len(sources) == 1, sources[0].name), 0, "there are no records to read")
	}
	return err
}

// warnOfUnusedOptions names the options that the format has no use for.
func (r *reader) warnOfUnusedOptions() {
	usedBy := map[string][]string{
		"class_column": {formatTU, formatJSON, formatGraphML, formatTable, formatSDF, formatItems, formatFASTA},
		"id_column":    {formatJSON, formatGraphML, formatTable, formatSDF, formatFASTA},
		"data_column":  {formatTable},
		"header":       {formatTable},
		"sheet":        {formatTable},
		"separator":    {formatTable, formatItems},
		"vertex_label": {formatJSON, formatGraphML},
		"edge_label":   {formatJSON, formatGraphML},
	}
	given := r.opts.Values()
	for _, name := range sortedKeys(usedBy) {
		anyFormat := (name == "class_column" || name == "id_column") && (given[name] == noColumn || given[name] == fileColumn)
		if given[name] != "" && !anyFormat && !slices.Contains(usedBy[name], r.report.Format) {
			r.warn("%s has no effect on the format %s", name, r.report.Format)
		}
	}
}

func (r *reader) readDetected(sources []*source) error {
	sources, err := r.detectAll(sources)
	if err != nil {
		return err
	}
	// Beside graphs in GraphML or JSON, plain text is the list of their classes.
	if slices.ContainsFunc(sources, func(s *source) bool { return s.format == formatGraphML || s.format == formatJSON }) {
		r.classLists = slices.DeleteFunc(slices.Clone(sources), func(s *source) bool { return !s.plain() })
		sources = slices.DeleteFunc(sources, (*source).plain)
	}
	for _, s := range sources {
		if !s.workbook {
			s.format = cmp.Or(r.opts.Format, s.format)
		}
	}
	for len(sources) > 0 {
		format := sources[0].format
		n := slices.IndexFunc(sources, func(s *source) bool { return s.format != format })
		if n < 0 {
			n = len(sources)
		} else {
			r.warn("%s and %s have different formats, and are read as one dataset", sources[0].name, sources[n].name)
		}
		if err := r.readFormat(format, sources[:n]); err != nil {
			return err
		}
		if sources = sources[n:]; r.report.Format == "" {
			r.report.Format = format
		}
	}
	r.classesFromFiles()
	return nil
}

func (r *reader) readFormat(format string, sources []*source) error {
	var read func(*source) error
	switch format {
	case formatJSON, formatGraphML:
		return r.readAttributed(format, sources)
	case formatSDF:
		return r.readSD(sources)
	case formatFASTA:
		return r.readFASTA(sources)
	case formatItems:
		return r.readItems(sources)
	case formatGSpan:
		read = r.readGSpan
	case formatDGCNN:
		read = r.readDGCNN
	case formatLIBSVM:
		read = r.readLIBSVM
	default:
		read = r.readTable
	}
	for _, s := range sources {
		if err := read(s); err != nil {
			return err
		}
	}
	return nil
}

func (s *source) plain() bool { return s.format == formatTable || s.format == formatItems }

// Among several files, these accompany the data.
var companion = regexp.MustCompile(`(?i)^(.*read_?me.*|(licen[cs]e|copying|citation|changelog|notes|index)(\.txt)?|.*\.(md|rst|names|c45-names|bib|py|ipynb|r|sh|log|ya?ml))$`)

// detectAll sets each source's format, and returns those that hold data. One
// that does not is an error if no other does.
func (r *reader) detectAll(sources []*source) ([]*source, error) {
	var kept []*source
	var refusal error
	for _, s := range sources {
		unfit, err := r.detect(s)
		if err != nil {
			return nil, err
		}
		if unfit == "" && len(sources) > 1 && companion.MatchString(path.Base(s.name)) {
			unfit = "the file is documentation or code, by its name"
		}
		if unfit == "" {
			kept = append(kept, s)
			continue
		}
		r.warn("%s was ignored: %s", s.name, unfit)
		if refusal == nil {
			refusal = errorAt(s.name, 0, "%s", unfit)
		}
	}
	if len(kept) == 0 {
		return nil, refusal
	}
	return kept, nil
}

// foreign lists what people upload by mistake, by how the decoded text starts.
var foreign = []struct {
	start  *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^ÐÏ\x11`), "the file is an old or password-protected Office file: save it as .xlsx or CSV"},
	{regexp.MustCompile(`^PK\x03\x04`), "the file is an office document that cannot be read: save it as .xlsx or CSV"},
	{regexp.MustCompile(`^(ý7zXZ|7z¼¯|Rar!\x07|\(µ/ý)`), "the archive is not zip, gzip, bzip2 or tar: unpack it first"},
	{regexp.MustCompile(`^%PDF-`), "the file is a PDF document, not data"},
	{regexp.MustCompile(`^PAR1\x15`), "the file is Parquet: save it as CSV"},
	{regexp.MustCompile(`(?i)^\s*<(!doctype html|html)`), "the file is a web page, not data: download the raw file"},
	{regexp.MustCompile(`^version https://git-lfs`), "the file is a Git LFS pointer: download the file that it stands for"},
	{regexp.MustCompile(`(?im)^@<TRIPOS>`), "the file is MOL2: convert it to an SD file or to SMILES"},
	{regexp.MustCompile(`(?im)^@relation\s`), "the file is ARFF: save it as CSV"},
	{regexp.MustCompile(`^@\S.*\n[A-Za-z]+\n\+.*\n`), "the file is FASTQ: convert it to FASTA"},
}

// detect sets a source's format, or says why it is unfit to be read.
func (r *reader) detect(s *source) (unfit string, err error) {
	if s.workbook {
		s.format = formatTable
		return "", nil
	}
	start, head, err := r.head(s)
	if err != nil {
		return "", err
	}
	for _, f := range foreign {
		if f.start.MatchString(start[:min(len(start), 4096)]) {
			return f.advice, nil
		}
	}
	controls := count([]byte(start), func(c byte) bool { return c < ' ' && c != '\n' && c != '\t' && c != '\x1b' && c != '\f' })
	switch {
	case 50*controls > len(start):
		return "the file is binary, and in no format that can be read", nil
	case len(head) == 0:
		return "the file is empty", nil
	}
	if s.format = markedFormat(start, head); s.format != "" {
		return "", nil
	}
	if strings.HasPrefix(head[0], "<?xml") {
		return "the file is XML, but not GraphML", nil
	}
	s.format = formatItems
	if _, ok := r.sniffSeparator(head); ok {
		s.format = formatTable
	}
	return "", nil
}

// head returns the start of a source's text, and its first lines that are not blank, trimmed.
func (r *reader) head(s *source) (start string, head []string, err error) {
	const headBytes, headLines = 128 << 10, 200
	text, err := r.text(s)
	if err != nil {
		return "", nil, err
	}
	data, err := io.ReadAll(io.LimitReader(text, headBytes))
	if err != nil {
		return "", nil, damaged(s.name, err)
	}
	start = string(data)
	for line := range strings.Lines(start) {
		cut := len(data) == headBytes && !strings.HasSuffix(line, "\n") && len(head) > 2
		if line = strings.Trim(line, " \n"); strings.TrimSpace(line) != "" && !isFence(line) && !cut && len(head) < headLines {
			head = append(head, line)
		}
	}
	return start, head, nil
}

var jsonStart = regexp.MustCompile(`^(\{\s*("|$)|\[\s*(\{|\]?$))`)

// markedFormat recognizes the formats that have marks of their own, and returns
// "" for tables and lines of items.
func markedFormat(start string, head []string) string {
	var code []string
	for _, line := range head {
		if line = strings.TrimSpace(line); !isComment(line) {
			code = append(code, line)
		}
	}
	switch {
	case len(code) == 0:
		return ""
	case strings.HasPrefix(code[0], "<") && strings.Contains(start, "graphml"):
		return formatGraphML
	case jsonStart.MatchString(code[0]):
		return formatJSON
	case looksLikeSD(code):
		return formatSDF
	case looksLikeFASTA(code):
		return formatFASTA
	case looksLikeGSpan(code):
		return formatGSpan
	case looksLikeLIBSVM(code):
		return formatLIBSVM
	case looksLikeDGCNN(code):
		return formatDGCNN
	}
	return ""
}
