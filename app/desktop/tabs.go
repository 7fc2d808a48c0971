package desktop

import (
	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/connect4tab"
	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/lambdamantab"
	"botarcade/app/desktop/internal/lifetab"
	"botarcade/app/desktop/internal/sharedmemtab"
	"botarcade/app/desktop/internal/tactixtab"
	"botarcade/app/desktop/internal/tourney"
	"botarcade/app/desktop/internal/tuner"
	"botarcade/app/desktop/internal/verdict"
)

func config(app fyne.App, dataDir string, dispatch func(func())) frame.Config {
	return frame.Config{
		App: app, DataDir: dataDir, Dispatch: dispatch,
		Extras: []func(*frame.Tab) frame.View{verdict.NewView, tourney.NewView, tuner.NewView},
		Kinds: []frame.Kind{
			sharedmemtab.Kind(),
			connect4tab.Kind(),
			lambdamantab.Kind(),
			lifetab.Kind(),
			tactixtab.Kind(),
		},
	}
}
