package verdict

import (
	"context"
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/internal/editloop"
	"botarcade/engines/match"
	"botarcade/widgets"
)

// maxOffered is how many bots' versions a seat's menu offers.
const maxOffered = 3

const nothingSeated = "None of your files is in a seat. Create one with Bot > New Bot."

// history keeps each good save of the seated bots, and offers them again.
type history struct {
	view  *view
	tab   *frame.Tab
	store store
	// loaded are the bots that have built, the latest first.
	loaded []seatedBot
	// idle is closed when the latest job on the store has ended.
	idle chan struct{}
}

func newHistory(view *view, store store) *history {
	h := &history{view: view, tab: view.tab, store: store, idle: make(chan struct{})}
	close(h.idle)
	return h
}

// enqueue runs a job in the background after those before it, so that saves are kept in their order.
func (h *history) enqueue(job func()) (done <-chan struct{}) {
	before, ended := h.idle, make(chan struct{})
	h.idle = ended
	h.tab.Shell.Go(func(context.Context) {
		defer close(ended)
		<-before
		job()
	})
	return ended
}

// keep stores a version. The function that it returns waits for that, and gives the files that were kept before.
func (h *history) keep(bot seatedBot, src match.Source, saved time.Time) (earlier func() []string) {
	h.loaded = slices.Insert(slices.DeleteFunc(h.loaded, func(b seatedBot) bool { return b.ref == bot.ref }), 0, bot)
	var files []string
	done := h.enqueue(func() {
		files, _ = h.store.files(bot.ref) // keep meets the same error
		trouble := ""
		if err := h.store.keep(bot.ref, src, saved); err != nil {
			trouble = fmt.Sprintf("This version of %s is not kept: %v", src.Name, err)
		}
		h.tab.Shell.Do(func() { h.view.panel.showError(trouble) })
	})
	return func() []string {
		<-done
		return files
	}
}

// filesBefore is like the result of keep, for a version that is kept already.
func (h *history) filesBefore(bot seatedBot, src match.Source) (earlier func() []string) {
	var files []string
	done := h.enqueue(func() {
		files, _ = h.store.files(bot.ref) // then there is no baseline
		files = slices.DeleteFunc(files, holding(src))
	})
	return func() []string {
		<-done
		return files
	}
}

// bots lists those that are seated, whether or not they build, and then those that were. The one loaded last comes first.
func (h *history) bots() []seatedBot {
	var seated, former []seatedBot
	for _, bot := range h.loaded {
		if seats := bot.seatsIn(h.tab); len(seats) > 0 {
			seated = append(seated, seatedBot{bot.ref, seats[0]})
		} else {
			former = append(former, bot)
		}
	}
	for seat := range h.tab.Game.Seats() {
		ref := h.tab.Ref(seat)
		if hasVersions(ref) && !slices.ContainsFunc(seated, func(b seatedBot) bool { return b.ref == ref }) {
			seated = append(seated, seatedBot{ref, seat})
		}
	}
	return append(seated, former...)
}

// present returns the version of a bot that is playing, or nil if another stands in for it or it has no seat.
func (h *history) present(bot seatedBot) match.Part {
	for _, seat := range bot.seatsIn(h.tab) {
		if state := h.tab.Seat(seat); state.Version != editloop.StandIn {
			return state.Part
		}
	}
	return nil
}

func (h *history) menuItems(slot int) []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, bot := range h.bots() {
		if h.tab.Game.Slots[slot].Like(h.tab.Game.Slots[bot.seat]) && (len(items) < maxOffered || bot.ref == h.tab.Ref(slot)) {
			items = append(items, fyne.NewMenuItem("Earlier versions of "+bot.name()+"…", func() { h.show(bot, slot) }))
		}
	}
	return items
}

// showLatest offers the versions of the bot that was saved last, for a seat beside its own if there is one.
func (h *history) showLatest() {
	bots := h.bots()
	if len(bots) == 0 {
		h.tab.Shell.Say(nothingSeated, widgets.Warning)
		return
	}
	// Whoever asks while a file does not build is likely to want that one back.
	for _, bot := range bots {
		if state := h.tab.Seat(bot.seat); state.Ref == bot.ref && state.Diagnostics.Err() != nil {
			h.show(bot, bot.seat)
			return
		}
	}
	bot := bots[0]
	seats := h.tab.Game.SlotsLike(bot.seat)
	h.show(bot, seats[max(0, slices.IndexFunc(seats, func(seat int) bool { return h.tab.Ref(seat) != bot.ref }))])
}

func (h *history) show(bot seatedBot, seat int) {
	h.enqueue(func() {
		listing := h.store.listing(bot.ref)
		h.tab.Shell.Do(func() {
			switch {
			case len(listing.entries) > 0:
				showVersions(h, bot, seat, listing)
			case listing.trouble != nil:
				h.tab.Shell.Alert(listing.trouble)
			default:
				h.tab.Shell.Say("No version of "+bot.ref+" is kept: it has never built.", widgets.Warning)
			}
		})
	})
}

// pinPresent pins the version that is playing, of the bot that was saved last.
func (h *history) pinPresent() {
	for _, bot := range h.bots() {
		if part := h.present(bot); part != nil {
			h.pin(bot, &version{Source: part.Source(), Saved: time.Now()}, func() {})
			return
		}
	}
	h.tab.Shell.Say(nothingSeated, widgets.Warning)
}

// pin makes a version the baseline, or with nil none. done is called once that is stored.
func (h *history) pin(bot seatedBot, v *version, done func()) {
	message := "Saves of " + bot.name() + " are now compared with the pinned version."
	if v == nil {
		message = "Each save of " + bot.name() + " is now compared with the one before."
	}
	h.enqueue(func() {
		err := h.store.pin(bot.ref, v)
		h.tab.Shell.Do(func() {
			if err != nil {
				h.tab.Shell.Alert(fmt.Errorf("the baseline of %s is unchanged: %w", bot.name(), err))
				return
			}
			h.tab.Shell.Say(message, widgets.Good)
			h.view.compareAgain(bot, nil)
			done()
		})
	})
}

func (h *history) seat(bot seatedBot, v version, seat int) {
	h.tab.Fill(seat, func() (match.Source, error) {
		src := bot.source(v)
		src.Name = v.datedName()
		return src, nil
	})
}
