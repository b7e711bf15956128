// Package codepage reads file names in the encodings that came before UTF-8,
// and chooses among them by which gives words of one language.
package codepage

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// Page is an encoding of names.
type Page struct {
	Name   string
	Decode func(raw string) string

	alphabets []alphabet
}

// The upper halves of the DOS code pages that x/text lacks.
const (
	cp737 = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρσςτυφχψ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
		"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀ωάέήϊίόύϋώΆΈΉΊΌΎΏ±≥≤ΪΫ÷≈°∙·√ⁿ²■\u00a0"
	cp775 = "ĆüéāäģåćłēŖŗīŹÄÅÉæÆōöĢ¢ŚśÖÜø£Ø×¤ĀĪóŻżź”¦©®¬½¼Ł«»░▒▓│┤ĄČĘĖ╣║╗╝ĮŠ┐" +
		"└┴┬├─┼ŲŪ╚╔╩╦╠═╬Žąčęėįšųūž┘┌█▄▌▐▀ÓßŌŃõÕµńĶķĻļņĒŅ’\u00ad±“¾¶§÷„°∙·¹³²■\u00a0"
	cp857 = "ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
		"└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ\ufffdÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµ\ufffd×ÚÛÙìÿ¯´\u00ad±\ufffd¾¶§÷¸°¨·¹³²■\u00a0"
)

// pages are those that Guess chooses among. Of two that read equally well the
// earlier wins, and Windows packs names in a DOS code page.
var pages = []Page{
	{"cp850", decoder(charmap.CodePage850), western},
	{"cp437", decoder(charmap.CodePage437), western},
	{"windows-1252", decoder(charmap.Windows1252), western},
	{"cp852", decoder(charmap.CodePage852), central},
	{"cp775", table(cp775), baltic},
	{"cp866", decoder(charmap.CodePage866), cyrillic},
	{"cp857", table(cp857), turkish},
	{"cp737", table(cp737), greek},
	{"windows-1250", decoder(charmap.Windows1250), central},
	{"windows-1251", decoder(charmap.Windows1251), cyrillic},
}

var numbered = regexp.MustCompile(`^(?:cp|ibm|oem|dos|windows)?[-_ ]?([0-9]{3,4})$`)

// Named returns the encoding with a name such as cp850, 850, windows-1252 or shift_jis.
func Named(name string) (Page, error) {
	spellings := []string{strings.ToLower(strings.TrimSpace(name))}

	if m := numbered.FindStringSubmatch(spellings[0]); m != nil {
		eastAsian := map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}
		spellings = []string{"cp" + m[1], "windows-" + m[1], eastAsian[m[1]]}
	}

	for _, page := range pages {
		for _, spelling := range spellings {
			if page.Name == spelling {
				return page, nil
			}
		}
	}

	for _, spelling := range spellings {
		if e, err := htmlindex.Get(spelling); err == nil {
			return Page{Name: spelling, Decode: decoder(e)}, nil
		}

		if e, err := ianaindex.IANA.Encoding(spelling); err == nil && e != nil {
			return Page{Name: spelling, Decode: decoder(e)}, nil
		}
	}

	return Page{}, fmt.Errorf("%q is not an encoding that Platen knows; try cp850, windows-1252 or shift_jis", name)
}

func decoder(e encoding.Encoding) func(string) string {
	return func(raw string) string {
		// These decoders do not fail: a byte that means nothing becomes U+FFFD.
		decoded, _ := e.NewDecoder().String(raw)

		return decoded
	}
}

func table(upperHalf string) func(string) string {
	letters := []rune(upperHalf)

	return func(raw string) string {
		decoded := make([]rune, len(raw))

		for i := range len(raw) {
			decoded[i] = rune(raw[i])
			if raw[i] >= utf8.RuneSelf {
				decoded[i] = letters[raw[i]-utf8.RuneSelf]
			}
		}

		return string(decoded)
	}
}
