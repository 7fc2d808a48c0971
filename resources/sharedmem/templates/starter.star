# A SharedMem bot in Starlark, a small dialect of Python. Save it, and watch it play.
#
# move() is called once a round, and returns a list of moves. A move is
# (source, destination, amount): from a cell of yours, at most once a round, to
# one of its neighbours, and no more than it holds. An illegal move loses.
#
#   chip.mine              your cells; a cell is row * chip.size + column
#   chip.owner[cell]       chip.me, chip.enemy, or 0 for nobody
#   chip.value[cell]       0 to 255; a cell that no move touches grows
#   chip.neighbours[cell]  the up to eight cells around it
#   chip.round             from 1 to chip.rounds
#   memory                 a dict that lasts from round to round
#   random                 random(), randint(a, b), choice(list), shuffle(list)
#   print(...)             shows in the inspector and the log

# A cell waits until it holds this much. Try 4, or 100.
RIPE = 16

def move(chip, memory):
    moves = []
    for cell in chip.mine:
        targets = [n for n in chip.neighbours[cell] if chip.owner[n] != chip.me]
        if targets and chip.value[cell] >= RIPE:
            moves.append((cell, random.choice(targets), chip.value[cell] // 2))

        # Next idea: a cell with no targets could send its value to the front.

    memory["moves made"] = memory.get("moves made", 0) + len(moves)
    if chip.round % 25 == 0:
        print("round", chip.round, "with", len(chip.mine), "cells")
    return moves
