def steer(world, memory):
    mix = world.tick + world.score + world.lives + world.fright + world.direction + len(world.find(PILL))
    for ghost in world.ghosts():
        mix += ghost.position[0] + 3 * ghost.position[1] + ghost.direction + ghost.vitality
    ways = [way for way in world.moves() if world.tile(world.after(way)) in (PILL, POWER_PILL)] or world.moves()
    draw.line(world.position, mix, 0)
    return ways[mix % len(ways)]
