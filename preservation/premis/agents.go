package premis

import "platen/internal/xmltree"

// agentKind is the first part of an agent's identifier, so that a person and a program of one name stay two.
type agentKind string

const (
	user     agentKind = "user"
	software agentKind = "software"
	device   agentKind = "device"
	tool     agentKind = "tool"  // a device or a program
	party    agentKind = "party" // a person or a body: the name alone does not say which
)

var agentTypes = map[agentKind]string{user: "person", software: "software", device: "hardware"}

// ownNames are the names under which no one person acts, with what they are.
var ownNames = map[string]string{"platen": "software", "hot folder": "software", "operator": ""}

// link states an agent if it is new, and returns a link to it in a role. Without a name there is none.
func (e *encoder) link(kind agentKind, name, role string) *xmltree.Element {
	if name == "" {
		return nil
	}

	identifier := local(string(kind) + "/" + name)

	if !e.named[identifier.value] {
		agentType := agentTypes[kind]
		if own, found := ownNames[name]; found && kind == user {
			agentType = own
		}

		e.named[identifier.value] = true
		e.agents = append(e.agents,
			xmltree.New("agent", identifier.as("agentIdentifier"), xmltree.Text("agentName", name), xmltree.Stated("agentType", agentType)))
	}

	return identifier.as("linkingAgentIdentifier").Add(xmltree.Text("linkingAgentRole", role))
}
