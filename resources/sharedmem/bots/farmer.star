# Farmer: lets its cells ripen, and sows the harvest next door.
#
# Every cell decides alone, so those deep inside its land fill up and sit idle.

def move(chip, memory):
    moves = []
    for cell in chip.mine:
        value = chip.value[cell]
        empty = [n for n in chip.neighbours[cell] if chip.owner[n] == 0]
        foreign = [n for n in chip.neighbours[cell] if chip.owner[n] == chip.enemy]
        if empty and value >= 6:
            moves.append((cell, random.choice(empty), value // 2))
        elif foreign and value >= 40:
            moves.append((cell, random.choice(foreign), value * 3 // 4))
    return moves
