// A TacTix bot for Node.js. Save it, and watch it play. F1 has the rules.

// With more tokens than this, it takes the first one and does not think.
const THINK_AT = 20; // tune 0..40

// Returns the two ends of a run, [x1, y1, x2, y2]. board[y][x] is 1 for a token.
function take(board) {
  const tokens = [];
  board.forEach((row, y) => row.forEach((token, x) => token && tokens.push([x, y])));
  if (tokens.length > THINK_AT) return [...tokens[0], ...tokens[0]];

  const moves = runs(board, tokens);
  for (const [x1, y1, x2, y2] of moves) {
    const taken = (x, y) => x >= x1 && x <= x2 && y >= y1 && y <= y2;
    const stays = (x, y) => has(board, x, y) && !taken(x, y);
    const rest = tokens.filter(([x, y]) => stays(x, y));

    // An even number of lone tokens wins: the two of you take one each.
    const lone = !rest.some(([x, y]) => stays(x + 1, y) || stays(x, y + 1));
    if (lone && rest.length % 2 === 0) {
      // Standard error shows in the Log, or draws on the board.
      for (const [x, y] of rest) console.error(`draw cell ${x} ${y} green`);
      return [x1, y1, x2, y2];
    }

    // Next idea: two components of the same shape cancel in the same way.
  }
  return moves[randomBelow(moves.length)];
}

// Lists the legal moves.
function runs(board, tokens) {
  const moves = [];
  for (const [x, y] of tokens) {
    for (let end = x; has(board, end, y); end++) moves.push([x, y, end, y]);
    for (let end = y + 1; has(board, x, end); end++) moves.push([x, y, x, end]);
  }
  return moves;
}

function has(board, x, y) {
  return y < board.length && board[y][x] === 1;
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
  console.log(JSON.stringify({ take: take(turn.board) }));
});
