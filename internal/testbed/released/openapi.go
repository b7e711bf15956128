package released

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// severities overrides oasdiff's levels. Clients read optional keys too, and a list of states or event types may grow.
const severities = `response-optional-property-removed err
response-property-enum-value-added info
`

// BrokenOperations lists the errors and warnings of `oasdiff breaking` for two OpenAPI documents. It writes its inputs to dir.
func BrokenOperations(ctx context.Context, dir string, before, now []byte) ([]string, error) {
	for name, content := range map[string][]byte{"before.json": before, "now.json": now, "severities.txt": []byte(severities)} {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			return nil, fmt.Errorf("writing an input of oasdiff: %w", err)
		}
	}

	var complaints bytes.Buffer

	oasdiff := exec.CommandContext(ctx, "oasdiff", "breaking", "before.json", "now.json", "--severity-levels", "severities.txt", "--format", "json")
	oasdiff.Dir, oasdiff.Stderr = dir, &complaints

	output, err := oasdiff.Output()
	if err != nil {
		return nil, fmt.Errorf("running oasdiff: %w: %s", err, &complaints)
	}

	var changes []struct{ ID, Operation, Path, Text string }

	if err := json.Unmarshal(output, &changes); err != nil {
		return nil, fmt.Errorf("reading the report of oasdiff: %w", err)
	}

	var broken []string
	for _, c := range changes {
		broken = append(broken, fmt.Sprintf("%s %s: %s (%s)", c.Operation, c.Path, c.Text, c.ID))
	}

	return broken, nil
}
