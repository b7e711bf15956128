package core

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"platen/preservation/record"
)

// The keys of single settings. They are stored, so they cannot change.
const (
	InstallationKey    = "id"
	NameKey            = "name"
	NationalProfileKey = "national profile"
	BaseURLKey         = "base url"

	// RebuildingKey is set while a catalogue is being filled, so that an interrupted rebuild can resume.
	RebuildingKey = "rebuilding"
)

// The key prefixes of what an administrator has defined. An id follows the prefix.
const (
	ProfileKey        = "profile "
	WorkflowKey       = "workflow "
	CaptureProfileKey = "capture profile "
	CatalogueKey      = "catalogue "
)

// The settings that are archived. Webhooks are not, because they hold secrets.
var (
	textSettings    = []string{NameKey, NationalProfileKey, BaseURLKey}
	definedSettings = []string{ProfileKey, WorkflowKey, CaptureProfileKey, CatalogueKey} // prefixes; the values are JSON
)

func isArchivedSetting(name string) bool {
	return slices.Contains(textSettings, name) || slices.ContainsFunc(definedSettings, func(kind string) bool { return strings.HasPrefix(name, kind) })
}

// SaveSetting stores a value as JSON.
func (tx *Tx) SaveSetting(name string, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return fmt.Errorf("encoding the setting %q: %w", name, err)
	}

	return tx.SaveTextSetting(name, string(encoded))
}

// SaveTextSetting stores a setting. A change to one that is archived adds an event.
func (tx *Tx) SaveTextSetting(name, value string) error {
	was, err := tx.Catalog.Fact(name)
	if err != nil || was == value {
		return err
	}

	if err := tx.Catalog.SetFact(name, value); err != nil {
		return err
	}

	switch {
	case name == BaseURLKey:
		return tx.RecordEvent(record.SubjectOfSettings, record.EventMoved, "The base URL is "+value)
	case isArchivedSetting(name):
		return tx.RecordEvent(record.SubjectOfSettings, record.EventConfigured, "Saved the "+name)
	default:
		return nil
	}
}

// DeleteSetting removes a setting. The removal of one that is archived adds an event.
func (tx *Tx) DeleteSetting(name string) error {
	if err := tx.Catalog.DeleteFact(name); err != nil || !isArchivedSetting(name) {
		return err
	}

	return tx.RecordEvent(record.SubjectOfSettings, record.EventConfigured, "Deleted the "+name)
}

// Setting decodes the setting with a key prefix and an id, or returns ErrNotFound.
func Setting[T any](tx *Tx, kind, name string) (value T, _ error) {
	encoded, err := tx.Catalog.Fact(kind + name)
	if err != nil {
		return value, err
	}

	if encoded == "" {
		return value, NotFound(strings.TrimSuffix(kind, " "), name)
	}

	if err := json.Unmarshal([]byte(encoded), &value); err != nil {
		return value, fmt.Errorf("reading the setting %q: %w", kind+name, err)
	}

	return value, nil
}

// Settings decodes every setting with a key prefix.
func Settings[T any](tx *Tx, kind string) ([]T, error) {
	encoded, err := tx.Catalog.Facts(kind)
	if err != nil {
		return nil, err
	}

	values := make([]T, len(encoded))
	for i := range encoded {
		if err := json.Unmarshal([]byte(encoded[i]), &values[i]); err != nil {
			return nil, fmt.Errorf("reading the settings that start with %q: %w", kind, err)
		}
	}

	return values, nil
}

// ArchivedSettings returns the settings that the archive keeps, as JSON.
func (tx *Tx) ArchivedSettings() (map[string]json.RawMessage, error) {
	stored, err := tx.Catalog.AllFacts()
	if err != nil {
		return nil, err
	}

	settings := map[string]json.RawMessage{}

	for name, value := range stored {
		if slices.Contains(textSettings, name) {
			settings[name], _ = json.Marshal(value) // it is a string
		} else if isArchivedSetting(name) {
			settings[name] = json.RawMessage(value)
		}
	}

	return settings, nil
}

// ReplaceArchivedSettings replaces the settings that the archive keeps, and adds no event.
func (tx *Tx) ReplaceArchivedSettings(settings map[string]json.RawMessage) error {
	stored, err := tx.Catalog.AllFacts()
	if err != nil {
		return err
	}

	for name := range stored {
		if !isArchivedSetting(name) {
			continue
		}

		if err := tx.Catalog.DeleteFact(name); err != nil {
			return err
		}
	}

	for name, encoded := range settings {
		if !isArchivedSetting(name) {
			continue
		}

		value := string(encoded)

		if slices.Contains(textSettings, name) {
			if err := json.Unmarshal(encoded, &value); err != nil {
				return fmt.Errorf("reading the archived setting %q: %w", name, err)
			}
		}

		if err := tx.Catalog.SetFact(name, value); err != nil {
			return err
		}
	}

	return nil
}

// TextSetting reads one setting in a transaction of its own. One that is not set is "".
func (env *Env) TextSetting(ctx context.Context, key string) (string, error) {
	return View(ctx, env, System(), func(tx *Tx) (string, error) { return tx.Catalog.Fact(key) })
}
