package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// QuoteName writes a name so that it scans as one: in backquotes, unless it is plain.
func QuoteName(name string) string {
	if first, _ := utf8.DecodeRuneInString(name); startsName(first) && span(name, continuesName) == len(name) {
		return name
	}
	return Quote(name, '`')
}

// Quote puts text between two marks, with the escapes that Unquote undoes.
func Quote(text string, mark rune) string {
	var b strings.Builder
	b.WriteRune(mark)
	for _, r := range text {
		switch {
		case r == mark || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	b.WriteRune(mark)
	return b.String()
}

// Unquote gives the text of a Name or String token. A backslash escapes the closing mark or another
// backslash, or starts \uXXXX. Elsewhere it stands for itself, so that Windows paths read as typed.
func Unquote(t Token) string {
	if t.Value == "" || !strings.ContainsRune("`'\"", rune(t.Value[0])) {
		return t.Value
	}
	var b strings.Builder
	mark, rest := t.Value[:1], t.Value[1:len(t.Value)-1]
	for {
		plain, after, found := strings.Cut(rest, `\`)
		b.WriteString(plain)
		if !found {
			return b.String()
		}
		meant, n := escape(after, mark)
		b.WriteString(meant)
		rest = after[n:]
	}
}

// escape reads what follows a backslash, and says how many bytes that took.
func escape(after, mark string) (string, int) {
	if strings.HasPrefix(after, mark) || strings.HasPrefix(after, `\`) {
		return after[:1], 1
	}
	if len(after) >= 5 && after[0] == 'u' {
		if code, err := strconv.ParseUint(after[1:5], 16, 16); err == nil {
			return string(rune(code)), 5
		}
	}
	return `\`, 0
}
