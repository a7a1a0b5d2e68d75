package typelang

import (
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
)

// diagnose words the failure to parse tokens[wrong], where participle would quote the grammar.
func diagnose(source *syntax.Source, tokens []syntax.Token, wrong int) *diag.Error {
	found := tokens[wrong]
	if wrong == 0 {
		e := source.Errorf(found, "expected a statement, found %s", syntax.Describe(found))
		if near := diag.Nearest(found.Value, statementWords); near != "" {
			return e.Fix("the closest keyword is %s", near)
		}
		return e.Fix("the keywords are %s; a statement runs on to the next line only inside brackets, or before FROM, WITH or =",
			diag.List(statementWords))
	}
	before := tokens[:wrong]
	var wanted, example string
	switch keyword := strings.ToUpper(tokens[0].Value); keyword {
	case "TYPE":
		wanted, example = wantedInType(before, "the end of the statement"), "TYPE image (location -> (red, green, blue))"
	case "STATES":
		wanted, example = wantedInStates(before), "STATES x = -3 .. 3 COUNT 200, or STATES k = [1, 2, 4]"
	case "DATA":
		wanted, example = wantedInData(before)
	default:
		wanted, example = `"," or the end of the statement`, keyword+" first, second [unit]"
		if wrong == 1 || before[wrong-1].Value == "," {
			wanted = "a name"
		}
	}
	e := source.Errorf(found, "expected %s, found %s", wanted, syntax.Describe(found))
	switch {
	case found.Value == "->":
		return e.Fix("each arrow needs its own parentheses and one atom before it, as in (time -> (location -> value))")
	case strings.ContainsAny(found.Value, "“”„‘’") && found.Type == syntax.Mark:
		return e.Fix(`use straight quotation marks: "`)
	case wrong > 1 && syntax.Is(tokens[0], classWords...) && found.Type != syntax.End:
		return e.Fix("write it like %s; a name with spaces or marks goes in backquotes, as in `Body Mass (g)`", example)
	}
	return e.Fix("write it like %s", example)
}

// wantedInType says what can follow a keyword, a name and part of a type.
func wantedInType(before []syntax.Token, afterwards string) string {
	switch open := syntax.Opener(before); {
	case len(before) == 1:
		return "a name"
	case len(before) == 2 || syntax.Is(before[len(before)-1], "(", ",", "->"):
		return "a type"
	case open < 0:
		return afterwards
	case open == len(before)-2:
		return `"->", "," or ")"`
	case open+2 < len(before) && before[open+2].Value == "->":
		return `")"`
	}
	return `"," or ")"`
}

func wantedInStates(before []syntax.Token) string {
	last := before[len(before)-1]
	has := func(word string) bool { return indexOf(before[2:], word) >= 0 }
	switch {
	case len(before) == 1 || last.Value == ".":
		return "a name"
	case !has("="):
		return `"="`
	case has("["):
		return wantedInBrackets(before, "the end of the statement")
	case last.Value == "=":
		return "a number or a list"
	case last.Type != syntax.Number:
		return "a number"
	case !has(".."):
		return `".."`
	case !has("COUNT"):
		return "COUNT"
	}
	return "the end of the statement"
}

func wantedInData(before []syntax.Token) (wanted, example string) {
	const stored = `DATA sea (lat -> (lon -> tos)) FROM "sea.nc"`
	last := before[len(before)-1]
	path := slices.IndexFunc(before, func(t syntax.Token) bool { return t.Type == syntax.String })
	switch {
	case path >= 0:
		afterwards := "the end of the statement"
		if syntax.Is(last, "WITH") {
			afterwards = `"("`
		} else if indexOf(before[path:], "WITH") < 0 {
			afterwards = "WITH or " + afterwards
		}
		return wantedInBrackets(before, afterwards), `FROM "file" (atom = "name in the file") WITH (shape = [64, 64], sample = "uint8")`
	case len(before) > 2 && last.Value == "=":
		return "a formula", "DATA wave (x -> height) = sin(x)"
	case len(before) > 3 && syntax.Is(last, "FROM") && syntax.Opener(before) < 0:
		return "a path in quotation marks", stored
	}
	return wantedInType(before, `FROM or "="`), stored
}

// wantedInBrackets says what can follow part of a list, or of settings.
func wantedInBrackets(before []syntax.Token, afterwards string) string {
	open := syntax.Opener(before)
	last := before[len(before)-1]
	switch {
	case open < 0:
		return afterwards
	case syntax.Is(last, "-", "+"):
		return "a number"
	case last.Value == "=" || before[open].Value == "[" && syntax.Is(last, "[", ","):
		return "a value"
	case before[open].Value == "[":
		return `"," or "]"`
	case syntax.Is(last, "(", ","):
		return "a name"
	case syntax.Is(before[len(before)-2], "(", ",") && last.Type == syntax.Name:
		return `"="`
	}
	return `"," or ")"`
}

func indexOf(tokens []syntax.Token, word string) int {
	return slices.IndexFunc(tokens, func(t syntax.Token) bool { return syntax.Is(t, word) })
}
