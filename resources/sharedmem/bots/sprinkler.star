# Sprinkler: always on the move, and about a match for Farmer.
#
# A cell spills onto the poorest cell next to it, whoever owns that. So value
# seeps from the rear to the front without any cell knowing where the front is.

def move(chip, memory):
    owner, value = chip.owner, chip.value
    moves = []
    for cell in chip.mine:
        foreign = [n for n in chip.neighbours[cell] if owner[n] != chip.me]
        poorest = min(foreign or chip.neighbours[cell], key = lambda n: value[n] + random.randrange(8))
        surplus = value[cell] - value[poorest]
        if surplus >= (random.randint(4, 19) if foreign else 64):
            moves.append((cell, poorest, value[cell] - surplus // 2 if foreign else surplus // 2))
    return moves
