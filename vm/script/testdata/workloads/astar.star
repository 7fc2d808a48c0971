# A* with a binary heap, over states that are a position and a heading.
HEADINGS = {"north": (0, -1), "east": (1, 0), "south": (0, 1), "west": (-1, 0)}

def push(heap, item):
    i = len(heap)
    heap.append(item)
    while i and item < heap[(i - 1) >> 1]:
        heap[i] = heap[(i - 1) >> 1]
        i = (i - 1) >> 1
    heap[i] = item

def pop(heap):
    top, last, i = heap[0], heap.pop(), 0
    while 2 * i + 1 < len(heap):
        child = 2 * i + 1
        if child + 1 < len(heap) and heap[child + 1] < heap[child]:
            child += 1
        if last <= heap[child]:
            break
        heap[i], i = heap[child], child
    if heap:
        heap[i] = last
    return top

def work():
    n, start = 28, ((0, 0), "east")
    walls = set([(x, y) for x in range(n) for y in range(n) if (x * 5 + y * y) % 7 == 3])
    heap, cost, parent = [(0, start)], {start: 0}, {}
    while heap:
        _, state = pop(heap)
        (x, y), facing = state
        if (x, y) == (n - 1, n - 2):
            break
        for heading, (dx, dy) in HEADINGS.items():
            cell = (x + dx, y + dy)
            if min(cell) < 0 or max(cell) >= n or cell in walls:
                continue
            after, paid = (cell, heading), cost[state] + (2 if heading == facing else 3)
            if after not in cost or paid < cost[after]:
                cost[after], parent[after] = paid, state
                push(heap, (paid + abs(n - 1 - cell[0]) + abs(n - 2 - cell[1]), after))
    return len(parent) + cost[state]
