package vm

// Status tells how far a machine is through its turn.
type Status uint8

// The states of a turn.
const (
	Running   Status = iota
	Finished         // the program gave its answer
	Faulted          // it did something illegal
	OutOfTime        // it used up its instructions
)

// Machine is a CPU within one turn: the run of instructions that chooses one
// move. It is deterministic, random numbers included, so a debugger goes back
// by running a clone forward.
//
// Only Step and Run change a machine. The other methods may be called from
// several goroutines at once.
type Machine interface {
	// Step executes one instruction the plain way, and reports whether it was
	// one that asks a debugger to stop. It does nothing once the turn is over.
	Step() (trap bool)
	// Run has the effect of n calls of Step, through the tuned loop.
	Run(n uint64)
	// Clone returns an independent copy.
	Clone() Machine

	Listing() *Listing
	// Progress is cheap enough to call after every Step.
	Progress() Progress
	// Fault is the cause of a Faulted or OutOfTime status.
	Fault() string
	// Locate resolves a name such as "r3", "[0x10]" or a variable.
	Locate(name string) (Location, bool)
	// Read returns what a location holds, if it exists at the moment. It is cheap.
	// A value that is no number gives a fingerprint of at least Opaque.
	Read(Location) (int64, bool)
	Inspect() Inspection
}

// Progress is where a machine stands in its turn.
type Progress struct {
	Status Status
	// PC is the address of the next instruction. Once the turn is over it is
	// that of the instruction that ended it.
	PC int
	// Steps counts the calls of Step that this turn has taken, a faulting one included.
	Steps uint64
	// Limit is the turn's budget of instructions.
	Limit uint64
	// Depth counts unreturned calls. It is 0 on a CPU without calls.
	Depth int
}

// Opaque is the least fingerprint that Machine.Read gives.
const Opaque = 1 << 62

// Location is a machine's own handle for a register, memory word or variable.
type Location uint64

// Inspection is a machine's state laid out for a person. It may share memory
// with the machine, and holds until the machine next runs.
type Inspection struct {
	// WordBits is the width of registers and memory words.
	WordBits  int
	Registers []Register
	// Memory is the data memory, or nil. Word n is located by the name "[n]".
	Memory  []uint16
	Regions []Region
	// Trees holds structured state: stacks, frames, values.
	Trees []Node
	// Facts are short figures, such as the cells in use.
	Facts []Fact
	// Output is what the program traced in this turn, a line each, bounded.
	Output []string
	// MemoryBytes estimates what a clone costs.
	MemoryBytes int
}

// Register is a named word, with the value that it had when the turn began.
type Register struct {
	Name    string
	Value   int64
	AtStart int64
}

// Region labels the words from Start up to, but not including, End.
type Region struct {
	Name       string
	Start, End int
}

// Fact is a labelled figure.
type Fact struct {
	Name, Value string
}

// Node is one row of a tree that opens on demand, so that deep and cyclic
// values cost only what is looked at.
type Node struct {
	Label string
	// Text is a one-line summary of bounded length.
	Text string
	// Name locates the value for Machine.Locate, if it can be watched.
	Name string
	// Pos is the source that the row refers to, if any.
	Pos Pos
	// Open asks for the row to start open, as the roots do.
	Open bool
	// Children is nil for a leaf. It returns at most a few hundred rows; the
	// last may open onto the rest.
	Children func() []Node
}

// ScriptReport is what a script bot did in its latest turn.
type ScriptReport struct {
	File File
	// Listing has all the script's files, and an address for each statement.
	Listing      *Listing
	Steps, Limit uint64
	Memory       []Node
	Prints       []string
	// Failure is empty unless the turn failed. Backtrace then ends with the innermost call.
	Failure   string
	Backtrace []Call
}

// Call is one frame of a backtrace.
type Call struct {
	Function string
	Pos      Pos
}
