package public

import (
	"slices"

	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/edm"
	"platen/preservation/mets"
	"platen/preservation/premis"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// Format names an export.
type Format string

// The formats.
const (
	DC      Format = "dc"
	QDC     Format = "qdc"
	EDM     Format = "edm"
	ESE     Format = "ese"
	METS    Format = "mets"
	PREMIS  Format = "premis"
	MICHAEL Format = "michael"
	Bag     Format = "bag"
	CSV     Format = "csv"
	XLSX    Format = "xlsx"
)

// ItemFormats returns the formats that the public may have an item in.
func ItemFormats() []Format { return []Format{DC, QDC, EDM, ESE, METS} }

// StaffItemFormats returns the formats that staff may have an item in.
func StaffItemFormats() []Format { return append(ItemFormats(), PREMIS) }

// preservationFormats are made from an item as it is preserved, and are for staff alone.
var preservationFormats = map[Format]func(*record.Holding) *xmltree.Element{METS: mets.Preservation, PREMIS: premis.Encode}

func checkItemFormat(format Format, offered []Format) error {
	if slices.Contains(offered, format) {
		return nil
	}

	return core.Fail(core.ErrNotFound, "there is no item export %q; choose %s", format, profile.Or(offered))
}

// EncodeItem returns a description in one of ItemFormats. Its METS is the one for access.
func EncodeItem(d *record.Description, format Format) (*xmltree.Element, error) {
	switch format {
	case DC:
		return dublincore.Simple(d), nil
	case QDC:
		return dublincore.Qualified(d), nil
	case EDM:
		document, problems := edm.Encode(d)

		return document, core.Refuse("The item cannot make valid EDM", problems)
	case ESE:
		document, problems := edm.EncodeESE(d)

		return document, core.Refuse("The item cannot make valid ESE", problems)
	case METS:
		return mets.Access(d), nil
	default:
		return nil, checkItemFormat(format, ItemFormats())
	}
}
