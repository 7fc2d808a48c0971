package cli

import (
	"os"
	"path/filepath"
	"strings"

	"botarcade/app/session"
)

// expandWildcards replaces each pattern with the files that it matches, which Windows's
// shells leave to the program. The name of a file that exists, or of none, stays as it is.
func expandWildcards(refs []string) []string {
	var expanded []string
	for _, ref := range refs {
		matches := []string{ref}
		if _, err := os.Lstat(ref); err != nil && session.IsFile(ref) && strings.ContainsAny(ref, "*?") {
			// A bracket is an ordinary character in a Windows name.
			if found, _ := filepath.Glob(strings.ReplaceAll(ref, "[", "[[]")); len(found) > 0 {
				matches = found
			}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}
