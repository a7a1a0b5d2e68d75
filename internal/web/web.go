// Package web holds the page that a browser shows, in its two forms: live, and standing alone.
//
// Either is one document with its style and script inside, under a policy that lets nothing else run or
// load. The assets are ordinary modules, which are joined here, so there is no build step.
//
// The live page only shows pictures that the viewer draws, and sends back events. The page that stands alone
// holds its frames as blobs: SVG for what is flat, and geometry that it draws with WebGL for what turns.
// Both build their controls from one model of a widget.
//
// Take a drag of the time slider. The live page sends the new state over its socket, and shows the picture that
// comes back. The other looks up the frame of that state, and unpacks the blobs that it names.
package web

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"strings"
)

//go:embed assets
var assets embed.FS

// Page is one form of the document.
type Page struct {
	kind, style, script, connect string
}

// Live gives the page that shows a server's pictures.
func Live() Page { return newPage("live", "'self'") }

// Standalone gives the page that shows what its own file holds.
func Standalone() Page { return newPage("standalone", "'none'") }

func newPage(kind, connect string) Page {
	var script strings.Builder
	join(&script, kind+".js", map[string]bool{})
	return Page{kind, asset("page.css"), script.String(), connect}
}

// asset reads one as a browser would hash it, whatever line ends the checkout has.
func asset(name string) string {
	content, err := assets.ReadFile("assets/" + name)
	if err != nil {
		panic(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

// join writes a module after those that it imports. They come to share one scope, so an import must
// take one line and rename nothing, and no two modules may declare the same name.
func join(script *strings.Builder, module string, done map[string]bool) {
	if done[module] {
		return
	}
	done[module] = true
	for line := range strings.Lines(asset(module)) {
		if _, imported, ok := strings.Cut(line, ` from "./`); ok && strings.HasPrefix(line, "import ") {
			join(script, strings.TrimSuffix(imported, "\";\n"), done)
		} else {
			script.WriteString(strings.TrimPrefix(line, "export "))
		}
	}
}

// Policy gives the page's Content-Security-Policy.
func (p Page) Policy() string {
	hash := func(text string) string {
		sum := sha256.Sum256([]byte(text))
		return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
	}
	return fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; img-src blob: data:; connect-src %s; base-uri 'none'; form-action 'none'",
		hash(p.script), hash(p.style), p.connect)
}

// Begin writes the start of the document. The theme is "dark" for a dark picture; otherwise the page
// follows the reader's system. Elements that hold data may follow, and then End.
func (p Page) Begin(w io.Writer, title, theme string) error {
	fill := strings.NewReplacer("{{kind}}", p.kind, "{{policy}}", p.Policy(), "{{style}}", "<style>"+p.style+"</style>",
		"{{title}}", html.EscapeString(title), "{{theme}}", html.EscapeString(theme))
	_, err := fill.WriteString(w, asset("page.html"))
	return err
}

// End writes contents as JSON for the script to read, and then the script.
func (p Page) End(w io.Writer, contents any) error {
	text, err := json.Marshal(contents) // it escapes < and >
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "<script type=\"application/json\" id=\"contents\">%s</script>\n<script type=\"module\">%s</script>\n</body>\n</html>\n", text, p.script)
	return err
}
