package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

// SettingsInput replaces the settings of a digital collection. One that is left out gets its default.
type SettingsInput struct {
	Profile        string      `json:"profile,omitempty" doc:"mdc, europeana, dc or one of the institution's own; mdc by default"`
	Language       string      `json:"language,omitempty" doc:"Of derived text; en by default"`
	Defaults       FieldsInput `json:"defaults,omitempty" doc:"Values for the items that have none of their own"`
	CaptureProfile string      `json:"captureProfile,omitempty" doc:"One of /capture-profiles; none by default"`
	Workflow       string      `json:"workflow,omitempty" doc:"simple, reviewed or one of the institution's own; simple by default"`
	ReviewSample   int         `json:"reviewSample,omitempty" doc:"The percentage of files that a reviewer looks at; by default the workflow's"`
	DataProvider   string      `json:"dataProvider,omitempty" doc:"A name or an institution's id; by default the one responsible institution"`
	Provider       string      `json:"provider,omitempty" doc:"The aggregator; by default the data provider"`

	PublicMasters bool `json:"publicMasters,omitempty" doc:"Whether anyone may download the masters of published items"`
	MaxImageSide  int  `json:"maxImageSide,omitempty" doc:"The longest side, in pixels, at which the public gets a page; by default its full size"`

	Columns  any `json:"columns,omitempty" readOnly:"true"`
	Problems any `json:"problems,omitempty" readOnly:"true"`
}

func (s *server) addSettings() {
	const path = "/records/{id}/settings"

	handle(s, route{method: http.MethodGet, path: path, id: "get-settings", summary: "Read a collection's settings"}, s.getSettings)
	handle(s, route{method: http.MethodPut, path: path, id: "save-settings", summary: "Replace a collection's settings"}, s.saveSettings)
	handle(s, route{method: http.MethodPut, path: path + "/columns", id: "save-columns", summary: "Replace the mapping of its sheets"}, s.saveColumns)
}

func settingsReply(v *workflow.SettingsView, err error) (*versioned[schema.CollectionSettings], error) {
	if err != nil {
		return nil, err
	}

	return &versioned[schema.CollectionSettings]{ETag: etag(v.Revision), Body: schema.CollectionSettingsOf(v)}, nil
}

func (s *server) getSettings(ctx context.Context, by account.User, in *IDParam) (*versioned[schema.CollectionSettings], error) {
	return settingsReply(s.service.Settings(ctx, by, in.ID))
}

func (s *server) saveSettings(ctx context.Context, by account.User, in *struct {
	ChangeParams
	Body SettingsInput
},
) (*versioned[schema.CollectionSettings], error) {
	return settingsReply(s.service.SaveSettings(ctx, by, in.edit(), in.ID, record.Settings{
		Profile: in.Body.Profile, Language: in.Body.Language, Defaults: record.Fields(in.Body.Defaults),
		CaptureProfile: in.Body.CaptureProfile, Workflow: in.Body.Workflow, ReviewSample: in.Body.ReviewSample,
		DataProvider: in.Body.DataProvider, Provider: in.Body.Provider,
		PublicMasters: in.Body.PublicMasters, MaxImageSide: in.Body.MaxImageSide,
	}))
}

func (s *server) saveColumns(ctx context.Context, by account.User, in *struct {
	ChangeParams
	Body map[string]string `doc:"Maps a heading to a field's code, perhaps with [language]; to id, localId or file; or to nothing"`
},
) (*versioned[schema.CollectionSettings], error) {
	return settingsReply(s.service.SaveMapping(ctx, by, in.edit(), in.ID, in.Body))
}
