# A SharedMem bot in Starlark, a small dialect of Python. Save it, and watch it play.

# A cell waits until it holds this much.
RIPE = 16  # tune 4..100

def move(chip, memory):
    """Returns this round's moves, each (source, destination, amount). F1 has the rules."""
    moves = []
    for cell in chip.mine:
        targets = [n for n in chip.neighbours[cell] if chip.owner[n] != chip.me]
        if targets and chip.value[cell] >= RIPE:
            moves.append((cell, random.choice(targets), chip.value[cell] // 2))
        elif targets:
            draw.cell(chip.xy[cell])  # a front cell that is still ripening

        # Next idea: a cell with no targets could send its value to the front.

    # memory lasts from round to round, and print shows in the Log.
    memory["moves made"] = memory.get("moves made", 0) + len(moves)
    if chip.round % 25 == 0:
        print("round", chip.round, "with", len(chip.mine), "cells")
    return moves
