# A Life bot in Starlark, a small dialect of Python. Save it, and the running world takes it in.

# How far from home it plants.
REACH = 100  # tune 10..256

SEED = "r-pentomino"  # try "glider", "acorn" or "gosper-gun"
COST = len(pattern(SEED))

def place(world, memory):
    """Is called before a generation. Each placed cell costs a coin. F1 has the rules."""
    x = world.home[0] + random.randint(-REACH, REACH)
    y = world.home[1] + random.randint(-REACH, REACH)

    # A pattern only does its work with nothing alive nearby.
    if world.balance >= COST and world.survey(x - 10, y - 10, 20, 20).alive == 0:
        world.stamp(SEED, x, y, rotate = random.randrange(4))
        draw.arrow(world.home, (x, y))

        # memory lasts from turn to turn, and print shows in the Log.
        memory["planted"] = memory.get("planted", 0) + 1
        print("planted at", x, y)

    world.wait(20)
