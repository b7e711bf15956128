// Package assets holds the style sheets, and the scripts if the npm step has built them.
package assets

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"time"
)

//go:embed static
var static embed.FS

// Prefix is the path under which the assets are served.
const Prefix = "/assets/"

// StyleSheet is the name of all the style sheets together.
const StyleSheet = "platen.css"

var files, version = load()

// load joins the style sheets in order of name, and derives a version from everything.
func load() (map[string][]byte, string) {
	files := map[string][]byte{}
	hash := sha256.New()

	_ = fs.WalkDir(static, "static", func(name string, entry fs.DirEntry, _ error) error {
		if entry.IsDir() {
			return nil
		}

		content, _ := static.ReadFile(name) // an embedded file can always be read

		name = path.Base(name)
		if path.Ext(name) == ".css" {
			name = StyleSheet
		}

		files[name] = append(files[name], content...)
		hash.Write(content)

		return nil
	})

	return files, fmt.Sprintf("%.6x", hash.Sum(nil))
}

// HasScripts reports whether this binary was built with the npm step.
func HasScripts() bool { return files["main.js"] != nil }

// Path returns where an asset is. It changes with the content, so browsers may keep an asset for good.
func Path(name string) string { return Prefix + version + "/" + name }

// Serve answers a request for an asset.
func Serve(w http.ResponseWriter, r *http.Request) {
	name := path.Base(r.URL.Path)
	if files[name] == nil {
		http.NotFound(w, r)

		return
	}

	if strings.HasSuffix(r.URL.Path, Path(name)) {
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}

	w.Header().Set("Content-Type", map[string]string{
		".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml",
	}[path.Ext(name)])
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(files[name]))
}
