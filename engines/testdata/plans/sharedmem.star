def move(chip, memory):
    moves = []
    for cell in chip.mine:
        targets = [n for n in chip.neighbours[cell] if chip.owner[n] != chip.me]
        if targets and chip.value[cell] >= 8:
            target = targets[chip.value[cell] % len(targets)]
            moves.append((cell, target, chip.value[cell] // 2))
            draw.arrow(chip.xy[cell], chip.xy[target], "blue")
    return moves
