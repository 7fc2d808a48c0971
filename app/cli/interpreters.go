package cli

import (
	"fmt"

	"botarcade/vm/process"
)

// interpreterFlags name the tools that program bots need. Package process reads the environment variables.
type interpreterFlags struct {
	Python string `placeholder:"PATH" help:"The Python, or virtual environment, for bots with no #! line and no .venv ($$ARCADE_PYTHON)."`
	Node   string `placeholder:"PATH" help:"The Node.js for JavaScript bots ($$ARCADE_NODE)."`
	Go     string `placeholder:"PATH" help:"The go command that builds Go bots ($$ARCADE_GO)."`
	Java   string `placeholder:"PATH" help:"The Java for .jar bots ($$ARCADE_JAVA)."`
}

func (f interpreterFlags) apply() error {
	settings := map[string]string{"python": f.Python, "node": f.Node, "go": f.Go, "java": f.Java}
	for _, tool := range process.Tools() {
		setting := settings[tool.Name]
		if setting != "" {
			if _, err := tool.Resolve(setting); err != nil {
				return fmt.Errorf("--%s: %w", tool.Name, err)
			}
		}
		tool.Set(setting)
	}
	return nil
}
