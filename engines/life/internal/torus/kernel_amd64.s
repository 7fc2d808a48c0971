//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The bits set in each value of a nibble.
DATA nibbleCounts<>+0(SB)/8, $0x0302020102010100
DATA nibbleCounts<>+8(SB)/8, $0x0403030203020201
GLOBL nibbleCounts<>(SB), RODATA|NOPTR, $16

DATA lowNibbles<>+0(SB)/8, $0x0f0f0f0f0f0f0f0f
GLOBL lowNibbles<>(SB), RODATA|NOPTR, $8

// A strip's first row lies after its margin, and a row is two bytes.
#define ROW (const_margin*8)
#define ROW_ABOVE (ROW-2)
#define ROW_BELOW (ROW+2)

// ADD_BITS leaves the ones of a+b+c in a and the twos in b. It spoils Y12.
#define ADD_BITS(a, b, c) \
	VPXOR a, b, Y12   \
	VPAND a, b, b     \
	VPXOR c, Y12, a   \
	VPAND c, Y12, Y12 \
	VPOR  Y12, b, b

// SUM_COLUMNS adds each cell of the tile at offset AX to those above and below it.
#define SUM_COLUMNS(strip, ones, twos) \
	VMOVDQU ROW_ABOVE(strip)(AX*1), ones \
	VMOVDQU ROW_BELOW(strip)(AX*1), twos \
	VMOVDQU ROW(strip)(AX*1), Y6         \
	ADD_BITS(ones, twos, Y6)

// SUM_ROWS adds each cell of here to its neighbours on either side. It leaves
// the ones in west and the twos in east.
#define SUM_ROWS(west, here, east) \
	VPSRLW $15, west, west \
	VPADDW here, here, Y12 \
	VPOR   Y12, west, west \
	VPSLLW $15, east, east \
	VPSRLW $1, here, Y12   \
	VPOR   Y12, east, east \
	ADD_BITS(west, east, here)

// COUNT replaces each quadword of v by the number of its set bits.
#define COUNT(v) \
	VPSRLW  $4, v, Y12    \
	VPAND   Y14, v, v     \
	VPAND   Y14, Y12, Y12 \
	VPSHUFB v, Y13, v     \
	VPSHUFB Y12, Y13, Y12 \
	VPADDB  Y12, v, v     \
	VPSADBW Y11, v, v

// WAKE_IF adds the tiles in R14 to a set if AX is not zero, without a branch.
#define WAKE_IF(set) \
	NEGL AX      \
	SBBL AX, AX  \
	ANDL R14, AX \
	ORL  AX, set

// func stepAVX2(next, west, here, east, settled *strip, holders *[tiles]uint8, out *kernelResult, awake uint32) (unsettled uint32)
TEXT ·stepAVX2(SB), NOSPLIT, $0-68
	MOVQ  next+0(FP), DI
	MOVQ  west+8(FP), R8
	MOVQ  here+16(FP), SI
	MOVQ  east+24(FP), R9
	MOVQ  settled+32(FP), R10
	MOVQ  holders+40(FP), R11
	MOVQ  out+48(FP), DX
	MOVL  awake+56(FP), BX
	XORL  R12, R12
	XORL  R13, R13
	MOVL  $0, kernelResult_wakeWest(DX)
	MOVL  $0, kernelResult_wakeEast(DX)
	TESTL BX, BX
	JZ    done

	VPXOR          Y11, Y11, Y11
	VBROADCASTI128 nibbleCounts<>(SB), Y13
	VPBROADCASTQ   lowNibbles<>(SB), Y14

tile:
	TZCNTL BX, CX
	MOVL   CX, AX
	SHLL   $5, AX

	SUM_COLUMNS(R8, Y0, Y1)
	SUM_COLUMNS(R9, Y4, Y5)
	SUM_COLUMNS(SI, Y2, Y3) // Y6 = was
	SUM_ROWS(Y0, Y2, Y4)    // Y0 = sum1, Y4 = carry2
	SUM_ROWS(Y1, Y3, Y5)    // Y1 = part2, Y5 = part4

	VPXOR   Y1, Y4, Y2 // sum2
	VPAND   Y1, Y4, Y3
	VPXOR   Y5, Y3, Y3 // sum4
	VPAND   Y0, Y2, Y1
	VPANDN  Y1, Y3, Y1 // the sum is 3
	VPOR    Y0, Y2, Y0
	VPAND   Y6, Y3, Y3
	VPANDN  Y3, Y0, Y0 // the sum is 4 and the cell lives
	VPOR    Y1, Y0, Y0 // is
	VMOVDQU Y0, ROW(DI)(AX*1)

	VMOVDQU ROW(R10)(AX*1), Y7
	VPXOR   Y0, Y6, Y8
	VPANDN  Y8, Y7, Y9
	VMOVDQU Y9, kernelResult_unsettled(DX)(AX*1)
	MOVL    R13, AX
	BTSL    CX, AX
	VPTEST  Y9, Y9
	CMOVLNE AX, R13

	// R14 = this tile, and the one above or below if the row beside it changed.
	VPCMPEQW  Y11, Y8, Y1
	VPMOVMSKB Y1, AX
	NOTL      AX             // two bits for each row that changed
	MOVL      AX, R14
	SHRL      $31, R14       // the bottom row
	LEAL      1(R14)(R14*1), R14
	MOVL      AX, R15
	SHLL      $31, R15       // the top row
	ORL       R15, R14
	ROLL      CX, R14
	WAKE_IF(R12)
	VPSLLW    $15, Y8, Y1
	VPMOVMSKB Y1, AX         // the first column
	WAKE_IF(kernelResult_wakeWest(DX))
	VPMOVMSKB Y8, AX
	ANDL      $0xaaaaaaaa, AX // the last column
	WAKE_IF(kernelResult_wakeEast(DX))

	VPAND   Y7, Y0, Y0
	VPAND   Y7, Y6, Y6
	COUNT(Y0)
	COUNT(Y6)
	VPSUBQ  Y6, Y0, Y0
	MOVBLZX (R11)(CX*1), AX
	SHLL    $5, AX
	VPADDQ  kernelResult_growth(DX)(AX*1), Y0, Y0
	VMOVDQU Y0, kernelResult_growth(DX)(AX*1)

	LEAL -1(BX), AX
	ANDL AX, BX
	JNZ  tile
	VZEROUPPER

done:
	MOVL R12, kernelResult_wakeHere(DX)
	MOVL R13, unsettled+64(FP)
	RET
