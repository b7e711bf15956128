package workflow

import (
	"encoding/json"
	"slices"
	"strings"

	"platen/preservation/record"
)

// The facts that are archived. Webhooks are not, because they hold secrets.
var (
	plainSettings   = []string{nameFact, nationalProfileFact, baseURLFact}
	definedSettings = []string{profileFact, workflowFact, captureProfileFact, catalogueFact} // starts of names; the values are JSON
)

func isArchivedFact(name string) bool {
	return slices.Contains(plainSettings, name) || slices.ContainsFunc(definedSettings, func(kind string) bool { return strings.HasPrefix(name, kind) })
}

func (s *session) setFact(name string, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}

	return s.setPlainFact(name, string(encoded))
}

func (s *session) setPlainFact(name, value string) error {
	if was, err := s.tx.Fact(name); err != nil || was == value {
		return err
	}

	if err := s.tx.SetFact(name, value); err != nil || !isArchivedFact(name) {
		return err
	}

	if name == baseURLFact {
		return s.note(record.SubjectOfSettings, record.EventMoved, "The base URL is "+value)
	}

	return s.note(record.SubjectOfSettings, record.EventConfigured, "Saved the "+name)
}

func (s *session) deleteFact(name string) error {
	if err := s.tx.DeleteFact(name); err != nil || !isArchivedFact(name) {
		return err
	}

	return s.note(record.SubjectOfSettings, record.EventConfigured, "Deleted the "+name)
}

func factAs[T any](s *session, kind, name string) (value T, _ error) {
	encoded, err := s.tx.Fact(kind + name)
	if err == nil && encoded == "" {
		err = notFound(kind[:len(kind)-1], name)
	}

	if err == nil {
		err = json.Unmarshal([]byte(encoded), &value)
	}

	return value, err
}

func factsAs[T any](s *session, kind string) ([]T, error) {
	encoded, err := s.tx.Facts(kind)

	values := make([]T, len(encoded))
	for i := range encoded {
		if err == nil {
			err = json.Unmarshal([]byte(encoded[i]), &values[i])
		}
	}

	return values, err
}

func (s *session) archivedSettings() (map[string]json.RawMessage, error) {
	facts, err := s.tx.AllFacts()

	settings := map[string]json.RawMessage{}

	for name, value := range facts {
		if slices.Contains(plainSettings, name) {
			settings[name], _ = json.Marshal(value) // it is a string
		} else if isArchivedFact(name) {
			settings[name] = json.RawMessage(value)
		}
	}

	return settings, err
}

// putSettings replaces the archived facts.
func (s *session) putSettings(settings map[string]json.RawMessage) error {
	facts, err := s.tx.AllFacts()

	for name := range facts {
		if err == nil && isArchivedFact(name) {
			err = s.tx.DeleteFact(name)
		}
	}

	for name, encoded := range settings {
		value := string(encoded)
		if err == nil && slices.Contains(plainSettings, name) {
			err = json.Unmarshal(encoded, &value)
		}

		if err == nil && isArchivedFact(name) {
			err = s.tx.SetFact(name, value)
		}
	}

	return err
}
