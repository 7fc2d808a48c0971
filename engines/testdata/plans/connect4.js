require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const turn = JSON.parse(line);
  let mix = turn.history.length + turn.me + 2 * turn.enemy + (turn.last || 0);
  turn.board.forEach((row, fromTop) => row.forEach((disc, x) => (mix += disc * (x + 3 * (turn.height - 1 - fromTop)))));
  const column = turn.moves[mix % turn.moves.length];
  console.error(`draw label ${column} ${turn.heights[column]} ${mix}`);
  console.log(JSON.stringify({ column, unknown: turn.game }));
});
