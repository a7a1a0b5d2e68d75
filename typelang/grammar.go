package typelang

import "github.com/avid/avid/internal/base/syntax"

var parseStatement = syntax.Parser[statement]()

type statement struct {
	Atoms  *atomsStatement  `parser:"  @@"`
	Type   *typeStatement   `parser:"| 'TYPE' @@"`
	States *statesStatement `parser:"| 'STATES' @@"`
	Data   *dataStatement   `parser:"| 'DATA' @@"`

	source *syntax.Source
	tokens []syntax.Token
}

type atomsStatement struct {
	Class string        `parser:"@('REAL' | 'REAL2D' | 'REAL3D' | 'INTEGER' | 'LIST' | 'STRING')"`
	Atoms []*atomSyntax `parser:"@@ (',' @@)*"`
}

type atomSyntax struct {
	Name syntax.Token `parser:"@Name"`
	Unit string       `parser:"@Raw?"`
}

type typeStatement struct {
	Name syntax.Token `parser:"@Name"`
	Type *typeSyntax  `parser:"@@"`
}

// typeSyntax admits any type as a domain, so that one token decides. The checker wants an atom there.
type typeSyntax struct {
	Name  syntax.Token  `parser:"  @Name"`
	Open  syntax.Token  `parser:"| @'('"`
	First *typeSyntax   `parser:"  @@"`
	Range *typeSyntax   `parser:"  ( '->' @@ ')'"`
	Rest  []*typeSyntax `parser:"  | (',' @@)+ ')' | ')' )"`
}

type statesStatement struct {
	Name  syntax.Token  `parser:"@Name"`
	Part  syntax.Token  `parser:"('.' @Name)? '='"`
	List  *listSyntax   `parser:"( @@"`
	First *numberSyntax `parser:"| @@"`
	Last  *numberSyntax `parser:"  '..' @@"`
	Count *numberSyntax `parser:"  'COUNT' @@ )"`
}

type dataStatement struct {
	Name    syntax.Token    `parser:"@Name"`
	Defined syntax.Token    `parser:"( '=' @Raw"`
	Type    *typeSyntax     `parser:"| @@"`
	Formula syntax.Token    `parser:"  ( '=' @Raw"`
	Path    syntax.Token    `parser:"  | 'FROM' @String"`
	Renames *settingsSyntax `parser:"    @@?"`
	With    *settingsSyntax `parser:"    ('WITH' @@)? ) )"`
}

type settingsSyntax struct {
	Items []*settingSyntax `parser:"'(' @@ (',' @@)* ')'"`
}

type settingSyntax struct {
	Name  syntax.Token `parser:"@Name '='"`
	Value *valueSyntax `parser:"@@"`
}

type valueSyntax struct {
	Text   syntax.Token  `parser:"  @(String | Name)"`
	Number *numberSyntax `parser:"| @@"`
	List   *listSyntax   `parser:"| @@"`
}

type listSyntax struct {
	Open  syntax.Token   `parser:"@'['"`
	Items []*valueSyntax `parser:"( ']' | @@ (',' @@)* ']' )"`
}

type numberSyntax struct {
	Sign   string       `parser:"( @('-' | '+')"`
	Digits syntax.Token `parser:"  @Number | @Number )"`
}

// start gives a token at the beginning of the type, for messages.
func (t *typeSyntax) start() syntax.Token {
	if t.First == nil {
		return t.Name
	}
	return t.Open
}

// text gives a number or a string as it was written.
func (v *valueSyntax) text() string {
	if v.Number != nil {
		return v.Number.Sign + v.Number.Digits.Value
	}
	return v.Text.Value
}

// start gives a token at the beginning of the value, for messages.
func (v *valueSyntax) start() syntax.Token {
	switch {
	case v.Number != nil:
		return v.Number.Digits
	case v.List != nil:
		return v.List.Open
	}
	return v.Text
}
