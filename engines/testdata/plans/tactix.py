import json
import sys


def remove(x1, y1, x2, y2):
    tokens[:] = [(x, y) for x, y in tokens if not (x1 <= x <= x2 and y1 <= y <= y2)]


# After its first turn it does without the board.
for number, line in enumerate(sys.stdin):
    turn = json.loads(line)
    assert ("board" in turn) == (number == 0)
    if number == 0:
        tokens = [(x, y) for y, row in enumerate(turn["board"]) for x, token in enumerate(row) if token]
    else:
        remove(*turn["last"])
    x, y = tokens[(7 * turn["played"] + sum(turn["last"] or [])) % turn["tokens"]]
    print("draw plot tokens left", len(tokens), file=sys.stderr)
    move = [x, y, x + 1 if (x + 1, y) in tokens else x, y]
    remove(*move)
    print(json.dumps({"take": move, "send_board": False}), flush=True)
