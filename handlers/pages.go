package handlers

import (
	"fmt"
	"net/http"
	"strconv"

	"github.com/go-chi/chi/v5"

	"graphmetric/handlers/internal/problem"
	"graphmetric/handlers/service"
	"graphmetric/web"
)

// pages holds the handlers of the browser workbench.
type pages struct {
	svc *service.Service
}

// pageHandler answers a request, or returns the error to show in its place.
type pageHandler func(w http.ResponseWriter, r *http.Request) error

func (h pageHandler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if err := h(w, r); err != nil {
		renderRefusal(w, r, failure(r, err), problem.Message(err))
	}
}

func mountPages(r chi.Router, svc *service.Service) {
	p := pages{svc}
	get := func(pattern string, h pageHandler) { r.Method(http.MethodGet, pattern, h) }
	post := func(pattern string, h pageHandler) { r.Method(http.MethodPost, pattern, h) }

	mountStatic(r)
	get("/", p.home)
	post("/datasets", p.upload)
	post("/datasets/example", p.addExample)
	post("/datasets/tu", p.fetchTU)
	get("/uploads/{token}", p.question)
	post("/uploads/{token}", p.answer)

	get("/datasets/{id}", p.dataset)
	get("/datasets/{id}/sizes.{format}", p.sizeChart)
	get("/datasets/{id}/records/{record}", p.plainRecord)
	get("/datasets/{id}/records/{record}/drawing.svg", p.plainRecordDrawing)
	get("/datasets/{id}/settings", p.settings)
	post("/datasets/{id}/settings", p.saveSettings)
	post("/datasets/{id}/delete", p.deleteDataset)
	get("/datasets/{id}/train", p.trainingForm)
	post("/datasets/{id}/train", p.train)
	get("/datasets/{id}/evaluate", p.evaluationForm)
	post("/datasets/{id}/evaluate", p.evaluate)

	post("/models", p.importModel)
	get("/models/{id}", p.model)
	get("/models/{id}/repeat", p.repeatModel)
	post("/models/{id}/cancel", p.cancelModel)
	post("/models/{id}/delete", p.deleteModel)
	post("/models/{id}/full", p.learnFull)
	get("/models/{id}/tree", p.tree)
	get("/models/{id}/export", p.export)
	get("/models/{id}/charts/{chart}.{format}", p.modelChart)
	get("/models/{id}/patterns/{pattern}", p.pattern)
	get("/models/{id}/patterns/{pattern}/drawing.svg", p.patternDrawing)
	get("/models/{id}/patterns/{pattern}/weight.{format}", p.patternChart)
	get("/models/{id}/records", p.records)
	get("/models/{id}/records/{record}", p.record)
	get("/models/{id}/records/{record}/drawing.svg", p.recordDrawing)
	get("/models/{id}/records/{record}/distance", p.distance)
	get("/models/{id}/predict", p.predictionForm)
	post("/models/{id}/predict", p.predict)
	get("/models/{id}/predictions.csv", p.datasetPredictions)

	get("/evaluations/{id}", p.evaluation)
	get("/evaluations/{id}/repeat", p.repeatEvaluation)
	post("/evaluations/{id}/cancel", p.cancelEvaluation)
	post("/evaluations/{id}/delete", p.deleteEvaluation)
}

// failure returns the status of an error, and logs one that is not the user's doing.
func failure(r *http.Request, err error) int {
	problem.Log(r.Context(), err)
	return problem.Status(err)
}

func notFound(format string, args ...any) error {
	return &service.Error{Code: service.CodeNotFound, Message: fmt.Sprintf(format, args...)}
}

func invalid(field, format string, args ...any) error {
	return &service.Error{Code: service.CodeInvalid, Field: field, Message: fmt.Sprintf(format, args...)}
}

// pathID returns the ID in the request's path. One that is no number is 0, which nothing has.
func pathID(r *http.Request) int64 {
	id, err := strconv.ParseInt(chi.URLParam(r, "id"), 10, 64)
	if err != nil {
		return 0
	}
	return id
}

// here returns the address that was asked for.
func here(r *http.Request) web.Address { return web.Address{Path: r.URL.Path, Query: r.URL.Query()} }

// proceed sends the browser on to a page, unless the step before it failed.
func proceed(w http.ResponseWriter, r *http.Request, to web.Address, err error) error {
	if err == nil {
		http.Redirect(w, r, to.String(), http.StatusSeeOther)
	}
	return err
}

// listPage loads the page of a stored list that the query's key asks for.
func listPage[T any](at web.Address, key string, load func(service.Page) ([]T, int, error)) ([]T, web.Pager, error) {
	const size = 10
	list, total, err := load(service.Page{Limit: size})
	pager := web.NewPager(at, key, size, total)
	if err == nil && pager.Page > 1 {
		list, _, err = load(service.Page{Offset: pager.Offset(), Limit: size})
	}
	return list, pager, err
}
