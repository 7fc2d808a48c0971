package match

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// Template is a bot to start from.
type Template struct {
	// Name is "starter" or "champion".
	Name      string
	Extension string
	Data      []byte
}

// StartingPoints lists the slot's starters in the order of its extensions, then its champion.
func (s Slot) StartingPoints() []Template {
	var templates []Template
	add := func(folder fs.FS, name string) {
		if folder == nil {
			return
		}
		for _, extension := range s.Extensions {
			// A Go starter is stored under another name, or it would be a package of this module.
			for _, file := range []string{name + extension, name + extension + ".txt"} {
				if data, err := fs.ReadFile(folder, file); err == nil {
					templates = append(templates, Template{name, extension, data})
				}
			}
		}
	}
	add(s.Templates, "starter")
	add(s.Bundled, "champion")
	return templates
}

// StartingPoint finds the template called name in the language of file.
func (g *Game) StartingPoint(name, file string) (Template, error) {
	var extensions []string
	for _, slot := range g.Slots {
		for _, template := range slot.StartingPoints() {
			if template.Name != name {
				continue
			}
			if strings.EqualFold(path.Ext(file), template.Extension) {
				return template, nil
			}
			if !slices.Contains(extensions, template.Extension) {
				extensions = append(extensions, template.Extension)
			}
		}
	}
	if len(extensions) == 0 {
		return Template{}, fmt.Errorf("%s has no %s bot", g.Title, name)
	}
	return Template{}, fmt.Errorf("%s: the name of a %s %s must end in %s", file, g.Title, name, strings.Join(extensions, " or "))
}
