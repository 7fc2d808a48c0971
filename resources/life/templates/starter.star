# A Life bot in Starlark, a dialect of Python.
# Save it, and the world takes it in. F1 has the rules.

# How far from home it plants.
REACH = 100  # tune 10..256

SEED = "r-pentomino"  # try "acorn" or "gosper-gun"
COST = len(pattern(SEED))  # a coin for each cell

def place(world, memory):
    x = world.home[0] + random.randint(-REACH, REACH)
    y = world.home[1] + random.randint(-REACH, REACH)

    # A pattern works only with nothing alive nearby.
    nearby = world.survey(x - 10, y - 10, 20, 20)
    if world.balance >= COST and nearby.alive == 0:
        turns = random.randrange(4)
        world.stamp(SEED, x, y, rotate = turns)
        draw.arrow(world.home, (x, y))

        # memory lasts, and print shows in the Log.
        memory["seeds"] = memory.get("seeds", 0) + 1
        print("planted at", x, y)

    world.wait(20)  # generations until the next turn
