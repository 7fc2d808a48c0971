// A Connect4 bot for Node.js. Save it, and watch it play. F1 has the rules.

// The penalty for each column from the middle. Scores also get a random 0 to 9.
const MIDDLE = 1; // tune 0..20

// Returns the column to play, from 0 at the left.
function drop(turn) {
  const scores = turn.moves.map((column) => score(turn, column));
  // Standard error shows in the Log, or draws on the board.
  turn.moves.forEach((column, i) => {
    console.error(`draw label ${column} ${turn.heights[column]} ${scores[i]}`);
  });
  return turn.moves[scores.indexOf(Math.max(...scores))];
}

function score(turn, column) {
  if (wins(turn, column, turn.me)) return 1000;
  if (wins(turn, column, turn.enemy)) return 900;
  // Next idea: the enemy may win on top of this disc.
  return randomBelow(10) - MIDDLE * Math.abs(column - Math.floor(turn.width / 2));
}

// Tells whether a player's disc in a column makes four in a row.
// turn.board has its rows from the top.
function wins(turn, column, player) {
  const row = turn.height - 1 - turn.heights[column];
  const run = (dx, dy) => {
    let n = 1;
    while ((turn.board[row + n * dy] || [])[column + n * dx] === player) n++;
    return n - 1;
  };
  const directions = [[1, 0], [0, 1], [1, 1], [1, -1]];
  return directions.some(([dx, dy]) => run(dx, dy) + run(-dx, -dy) >= 3);
}

// Math.random has no seed.
// With this, a game repeats, so that you see what an edit changed.
let seed = 0;
function randomBelow(n) {
  seed = (seed * 48271) % 2147483647;
  return seed % n;
}

// Each turn is one line of JSON in, and one out.
require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const turn = JSON.parse(line);
  seed = seed || turn.seed % 2147483646 + 1;
  console.log(JSON.stringify({ column: drop(turn) }));
});
