// Package syntax is what the type language and its formulas share: tokens, quoting, and the bridge to participle.
package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/avid/avid/internal/base/diag"
)

// Token keeps its text as written, quotes included, so quoted text never matches a keyword or a mark.
type Token = lexer.Token

// The kinds of token.
const (
	End    = lexer.EOF
	Name   = lexer.EOF - iota // plain, or in backquotes
	Number                    // without its sign
	String
	Mark     // an operator, a bracket, or any other single character
	Raw      // a unit or a formula, which the caller delimits
	Unclosed // a quotation that its line does not close
)

// marks lists the marks of two characters, and the other spellings of some.
var marks = [][2]string{
	{"->", "->"}, {"→", "->"}, {"..", ".."}, {"−", "-"}, {"**", "^"}, {"==", "=="}, {"!=", "!="}, {"≠", "!="},
	{"<=", "<="}, {"≤", "<="}, {">=", ">="}, {"≥", ">="}, {"&&", "&&"}, {"||", "||"}, {"×", "*"}, {"·", "*"},
}

// Source is decoded text that can tell where its tokens are.
type Source struct {
	Path, Text string
	firstLine  int
	lines      []string
}

// NewSource describes text that starts on the given line of a file.
func NewSource(path, text string, firstLine int) *Source {
	return &Source{Path: path, Text: text, firstLine: firstLine, lines: strings.Split(text, "\n")}
}

// Pos gives the place of a token.
func (s *Source) Pos(t Token) diag.Pos {
	return diag.Pos{
		File: s.Path, Line: t.Pos.Line, Col: t.Pos.Column,
		Width: utf8.RuneCountInString(t.Value), Text: s.lines[t.Pos.Line-s.firstLine],
	}
}

// Errorf describes a mistake at a token.
func (s *Source) Errorf(t Token, format string, args ...any) *diag.Error {
	return diag.Errorf(s.Pos(t), format, args...)
}

// Scanner cuts a source into tokens, and skips space and comments. A copy of it looks ahead.
type Scanner struct {
	text string
	at   lexer.Position
	end  lexer.Position // of the latest token
}

// Scan starts at an offset within the first line.
func (s *Source) Scan(offset int) Scanner {
	at := lexer.Position{Offset: offset, Line: s.firstLine, Column: 1 + utf8.RuneCountInString(s.Text[:offset])}
	return Scanner{text: s.Text, at: at, end: at}
}

// Stop returns an End token that stands just after the latest token.
func (s *Scanner) Stop() Token { return Token{Type: End, Pos: s.end} }

// Peek returns what Next would.
func (s Scanner) Peek() Token { return s.Next() }

// Next returns the next token.
func (s *Scanner) Next() Token {
	s.skipSpace()
	rest := s.text[s.at.Offset:]
	first, width := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return s.Stop()
	case startsName(first):
		return s.take(Name, span(rest, continuesName))
	case isDigit(first) || first == '.' && len(rest) > 1 && isDigit(rune(rest[1])):
		return s.take(Number, numberLength(rest))
	case first == '`':
		return s.quoted(Name, rest)
	case first == '"' || first == '\'':
		return s.quoted(String, rest)
	}
	for _, m := range marks {
		if strings.HasPrefix(rest, m[0]) {
			t := s.take(Mark, len(m[0]))
			t.Value = m[1]
			return t
		}
	}
	return s.take(Mark, width)
}

// Through returns the raw text from the next token up to and including a mark on the same line.
func (s *Scanner) Through(mark byte) Token {
	s.skipSpace()
	rest := s.text[s.at.Offset:]
	n := span(rest, func(r rune) bool { return r != '\n' && r != rune(mark) })
	if n == len(rest) || rest[n] != mark {
		return s.take(Unclosed, n)
	}
	return s.take(Raw, n+1)
}

func (s *Scanner) take(kind lexer.TokenType, n int) Token {
	t := Token{Type: kind, Value: s.text[s.at.Offset:][:n], Pos: s.at}
	s.at.Advance(t.Value)
	s.end = s.at
	return t
}

func (s *Scanner) skipSpace() {
	for {
		rest := s.text[s.at.Offset:]
		n := span(rest, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
		if strings.HasPrefix(rest, "#") {
			n = span(rest, func(r rune) bool { return r != '\n' })
		}
		if n == 0 {
			return
		}
		s.at.Advance(rest[:n])
	}
}

func (s *Scanner) quoted(kind lexer.TokenType, rest string) Token {
	n := 1
	for ; n < len(rest) && rest[n] != '\n'; n++ {
		if rest[n] == rest[0] {
			return s.take(kind, n+1)
		}
		if rest[n] == '\\' && n+1 < len(rest) && rest[n+1] != '\n' {
			n++
		}
	}
	return s.take(Unclosed, n)
}

func numberLength(text string) int {
	n := span(text, isDigit)
	if strings.HasPrefix(text[n:], ".") && !strings.HasPrefix(text[n:], "..") {
		n += 1 + span(text[n+1:], isDigit)
	}
	if n+1 < len(text) && (text[n] == 'e' || text[n] == 'E') {
		digits := n + 1
		if text[digits] == '+' || text[digits] == '-' {
			digits++
		}
		if more := span(text[digits:], isDigit); more > 0 {
			return digits + more
		}
	}
	return n
}

// span counts the leading bytes whose characters pass a test.
func span(text string, test func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, test))
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// continuesName admits combining marks and joiners, which Indic and Arabic scripts need, and subscripts.
func continuesName(r rune) bool {
	return startsName(r) || unicode.In(r, unicode.Digit, unicode.Mark, unicode.Join_Control) || '₀' <= r && r <= '₉'
}
