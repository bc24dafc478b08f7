package format

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"time"
)

// DefaultTUBaseURL is where the TUDataset collection publishes its archives.
const DefaultTUBaseURL = "https://www.chrsmrrs.com/graphkerneldatasets"

const fetchTimeout = 10 * time.Minute

var tuName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,99}$`)

// FetchTU downloads baseURL/name.zip into memory, for Read. The name can hold
// only letters, digits, "_" and "-", so it cannot lead away from baseURL. A nil
// client is http.DefaultClient. Failures are an *Error, unless ctx ended.
func FetchTU(ctx context.Context, client *http.Client, baseURL, name string) (File, error) {
	if !tuName.MatchString(name) {
		return File{}, optionError("name", "%q is not a TUDataset's name, which has only letters, digits, _ and -, as in PTC_MR", clip(name))
	}
	base, err := url.Parse(baseURL)
	if err != nil || base.Host == "" || base.Scheme != "http" && base.Scheme != "https" {
		return File{}, errorAt("", 0, "the base address for TUDatasets is not an http or https address")
	}
	data, err := download(ctx, cmp.Or(client, http.DefaultClient), base.JoinPath(name+".zip"), name)
	if err != nil {
		return File{}, cmp.Or(context.Cause(ctx), err)
	}
	return File{Name: name + ".zip", Reader: bytes.NewReader(data)}, nil
}

func download(ctx context.Context, client *http.Client, address *url.URL, name string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	failed := func(err error) error {
		if wrapped, ok := errors.AsType[*url.Error](err); ok {
			err = wrapped.Err // without the address, which may hold a secret
		}
		return errorAt("", 0, "%s could not be downloaded from %s: %v", name, address.Host, err)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, failed(err)
	}
	response, err := client.Do(request)
	if err != nil {
		return nil, failed(err)
	}
	defer response.Body.Close()
	tooLarge := pastSize(name+".zip", 0, MaxUploadBytes, "a download")
	switch {
	case response.StatusCode == http.StatusNotFound:
		return nil, optionError("name", "%s has no dataset named %s; letter case matters", address.Host, name)
	case response.StatusCode != http.StatusOK:
		return nil, failed(errors.New("it answered " + clip(response.Status)))
	case response.ContentLength > MaxUploadBytes:
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(response.Body, MaxUploadBytes+1))
	switch {
	case err != nil:
		return nil, failed(err)
	case len(data) > MaxUploadBytes:
		return nil, tooLarge
	case !bytes.HasPrefix(data, []byte("PK")):
		return nil, failed(errors.New("its answer is not a zip archive"))
	}
	return data, nil
}
