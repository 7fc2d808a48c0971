package gcc

const (
	maxMessages = 8192
	// maxMessagePairs bounds the work of one DBUG, whatever its value.
	maxMessagePairs = 80
)

// Message is a DBUG that is meant for the host.
type Message struct {
	Address int
	// Numbers are the first integers after the tag, from left to right however they are nested.
	Numbers []int32
}

// Messages returns the turn's DBUGs that start with Rules.MessageTag: all of them, or the first few thousand.
func (m *Machine) Messages() []Message { return m.messages }

// keepMessage reports whether v is a message.
func (m *Machine) keepMessage(v Value) bool {
	tag, rest, ok := m.Pair(v)
	if !ok || m.rules.MessageTag == 0 || tag != Int(m.rules.MessageTag) {
		return false
	}
	if len(m.messages) < maxMessages {
		pairs := maxMessagePairs
		m.messages = append(m.messages, Message{m.pc, m.appendNumbers(make([]int32, 0, 6), rest, &pairs)})
	}
	return true
}

func (m *Machine) appendNumbers(numbers []int32, v Value, pairs *int) []int32 {
	if n, ok := v.Int(); ok {
		return append(numbers, n)
	}
	car, cdr, ok := m.Pair(v)
	if !ok || *pairs == 0 {
		return numbers
	}
	*pairs--
	return m.appendNumbers(m.appendNumbers(numbers, car, pairs), cdr, pairs)
}
