// A SharedMem bot for Node.js. Save it, and watch it play. F1 has the rules.

// A cell waits until it holds this much.
const RIPE = 16; // tune 4..100

// chip[row * size + column] is positive for my cells, negative for the enemy's.
function play(chip, size) {
  const moves = [];
  chip.forEach((value, cell) => {
    const targets = neighbours(cell, size).filter((n) => chip[n] <= 0);
    if (value <= 0 || targets.length === 0) return;
    if (value >= RIPE) moves.push([cell, choice(targets), Math.floor(value / 2)]);
    // Standard error shows in the Log, or draws on the board.
    // This marks a front cell that is still ripening.
    else console.error(`draw cell ${cell % size} ${Math.floor(cell / size)}`);
  });
  return moves;
}

function neighbours(cell, size) {
  const row = Math.floor(cell / size), column = cell % size, near = [];
  for (let r = Math.max(row - 1, 0); r < Math.min(row + 2, size); r++) {
    for (let c = Math.max(column - 1, 0); c < Math.min(column + 2, size); c++) {
      if (r !== row || c !== column) near.push(r * size + c);
    }
  }
  return near;
}

// Math.random has no seed.
// With this, the game is the same each time, so that you see what an edit changed.
let seed = 1;
function choice(items) {
  seed = (seed * 48271) % 2147483647;
  return items[seed % items.length];
}

// Reads "size thread", and then the chip each round.
// Answers with a line a move, and an empty one.
let size = 0, sign = 1, chip = [];
require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const numbers = line.split(" ").map(Number);
  if (size === 0) {
    [size, sign] = [numbers[0], numbers[1] === 1 ? 1 : -1];
    return;
  }
  chip.push(...numbers.map((number) => sign * number));
  if (chip.length === size * size) {
    const lines = play(chip, size).map((move) => move.join(" ") + "\n");
    process.stdout.write(lines.join("") + "\n");
    chip = [];
  }
});
