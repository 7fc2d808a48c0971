#include "go_asm.h"
#include "textflag.h"

// This is expandPlainly with a column in each 64-bit lane. The names follow the Go code.

DATA columns<>+0(SB)/8, $0x3f
DATA columns<>+8(SB)/8, $0x3f00
DATA columns<>+16(SB)/8, $0x3f0000
DATA columns<>+24(SB)/8, $0x3f000000
DATA columns<>+32(SB)/8, $0x3f00000000
DATA columns<>+40(SB)/8, $0x3f0000000000
DATA columns<>+48(SB)/8, $0x3f000000000000
DATA columns<>+56(SB)/8, $0
GLOBL columns<>(SB), RODATA|NOPTR, $64

// A byte shuffle that reverses the seven columns of each lane.
DATA mirror<>+0(SB)/8, $0x0700010203040506
DATA mirror<>+8(SB)/8, $0x0f08090a0b0c0d0e
GLOBL mirror<>(SB), RODATA|NOPTR, $16

#define BOTTOM  Z16
#define ALL     Z17
#define FENCE   Z18
#define ODD     Z19
#define MOVER   Z20
#define OTHER   Z21
#define OWN     Z22
#define DANGER  Z23
#define CELL    Z24
#define STONES  Z25 // the mover's, with the new one
#define FILLED  Z26 // likewise
#define EMPTY   Z27
#define OPEN    Z28
#define MADE    Z29
#define RANK    Z30
#define NATURAL Z31

// Truth tables for "VPTERNLOGQ $table, c, b, a", which writes a.
#define A 0xf0
#define B 0xcc
#define C 0xaa
#define LOGIC(table, a, b, c) VPTERNLOGQ $((table)&0xff), c, b, a

#define SPLAT(value, to) \
	MOVQ         $value, R8; \
	VPBROADCASTQ R8, to

// These macros may overwrite Z0 to Z5.

#define AND_ABOVE(cells) \
	VPORQ  FENCE, cells, cells; \
	VPSUBQ BOTTOM, cells, Z0;   \
	LOGIC((A|~B)&C, cells, Z0, ALL)

#define FOURS(cells, step, to) \
	VPSRLQ $step, cells, Z0;  \
	VPANDQ cells, Z0, Z0;     \
	VPSRLQ $(2*step), Z0, to; \
	VPANDQ Z0, to, to

// PAIRS keeps the lines that have two of stones.
#define PAIRS(stones, step, lines) \
	VPSRLQ $step, stones, Z0; \
	VPORQ  stones, Z0, Z1;    \
	VPANDQ stones, Z0, Z0;    \
	VPSRLQ $(2*step), Z1, Z2; \
	LOGIC(A&B|C, Z1, Z2, Z0); \
	VPSRLQ $(2*step), Z0, Z0; \
	LOGIC(A&(B|C), lines, Z0, Z1)

#define ADD_GAPS(step) \
	VPSLLQ $step, STONES, Z0;     \
	VPSLLQ $(2*step), STONES, Z1; \
	VPSLLQ $(3*step), STONES, Z2; \
	VPSRLQ $step, STONES, Z3;     \
	VPSRLQ $(2*step), STONES, Z4; \
	VPSRLQ $(3*step), STONES, Z5; \
	LOGIC((A|B)&C, Z2, Z3, Z0);   \
	LOGIC((A|B)&C, Z5, Z0, Z3);   \
	LOGIC(A|B&C, MADE, Z2, Z1);   \
	LOGIC(A|B&C, MADE, Z5, Z4)

// WEIGH adds a feature to the rank: the cells that x and y share.
#define WEIGH(x, y, feature) \
	VPANDQ       x, y, Z0;                \
	VPOPCNTQ     Z0, Z0;                  \
	VPMULDQ.BCST (8*feature)(DX), Z0, Z0; \
	VPADDQ       Z0, RANK, RANK

// WEIGH_LINES takes in Z6 the cells without a stone of the other player, and in Z7 those without one of the mover.
#define WEIGH_LINES(step) \
	VPSRLQ  $step, CELL, Z8;               \
	VPORQ   CELL, Z8, Z8;                  \
	VPSRLQ  $(2*step), Z8, Z9;             \
	VPORQ   Z9, Z8, Z8;                    \
	VPSLLQ  $1, Z8, Z9;                    \
	FOURS(Z6, step, Z10);                  \
	FOURS(Z7, step, Z11);                  \
	VPANDNQ Z10, Z11, Z12;                 \
	WEIGH(Z12, Z8, const_linesExtended);   \
	WEIGH(Z11, Z8, const_linesBlocked);    \
	PAIRS(MOVER, step, Z10);               \
	PAIRS(OTHER, step, Z11);               \
	WEIGH(Z11, Z8, const_pairsBlocked);    \
	WEIGH(Z11, Z9, const_theirPairsAbove); \
	WEIGH(Z10, Z9, const_ownPairsAbove)

#define WEIGH_FOURS(cells, step, feature) \
	VPSRLQ $step, cells, Z1;  \
	VPANDQ cells, Z1, Z1;     \
	VPSRLQ $(2*step), Z1, Z2; \
	WEIGH(Z1, Z2, feature)

#define PREFETCH(column) \
	MOVQ       (8*column)(SP), R8; \
	PREFETCHT0 (R9)(R8*1)

// func expandAVX512(n *node, moves uint64, t *table, weights *[featureCount]int64, c *children)
TEXT ·expandAVX512(SB), NOSPLIT, $64-40
	MOVQ n+0(FP), AX
	MOVQ t+16(FP), BX
	MOVQ weights+24(FP), DX
	MOVQ c+32(FP), DI

	SPLAT(const_bottomRow, BOTTOM)
	SPLAT(const_allCells, ALL)
	SPLAT(const_oddRows, ODD)
	VPSLLQ       $const_Rows, BOTTOM, FENCE
	VPBROADCASTQ node_mover(AX), MOVER
	VPBROADCASTQ node_filled(AX), FILLED
	VPBROADCASTQ node_own(AX), OWN
	VPBROADCASTQ node_danger(AX), DANGER
	MOVQ         moves+8(FP), R8
	VPBROADCASTQ R8, CELL
	VPANDQ       columns<>(SB), CELL, CELL
	VPTESTMQ     CELL, CELL, K1            // the lanes with a move
	VPXORQ       MOVER, FILLED, OTHER
	VPORQ        CELL, MOVER, STONES
	VPORQ        CELL, FILLED, FILLED
	VPANDNQ      ALL, FILLED, EMPTY
	VPADDQ       BOTTOM, FILLED, Z0
	VPANDQ       ALL, Z0, OPEN

	// Keys come first, so that the buckets arrive while the rest is computed.
	VPADDQ          OTHER, Z0, Z0
	VBROADCASTI32X4 mirror<>(SB), Z1
	VPSHUFB         Z1, Z0, Z1
	VPMINUQ         Z0, Z1, Z0
	VMOVDQU64       Z0, children_keys(DI)
	SPLAT(const_scrambler, Z1)
	VPMULLQ         Z0, Z1, Z1
	VPSLLQ          $(64-const_keyBits), Z1, Z1
	VPSRLQ          $(64-const_keyBits), Z1, Z1
	VMOVQ           table_shift(BX), X2
	VPSRLQ          X2, Z1, Z1
	VPSLLQ.Z        $const_bucketShift, Z1, K1, Z1
	VMOVDQU64       Z1, (SP)
	MOVQ            table_buckets(BX), R9
	PREFETCH(0)
	PREFETCH(1)
	PREFETCH(2)
	PREFETCH(3)
	PREFETCH(4)
	PREFETCH(5)
	PREFETCH(6)

	// Threats.
	VPSLLQ    $1, STONES, MADE
	VPSLLQ    $2, STONES, Z0
	VPSLLQ    $3, STONES, Z1
	LOGIC(A&B&C, MADE, Z0, Z1)
	ADD_GAPS(const_across)
	ADD_GAPS(const_rising)
	ADD_GAPS(const_falling)
	VPANDQ    EMPTY, MADE, MADE
	VMOVDQU64 MADE, children_made(DI)

	// A move wins if it forces two replies, or if each reply lies under a threat.
	VPANDQ    OPEN, MADE, Z1
	VPOPCNTQ  Z1, Z2
	VPSRLQ    $1, Z2, Z2
	VPTESTMQ  Z2, Z2, K1, K2
	VPTESTNMQ Z1, Z1, K3
	VMOVDQA64 OPEN, K3, Z1
	VPSRLQ    $1, MADE, Z2
	VPANDNQ   Z1, Z2, Z1
	VPTESTNMQ Z1, Z1, K1, K3
	KORB      K2, K3, K2
	KMOVB     K2, children_winning(DI)

	// Features of threats: Z6 is the shadow and Z7 the fresh threats.
	VPXORQ    RANK, RANK, RANK
	VPSLLQ    $1, DANGER, Z6
	AND_ABOVE(Z6)
	VMOVDQA64 MADE, Z7
	LOGIC(A&~(B|C), Z7, OWN, Z6)
	WEIGH(Z7, OPEN, const_forcing)
	VPANDNQ   Z7, OPEN, Z7
	WEIGH(Z7, ODD, const_newOddThreats)
	VPSLLQ    $1, ODD, Z8
	WEIGH(Z7, Z8, const_newEvenThreats)
	VPSLLQ    $1, MADE, Z7
	VPANDNQ   Z7, Z6, Z7
	WEIGH(Z7, MADE, const_stackedThreats)
	VPSLLQ    $1, CELL, Z7
	WEIGH(Z7, OWN, const_underOwnThreat)
	VPSLLQ    $2, CELL, Z7
	WEIGH(Z7, OWN, const_nearOwnThreat)
	WEIGH(Z7, DANGER, const_nearTheirThreat)

	// Features of lines.
	VPANDNQ ALL, OTHER, Z6
	VPANDNQ ALL, MOVER, Z7
	WEIGH_LINES(const_across)
	WEIGH_LINES(const_rising)
	WEIGH_LINES(const_falling)

	// Prospects: Z6 is the answers, Z7 what the other player reaches and Z8 what the mover does.
	MOVQ      node_stones(AX), CX
	ANDQ      $1, CX
	VMOVQ     CX, X0
	VPSLLQ    X0, ODD, NATURAL
	VMOVDQA64 NATURAL, Z6
	LOGIC(A&B&~C, Z6, EMPTY, OPEN)
	VPANDQ    MADE, Z6, Z7
	AND_ABOVE(Z7)
	LOGIC(C&~(A|B), Z7, Z6, EMPTY)
	VPORQ     OTHER, Z7, Z7
	WEIGH_FOURS(Z7, const_across, const_theirProspects)
	WEIGH_FOURS(Z7, const_rising, const_theirProspects)
	WEIGH_FOURS(Z7, const_falling, const_theirProspects)
	VPANDNQ   DANGER, NATURAL, Z8
	AND_ABOVE(Z8)
	LOGIC(~A&B|C, Z8, Z6, STONES)
	WEIGH_FOURS(Z8, const_across, const_ownProspects)
	WEIGH_FOURS(Z8, const_rising, const_ownProspects)
	WEIGH_FOURS(Z8, const_falling, const_ownProspects)
	VMOVDQU64 RANK, children_ranks(DI)

	// Follow-up needs an odd threat of the first player; for the second, no four beyond the paired cells.
	TESTQ    CX, CX
	JNZ      second
	VPTESTMQ MADE, Z6, K1, K2
	JMP      done

second:
	LOGIC(A&~(B&C), Z7, OPEN, NATURAL)
	FOURS(Z7, const_across, Z1)
	FOURS(Z7, const_rising, Z2)
	FOURS(Z7, const_falling, Z3)
	LOGIC(A|B|C, Z1, Z2, Z3)
	VPTESTNMQ Z1, Z1, K1, K2

done:
	KMOVB K2, children_bounded(DI)
	VZEROUPPER
	RET
