package life

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"botarcade/engines/life/internal/torus"
	"botarcade/vm"
	"botarcade/vm/text"
)

const (
	// WorldExtension is that of a saved world.
	WorldExtension = ".lifeworld"
	// MaxWorldBytes bounds a saved world. One of pure noise takes about 350 KiB.
	MaxWorldBytes = 4 << 20

	worldFormat   = "botarcade-life-world"
	worldVersion  = 1
	maxGeneration = 1_000_000_000_000_000
	// noGeneration is left by a file that gives none.
	noGeneration = math.MinInt
)

// ErrNewerWorld refuses a world that is sound, but for a later release.
var ErrNewerWorld = errors.New("the world was saved by a later release of Bot Arcade")

type worldHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type worldFile struct {
	worldHeader
	Generation int           `json:"generation"`
	Paused     bool          `json:"paused"`
	Burned     int           `json:"burned"`
	Players    []savedPlayer `json:"players"`
	GridSHA256 string        `json:"grid_sha256"`
	// Grid is the cell bytes in row order, compressed with zlib.
	Grid []byte `json:"grid"`
}

type savedPlayer struct {
	Player  int    `json:"player"`
	Name    string `json:"name"`
	Chosen  bool   `json:"name_chosen"`
	Balance int    `json:"balance"`
}

// Encode returns the world as a file.
func (w *World) Encode() []byte {
	grid := w.bytes()
	// None of the writes below can fail: they go to memory, and hold only plain data.
	var packed bytes.Buffer
	packer, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	_, _ = packer.Write(grid)
	_ = packer.Close()
	file := worldFile{worldHeader{worldFormat, worldVersion}, w.generation, w.paused, w.burned, []savedPlayer{}, digest(grid), packed.Bytes()}
	for player, account := range w.accounts {
		if w.joined(player) {
			file.Players = append(file.Players, savedPlayer{player, account.name, account.chosen, account.balance})
		}
	}
	data, _ := json.MarshalIndent(file, "", " ")
	return append(data, '\n')
}

// DecodeWorld reads a saved world from the file called name, and checks that it is whole.
func DecodeWorld(name string, data []byte) (*World, error) {
	if len(data) > MaxWorldBytes {
		return nil, vm.Errorf(vm.Pos{File: name}, "the file is larger than the limit of %d MiB", MaxWorldBytes>>20)
	}
	source, err := text.Decode(name, data)
	if err != nil {
		return nil, err
	}
	if !strings.Contains(source, worldFormat) {
		return nil, vm.Errorf(vm.Pos{File: name}, "this is not a saved Life world")
	}
	file := worldFile{Generation: noGeneration}
	if err := json.Unmarshal([]byte(source), &file.worldHeader); err == nil && file.Version > worldVersion {
		return nil, fmt.Errorf("%s: %w (version %d)", name, ErrNewerWorld, file.Version)
	}
	if err := json.Unmarshal([]byte(source), &file); err != nil {
		at, cause := explainJSON(name, source, 0, err)
		return nil, vm.Errorf(at, "the world is damaged: %s", cause)
	}
	world, err := file.world()
	if err != nil {
		return nil, vm.Errorf(vm.Pos{File: name}, "the world is damaged: %v", err)
	}
	return world, nil
}

func (f *worldFile) world() (*World, error) {
	if f.Format != worldFormat || f.Version < 1 {
		return nil, errors.New("its format or version is missing")
	}
	if f.Generation == noGeneration {
		return nil, errors.New("its generation is missing")
	}
	if f.Generation < 0 || int64(f.Generation) > maxGeneration {
		return nil, fmt.Errorf("there is no generation %d", f.Generation)
	}
	w := &World{generation: f.Generation, paused: f.Paused, burned: f.Burned}
	for _, p := range f.Players {
		if p.Player < 1 || p.Player > MaxPlayers || w.joined(p.Player) {
			return nil, fmt.Errorf("player %d is out of range or listed twice", p.Player)
		}
		if err := w.rename(p.Player, p.Name); err != nil {
			return nil, err
		}
		w.accounts[p.Player] = account{p.Name, p.Chosen, p.Balance}
	}
	grid, err := f.unpack()
	if err != nil {
		return nil, err
	}
	for i, b := range grid {
		cell := Cell(b)
		if cell == 0 {
			continue
		}
		if _, joined := w.Player(cell.Owner()); !joined {
			return nil, fmt.Errorf("cell %d,%d belongs to no player", i%Size, i/Size)
		}
		w.board.Set(i%Size, i/Size, cell)
	}
	return w, w.audit()
}

func (f *worldFile) unpack() ([]byte, error) {
	var grid []byte
	unpacker, err := zlib.NewReader(bytes.NewReader(f.Grid))
	if err == nil {
		grid, err = io.ReadAll(io.LimitReader(unpacker, torus.Area+1))
	}
	if err != nil || len(grid) != torus.Area || digest(grid) != f.GridSHA256 {
		return nil, errors.New("its cells do not match their checksum")
	}
	return grid, nil
}

// audit checks that every coin ever handed out is in a balance, on the board or burned.
func (w *World) audit() error {
	players := w.Players()
	minted := StartingBalance * len(players)
	piles := []int{w.burned}
	for _, player := range players {
		piles = append(piles, player.Balance, player.CoinsOnBoard)
	}
	total := 0
	for _, coins := range piles {
		if coins < 0 || coins > minted {
			return fmt.Errorf("it counts %d coins in one place, of %d in all", coins, minted)
		}
		total += coins
	}
	if total != minted {
		return fmt.Errorf("its coins add up to %d instead of %d", total, minted)
	}
	return nil
}
