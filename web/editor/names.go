package editor

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// Name returns the label of a key: a field of a dictionary, perhaps in a group, a setting, or a property of an item.
func Name(ctx context.Context, fields *profile.Dictionary, key string) string {
	key = strings.TrimPrefix(key, "settings.")

	if code, ok := strings.CutPrefix(key, "defaults."); ok {
		return ui.T(ctx, "Default values") + ": " + Name(ctx, profile.ItemFields(), code)
	}

	if group, rest, ok := strings.Cut(key, "["); ok {
		index, code, _ := strings.Cut(rest, "].")
		n, _ := strconv.Atoi(index)

		return SectionName(ctx, group) + " " + strconv.Itoa(n+1) + ": " + Name(ctx, fields, code)
	}

	field := fields.Get(key)
	if field != nil {
		return field.Label(ui.Lang(ctx))
	}

	return cmp.Or(map[string]string{
		"localId": ui.T(ctx, "Local id"), "physicalCollection": ui.T(ctx, "Physical collection"), "embargo": ui.T(ctx, "Embargo until"),
		"status": ui.T(ctx, "Status"), "profile": ui.T(ctx, "Profile"), "workflow": ui.T(ctx, "Workflow"),
		"captureProfile": ui.T(ctx, "Capture profile"), "reviewSample": ui.T(ctx, "Percentage of files to review"),
		"dataProvider": ui.T(ctx, "Data provider"), "provider": ui.T(ctx, "Aggregator"), "columns": ui.T(ctx, "Columns"),
		"publicMasters": ui.T(ctx, "Anyone may download the masters"), "maxImageSide": ui.T(ctx, "Longest side of public images, in pixels"),
	}[key], key)
}

// SectionName returns the heading of a section or a group of a MICHAEL record.
func SectionName(ctx context.Context, name string) string {
	return cmp.Or(map[string]string{
		"identification": ui.T(ctx, "Identification"), "description": ui.T(ctx, "Description"), "subject": ui.T(ctx, "Subject"),
		"illustration": ui.T(ctx, "Illustration"), "address": ui.T(ctx, "Postal address"), "communication": ui.T(ctx, "Communication"),
		"contact": ui.T(ctx, "Contact"), "access-conditions": ui.T(ctx, "Access conditions"), "technical": ui.T(ctx, "Technical details"),
		"access-location": ui.T(ctx, "Access location"), "progress": ui.T(ctx, "Progress"),
	}[name], name)
}

// ItemTitle returns what an item is called among staff.
func ItemTitle(ctx context.Context, v *workflow.ItemView) string {
	return CardTitle(ctx, &workflow.Card{Item: v.Item, Description: v.Description})
}

// CardTitle is ItemTitle in a list.
func CardTitle(ctx context.Context, c *workflow.Card) string {
	return ui.ItemTitle(ctx, c.Description, cmp.Or(c.Item.LocalID, ui.T(ctx, "Untitled"))).Text()
}

// ItemTabs leads to the pages that every item has. current is the path of one below the item's, and query ends each address.
func ItemTabs(ctx context.Context, id, current, query string) (tabs []ui.Link) {
	for _, tab := range [][2]string{{"", ui.T(ctx, "Description")}, {"/pages", ui.T(ctx, "Pages")}, {"/history", ui.T(ctx, "History")}} {
		tabs = append(tabs, ui.Link{Label: tab[1], URL: ui.To(ctx, "/staff/items", id) + tab[0] + query, Current: tab[0] == current})
	}

	return tabs
}

// Exports returns the links to the XML exports of an item or a collection, whose address in the API is given.
func Exports(address string) []ui.Link {
	return []ui.Link{
		{Label: "Dublin Core", URL: address + "/export/dc"}, {Label: "Qualified DC", URL: address + "/export/qdc"},
		{Label: "EDM", URL: address + "/export/edm"}, {Label: "ESE", URL: address + "/export/ese"}, {Label: "METS", URL: address + "/export/mets"},
		{Label: "PREMIS", URL: address + "/export/premis"},
	}
}

func titles(ctx context.Context, records []*record.Record) string {
	names := make([]string, len(records))
	for i, r := range records {
		names[i] = ui.Title(ctx, r)
	}

	return strings.Join(names, ", ")
}
