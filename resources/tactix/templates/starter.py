"""A TacTix bot in Python. Save it, and watch it play. F1 has the rules."""
import json
import random
import sys

# With more tokens than this, it takes the first one and does not think.
THINK_AT = 20  # tune 0..40


def take(board):
    """Returns the two ends of a run, [x1, y1, x2, y2]. board[y][x] is 1 for a token."""
    tokens = [(x, y) for y, row in enumerate(board)
              for x, token in enumerate(row) if token]
    if len(tokens) > THINK_AT:
        return tokens[0] + tokens[0]

    moves = list(runs(tokens))
    for run in moves:
        rest = set(tokens) - set(run)

        # An even number of lone tokens wins: the two of you take one each.
        lone = not any((x + 1, y) in rest or (x, y + 1) in rest for x, y in rest)
        if lone and len(rest) % 2 == 0:
            for x, y in sorted(rest):
                # On standard error, this draws. Other lines show in the Log.
                print("draw cell", x, y, "green", file=sys.stderr)
            return run[0] + run[-1]

        # Next idea: two components of the same shape cancel in the same way.

    run = random.choice(moves)
    return run[0] + run[-1]


def runs(tokens):
    """Yields each legal move as the list of its tokens."""
    for x, y in tokens:
        yield [(x, y)]
        for dx, dy in (1, 0), (0, 1):
            run = [(x, y)]
            while (x + dx * len(run), y + dy * len(run)) in tokens:
                run = run + [(x + dx * len(run), y + dy * len(run))]
                yield run


def main():
    """Reads one line of JSON for each turn, and writes one."""
    for number, line in enumerate(sys.stdin):
        turn = json.loads(line)
        if number == 0:
            # A game repeats, so that you see what an edit changed.
            random.seed(turn["seed"])
        print(json.dumps({"take": take(turn["board"])}), flush=True)


if __name__ == "__main__":
    main()
