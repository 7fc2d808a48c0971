# An influence map that spreads, and a choice by upper confidence bounds.
def root(x):
    guess = 1.0 + x / 2
    for _ in range(6):
        guess = (guess + x / guess) * 0.5
    return guess

def work():
    n = 20
    heat = [float(i % 13) for i in range(n * n)]
    for _ in range(30):
        heat = [0.6 * heat[i] + 0.1 * (heat[i - 1] + heat[(i + 1) % (n * n)] + heat[i - n] + heat[(i + n) % (n * n)]) for i in range(n * n)]
    wins, visits = [0.0] * 7, [1] * 7
    for turn in range(600):
        best, bound = 0, -1.0
        for arm in range(7):
            value = wins[arm] / visits[arm] + 1.4 * root(6.0 / visits[arm])
            if value > bound:
                best, bound = arm, value
        visits[best] += 1
        wins[best] += heat[(turn * best) % 400] / 13
    return max(visits)
