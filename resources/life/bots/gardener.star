# Gardener plants methuselahs, small seeds that boil for a long time, in a
# spiral that widens from its home.

SEEDS = ["r-pentomino", "acorn", "rabbits"]
SPACING = 44
RINGS = 5

def spiral():
    """Plots in rings around (0, 0), the inner ones first."""
    plots = [(x, y) for x in range(-RINGS, RINGS + 1) for y in range(-RINGS, RINGS + 1)]
    return sorted(plots, key = lambda plot: plot[0] * plot[0] + plot[1] * plot[1])

PLOTS = spiral()

def place(world, memory):
    seed = random.choice(SEEDS)
    if world.balance < len(pattern(seed)):
        world.wait(200)
        return

    plot = memory.get("plot", 0)
    memory["plot"] = (plot + 1) % len(PLOTS)
    x = world.home[0] + SPACING * PLOTS[plot][0] + random.randint(-8, 8)
    y = world.home[1] + SPACING * PLOTS[plot][1] + random.randint(-8, 8)
    if world.survey(x - 8, y - 8, 16, 16).alive == 0:
        world.stamp(seed, x, y, rotate = random.randrange(4))
        world.wait(12 if plot >= 20 else 1)  # the inner rings go in at once
