package ui

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"platen/imaging"
	"platen/imaging/check"
	"platen/preservation/record"
)

// SayFinding returns a finding in the page's language, after the file that it is about.
func SayFinding(ctx context.Context, f check.Finding) string {
	if f.Check == check.Arrival {
		return SayArrival(ctx, record.Arrival{Path: f.Path, Outcome: record.Outcome(f.Value), Code: f.Facts["code"], Reason: f.Message})
	}

	said := cmp.Or(missedProfile(ctx, f), unlikeNeighbours(ctx, f), outOfSequence(ctx, f), unsound(ctx, f))
	if said == "" {
		return f.Message
	}

	return placeName(ctx, f.Path, strconv.Itoa(f.Page)) + ": " + said
}

// CheckName returns what one of the automatic checks is called.
func CheckName(ctx context.Context, name string) string {
	return cmp.Or(map[string]string{
		check.Format: T(ctx, "Format"), check.Resolution: T(ctx, "Resolution"), check.BitDepth: T(ctx, "Bit depth"),
		check.Compression: T(ctx, "Compression"), check.ColorSpace: T(ctx, "Colour space"), check.Arrival: T(ctx, "Not taken"),
		check.Structure: T(ctx, "File structure"), check.Decoding: T(ctx, "Damaged pixels"), check.Gap: T(ctx, "Gaps in the numbering"),
		check.Duplicate: T(ctx, "Identical files"), check.LookAlike: T(ctx, "Scanned twice"), check.Blank: T(ctx, "Blank pages"),
		check.UnlikeSize: T(ctx, "Unusual size"), check.UnlikeResolution: T(ctx, "Unusual resolution"),
		check.UnlikeDepth: T(ctx, "Unusual bit depth"), check.UnlikeProfile: T(ctx, "Unusual colour profile"),
	}[name], name)
}

// ColourName returns a colour model of a file's header as people write it.
func ColourName(ctx context.Context, model string) string {
	return cmp.Or(map[string]string{
		imaging.Gray: T(ctx, "greyscale"), imaging.Palette: T(ctx, "palette"), imaging.Bilevel: T(ctx, "black and white"), imaging.Lab: "Lab",
	}[model], strings.ToUpper(model))
}

// CompressionName is ColourName for a compression, or for what a capture profile may ask of one.
func CompressionName(ctx context.Context, scheme string) string {
	return cmp.Or(map[string]string{
		imaging.Uncompressed: T(ctx, "uncompressed"), "lossless": T(ctx, "lossless"), imaging.CompressedJPEG2000: "JPEG 2000",
		"deflate": "Deflate", "packbits": "PackBits", "zstd": "Zstandard",
	}[scheme], strings.ToUpper(strings.ReplaceAll(scheme, "-", " ")))
}

func placeName(ctx context.Context, path, page string) string {
	if page == "" || page == "0" {
		return path
	}

	return T(ctx, "{name}, page {number}", "name", path, "number", page)
}

func stated(ctx context.Context, value string) string { return cmp.Or(value, T(ctx, "not stated")) }

func either(ctx context.Context, choices []string) string {
	last := len(choices) - 1
	if last < 1 {
		return strings.Join(choices, "")
	}

	return T(ctx, "{first} or {last}", "first", strings.Join(choices[:last], ", "), "last", choices[last])
}

func depthName(ctx context.Context, bitsAndModel string) string {
	bits, model, _ := strings.Cut(bitsAndModel, " ")
	if bits == "" {
		return ""
	}

	return Joined(", ", T(ctx, "{count}-bit", "count", bits), ColourName(ctx, model))
}

// missedProfile words the findings of a capture profile. It and the next three return "" for any other.
func missedProfile(ctx context.Context, f check.Finding) string {
	found := f.Facts["found"]
	allowed := strings.Split(f.Facts["allowed"], "\n")

	switch f.Check {
	case check.Format:
		found = cmp.Or(map[string]string{
			"bare-codestream": T(ctx, "JPEG 2000 without a JP2 container"), "plain-pdf": T(ctx, "PDF, not declared as PDF/A"),
		}[found], found)
	case check.Resolution:
		allowed = []string{resolutionLimit(ctx, f.Facts["least"], f.Facts["most"])}
	case check.BitDepth:
		found = depthName(ctx, found)
		allowed = []string{T(ctx, "{count} bits per channel", "count", either(ctx, allowed))}
	case check.Compression:
		for i, scheme := range allowed {
			allowed[i] = CompressionName(ctx, scheme)
		}

		found = CompressionName(ctx, found)

		if f.Facts["lossy"] != "" {
			found = T(ctx, "lossy {scheme}", "scheme", found)
		}
	case check.ColorSpace:
		model := f.Facts["model"]
		if model != "" && found != "" {
			found += " (" + ColourName(ctx, model) + ")"
		}
	default:
		return ""
	}

	return T(ctx, "{aspect}: {value}. The profile {profile} asks for {limit}.",
		"aspect", CheckName(ctx, f.Check), "value", stated(ctx, found), "profile", f.Facts["profile"], "limit", either(ctx, allowed))
}

func resolutionLimit(ctx context.Context, least, most string) string {
	switch {
	case most == "0":
		return T(ctx, "at least {value}", "value", least+" ppi")
	case least == "0":
		return T(ctx, "at most {value}", "value", most+" ppi")
	default:
		return least + "–" + most + " ppi"
	}
}

func unlikeNeighbours(ctx context.Context, f check.Finding) string {
	if !strings.HasPrefix(f.Check, "unlike-") {
		return ""
	}

	found := f.Facts["found"]
	usual := f.Facts["usual"]
	if f.Check == check.UnlikeDepth {
		found = depthName(ctx, found)
		usual = depthName(ctx, usual)
	}

	values := []any{"aspect", CheckName(ctx, f.Check), "value", stated(ctx, found), "usual", stated(ctx, usual)}
	if f.Facts["lasting"] != "" {
		return T(ctx, "{aspect}, from here on: {value}. The pages before: {usual}.", values...)
	}

	return T(ctx, "{aspect}: {value}. The pages around it: {usual}.", values...)
}

func outOfSequence(ctx context.Context, f check.Finding) string {
	facts := f.Facts

	switch {
	case f.Check == check.Gap:
		return T(ctx, "The numbering skips {numbers}, between {before} and {after}.",
			"numbers", Joined("–", facts["first"], facts["last"]), "before", facts["before"], "after", facts["after"])
	case f.Check == check.Duplicate && facts["copies"] == "2":
		return T(ctx, "It has the same bytes as {name}. Each is kept.", "name", facts["other"])
	case f.Check == check.Duplicate:
		return T(ctx, "It is one of {count} files with the same bytes, as is {name}. Each is kept.", "count", facts["copies"], "name", facts["other"])
	case f.Check == check.LookAlike:
		return T(ctx, "It may have been scanned twice: it is {percent}% like {name}.",
			"percent", facts["found"], "name", placeName(ctx, facts["other"], facts["otherPage"]))
	case f.Check == check.Blank:
		marked, _ := strconv.ParseFloat(facts["found"], 64)

		return T(ctx, "The page looks blank: {percent}% of it is marked.", "percent", Number(ctx, marked))
	default:
		return ""
	}
}

func unsound(ctx context.Context, f check.Finding) string {
	switch {
	case f.Check == check.Structure && Lang(ctx) != "en": // the English has the figures too
		return headerWarning(ctx, f.Value)
	case f.Check != check.Decoding:
		return ""
	case f.Facts["cause"] == "":
		return T(ctx, "Its pixels were not checked, because it cannot be rendered without libvips.")
	case f.Level == check.Error:
		return T(ctx, "It could not be decoded to its end ({cause}).", "cause", f.Facts["cause"])
	default:
		return T(ctx, "It was rendered, but the decoder complained ({cause}). Look at it for damage.", "cause", f.Facts["cause"])
	}
}

func headerWarning(ctx context.Context, code string) string {
	return map[string]string{
		"unreadable-exif":        T(ctx, "Its Exif block cannot be read."),
		"unreadable-icc":         T(ctx, "Its colour profile cannot be read."),
		"extension-mismatch":     T(ctx, "Its content is in another format than its name says."),
		"implausible-resolution": T(ctx, "It states a resolution that is unlikely for a scan."),
		"unequal-resolution":     T(ctx, "Its pixels are not square."),
		"bare-codestream":        T(ctx, "It has no JP2 container, so it states no colour space."),
		"repaired":               T(ctx, "The PDF's cross-references are faulty."),
		"encrypted":              T(ctx, "The PDF is encrypted, which puts its preservation at risk."),
		"bad-checksum":           T(ctx, "A part of it fails its own checksum."),
		"dangling-link":          T(ctx, "It ends where another page should start; check that none is missing."),
		"unflagged-reduction":    T(ctx, "It holds a small copy of a page, which is not counted."),
		"only-reduced":           T(ctx, "All its images are marked as reduced copies."),
		"missing-strips":         T(ctx, "A part of the image is missing."),
	}[code]
}
