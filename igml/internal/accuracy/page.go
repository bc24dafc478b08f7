package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

// The page's tables stand between these two lines.
const (
	beginMark = "<!-- Written by igml/internal/accuracy, from here -->\n"
	endMark   = "<!-- to here. -->\n"
)

// closeEnough is how far from the paper's score the paper preset may land.
const closeEnough = 0.02

func (s settings) writePage() error {
	old, err := os.ReadFile(s.page)
	if err != nil {
		return err
	}
	before, rest, _ := strings.Cut(string(old), beginMark)
	_, after, marked := strings.Cut(rest, endMark)
	if !marked {
		return fmt.Errorf("%s lacks the lines %q and %q", s.page, beginMark, endMark)
	}
	p := page{rows: map[[2]string]row{}}
	for _, src := range sources {
		for _, e := range experiments {
			measurements, err := s.cache.load(src, e)
			if err != nil {
				return err
			}
			p.rows[[2]string{src.name, e.name}] = newRow(measurements)
		}
	}
	p.best()
	p.paper()
	p.comparisons()
	p.notes()
	return os.WriteFile(s.page, []byte(before+beginMark+p.text.String()+"\n"+endMark+after), 0o644)
}

type page struct {
	rows map[[2]string]row
	text strings.Builder
}

func (p *page) row(s source, e experiment) row { return p.rows[[2]string{s.name, e.name}] }

func (p *page) line(cells ...string) { fmt.Fprintf(&p.text, "| %s |\n", strings.Join(cells, " | ")) }

func (p *page) table(title string, columns ...string) {
	fmt.Fprintf(&p.text, "\n## %s\n\n", title)
	p.line(columns...)
	p.text.WriteString(strings.Repeat("|---", len(columns)) + "|\n")
}

// verdict says how many of the measured sources passed, and names the others.
func (p *page) verdict(claim string, passed int, misses []string) {
	measured := passed + len(misses)
	if measured == 0 {
		return
	}
	fmt.Fprintf(&p.text, "\n%s on %d of the %d datasets measured.", claim, passed, measured)
	if len(misses) > 0 {
		fmt.Fprintf(&p.text, " Misses: %s.", strings.Join(misses, ", "))
	}
	p.text.WriteString("\n")
}

func figure(score float64) string { return fmt.Sprintf("%.3f", score) }

func (p *page) best() {
	p.table("Preset `best`", "Data", "Paper's better column", "Ours", "Difference", "Majority", "Size alone", "Starting kernel", "Groups", "Seeds", "Time")
	var passed int
	var misses []string
	for _, s := range sources {
		r, paper := p.row(s, bestRun), max(s.diagonal, s.full)
		baselines := []string{"", "", ""}
		if r.Tested > 0 {
			b := r.Baselines
			baselines = []string{figure(b.Majority.MicroF1.Mean), figure(b.Size.MicroF1.Mean), figure(b.Kernel.MicroF1.Mean)}
		}
		p.line(slices.Concat([]string{s.name, figure(paper), r.cell(r.Test), r.against(r.Test, paper)},
			baselines, []string{r.groups(), r.seeds(), r.time()})...)
		if r.Tested > 0 && r.Test.MicroF1.Mean >= paper+0.0005 {
			passed++
		} else if len(r.measurements) > 0 {
			misses = append(misses, s.name)
		}
	}
	p.verdict("`best` is above the paper's better column", passed, misses)
}

func (p *page) paper() {
	p.table("Preset `paper`", "Data", "Max size", "Paper, diagonal", "Ours", "Difference", "Paper, full", "Ours", "Difference", "Starting kernel", "Seeds", "Time")
	var passed int
	var misses []string
	near := func(r row, paper float64) bool {
		return r.Tested > 0 && math.Abs(r.Test.MicroF1.Mean-paper) <= closeEnough
	}
	for _, s := range sources {
		r := p.row(s, paperRun)
		diagonal, full := r.parts()
		var kernel string
		if r.Tested > 0 {
			kernel = figure(r.Baselines.Kernel.MicroF1.Mean)
		}
		p.line(s.name, strconv.Itoa(s.maxSize),
			figure(s.diagonal), diagonal.cell(diagonal.Test), diagonal.against(diagonal.Test, s.diagonal),
			figure(s.full), full.cell(full.Test), full.against(full.Test, s.full), kernel, r.seeds(), r.time())
		if near(diagonal, s.diagonal) && near(full, s.full) {
			passed++
		} else if len(r.measurements) > 0 {
			misses = append(misses, s.name)
		}
	}
	p.verdict(fmt.Sprintf("Both metrics are within %g of the paper, above or below,", closeEnough), passed, misses)
}

func (p *page) comparisons() {
	p.table("The paper's extensions", "Data", "Preset `paper` with", "Paper", "Ours", "Difference", "Seeds", "Time")
	for _, s := range sources {
		for _, e := range comparisons {
			if r := p.row(s, e); e.covers(s) {
				paper := e.paper[s.name]
				p.line(s.name, e.title, figure(paper), r.cell(r.Test), r.against(r.Test, paper), r.seeds(), r.time())
			}
		}
	}
}

// notes lists the machines, and the runs that ended early.
func (p *page) notes() {
	var machines, troubles []string
	for _, s := range sources {
		for _, e := range experiments {
			r := p.row(s, e)
			if trouble := r.troubles(); trouble != "" {
				troubles = append(troubles, fmt.Sprintf("- %s, %s: %s\n", s.name, e.name, trouble))
			}
			for _, m := range r.measurements {
				if !slices.Contains(machines, m.Machine) {
					machines = append(machines, m.Machine)
				}
			}
		}
	}
	if len(machines) > 0 {
		fmt.Fprintf(&p.text, "\nMeasured on %s.\n", strings.Join(machines, "; "))
	}
	if len(troubles) > 0 {
		p.text.WriteString("\nA fit that met a limit is scored on the steps that it solved:\n\n" + strings.Join(troubles, ""))
	}
}
