# A SharedMem bot in Starlark, a dialect of Python.
# Save it, and watch it play. F1 has the rules.

# A cell waits until it holds this much.
RIPE = 16  # tune 4..100

# Returns moves: (source, destination, amount).
def move(chip, memory):
    moves = []
    for cell in chip.mine:
        targets = [n for n in chip.neighbours[cell]
                   if chip.owner[n] != chip.me]
        if targets and chip.value[cell] >= RIPE:
            target = random.choice(targets)
            half = chip.value[cell] // 2
            moves.append((cell, target, half))
        elif targets:
            draw.cell(chip.xy[cell])  # not yet ripe

        # Next idea: a cell with no targets could
        # send its value to the front.

    # memory lasts, and print shows in the Log.
    made = memory.get("moves made", 0) + len(moves)
    memory["moves made"] = made
    if chip.round % 25 == 0:
        print(len(chip.mine), "cells")
    return moves
