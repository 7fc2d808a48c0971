# Move ordering by sorted, min and max, and a binary heap.
def push(heap, item):
    heap.append(item)
    i = len(heap) - 1
    while i > 0 and heap[(i - 1) // 2] > heap[i]:
        heap[i], heap[(i - 1) // 2] = heap[(i - 1) // 2], heap[i]
        i = (i - 1) // 2

def work():
    total, heap = 0, []
    for turn in range(150):
        scores = [(i * 7919 + turn * 104729) % 1009 for i in range(60)]
        order = sorted(range(60), key = lambda i: -scores[i])
        pairs = sorted([(score % 50, i) for i, score in enumerate(scores)], reverse = True)
        total += order[0] + pairs[3][1] + sorted(scores)[30] + min(pairs)[1] + max(order, key = lambda i: scores[i] % 97)
        for pair in pairs[:20]:
            push(heap, pair)
    return total + heap[0][1] + len(sorted(["m%d" % (i * 37 % 501) for i in range(1000)]))
