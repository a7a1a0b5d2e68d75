package formula

import (
	"cmp"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/typelang"
)

// The limits lie far above real use.
const (
	maxTokens  = 20_000    // in a formula
	maxNesting = 256       // brackets, lets and ifs in a formula; calls within calls; objects that use objects
	maxSteps   = 1_000_000 // to expand the calls and references of all formulas
	maxAxes    = 64        // of an object, so that a set of them is one word
)

// Operators of one precedence are lists, not recursions, so only brackets, let and if make the parser nest.
type expression struct {
	Let *letSyntax     `parser:"  'let' @@"`
	If  *ifSyntax      `parser:"| 'if' @@"`
	Or  []*conjunction `parser:"| @@ (('or' | '||') @@)*"`
}

type letSyntax struct {
	Bindings []*bindingSyntax `parser:"@@ (',' @@)*"`
	Body     *expression      `parser:"'in' @@"`
}

type bindingSyntax struct {
	Name       syntax.Token  `parser:"@Name"`
	Parameters []*nameSyntax `parser:"('(' @@ (',' @@)* ')')?"`
	Value      *expression   `parser:"'=' @@"`
}

type nameSyntax struct {
	Name syntax.Token `parser:"@Name"`
}

type ifSyntax struct {
	Condition *expression  `parser:"@@"`
	Word      syntax.Token `parser:"@'then'"`
	Then      *expression  `parser:"@@"`
	Else      *expression  `parser:"'else' @@"`
}

type conjunction struct {
	And []*comparison `parser:"@@ (('and' | '&&') @@)*"`
}

type comparison struct {
	Nots  []string      `parser:"@('not' | '!')*"`
	First *arithmetic   `parser:"@@"`
	Rest  []*comparedTo `parser:"@@*"`
}

type comparedTo struct {
	Operator syntax.Token `parser:"@('<' | '<=' | '>' | '>=' | '==' | '!=')"`
	Operand  *arithmetic  `parser:"@@"`
}

// arithmetic is flat; lowering applies the precedence.
type arithmetic struct {
	First *signed      `parser:"@@"`
	Rest  []*operation `parser:"@@*"`
}

type operation struct {
	Operator syntax.Token `parser:"@('+' | '-' | '*' | '/' | '%' | '^')"`
	Operand  *signed      `parser:"@@"`
}

type signed struct {
	Signs   []string      `parser:"@('-' | '+')*"`
	Primary *primary      `parser:"@@"`
	Parts   []*nameSyntax `parser:"('.' @@)*"`
}

type primary struct {
	Literal syntax.Token  `parser:"  @(Number | String)"`
	Name    syntax.Token  `parser:"| @Name"`
	Call    *callSyntax   `parser:"  @@?"`
	Round   syntax.Token  `parser:"| @'('"`
	Tuple   []*expression `parser:"  @@ (',' @@)* ')'"`
	Square  syntax.Token  `parser:"| @'['"`
	Vector  []*expression `parser:"  @@ (',' @@)* ']'"`
}

type callSyntax struct {
	Open      syntax.Token    `parser:"@'('"`
	Arguments []*argument     `parser:"@@ (',' @@)*"`
	Word      syntax.Token    `parser:"( @'over'"`
	Over      []*domainSyntax `parser:"  @@ (',' @@)*"`
	Clauses   []*clause       `parser:"  @@* )?"`
	Close     syntax.Token    `parser:"@')'"`
}

// argument admits any expression as a name, so that one token decides. Lowering wants a domain there.
type argument struct {
	First  *expression  `parser:"@@"`
	Equals syntax.Token `parser:"( @'='"`
	Given  *expression  `parser:"  @@ )?"`
}

type domainSyntax struct {
	Name syntax.Token `parser:"@Name"`
	Part syntax.Token `parser:"('.' @Name)?"`
}

type clause struct {
	By        syntax.Token  `parser:"  @'by'"`
	Keys      []*expression `parser:"  @@ (',' @@)*"`
	Where     syntax.Token  `parser:"| @'where'"`
	Condition *expression   `parser:"  @@"`
	Window    syntax.Token  `parser:"| @'window'"`
	Width     syntax.Token  `parser:"  @Number"`
	Weighted  syntax.Token  `parser:"| @'weighted'"`
}

// word gives the one that begins the clause.
func (c *clause) word() syntax.Token { return cmp.Or(c.By, c.Where, c.Window, c.Weighted) }

// expressions lists all that stand between the brackets of a call, if there is one.
func (c *callSyntax) expressions() (all []*expression) {
	if c == nil {
		return nil
	}
	for _, a := range c.Arguments {
		all = append(all, a.First, a.Given)
	}
	for _, clause := range c.Clauses {
		all = append(append(all, clause.Keys...), clause.Condition)
	}
	return slices.DeleteFunc(all, func(e *expression) bool { return e == nil })
}

func (c *callSyntax) domains() []*domainSyntax {
	if c == nil {
		return nil
	}
	return c.Over
}

// bare gives the name, and perhaps the one part, that an expression consists of. Else both are empty.
func (e *expression) bare() (name, part syntax.Token) {
	if len(e.Or) != 1 || len(e.Or[0].And) != 1 {
		return name, part
	}
	c := e.Or[0].And[0]
	s := c.First.First
	if c.Nots != nil || c.Rest != nil || c.First.Rest != nil || s.Signs != nil || s.Primary.Call != nil || len(s.Parts) > 1 {
		return name, part
	}
	if s.Parts != nil {
		part = s.Parts[0].Name
	}
	return s.Primary.Name, part
}

func (a *arithmetic) chain() []*operation { return append([]*operation{{Operand: a.First}}, a.Rest...) }

// start gives a token at the beginning of the primary, for messages.
func (p *primary) start() syntax.Token {
	for _, t := range []syntax.Token{p.Literal, p.Name, p.Round} {
		if t.Value != "" {
			return t
		}
	}
	return p.Square
}

var parseExpression = syntax.Parser[expression]()

// parse reads the formula of a DATA statement. The source knows its tokens' places in the whole file.
func parse(d *typelang.Data) (*expression, *syntax.Source, *diag.Error) {
	line := []rune(d.FromPos.Text)
	before := string(line[:max(0, min(len(line), d.FromPos.Col-1))])
	source := syntax.NewSource(d.FromPos.File, before+d.Formula, d.FromPos.Line)
	tokens, err := scan(source, len(before))
	if err != nil {
		return nil, nil, err
	}
	parsed, wrong := parseExpression(tokens)
	if parsed == nil {
		return nil, nil, diagnose(source, tokens, wrong)
	}
	return parsed, source, nil
}

func scan(source *syntax.Source, offset int) (tokens []syntax.Token, err *diag.Error) {
	for scanner, nesting := source.Scan(offset), 0; ; {
		t := scanner.Next()
		if fraction := scanner.Peek(); t.Type == syntax.Name && fraction.Type == syntax.Number && fraction.Pos.Offset == t.Pos.Offset+len(t.Value) &&
			reduce.Rule(t.Value+fraction.Value).Valid() { // as in p97.5
			t.Value += scanner.Next().Value
		}
		tokens = append(tokens, t)
		switch {
		case t.Type == syntax.End:
			return tokens, nil
		case syntax.Is(t, "(", "[", "let", "if"):
			nesting++
		case syntax.Is(t, ")", "]"):
			nesting--
		}
		if len(tokens) > maxTokens || nesting > maxNesting {
			return nil, source.Errorf(t, "the formula passes the limit of %d words and marks, or of %d brackets, lets and ifs round one place", maxTokens, maxNesting).
				Fix("split it into several objects")
		}
	}
}

// diagnose words the failure to parse tokens[wrong].
func diagnose(source *syntax.Source, tokens []syntax.Token, wrong int) *diag.Error {
	found, last := tokens[wrong], syntax.Token{Type: syntax.Mark}
	if wrong > 0 {
		last = tokens[wrong-1]
	}
	wanted, remedy := "an operator", "write every product with *, as in 2 * x, and put lists in brackets"
	switch pending := pendingWord(tokens[:wrong]); {
	case last.Value == ".":
		wanted, remedy = "a name", "write it like position.x"
	case isInReduction(tokens[:wrong]) && (syntax.Is(last, "over", "window") || last.Type != syntax.Mark && !syntax.Is(last, "by", "where", "and", "or", "not")):
		wanted, remedy = `by, where, window, weighted or ")"`, "write it like mean(tos over time by time.month where time.year < 2011 window 12 weighted)"
		if syntax.Is(last, "over", "window") {
			wanted = map[string]string{"over": "a domain", "window": "a number of states"}[strings.ToLower(last.Value)]
		}
	case syntax.Is(found, "over", "by", "window", "weighted") && last.Type != syntax.Mark:
		remedy = "a reduction is a rule, a formula, over and its domains, and only then the rest: mean(tos over time by time.month)"
	case pending == "=":
		wanted, remedy = `a name and "="`, "write it like let r = hypot(x, y), f(t) = t * t in f(r)"
	case last.Type == syntax.Mark && !syntax.Is(last, ")", "]") || syntax.Is(last, "if", "then", "else", "in", "and", "or", "not", "by", "where"):
		wanted, remedy = "a value", `give a number, a name or "("`
	case pending == "then" || pending == "else":
		wanted, remedy = `"`+pending+`"`, "write it like if x > 0 then x else 0"
	case pending == "in":
		wanted, remedy = `"," or "in"`, "write it like let r = hypot(x, y) in sin(r)"
	case pending != "":
		wanted = `an operator, "," or "` + pending + `"`
	case syntax.Is(found, "in"):
		remedy = `test each choice, as in country == "Peru" or country == "Chile"`
	}
	switch {
	case syntax.Is(last, "if", "let") && wrong > 1 && tokens[wrong-2].Type == syntax.Mark && !syntax.Is(tokens[wrong-2], "(", "[", ",", "="):
		return source.Errorf(last, "%q cannot follow an operator", last.Value).Fix("put the whole %s in parentheses", last.Value)
	case found.Type == syntax.End:
		remedy += "; to go on over several lines, put the whole formula in parentheses"
	case found.Value == "=" && wanted != "a value":
		remedy = "compare with =="
	case found.Value == "?":
		remedy = "write a conditional like if x > 0 then x else 0"
	}
	return source.Errorf(found, "expected %s, found %s", wanted, syntax.Describe(found)).Fix("%s", remedy)
}

// pendingWord gives the word or mark that the innermost unfinished construct waits for, or "".
func pendingWord(tokens []syntax.Token) string {
	next := map[string][]string{"(": {")"}, "[": {"]"}, "if": {"else", "then"}, "let": {"in", "="}}
	waiting := []string{""}
	for _, t := range tokens {
		switch word, top := strings.ToLower(t.Value), waiting[len(waiting)-1]; {
		case word == top:
			waiting = waiting[:len(waiting)-1]
		case word == "," && top == "in":
			waiting = append(waiting, "=")
		default:
			waiting = append(waiting, next[word]...)
		}
	}
	return waiting[len(waiting)-1]
}

// isInReduction reports whether the innermost open bracket has had its `over`.
func isInReduction(tokens []syntax.Token) bool {
	open := syntax.Opener(tokens)
	for i := len(tokens) - 1; open >= 0 && i > open+1; i-- {
		if syntax.Is(tokens[i], "over") && syntax.Opener(tokens[:i]) == open {
			return true
		}
	}
	return false
}
