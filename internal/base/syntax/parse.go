package syntax

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// Parser returns a function that parses tokens, the last of them End, by the participle grammar G.
// On failure it gives nil and the index of the token that does not fit. The grammar must decide on one
// token, which makes that index exact. Keywords take any letter case.
func Parser[G any]() func(tokens []Token) (*G, int) {
	build := sync.OnceValue(func() *participle.Parser[G] {
		return participle.MustBuild[G](participle.Lexer(kinds{}), participle.CaseInsensitive("Name"), participle.UseLookahead(0))
	})
	return func(tokens []Token) (*G, int) {
		feed := replay(tokens)
		peeker, err := lexer.Upgrade(&feed)
		if err == nil {
			var parsed *G
			parsed, err = build().ParseFromLexer(peeker)
			if err == nil {
				return parsed, 0
			}
		}
		if wrong, ok := errors.AsType[participle.Error](err); ok {
			return nil, max(0, slices.IndexFunc(tokens, func(t Token) bool { return t.Pos == wrong.Position() }))
		}
		return nil, 0
	}
}

// kinds names the kinds of token for grammars. Callers scan for themselves, to enforce limits first.
type kinds struct{}

func (kinds) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": End, "Name": Name, "Number": Number, "String": String, "Mark": Mark, "Raw": Raw}
}

func (kinds) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

type replay []Token

func (r *replay) Next() (Token, error) {
	t := (*r)[0]
	if len(*r) > 1 {
		*r = (*r)[1:]
	}
	return t, nil
}

// Is reports whether a token is one of the given keywords or marks.
func Is(t Token, words ...string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(t.Value, w) })
}

// Opener returns the index of the innermost bracket that tokens leave open, or -1.
func Opener(tokens []Token) int {
	closed := 0
	for i, t := range slices.Backward(tokens) {
		switch t.Value {
		case ")", "]":
			closed++
		case "(", "[":
			closed--
			if closed < 0 {
				return i
			}
		}
	}
	return -1
}

// Describe names a token for a message.
func Describe(t Token) string {
	const longest = 40
	switch text := []rune(t.Value); {
	case t.Type == End:
		return "the end of the statement"
	case len(text) > longest:
		return strconv.Quote(string(text[:longest]) + "…")
	case t.Type == String:
		return "the string " + t.Value
	}
	return strconv.Quote(t.Value)
}
