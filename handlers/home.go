package handlers

import (
	"maps"
	"net/http"
	"path"
	"strings"

	"github.com/go-chi/chi/v5"

	"graphmetric/handlers/internal/upload"
	"graphmetric/handlers/service"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/web"
)

func (p pages) home(w http.ResponseWriter, r *http.Request) error {
	return p.showHome(w, r, http.StatusOK, web.Home{})
}

// showHome adds the lists to a home page whose forms are filled in.
func (p pages) showHome(w http.ResponseWriter, r *http.Request, status int, view web.Home) error {
	at := web.Address{Path: "/", Query: r.URL.Query()}
	datasets, pager, err := listPage(at, "datasets", func(page service.Page) ([]service.Dataset, int, error) {
		return p.svc.Datasets(r.Context(), page)
	})
	if err != nil {
		return err
	}
	view.DatasetPager = pager
	for _, d := range datasets {
		view.Datasets = append(view.Datasets, datasetView(d))
	}
	if view.Models, view.ModelPager, err = p.modelRuns(r.Context(), at, 0); err != nil {
		return err
	}
	render(w, r, status, web.HomePage(view))
	return nil
}

func (p pages) upload(w http.ResponseWriter, r *http.Request) error {
	form, err := upload.Read(r)
	if err != nil {
		return p.showHome(w, r, failure(r, err), web.Home{Upload: refused(nil, err)})
	}
	defer form.Close()
	var d service.Dataset
	opts, err := format.ParseOptions(readOptions(form.Values))
	if err == nil {
		d, err = p.svc.StartUpload(r.Context(), form.Values["name"], form.Files, opts)
	}
	if err == nil {
		return proceed(w, r, web.DatasetAddress(d.ID), nil)
	}
	if token := service.AsError(err).Upload; token != "" {
		return proceed(w, r, uploadAddress(token), nil)
	}
	return p.showHome(w, r, failure(r, err), web.Home{Upload: refused(form.Values, err)})
}

// readOptions picks the read options from among a form's values.
func readOptions(values map[string]string) map[string]string {
	options := map[string]string{}
	for _, o := range format.OptionList() {
		options[o.Name] = values[o.Name]
	}
	return options
}

func uploadAddress(token string) web.Address { return web.Address{Path: "/uploads/" + token} }

func (p pages) question(w http.ResponseWriter, r *http.Request) error {
	return p.showQuestion(w, r, http.StatusOK, web.Form{})
}

func (p pages) showQuestion(w http.ResponseWriter, r *http.Request, status int, form web.Form) error {
	token := chi.URLParam(r, "token")
	u, err := p.svc.Upload(r.Context(), token)
	if err != nil {
		return err
	}
	values := u.Options.Values()
	maps.Copy(values, form.Values)
	form.Values = values
	render(w, r, status, web.QuestionPage(web.Question{Address: uploadAddress(token), Name: u.Name, Ask: &u.Question, Form: form}))
	return nil
}

func (p pages) answer(w http.ResponseWriter, r *http.Request) error {
	values, err := formValues(r)
	if err != nil {
		return err
	}
	d, err := p.svc.AnswerUpload(r.Context(), chi.URLParam(r, "token"), "", readOptions(values))
	if err == nil {
		return proceed(w, r, web.DatasetAddress(d.ID), nil)
	}
	if token := service.AsError(err).Upload; token != "" {
		return proceed(w, r, uploadAddress(token), nil)
	}
	return p.showQuestion(w, r, failure(r, err), refused(values, err))
}

func (p pages) addExample(w http.ResponseWriter, r *http.Request) error {
	d, err := p.svc.CreateExample(r.Context(), dataset.Kind(r.PostFormValue("kind")))
	return proceed(w, r, web.DatasetAddress(d.ID), err)
}

func (p pages) fetchTU(w http.ResponseWriter, r *http.Request) error {
	name := r.PostFormValue("name")
	d, err := p.svc.FetchDataset(r.Context(), name, format.Options{})
	if err != nil {
		return p.showHome(w, r, failure(r, err), web.Home{Fetch: refused(map[string]string{"name": name}, err)})
	}
	return proceed(w, r, web.DatasetAddress(d.ID), nil)
}

func (p pages) importModel(w http.ResponseWriter, r *http.Request) error {
	m, err := p.readModelFile(r)
	if err != nil {
		return p.showHome(w, r, failure(r, err), web.Home{Import: refused(nil, err)})
	}
	return proceed(w, r, web.ModelAddress(m.ID), nil)
}

func (p pages) readModelFile(r *http.Request) (service.Model, error) {
	form, err := upload.Read(r)
	if err != nil {
		return service.Model{}, err
	}
	defer form.Close()
	if len(form.Files) != 1 {
		return service.Model{}, invalid("file", "choose one model file")
	}
	file := form.Files[0]
	return p.svc.ImportModel(r.Context(), strings.TrimSuffix(file.Name, path.Ext(file.Name)), file.Reader)
}
