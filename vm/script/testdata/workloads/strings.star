# Boards as strings: slicing, joining, formatting and searching.
def show(cells, width):
    return "\n".join(["".join(cells[i:i + width]) for i in range(0, len(cells), width)])

def work():
    cells, seen, total = ["."] * 42, {}, 0
    for turn in range(1500):
        cells[turn * 11 % 42] = "xo."[turn % 3]
        board = show(cells, 7)
        key = "%d:%s" % (turn % 5, board[:20])
        seen[key] = seen.get(key, 0) + 1
        for row in board.split("\n"):
            if "xx" in row or row.startswith("o") or row[::-1] == row:
                total += row.count("x") + row.find("o")
        total += len("{},{}".format(turn, total).upper() + str(turn)) + len(board.replace(".", ""))
    return total + len(seen)
