package ingest

// Omission is a file that was not taken, and why.
type Omission struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}
