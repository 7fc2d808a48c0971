package imports

import "strings"

// statements splits a source into simple statements of one line each, with their
// indentation, and without comments or strings in triple quotes.
func statements(source string) []string {
	source = strings.TrimPrefix(strings.ReplaceAll(source, "\r\n", "\n"), "\ufeff")
	var all []string
	var statement []byte
	depth := 0
	for i := 0; i < len(source); i++ {
		switch c := source[i]; {
		case c == '#':
			for i+1 < len(source) && source[i+1] != '\n' {
				i++
			}
		case c == '"' || c == '\'':
			end, triple := stringEnd(source, i)
			if !triple {
				statement = append(statement, source[i:end]...)
			}
			i = end - 1
		case c == '\\':
			statement = append(statement, ' ')
			i++
		case c == '\n' && depth > 0:
			statement = append(statement, ' ')
		case c == '\n' || c == ';':
			all = append(all, string(statement))
			statement = statement[:0]
			for c == ';' && strings.HasPrefix(source[i+1:], " ") {
				i++ // it is no indentation
			}
		default:
			if strings.IndexByte("([{", c) >= 0 {
				depth++
			} else if strings.IndexByte(")]}", c) >= 0 {
				depth = max(depth-1, 0)
			}
			statement = append(statement, c)
		}
	}
	return append(all, string(statement))
}

// stringEnd returns the index after the string that opens at start.
func stringEnd(source string, start int) (end int, triple bool) {
	quote := source[start : start+1]
	triple = strings.HasPrefix(source[start:], strings.Repeat(quote, 3))
	if triple {
		quote = strings.Repeat(quote, 3)
	}
	for i := start + len(quote); i < len(source); i++ {
		switch {
		case source[i] == '\\':
			i++
		case strings.HasPrefix(source[i:], quote):
			return i + len(quote), triple
		case source[i] == '\n' && !triple:
			return i, false
		}
	}
	return len(source), triple
}
