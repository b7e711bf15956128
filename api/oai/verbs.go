package oai

import (
	"context"
	"fmt"
	"strings"

	"platen/internal/ident"
	"platen/internal/xmltree"
	"platen/preservation/michael"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

const identifierNamespace = namespace + "oai-identifier"

func (e *endpoint) dispatch(ctx context.Context, r *request, a *answer) error {
	switch r.verb {
	case "Identify":
		return e.identify(ctx, a)
	case "ListMetadataFormats":
		return e.listFormats(ctx, r, a)
	case "ListSets":
		return e.listSets(ctx, r, a)
	case "GetRecord":
		return e.getRecord(ctx, r, a)
	default:
		return e.list(ctx, r, a)
	}
}

func (e *endpoint) identifier(id string) string { return "oai:" + e.repository.ID + ":" + id }

func (e *endpoint) identify(ctx context.Context, a *answer) error {
	name, err := e.public.Name(ctx)
	if err != nil {
		return err
	}

	sample := strings.Repeat("0", len(ident.New()))
	if e.recordType != "" {
		name += ": MICHAEL " + strings.ReplaceAll(string(e.recordType), "-", " ") + "s"
	}

	// Every id comes after a space, and a page that is not the first is not counted.
	anyOne := workflow.HeaderQuery{List: e.formats[0].list, Served: true, After: " ", Limit: 1}

	first, err := e.public.Harvest(ctx, workflow.HarvestQuery{HeaderQuery: anyOne, HeadersOnly: true})
	if err != nil {
		return fmt.Errorf("finding a sample identifier: %w", err)
	}

	if len(first.Entries) > 0 {
		sample = first.Entries[0].ID
	}

	scheme := xmltree.New("oai-identifier",
		xmltree.Text("scheme", "oai"), xmltree.Text("repositoryIdentifier", e.repository.ID),
		xmltree.Text("delimiter", ":"), xmltree.Text("sampleIdentifier", e.identifier(sample)),
	).Set("xmlns", identifierNamespace)

	a.children = []*xmltree.Element{
		xmltree.Text("repositoryName", name), xmltree.Text("baseURL", string(e.base)+e.path), xmltree.Text("protocolVersion", "2.0"),
		xmltree.Text("adminEmail", e.repository.AdminEmail), xmltree.Text("earliestDatestamp", e.repository.Since.Format(secondsLayout)),
		xmltree.Text("deletedRecord", "persistent"), xmltree.Text("granularity", "YYYY-MM-DDThh:mm:ssZ"), xmltree.Text("compression", "gzip"),
		xmltree.New("description", located(scheme, identifierNamespace, identifierNamespace+".xsd")),
	}

	return nil
}

// find returns the entry that an identifier has in a list.
func (e *endpoint) find(
	ctx context.Context, identifier string, list workflow.HarvestList, headerOnly bool,
) (found workflow.Harvested, ok bool, _ error) {
	id, ours := strings.CutPrefix(identifier, e.identifier(""))
	if !ours || !syntax[prefixArg].MatchString(id) {
		return found, false, nil
	}

	h, err := e.public.Harvest(ctx, workflow.HarvestQuery{HeaderQuery: workflow.HeaderQuery{List: list, ID: id, Limit: 1}, HeadersOnly: headerOnly})
	if err != nil || len(h.Entries) == 0 {
		return found, false, err
	}

	return h.Entries[0], true, nil
}

func unknown(identifier string) error {
	return refuse(idDoesNotExist, "Nothing has been published here as %.200q.", identifier)
}

func (e *endpoint) listFormats(ctx context.Context, r *request, a *answer) error {
	identifier := r.args[identifierArg]
	known := false

	for _, f := range e.formats {
		if identifier != "" {
			found, ok, err := e.find(ctx, identifier, f.list, true)
			if err != nil {
				return err
			}

			known = known || ok

			if !ok || found.Deleted {
				continue
			}
		}

		a.children = append(a.children, xmltree.New("metadataFormat",
			xmltree.Text(prefixArg, f.prefix), xmltree.Text("schema", f.schema), xmltree.Text("metadataNamespace", f.namespace)))
	}

	switch {
	case len(a.children) > 0:
		return nil
	case known:
		return refuse(noMetadataFormats, "%s has been withdrawn, and only its header is left.", identifier)
	default:
		return unknown(identifier)
	}
}

func (e *endpoint) getRecord(ctx context.Context, r *request, a *answer) error {
	identifier := r.args[identifierArg]

	f, err := e.format(r.args[prefixArg])
	if err != nil {
		return err
	}

	found, ok, err := e.find(ctx, identifier, f.list, false)
	if err != nil {
		return err
	}

	if !ok {
		return e.explainAbsence(ctx, identifier, f)
	}

	return e.addRecord(a, found, f)
}

// explainAbsence explains an item's absence from a format that not every item has.
func (e *endpoint) explainAbsence(ctx context.Context, identifier string, f format) error {
	found, ok, err := e.find(ctx, identifier, e.formats[0].list, false)
	if err != nil {
		return err
	}

	if !ok {
		return unknown(identifier)
	}

	reasons := []string{identifier + " cannot be given as " + f.prefix + "."}

	if found.Item != nil {
		for _, problem := range profile.CheckEDM(found.Item).Errors() {
			reasons = append(reasons, problem.Message)
		}
	}

	return refuse(cannotDisseminateFormat, "%s", strings.Join(reasons, " "))
}

func (e *endpoint) header(h workflow.Header) *xmltree.Element {
	header := xmltree.New("header", xmltree.Text(identifierArg, e.identifier(h.ID)), xmltree.Text("datestamp", h.Datestamp.Time().Format(secondsLayout)))

	if h.Collection != "" {
		header.Add(xmltree.Text("setSpec", h.Collection))
	}

	if h.Deleted {
		header.Set("status", "deleted")
	}

	return header
}

func (e *endpoint) addRecord(a *answer, h workflow.Harvested, f format) error {
	element := xmltree.New("record", e.header(h.Header))
	a.children = append(a.children, element)

	if h.Deleted {
		return nil
	}

	root, err := f.encode(h)
	if err != nil {
		return fmt.Errorf("encoding %s as %s: %w", h.ID, f.prefix, err)
	}

	element.Add(xmltree.New("metadata", located(root, f.namespace, f.schema)))

	return nil
}

func (e *endpoint) list(ctx context.Context, r *request, a *answer) error {
	at, err := e.positionOf(r)
	if err != nil {
		return err
	}

	f, err := e.format(at.Prefix)
	if err != nil {
		return err
	}

	if at.Set != "" && e.recordType != "" {
		return refuse(noSetHierarchy, "This endpoint has no sets.")
	}

	query := workflow.HeaderQuery{
		List: f.list, Collection: at.Set, From: timeOf(at.From), Before: timeOf(at.Before), After: at.After, Limit: e.repository.PageSize,
	}

	h, err := e.public.Harvest(ctx, workflow.HarvestQuery{HeaderQuery: query, HeadersOnly: r.verb == "ListIdentifiers"})
	if err != nil {
		return err
	}

	a.at = h.At

	if len(h.Entries) == 0 {
		return refuse(noRecordsMatch, "No record matches.")
	}

	for _, entry := range h.Entries {
		if r.verb == "ListIdentifiers" {
			a.children = append(a.children, e.header(entry.Header))
		} else if err := e.addRecord(a, entry, f); err != nil {
			return err
		}
	}

	a.children = append(a.children, e.resumption(r.verb, at, len(h.Entries), nextAfter(h), h.Total))

	return nil
}

func nextAfter(h workflow.Harvest) string {
	if !h.More {
		return ""
	}

	return h.Entries[len(h.Entries)-1].ID
}

func (e *endpoint) listSets(ctx context.Context, r *request, a *answer) error {
	at, err := e.positionOf(r)
	if err != nil {
		return err
	}

	if e.recordType != "" {
		return refuse(noSetHierarchy, "This endpoint has no sets.")
	}

	query := workflow.HeaderQuery{List: workflow.HarvestList(record.DigitalCollection), Served: true, After: at.After, Limit: e.repository.PageSize}

	h, err := e.public.Harvest(ctx, workflow.HarvestQuery{HeaderQuery: query})

	switch {
	case err != nil:
		return err
	case len(h.Entries) == 0 && at.After != "":
		return refuse(badResumptionToken, "The remaining sets have been withdrawn; list them again.")
	case len(h.Entries) == 0:
		return refuse(noSetHierarchy, "No collection has been published yet.")
	}

	for _, entry := range h.Entries {
		a.children = append(a.children, xmltree.New(setArg,
			xmltree.Text("setSpec", entry.ID), xmltree.Text("setName", entry.Record.Record.Title().Text()),
			xmltree.New("setDescription", michael.DublinCore(*entry.Record))))
	}

	a.children = append(a.children, e.resumption(r.verb, at, len(h.Entries), nextAfter(h), h.Total))

	return nil
}
