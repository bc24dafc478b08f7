package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const hostile = `<script>"a"&'b'</script>`

func samplePath(steps int) Path {
	p := Path{Marked: steps * 6 / 10, End: 11.14}
	for step := range steps {
		p.Lambdas = append(p.Lambdas, 1114*math.Pow(0.01, float64(step)/99))
	}
	return p
}

func sampleSeries(n, steps int) []Series {
	rng := rand.New(rand.NewPCG(1, 1))
	series := make([]Series, n)
	for i := range series {
		start, top := 12*math.Log(float64(i+1)), (0.5+rng.Float64())/math.Sqrt(float64(i+1))
		series[i].Number = i + 1
		for step := range steps {
			series[i].Weights = append(series[i].Weights, top*math.Tanh(max(0, float64(step)-start)/30))
		}
	}
	return series
}

// samplePoints has three classes, each with its own common columns.
func samplePoints(n, columns int) []Point {
	rng := rand.New(rand.NewPCG(2, 2))
	points := make([]Point, n)
	for i := range points {
		v := make([]float64, columns)
		for range min(columns/2, 100) {
			j := int(float64(columns) * math.Pow(rng.Float64(), 3))
			if j%3 == i%3 || rng.IntN(6) == 0 {
				v[j] = 1 / math.Sqrt(float64(j+2))
			}
		}
		points[i] = Point{Vector: v, Class: i % 3, Href: fmt.Sprintf(`/records/%d?a=1&b="`, i), Title: hostile + "\x00"}
	}
	return points
}

func sampleMatrix(n int) (rows [][]float64, numbers []int) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range n {
		row := make([]float64, n)
		for j := range row {
			row[j] = rng.NormFloat64() / float64(2+max(i-j, j-i)+i)
		}
		rows, numbers = append(rows, row), append(numbers, i+1)
	}
	return rows, numbers
}

// samples returns every sort of chart, for a path of some steps and n of everything else.
func samples(steps, n int) map[string]Chart {
	p := samplePath(steps)
	var (
		scores                 []float64
		patterns, nodes, sizes []int
	)
	for step := range steps {
		scores = append(scores, 0.6+0.3*math.Tanh(float64(step)/25)+0.01*math.Sin(float64(step)))
		patterns, nodes = append(patterns, step*step/6), append(nodes, 900+step*step*step/3)
	}
	for i := range 5 * n {
		sizes = append(sizes, 10+i%7+i%11+i%13)
	}
	return map[string]Chart{
		"weights":   Weights(p, sampleSeries(n, steps)),
		"score":     Score(p, "Micro-F1", scores, patterns),
		"patterns":  Score(p, "", nil, patterns),
		"effort":    Effort(p, nodes, patterns),
		"heatmap":   Heatmap(sampleMatrix(n)),
		"histogram": Histogram("Vertices", sizes),
		"map":       Map([]string{hostile, "λ класс", "-1"}, samplePoints(5*n, n)),
	}
}

func render(tb testing.TB, c Chart, format string) []byte {
	tb.Helper()
	var b bytes.Buffer
	if err := c.Write(&b, format); err != nil {
		tb.Fatal(err)
	}
	return b.Bytes()
}

// parse checks that a chart is well-formed SVG without script or styles. It
// returns its texts, and how many of each element it has.
func parse(t *testing.T, c Chart) (texts []string, elements map[string]int) {
	t.Helper()
	svg := render(t, c, "svg")
	for _, bad := range []string{"NaN", "Inf", "style", "<script"} {
		if bytes.Contains(svg, []byte(bad)) {
			t.Errorf("%s: the SVG holds %q", c.Title, bad)
		}
	}
	elements = map[string]int{}
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts, elements
		}
		if err != nil {
			t.Fatalf("%s: %v", c.Title, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func TestEveryChartIsSoundSVGAtAnySize(t *testing.T) {
	for _, size := range [][2]int{{0, 0}, {1, 1}, {2, 2}, {1, 40}, {100, 1}, {100, 40}} {
		for name, c := range samples(size[0], size[1]) {
			if texts, _ := parse(t, c); len(texts) == 0 {
				t.Errorf("%s with %d steps and %d patterns has no text", name, size[0], size[1])
			}
		}
	}
}

func TestEveryChartIsWrittenAsPNGAndPDF(t *testing.T) {
	for name, c := range samples(10, 6) {
		image, err := png.DecodeConfig(bytes.NewReader(render(t, c, "png")))
		if err != nil || image.Width != int(3*c.Width) {
			t.Errorf("%s: a PNG %d wide, error %v", name, image.Width, err)
		}
		if !bytes.HasPrefix(render(t, c, "pdf"), []byte("%PDF")) {
			t.Errorf("%s: no PDF", name)
		}
		if c.Write(io.Discard, "gif") == nil {
			t.Errorf("%s: an unknown format was accepted", name)
		}
	}
}

func TestMapKeepsMarkupAsTextAndLinksEachPointShown(t *testing.T) {
	texts, elements := parse(t, Map([]string{hostile, "b", "c"}, samplePoints(mapPoints+500, 12)))
	if !slices.Contains(texts, hostile) {
		t.Error("the class name did not survive as text")
	}
	if elements["a"] != mapPoints {
		t.Errorf("%d links, want %d", elements["a"], mapPoints)
	}
}

func TestWeightsNamesThePatternsHeaviestAtTheMarkedStep(t *testing.T) {
	p := samplePath(3)
	p.Marked = 1
	series := []Series{{701, []float64{0, 0, 9}}, {702, []float64{0, 1, 0}}, {0, []float64{0, 5, 5}}}
	texts, _ := parse(t, Weights(p, series))
	if slices.Contains(texts, "701") || !slices.Contains(texts, "702") || !slices.Contains(texts, "step 1") {
		t.Errorf("texts %q", texts)
	}
}

func TestANarrowChartDropsLabelsThatWouldTouch(t *testing.T) {
	c := Weights(samplePath(100), nil)
	wide, _ := parse(t, c)
	c.Width = 260
	narrow, _ := parse(t, c)
	both := func(texts []string) bool { return slices.Contains(texts, "1,000") && slices.Contains(texts, "500") }
	if !both(wide) || both(narrow) {
		t.Errorf("labels %q when wide, and %q when narrow", wide, narrow)
	}
}

func TestHeatmapSaysWhatItLeavesOut(t *testing.T) {
	texts, _ := parse(t, Heatmap(sampleMatrix(40)))
	if all := strings.Join(texts, "\n"); !strings.Contains(all, "first 24 of 40") || !strings.Contains(all, "first 20 of 40") || !strings.Contains(all, "22\n23\n24") {
		t.Errorf("texts %q", texts)
	}
}

func TestProjectionAgreesWithAFullDecomposition(t *testing.T) {
	var vectors [][]float64
	dense := mat.NewDense(200, 30, nil)
	for i, p := range samplePoints(200, 30) {
		vectors = append(vectors, p.Vector)
		dense.SetRow(i, p.Vector)
	}
	var pc stat.PC
	if !pc.PrincipalComponents(dense, nil) {
		t.Fatal("no decomposition")
	}
	variances := pc.VarsTo(nil)
	first, second := project(vectors)
	for k, c := range []component{first, second} {
		if got := stat.Variance(c.values, nil); math.Abs(got/variances[k]-1) > 0.01 {
			t.Errorf("component %d has variance %g, want %g", k+1, got, variances[k])
		}
	}
	if _, flat := project([][]float64{{1, 1}, {2, 2}, {4, 4}}); flat.share != 0 {
		t.Errorf("points on a line have a second component of %g", flat.share)
	}
}

// BenchmarkLargeModel draws the charts of 2,000 patterns and 20,000 records.
func BenchmarkLargeModel(b *testing.B) {
	p, series := samplePath(100), sampleSeries(2000, 100)
	rows, numbers := sampleMatrix(2000)
	points := slices.Repeat(samplePoints(2000, 2000), 10)
	for name, chart := range map[string]func() Chart{
		"weights": func() Chart { return Weights(p, series) },
		"heatmap": func() Chart { return Heatmap(rows, numbers) },
		"map":     func() Chart { return Map([]string{"a", "b", "c"}, points) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(render(b, chart(), "svg")))/1024, "KiB")
			}
		})
	}
}
