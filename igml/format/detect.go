package format

var formatNames = []string{"tu", "gspan", "items", "libsvm"}
var separators = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "pipe": '|', "space": ' '}

func (r *reader) readSources(sources []*source) error {
	parts, rest, err := findTU(sources, r.opts.Format == "tu")
	if err != nil {
		return err
	}
	if parts != nil {
		r.report.Format = "tu"
		err = r.readTU(parts, rest)
		rest = nil
	}
	for _, s := range rest {
		var head []string
		for l := r.lines(s); len(head) < 50 && l.next(); {
			head = append(head, l.text)
		}
		switch {
		case err != nil:
		case looksLikeGSpan(head):
			r.report.Format, err = "gspan", r.readGSpan(s)
		case looksLikeLIBSVM(head):
			r.report.Format, err = "libsvm", r.readLIBSVM(s)
		default:
			r.report.Format, err = "items", r.readItems([]*source{s})
		}
	}
	if err == nil && len(r.entries) == 0 {
		return errorAt(sources[0].name, 0, "the file holds no records")
	}
	return err
}
