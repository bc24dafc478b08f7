package format

import (
	"errors"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// readWorkbook reads one sheet of an xlsx file as a table.
func (r *reader) readWorkbook(s *source) error {
	if err := r.checkSheets(s); err != nil {
		return err
	}
	data, err := s.open()
	if err != nil {
		return damaged(s.name, err)
	}
	var book *excelize.File
	err = guardWorkbook(s, func() (err error) {
		book, err = excelize.OpenReader(contextReader{r.ctx, data}, excelize.Options{UnzipSizeLimit: maxUnpackedBytes, RawCellValue: true})
		return err
	})
	if book != nil {
		defer book.Close()
	}
	if err != nil {
		return err
	}
	sheet, err := r.chooseSheet(s, book)
	if err != nil {
		return err
	}
	return r.readRows(&table{source: s, rows: r.sheetRows(s, book, sheet)})
}

// checkSheets refuses malformed XML, at which excelize would end a sheet without a word.
func (r *reader) checkSheets(s *source) error {
	for _, member := range s.members {
		if name := strings.ToLower(member.name); !strings.HasPrefix(name, "xl/worksheets/") && name != "xl/sharedstrings.xml" || !strings.HasSuffix(name, ".xml") {
			continue
		}
		text, err := r.text(member)
		if err != nil {
			return err
		}
		for tokens := newXMLTokens(s.name, text); err == nil; {
			_, err = tokens.next(0)
		}
		if !errors.Is(err, io.EOF) {
			return damaged(s.name, err)
		}
	}
	return nil
}

// guardWorkbook runs a call into excelize, which can panic on a malformed file.
func guardWorkbook(s *source, call func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = errorAt(s.name, 0, "the workbook is damaged")
		}
	}()
	if err := call(); err != nil {
		return damaged(s.name, err)
	}
	return nil
}

// chooseSheet returns the sheet that the option gives, else the only one with
// molecules or sequences, else the only one with a table. Otherwise it asks.
func (r *reader) chooseSheet(s *source, book *excelize.File) (string, error) {
	var sheets, tables, marked []*column
	for i, name := range book.GetSheetList() {
		sheets = append(sheets, &column{name: name, position: i})
	}
	if r.opts.Sheet != "" {
		sheet, err := findColumn(s.name, "sheet", r.opts.Sheet, sheets)
		if err != nil {
			return "", err
		}
		return sheet.name, nil
	}
	for _, sheet := range sheets {
		first, err := r.takeSample(r.sheetRows(s, book, sheet.name))
		if err != nil {
			return "", err
		}
		if len(first.rows) == 0 {
			continue
		}
		if tables = append(tables, sheet); first.holdsAny() || first.width > 1 && first.namedHeader() >= 0 {
			marked = append(marked, sheet)
		}
	}
	if len(marked) == 0 {
		marked = tables
	}
	switch {
	case len(marked) == 0:
		return "", errorAt(s.name, 0, "the workbook is empty")
	case len(marked) > 1:
		return "", question(s.name, "sheet", "more than one sheet holds a table", titles(marked, sheets))
	case len(tables) > 1:
		r.warn("%s: only the sheet %q is read; sheet chooses another", s.name, marked[0].name)
	}
	return marked[0].name, nil
}

func (r *reader) sheetRows(s *source, book *excelize.File, sheet string) rowSource {
	return func(do func(row) bool) error {
		var rows *excelize.Rows
		if err := guardWorkbook(s, func() (err error) { rows, err = book.Rows(sheet); return err }); err != nil {
			return err
		}
		defer rows.Close()
		for line := 1; r.ctx.Err() == nil; line++ {
			w, more := row{line: line}, false
			err := guardWorkbook(s, func() (err error) {
				if more = rows.Next(); !more {
					return rows.Error()
				}
				w.cells, err = rows.Columns(excelize.Options{RawCellValue: true})
				return err
			})
			if err != nil || !more {
				return err
			}
			if line > excelize.TotalRows {
				return pastLimit(s.name, line, excelize.TotalRows, "rows in a sheet")
			}
			for i, cell := range w.cells {
				w.cells[i] = strings.TrimSpace(cell)
			}
			if w.filled() > 0 && !do(w) {
				break
			}
		}
		return nil
	}
}
