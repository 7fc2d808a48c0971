# Champion: the strongest bundled bot.
#
# Fighting trades value one for one, so the game is won by growth. A cell grows by
# the bit length of its value: 1 gains 1, 8 gains 4, and 128 only 8. It gains
# nothing in a round in which a move touches it. Three things follow:
#
#   - Many small cells earn more than a few large ones, so settle land at once.
#   - Every move costs growth at both ends, so move seldom, and move much.
#   - A capture takes a cell's income from the enemy and gives it to us, so strike
#     the weakest cells, with several of ours together.
#
# Each round has four phases. A cell that one phase uses is left alone by the rest.
# It draws the cells that it settles in green, and those that it attacks in red.

SETTLE_AT = 4  # a cell with this much may settle an empty neighbour
SEED = 4  # the most that a settler leaves behind to grow again
GUARD = 2  # the least that an attacker leaves behind
SUPPLY_AT = 40  # a cell behind the front sends its value forward at this much
STOCK = 8  # and keeps this much
FULL = 240  # growth is about to be lost to the limit of 255

def move(chip, memory):
    # orders maps a source to its move, so no cell can be a source twice.
    # incoming maps a destination to the value on its way there.
    orders, incoming = {}, {}
    distance = distances_to_enemy(chip)
    settle(chip, distance, orders, incoming)
    settlers = len(orders)
    capture(chip, orders, incoming)
    wear_down(chip, orders, incoming)
    fighters = len(orders)
    supply(chip, distance, orders, incoming)

    moves = orders.values()
    show(chip, moves[:settlers], "green")
    show(chip, moves[settlers:fighters], "red")
    draw.plot("attacks", fighters - settlers)
    return moves

def show(chip, moves, colour):
    for _, destination, _ in moves:
        draw.cell(chip.xy[destination], colour)

def send(source, destination, amount, orders, incoming):
    orders[source] = (source, destination, amount)
    incoming[destination] = incoming.get(destination, 0) + amount

def distances_to_enemy(chip):
    """Returns each cell's number of moves from the nearest enemy, by breadth-first search."""
    distance = [0 if who == chip.enemy else None for who in chip.owner]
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

def settle(chip, distance, orders, incoming):
    """Claims empty cells, one settler each, heading for open land and for the enemy."""
    owner = chip.owner

    def unclaimed(cell):
        return [n for n in chip.neighbours[cell] if owner[n] == 0 and n not in incoming]

    for cell in chip.mine:
        value = chip.value[cell]
        choices = unclaimed(cell) if value >= SETTLE_AT else []
        if choices:
            target = max(choices, key = lambda n: len(unclaimed(n)) - 2 * distance[n])

            # Where there is land beyond, the settler takes nearly all, and can go on
            # next round. In a dead end, two halves grow fastest.
            amount = value - min(SEED, value // 2) if len(unclaimed(target)) > 1 else value // 2
            send(cell, target, amount, orders, incoming)

def capture(chip, orders, incoming):
    """Takes every enemy cell that its neighbours can beat together, the weakest first."""
    owner, value = chip.owner, chip.value
    attackers = {}
    for cell in chip.mine:
        if value[cell] > GUARD:
            for n in chip.neighbours[cell]:
                if owner[n] == chip.enemy:
                    attackers.setdefault(n, []).append(cell)

    for target in sorted(attackers, key = lambda n: value[n]):
        free = [cell for cell in attackers[target] if cell not in orders]
        needed = value[target] + 1
        if sum([value[cell] - GUARD for cell in free]) < needed:
            continue

        # The strongest go first, so that as few as possible stop growing. The last
        # shares what is spare with the new cell, so that both can hold out.
        for cell in sorted(free, key = lambda cell: -value[cell]):
            amount = min(value[cell] - GUARD, (value[cell] + needed + 1) // 2)
            send(cell, target, amount, orders, incoming)
            needed -= amount
            if needed <= 0:
                break

def wear_down(chip, orders, incoming):
    """Spends full cells at the front even where they cannot capture: they have stopped growing."""
    for cell in chip.mine:
        if chip.value[cell] >= FULL and cell not in orders:
            enemies = [n for n in chip.neighbours[cell] if chip.owner[n] == chip.enemy]
            if enemies:
                target = min(enemies, key = lambda n: chip.value[n] - incoming.get(n, 0))
                send(cell, target, chip.value[cell] - STOCK, orders, incoming)

def supply(chip, distance, orders, incoming):
    """Passes value from the rear toward the front, never more than there is room for."""

    def room(cell):
        leaving = orders[cell][2] if cell in orders else 0
        return 255 - (chip.value[cell] - leaving + incoming.get(cell, 0))

    def touched(cell):
        return cell in orders or cell in incoming

    # Those nearest the front move first, which makes room for those behind.
    ready = [cell for cell in chip.mine if chip.value[cell] >= SUPPLY_AT and cell not in orders]
    for cell in sorted(ready, key = lambda cell: distance[cell]):
        ahead = [n for n in chip.neighbours[cell] if distance[n] < distance[cell] and chip.owner[n] != chip.enemy]
        if ahead:
            # A cell that is touched already has no more growth to lose.
            target = max(ahead, key = lambda n: room(n) + (100 if touched(n) else 0))
            amount = min(chip.value[cell] - STOCK, room(target))
            if amount >= STOCK:
                send(cell, target, amount, orders, incoming)
