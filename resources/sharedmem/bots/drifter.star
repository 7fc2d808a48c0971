# Drifter: the weakest bundled bot. It has no plan at all.
#
# Now and then a cell sends a random amount to a random neighbour. Most of these
# moves land on its own cells, and each one stops two cells from growing.

def move(chip, memory):
    moves = []
    for cell in chip.mine:
        value = chip.value[cell]
        if value > 1 and random.random() < 0.2:
            moves.append((cell, random.choice(chip.neighbours[cell]), random.randint(1, value - 1)))
    return moves
