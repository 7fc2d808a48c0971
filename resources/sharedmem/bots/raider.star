# Raider: sends the growth of its whole land to the border.
#
# Cells at the border settle empty land and raid the weakest enemy next to them.
# Those behind pass their value forward.

def move(chip, memory):
    owner, value = chip.owner, chip.value
    distance = distances_to_border(chip)
    moves = []
    for cell in chip.mine:
        near = chip.neighbours[cell]
        empty = [n for n in near if owner[n] == 0]
        foreign = [n for n in near if owner[n] == chip.enemy]
        if empty:
            if value[cell] >= 4:
                moves.append((cell, random.choice(empty), value[cell] // 2))
        elif foreign:
            weakest = min(foreign, key = lambda n: value[n])
            if value[cell] > min(value[weakest] + 10, 200):
                moves.append((cell, weakest, value[cell] - 8))
        elif value[cell] >= 64:
            ahead = [n for n in near if distance[n] < distance[cell]]
            moves.append((cell, random.choice(ahead), value[cell] - 16))
    return moves

def distances_to_border(chip):
    """Returns, for each cell, the number of moves to the nearest that is not mine."""
    distance = [None if who == chip.me else 0 for who in chip.owner]
    wave = [cell for cell, d in enumerate(distance) if d == 0]
    while wave:
        reached = []
        for cell in wave:
            for n in chip.neighbours[cell]:
                if distance[n] == None:
                    distance[n] = distance[cell] + 1
                    reached.append(n)
        wave = reached
    return distance
