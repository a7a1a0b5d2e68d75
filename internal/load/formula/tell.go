package formula

// Formulas in plain words.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/typelang"
)

// Tell explains how an object or some of its atoms are computed: each definition that they rest on, and each
// reduction, call and derivative. Names that are no formula's are passed over.
func (l *Library) Tell(names ...string) (lines []string) {
	var all []*checked
	var add func(f *checked)
	add = func(f *checked) {
		if f == nil || f.Formula == "" || slices.Contains(all, f) {
			return
		}
		for _, used := range f.uses {
			add(used)
		}
		all = append(all, f)
	}
	for _, name := range names {
		add(l.objects[name])
	}
	for _, f := range all {
		var steps []string
		descend(f.result.numbers(), func(in *input) {
			if step := "  " + in.spelt + " is " + in.meaning; in.meaning != "" && in.user == f && !slices.Contains(steps, step) {
				steps = append(steps, step)
			}
		})
		if f.defined || steps != nil {
			lines = append(lines, typelang.Quote(f.Name)+" "+f.Type.String()+" = "+oneLine(f.Formula))
			lines = append(lines, steps...)
		}
	}
	return lines
}

// method says for a subtitle what was reduced to make a number, or gives "" if nothing was.
func method(name string, e *expr) string {
	const most = 3
	var briefs []string
	descend([]*expr{e}, func(in *input) {
		spelt := e.input != nil && e.input != in && strings.Contains(e.input.brief, in.spelt) // the outer one says it already
		if in.brief != "" && !spelt && !slices.Contains(briefs, in.brief) {
			briefs = append(briefs, in.brief)
		}
	})
	if briefs == nil {
		return ""
	}
	if e.input != nil && e.input.brief != "" {
		name, briefs = briefs[0], briefs[1:]
		if len(briefs) == 0 {
			return name
		}
		name += ","
	}
	if len(briefs) > most {
		briefs = append(briefs[:most], "rest")
	}
	return name + " from the " + strings.Join(briefs, " and the ")
}

// oneLine gives part of a formula as it is written, but on one line and without comments.
func oneLine(text string) string {
	var b strings.Builder
	scanner := syntax.NewSource("", text, 1).Scan(0)
	for end := 0; ; {
		t := scanner.Next()
		if t.Type == syntax.End {
			return b.String()
		}
		if t.Pos.Offset > end {
			b.WriteByte(' ')
		}
		end = scanner.Stop().Pos.Offset
		b.WriteString(text[t.Pos.Offset:end])
	}
}

var ruleWords = map[reduce.Rule]string{
	reduce.Min: "minimum", reduce.Max: "maximum", reduce.First: "first value", reduce.Last: "last value",
	reduce.Std: "standard deviation", reduce.Sem: "standard error",
}

// tell puts a reduction in plain words, at length and in brief.
func (l *lowering) tell(r *reduction, p *primary, needs []*typelang.Atom) (meaning, brief string) {
	word := string(r.rule)
	if rank, ok := r.rule.Percentile(); ok && r.rule != reduce.Median {
		word = "percentile " + strconv.FormatFloat(rank, 'g', -1, 64)
	} else if ruleWords[r.rule] != "" {
		word = ruleWords[r.rule]
	}
	var over []string
	for _, c := range r.over {
		over = append(over, cmp.Or(r.named, c.String()))
	}
	operand := strings.TrimPrefix(l.spelling(p.Call.Open, p.Call.Word), "(")
	brief = word + " of " + strings.TrimSpace(operand) + " over " + diag.List(over)
	if r.weighted {
		brief = "weighted " + brief
	}
	meaning = "the " + brief
	for i, c := range p.Call.Clauses {
		end := p.Call.Close
		if i+1 < len(p.Call.Clauses) {
			end = p.Call.Clauses[i+1].word()
		}
		rest := strings.TrimSpace(l.spelling(c.word(), end)[len(c.word().Value):])
		switch {
		case c.Keys != nil:
			brief += " by " + rest
			meaning += ", among the states that have the same " + rest
		case c.Condition != nil:
			brief += " where " + rest
			meaning += ", of only the states where " + rest
		case c.Width.Value != "":
			brief = "running " + brief + " in windows of " + rest
			meaning += ", in a window of " + rest + " states that begins " + strconv.Itoa(r.window/2) + " before the current one"
		default:
			meaning += ", each state counting by the size of its cell"
		}
	}
	if r.window == 0 && len(needs) > 0 {
		meaning += "; it is computed for the states that are shown, and kept"
	}
	return meaning, brief
}
