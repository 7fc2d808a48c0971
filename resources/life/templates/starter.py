"""A Life bot in Python. Save it, and the world takes it in. F1 has the rules."""
import json
import random
import sys

# How far from home it plants.
REACH = 100  # tune 10..256

SEED = [(0, -1), (1, -1), (-1, 0), (0, 0), (0, 1)]  # the R-pentomino


def place(turn, alive):
    """Returns the cells to bring to life, at a coin each.

    alive is the set of all live (x, y).
    """
    size, (home_x, home_y) = turn["size"], turn["home"]
    x = home_x + random.randint(-REACH, REACH)
    y = home_y + random.randint(-REACH, REACH)

    # A pattern only does its work with nothing alive nearby.
    nearby = (((x + dx) % size, (y + dy) % size)
              for dx in range(-10, 10) for dy in range(-10, 10))
    if turn["balance"] < len(SEED) or not alive.isdisjoint(nearby):
        return []
    # On standard error, this draws. Other lines show in the Log.
    print("draw arrow", home_x, home_y, x, y, file=sys.stderr)
    return [(x + dx, y + dy) for dx, dy in SEED]


def main():
    """Reads one line of JSON for each turn, and writes one."""
    alive = set()
    for number, line in enumerate(sys.stdin):
        turn = json.loads(line)
        if number == 0:
            # A game repeats, so that you see what an edit changed.
            random.seed(turn["seed"])
        for x, y, owner, lives, coins in turn["cells"]:  # only those that changed
            if lives:
                alive.add((x, y))
            else:
                alive.discard((x, y))
        print(json.dumps({"place": place(turn, alive), "wait": 20}), flush=True)


if __name__ == "__main__":
    main()
