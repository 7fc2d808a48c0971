# A Connect4 bot for TinyVM. Save it, and watch it play. F1 has the instructions.

.label _move            # r1, r2 = the board's width and height
    # Its favourite column, in percent of the way across.
    lw r0, 50           # tune 0..99
    mul r1 r0           # with a space, the right operand is written
    lw r5, 100
    divu r0 r5
    mov r0, r5          # with a comma, the left one: r0 = width * 50 / 100

.label _check_room
    incr r4, r0
    mul r2 r4
    lw r5, 3
    add r5 r4           # r4 = 4 + r0*height + (height-1), the column's top slot
    lw r4, r4           # what lies there: 0 is free, 1 yours, 2 the opponent's
    beqz r4 _play

    decr r0, r1
    rnd r0              # it is full: try a column from 0 to width-1
    j _check_room

.label _play
    yield               # plays the column in r0; the next move goes on from here
    j _move

# Before each move the judge sets
#   r0          the opponent's last column, or 0xFFFF if there is none
#   r1, r2      the board's width and height
#   data[0..3]  the instructions allowed for this move, top word first
#   data[4 + x*height + y]
#               the slot in column x, row y, with (0, 0) at the bottom left
# r4-r15 and the memory past the board stay as you left them.
#
# A comparison writes its right operand too: "blt r4 r1 _label" leaves 0 or 1 in r1.
