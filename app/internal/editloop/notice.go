package editloop

// Notice is a line for the person to read.
type Notice struct {
	Text string
	// Failure tells that something did not work.
	Failure bool
}

// Offer is a way to take back or change what has just happened. It stands until it is accepted, dismissed or outdated.
type Offer struct {
	Text string
	// Verb names what Accept does.
	Verb   string
	accept func()
}

// Offer returns the offer that stands, or nil.
func (l *Loop) Offer() *Offer { return l.offer }

// AcceptOffer does what the offer says.
func (l *Loop) AcceptOffer() {
	if offer := l.offer; offer != nil {
		l.DismissOffer()
		offer.accept()
	}
}

// DismissOffer withdraws the offer.
func (l *Loop) DismissOffer() { l.setOffer(nil) }

func (l *Loop) setOffer(offer *Offer) {
	l.offer = offer
	l.update()
}

func (l *Loop) notify(text string) {
	if l.config.OnNotice != nil {
		l.config.OnNotice(Notice{Text: text})
	}
}

func (l *Loop) notifyError(err error) {
	if l.config.OnNotice != nil {
		l.config.OnNotice(Notice{Text: err.Error(), Failure: true})
	}
}
