package premis

import (
	"strconv"
	"strings"

	"platen/internal/xmltree"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// rights returns a statement for each thing that the description says of rights, or nil.
// None has the basis "copyright": that needs a jurisdiction, which no field gives.
func (e *encoder) rights() *xmltree.Element {
	var statements []*xmltree.Element

	for _, code := range []string{"europeanaRights", "license", "rights", "accessRights", "rightsHolder"} {
		for i, v := range e.Description.Fields[code] {
			statement := e.statement(code+"/"+strconv.Itoa(i+1), basis(code, v)...)
			statements = append(statements, statement)
			if code == "rightsHolder" {
				statement.Add(e.link(party, v.Text(), "rightsholder"))
			}
		}
	}

	if day := e.Item.Embargo; day != "" {
		granted := xmltree.New("rightsGranted", xmltree.Text("act", dissemination.label), xmltree.Text("restriction", "Not before "+day),
			xmltree.New("termOfGrant", xmltree.Text("startDate", day)))
		statements = append(statements, e.statement("embargo", append(otherBasis("embargo", "", ""), granted)...))
	}

	return xmltree.Group("rights", statements...)
}

func (e *encoder) statement(name string, content ...*xmltree.Element) *xmltree.Element {
	return xmltree.New("rightsStatement", e.partID(name).as("rightsStatementIdentifier")).Add(content...).Add(e.itemID().as("linkingObjectIdentifier"))
}

var otherBases = map[string]string{
	"europeanaRights": "rights statement", "rights": "rights statement", "accessRights": "access rights", "rightsHolder": "rights holder",
}

func basis(code string, v record.Value) []*xmltree.Element {
	uri := profile.ReadRights(v).URI()

	for _, typed := range []string{v.URI, v.Value} {
		if address, ok := profile.WebURL(typed); ok && uri == "" {
			uri = address
		}
	}

	if code != "license" && !strings.HasPrefix(uri, "http://creativecommons.org/licenses/") {
		return otherBasis(otherBases[code], uri, v.Text())
	}

	return []*xmltree.Element{
		xmltree.Text("rightsBasis", "license"),
		xmltree.New("licenseInformation", documentation("licenseDocumentationIdentifier", uri), xmltree.Text("licenseTerms", v.Text())),
	}
}

func otherBasis(name, uri, note string) []*xmltree.Element {
	return []*xmltree.Element{
		xmltree.Text("rightsBasis", "other"),
		xmltree.New("otherRightsInformation",
			documentation("otherRightsDocumentationIdentifier", uri), xmltree.Text("otherRightsBasis", name), xmltree.Stated("otherRightsNote", note)),
	}
}

func documentation(name, uri string) *xmltree.Element {
	if uri == "" {
		return nil
	}

	return id{"URI", uri}.as(name)
}
