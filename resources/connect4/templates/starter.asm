# A Connect4 bot for TinyVM. It plays the middle column while there is room,
# and then any column. Change something, save, and watch it play.
#
# Before each move the judge sets
#   r0          the opponent's last column, or 0xFFFF if there is none
#   r1, r2      the board's width and height
#   data[0..3]  the instructions allowed for this move, top word first
#   data[4 + x*height + y]
#               the slot in column x, row y, with (0, 0) at the bottom left:
#               0 is free, 1 is yours, 2 is the opponent's
# Put a column in r0 and yield. Your next move starts at the instruction after
# the yield, with r4-r15 and the memory past the board as you left them.
#
# With a comma the left operand is written:  mov r4, r1   is  r4 = r1
# With a space the right one is:             add r4 r1    is  r1 = r4 + r1
# That goes for comparisons too: "blt r4 r1 _label" leaves 0 or 1 in r1.

.label _move
    lw r0, 1
    srl r1 r0           # r0 = width >> 1, the middle column

.label _check_room
    incr r4, r0
    mul r2 r4
    lw r5, 3
    add r5 r4           # r4 = 4 + r0*height + (height-1), the column's top slot
    lw r4, r4           # what lies there
    beqz r4 _play

    decr r0, r1
    rnd r0              # it is full: try a column from 0 to width-1
    j _check_room

.label _play
    yield
    j _move
