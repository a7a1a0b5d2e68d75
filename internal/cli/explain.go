package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/diag"
)

type explainCommand struct {
	JSON bool `help:"Print JSON."`
	figureFlags
}

// Help is called by kong.
func (*explainCommand) Help() string {
	return `Prints each step of the derivation, and what it means. With no DATA statement, it explains every TYPE.

Examples:

  avid explain sea.avid --map lon=PX,lat=PY,tos=R1
  avid explain regions.yaml --json`
}

// Run is called by kong.
func (c *explainCommand) Run(t *terminal) error {
	return c.with(t, func(_ context.Context, figure *avid.Figure) error {
		explanation, err := figure.Explain()
		if err != nil {
			return err
		}
		if !c.JSON {
			_, err = io.WriteString(t.stdout, explanation.String())
			return err
		}
		return t.printJSON(explanation)
	})
}

func (t *terminal) printJSON(value any) error {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := io.WriteString(t.stdout, escapeControls(text.String()))
	return err
}

// escapeControls escapes the control codes that JSON allows in a string as they are.
func escapeControls(encoded string) string {
	var b strings.Builder
	for _, r := range encoded {
		if diag.IsControl(r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
