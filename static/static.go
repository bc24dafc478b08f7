// Package static holds the style sheet, the script and the icon of the pages.
package static

import "embed"

// Files are served under /static/.
//
//go:embed style.css script.js icon.svg
var Files embed.FS
