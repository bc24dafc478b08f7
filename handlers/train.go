package handlers

import (
	"cmp"
	"net/http"
	"strconv"
	"strings"

	"graphmetric/igml"
	"graphmetric/web"
)

func (p pages) trainingForm(w http.ResponseWriter, r *http.Request) error {
	return p.showRunForm(w, r, http.StatusOK, pathID(r), web.Form{}, web.TrainPage)
}

func (p pages) evaluationForm(w http.ResponseWriter, r *http.Request) error {
	return p.showRunForm(w, r, http.StatusOK, pathID(r), web.Form{}, web.EvaluatePage)
}

func (p pages) showRunForm(w http.ResponseWriter, r *http.Request, status int, datasetID int64, form web.Form, page web.RunForm) error {
	d, err := p.svc.Dataset(r.Context(), datasetID)
	if err != nil {
		return err
	}
	render(w, r, status, page(datasetView(d), form))
	return nil
}

func (p pages) repeatModel(w http.ResponseWriter, r *http.Request) error {
	m, err := p.svc.Model(r.Context(), pathID(r))
	if err != nil {
		return err
	}
	if m.DatasetID == 0 {
		return notFound("model %d came from a file, so its dataset is not here to train on", m.ID)
	}
	return p.showRunForm(w, r, http.StatusOK, m.DatasetID, web.Form{Values: formOf(m.Config)}, web.TrainPage)
}

func (p pages) repeatEvaluation(w http.ResponseWriter, r *http.Request) error {
	e, err := p.svc.Evaluation(r.Context(), pathID(r))
	if err != nil {
		return err
	}
	values := formOf(e.Config)
	values["repeats"], values["clustered"] = strconv.Itoa(e.Plan.Repeats), strconv.FormatBool(e.Plan.Clustered)
	if e.Plan.Folds > 0 {
		values["folds"] = strconv.Itoa(e.Plan.Folds)
	}
	return p.showRunForm(w, r, http.StatusOK, e.DatasetID, web.Form{Values: values}, web.EvaluatePage)
}

// formOf returns the fewest values that give the config again. What the
// preset or a default supplies stays blank, so that it follows a change of preset.
func formOf(c igml.Config) map[string]string {
	values := c.Values()
	base, err := igml.ParseConfig(map[string]string{"preset": c.Preset})
	if err != nil {
		return values
	}
	for name, value := range base.Values() {
		if name != "preset" && values[name] == value {
			delete(values, name)
		}
	}
	return values
}

func (p pages) train(w http.ResponseWriter, r *http.Request) error {
	return p.startRun(w, r, web.TrainPage, func(c igml.Config, values map[string]string) (web.Address, error) {
		m, err := p.svc.StartModel(r.Context(), pathID(r), values["name"], c)
		return web.ModelAddress(m.ID), err
	})
}

func (p pages) evaluate(w http.ResponseWriter, r *http.Request) error {
	return p.startRun(w, r, web.EvaluatePage, func(c igml.Config, values map[string]string) (web.Address, error) {
		repeats, badRepeats := optionalInt(values, "repeats")
		folds, badFolds := optionalInt(values, "folds")
		if err := cmp.Or(badRepeats, badFolds); err != nil {
			return web.Address{}, err
		}
		plan := igml.Plan{Repeats: repeats, Folds: folds, Clustered: values["clustered"] == "true"}
		e, err := p.svc.StartEvaluation(r.Context(), pathID(r), c, plan)
		return web.EvaluationAddress(e.ID), err
	})
}

// startRun reads the fit options and calls start, or shows the form again with what is wrong.
func (p pages) startRun(w http.ResponseWriter, r *http.Request, page web.RunForm, start func(igml.Config, map[string]string) (web.Address, error)) error {
	values, err := formValues(r)
	if err != nil {
		return err
	}
	options := map[string]string{}
	for _, o := range igml.OptionList() {
		values[o.Name] = cmp.Or(values[o.Name], values[web.KeptPrefix+o.Name])
		options[o.Name] = values[o.Name]
	}
	var run web.Address
	config, err := igml.ParseConfig(options)
	if err == nil {
		run, err = start(config, values)
	}
	if err != nil {
		return p.showRunForm(w, r, failure(r, err), pathID(r), refused(values, err), page)
	}
	return proceed(w, r, run, nil)
}

// optionalInt reads a form's whole number, which is 0 where the field is blank.
func optionalInt(values map[string]string, name string) (int, error) {
	n, err := strconv.Atoi(cmp.Or(strings.TrimSpace(values[name]), "0"))
	if err != nil {
		return 0, invalid(name, "%s must be a whole number, not %q", name, values[name])
	}
	return n, nil
}
