# Small functions, closures, default and named arguments, and recursion.
def clamp(x, low = 0, high = 100):
    return low if x < low else high if x > high else x

def paths(n):
    return 1 if n < 2 else paths(n - 1) + paths(n - 2)

def work():
    width, total = 16, 0
    def cell(x, y):
        return y * width + x
    for i in range(10000):
        total += clamp(cell(i % 16, i % 7)) + clamp(i - 50, high = 20)
    return total + paths(20)
