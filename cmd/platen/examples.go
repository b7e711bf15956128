package main

import (
	"strings"

	"github.com/spf13/cobra"
)

// examples holds what --help shows of each command, by its path. A command that only holds others shows the first of each.
var examples = map[string][]string{
	"platen": {
		`platen serve --demo`,
		`platen upload box-12 --collection ES-DC-maps --wait`,
		`platen export --collection ES-DC-maps --format edm --out maps-edm.zip`,
	},
	"platen help":    {`platen help batch assign`},
	"platen version": {`platen version`},

	"platen completion bash":       {`source <(platen completion bash)`},
	"platen completion zsh":        {`source <(platen completion zsh)`},
	"platen completion fish":       {`platen completion fish | source`},
	"platen completion powershell": {`platen completion powershell | Out-String | Invoke-Expression`},

	"platen serve":  {`platen serve --demo`, `platen serve --data /var/lib/platen --base-url https://digital.example.org`},
	"platen worker": {`platen worker --database postgres://platen@db/platen --storage s3://archive/platen --base-url https://digital.example.org`},
	"platen doctor": {`platen doctor`, `platen doctor --data /var/lib/platen --base-url https://digital.example.org`},

	"platen inspect": {`platen inspect p001.tif`, `platen inspect --json scans/*`},
	"platen upload": {
		`platen upload box-12 --collection ES-DC-maps --producer "North Studio" --wait`,
		`platen upload manuscripts.zip --collection ES-DC-mss --grouping "{item}_{page}"`,
	},
	"platen declare":      {`platen declare crop --batch ID --at 2026-03-02 --tool "ScanTailor 1.0" --note "To a margin of 5 mm"`},
	"platen pages list":   {`platen pages list ITEM`},
	"platen pages order":  {`platen pages order ITEM cover.tif 0001.tif 0002.tif`, `platen pages order ITEM`},
	"platen pages number": {`platen pages number ITEM --style roman --to 0008.tif`, `platen pages number ITEM --style folio --from 0009.tif`},

	"platen batch list":     {`platen batch list --collection ES-DC-maps --step review`},
	"platen batch show":     {`platen batch show BATCH`},
	"platen batch receipt":  {`platen batch receipt BATCH > receipt.csv`},
	"platen batch pages":    {`platen batch pages BATCH`},
	"platen batch complete": {`platen batch complete BATCH review`},
	"platen batch reopen":   {`platen batch reopen BATCH describe --reason "The dates are wrong"`},
	"platen batch assign":   {`platen batch assign BATCH review --to quality --due 2026-12-31`},
	"platen batch check":    {`platen batch check BATCH`},
	"platen tasks":          {`platen tasks`},
	"platen rescans":        {`platen rescans`},
	"platen accept":         {`platen accept FILE --reason "The stain is on the original"`},
	"platen send-back":      {`platen send-back FILE --reason "Gutter cut off"`},
	"platen report":         {`platen report --by studio,month --from 2026-01`},

	"platen import": {
		`platen import maps.xlsx --collection ES-DC-maps --dry-run`,
		`platen import maps.csv --collection ES-DC-maps --map "Signatura=identifier" --save-mapping`,
	},
	"platen edit": {
		`platen edit --collection ES-DC-maps --missing language --set language=cat --dry-run`,
		`platen edit --collection ES-DC-maps --all --find Barna --with Barcelona --in subject`,
	},
	"platen undo":    {`platen undo EDIT --dry-run`},
	"platen fetch":   {`platen fetch ITEM b1802433 --catalogue union`},
	"platen search":  {`platen search colleccio --collection ES-DC-maps --century 19 --missing subject`},
	"platen propose": {`platen propose --collection ES-DC-maps --accept size,start-date,end-date`},

	"platen publish":   {`platen publish --collection ES-DC-maps --all`},
	"platen europeana": {`platen europeana --collection ES-DC-maps`},
	"platen export": {
		`platen export --collection ES-DC-maps --format michael --out maps.xml`,
		`platen export --collection ES-DC-maps --format edm --out maps-edm.zip`,
		`platen export --collection ES-DC-maps --format bag --out maps-bag`,
	},

	"platen vocabulary load":        {`platen vocabulary load lemac lemac.rdf --field subject --field record:subject`},
	"platen profile load":           {`platen profile load photographs.yaml`},
	"platen profile list":           {`platen profile list`},
	"platen profile remove":         {`platen profile remove photographs`},
	"platen workflow load":          {`platen workflow load two-reviews.yaml`},
	"platen workflow list":          {`platen workflow list`},
	"platen workflow remove":        {`platen workflow remove two-reviews`},
	"platen capture-profile load":   {`platen capture-profile load glass-plates.yaml`},
	"platen capture-profile list":   {`platen capture-profile list`},
	"platen capture-profile remove": {`platen capture-profile remove glass-plates`},

	"platen webhook add":    {`platen webhook add opac https://opac.example.org/platen --events 'item.published,batch.*'`},
	"platen webhook list":   {`platen webhook list`},
	"platen webhook test":   {`platen webhook test opac`},
	"platen webhook remove": {`platen webhook remove opac`},
	"platen jobs list":      {`platen jobs list`},
	"platen jobs retry":     {`platen jobs retry 412`, `platen jobs retry --all`},

	"platen audit":         {`platen audit`, `platen audit --repair --json`},
	"platen fixity":        {`platen fixity`},
	"platen replica reset": {`platen replica reset /mnt/second/platen`},
	"platen purge":         {`platen purge 01jf3k8w5m2x9q4r7t6y0b1c2d --reason "Court order 2026/118" --yes`},
	"platen backup":        {`platen backup --data /var/lib/platen --out platen.backup`},
	"platen restore": {
		`platen restore platen.backup --data /var/lib/platen`,
		`platen restore platen.backup --database postgres://platen@db/platen --storage s3://archive/platen`,
	},
	"platen rebuild": {
		`platen rebuild --data /var/lib/platen`,
		`platen rebuild --database postgres://platen@db/platen --storage s3://archive/platen`,
	},

	"platen user add":     {`platen user add head --role admin`, `platen user add north-studio --role studio --collection ES-DC-maps`},
	"platen user list":    {`platen user list --data /var/lib/platen`},
	"platen user grant":   {`platen user grant cataloguing --role librarian --collection ES-DC-maps`},
	"platen user revoke":  {`platen user revoke cataloguing --role librarian --collection ES-DC-maps`},
	"platen user disable": {`platen user disable north-studio`},
	"platen user enable":  {`platen user enable north-studio`},
	"platen user link":    {`platen user link head --base-url https://digital.example.org`},
	"platen token create": {`export PLATEN_TOKEN=$(platen token create north-studio --days 90)`},
	"platen token list":   {`platen token list`},
	"platen token revoke": {`platen token revoke ID`},
}

func addExamples(root *cobra.Command) {
	root.InitDefaultHelpCmd()

	for _, cmd := range family(root) {
		lines := examples[cmd.CommandPath()]

		if lines == nil {
			for _, sub := range cmd.Commands() {
				own := examples[sub.CommandPath()]
				if own != nil {
					lines = append(lines, own[0])
				}
			}
		}

		if lines != nil {
			cmd.Example = "  " + strings.Join(lines, "\n  ")
		}
	}
}

// family returns a command and all those below it.
func family(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, sub := range cmd.Commands() {
		all = append(all, family(sub)...)
	}

	return all
}
