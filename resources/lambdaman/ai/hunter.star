# Hunter goes only where it arrives before any dangerous ghost can.
#
# Within those squares it takes, in this order: a frightened ghost that it can
# catch in time, the fruit, a power pill once ghosts are close, and the nearest
# pill. If that would lead into a trap, or none is in reach, it runs to the
# farthest square that is still its own.
#
# It draws the squares that ghosts reach first in red, and its route as a line.

HORIZON = 10  # tune 4..30
CLOSE = 4  # a ghost this near makes a power pill worth eating
MOVE_TICKS = 137  # the longest that one of its moves takes

def steer(world, memory):
    mine = world.distances(limit = HORIZON)
    near = [g for g in world.ghosts() if manhattan(g.position, world.position) <= 2 * HORIZON]
    danger = ghost_distances(world, near)
    unsafe = [at for at in mine if at in danger and danger[at] <= mine[at]]
    for at in unsafe:
        draw.cell(at, "red")
    draw.plot("squares lost to ghosts", len(unsafe))

    threatened = danger.get(world.position, HORIZON) <= CLOSE
    route = (
        chase(world, near, unsafe) or
        fetch_fruit(world, unsafe) or
        threatened and power_up(world, unsafe) or
        graze(world, unsafe) or
        flee(world, unsafe)
    )
    if route and unsafe and is_trap(world, route[0], unsafe):
        route = flee(world, unsafe)
    if not route:
        return last_resort(world, danger)
    for start, end in zip([world.position] + route, route[:HORIZON]):
        draw.line(start, end)
    return world.toward(route[0])

def manhattan(a, b):
    return abs(a[0] - b[0]) + abs(a[1] - b[1])

def ghost_distances(world, ghosts):
    """Maps squares to the moves that the first dangerous ghost needs to get there."""
    danger = {}
    if world.fright > CLOSE * MOVE_TICKS:
        return danger
    for ghost in ghosts:
        # A ghost cannot turn back, unless it is in a dead end.
        behind = []
        if len(world.moves(ghost.position)) > 1:
            behind = [world.after((ghost.direction + 2) % 4, ghost.position)]
        for at, moves in world.distances(ghost.position, HORIZON, behind).items():
            if moves < danger.get(at, moves + 1):
                danger[at] = moves
    return danger

def chase(world, ghosts, unsafe):
    routes = [world.path(g.position, avoid = unsafe) for g in ghosts if g.vitality == FRIGHTENED]
    in_time = [r for r in routes if r and len(r) * MOVE_TICKS < world.fright]
    return min(in_time, key = len) if in_time else None

def fetch_fruit(world, unsafe):
    if manhattan(world.position, world.fruit_position) * MOVE_TICKS >= world.fruit:
        return None
    route = world.path(world.fruit_position, avoid = unsafe)
    return route if route and len(route) * MOVE_TICKS < world.fruit else None

def power_up(world, unsafe):
    for at in world.distances(limit = HORIZON, avoid = unsafe):
        if world.tile(at) == POWER_PILL:
            return world.path(at, avoid = unsafe)
    return None

def graze(world, unsafe):
    pill = world.nearest(PILL, avoid = unsafe)
    return world.path(pill, avoid = unsafe) if pill else None

def is_trap(world, step, unsafe):
    """Tells whether the squares beyond a step hold neither a long way out nor a power pill."""
    beyond = world.distances(step, HORIZON - 1, unsafe + [world.position])
    return max(beyond.values()) < HORIZON - 1 and POWER_PILL not in [world.tile(at) for at in beyond]

def flee(world, unsafe):
    own = world.distances(limit = HORIZON, avoid = unsafe)
    return world.path(max(own, key = own.get), avoid = unsafe)

def last_resort(world, danger):
    """No square is safe, so it takes the one that a ghost reaches last."""
    return max([UP, RIGHT, DOWN, LEFT], key = lambda way: danger.get(world.after(way), HORIZON))
