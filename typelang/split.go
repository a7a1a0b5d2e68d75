package typelang

import (
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
)

var (
	classWords     = []string{Real: "REAL", Real2D: "REAL2D", Real3D: "REAL3D", Integer: "INTEGER", List: "LIST", String: "STRING"}
	statementWords = append([]string{"TYPE", "STATES", "DATA"}, classWords...)
)

// splitter cuts a file into statements. Parsing them singly lets one run report a mistake in each, and
// the parser never meets input past a limit.
type splitter struct {
	source  *syntax.Source
	scanner syntax.Scanner
	count   int // tokens kept, in the whole file

	// Of the current statement:
	tokens  []syntax.Token
	depth   int
	formula int // the index of the formula's first token, or 0
	err     *diag.Error
}

func (s *splitter) more() bool { return s.scanner.Peek().Type != syntax.End }

// pastLimit reports whether the file is refused, so that reading on is no use.
func (s *splitter) pastLimit() bool { return s.depth > maxDepth || s.count > maxTokens }

// statement gives the tokens of the next statement, and any mistake that shows without parsing them.
func (s *splitter) statement() ([]syntax.Token, *diag.Error) {
	s.tokens = nil
	s.depth = 0
	s.formula = 0
	s.err = nil
	s.add(s.scanner.Next())
	declaresAtoms := syntax.Is(s.tokens[0], classWords...)
	for !s.pastLimit() && s.continues() {
		if declaresAtoms && s.scanner.Peek().Value == "[" {
			s.add(s.scanner.Through(']'))
		} else {
			s.add(s.scanner.Next())
		}
	}
	if s.err != nil {
		return s.tokens, s.err
	}
	if open := syntax.Opener(s.tokens); s.depth > 0 && open >= 0 {
		return s.tokens, s.source.Errorf(s.tokens[open], "this %q is never closed", s.tokens[open].Value).
			Fix("add the closing bracket")
	}
	end := s.scanner.Stop()
	if s.formula > 0 && s.formula < len(s.tokens) {
		whole := s.tokens[s.formula]
		whole.Type = syntax.Raw
		whole.Value = s.source.Text[whole.Pos.Offset:end.Pos.Offset]
		s.tokens = append(s.tokens[:s.formula], whole)
	}
	return append(s.tokens, end), nil
}

// continues reports whether the next token belongs to the current statement.
func (s *splitter) continues() bool {
	ahead := s.scanner
	next := ahead.Next()
	switch {
	case next.Type == syntax.End:
		return false
	case next.Pos.Line == s.scanner.Stop().Pos.Line || syntax.Is(next, "FROM", "WITH", "="):
		return true
	case s.depth <= 0:
		return false
	}
	// A keyword and a name cannot stand inside brackets, so they show where a bracket was left open.
	second := ahead.Next()
	return !syntax.Is(next, statementWords...) || second.Type != syntax.Name || syntax.Is(second, "and", "or", "then", "else", "in", "over", "by", "where", "window", "weighted")
}

func (s *splitter) add(t syntax.Token) {
	switch t.Value {
	case "(", "[":
		s.depth++
	case ")", "]":
		s.depth--
	}
	if s.err != nil {
		return
	}
	s.tokens = append(s.tokens, t)
	s.count++
	switch {
	case t.Type == syntax.Unclosed:
		s.err = s.source.Errorf(t, "this %c is not closed on its line", t.Value[0]).Fix("add the closing mark")
	case t.Value == "``":
		s.err = s.source.Errorf(t, "a name cannot be empty").Fix("write the name between the backquotes")
	case s.depth > maxDepth:
		s.err = s.source.Errorf(t, "brackets nest more than %d deep, which is the limit", maxDepth).Fix("use a flatter type or formula")
	case s.count > maxTokens:
		s.err = s.source.Errorf(t, "the file has more than %d words and marks, which is the limit", maxTokens).
			Fix("keep long lists in a data file")
	case t.Value == "=" && s.depth == 0 && s.formula == 0 && syntax.Is(s.tokens[0], "DATA"):
		s.formula = len(s.tokens)
	}
}
