package record

// Vocabulary is a list of terms that is offered for some fields.
type Vocabulary struct {
	ID     string   `json:"id"`
	Title  string   `json:"title"`
	Fields []string `json:"fields" doc:"The codes of item fields, and of record fields as record:CODE"`
	Terms  int      `json:"terms"`
}

// Term is an entry of a vocabulary. A value that was chosen from it has its URI.
type Term struct {
	URI          string   `json:"uri"`
	Labels       []Value  `json:"labels" doc:"The preferred label in each language"`
	Alternatives []Value  `json:"alternatives,omitempty"`
	Notes        []Value  `json:"notes,omitempty"`
	Broader      []string `json:"broader,omitempty"`
	Matches      []string `json:"matches,omitempty" doc:"The same concept in other vocabularies"`

	Begin string `json:"begin,omitempty" doc:"A birth, or the start of a period"`
	End   string `json:"end,omitempty"`

	Latitude  *float64 `json:"latitude,omitempty"`
	Longitude *float64 `json:"longitude,omitempty"`
}
