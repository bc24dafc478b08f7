package guard

import (
	"io"
	"mime"
	"net/http"
	"slices"
	"time"

	"github.com/dustin/go-humanize"
)

// writeChunk is how much of a reply a client must take within the stall timeout.
const writeChunk = 64 << 10

// Limits bounds what one request may hold. The timeouts are kept here, not in
// http.Server, whose fixed ones would cut off event streams and long predictions.
type Limits struct {
	// UploadBytes bounds a multipart body, and BodyBytes any other.
	UploadBytes, BodyBytes int64
	// Stall is how long a client may send nothing of its body, or take nothing of the reply.
	Stall time.Duration
	// Body is how long a whole body may take to arrive.
	Body time.Duration
}

// TooLarge is the message for a body of more than limit bytes.
func TooLarge(limit int64) string {
	return "The request is larger than the limit of " + humanize.IBytes(uint64(limit)) + "."
}

// Limit applies the limits. A body that announces too great a length is refused unread.
func Limit(limits Limits, refuse Refuse) Middleware {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			control := http.NewResponseController(w)
			out := &pacedWriter{ResponseWriter: w, control: control, stall: limits.Stall}
			defer out.renew() // for what the server still has to flush

			size := limits.BodyBytes
			if media, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); media == "multipart/form-data" {
				size = limits.UploadBytes
			}
			if r.ContentLength != 0 {
				in := &pacedReader{
					ReadCloser: http.MaxBytesReader(w, r.Body, size),
					control:    control, stall: limits.Stall, end: time.Now().Add(limits.Body),
				}
				in.renew() // the server drains a body that the handler leaves unread
				r = r.WithContext(r.Context())
				r.Body = in
			}
			if r.ContentLength > size {
				w.Header().Set("Connection", "close")
				refuse(out, r, http.StatusRequestEntityTooLarge, TooLarge(size))
				return
			}
			next.ServeHTTP(out, r)
		})
	}
}

// pacedReader moves the connection's read deadline on before each read.
type pacedReader struct {
	io.ReadCloser
	control *http.ResponseController
	stall   time.Duration
	end     time.Time
	done    bool
}

func (p *pacedReader) renew() {
	_ = p.control.SetReadDeadline(time.Now().Add(min(p.stall, time.Until(p.end)))) // a recorder has no deadlines
}

func (p *pacedReader) Read(b []byte) (int, error) {
	// After the body the server reads on to notice a closed connection, and a
	// deadline that passed then would cancel the request.
	if !p.done {
		p.renew()
	}
	n, err := p.ReadCloser.Read(b)
	p.done = p.done || err != nil
	return n, err
}

// pacedWriter moves the connection's write deadline on before each write.
type pacedWriter struct {
	http.ResponseWriter
	control *http.ResponseController
	stall   time.Duration
}

func (p *pacedWriter) renew() {
	_ = p.control.SetWriteDeadline(time.Now().Add(p.stall)) // a recorder has no deadlines
}

func (p *pacedWriter) Write(b []byte) (int, error) {
	written := 0
	for chunk := range slices.Chunk(b, writeChunk) {
		p.renew()
		n, err := p.ResponseWriter.Write(chunk)
		written += n
		if err != nil {
			return written, err
		}
	}
	return written, nil
}

// FlushError is what http.ResponseController calls to flush.
func (p *pacedWriter) FlushError() error {
	p.renew()
	return p.control.Flush()
}

// Unwrap lets http.ResponseController reach the connection.
func (p *pacedWriter) Unwrap() http.ResponseWriter { return p.ResponseWriter }
