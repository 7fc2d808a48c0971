// A Lambda-Man for Node.js. Save it, and watch it play. F1 has the rules.

// It keeps off the squares within this many moves of a dangerous ghost, walls or not.
const CAUTION = 1; // tune 0..8

const WALL = 0, EMPTY = 1, PILL = 2;
const STEPS = [[0, -1], [1, 0], [0, 1], [-1, 0]]; // up, right, down, left

// Returns a direction, 0 to 3: the first step toward the nearest pill.
function steer(turn) {
  // Next idea: a frightened ghost, with vitality 1, is worth at least 20 pills.
  const ghosts = turn.ghosts.filter((ghost) => ghost.vitality === 0);
  const isSafe = (x, y) => ghosts.every(({ position: [gx, gy] }) =>
    Math.abs(x - gx) + Math.abs(y - gy) > CAUTION);

  const [startX, startY] = turn.position;
  const queue = [{ x: startX, y: startY, first: -1 }];
  const seen = new Set([startY * turn.width + startX]);
  for (const here of queue) {
    if (maze[here.y][here.x] === PILL && here.first >= 0) {
      // On standard error, this draws. Other lines show in the Log.
      console.error(`draw arrow ${startX} ${startY} ${here.x} ${here.y}`);
      return here.first;
    }
    STEPS.forEach(([dx, dy], direction) => {
      const x = here.x + dx, y = here.y + dy;
      if (seen.has(y * turn.width + x) || maze[y][x] === WALL || !isSafe(x, y)) return;
      seen.add(y * turn.width + x);
      queue.push({ x, y, first: here.first < 0 ? direction : here.first });
    });
  }
  if (queue.length === 1) return randomBelow(4);
  return queue[1 + randomBelow(queue.length - 1)].first;
}

let maze; // maze[y][x] is a tile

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
  maze = turn.map || maze; // only the first line has it
  for (const [x, y] of turn.eaten) maze[y][x] = EMPTY;
  console.log(JSON.stringify({ direction: steer(turn) }));
});
