# A Lambda-Man in Starlark, a dialect of Python.
# Save it, and watch it play. F1 has the rules.

# It keeps off the squares within this many moves
# of a dangerous ghost.
CAUTION = 1  # tune 0..8

# Returns UP, RIGHT, DOWN or LEFT.
def steer(world, memory):
    unsafe = []
    for ghost in world.ghosts():
        if ghost.vitality == STANDARD:
            near = world.distances(ghost.position, CAUTION)
            unsafe.extend(near)

        # Next idea: a FRIGHTENED ghost is worth
        # at least 20 pills.

    pill = world.nearest(PILL, avoid = unsafe)
    if pill:
        draw.arrow(world.position, pill)
        return world.toward(pill, avoid = unsafe)

    safe = [way for way in world.moves()
            if world.after(way) not in unsafe]
    return random.choice(safe or [world.direction])
