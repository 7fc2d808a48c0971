# A Lambda-Man in Starlark, a small dialect of Python. Save it, and watch it play.

# It keeps off the squares within this many moves of a dangerous ghost.
CAUTION = 1  # tune 0..8

def steer(world, memory):
    """Returns UP, RIGHT, DOWN or LEFT. F1 lists all that the world knows."""
    unsafe = []
    for ghost in world.ghosts():
        if ghost.vitality == STANDARD:
            unsafe.extend(world.distances(ghost.position, CAUTION))

        # Next idea: a FRIGHTENED ghost is worth at least 20 pills.

    pill = world.nearest(PILL, avoid = unsafe)
    if pill:
        draw.arrow(world.position, pill)
        return world.toward(pill, avoid = unsafe)

    safe = [way for way in world.moves() if world.after(way) not in unsafe]
    return random.choice(safe or [UP, RIGHT, DOWN, LEFT])
