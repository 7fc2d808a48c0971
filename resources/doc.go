// Package resources embeds what ships with the app: bots, templates, maps,
// patterns, boards and the icon.
package resources
