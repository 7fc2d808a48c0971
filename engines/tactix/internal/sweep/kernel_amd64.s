#include "go_asm.h"
#include "textflag.h"
#include "fetch_amd64.h"

#define SPLAT(value, low, vector) \
	MOVL         $value, AX \
	VMOVD        AX, low    \
	VPBROADCASTB low, vector

// func packAVX2(packed *byte, values []byte)
TEXT ·packAVX2(SB), NOSPLIT, $0-32
	MOVQ packed+0(FP), DI
	MOVQ values_base+8(FP), SI
	MOVQ values_len+16(FP), CX
	SPLAT(0xc0, X4, Y4)

nextChunk:
	VMOVDQU 96(SI), Y3
	VPSLLW  $6, Y3, Y0
	VPSLLW  $4, Y3, Y1
	VPSLLW  $2, Y3, Y2
	VPAND   Y4, Y0, Y0
	VPAND   Y4, Y1, Y1
	VPAND   Y4, Y2, Y2
	VPOR    (SI), Y0, Y0
	VPOR    32(SI), Y1, Y1
	VPOR    64(SI), Y2, Y2
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	ADDQ    $const_chunkValues, SI
	ADDQ    $const_chunkBytes, DI
	SUBQ    $const_chunkValues, CX
	JNZ     nextChunk
	VZEROUPPER
	RET

// FOURTH puts together in out the fourth quarter of the chunk at from+offset. sixBits has 0x3f.
#define FOURTH(from, offset, sixBits, out, spare) \
	VPANDN (from)(offset*1), sixBits, out     \
	VPSRLW $2, out, out                       \
	VPANDN 32(from)(offset*1), sixBits, spare \
	VPOR   spare, out, out                    \
	VPSRLW $2, out, out                       \
	VPANDN 64(from)(offset*1), sixBits, spare \
	VPOR   spare, out, out                    \
	VPSRLW $2, out, out

// func unpackAVX2(values []byte, packed, ahead *byte, xor byte)
TEXT ·unpackAVX2(SB), NOSPLIT, $0-41
	MOVQ         values_base+0(FP), DI
	MOVQ         values_len+8(FP), CX
	MOVQ         packed+24(FP), SI
	MOVQ         ahead+32(FP), DX
	MOVBLZX      xor+40(FP), AX
	VMOVD        AX, X5
	VPBROADCASTB X5, Y5
	SPLAT(0x3f, X4, Y4)
	XORL         BX, BX

	PCALIGN $32
nextChunk:
	PREFETCHT0 (DX)(BX*1)
	PREFETCHT0 48(DX)(BX*1)
	FOURTH(SI, BX, Y4, Y3, Y0)
	VPAND      (SI)(BX*1), Y4, Y0
	VPAND      32(SI)(BX*1), Y4, Y1
	VPAND      64(SI)(BX*1), Y4, Y2
	VPXOR      Y5, Y0, Y0
	VPXOR      Y5, Y1, Y1
	VPXOR      Y5, Y2, Y2
	VPXOR      Y5, Y3, Y3
	VMOVDQU    Y0, (DI)
	VMOVDQU    Y1, 32(DI)
	VMOVDQU    Y2, 64(DI)
	VMOVDQU    Y3, 96(DI)
	ADDQ       $const_chunkBytes, BX
	ADDQ       $const_chunkValues, DI
	SUBQ       $const_chunkValues, CX
	JNZ        nextChunk
	VZEROUPPER
	RET

// LOAD_ROWS reads 16 bytes of the row at AX and of the row eight further, and moves on by one.
#define LOAD_ROWS(low, vector) \
	VMOVDQU     (AX), low                      \
	VINSERTI128 $1, (AX)(R9*8), vector, vector \
	ADDQ        R9, AX

// STORE_COLUMNS writes the two columns of 16 rows that a vector has, at BX, and moves on.
#define STORE_COLUMNS(low, vector) \
	VPERMQ       $0xd8, vector, vector  \
	VMOVDQU      low, (BX)              \
	VEXTRACTI128 $1, vector, (BX)(R8*1) \
	LEAQ         (BX)(R8*2), BX

#define FETCH_ROW \
	PREFETCHT0 (R10)   \
	PREFETCHT0 (R11)   \
	ADDQ       R8, R10 \
	ADDQ       R9, R11

// It goes by squares of 16 bytes a side.
//
// func transposeAVX2(to *byte, toStride int, from *byte, fromStride int, toNext, fromNext int)
TEXT ·transposeAVX2(SB), NOSPLIT, $0-48
	MOVQ to+0(FP), DI
	MOVQ toStride+8(FP), R8
	MOVQ from+16(FP), SI
	MOVQ fromStride+24(FP), R9
	MOVQ toNext+32(FP), R10
	MOVQ fromNext+40(FP), R11
	ADDQ DI, R10
	ADDQ SI, R11
	MOVL $4, CX

nextRows:
	MOVQ DI, BX
	XORL DX, DX

	PCALIGN $32
nextSquare:
	FETCH_ROW
	FETCH_ROW
	FETCH_ROW
	FETCH_ROW
	LEAQ        (SI)(DX*1), AX
	LOAD_ROWS(X0, Y0)
	LOAD_ROWS(X1, Y1)
	LOAD_ROWS(X2, Y2)
	LOAD_ROWS(X3, Y3)
	LOAD_ROWS(X4, Y4)
	LOAD_ROWS(X5, Y5)
	LOAD_ROWS(X6, Y6)
	LOAD_ROWS(X7, Y7)
	VPUNPCKLBW  Y1, Y0, Y8
	VPUNPCKHBW  Y1, Y0, Y9
	VPUNPCKLBW  Y3, Y2, Y10
	VPUNPCKHBW  Y3, Y2, Y11
	VPUNPCKLBW  Y5, Y4, Y12
	VPUNPCKHBW  Y5, Y4, Y13
	VPUNPCKLBW  Y7, Y6, Y14
	VPUNPCKHBW  Y7, Y6, Y15
	VPUNPCKLWD  Y10, Y8, Y0
	VPUNPCKHWD  Y10, Y8, Y1
	VPUNPCKLWD  Y11, Y9, Y2
	VPUNPCKHWD  Y11, Y9, Y3
	VPUNPCKLWD  Y14, Y12, Y4
	VPUNPCKHWD  Y14, Y12, Y5
	VPUNPCKLWD  Y15, Y13, Y6
	VPUNPCKHWD  Y15, Y13, Y7
	VPUNPCKLDQ  Y4, Y0, Y8
	VPUNPCKHDQ  Y4, Y0, Y9
	VPUNPCKLDQ  Y5, Y1, Y10
	VPUNPCKHDQ  Y5, Y1, Y11
	VPUNPCKLDQ  Y6, Y2, Y12
	VPUNPCKHDQ  Y6, Y2, Y13
	VPUNPCKLDQ  Y7, Y3, Y14
	VPUNPCKHDQ  Y7, Y3, Y15
	STORE_COLUMNS(X8, Y8)
	STORE_COLUMNS(X9, Y9)
	STORE_COLUMNS(X10, Y10)
	STORE_COLUMNS(X11, Y11)
	STORE_COLUMNS(X12, Y12)
	STORE_COLUMNS(X13, Y13)
	STORE_COLUMNS(X14, Y14)
	STORE_COLUMNS(X15, Y15)
	ADDL        $16, DX
	CMPL        DX, $const_lanes
	JNE         nextSquare

	LEAQ (SI)(R9*8), SI
	LEAQ (SI)(R9*8), SI
	ADDQ $16, DI
	DECL CX
	JNZ  nextRows
	VZEROUPPER
	RET

// The constants of ADD_BITS: the bits of values 0 to 7 and 8 to 15, 0x70 and 0x10.
#define LOAD_BITS(tables) \
	VBROADCASTI128 (vectorTables_planes+0)(tables), Y12  \
	VBROADCASTI128 (vectorTables_planes+64)(tables), Y13 \
	SPLAT(0x70, X14, Y14)                                \
	SPLAT(0x10, X15, Y15)

// ADD_BITS adds the values in Y4 to the planes in Y0 to Y3. Adding 0x70 with saturation
// sets the top bit of those above 15, for which a shuffle gives zero.
#define ADD_BITS \
	VPXOR    Y15, Y4, Y5 \
	VPADDUSB Y14, Y4, Y4 \
	VPADDUSB Y14, Y5, Y5 \
	VPSHUFB  Y4, Y12, Y6 \
	VPSHUFB  Y4, Y13, Y4 \
	VPOR     Y6, Y0, Y0  \
	VPOR     Y4, Y1, Y1  \
	VPSHUFB  Y5, Y12, Y6 \
	VPSHUFB  Y5, Y13, Y5 \
	VPOR     Y6, Y2, Y2  \
	VPOR     Y5, Y3, Y3

#define START_QUARTER(test) \
	VPXOR Y0, Y0, Y0 \
	VPXOR Y1, Y1, Y1 \
	VPXOR Y2, Y2, Y2 \
	VPXOR Y3, Y3, Y3 \
	XORL  R10, R10   \
	JMP   test

// END_QUARTER marks the source's values in Y4, loops, and stores the planes. Y11 has the base.
#define END_QUARTER(loop, test, at) \
	VPBROADCASTB source_xor(SI)(R10*1), Y5 \
	VPXOR        Y11, Y5, Y5               \
	VPXOR        Y5, Y4, Y4                \
	ADD_BITS                               \
	ADDQ         $source__size, R10        \
test:                                      \
	CMPQ         R10, R9                   \
	JNE          loop                      \
	VMOVDQU      Y0, (at+0)(DI)            \
	VMOVDQU      Y1, (at+64)(DI)           \
	VMOVDQU      Y2, (at+128)(DI)          \
	VMOVDQU      Y3, (at+192)(DI)

#define PLAIN_QUARTER(loop, test, from, at) \
	START_QUARTER(test)                     \
loop:                                       \
	MOVQ       source_packed(SI)(R10*1), AX \
	MOVQ       source_packed(R8)(R10*1), DX \
	PREFETCHT1 from(DX)(BX*1)               \
	VPAND      from(AX)(BX*1), Y10, Y4      \
	END_QUARTER(loop, test, at)

// func markAVX2(seen []byte, sources, ahead []source, offset int, tables *vectorTables, base byte)
TEXT ·markAVX2(SB), NOSPLIT, $0-89
	MOVQ         seen_base+0(FP), DI
	MOVQ         seen_len+8(FP), CX
	MOVQ         sources_base+24(FP), SI
	MOVQ         sources_len+32(FP), R9
	IMULQ        $source__size, R9
	MOVQ         ahead_base+48(FP), R8
	MOVQ         offset+72(FP), BX
	MOVQ         tables+80(FP), DX
	LOAD_BITS(DX)
	SPLAT(0x3f, X10, Y10)
	MOVBLZX      base+88(FP), AX
	VMOVD        AX, X11
	VPBROADCASTB X11, Y11

nextChunk:
	PLAIN_QUARTER(first, firstTest, 0, 0)
	PLAIN_QUARTER(second, secondTest, 32, 32)
	PLAIN_QUARTER(third, thirdTest, 64, 256)
	START_QUARTER(fourthTest)

fourth:
	MOVQ source_packed(SI)(R10*1), AX
	FOURTH(AX, BX, Y10, Y4, Y5)
	END_QUARTER(fourth, fourthTest, 288)

	ADDQ $const_chunkBytes, BX
	ADDQ $(const_planes*const_chunkValues), DI
	SUBQ $(const_planes*const_chunkValues), CX
	JNZ  nextChunk
	VZEROUPPER
	RET

// ADD_TERM adds what the term at an address leads to in a panel.
#define ADD_TERM(address, panel) \
	MOVL         address, AX           \
	VPBROADCASTB address, Y4           \
	SHRL         $8, AX                \
	VPXOR        Y11, Y4, Y4           \
	VPXOR        (panel)(AX*1), Y4, Y4 \
	ADD_BITS

// FIRST_CLEAR goes from the first clear bit of the later planes, in Y6, to that of this plane and them.
#define FIRST_CLEAR(plane) \
	VPSRLW  $4, plane, Y4    \
	VPAND   Y9, plane, plane \
	VPAND   Y9, Y4, Y4       \
	VPSHUFB plane, Y7, plane \
	VPSHUFB Y4, Y8, Y4       \
	VPADDB  Y10, Y6, Y6      \
	VPMINUB plane, Y4, Y4    \
	VPMINUB Y4, Y6, Y6

// func settleAVX2(t *tile, tables *vectorTables, lane int)
TEXT ·settleAVX2(SB), NOSPLIT, $0-24
	MOVQ           t+0(FP), R8
	MOVQ           tables+8(FP), DX
	MOVQ           lane+16(FP), R13
	LOAD_BITS(DX)
	VBROADCASTI128 vectorTables_lowOnes(DX), Y7
	VBROADCASTI128 vectorTables_highOnes(DX), Y8
	SPLAT(0x0f, X9, Y9)
	SPLAT(8, X10, Y10)
	VPBROADCASTB   tile_base(R8), Y11
	MOVQ           tile_values(R8), DI
	MOVQ           tile_seen(R8), R9
	ADDQ           R13, DI
	ADDQ           R13, R9
	MOVQ           (tile_feeds+8)(R8), R10
	IMULQ          $feed__size, R10
	ADDQ           tile_feeds(R8), R10
	MOVQ           tile_first(R8), CX

nextColumn:
	VMOVDQU (R9), Y0
	VMOVDQU 4096(R9), Y1
	VMOVDQU 8192(R9), Y2
	VMOVDQU 12288(R9), Y3
	MOVQ    tile_feeds(R8), SI
	JMP     feedTest

nextFeed:
	MOVQ feed_terms(SI), BX
	MOVQ feed_panel(SI), DX
	ADDQ R13, DX
	FETCH_TERM((4*const_columnsAhead)(BX)(CX*4), DX)
	ADD_TERM((BX)(CX*4), DX)
	ADDQ $feed__size, SI

feedTest:
	CMPQ SI, R10
	JNE  nextFeed
	MOVQ tile_starts(R8), AX
	MOVL (AX)(CX*4), SI
	MOVL 4(AX)(CX*4), DX
	MOVQ tile_terms(R8), BX
	JMP  termTest

nextTerm:
	FETCH_TERM((4*const_termsAhead)(BX)(SI*4), DI)
	ADD_TERM((BX)(SI*4), DI)
	INCL SI

termTest:
	CMPL     SI, DX
	JNE      nextTerm
	VPXOR    Y6, Y6, Y6
	FIRST_CLEAR(Y3)
	FIRST_CLEAR(Y2)
	FIRST_CLEAR(Y1)
	FIRST_CLEAR(Y0)
	INCQ     CX
	MOVQ     CX, AX
	SHLQ     $6, AX
	VPCMPEQB (DI)(AX*1), Y11, Y4
	VPAND    Y4, Y6, Y6
	VPADDB   (DI)(AX*1), Y6, Y6
	VMOVDQU  Y6, (DI)(AX*1)
	ADDQ     $const_lanes, R9
	CMPQ     CX, tile_end(R8)
	JNE      nextColumn
	VZEROUPPER
	RET
