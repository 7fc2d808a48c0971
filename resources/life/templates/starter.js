// A Life bot for Node.js. Save it, and the running world takes it in. F1 has the rules.

// How far from home it plants.
const REACH = 100; // tune 10..256

const SEED = [[0, -1], [1, -1], [-1, 0], [0, 0], [0, 1]]; // the R-pentomino

// Returns the cells to bring to life, at a coin each.
function place(turn) {
  const [homeX, homeY] = turn.home;
  const x = homeX - REACH + randomBelow(2 * REACH + 1);
  const y = homeY - REACH + randomBelow(2 * REACH + 1);
  if (turn.balance < SEED.length || !hasRoom(x, y)) return [];
  // On standard error, this draws. Other lines show in the Log.
  console.error(`draw arrow ${homeX} ${homeY} ${x} ${y}`);
  return SEED.map(([dx, dy]) => [x + dx, y + dy]);
}

// A pattern only does its work with nothing alive nearby.
function hasRoom(x, y) {
  for (let dy = -10; dy < 10; dy++) {
    for (let dx = -10; dx < 10; dx++) {
      if (alive[index(x + dx, y + dy)]) return false;
    }
  }
  return true;
}

const alive = new Uint8Array(512 * 512);
const index = (x, y) => (y & 511) * 512 + (x & 511); // the edges wrap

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
  // Only those that changed.
  for (const [x, y, owner, lives, coins] of turn.cells) alive[index(x, y)] = lives;
  console.log(JSON.stringify({ place: place(turn), wait: 20 }));
});
