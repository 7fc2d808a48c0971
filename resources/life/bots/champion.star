# Champion plays for the last birth on each cell, since that decides who owns it.
#
# A methuselah costs a few coins and boils over thousands of cells, so nothing
# claims land more cheaply. But seeds that stand too close waste themselves on
# each other's land, and land claimed early can be painted over. So the champion
#
#   1. sows an even grid over the whole world, with part of its coins;
#   2. spends the rest bit by bit, wherever a seed has the most to gain;
#   3. is out of coins just when a new seed would have no time left to grow.
#
# It draws the worth of each spot that it compares, and its seeds in green.

SEED = "r-pentomino"
COST = len(pattern(SEED))

GRID = 10  # the opening is GRID rows of GRID seeds
PAUSE = 8  # generations between turns
LOOKS = 12  # spots compared for each later seed
REACH = 24  # how far from a seed its gain is counted
ROOM = 7  # how far from a seed nothing may live
CROWD = 10  # what a live cell in reach takes off a spot's worth
RIPENING = 150  # a seed needs this long to pay
HORIZON = 3000  # how far an endless world is planned ahead

def has_room(world, x, y):
    return world.survey(x - ROOM, y - ROOM, 2 * ROOM, 2 * ROOM).alive == 0

def sow(world, x, y):
    world.stamp(SEED, x, y, rotate = random.randrange(4), flip = random.random() < 0.5)
    draw.cell(x % world.size, y % world.size, "green")

def open_game(world):
    """Sows the grid. Every other row is shifted by half, as in a honeycomb."""
    gap = world.size // GRID
    for row in range(GRID):
        for column in range(GRID):
            x = world.home[0] + gap * column + gap // 2 * (row % 2) + gap // 4
            y = world.home[1] + gap * row + gap // 2
            if world.balance >= COST and has_room(world, x, y):
                sow(world, x, y)

def worth(world, x, y):
    """Guesses how much a seed at (x, y) adds to our lead."""
    near = world.survey(x - REACH, y - REACH, 2 * REACH, 2 * REACH)

    # A rival's cell counts twice: we gain it and they lose it. Our live cells
    # may take the land anyway, and a rival's may turn the seed to their colour.
    return near.unowned + 2 * near.theirs - CROWD * near.alive

def best_spot(world):
    """The best of a few random spots that have room, or None."""
    spots = []
    for _ in range(3 * LOOKS):
        x, y = random.randrange(world.size), random.randrange(world.size)
        if has_room(world, x, y):
            gain = worth(world, x, y)
            spots.append((gain, x, y))
            draw.label(x, y, gain)
            if len(spots) == LOOKS:
                break
    return max(spots)[1:] if spots else None

def turns_left(world):
    if world.last_generation == None:
        return HORIZON // PAUSE
    return max(1, (world.last_generation - RIPENING - world.generation) // PAUSE)

def place(world, memory):
    world.wait(PAUSE)
    if not memory:
        memory["allowance"] = 0.0
        open_game(world)
        return

    # Each turn may spend its share of what is left, captured coins included.
    memory["allowance"] += world.balance / turns_left(world)
    draw.plot("coins in hand", world.balance)
    for _ in range(8):  # more would not fit in a turn's steps
        if min(memory["allowance"], world.balance) < COST:
            break
        spot = best_spot(world)
        if not spot:
            break
        sow(world, *spot)
        memory["allowance"] -= COST
