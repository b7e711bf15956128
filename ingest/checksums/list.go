package checksums

import (
	"fmt"
	"path"
	"regexp"
	"strings"

	"platen/ingest/textfile"
	"platen/preservation/record"
)

// Line is what a list states about one file.
type Line struct {
	Number   int
	Name     string // as written; empty where a sidecar holds the value alone
	Checksum record.Checksum
}

// List is a checksum list or a sidecar.
type List struct {
	Path  string // in the delivery
	Lines []Line

	inCodePage bool // the letters outside ASCII may have been misread
}

// The lines that tools write.
var (
	plainLine    = regexp.MustCompile(`^(\\?)([0-9A-Fa-f]{32,128})(?:(?: \*|[ \t]+)(.+))?$`)              // md5sum
	taggedLine   = regexp.MustCompile(`^(\\?)([\w/-]+) ?\((.*)\) ?= ?([0-9A-Fa-f]+)$`)                    // md5sum --tag, BSD, OpenSSL
	tableLine    = regexp.MustCompile(`^([\w-]+) +([0-9A-Fa-f]{32,128}) +(.+)$`)                          // Get-FileHash
	propertyLine = regexp.MustCompile(`^(Algorithm|Hash|Path) *: (.*)$`)                                  // Get-FileHash | Format-List
	reversedLine = regexp.MustCompile(`^(.*?[^\s:=,;])[\s:=,;]+([0-9A-Fa-f]{32,128})$`)                   // the name first
	certutilLine = regexp.MustCompile(`^(?i:(MD5|SHA\d+)[ -]hash \pL+|hash (MD5|SHA\d+) \pL+) (.+?) ?:$`) // in English and other languages
	spacedValue  = regexp.MustCompile(`^[0-9A-Fa-f]{2}(?: [0-9A-Fa-f]{2})+$`)                             // certutil before Windows 10
	anyValue     = regexp.MustCompile(`[0-9A-Fa-f]{16}`)
	noise        = regexp.MustCompile(`^(?:$|[#;]|//|CertUtil: -hashfile|Algorithm +Hash +Path$|[- ]+$|[,"\s]+$|(?i:sep=.$))`)

	// otherAlgorithm is in the name of a list whose values are as long as those of an algorithm that Platen knows.
	otherAlgorithm = regexp.MustCompile(`(?i)sha3[-_]|blake|b2sum|b3sum|ripemd|xxh`)

	lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	unescape = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r")
)

// Parse reads a list as md5sum and its kin, certutil or Get-FileHash wrote it.
// With an error, which names the first line at fault, it returns the other lines.
func Parse(listPath string, data []byte) (List, error) {
	content, encoding, err := textfile.Decode(data, "")
	if err != nil {
		// Each byte that is not UTF-8 becomes U+FFFD, and such a name is matched by the rest of it.
		content = string([]rune(string(data)))
		encoding = ""
	}

	p := &parser{list: List{Path: listPath, inCodePage: !strings.HasPrefix(encoding, "utf-")}}
	if otherAlgorithm.MatchString(path.Base(listPath)) {
		return p.list, fmt.Errorf("%s is in an algorithm that Platen cannot compute; make it with sha256sum", listPath)
	}

	for line := range strings.SplitSeq(lineEnds.Replace(content), "\n") {
		p.number++
		p.read(line)
		p.sawValue = p.sawValue || anyValue.MatchString(line)
	}

	if p.pending != (pending{}) {
		p.fail("ends before a checksum and its file are both given")
	}

	if len(p.list.Lines) == 0 && p.err == nil {
		p.err = fmt.Errorf("%s holds no checksum; make it again, or leave it out", listPath)
	}

	return p.list, p.err
}

// pending is what the earlier lines of an entry that takes several have given.
type pending struct{ algorithm, value, name string }

type parser struct {
	list    List
	number  int
	err     error
	pending pending
	wrapped bool // the last line was a property, which PowerShell folds at the window's edge
	columns *columns

	sawValue bool // an earlier line has something like a checksum
}

func (p *parser) read(raw string) {
	// Lists that were joined end to end have a byte-order mark at each joint, and DOS ends a file with ^Z.
	line := strings.TrimSpace(strings.Trim(raw, "\ufeff\x1a"))

	if p.wrapped && line != "" && strings.HasPrefix(raw, "   ") {
		p.unfold(raw)

		return
	}
	p.wrapped = false

	switch {
	case noise.MatchString(line):
	case p.columns != nil:
		p.readRow(line)
	case p.readWhole(line), p.readPart(line):
	case p.readHeadings(line):
		if !p.sawValue {
			p.err = nil // what stood above the headings was a title
		}
	default:
		if m := reversedLine.FindStringSubmatch(line); m != nil {
			p.add("", m[2], m[1])
		} else {
			p.fail("is not a checksum and a file's name")
		}
	}
}

// readWhole reads a line that ends an entry.
func (p *parser) readWhole(line string) bool {
	name := func(escaped, written string) string {
		if escaped != "" {
			return unescape.Replace(written)
		}

		return written
	}

	if spacedValue.MatchString(line) {
		line = strings.ReplaceAll(line, " ", "")
	}

	if m := plainLine.FindStringSubmatch(line); m != nil {
		if m[3] == "" {
			p.add(p.pending.algorithm, m[2], p.pending.name)
		} else {
			p.add("", m[2], name(m[1], m[3]))
		}
	} else if m := taggedLine.FindStringSubmatch(line); m != nil {
		p.add(m[2], m[4], name(m[1], m[3]))
	} else if m := tableLine.FindStringSubmatch(line); m != nil {
		p.add(m[1], m[2], m[3])
	} else {
		return false
	}

	return true
}

// readPart reads a line of an entry that takes several.
func (p *parser) readPart(line string) bool {
	if m := certutilLine.FindStringSubmatch(line); m != nil {
		if p.pending != (pending{}) {
			p.fail("follows a file that has no checksum")
		}
		p.pending = pending{algorithm: m[1] + m[2], name: m[3]}

		// Before Windows 10 the line reads "MD5 hash of file a.tif:".
		if strings.Contains(line, " hash of file ") {
			p.pending.name = strings.TrimPrefix(m[3], "file ")
		}

		return true
	}

	m := propertyLine.FindStringSubmatch(line)
	if m == nil {
		return false
	}

	switch p.wrapped = true; m[1] {
	case "Algorithm":
		p.pending.algorithm = m[2]
	case "Hash":
		p.pending.value = m[2]
	default:
		p.add(p.pending.algorithm, p.pending.value, m[2])
	}

	return true
}

func (p *parser) unfold(rest string) {
	rest = strings.TrimSpace(rest)
	if p.pending.value != "" {
		p.pending.value += rest
	} else if n := len(p.list.Lines); n > 0 {
		p.list.Lines[n-1].Name += rest
	}
}

func (p *parser) add(spelled, value, name string) {
	algorithm := AlgorithmOf(value)
	p.pending = pending{}

	if name == "-" { // the tool read its standard input
		name = ""
	}

	switch {
	case spelled != "" && Algorithm(spelled) == "":
		p.fail(fmt.Sprintf("is in %.20s, which Platen cannot compute", spelled))
	case algorithm == "" || (spelled != "" && Algorithm(spelled) != algorithm):
		p.fail(fmt.Sprintf("has a value of %d characters, which is not a whole checksum", len(value)))
	case strings.HasSuffix(name, "...") || strings.HasSuffix(name, "…"):
		p.fail("has a path that PowerShell cut short, as it does without Export-Csv")
	default:
		stated := record.Checksum{Algorithm: algorithm, Value: strings.ToLower(value), Source: p.list.Path}
		p.list.Lines = append(p.list.Lines, Line{Number: p.number, Name: name, Checksum: stated})
	}
}

func (p *parser) fail(reason string) {
	if p.err == nil {
		p.err = fmt.Errorf("line %d of %s %s; make the list again", p.number, p.list.Path, reason)
	}
}
