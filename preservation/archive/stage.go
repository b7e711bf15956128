package archive

import (
	"fmt"
	"path"
	"regexp"
	"strings"

	"github.com/srerickson/ocfl-go"

	"platen/internal/text"
)

// contentSource tells ocfl-go where to find each content, by digest.
type contentSource struct {
	store    *storeFS
	contents map[string]Content
}

func stage(store *storeFS, contents []Content) (ocfl.DigestMap, contentSource) {
	state, source := ocfl.DigestMap{}, contentSource{store: store, contents: map[string]Content{}}

	for _, content := range contents {
		if content.Key == "" {
			content.SHA256 = content.Document.sha256
		}

		state[content.SHA256] = append(state[content.SHA256], content.Path)
		source.contents[content.SHA256] = content
	}

	return state, source
}

func (c contentSource) GetContent(sum string) (ocfl.FS, string) {
	switch content, ok := c.contents[sum]; {
	case !ok:
		return nil, ""
	case content.Key != "":
		return c.store, content.Key
	default:
		return documentFS{content.Document}, content.Path
	}
}

var (
	unportable     = regexp.MustCompile(`[\\:*?"<>|]|[. ]$`)
	reservedOnDOS  = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
	unsafeInAgents = regexp.MustCompile(`[^A-Za-z0-9._-]`)
)

// storedPaths maps each logical path to the one that its bytes are stored
// under. That is the same path, unless some file system could not hold it or
// could not tell it from another.
func storedPaths(contents []Content) map[string]string {
	const longestName = 240

	stored, taken := map[string]string{}, map[string]bool{}

	for i, content := range contents {
		dir, name := path.Split(content.Path)

		name = unportable.ReplaceAllString(name, "_")
		for reservedOnDOS.MatchString(name) || taken[text.Fold(dir+name)] {
			name = fmt.Sprintf("%d_%s", i+1, strings.ToValidUTF8(name[max(0, len(name)-longestName):], ""))
		}

		stored[content.Path] = dir + name
		taken[text.Fold(dir+name)] = true
	}

	return stored
}

func escapeAgent(name string) string {
	return unsafeInAgents.ReplaceAllStringFunc(name, func(unsafe string) string {
		return "%" + strings.ReplaceAll(fmt.Sprintf("% X", unsafe), " ", "%")
	})
}
