# Sailor launches fleets of spaceships. A ship claims every cell that it
# crosses and picks up the coins there, until it hits something.

SHIP = "lwss"
COST = len(pattern(SHIP))
FLEET = 4
LANE = 12

# Unturned, the ship flies right. Each quarter turn gives the next heading.
HEADINGS = [(1, 0), (0, 1), (-1, 0), (0, -1)]

def worth(world, x, y, dx, dy):
    """What there is to gain in the waters ahead of (x, y)."""
    width, height = (16, FLEET * LANE) if dx else (FLEET * LANE, 16)
    if world.survey(x - width // 2, y - height // 2, width, height).alive > 0:
        return 0
    ahead = world.survey(x + 32 * dx - 24, y + 32 * dy - 24, 48, 48)
    return (ahead.unowned + ahead.theirs + 100 * ahead.their_coins) / (1 + ahead.alive)

def place(world, memory):
    if world.balance < FLEET * COST:
        world.wait(200)
        return

    ports = []
    for _ in range(4):
        x = world.home[0] + random.randint(-200, 200)
        y = world.home[1] + random.randint(-200, 200)
        turns = random.randrange(4)
        ports.append((worth(world, x, y, *HEADINGS[turns]), x, y, turns))
    gain, x, y, turns = max(ports)

    if gain > 0:
        dx, dy = HEADINGS[turns]
        for ship in range(FLEET):
            aside = LANE * ship - LANE * (FLEET - 1) // 2
            world.stamp(SHIP, x + dy * aside, y + dx * aside, rotate = turns)
        memory["fleets"] = memory.get("fleets", 0) + 1
    world.wait(30 if memory.get("fleets", 0) >= 6 else 1)  # the first fleets sail at once
