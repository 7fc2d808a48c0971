package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func TestPlay_WatchPlaysOneGameForAFileInBothSeats(t *testing.T) {
	bot := putFile(t, filepath.Join(t.TempDir(), "bot.asm"), columnBot("0"))
	ctx, stop := context.WithCancel(t.Context())
	var stdout, stderr transcript
	status := make(chan int)
	go func() {
		status <- Run(ctx, []string{"play", "connect4", bot, bot, "--watch", "--json"}, nil, &stdout, &stderr)
	}()
	const versions = 7
	for column := range versions {
		putFile(t, bot, columnBot(fmt.Sprint(column)))
		stdout.await(t, fmt.Sprintf("[%d,%d,", column, column))
	}
	stop()
	<-status
	if games := strings.Count(stdout.String(), "\n"); games != versions {
		t.Errorf("%d versions gave %d games:\n%s", versions, games, stdout.String())
	}
}
