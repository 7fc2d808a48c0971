# Gunner builds glider guns around its home, each aimed outward, and lets their
# streams paint the world. It rebuilds where the ground has become clear.

GUN = "gosper-gun"
COST = len(pattern(GUN))

# Unturned, the gun fires right and down. Each quarter turn aims it at the next corner.
CORNERS = [(1, 1), (-1, 1), (-1, -1), (1, -1)]

def place(world, memory):
    if world.balance < COST:
        world.wait(200)
        return

    turns = memory.get("guns", 0) % 4
    dx, dy = CORNERS[turns]

    # Guns stand side by side across their line of fire, so that none shoots another.
    # While it finds no room, the gunner looks ever further out.
    misses = memory.get("misses", 0)
    ahead, aside = random.randint(60, 80 + misses), random.randint(-70, 70)
    x = world.home[0] + dx * (ahead + aside)
    y = world.home[1] + dy * (ahead - aside)
    width, height = (44, 18) if turns % 2 == 0 else (18, 44)
    if world.survey(x - width // 2, y - height // 2, width, height).alive > 0:
        memory["misses"] = misses + 1
        world.wait(5)
        return

    world.stamp(GUN, x, y, rotate = turns)
    memory["guns"] = memory.get("guns", 0) + 1
    memory["misses"] = 0
    world.wait(25 if memory["guns"] >= 6 else 1)  # the first guns go up at once
