package record

// Checksum is what someone states that a file's bytes hash to.
type Checksum struct {
	Algorithm string `json:"algorithm" enum:"md5,sha-1,sha-224,sha-256,sha-384,sha-512"`
	Value     string `json:"value" doc:"In hexadecimal"`
	Source    string `json:"source,omitempty" doc:"The list that states it"`
}
