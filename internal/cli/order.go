package cli

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// filesFirst moves a command's files ahead of its flags, since kong takes them only as one run.
func filesFirst(app *kong.Application, args []string) []string {
	i := slices.IndexFunc(app.Children, func(command *kong.Node) bool { return command.Name == args[0] })
	if i < 0 || slices.Contains(args, "--") {
		return args
	}
	takesValue := func(word string) bool {
		return slices.ContainsFunc(app.Children[i].Flags, func(f *kong.Flag) bool {
			return !f.IsBool() && (word == "--"+f.Name || word == "-"+string(f.Short))
		})
	}
	var files, flags []string
	isValue := false
	for _, word := range args {
		switch {
		case isValue && flags[len(flags)-1] == "--where" && !strings.HasPrefix(word, "--"): // it may start with a minus
			flags[len(flags)-1] += "=" + word
		case isValue || strings.HasPrefix(word, "-"):
			flags = append(flags, word)
		default:
			files = append(files, word)
		}
		isValue = !isValue && takesValue(word)
	}
	return append(files, flags...)
}
