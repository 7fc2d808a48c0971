def place(world, memory):
    seen = world.survey(0, 0, world.size, world.size)
    mix = seen.alive + 3 * seen.theirs + 5 * seen.their_coins + 7 * seen.my_coins + world.score(2).territory + world.balance
    x, y = world.home[0] + mix % 40, world.home[1] + world.generation % 30
    world.place([(x + dx, y + dy) for dx, dy in pattern("acorn")])
    world.stamp("glider", x - 500, y, mix % 4, mix % 3 == 0)
    draw.heat(x, y, mix)
    world.wait(4)
