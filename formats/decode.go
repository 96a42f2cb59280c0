package formats

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
)

// The first bytes of files that are not text.
const (
	gzipSignature = "\x1f\x8b"
	zipSignature  = "PK\x03\x04"
	xzSignature   = "\xfd7zXZ"
	zstdSignature = "\x28\xb5\x2f\xfd"
	oleSignature  = "\xd0\xcf\x11\xe0"
)

// decode turns the bytes of any text format into UTF-8 without a byte-order mark, whose lines end in "\n".
func (f *File) decode(data []byte) (string, error) {
	for _, signature := range [...]string{gzipSignature, zipSignature, xzSignature, zstdSignature} {
		if bytes.HasPrefix(data, []byte(signature)) {
			return "", f.refuse(0, "unpack it, or save it as text", "the input is compressed")
		}
	}
	if bytes.HasPrefix(data, []byte(oleSignature)) {
		return "", f.refuse(0, "save it as .xlsx without a password, or as CSV", "the input is an old or encrypted Office file")
	}
	codePage, err := f.codePage()
	if err != nil {
		return "", err
	}
	if wide, width := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil || len(data)%width != 0 || bytes.ContainsRune(decoded, utf8.RuneError) {
			return "", f.refuse(0, "save it again as UTF-8", "the input starts as UTF-%d, but is damaged or cut short", 8*width)
		}
		data = decoded
	} else if codePage != nil && !utf8.Valid(data) && !bytes.HasPrefix(data, []byte(byteOrderMark)) {
		if data, err = codePage.NewDecoder().Bytes(data); err != nil || bytes.ContainsRune(data, utf8.RuneError) {
			return "", f.refuse(0, "name another with --encoding, or save it as UTF-8", "the input is not in the encoding %s", quote(f.options.Encoding))
		}
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), byteOrderMark), dosEndOfFile)
	for _, lineEnd := range [...]string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, lineEnd, "\n")
	}
	if i := strings.IndexByte(text, 0); i >= 0 {
		return "", f.refuse(lineAt(text, i), "save it as text, in UTF-8", "the input holds a zero byte, so it is not text")
	}
	if utf8.ValidString(text) {
		return text, nil
	}
	return f.decodeLegacy(text), nil
}

// codePage returns the encoding that the options name, or nil.
func (f *File) codePage() (encoding.Encoding, error) {
	name := f.options.Encoding
	if name == "" {
		return nil, nil
	}
	if page, err := htmlindex.Get(name); err == nil {
		return page, nil
	}
	if page, _ := ianaindex.IANA.Encoding(name); page != nil {
		return page, nil
	}
	return nil, f.refuse(0, "use a name such as windows-1250, cp850, macintosh or shift_jis", "the encoding %s is unknown", quote(name))
}

// wideEncoding recognises UTF-16 and UTF-32 by their marks, and UTF-16 also by two ASCII
// characters at the start. It returns the bytes in a code unit too.
func wideEncoding(data []byte) (wide encoding.Encoding, width int) {
	start := string(data[:min(4, len(data))])
	zeros := [4]bool{}
	for i := range len(start) {
		zeros[i] = start[i] == 0
	}
	switch {
	case start == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case strings.HasPrefix(start, "\xff\xfe"), zeros == [4]bool{false, true, false, true}:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case strings.HasPrefix(start, "\xfe\xff"), zeros == [4]bool{true, false, true, false}:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}

// decodeLegacy reads the bytes that are not UTF-8 as Windows-1252. That is a guess, so it warns.
func (f *File) decodeLegacy(text string) string {
	var decoded strings.Builder
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[i])
			if !f.guessedEncoding {
				f.warn(lineAt(text, i), "if that is wrong, give --encoding or save the file as UTF-8",
					"the byte 0x%02X is not UTF-8, and is read as %q of Windows-1252", text[i], r)
				f.guessedEncoding = true
			}
		}
		decoded.WriteRune(r)
		i += size
	}
	return decoded.String()
}

// lineAt returns the number of the line that holds a byte of decoded text.
func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
