// Makebook makes or extends the solver's opening book. Interrupt it at any
// time: it saves, and the same command carries on.
package main

import (
	"context"
	"errors"
	"flag"
	"log"
	"os"
	"os/signal"
	"syscall"

	"botarcade/engines/connect4/solver"
)

func main() {
	outcomes := flag.Int("outcomes", 7, "find the outcome of every position with up to this many `stones`")
	scores := flag.Int("scores", 6, "find the exact score of every position with up to this many `stones`")
	memory := flag.Int("memory", 1024, "size of the table in `MiB`")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Print("usage: makebook [flags] FILE")
		flag.PrintDefaults()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := solver.GrowBook(ctx, flag.Arg(0), solver.Growth{
		OutcomeStones: *outcomes,
		ScoreStones:   *scores,
		TableBytes:    *memory << 20,
		Log:           func(line string) { log.Print(line) },
	})
	stop()
	if errors.Is(err, context.Canceled) {
		log.Print("interrupted; the same command carries on")
	} else if err != nil {
		log.Fatal(err)
	}
}
