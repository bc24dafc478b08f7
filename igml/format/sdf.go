package format

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/chem"
)

var (
	countsLine  = regexp.MustCompile(`^\s*\d[\d ]*\s?[Vv][23]000\s*$`)
	sdFieldName = regexp.MustCompile(`<(.*)>|\bDT\d+`)
)

func isCountsLine(line string) bool {
	return strings.Contains(line, "000") && countsLine.MatchString(line)
}

func isMolfileEnd(line string) bool {
	rest, ok := strings.CutPrefix(strings.TrimSpace(line), "M ")
	return ok && strings.TrimSpace(rest) == "END"
}

func looksLikeSD(head []string) bool {
	return slices.ContainsFunc(head, func(line string) bool { return isCountsLine(line) || isMolfileEnd(line) || line == "$$$$" })
}

// readSD reads SD files and molfiles.
func (r *reader) readSD(sources []*source) error {
	var fields fieldTable
	for _, s := range sources {
		if err := r.setKind(s, dataset.Graphs, true); err != nil {
			return err
		}
		if err := r.splitSD(s, &fields); err != nil {
			return err
		}
	}
	return r.classesFromFields(sources[0].name, &fields, fields.columns)
}

// splitSD cuts a file into records at "$$$$", or where a second molecule starts without one.
func (r *reader) splitSD(s *source, fields *fieldTable) error {
	var record []string
	start, size, ended := 1, 0, false
	flush := func(n int) error {
		err := r.addSDRecord(&entry{source: s, line: start}, record[:n], size, fields)
		record, start, size, ended = slices.Clone(record[n:]), start+n, 0, false
		return err
	}
	l := r.lines(s)
	for l.nextRaw() {
		if len(record) == 0 {
			start = l.number
		}
		var err error
		switch {
		case strings.HasPrefix(strings.TrimSpace(l.text), "$$$$"):
			if err := flush(len(record)); err != nil {
				return err
			}
			continue
		case ended && isCountsLine(l.text):
			const headerLines = 3
			err = flush(max(len(record)-headerLines, slices.IndexFunc(record, isMolfileEnd)+1))
		case size > maxLineBytes:
			err = pastSize(s.name, start, maxLineBytes, "an SD record")
		}
		if err != nil {
			return err
		}
		const lineCost = 16 // the string's header, so that blank lines count too
		record, size, ended = append(record, l.text), size+len(l.text)+lineCost, ended || isMolfileEnd(l.text)
	}
	return cmp.Or(l.err, flush(len(record)))
}

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

func startsSDField(line string) bool {
	return strings.HasPrefix(line, ">") && sdFieldName.MatchString(line)
}

func (r *reader) addSDRecord(e *entry, record []string, size int, fields *fieldTable) error {
	first := slices.IndexFunc(record, func(line string) bool { return !isBlank(line) })
	if first < 0 {
		return nil
	}
	// The title stands three lines above the counts, and may be empty.
	if counts := slices.IndexFunc(record, isCountsLine); counts < 0 && first == 0 || first <= counts-3 {
		e.ID = strings.Clone(strings.TrimSpace(record[first]))
	}
	end := slices.IndexFunc(record, isMolfileEnd) + 1
	if end == 0 {
		if end = slices.IndexFunc(record, startsSDField); end < 0 {
			end = len(record)
		}
	}
	for i := end; i < len(record); i++ {
		if !startsSDField(record[i]) {
			continue
		}
		m := sdFieldName.FindStringSubmatch(record[i])
		var value []string
		for ; i+1 < len(record) && !isBlank(record[i+1]) && !startsSDField(record[i+1]); i++ {
			value = append(value, strings.TrimSpace(record[i+1]))
		}
		// No class or name is this long, and a spectrum in every record would fill the memory.
		const longest = 200
		text := strings.Join(value, " ")
		if len(text) > longest {
			text = clip(text)
		}
		if err := fields.add(r, e, strings.TrimSpace(cmp.Or(m[1], m[0])), text); err != nil {
			return err
		}
	}
	return r.addMolecule(e, size, func() (dataset.Graph, error) { return chem.ParseMolfile(record[:end]) })
}
