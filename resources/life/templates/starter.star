# A Life bot. Save this file, and the running world takes it in at once.
#
# You start with 1000 coins, and each cell that you place costs one. Land stays
# yours after your cells die, and the most owned cells wins a match.
#
#   world.me, world.generation, world.balance, world.home, world.players
#   world.last_generation              None in an endless world
#   world.cell(x, y)                   .alive .owner .coins
#   world.survey(x, y, width, height)  .unowned .mine .theirs .alive .their_coins
#   world.score(player)                .alive .territory .owned .balance
#   world.place([(x, y), ...])         returns how many cells were placed
#   world.stamp(name, x, y, rotate = 0, flip = False)
#   world.wait(generations)            puts off your next turn
#
# memory is a dict that lasts from turn to turn. print writes to the Log.

SEED = "r-pentomino"  # try "glider", "acorn" or "gosper-gun"
COST = len(pattern(SEED))

def place(world, memory):
    x = world.home[0] + random.randint(-100, 100)
    y = world.home[1] + random.randint(-100, 100)

    # A pattern only does its work with nothing alive nearby.
    if world.balance >= COST and world.survey(x - 10, y - 10, 20, 20).alive == 0:
        world.stamp(SEED, x, y, rotate = random.randrange(4))
        memory["planted"] = memory.get("planted", 0) + 1
        print("planted at", x, y)

    world.wait(20)
