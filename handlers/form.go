package handlers

import (
	"net/http"
	"strings"

	"graphmetric/handlers/internal/problem"
	"graphmetric/handlers/internal/upload"
	"graphmetric/handlers/service"
	"graphmetric/web"
)

// formValues reads a posted form, multipart or not. The value of a file field is the file's content.
func formValues(r *http.Request) (map[string]string, error) {
	if strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/") {
		form, err := upload.Read(r)
		if err != nil {
			return nil, err
		}
		defer form.Close()
		return form.Values, nil
	}
	if err := r.ParseForm(); err != nil {
		return nil, invalid("", "the form cannot be read: %v", err)
	}
	values := map[string]string{}
	for name := range r.PostForm {
		values[name] = r.PostForm.Get(name)
	}
	return values, nil
}

// refused returns a form as it was sent, with what was wrong with it.
func refused(values map[string]string, err error) web.Form {
	return web.Form{Values: values, Problem: problem.Message(err), Culprit: service.AsError(err).Field}
}
