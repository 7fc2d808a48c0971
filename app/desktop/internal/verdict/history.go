package verdict

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frame"
	"botarcade/engines/match"
	"botarcade/widgets"
)

// maxOffered is how many bots' versions a seat's menu offers.
const maxOffered = 3

// history keeps each good save of the seated files, and offers them again.
type history struct {
	tab     *frame.Tab
	store   store
	compare func(change)
	// bots are the files that have been seated, the one that was loaded last first.
	bots []seatedFile
	// idle is closed when the latest job on the store has ended.
	idle chan struct{}
}

type seatedFile struct {
	path string
	seat int
}

func newHistory(tab *frame.Tab, store store, compare func(change)) *history {
	h := &history{tab: tab, store: store, compare: compare, idle: make(chan struct{})}
	close(h.idle)
	return h
}

// inTurn runs a job in the background after those before it, so that saves are kept in their order.
func (h *history) inTurn(job func()) {
	before, done := h.idle, make(chan struct{})
	h.idle = done
	h.tab.Shell.Go(func(context.Context) {
		defer close(done)
		<-before
		job()
	})
}

func (h *history) keep(seat int, path string, src match.Source) {
	h.bots = slices.Insert(slices.DeleteFunc(h.bots, func(b seatedFile) bool { return b.path == path }), 0, seatedFile{path, seat})
	saved := time.Now()
	h.inTurn(func() {
		if err := h.store.keep(path, src, saved); err != nil {
			h.tab.Shell.Do(func() { h.tab.Shell.Say(fmt.Sprintf("This version of %s is not kept: %v", src.Name, err), widgets.Bad) })
		}
	})
}

// seatsLike lists the seats that take the same kind of bot as one.
func (h *history) seatsLike(seat int) []int {
	var seats []int
	for other, info := range h.tab.Game.Slots {
		if info.Like(h.tab.Game.Slots[seat]) {
			seats = append(seats, other)
		}
	}
	return seats
}

func (h *history) menuItems(slot int) []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, bot := range h.bots {
		if slices.Contains(h.seatsLike(bot.seat), slot) && (len(items) < maxOffered || bot.path == h.tab.Ref(slot)) {
			items = append(items, fyne.NewMenuItem("Earlier versions of "+filepath.Base(bot.path)+"…", func() { h.show(bot, slot) }))
		}
	}
	return items
}

// showLatest offers the versions of the bot that was saved last, for a seat beside its own if there is one.
func (h *history) showLatest() {
	if len(h.bots) == 0 {
		h.tab.Shell.Say("No file of yours has been seated. Bot > New Bot writes one.", widgets.Warning)
		return
	}
	bot := h.bots[0]
	seats := h.seatsLike(bot.seat)
	h.show(bot, seats[max(0, slices.IndexFunc(seats, func(seat int) bool { return h.tab.Ref(seat) != bot.path }))])
}

func (h *history) show(bot seatedFile, seat int) {
	h.inTurn(func() {
		versions, err := h.store.list(bot.path)
		entries := describe(versions)
		h.tab.Shell.Do(func() {
			switch {
			case len(entries) > 0:
				showVersions(h, bot, seat, entries, err)
			case err != nil:
				h.tab.Shell.Alert(err)
			default:
				h.tab.Shell.Say("No version of "+bot.path+" is kept.", widgets.Warning)
			}
		})
	})
}

// source is a version as a seat takes it. The person has picked it, so a program may be started.
func source(bot seatedFile, v version) match.Source {
	src := v.Source
	src.Name, src.Path = v.datedName(), bot.path
	return src
}

func (h *history) seat(bot seatedFile, v version, seat int) {
	h.tab.Fill(seat, func() (match.Source, error) { return source(bot, v), nil })
}

// compareWith asks for the verdict on the seated file against one of its versions.
func (h *history) compareWith(bot seatedFile, v version) {
	h.tab.Shell.Go(func(context.Context) {
		before, err := h.tab.Game.Rebuild(bot.seat, source(bot, v))
		h.tab.Shell.Do(func() {
			if seats := seatsOf(h.tab, bot.seat, bot.path); err != nil {
				h.tab.Shell.Alert(err)
			} else if len(seats) > 0 && h.tab.Setup().Parts[seats[0]] != nil {
				h.compare(change{filepath.Base(bot.path), seats, before, h.tab.Setup().Parts[seats[0]]})
			}
		})
	})
}
